//! A small repair of any automaton, guided by counterexamples, with iterative deepening.
//!
//! While some word is wrongly accepted, something on its path must go. After that only words are lacking, and
//! something must be added where the first of those gets to. Removing and adding in one cell is one redirection.

use rustc_hash::FxHashSet;

use super::MOST_EDITS;
use super::edits::with_states;
use crate::automata::{Dfa, StateId, members};
use crate::grading::language::Case;
use crate::notation::{Edge, Label, Machine};

const STEPS: usize = 500_000;

/// A set of states, one bit each.
type Set = u64;

/// A cell, and a state to put in it or take out of it.
type Toggle = (usize, usize);

/// The cells before the rows. Each row has a cell for each symbol and then one for ε.
const STARTS: usize = 0;
const ACCEPTING: usize = 1;

struct Rewiring<'a> {
    target: &'a Dfa,
    dead: Option<StateId>,
    symbols: usize,
    original: Vec<Set>,
    cells: Vec<Set>,
    own_count: usize,
    count: usize,
    toggles: Vec<Toggle>,
    tried: FxHashSet<Vec<Toggle>>,
    steps: usize,
}

pub fn repair(case: &Case, machine: &Machine, most_edits: usize) -> Option<Machine> {
    let (symbols, count) = (case.alphabet.len(), machine.states.len());
    // No subset construction on so few states gives that many.
    if case.target.state_count().ilog2() as usize > count + most_edits / 2 || case.target.state_count() > 4096
    {
        return None;
    }
    let mut cells = vec![0; 2 + (count + MOST_EDITS) * (symbols + 1)];
    for (index, state) in machine.states.iter().enumerate() {
        cells[STARTS] |= Set::from(state.start) << index;
        cells[ACCEPTING] |= Set::from(state.accepting) << index;
    }
    for edge in &machine.edges {
        let column = edge
            .label
            .symbols()
            .next()
            .and_then(|symbol| case.alphabet.id(symbol))
            .map_or(symbols, |symbol| symbol.index());
        cells[2 + edge.from.index() * (symbols + 1) + column] |= 1 << edge.to.index();
    }
    let (target, dead, tried) = (case.target, case.target.dead_state(), FxHashSet::default());
    let mut search = Rewiring {
        target,
        dead,
        symbols,
        original: cells.clone(),
        cells,
        own_count: count,
        count,
        toggles: Vec::new(),
        tried,
        steps: 0,
    };
    (1..=most_edits).find(|&edits| {
        search.tried.clear();
        search.solve(edits)
    })?;

    let mut repaired = with_states(machine, search.count);
    for (cell, state) in search.toggles {
        match cell {
            STARTS => repaired.states[state].start ^= true,
            ACCEPTING => repaired.states[state].accepting ^= true,
            _ => {
                let (from, column, to) = (
                    StateId::new((cell - 2) / (symbols + 1)),
                    (cell - 2) % (symbols + 1),
                    StateId::new(state),
                );
                let label =
                    case.alphabet.symbols().get(column).cloned().map_or(Label::Epsilon, Label::Symbol);
                match repaired
                    .edges
                    .iter()
                    .position(|edge| (edge.from, &edge.label, edge.to) == (from, &label, to))
                {
                    Some(index) => drop(repaired.edges.remove(index)),
                    None => repaired.edges.push(Edge::new(from, label, to)),
                }
            }
        }
    }
    Some(repaired).filter(|repaired| repaired.starts().next().is_some())
}

