//! The files of flap.js. Spaces separate the symbols of a label.

use super::{items, not_finite, state, text};
use crate::notation::data::Node;
use crate::notation::label::Style;
use crate::notation::sketch::Sketch;
use crate::notation::{Answer, Read, Reader, State, WrittenRegex};
use crate::regex::{Dialect, Syntax};

pub fn read_machine(reader: &mut Reader, root: &Node) -> Read<Answer> {
    let settings = root.get("machineData").unwrap_or(root);
    if settings.has("expression") {
        return read_regex(reader, root);
    }
    if settings.has("stackSymbols") || text(settings, "type")? == "PDA" {
        return Err(not_finite("a pushdown automaton (PDA)", settings.span()));
    }
    let graph = root.require("graphData")?;
    let mut sketch = Sketch::default();
    for (index, node) in items(graph, "nodes")?.iter().enumerate() {
        let index = index.to_string();
        let state = State::new(text(node, "label")?, text(graph, "initial")? == index, node.flag("accept")?);
        sketch.declare(&index, State { position: node.point("x", "y"), span: node.span(), ..state })?;
    }
    for edge in items(graph, "edges")? {
        let (from, to) = (state(&sketch, edge.require("from")?)?, state(&sketch, edge.require("to")?)?);
        let (label, place) = (text(edge, "label")?, edge.get("label").unwrap_or(edge).place);
        // A blank label is passed on, to be refused with the others' message.
        for symbol in label.split_whitespace().chain(label.trim().is_empty().then_some("")) {
            sketch.typed_edge(from, symbol, to, place);
        }
    }
    sketch.finish(reader, Style::Drawn)
}

pub fn read_regex(reader: &mut Reader, root: &Node) -> Read<Answer> {
    let expression = root.require("machineData")?.require("expression")?;
    let (text, place, dialect) = (expression.text()?, expression.place, Dialect::Textbook);
    let regex = reader.regex(&Syntax { dialect, ..reader.syntax() }, text, place)?;
    Ok(Answer::Regex(WrittenRegex { regex, text: text.into(), dialect, place }))
}
