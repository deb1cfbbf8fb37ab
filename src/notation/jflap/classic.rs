//! The layout of JFLAP 4.0 to 7.x.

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
    // Early versions put the states directly under the root.
    let automaton = root.child("automaton").unwrap_or(root);
    match kind.text().trim().to_ascii_lowercase().as_str() {
        "fa" => machine(reader, automaton, None),
        "mealy" => machine(reader, automaton, Some(Transduction::Mealy)),
        "moore" => machine(reader, automaton, Some(Transduction::Moore)),
        "re" => super::regex(reader, root.require("expression")?, None),
        "grammar" => grammar(reader, root),
        other => Err(super::refusal(other, kind.span())),
    }
}

fn machine(reader: &mut Reader, automaton: Element, transduction: Option<Transduction>) -> Read<Answer> {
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