impl Rewiring<'_> {
    fn cell(&self, state: usize, column: usize) -> usize {
        2 + state * (self.symbols + 1) + column
    }

    fn solve(&mut self, edits: usize) -> bool {
        if self.steps > STEPS {
            return false;
        }
        let choices = match self.wrong_path() {
            Some(path) => path,
            None => match self.lacking_word() {
                Some(word) => self.additions(&word, edits),
                None => return true,
            },
        };
        choices.into_iter().any(|toggle| self.attempt(toggle, edits))
    }

    fn attempt(&mut self, (cell, state): Toggle, edits: usize) -> bool {
        self.steps += 1;
        let is_new = state == self.count;
        let Some(edits) = edits.checked_sub(self.price((cell, state)) + usize::from(is_new)) else {
            return false;
        };
        if self.toggles.contains(&(cell, state)) {
            return false;
        }
        self.toggles.push((cell, state));
        self.cells[cell] ^= 1 << state;
        self.count += usize::from(is_new);
        let mut key = self.toggles.clone();
        key.sort_unstable();
        self.steps += 40;
        let found = self.tried.insert(key) && self.solve(edits);
        if !found {
            self.toggles.pop();
            self.cells[cell] ^= 1 << state;
            self.count -= usize::from(is_new);
        }
        found
    }

    /// A toggle is free if it completes a redirection.
    fn price(&self, (cell, state): Toggle) -> usize {
        let cost = |now: Set| {
            (self.original[cell] & !now).count_ones().max((now & !self.original[cell]).count_ones())
        };
        usize::from(cell == ACCEPTING || cost(self.cells[cell] ^ (1 << state)) > cost(self.cells[cell]))
    }

    /// All that a shortest path relies on, for a word that should not be accepted.
    fn wrong_path(&mut self) -> Option<Vec<Toggle>> {
        let mut seen: Vec<Set> = vec![0; self.target.state_count()];
        // Each visit: the state, the target's state, the visit before, and the cell that led here.
        let mut visits: Vec<(usize, StateId, usize, usize)> =
            members(self.cells[STARTS]).map(|start| (start, Dfa::START, 0, STARTS)).collect();
        seen[Dfa::START] = self.cells[STARTS];
        let mut next = 0;
        while let Some(&(state, label, ..)) = visits.get(next) {
            self.steps += 2 + self.symbols;
            if self.cells[ACCEPTING] >> state & 1 == 1 && !self.target.is_accepting(label) {
                let path = std::iter::successors(Some(visits[next]), |&(_, _, before, cell)| {
                    (cell != STARTS).then(|| visits[before])
                });
                return Some(
                    std::iter::once((ACCEPTING, state))
                        .chain(path.map(|(state, _, _, cell)| (cell, state)))
                        .collect(),
                );
            }
            for (column, &label) in self.target.row(label).iter().chain([&label]).enumerate() {
                let cell = self.cell(state, column);
                visits.extend(members(self.cells[cell] & !seen[label]).map(|to| (to, label, next, cell)));
                seen[label] |= self.cells[cell];
            }
            next += 1;
        }
        None
    }

    fn moved(&self, set: Set, column: usize) -> Set {
        members(set).fold(0, |targets, state| targets | self.cells[self.cell(state, column)])
    }

    fn closed(&self, mut set: Set) -> Set {
        let mut frontier = set;
        while frontier != 0 {
            frontier = self.moved(frontier, self.symbols) & !set;
            set |= frontier;
        }
        set
    }

    /// A shortest word that should be accepted and is not.
    fn lacking_word(&mut self) -> Option<Vec<usize>> {
        let mut visits = vec![(self.closed(self.cells[STARTS]), Dfa::START, 0, 0)];
        let mut next = 0;
        while let Some(&(set, label, ..)) = visits.get(next) {
            self.steps += (6 + visits.len() / 2) * self.symbols;
            if set & self.cells[ACCEPTING] == 0 && self.target.is_accepting(label) || self.steps > STEPS {
                let mut word: Vec<usize> = std::iter::successors(Some(next), |&at| Some(visits[at].2))
                    .take_while(|&at| at != 0)
                    .map(|at| visits[at].3)
                    .collect();
                word.reverse();
                return Some(word);
            }
            for (column, &label) in
                self.target.row(label).iter().enumerate().filter(|&(_, &label)| Some(label) != self.dead)
            {
                let moved = self.closed(self.moved(set, column));
                // A larger set accepts whatever a smaller one does.
                if !visits.iter().any(|&(earlier, same, ..)| same == label && earlier & !moved == 0) {
                    visits.push((moved, label, next, column));
                }
            }
            next += 1;
        }
        None
    }

    /// Each addition that could be the first new thing on an accepting path of `word`.
    fn additions(&mut self, word: &[usize], edits: usize) -> Vec<Toggle> {
        let mut reached = vec![self.closed(self.cells[STARTS])];
        word.iter()
            .for_each(|&column| reached.push(self.closed(self.moved(reached[reached.len() - 1], column))));
        let all: Set = (1 << self.count) - 1;
        let open = |cell: usize| self.original[cell] & !self.cells[cell] != 0 && self.price((cell, 63)) == 0;
        let more_can_follow = edits + self.toggles.iter().filter(|&&(cell, _)| open(cell)).count() > 1;

        // If this must be the last addition, it has to lead to where the rest of the word is accepted.
        let mut finishing = vec![all; word.len() + 1];
        if !more_can_follow {
            for at in (0..=word.len()).rev() {
                let finishes = |&state: &usize| match (self.closed(1 << state), word.get(at)) {
                    (set, Some(&column)) => self.moved(set, column) & finishing[at + 1] != 0,
                    (set, None) => set & self.cells[ACCEPTING] != 0,
                };
                finishing[at] = members(all).filter(finishes).fold(0, |set, state| set | 1 << state);
            }
        }
        let new_state = Set::from(edits >= 2 && self.count < self.own_count + MOST_EDITS) << self.count;
        let mut choices: Vec<Toggle> = members(reached[word.len()]).map(|state| (ACCEPTING, state)).collect();
        let mut offer = |cell: usize, targets: Set| {
            choices.extend(
                members((targets | new_state) & !self.cells[cell])
                    .map(|to| (cell, to))
                    .filter(|&toggle| edits > 0 || self.price(toggle) == 0),
            )
        };
        for column in 0..=self.symbols {
            let uses =
                || (0..=word.len()).filter(|&at| column == self.symbols || word.get(at) == Some(&column));
            let targets = uses().fold(0, |set, at| set | finishing[at + usize::from(column < self.symbols)]);
            for from in members(uses().fold(0, |set, at| set | reached[at])) {
                offer(
                    self.cell(from, column),
                    if column == self.symbols { targets & !(1 << from) } else { targets },
                );
            }
        }
        offer(STARTS, finishing[0]);
        self.steps += (word.len() + 1) * (self.count + self.symbols);
        choices
    }
}
