//! Automata Tutor's XML.

use crate::notation::label::Style;
use crate::notation::sketch::Sketch;
use crate::notation::xml::Element;
use crate::notation::{Answer, Read, Reader, State};

pub fn read(reader: &mut Reader, root: Element) -> Read<Answer> {
    let part = |name| root.children(name).flat_map(Element::elements);
    let is_epsilon = |symbol: &str| matches!(symbol, "ε" | "?") && !reader.declares(symbol);
    let id = |state: Element| state.attribute("sid").unwrap_or_default().trim().to_string();
    let mut sketch = Sketch::default();
    for symbol in part("alphabet").map(Element::text).filter(|symbol| !is_epsilon(symbol.trim())) {
        sketch.list_symbol(symbol.trim());
    }
    for state in part("stateSet") {
        let (name, position) = (state.text_of("label").into(), state.point("posX", "posY"));
        sketch.declare(&id(state), State { name, position, span: state.span(), ..State::default() })?;
    }
    for state in part("initState") {
        let state = sketch.declared(&id(state), state.span())?;
        sketch.state(state).start = true;
    }
    for state in part("acceptingSet") {
        let state = sketch.declared(&id(state), state.span())?;
        sketch.state(state).accepting = true;
    }
    for transition in part("transitionSet") {
        let end = |name| sketch.declared(&transition.text_of(name), transition.span());
        let (from, to, read) = (end("from")?, end("to")?, transition.require("read")?);
        match read.text().trim() {
            symbol if is_epsilon(symbol) => sketch.symbol_edge(from, "", to, read.span()),
            symbol => sketch.typed_edge(from, symbol, to, read.place()),
        }
    }
    sketch.finish(reader, Style::Drawn)
}
