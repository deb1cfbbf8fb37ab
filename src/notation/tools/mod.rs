//! The files that automata tools save. Each JSON layout is recognised by its keys.

mod automata_lib;
pub mod automata_tutor;
mod automatarium;
mod flaci;
mod flapjs;
pub mod python;
pub mod simulator;
mod wallace;

use super::data::Node;
use super::sketch::Sketch;
use super::{Answer, Read, Reader};
use crate::automata::StateId;
use crate::diagnostic::{Diagnostic, Span};

type Tool = fn(&mut Reader, &Node) -> Read<Answer>;

const TOOLS: [(&[&str], Tool); 8] = [
    (&["nodes", "links"], wallace::read),
    (&["automaton", "type"], flaci::read),
    (&["initialState", "states", "transitions"], automatarium::read),
    (&["graphData"], flapjs::read_machine),
    (&["machineData"], flapjs::read_regex),
    (&["input_symbols", "initial_state"], automata_lib::read),
    (&["type", "bulkTests"], simulator::read),
    (&["projects"], automatarium::refuse_module),
];

pub fn read(reader: &mut Reader, root: &Node) -> Option<Read<Answer>> {
    let by_keys = TOOLS.iter().find(|(keys, _)| keys.iter().all(|key| root.has(key))).map(|&(_, read)| read);
    // This one names its main key after its type.
    let by_type =
        || root.get("type")?.as_text().filter(|kind| root.has(kind)).map(|_| simulator::read as Tool);
    by_keys.or_else(by_type).map(|read| read(reader, root))
}

pub fn not_finite(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(
        "not-regular",
        format!("this is {what}, not a finite automaton, regex or regular grammar"),
    )
    .at(span)
    .with_hint("check that you handed in the right file")
}

/// The declared state that `node` refers to.
fn state(sketch: &Sketch, node: &Node) -> Read<StateId> {
    sketch.declared(node.text()?, node.span())
}

/// The items of the list under `key`, which may be left out.
fn items<'a>(node: &'a Node, key: &str) -> Read<&'a [Node]> {
    node.get(key).map_or(Ok(&[]), Node::list)
}

/// The text under `key`, which may be left out.
fn text<'a>(node: &'a Node, key: &str) -> Read<&'a str> {
    node.get(key).map_or(Ok(""), Node::text)
}
