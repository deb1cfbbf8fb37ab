//! The JSON of Evan Wallace's FSM designer, and of its forks such as FSM Builder.

use html_escape::decode_html_entities;

use super::{items, state, text};
use crate::diagnostic::Diagnostic;
use crate::notation::data::Node;
use crate::notation::sketch::Sketch;
use crate::notation::{Answer, Read, Reader, State, drawn, latex};
use crate::text::quote;

pub fn read(reader: &mut Reader, root: &Node) -> Read<Answer> {
    let mut sketch = Sketch::default();
    for (index, node) in items(root, "nodes")?.iter().enumerate() {
        let name = latex::plain(&decode_html_entities(text(node, "text")?));
        let state = State::new(
            name,
            node.flag("isInitialState")? || node.flag("isStartState")?,
            node.flag("isAcceptState")?,
        );
        sketch.declare(
            &index.to_string(),
            State { position: node.point("x", "y"), span: node.span(), ..state },
        )?;
    }
    for link in items(root, "links")? {
        let end = |key| state(&sketch, link.require(key)?);
        let (from, to) = match text(link, "type")? {
            "Link" => (end("nodeA")?, end("nodeB")?),
            "SelfLink" => (end("node")?, end("node")?),
            "StartLink" => {
                let start = end("node")?;
                sketch.start_arrow(reader, start, text(link, "text")?, link.span());
                continue;
            }
            other => {
                return Err(Diagnostic::error(
                    "unknown-value",
                    format!("unknown link type {}", quote(other)),
                )
                .at(link.span()));
            }
        };
        sketch.typed_edge(from, text(link, "text")?, to, link.get("text").unwrap_or(link).place);
    }
    drawn::finish(reader, sketch)
}
