//! Counting accepted words by length, exactly, by dynamic programming over the states.

use num_bigint::BigUint;
use num_traits::Zero;

use super::Dfa;

impl Dfa {
    /// How many words of length 0, 1, 2 and so on are accepted. Each length costs O(kn) additions.
    pub fn counts(&self) -> impl Iterator<Item = BigUint> + '_ {
        let mut start = vec![BigUint::zero(); self.state_count()];
        start[Dfa::START] = BigUint::from(1u8);
        let paths = std::iter::successors(Some(start), |paths| {
            let mut longer = vec![BigUint::zero(); self.state_count()];
            for state in self.states().filter(|&state| !paths[state].is_zero()) {
                for &target in self.row(state) {
                    longer[target] += &paths[state];
                }
            }
            Some(longer)
        });
        paths.map(|paths| {
            self.states().filter(|&state| self.is_accepting(state)).map(|state| &paths[state]).sum()
        })
    }
}
