//! The product construction, with each state named by its pair.

use super::subset::Construction;
use crate::automata::{Alphabet, Dfa, StateId, SymbolId};
use crate::notation::Machine;

pub struct Pairs<'a, F> {
    pub given: &'a [Machine; 2],
    tables: [Dfa; 2],
    rule: F,
}

impl<'a, F: Fn(bool, bool) -> bool> Pairs<'a, F> {
    /// The product of two DFAs, accepting where `rule` holds of their verdicts.
    pub fn new(given: &'a [Machine; 2], alphabet: &Alphabet, rule: F) -> Self {
        Pairs { given, tables: given.each_ref().map(|machine| machine.to_table(alphabet)), rule }
    }
}

impl<F: Fn(bool, bool) -> bool> Construction for Pairs<'_, F> {
    /// `None` once either side has had no move.
    type Meaning = Option<[StateId; 2]>;

    fn start(&self) -> Self::Meaning {
        Some(self.given.each_ref().map(|machine| machine.starts().next().unwrap_or_default()))
    }

    fn next(&self, from: &Self::Meaning, symbol: SymbolId) -> Self::Meaning {
        let next = |side: usize| {
            Some(self.tables[side].next((*from)?[side], symbol))
                .filter(|to| to.index() < self.given[side].states.len())
        };
        Some([next(0)?, next(1)?])
    }

    fn accepts(&self, pair: &Self::Meaning) -> bool {
        pair.is_some_and(|[p, q]| (self.rule)(self.tables[0].is_accepting(p), self.tables[1].is_accepting(q)))
    }

    fn name(&self, pair: &Self::Meaning) -> String {
        pair.map_or("∅".into(), |[p, q]| format!("({},{})", self.given[0].name(p), self.given[1].name(q)))
    }

    fn is_dead(&self, pair: &Self::Meaning) -> bool {
        pair.is_none()
    }

    fn cost(&self) -> usize {
        1
    }
}
