//! Counting accepted words by length, exactly, by dynamic programming over the states.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::{Dfa, StateId};

impl Dfa {
    /// How many words of length 0, 1, 2 and so on are accepted. Each length costs O(kn) additions.
    pub fn counts(&self) -> impl Iterator<Item = BigUint> + '_ {
        // Only the states that words of one length reach are kept, which in a large DFA are few.
        let paths = std::iter::successors(Some(vec![(Dfa::START, BigUint::from(1u8))]), |paths| {
            let mut longer: FxHashMap<StateId, BigUint> = FxHashMap::default();
            for (state, count) in paths {
                self.row(*state).iter().for_each(|&target| *longer.entry(target).or_default() += count);
            }
            Some(Vec::from_iter(longer))
        });
        paths.map(|paths| {
            paths.iter().filter(|(state, _)| self.is_accepting(*state)).map(|(_, count)| count).sum()
        })
    }
}
