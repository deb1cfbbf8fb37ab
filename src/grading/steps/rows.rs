//! What each state of a student's construction stands for, however its name is spelt from one place to the next.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::automata::StateId;
use crate::diagnostic::Diagnostic;
use crate::notation::{Edge, Machine, Read, Reader};
use crate::text::quote;

pub struct Rows<M> {
    pub machine: Machine,
    pub meanings: Vec<M>,
}

impl<M: Clone + Eq + Hash> Rows<M> {
    /// `wanted` says what a name should be, for an error.
    pub fn new(
        reader: &mut Reader,
        machine: Machine,
        meaning: impl Fn(&str) -> Option<M>,
        wanted: &str,
    ) -> Read<Self> {
        // A state without a row is a mistake in the work, or one more spelling of a row. Both are dealt with here.
        reader.warnings.retain(|warning| warning.code() != "unknown-state");
        // JFLAP numbers its states itself, so there a label outranks the name. It gives `∅` no label.
        let has_labels =
            machine.states.iter().any(|state| !state.note.is_empty() && meaning(&state.note).is_some());
        let mut is_trap: Vec<bool> =
            machine.states.iter().map(|state| !state.start && !state.accepting).collect();
        machine.edges.iter().for_each(|edge| is_trap[edge.from] &= edge.to == edge.from);
        let mut meanings = Vec::new();
        for (state, is_trap) in machine.states.iter().zip(is_trap) {
            let name = match state.note.as_str() {
                _ if !has_labels => &state.name,
                "" if is_trap => "∅",
                "" => {
                    let message =
                        format!("{} has no label, so its name was read in place of one", quote(&state.name));
                    reader.warn(Diagnostic::warning("read-as", message).at(state.span));
                    &state.name
                }
                label => label,
            };
            meanings.push(meaning(name).ok_or_else(|| {
                Diagnostic::error("unknown-state", format!("{} does not name {wanted}", quote(name)))
                    .at(state.span)
                    .with_hint("name or label each state by what it stands for")
            })?);
        }
        Ok(Rows { machine, meanings })
    }

    /// With one state for `q0q1` and `q1q0` if only one has a row. A cell that was read as several states leads to
    /// the row for their `union`, if there is one.
    pub fn merged(self, union: impl Fn(Vec<&M>) -> Option<M>) -> Self {
        let Rows { machine: Machine { mut states, edges, .. }, meanings } = self;
        let mut has_row = vec![false; states.len()];
        edges.iter().for_each(|edge| has_row[edge.from] = true);
        let ids = || StateId::up_to(meanings.len());
        let mut by_meaning = FxHashMap::default();
        for id in ids().filter(|&id| has_row[id]).chain(ids()) {
            by_meaning.entry(&meanings[id]).or_insert(id);
        }
        let row = |id: StateId| if has_row[id] { id } else { by_meaning[&meanings[id]] };

        let mut is_kept = vec![true; states.len()];
        let mut moves = Vec::new();
        for cell in edges.chunk_by(|a, b| (a.from, &a.label, a.span) == (b.from, &b.label, b.span)) {
            let whole =
                union(cell.iter().map(|edge| &meanings[edge.to]).collect()).filter(|_| cell.len() > 1);
            match whole.and_then(|whole| by_meaning.get(&whole)) {
                Some(&to) => {
                    cell.iter().for_each(|edge| is_kept[edge.to] = false);
                    moves.push(Edge { to, ..cell[0].clone() });
                }
                None => moves.extend(cell.iter().map(|edge| Edge { to: row(edge.to), ..edge.clone() })),
            }
        }
        moves.iter().for_each(|edge| is_kept[edge.to] = true);
        for id in ids() {
            let (start, accepting) = (states[id].start, states[id].accepting);
            states[row(id)].start |= start;
            states[row(id)].accepting |= accepting;
        }

        let mut merged = Rows { machine: Machine::default(), meanings: Vec::new() };
        let mut renumbered = Vec::new();
        for (id, state) in ids().zip(states) {
            renumbered.push(StateId::new(merged.meanings.len()));
            if row(id) == id && (is_kept[id] || has_row[id] || state.start || state.accepting) {
                merged.machine.add_state(state);
                merged.meanings.push(meanings[id].clone());
            }
        }
        let renumber = |edge: Edge| Edge { from: renumbered[edge.from], to: renumbered[edge.to], ..edge };
        merged.machine.edges = moves.into_iter().map(renumber).collect();
        merged
    }
}
