//! The subset construction, over reachable subsets only.
//!
//! Each subset costs its members' moves plus a row of the table. There can be 2ⁿ subsets, hence the budget.

use super::subsets::Subsets;
use super::{Dfa, Nfa, StateId};
use crate::limits::{Budget, LimitReached};

/// Below this many states, it does not pay to ask whether there is any choice to remove.
const LEAST_TABULATED: usize = 64;

impl Nfa {
    /// An equivalent DFA, with its states in the order of their shortest words.
    pub fn determinize(&self, budget: &mut Budget) -> Result<Dfa, LimitReached> {
        if let Some(&start) =
            self.starts().first().filter(|_| self.state_count() > LEAST_TABULATED && self.is_deterministic())
        {
            return self.tabulate(start, budget);
        }
        let mut subsets = Subsets::new(self, self.symbol_count());
        let (mut table, mut accepting) = (Vec::with_capacity(64), Vec::with_capacity(32));
        while accepting.len() < subsets.len() {
            let subset = StateId::new(accepting.len());
            accepting.push(subsets.is_accepting(subset));
            subsets.expand(subset, &mut table, budget)?;
        }
        Ok(Dfa::new(self.symbol_count(), table, accepting))
    }

    /// The minimal DFA.
    pub fn minimal(&self, budget: &mut Budget) -> Result<Dfa, LimitReached> {
        Ok(self.determinize(budget)?.minimize())
    }

    /// Without any choice every subset is one state or none, so the table only has to be filled in.
    fn tabulate(&self, start: StateId, budget: &mut Budget) -> Result<Dfa, LimitReached> {
        let (dead, width) = (self.state_count(), self.symbol_count());
        budget.spend((dead + 1).saturating_mul(4 * width))?;
        let mut table = vec![StateId::new(dead); (dead + 1) * width];
        for from in self.states() {
            self.moves(from)
                .iter()
                .for_each(|&(symbol, to)| table[from.index() * width + symbol.index()] = to);
        }
        let accepting = self.states().map(|state| self.is_accepting(state)).chain([false]).collect();
        Ok(Dfa::new(width, table, accepting).reachable_from(start))
    }
}
