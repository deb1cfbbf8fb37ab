//! A machine as a transition table, or as a list of edges when its labels would make no columns.

use super::{Settings, or_epsilon};
use crate::automata::StateId;
use crate::notation::{Label, Machine, Transduction};
use crate::text::visible;

fn has_columns(machine: &Machine, settings: &Settings) -> bool {
    !settings.alphabet.is_empty()
        && machine.edges.iter().all(|edge| matches!(edge.label, Label::Epsilon | Label::Symbol(_)))
}

fn marked_name(machine: &Machine, state: StateId) -> String {
    let marks = [(machine.states[state].start, "→"), (machine.states[state].accepting, "*")];
    marks.into_iter().filter(|&(has, _)| has).map(|(_, mark)| mark).chain([machine.name(state)]).collect()
}

/// The table's rows, the headings first.
pub fn cells(machine: &Machine, settings: &Settings) -> Vec<Vec<String>> {
    if !has_columns(machine, settings) {
        let row = |((from, to), labels): ((StateId, StateId), Vec<String>)| {
            vec![marked_name(machine, from), labels.join(", "), marked_name(machine, to)]
        };
        return std::iter::once(["from", "label", "to"].map(String::from).to_vec())
            .chain(settings.arrows(machine).into_iter().map(row))
            .collect();
    }
    let has_epsilon = machine.edges.iter().any(|edge| edge.label == Label::Epsilon);
    let width = settings.alphabet.len() + usize::from(has_epsilon);
    let mut targets = vec![vec![Vec::new(); width]; machine.states.len()];
    for edge in &machine.edges {
        let column = edge
            .label
            .symbols()
            .next()
            .and_then(|symbol| settings.alphabet.id(symbol))
            .map_or(width - 1, |symbol| symbol.index());
        targets[edge.from][column].push(edge);
    }
    let deterministic = machine.nondeterminism().is_none();
    let cell = |edges: &Vec<&crate::notation::Edge>| match edges[..] {
        [] => "-".into(),
        [edge] if machine.transduction == Some(Transduction::Mealy) => {
            format!("{}/{}", machine.name(edge.to), or_epsilon(&edge.output))
        }
        [edge] if deterministic => machine.name(edge.to).into(),
        _ => machine.set_name(
            &edges
                .iter()
                .map(|edge| edge.to)
                .collect::<std::collections::BTreeSet<_>>()
                .into_iter()
                .collect::<Vec<_>>(),
        ),
    };
    let is_moore = machine.transduction == Some(Transduction::Moore);
    let symbols = settings.alphabet.symbols().iter().map(|symbol| symbol.as_str());
    let heading = ["δ"]
        .into_iter()
        .chain(symbols)
        .chain(has_epsilon.then_some("ε"))
        .chain(is_moore.then_some("output"));
    let row = |state: StateId| {
        let output = is_moore.then(|| or_epsilon(&machine.states[state].output).into());
        std::iter::once(marked_name(machine, state))
            .chain(targets[state].iter().map(cell))
            .chain(output)
            .collect()
    };
    std::iter::once(heading.map(String::from).collect()).chain(machine.state_ids().map(row)).collect()
}

/// Rows with their columns lined up.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        widths
            .iter_mut()
            .zip(row)
            .for_each(|(width, cell)| *width = visible(cell).chars().count().max(*width).min(1000));
    }
    let line = |row: &Vec<String>| {
        let padded: String =
            row.iter().zip(&widths).map(|(cell, width)| format!("{:width$}  ", visible(cell))).collect();
        padded.trim_end().to_string() + "\n"
    };
    rows.iter().map(line).collect()
}

pub fn write(machine: &Machine, settings: &Settings) -> String {
    let machine =
        &with_typable_names(machine, has_columns(machine, settings) && machine.nondeterminism().is_none());
    if has_columns(machine, settings) {
        let mut rows = cells(machine, settings);
        // The marks hang in the margin, so that the names line up.
        let marks = |state: &crate::notation::State| usize::from(state.start) + usize::from(state.accepting);
        let margin = machine.states.iter().map(marks).max().unwrap_or(0);
        rows.iter_mut()
            .zip([0].into_iter().chain(machine.states.iter().map(marks)))
            .for_each(|(row, marks)| row[0].insert_str(0, &" ".repeat(margin - marks)));
        let none_accepts =
            machine.transduction.is_none() && machine.states.iter().all(|state| !state.accepting);
        return aligned(&rows) + if none_accepts { "accept: {}\n" } else { "" };
    }
    let set = |wanted: fn(&crate::notation::State) -> bool| {
        let names: Vec<&str> =
            machine.states.iter().filter(|state| wanted(state)).map(|state| state.name.as_str()).collect();
        if names.is_empty() { "{}".into() } else { names.join(", ") }
    };
    let arrows = settings.arrows(machine);
    let edge = |(&(from, to), labels): (&(StateId, StateId), &Vec<String>)| {
        format!("{} → {} : {}\n", machine.name(from), machine.name(to), visible(&labels.join(", ")))
    };
    let mut edges: String = arrows.iter().map(edge).collect();
    if let Some(start) = machine.starts().next().filter(|_| edges.is_empty()) {
        edges = format!("δ({}, ε) = ∅\n", machine.name(start));
    }
    let listed = settings
        .alphabet
        .symbols()
        .iter()
        .any(|symbol| symbol.chars().nth(1).is_some())
        .then(|| format!("alphabet: {}\n", visible(&settings.alphabet.to_string())));
    format!(
        "{}states: {}\nstart: {}\naccept: {}\n{edges}",
        listed.unwrap_or_default(),
        set(|_| true),
        set(|state| state.start),
        set(|state| state.accepting)
    )
}

/// The machine, with its states renamed if a name would be taken for a mark, a separator or a set of targets.
fn with_typable_names(machine: &Machine, sets_allowed: bool) -> Machine {
    let is_word = |name: &str| {
        !name.is_empty()
            && name.chars().all(|c| c.is_alphanumeric() || "'_".contains(c))
            && crate::notation::latex::plain(name) == name
    };
    let is_group = |name: &str| {
        let inside = [('{', '}'), ('(', ')')]
            .iter()
            .find_map(|&(open, close)| name.strip_prefix(open)?.strip_suffix(close));
        sets_allowed && (name == "∅" || inside.is_some_and(|inside| inside.split(',').all(is_word)))
    };
    let mut machine = machine.clone();
    if !machine.states.iter().all(|state| is_word(&state.name) || is_group(&state.name)) {
        machine
            .states
            .iter_mut()
            .enumerate()
            .for_each(|(index, state)| state.name = format!("q{index}").into());
    }
    machine
}
