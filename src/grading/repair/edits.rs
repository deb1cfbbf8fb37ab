//! The edits between a machine and its repair, counted and put into words.

use std::collections::BTreeMap;

use super::Fix;
use crate::automata::{StateId, Symbol};
use crate::notation::{Answer, Machine, State};
use crate::text::{quote, quote_list};

/// The machine with more states, up to `count` in all, under names like its own.
pub fn with_states(machine: &Machine, count: usize) -> Machine {
    let mut grown = machine.clone();
    while grown.states.len() < count {
        let name =
            (grown.states.len()..).map(|number| format!("q{number}")).find(|name| grown.find(name).is_none());
        grown.add_state(State::new(name.unwrap_or_default(), false, false));
    }
    grown
}

/// `repaired` has the states of `original`, and then any new ones.
pub fn describe(original: &Machine, repaired: Machine) -> Fix {
    let name = |state: StateId| quote(repaired.name(state));
    let before = |state: StateId| original.states.get(state.index());
    // Each change, with the student's own state that it concerns.
    let mut changes: Vec<(Option<StateId>, String)> = Vec::new();
    for (id, state) in repaired.state_ids().zip(&repaired.states) {
        changes.extend(before(id).is_none().then(|| (None, format!("add a state {}", name(id)))));
        if state.accepting != before(id).is_some_and(|old| old.accepting) {
            changes.push((
                Some(id),
                format!("make {} {}", name(id), if state.accepting { "accepting" } else { "not accepting" }),
            ));
        }
    }
    for (old, new) in differences(original.starts().collect(), repaired.starts().collect()) {
        changes.push((
            old.or(new),
            match (old, new) {
                (Some(old), Some(new)) => format!("start in {} and not in {}", name(new), name(old)),
                (old, new) => format!(
                    "make {} {} start state",
                    name(old.or(new).unwrap_or_default()),
                    if new.is_some() { "a" } else { "no" }
                ),
            },
        ));
    }

    let mut cells: BTreeMap<(StateId, Option<&Symbol>), [Vec<StateId>; 2]> = BTreeMap::new();
    for (side, machine) in [original, &repaired].into_iter().enumerate() {
        machine.edges.iter().for_each(|edge| {
            cells.entry((edge.from, edge.label.symbols().next())).or_default()[side].push(edge.to)
        });
    }
    for ((from, symbol), [old, new]) in cells {
        let source = format!("from {} on {}", name(from), quote(symbol.map_or("ε", Symbol::as_str)));
        changes.extend(differences(old, new).map(|change| {
            (
                Some(from),
                match change {
                    (Some(old), Some(new)) => {
                        format!("send the move {source} to {} and not to {}", name(new), name(old))
                    }
                    (Some(old), None) => format!("remove the move {source} to {}", name(old)),
                    (None, new) => format!("add a move {source} to {}", name(new.unwrap_or_default())),
                },
            )
        }));
    }

    let mut concerned: Vec<StateId> =
        changes.iter().filter_map(|&(state, _)| state.filter(|&state| before(state).is_some())).collect();
    concerned.sort_unstable();
    concerned.dedup();
    let new_state = if repaired.states.len() > original.states.len() {
        ", and at what no state remembers yet"
    } else {
        ""
    };
    let place = quote_list(concerned.iter().map(|&state| original.name(state)), "and") + new_state;
    let span = concerned.first().map(|&state| original.states[state].span);
    let changes: Vec<String> = changes.into_iter().map(|(_, change)| change).collect();
    Fix { edits: changes.len(), answer: Answer::Machine(repaired), changes, place, span, regex_span: None }
}

/// What left one set and what joined it, paired off as far as they go.
fn differences(
    old: Vec<StateId>,
    new: Vec<StateId>,
) -> impl Iterator<Item = (Option<StateId>, Option<StateId>)> {
    let only = |these: &[StateId], those: &[StateId]| {
        these.iter().copied().filter(|state| !those.contains(state)).collect::<Vec<_>>().into_iter()
    };
    let (mut removed, mut added) = (only(&old, &new), only(&new, &old));
    std::iter::from_fn(move || Some((removed.next(), added.next())).filter(|&pair| pair != (None, None)))
}
