//! Inclusion without determinizing, by antichains (De Wulf, Doyen, Henzinger and Raskin, 2006).
//!
//! A word leads to a state p of one automaton and a set S of the other's. If an earlier word led to p and a
//! subset of S, whatever shows a difference from here shows one from there, so p is dropped. Words are taken
//! shortest first, which keeps the counterexample the same as the product's. Exponential at worst, but rarely.

use std::collections::VecDeque;

use super::determinize::Subsets;
use super::words::WordTree;
use super::{Nfa, StateId, SymbolId};
use crate::limits::{Budget, LimitReached};

impl Nfa {
    /// The shortest word that this automaton accepts and `other` rejects.
    pub fn shortest_word_not_in(
        &self,
        other: &Nfa,
        budget: &mut Budget,
    ) -> Result<Option<Vec<SymbolId>>, LimitReached> {
        let symbol_count = self.symbol_count().max(other.symbol_count());
        let mut search = Search {
            left: Subsets::new(self, symbol_count),
            right: Subsets::new(other, symbol_count),
            seen_with: vec![Vec::new(); self.state_count()],
            queue: VecDeque::new(),
        };
        let mut words = WordTree::new();
        let start = search.right.start(budget)?;
        let states = search.left.close(self.starts(), budget)?.to_vec();
        search.visit(states, start, budget)?;

        let mut number = 0;
        while let Some((states, set)) = search.queue.pop_front() {
            if self.any_accepting(&states) && !other.any_accepting(search.right.members(set)) {
                return Ok(Some(words.word(number)));
            }
            search.left.gather(&states);
            search.right.gather_subset(set);
            for symbol in SymbolId::up_to(symbol_count) {
                let targets = search.left.successor(symbol, budget)?.to_vec();
                if !targets.is_empty() {
                    let set = search.right.successor_subset(symbol, budget)?;
                    if search.visit(targets, set, budget)? {
                        words.push(number, symbol);
                    }
                }
            }
            number += 1;
            budget.allow_states(number + search.queue.len())?;
        }
        Ok(None)
    }
}

struct Search<'a> {
    left: Subsets<'a>,
    right: Subsets<'a>,
    /// For each left state, the least sets that it has been seen with.
    seen_with: Vec<Vec<StateId>>,
    queue: VecDeque<(Vec<StateId>, StateId)>,
}

impl Search<'_> {
    /// Queues those of `states` that are new with `set`, and tells whether there were any.
    fn visit(
        &mut self,
        mut states: Vec<StateId>,
        set: StateId,
        budget: &mut Budget,
    ) -> Result<bool, LimitReached> {
        let mut steps = 0;
        let mut is_subset = |small, large| {
            let (small, large) = (self.right.members(small), self.right.members(large));
            let mut rest = large.iter();
            let holds = small.len() <= large.len()
                && small.iter().all(|state| rest.find(|other| *other >= state) == Some(state));
            steps += 1 + large.len() - rest.len();
            holds
        };
        states.retain(|&state| {
            let seen = &mut self.seen_with[state];
            let is_new = !seen.iter().any(|&earlier| earlier == set || is_subset(earlier, set));
            if is_new {
                seen.retain(|&earlier| !is_subset(set, earlier));
                seen.push(set);
            }
            is_new
        });
        budget.spend(steps)?;
        let any = !states.is_empty();
        self.queue.extend(any.then_some((states, set)));
        Ok(any)
    }
}
