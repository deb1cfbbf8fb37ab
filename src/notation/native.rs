//! Nerode's own layout of a machine or a regex, in YAML or JSON.

use super::data::{Node, Value};
use super::label::Style;
use super::sketch::{Sketch, output_text};
use super::typed::cells::Rows;
use super::typed::split_arrow;
use super::{Answer, Read, Reader, Transduction, WrittenRegex};
use crate::automata::StateId;
use crate::diagnostic::Diagnostic;
use crate::text::quote;

const START: [&str; 6] = ["start", "initial", "start_state", "starts", "initial_state", "startState"];
const ACCEPT: [&str; 9] = [
    "accept",
    "accepting",
    "final",
    "accept_states",
    "accepting_states",
    "final_states",
    "acceptStates",
    "acceptingStates",
    "finalStates",
];
const TRANSITIONS: [&str; 3] = ["transitions", "delta", "δ"];
const ALPHABET: [&str; 2] = ["alphabet", "input_alphabet"];
const OTHER: [&str; 6] = ["states", "outputs", "notes", "name", "type", "description"];

/// Whether the text has one of this layout's keys with YAML under it.
pub fn is_yaml(text: &str) -> bool {
    let mut lines =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#')).peekable();
    while let Some(line) = lines.next() {
        let Some((key, value)) = line.split_once(':') else { continue };
        let value = Some(value.trim()).filter(|value| !value.is_empty() && !value.starts_with('#'));
        let is_nested = |next: &&str| {
            let is_key = next.ends_with(':') || next.contains(": ");
            let is_rule = split_arrow(next.split(':').next().unwrap_or(next)).is_some();
            (is_key && !is_rule) || next.starts_with("- [") || next.starts_with('{')
        };
        let found = match key.trim_matches(['{', '"', '\'', ' ']).to_ascii_lowercase().as_str() {
            "machine" | "file" => true,
            "regex" => line.starts_with('{') || value.is_some_and(|value| value.starts_with(['"', '\''])),
            "delta" | "δ" => {
                value.is_none() && lines.peek().is_some_and(|next| next.contains(':') && is_nested(next))
            }
            "transitions" => value
                .map_or_else(|| lines.peek().is_some_and(is_nested), |value| value.starts_with(['{', '['])),
            _ => line.starts_with('{') && line.contains("transitions:"),
        };
        if found {
            return true;
        }
    }
    false
}

pub fn read(reader: &mut Reader, root: &Node) -> Read<Answer> {
    if let Some(file) = root.get("file") {
        let error =
            Diagnostic::error("unknown-key", "an answer cannot refer to another file").at(file.span());
        return Err(error.with_hint("hand in that file itself"));
    }
    let only = |key| root.check_keys(&[key]).and_then(|()| root.require(key));
    match () {
        () if root.has("regex") => read_regex(reader, only("regex")?),
        () if root.has("machine") => read_machine(reader, only("machine")?),
        () => read_machine(reader, root),
    }
}

pub fn read_regex(reader: &mut Reader, node: &Node) -> Read<Answer> {
    let text = node.text()?;
    if text.trim_end().contains('\n') {
        return super::typed::regex::read_at(reader, text, node.place);
    }
    let regex = reader.regex(&reader.syntax(), text, node.place)?;
    Ok(Answer::Regex(WrittenRegex { regex, text: text.into(), dialect: reader.dialect, place: node.place }))
}

