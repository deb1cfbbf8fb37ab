//! The JSON of automatonsimulator.com, pasted as it is or inside a link.

use percent_encoding::percent_decode_str;

use super::{items, not_finite, text};
use crate::diagnostic::Span;
use crate::notation::data::{self, Node};
use crate::notation::label::Style;
use crate::notation::sketch::Sketch;
use crate::notation::{Answer, Place, Read, Reader};

/// The link is only taken apart, never followed.
pub fn read_link(reader: &mut Reader, text: &str) -> Option<Read<Answer>> {
    let link = text.trim();
    let (_, fragment) = link.split_once('#').filter(|(address, _)| {
        address.contains("automatonsimulator.com") && !address.contains('{') && !address.contains('\n')
    })?;
    let json = percent_decode_str(fragment).decode_utf8_lossy();
    data::is_json_object(&json).then(|| reader.embedded(&json, Place::around(Span::of(link, text))))
}

pub fn read(reader: &mut Reader, root: &Node) -> Read<Answer> {
    let kind = root.require("type")?;
    if kind.text()? == "PDA" {
        return Err(not_finite("a pushdown automaton (PDA)", kind.span()));
    }
    // The rest of the file is for display, and is not what the site runs.
    let machine = root.require(if kind.text()? == "DFA" { "dfa" } else { "nfa" })?;
    let mut sketch = Sketch::default();
    for (key, shown) in root.get("states").map(Node::pairs).transpose()?.unwrap_or_default() {
        let state = sketch.mention(key.text()?, key.span());
        sketch.state(state).position = shown.point("left", "top");
        if let Some(name) = Some(text(shown, "displayId")?).filter(|name| !name.is_empty()) {
            sketch.state(state).name = name.into();
        }
    }
    if let Some(start) = machine.get("startState") {
        let start = sketch.mention(start.text()?, start.span());
        sketch.state(start).start = true;
    }
    for state in items(machine, "acceptStates")? {
        let state = sketch.mention(state.text()?, state.span());
        sketch.state(state).accepting = true;
    }
    for (from, row) in machine.get("transitions").map(Node::pairs).transpose()?.unwrap_or_default() {
        let from = sketch.mention(from.text()?, from.span());
        for (symbol, targets) in row.pairs()? {
            for to in targets.one_or_more() {
                let to = sketch.mention(to.text()?, to.span());
                sketch.tool_edge(reader, from, symbol.text()?, to, symbol.span())?;
            }
        }
    }
    sketch.finish(reader, Style::Drawn)
}
