//! The layout of JFLAP 8: nested `<structure type="…">` parts in any order.

use crate::automata::{Alphabet, StateId, Symbol};
use crate::diagnostic::Diagnostic;
use crate::notation::grammar::{self, Item};
use crate::notation::label::Style;
use crate::notation::sketch::Sketch;
use crate::notation::xml::Element;
use crate::notation::{Answer, Label, Place, Read, Reader, State, Transduction};

pub fn read(reader: &mut Reader, root: Element) -> Read<Answer> {
    let is_wrapper = |kind| matches!(kind, "editor_panel" | "transition_graph");
    let mut parts = root.descendants().filter_map(|element| Some((element.attribute("type")?, element)));
    let (kind, main) = parts.find(|&(kind, _)| !is_wrapper(kind)).unwrap_or(("editor_panel", root));
    match kind {
        "fsa" => machine(reader, root, main, None),
        "mealy_machine" => machine(reader, root, main, Some(Transduction::Mealy)),
        "moore_machine" => machine(reader, root, main, Some(Transduction::Moore)),
        "regex" => {
            let expression = main
                .descendants()
                .find(|element| element.name() == "exp")
                .map_or_else(|| main.require("exp"), Ok)?;
            let listed = symbols(main, "input_alph");
            super::regex(reader, expression, has_long_symbols(&listed).then_some(&listed))
        }
        "grammar" => grammar(reader, main),
        other => Err(super::refusal(other, main.span())),
    }
}

/// The elements in the part of this type.
fn part<'a>(main: Element<'a>, kind: &'static str) -> impl Iterator<Item = Element<'a>> {
    main.elements().filter(move |part| part.attribute("type") == Some(kind)).flat_map(Element::elements)
}

fn symbols(main: Element, kind: &'static str) -> Alphabet {
    Alphabet::new(part(main, kind).map(Element::text).filter(|symbol| !symbol.is_empty()))
}

/// Otherwise the listed alphabet is just every character typed, commas and all, and explains nothing.
fn has_long_symbols(alphabet: &Alphabet) -> bool {
    alphabet.symbols().iter().any(|symbol| symbol.chars().nth(1).is_some())
}

fn machine(
    reader: &mut Reader,
    root: Element,
    main: Element,
    transduction: Option<Transduction>,
) -> Read<Answer> {
    let mut sketch = Sketch::default();
    sketch.machine.transduction = transduction;
    for state in part(main, "state_set") {
        sketch.declare(
            &state.text_of("id"),
            State { name: state.text_of("name").into(), span: state.span(), ..State::default() },
        )?;
    }
    let find = |sketch: &Sketch, state: Element| sketch.declared(&state.text_of("id"), state.span());
    for state in part(main, "start_state").filter(|state| state.child("id").is_some()) {
        let state = find(&sketch, state)?;
        sketch.state(state).start = true;
    }
    for state in part(main, "final_states") {
        let state = find(&sketch, state)?;
        sketch.state(state).accepting = true;
    }
    read_layout(&mut sketch, root);

    let mut outputs = rustc_hash::FxHashMap::<(StateId, String), String>::default();
    for function in part(main, "output_set") {
        let (state, output) = (find(&sketch, function.require("state")?)?, function.text_of("output"));
        match transduction {
            Some(Transduction::Moore) => sketch.state(state).output = output.into(),
            _ => drop(outputs.insert((state, function.text_of("input")), output)),
        }
    }

    let listed = symbols(main, "input_alph");
    for transition in part(main, "transition_set") {
        let (from, to) =
            (find(&sketch, transition.require("from")?)?, find(&sketch, transition.require("to")?)?);
        let (input, place) = transition
            .child("input")
            .map_or((String::new(), Place::around(transition.span())), |input| (input.text(), input.place()));
        let output = outputs.get(&(from, input.trim().into())).map_or("", String::as_str);
        match listed.split(&input) {
            Ok(word) if has_long_symbols(&listed) && reader.alphabet.is_none() && !input.contains(',') => {
                sketch.edge(
                    from,
                    Label::word(word.iter().map(|&symbol| listed.name(symbol).clone()).collect()),
                    to,
                    place.span,
                );
                sketch.machine.edges.last_mut().into_iter().for_each(|edge| edge.output = output.into());
            }
            _ => sketch.output_edge(from, (&input, output), to, place),
        }
    }
    sketch.finish(reader, Style::Jflap)
}

/// Positions are stored by state, and labels by the position of their state.
fn read_layout(sketch: &mut Sketch, root: Element) {
    let point = |element: Element| element.child("point")?.point("x", "y");
    let labels = root.children("state_label_map").flat_map(Element::elements);
    let bits = |(x, y): (f32, f32)| (x.to_bits(), y.to_bits());
    let labels: rustc_hash::FxHashMap<_, _> =
        labels.filter_map(|note| Some((bits(point(note)?), note.text_of("value")))).collect();
    for entry in root.descendants().filter(|element| element.name() == "state_point") {
        if let Some((state, position)) = sketch.get(&entry.text_of("state")).zip(point(entry)) {
            sketch.state(state).position = Some(position);
            sketch.state(state).note = labels.get(&bits(position)).map(Into::into).unwrap_or_default();
        }
    }
}

fn grammar(reader: &mut Reader, main: Element) -> Read<Answer> {
    let variables = symbols(main, "variable_alph");
    let all =
        Alphabet::new(variables.symbols().iter().chain(symbols(main, "terminal_alph").symbols()).cloned());
    let items = |mut side: &str| {
        let mut items = Vec::new();
        while let Some(c) = side.chars().next() {
            let name = all.longest_prefix(side).cloned().unwrap_or_else(|| Symbol::from_iter([c]));
            side = &side[name.len()..];
            match () {
                () if variables.contains(&name) => items.push(Item::Variable(name)),
                () if name == " " => {}
                () => items.push(Item::Terminal(name)),
            }
        }
        items
    };
    let mut productions = Vec::new();
    for production in part(main, "production_set") {
        productions.extend(super::productions(
            reader,
            [&production.text_of("lhs"), &production.text_of("rhs")],
            production.span(),
            items,
        )?);
    }
    let start = part(main, "start_var")
        .map(|value| Symbol::from(value.text().trim()))
        .find(|start| !start.is_empty());
    let start = start
        .ok_or_else(|| Diagnostic::error("no-start", "the grammar has no start variable").at(main.span()))?;
    grammar::to_answer(reader, Some(start), &productions)
}