pub fn read_machine(reader: &mut Reader, root: &Node) -> Read<Answer> {
    root.check_keys(&[&START[..], &ACCEPT, &TRANSITIONS, &ALPHABET, &OTHER].concat())?;
    let under = |keys: &'static [&str]| keys.iter().filter_map(|key| root.get(key));
    let transitions = under(&TRANSITIONS).next();
    if let Some(second) = under(&TRANSITIONS).nth(1) {
        return Err(Diagnostic::error("duplicate", "the moves are given twice").at(second.span()));
    }
    let moves = transitions.map(moves).transpose()?.unwrap_or_default();

    // YAML takes `{a, b: q}` and `{a: q, r}` to have a key with no value.
    for [_, label, _] in moves.iter().filter(|[.., to]| to.is_absent() && to.as_text() == Some("")) {
        let message = format!("nothing follows {}, so it was read as no move", quote(label.text()?));
        let hint =
            "write several symbols as `\"a,b\": q`, several targets as `a: [p, q]`, and none as `a: []`";
        reader.warn(Diagnostic::warning("read-as", message).at(label.span()).with_hint(hint));
    }

    let mut sketch = Sketch::default();
    let sources =
        transitions.and_then(|node| node.raw_pairs().ok()).unwrap_or_default().iter().map(|(state, _)| state);
    let listed = under(&["states"]).flat_map(Node::one_or_more);
    for state in listed.chain(sources).chain(moves.iter().map(|&[from, ..]| from)) {
        let name = name(state)?;
        reader.charge(&name, state.span())?;
        sketch.mention(&name, state.span());
    }
    let mut rows = Rows::new(sketch, false);
    let mut states = |reader: &mut Reader, node: &Node| -> Read<Vec<StateId>> {
        let whole = name(node).ok().filter(|_| !node.is_absent());
        let cells = whole
            .map_or_else(|| node.one_or_more().into_iter().map(name).collect(), |whole| Ok(vec![whole]))?;
        Ok(cells
            .iter()
            .map(|cell| rows.resolve(reader, cell, node.span()))
            .collect::<Read<Vec<_>>>()?
            .concat())
    };
    let mut marked =
        |reader: &mut Reader, keys| under(keys).map(|node| states(reader, node)).collect::<Read<Vec<_>>>();
    let (starts, accepting) = (marked(reader, &START)?.concat(), marked(reader, &ACCEPT)?.concat());
    let targets = moves.iter().map(|[_, _, to]| states(reader, to)).collect::<Read<Vec<_>>>()?;

    for ([from, label, _], targets) in moves.into_iter().zip(targets) {
        let from = rows.sketch.mention(&name(from)?, from.span());
        for label in label.one_or_more().into_iter().chain(label.is_absent().then_some(label)) {
            let text = label.text()?;
            for &to in &targets {
                reader.charge(text, label.span())?;
                rows.sketch.typed_edge(from, text, to, label.place);
            }
        }
    }
    let mut sketch = rows.finish(reader, &starts, &accepting)?;
    read_extras(&mut sketch, root)?;
    let answer = sketch.finish(reader, Style::Typed)?;
    if !answer.is_transducer() && !ACCEPT.iter().any(|key| root.has(key)) {
        return Err(root
            .missing("accept")
            .with_hint("list the accepting states, or write `accept: []` for none"));
    }
    Ok(answer)
}

fn read_extras(sketch: &mut Sketch, root: &Node) -> Read<()> {
    for symbol in ALPHABET.iter().filter_map(|key| root.get(key)).flat_map(Node::one_or_more) {
        sketch.list_symbol(symbol.text()?);
    }
    for (state, note) in root.get("notes").map(Node::pairs).transpose()?.unwrap_or_default() {
        let state = sketch.declared(&name(state)?, state.span())?;
        sketch.state(state).note = name(note)?.into();
    }
    for (state, output) in root.get("outputs").map(Node::pairs).transpose()?.unwrap_or_default() {
        let state = sketch.declared(&name(state)?, state.span())?;
        sketch.state(state).output = output_text(output.text()?);
        sketch.machine.transduction = Some(Transduction::Moore);
    }
    Ok(())
}

/// Source, label and targets, from nested keys or from a list of triples.
fn moves(transitions: &Node) -> Read<Vec<[&Node; 3]>> {
    if let Value::List(items) = &transitions.value {
        return items.iter().map(listed_move).collect();
    }
    let mut moves = Vec::new();
    for (from, row) in transitions.pairs()? {
        moves.extend(row.pairs()?.iter().map(|(label, to)| [from, label, to]));
    }
    Ok(moves)
}

fn listed_move(item: &Node) -> Read<[&Node; 3]> {
    let label = ["on", "read", "symbol", "input", "label"].into_iter().find_map(|key| item.get(key));
    match (&item.value, item.get("from"), label, item.get("to")) {
        (Value::List(parts), ..) if parts.len() == 3 => Ok([&parts[0], &parts[1], &parts[2]]),
        (Value::Map(pairs), Some(from), Some(label), Some(to)) if pairs.len() == 3 => Ok([from, label, to]),
        _ => Err(item.expected("a move such as `[p, a, q]` or `{from: p, on: a, to: q}`")),
    }
}

/// A state's name. YAML takes an unquoted `{p,q}` for a map, which is turned back into the name.
fn name(node: &Node) -> Read<String> {
    match &node.value {
        Value::Map(pairs) if pairs.iter().all(|(_, value)| value.is_absent()) => {
            let members = pairs.iter().map(|(member, _)| member.text()).collect::<Read<Vec<_>>>()?;
            Ok(format!("{{{}}}", members.join(",")))
        }
        _ => node.as_text().map(Into::into).ok_or_else(|| node.expected("a state's name")),
    }
}
