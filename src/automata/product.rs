//! The product construction, over reachable pairs only: O(knm) at worst.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{Dfa, StateId};
use crate::limits::{Budget, LimitReached};

/// Two DFAs run side by side.
pub struct Product {
    moves: Dfa,
    pairs: Vec<(StateId, StateId)>,
    /// For each pair, whether its left and its right state accept.
    accepting: Vec<(bool, bool)>,
}

impl Product {
    pub fn new(left: &Dfa, right: &Dfa, budget: &mut Budget) -> Result<Product, LimitReached> {
        Product::from_states((left, Dfa::START), (right, Dfa::START), budget)
    }

    /// The product of two DFAs, each started in a given state.
    pub fn from_states(
        (left, p): (&Dfa, StateId),
        (right, q): (&Dfa, StateId),
        budget: &mut Budget,
    ) -> Result<Product, LimitReached> {
        let symbol_count = left.symbol_count().max(right.symbol_count());
        let [left, right] = [left, right].map(|dfa| match dfa.symbol_count() == symbol_count {
            true => Cow::Borrowed(dfa),
            false => Cow::Owned(dfa.widened(symbol_count)),
        });

        let mut pairs = vec![(p, q)];
        let mut ids = FxHashMap::from_iter([(pairs[0], Dfa::START)]);
        let mut table = Vec::new();
        let mut accepting = Vec::new();
        while let Some(&(p, q)) = pairs.get(accepting.len()) {
            budget.spend(1 + symbol_count)?;
            budget.allow_states(pairs.len())?;
            accepting.push((left.is_accepting(p), right.is_accepting(q)));
            for pair in left.row(p).iter().copied().zip(right.row(q).iter().copied()) {
                table.push(*ids.entry(pair).or_insert_with(|| {
                    pairs.push(pair);
                    StateId::new(pairs.len() - 1)
                }));
            }
        }
        Ok(Product { moves: Dfa::new(symbol_count, table, vec![false; pairs.len()]), pairs, accepting })
    }

    /// The left and right state of each of its own, in the order of their shortest words.
    pub fn pairs(&self) -> &[(StateId, StateId)] {
        &self.pairs
    }

    /// The DFA that accepts where `rule` holds of the two sides' verdicts.
    pub fn accepting_when(&self, rule: impl Fn(bool, bool) -> bool) -> Dfa {
        self.moves.clone().with_accepting(|pair| rule(self.accepting[pair].0, self.accepting[pair].1))
    }
}
