//! Equivalence by merging the states that must be equivalent (Hopcroft and Karp, 1971).
//!
//! A pair that earlier merges already imply is skipped, so there are fewer pairs than the two DFAs have states.

use std::collections::VecDeque;

use super::subsets::LazyDfa;
use super::{Dfa, StateId};
use crate::limits::{Budget, LimitReached};

pub struct HopcroftKarp {
    /// A union-find forest. The left DFA's states are its even nodes.
    parents: Vec<u32>,
    queue: VecDeque<(StateId, StateId)>,
}

impl HopcroftKarp {
    pub fn new() -> Self {
        HopcroftKarp { parents: vec![0, 0], queue: VecDeque::from([(Dfa::START, Dfa::START)]) }
    }

    #[inline]
    fn root(&mut self, mut node: usize) -> usize {
        if node >= self.parents.len() {
            self.parents.extend(self.parents.len() as u32..=node as u32);
        }
        while self.parents[node] as usize != node {
            self.parents[node] = self.parents[self.parents[node] as usize];
            node = self.parents[node] as usize;
        }
        node
    }

    /// Takes one pair, and tells whether the languages are equal once that is known.
    pub fn advance(
        &mut self,
        [left, right]: &mut [LazyDfa; 2],
        budget: &mut Budget,
    ) -> Result<Option<bool>, LimitReached> {
        let Some((p, q)) = self.queue.pop_front() else { return Ok(Some(true)) };
        if left.subsets.is_accepting(p) != right.subsets.is_accepting(q) {
            return Ok(Some(false));
        }
        let rows = left.row(p, budget)?.iter().zip(right.row(q, budget)?);
        budget.spend(1 + rows.len())?;
        for (&p, &q) in rows {
            let (a, b) = (self.root(2 * p.index()), self.root(2 * q.index() + 1));
            if a != b {
                self.parents[a.max(b)] = a.min(b) as u32;
                self.queue.push_back((p, q));
            }
        }
        Ok(None)
    }
}
