//! The five-tuple of Python's automata-lib, from JSON or from a literal.

use super::not_finite;
use crate::notation::data::{Node, Value};
use crate::notation::label::Style;
use crate::notation::sketch::Sketch;
use crate::notation::{Answer, Read, Reader, State};

pub fn read(reader: &mut Reader, root: &Node) -> Read<Answer> {
    if root.has("stack_symbols") || root.has("tape_symbols") {
        return Err(not_finite("a pushdown automaton (PDA) or a Turing machine", root.span()));
    }
    let members = |key| root.get(key).map(Node::one_or_more).unwrap_or_default();
    let epsilon = root.get("epsilon_symbol").and_then(Node::as_text).unwrap_or("");
    let mut sketch = Sketch::default();
    for symbol in members("input_symbols") {
        sketch.list_symbol(Some(symbol.text()?).filter(|&symbol| symbol != epsilon).unwrap_or(""));
    }
    for state in root.require("states")?.one_or_more() {
        let name = name(state)?;
        if sketch.get(&name).is_none() {
            sketch.declare(
                &name,
                State { name: name.as_str().into(), span: state.span(), ..State::default() },
            )?;
        }
    }
    for state in states(&sketch, root.require("initial_state")?)? {
        sketch.state(state).start = true;
    }
    if !root.has("final_states") {
        return Err(root.missing("final_states"));
    }
    for state in members("final_states") {
        let state = sketch.declared(&name(state)?, state.span())?;
        sketch.state(state).accepting = true;
    }
    for (from, row) in root.require("transitions")?.pairs()? {
        let from = sketch.declared(&name(from)?, from.span())?;
        for (symbol, targets) in row.pairs()? {
            let label = Some(symbol.text()?).filter(|&symbol| symbol != epsilon).unwrap_or("");
            for to in states(&sketch, targets)? {
                sketch.tool_edge(reader, from, label, to, symbol.span())?;
            }
        }
    }
    sketch.finish(reader, Style::Typed)
}

/// One state, or a collection of them. A state may itself be a tuple or a set, so that reading is tried first.
fn states(sketch: &Sketch, node: &Node) -> Read<Vec<crate::automata::StateId>> {
    match sketch.get(&name(node)?) {
        Some(state) => Ok(vec![state]),
        None => node
            .one_or_more()
            .into_iter()
            .map(|member| sketch.declared(&name(member)?, member.span()))
            .collect(),
    }
}

fn name(node: &Node) -> Read<String> {
    match &node.value {
        Value::Text { text, .. } => Ok(text.clone()),
        Value::List(members) => {
            Ok(format!("[{}]", members.iter().map(name).collect::<Read<Vec<_>>>()?.join(",")))
        }
        Value::Map(pairs) if pairs.is_empty() => Ok("[]".into()),
        Value::Map(_) => Err(node.expected("a state")),
    }
}
