//! Comparing two languages through the product of their DFAs.

use super::Dfa;
use super::product::Product;
use crate::limits::{Budget, LimitReached};

/// The words on which two languages disagree, as a DFA for each direction.
pub struct Difference {
    pub only_left: Dfa,
    pub only_right: Dfa,
}

impl Difference {
    /// How the languages differ, or `None` if they are equal.
    pub fn between(left: &Dfa, right: &Dfa, budget: &mut Budget) -> Result<Option<Difference>, LimitReached> {
        if left == right {
            return Ok(None);
        }
        let product = Product::new(left, right, budget)?;
        let only_left = product.accepting_when(|left, right| left && !right);
        let only_right = product.accepting_when(|left, right| right && !left);
        // Every pair is reachable, so an accepting one has a word.
        let differ =
            only_left.states().any(|pair| only_left.is_accepting(pair) || only_right.is_accepting(pair));
        Ok(differ.then_some(Difference { only_left, only_right }))
    }
}
