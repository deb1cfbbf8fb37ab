//! The layout of JFLAP 4.0 to 7.x.

use rustc_hash::FxHashSet;

use crate::automata::Symbol;
use crate::diagnostic::Diagnostic;
use crate::notation::grammar::{self, Item};
use crate::notation::label::Style;
use crate::notation::sketch::Sketch;
use crate::notation::xml::Element;
use crate::notation::{Answer, Place, Read, Reader, State, Transduction};
use crate::text::quote;

pub fn read(reader: &mut Reader, root: Element) -> Read<Answer> {
    let kind = root.require("type")?;
    match kind.text().trim().to_ascii_lowercase().as_str() {
        "fa" => machine(reader, root, None),
        "mealy" => machine(reader, root, Some(Transduction::Mealy)),
        "moore" => machine(reader, root, Some(Transduction::Moore)),
        "re" => super::regex(reader, root.require("expression")?, None),
        "grammar" => grammar(reader, root),
        other => Err(super::refusal(other, kind.span())),
    }
}

fn machine(reader: &mut Reader, root: Element, transduction: Option<Transduction>) -> Read<Answer> {
    // Early versions put the states directly under the root.
    let automaton = root.child("automaton").unwrap_or(root);
    warn_of_skipped(reader, root, automaton);
    let mut sketch = Sketch::default();
    sketch.machine.transduction = transduction;
    automaton.comments().for_each(|comment| sketch.list_from_comment(comment));
    let mut starts = Vec::new();
    for element in automaton
        .elements()
        .filter(|element| ["state", "block"].contains(&element.name().to_ascii_lowercase().as_str()))
    {
        let id = element.attribute("id").map(str::trim);
        let id =
            id.ok_or_else(|| Diagnostic::error("missing-key", "this state has no `id`").at(element.span()))?;
        let name =
            element.child("name").map(Element::text).or_else(|| element.attribute("name").map(Into::into));
        let state = State {
            name: name.unwrap_or_else(|| format!("q{id}")).trim().into(),
            note: element.text_of("label").into(),
            start: false,
            accepting: transduction.is_none() && element.child("final").is_some(),
            output: element.text_of("output").into(),
            position: element.point("x", "y"),
            span: element.span(),
        };
        let state = sketch.declare(id, state)?;
        starts.extend(element.child("initial").map(|_| (id.parse::<i64>().ok(), state)));
    }
    if let Some(&(_, start)) = starts.iter().max() {
        let start = sketch.state(start);
        start.start = true;
        if starts.len() > 1 {
            let message =
                format!("several states are marked initial; as in JFLAP, only {} counts", quote(&start.name));
            reader.warn(Diagnostic::warning("read-as", message).at(start.span));
        }
    }

    for transition in automaton.children("transition") {
        let end =
            |name| transition.require(name).and_then(|end| sketch.declared(end.text().trim(), end.span()));
        let (from, to) = (end("from")?, end("to")?);
        let (label, place) = transition
            .child("read")
            .map_or((String::new(), Place::around(transition.span())), |read| (read.text(), read.place()));
        let mut output = transition.text_of("transout");
        if transduction == Some(Transduction::Moore) {
            // JFLAP stores a state's output again on each transition into it, and that copy wins.
            let state = sketch.state(to);
            if transition.child("transout").is_some() && state.output != output {
                let message =
                    format!("{} has two outputs; as in JFLAP, {} counts", quote(&state.name), quote(&output));
                reader.warn(Diagnostic::warning("read-as", message).at(transition.span()));
                state.output = output.into();
            }
            output = String::new();
        }
        sketch.output_edge(from, (&label, &output), to, place);
    }
    sketch.finish(reader, Style::Jflap)
}

/// JFLAP skips what it does not know. In a file that was written by hand, that can be part of the machine.
fn warn_of_skipped(reader: &mut Reader, root: Element, automaton: Element) {
    let mut warn = |element: Element, message: &str| {
        reader.warn(Diagnostic::warning("read-as", format!("as in JFLAP, {message}")).at(element.span()));
    };
    let placed: FxHashSet<usize> =
        automaton.children("transition").map(|transition| transition.span().start()).collect();
    let is_stray =
        |element: &Element| element.name() == "transition" && !placed.contains(&element.span().start());
    if let Some(stray) = root.descendants().find(is_stray) {
        warn(stray, "a `transition` that is not directly in the `automaton` was skipped");
    }
    for transition in automaton.children("transition") {
        let is_known =
            |part: &Element| ["from", "to", "transout"].contains(&&*part.name().to_ascii_lowercase());
        let mut labels =
            transition.elements().filter(|part| !is_known(part) && !part.name().starts_with("control"));
        let read = transition.child("read").map(Element::span);
        if let Some(other) = labels.find(|part| Some(part.span()) != read && !part.text().trim().is_empty()) {
            warn(
                other,
                &format!(
                    "only the first `read` is a move's label, and this {} was skipped",
                    quote(other.name())
                ),
            );
        }
    }
    for (state, mark) in automaton.children("state").flat_map(|state| [(state, "initial"), (state, "final")])
    {
        match state.child(mark) {
            Some(set) if set.text().trim() == "false" => {
                warn(set, &format!("`<{mark}>` counts whatever it holds"))
            }
            None if state.attribute(mark).is_some_and(|value| value != "false") => {
                warn(state, &format!("the attribute `{mark}` was skipped, since only `<{mark}/>` counts"))
            }
            _ => {}
        }
    }
}

fn grammar(reader: &mut Reader, root: Element) -> Read<Answer> {
    let item = |c: char| {
        (if c.is_uppercase() && c != 'Λ' { Item::Variable } else { Item::Terminal })(Symbol::from_iter([c]))
    };
    let mut productions = Vec::new();
    for production in root.children("production") {
        let [left, right] =
            ["left", "right"].map(|side| production.child(side).map(Element::text).unwrap_or_default());
        productions.extend(super::productions(reader, [&left, &right], production.span(), |side| {
            side.chars().map(item).collect()
        })?);
    }
    grammar::to_answer(reader, None, &productions)
}
