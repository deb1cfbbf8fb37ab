//! Listing a language's first words: the shortest first, ties in alphabet order.

use super::{Dfa, Product, StateId, SymbolId};
use crate::limits::{Budget, LimitReached};

/// The words of a breadth-first search, each stored as an earlier word and one more symbol.
pub struct WordTree {
    parents: Vec<(u32, SymbolId)>,
}

impl WordTree {
    /// A tree that holds the empty word, as number 0.
    pub fn new() -> WordTree {
        let mut parents = Vec::with_capacity(56);
        parents.push(Default::default());
        WordTree { parents }
    }

    /// Adds the word numbered `prefix` followed by `symbol`, and returns its number.
    pub fn push(&mut self, prefix: usize, symbol: SymbolId) -> usize {
        self.parents.push((prefix as u32, symbol));
        self.parents.len() - 1
    }

    pub fn word(&self, mut number: usize) -> Vec<SymbolId> {
        let mut word = Vec::new();
        while number != 0 {
            let (prefix, symbol) = self.parents[number];
            word.push(symbol);
            number = prefix as usize;
        }
        word.reverse();
        word
    }
}

impl Dfa {
    /// The first `count` accepted words, or all if there are fewer. O(count · kn).
    pub fn first_words(&self, count: usize) -> Vec<Vec<SymbolId>> {
        // A prefix of one of the first `count` words is among the first `count` words to reach its state.
        let mut visits = vec![0; self.state_count()];
        visits[Dfa::START] = 1;
        let mut reached: Vec<StateId> = vec![Dfa::START];
        let mut tree = WordTree::new();
        let mut words = Vec::new();
        let mut next = 0;
        while let Some(&state) = reached.get(next).filter(|_| words.len() < count) {
            if self.is_accepting(state) {
                words.push(tree.word(next));
            }
            for (symbol, &target) in self.symbols().zip(self.row(state)) {
                if visits[target] < count {
                    visits[target] += 1;
                    reached.push(target);
                    tree.push(next, symbol);
                }
            }
            next += 1;
        }
        words
    }

    pub fn shortest_word(&self) -> Option<Vec<SymbolId>> {
        self.first_words(1).pop()
    }

    /// A shortest word to each state, or `None` where there is none.
    pub fn access_words(&self) -> impl Fn(StateId) -> Option<Vec<SymbolId>> + use<> {
        let mut numbers = vec![None; self.state_count()];
        numbers[Dfa::START] = Some(0);
        let mut reached = vec![Dfa::START];
        let mut tree = WordTree::new();
        let mut next = 0;
        while let Some(&state) = reached.get(next) {
            for (symbol, &target) in self.symbols().zip(self.row(state)) {
                numbers[target].get_or_insert_with(|| {
                    tree.push(next, symbol);
                    reached.push(target);
                    reached.len() - 1
                });
            }
            next += 1;
        }
        move |state| numbers[state].map(|number| tree.word(number))
    }

    /// The shortest word that is accepted from exactly one of two states.
    pub fn distinguishing_word(
        &self,
        p: StateId,
        q: StateId,
        budget: &mut Budget,
    ) -> Result<Option<Vec<SymbolId>>, LimitReached> {
        let product = Product::from_states((self, p), (self, q), budget)?;
        Ok(product.accepting_when(|left, right| left != right).shortest_word())
    }
}
