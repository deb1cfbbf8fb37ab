//! FLACI's JSON.

use super::{items, not_finite, state, text};
use crate::diagnostic::Diagnostic;
use crate::notation::data::Node;
use crate::notation::label::Style;
use crate::notation::sketch::Sketch;
use crate::notation::{Answer, Read, Reader, State};
use crate::text::quote;

pub fn read(reader: &mut Reader, root: &Node) -> Read<Answer> {
    let kind = root.require("type")?;
    match kind.text()? {
        "DEA" | "NEA" => {}
        "DKA" | "NKA" => return Err(not_finite("a pushdown automaton (PDA)", kind.span())),
        "TM" => return Err(not_finite("a Turing machine", kind.span())),
        other => {
            let message = format!("FLACI's type {} is not supported, only `DEA` and `NEA`", quote(other));
            return Err(Diagnostic::error("unknown-format", message).at(kind.span()));
        }
    }
    let automaton = root.require("automaton")?;
    let mut sketch = Sketch::default();
    for symbol in items(automaton, "Alphabet")? {
        sketch.list_symbol(symbol.text()?);
    }
    let states = items(automaton, "States")?;
    for node in states {
        let state = State::new(text(node, "Name")?, node.flag("Start")?, node.flag("Final")?);
        sketch.declare(
            node.require("ID")?.text()?,
            State { position: node.point("x", "y"), span: node.span(), ..state },
        )?;
    }
    for node in states {
        for transition in items(node, "Transitions")? {
            let (from, to) = (
                state(&sketch, transition.require("Source")?)?,
                state(&sketch, transition.require("Target")?)?,
            );
            for label in items(transition, "Labels")? {
                sketch.tool_edge(reader, from, label.text()?, to, label.span())?;
            }
        }
    }
    sketch.finish(reader, Style::Drawn)
}
