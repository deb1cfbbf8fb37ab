//! Antichains, which decide inclusion without determinizing (De Wulf, Doyen, Henzinger and Raskin, 2006).
//!
//! A word leads to a state p of one automaton and a set S of the other's. If another word leads to p and a subset
//! of S, whatever shows a difference from here shows one from there, so this pair is dropped. Exponential at worst,
//! but rarely.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use super::subsets::{LazyDfa, Stepper, Subsets};
use super::words::WordTree;
use super::{Dfa, Nfa, StateId, SymbolId};
use crate::limits::{Budget, LimitReached};

/// For each state, the least sets that it has been seen with.
struct Antichain(Vec<Vec<StateId>>);

impl Antichain {
    /// Adds a pair unless it can be dropped, and tells which.
    #[inline]
    fn insert(&mut self, state: StateId, set: StateId, subsets: &Subsets, steps: &mut usize) -> bool {
        let seen = &mut self.0[state];
        let is_new = !seen.iter().rev().any(|&earlier| subsets.is_subset(earlier, set, steps));
        if is_new {
            seen.retain(|&earlier| !subsets.is_subset(set, earlier, steps));
            seen.push(set);
        }
        is_new
    }
}

/// A search for any word that `nfa` accepts and a DFA rejects. Small sets go first, since they drop the most.
pub struct Inclusion<'a> {
    nfa: &'a Nfa,
    seen: Antichain,
    queue: BinaryHeap<Reverse<(u32, StateId, StateId)>>,
    row: Vec<StateId>,
}

/// What a pair costs in steps, beside its moves and comparisons.
const PAIR_COST: usize = 8;

impl<'a> Inclusion<'a> {
    pub fn new(nfa: &'a Nfa) -> Self {
        let mut seen = Antichain(vec![Vec::new(); nfa.state_count()]);
        nfa.starts().iter().for_each(|&start| seen.0[start] = vec![Dfa::START]);
        Inclusion {
            nfa,
            seen,
            queue: nfa.starts().iter().map(|&start| Reverse((0, Dfa::START, start))).collect(),
            row: Vec::new(),
        }
    }

    /// Takes one pair, and tells whether the language is included once that is known.
    pub fn advance(
        &mut self,
        other: &mut LazyDfa,
        budget: &mut Budget,
    ) -> Result<Option<bool>, LimitReached> {
        let Some(Reverse((_, set, state))) = self.queue.pop() else { return Ok(Some(true)) };
        if self.nfa.is_accepting(state) && !other.subsets.is_accepting(set) {
            return Ok(Some(false));
        }
        let mut steps = PAIR_COST;
        if self.seen.0[state].contains(&set) {
            self.row.clear();
            if !self.nfa.moves(state).is_empty() {
                self.row.extend_from_slice(other.row(set, budget)?);
            }
            let reading = self.nfa.moves(state).iter().map(|&(symbol, to)| (to, self.row[symbol]));
            for (to, set) in reading.chain(self.nfa.epsilon_moves(state).iter().map(|&to| (to, set))) {
                if self.seen.insert(to, set, &other.subsets, &mut steps) {
                    self.queue.push(Reverse((other.subsets.size(set) as u32, set, to)));
                    steps += PAIR_COST;
                }
            }
        }
        budget.spend(steps).map(|()| None)
    }
}

impl Nfa {
    /// The shortest word that this automaton accepts and `other` rejects.
    ///
    /// Words are taken shortest first, each with all the states that it is the first to bring to its set. That
    /// keeps the counterexample the same as the product's.
    pub fn shortest_word_not_in(
        &self,
        other: &Nfa,
        budget: &mut Budget,
    ) -> Result<Option<Vec<SymbolId>>, LimitReached> {
        let symbol_count = self.symbol_count().max(other.symbol_count());
        let (mut left, mut right) = (Stepper::new(self, symbol_count), LazyDfa::new(other, symbol_count));
        let mut seen = Antichain(vec![Vec::new(); self.state_count()]);
        left.states().iter().for_each(|&start| seen.0[start].push(Dfa::START));
        let mut queue = VecDeque::from([(left.states().to_vec(), Dfa::START)]);
        let mut words = WordTree::new();
        let mut number = 0;
        while let Some((states, set)) = queue.pop_front() {
            if self.any_accepting(&states) && !right.subsets.is_accepting(set) {
                return Ok(Some(words.word(number)));
            }
            left.gather(&states);
            for (symbol, set) in SymbolId::up_to(symbol_count).zip(right.row(set, budget)?.to_vec()) {
                left.step(symbol, budget)?;
                let mut steps = 0;
                let new: Vec<StateId> = left
                    .states()
                    .iter()
                    .copied()
                    .filter(|&state| seen.insert(state, set, &right.subsets, &mut steps))
                    .collect();
                budget.spend(steps + 2 * new.len())?;
                if !new.is_empty() {
                    queue.push_back((new, set));
                    words.push(number, symbol);
                }
            }
            number += 1;
            budget.allow_states(number + queue.len())?;
        }
        Ok(None)
    }
}
