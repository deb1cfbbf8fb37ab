//! The smallest repair of a DFA that leaves it a DFA, by branch and bound.
//!
//! A DFA is right exactly when each reachable state can be labelled with a state of the minimal DFA so that
//! moves and acceptance agree. The search labels states outwards from the start, and pays for each disagreement.

use super::MOST_EDITS;
use super::edits::with_states;
use crate::automata::{Dfa, StateId, SymbolId};
use crate::grading::language::Case;
use crate::notation::{Edge, Label, Machine};

const STEPS: usize = 600_000;

pub fn repair(case: &Case, machine: &Machine) -> Option<Machine> {
    let dead = case.target.dead_state().filter(|_| !case.task.require.complete);
    let mut search = Labelling {
        own: machine.to_table(case.alphabet),
        own_count: machine.states.len(),
        target: case.target,
        dead,
        one_to_one: case.task.require.minimal,
        labels: vec![None; machine.states.len() + MOST_EDITS],
        labelled: Vec::new(),
        redirects: Vec::new(),
        steps_left: STEPS,
    };
    let start = machine.starts().next()?;
    let mut attempts = (1..=MOST_EDITS).flat_map(|edits| {
        let others = StateId::up_to(machine.states.len() + 1).filter(move |&other| other != start);
        std::iter::once((start, edits)).chain(others.map(move |other| (other, edits - 1)))
    });
    attempts.find(|&(start, edits)| search.label(start, Dfa::START, 0, edits))?;

    let count = search.labelled.iter().map(|state| state.index() + 1).max()?;
    let mut repaired = with_states(machine, count);
    for (id, state) in repaired.state_ids().zip(&mut repaired.states) {
        state.start = id == search.labelled[0];
        state.accepting = search.labels[id].map_or(state.accepting, |label| case.target.is_accepting(label));
    }
    for (from, symbol, to) in search.redirects {
        let label = Label::Symbol(case.alphabet.name(symbol).clone());
        repaired.edges.retain(|edge| edge.from != from || edge.label != label);
        repaired.edges.extend(to.map(|to| Edge::new(from, label, to)));
    }
    Some(repaired)
}

struct Labelling<'a> {
    own: Dfa,
    /// States from this number on are new.
    own_count: usize,
    target: &'a Dfa,
    /// The label that a missing move stands for, if moves may be missing.
    dead: Option<StateId>,
    one_to_one: bool,
    labels: Vec<Option<StateId>>,
    /// The labelled states in order. Their moves are checked in turn, one cell at a time.
    labelled: Vec<StateId>,
    redirects: Vec<(StateId, SymbolId, Option<StateId>)>,
    steps_left: usize,
}

impl Labelling<'_> {
    /// Gives `state` a label and goes on from `cell`, or undoes that if `edits` do not suffice.
    fn label(&mut self, state: StateId, label: StateId, cell: usize, edits: usize) -> bool {
        let is_new = state.index() >= self.own_count;
        let flips = (!is_new && self.own.is_accepting(state)) != self.target.is_accepting(label);
        let Some(edits) = edits.checked_sub(usize::from(is_new) + usize::from(flips)) else { return false };
        self.labels[state] = Some(label);
        self.labelled.push(state);
        let found = self.check_from(cell, edits);
        if !found {
            self.labels[state] = None;
            self.labelled.pop();
        }
        found
    }

    fn check_from(&mut self, first: usize, edits: usize) -> bool {
        let width = self.target.symbol_count();
        for cell in first..self.labelled.len() * width {
            let Some(left) = self.steps_left.checked_sub(1) else { return false };
            self.steps_left = left;
            let (from, symbol) = (self.labelled[cell / width], SymbolId::new(cell % width));
            let wanted = self.target.next(self.labels[from].unwrap_or_default(), symbol);
            let current = (from.index() < self.own_count)
                .then(|| self.own.next(from, symbol))
                .filter(|to| to.index() < self.own_count);
            match current {
                None if Some(wanted) == self.dead => continue,
                Some(to) if self.labels[to] == Some(wanted) => continue,
                Some(to)
                    if self.labels[to].is_none()
                        && !(self.one_to_one && self.holder(wanted).is_some())
                        && self.label(to, wanted, cell + 1, edits) =>
                {
                    return true;
                }
                _ => return edits > 0 && self.redirect((from, symbol), current, wanted, cell + 1, edits - 1),
            }
        }
        true
    }

    fn holder(&self, label: StateId) -> Option<StateId> {
        self.labelled.iter().copied().find(|&state| self.labels[state] == Some(label))
    }

    /// Points a move at some state labelled `wanted`, or removes it.
    fn redirect(
        &mut self,
        (from, symbol): (StateId, SymbolId),
        current: Option<StateId>,
        wanted: StateId,
        cell: usize,
        edits: usize,
    ) -> bool {
        self.steps_left = self.steps_left.saturating_sub(self.labelled.len());
        let holder = self.holder(wanted);
        let fresh =
            self.labelled.iter().map(|state| state.index() + 1).max().unwrap_or(0).max(self.own_count);
        // States with one label are interchangeable, so an unlabelled one is tried only when none has it yet.
        let choices: Vec<Option<StateId>> = match holder.is_some() || Some(wanted) == self.dead {
            true => vec![holder],
            false => StateId::up_to(self.labels.len().min(fresh + 1))
                .filter(|&to| self.labels[to].is_none() && Some(to) != current)
                .map(Some)
                .collect(),
        };
        for to in choices {
            self.redirects.push((from, symbol, to));
            let found = match to.filter(|_| holder.is_none()) {
                Some(unlabelled) => self.label(unlabelled, wanted, cell, edits),
                None => self.check_from(cell, edits),
            };
            if found {
                return true;
            }
            self.redirects.pop();
        }
        false
    }
}
