//! Automatarium's projects. A label is a set of characters, so `ab` means a or b.

use super::{items, not_finite, state, text};
use crate::automata::Symbol;
use crate::diagnostic::Diagnostic;
use crate::notation::data::Node;
use crate::notation::label::Style;
use crate::notation::sketch::Sketch;
use crate::notation::{Answer, Label, Read, Reader, State};
use crate::regex::{Class, Kind};
use crate::text::quote;

/// The order that its ranges run in.
const RANGE_ORDER: &str = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

pub fn read(reader: &mut Reader, root: &Node) -> Read<Answer> {
    let config = root.get("config").unwrap_or(root);
    if let Some(kind) = root.get("projectType").or(config.get("type")) {
        match kind.text()? {
            "PDA" => return Err(not_finite("a pushdown automaton (PDA)", kind.span())),
            "TM" => return Err(not_finite("a Turing machine", kind.span())),
            _ => {}
        }
    }
    let prefix = config.get("statePrefix").and_then(Node::as_text).unwrap_or("q");
    let mut sketch = Sketch::default();
    for node in items(root, "states")? {
        let id = node.require("id")?.text()?;
        let name = Some(text(node, "name")?)
            .filter(|name| !name.is_empty())
            .map_or_else(|| format!("{prefix}{id}"), Into::into);
        let state = State::new(name, text(root, "initialState")? == id, node.flag("isFinal")?);
        sketch.declare(
            id,
            State {
                note: text(node, "label")?.into(),
                position: node.point("x", "y"),
                span: node.span(),
                ..state
            },
        )?;
    }
    for transition in items(root, "transitions")? {
        let (from, to) =
            (state(&sketch, transition.require("from")?)?, state(&sketch, transition.require("to")?)?);
        let (label, span) = (text(transition, "read")?, transition.get("read").unwrap_or(transition).span());
        let class = class(reader, label, transition)?;
        match reader.alphabet {
            _ if label.is_empty() => sketch.edge(from, Label::Epsilon, to, span),
            None if class.negated => {
                sketch.edge(from, Label::Regex(Box::new(Kind::Class(class).into())), to, span)
            }
            Some(alphabet) if class.negated => {
                class.members(alphabet).for_each(|symbol| sketch.symbol_edge(from, symbol, to, span))
            }
            _ => class
                .symbols
                .iter()
                .try_for_each(|symbol| sketch.tool_edge(reader, from, symbol, to, span))?,
        }
    }
    sketch.finish(reader, Style::Drawn)
}

fn class(reader: &mut Reader, label: &str, transition: &Node) -> Read<Class> {
    let negation = label.strip_prefix('!').filter(|rest| !rest.is_empty());
    let grouped = negation.and_then(|rest| rest.strip_prefix('(')?.strip_suffix(')'));
    let mut rest = grouped.or(negation).unwrap_or(label);
    let several = rest.chars().nth(1).is_some();
    let mut symbols = Vec::new();
    while let Some(c) = rest.chars().next() {
        if let [b'[', low, b'-', high, b']', ..] = *rest.as_bytes()
            && let Some(range) = RANGE_ORDER.find(char::from(low)).zip(RANGE_ORDER.find(char::from(high)))
        {
            symbols.extend(
                RANGE_ORDER
                    .get(range.0..=range.1)
                    .unwrap_or_default()
                    .chars()
                    .map(|c| Symbol::from_iter([c])),
            );
            reader.spend(32 * RANGE_ORDER.len(), transition.span())?;
            rest = &rest[5..];
            continue;
        }
        rest = &rest[c.len_utf8()..];
        let symbol = Symbol::from_iter([c]);
        match c {
            _ if !several || reader.declares(&symbol) => symbols.push(symbol),
            '&' if grouped.is_some() => {}
            ',' | ' ' | '|' => {
                let message = format!("{} in the label {} was read as a separator", quote(c), quote(label));
                let warning = Diagnostic::warning("label-read-as", message).at(transition.span());
                reader.warn(
                    warning.with_hint("Automatarium takes it as a symbol; type just the symbols, as in `01`"),
                );
            }
            '!' | '[' | '(' => {
                return Err(Diagnostic::error(
                    "unclear-label",
                    format!("the label {} is not a set of symbols", quote(label)),
                )
                .at(transition.span()));
            }
            _ => symbols.push(symbol),
        }
    }
    Ok(Class { negated: negation.is_some(), symbols })
}

pub fn refuse_module(_: &mut Reader, root: &Node) -> Read<Answer> {
    Err(Diagnostic::error("ambiguous", "this is an Automatarium module, which holds several projects")
        .at(root.span())
        .with_hint("save each project as its own file"))
}
