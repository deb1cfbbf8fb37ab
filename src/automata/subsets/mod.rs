//! An NFA's subsets, numbered as they are first reached (Rabin and Scott, 1959).
//!
//! A subset is closed under ε-moves, and keeps only the states that read or accept. The others add nothing to a
//! closed set, and would tell equal ones apart.

mod bits;
mod lists;

pub use self::bits::members;

use self::bits::Bits;
use self::lists::Lists;
use super::{Nfa, StateId};
use crate::limits::{Budget, LimitReached};

/// Subset 0 is the start.
pub enum Subsets<'a> {
    Bits(Bits),
    Lists(Lists<'a>),
}

impl<'a> Subsets<'a> {
    pub fn new(nfa: &'a Nfa, symbol_count: usize) -> Self {
        match nfa.state_count() <= bits::MOST_STATES {
            true => Subsets::Bits(Bits::new(nfa, symbol_count)),
            false => Subsets::Lists(Lists::new(nfa, symbol_count)),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Subsets::Bits(bits) => bits.len(),
            Subsets::Lists(lists) => lists.len(),
        }
    }

    #[inline]
    pub fn is_accepting(&self, subset: StateId) -> bool {
        match self {
            Subsets::Bits(bits) => bits.is_accepting(subset),
            Subsets::Lists(lists) => lists.is_accepting(subset),
        }
    }

    #[inline]
    pub fn size(&self, subset: StateId) -> usize {
        match self {
            Subsets::Bits(bits) => bits.size(subset),
            Subsets::Lists(lists) => lists.members(subset).len(),
        }
    }

    /// Adds what the test cost to `steps`.
    #[inline]
    pub fn is_subset(&self, small: StateId, large: StateId, steps: &mut usize) -> bool {
        *steps += 1;
        match self {
            Subsets::Bits(bits) => bits.is_subset(small, large),
            Subsets::Lists(lists) => lists.is_subset(small, large, steps),
        }
    }

    /// Appends the subset's successor on each symbol to `row`.
    #[inline]
    pub fn expand(
        &mut self,
        subset: StateId,
        row: &mut Vec<StateId>,
        budget: &mut Budget,
    ) -> Result<(), LimitReached> {
        match self {
            Subsets::Bits(bits) => budget.spend(bits.expand(subset, row)),
            Subsets::Lists(lists) => lists.expand(subset, row, budget),
        }?;
        budget.allow_states(self.len())
    }
}

/// The DFA of an NFA's subsets, with each row built when it is first asked for.
pub struct LazyDfa<'a> {
    pub subsets: Subsets<'a>,
    symbol_count: usize,
    /// Where each subset's row lies in `table`.
    rows: Vec<Option<usize>>,
    table: Vec<StateId>,
}

impl<'a> LazyDfa<'a> {
    pub fn new(nfa: &'a Nfa, symbol_count: usize) -> Self {
        LazyDfa {
            subsets: Subsets::new(nfa, symbol_count),
            symbol_count,
            rows: Vec::with_capacity(32),
            table: Vec::with_capacity(64),
        }
    }

    #[inline]
    pub fn row(&mut self, subset: StateId, budget: &mut Budget) -> Result<&[StateId], LimitReached> {
        let start = match self.rows.get(subset.index()) {
            Some(&Some(start)) => start,
            _ => {
                let start = self.table.len();
                // A row is kept, so it costs more than one that is only passed through.
                budget.spend(2 * self.symbol_count)?;
                self.subsets.expand(subset, &mut self.table, budget)?;
                self.rows.resize(self.subsets.len(), None);
                *self.rows[subset].insert(start)
            }
        };
        Ok(&self.table[start..start + self.symbol_count])
    }
}
