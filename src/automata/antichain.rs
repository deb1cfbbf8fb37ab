//! Antichains, which decide inclusion without determinizing (De Wulf, Doyen, Henzinger and Raskin, 2006).
//!
//! A word leads to a state p of one automaton and a set S of the other's. If another word leads to p and a subset
//! of S, whatever shows a difference from here shows one from there, so this pair is dropped. Exponential at worst,
//! but rarely.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::subsets::{LazyDfa, Subsets};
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
    pub fn shortest_word_not_in(
        &self,
        other: &Nfa,
        budget: &mut Budget,
    ) -> Result<Option<Vec<SymbolId>>, LimitReached> {
        let other = &mut LazyDfa::new(other, self.symbol_count().max(other.symbol_count()));
        let (mut states, mut set) = (self.closure(self.starts().iter().copied()), Dfa::START);
        let Some(mut word) = self.by_levels((&states, set), usize::MAX, other, budget)? else {
            return Ok(None);
        };
        // Dropping pairs keeps the least length, but not the first word of that length. So each symbol in turn is
        // made as early in the alphabet as still leaves a way to finish.
        for at in 0..word.len() {
            let row = other.row(set, budget)?.to_vec();
            for symbol in SymbolId::up_to(word[at].index()) {
                let next = (&*self.step(&states, symbol), row[symbol]);
                if let Some(rest) = self.by_levels(next, word.len() - at - 1, other, budget)? {
                    word.splice(at.., [symbol].into_iter().chain(rest));
                    break;
                }
            }
            budget.spend(self.state_count() / 8 * (1 + word[at].index()))?;
            (states, set) = (self.step(&states, word[at]), row[word[at]]);
        }
        Ok(Some(word))
    }

    /// One of the shortest words, of at most `most` symbols, that some of `states` accept and `set` rejects.
    fn by_levels(
        &self,
        (states, set): (&[StateId], StateId),
        most: usize,
        other: &mut LazyDfa,
        budget: &mut Budget,
    ) -> Result<Option<Vec<SymbolId>>, LimitReached> {
        if states.is_empty() {
            return Ok(None);
        }
        budget.spend(self.state_count())?;
        let (mut seen, mut words) = (Antichain(vec![Vec::new(); self.state_count()]), WordTree::new());
        // A pair that is yet to be added has the number of the word before it, and its last symbol.
        let mut reached: Vec<_> = states.iter().map(|&state| (state, set, 0, None)).collect();
        for length in 0..=most {
            let mut level = Vec::new();
            while let Some((state, set, before, symbol)) = reached.pop() {
                let mut steps = PAIR_COST;
                if seen.insert(state, set, &other.subsets, &mut steps) {
                    let word = symbol.map_or(before, |symbol| words.push(before, symbol));
                    if self.is_accepting(state) && !other.subsets.is_accepting(set) {
                        return Ok(Some(words.word(word)));
                    }
                    level.push((state, set, word));
                    reached.extend(self.epsilon_moves(state).iter().map(|&to| (to, set, word, None)));
                }
                budget.spend(steps)?;
            }
            for &(state, set, word) in
                level.iter().filter(|(state, set, _)| length < most && seen.0[*state].contains(set))
            {
                budget.spend(PAIR_COST * self.moves(state).len())?;
                for &(symbol, to) in self.moves(state) {
                    reached.push((to, other.row(set, budget)?[symbol.index()], word, Some(symbol)));
                }
            }
            if reached.is_empty() {
                break;
            }
        }
        Ok(None)
    }
}
