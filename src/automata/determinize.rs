//! The subset construction, over reachable subsets only.
//!
//! Each subset costs its members' moves plus a row of the table. There can be 2ⁿ subsets, hence the budget.

use super::subsets::Subsets;
use super::{Dfa, Nfa, StateId};
use crate::limits::{Budget, LimitReached};

/// Below this many states, it does not pay to ask whether there is any choice to remove.
const LEAST_TABULATED: usize = 64;

/// A subset construction that can be left and taken up again.
struct Construction<'a> {
    subsets: Subsets<'a>,
    symbol_count: usize,
    table: Vec<StateId>,
    accepting: Vec<bool>,
}

impl<'a> Construction<'a> {
    fn new(nfa: &'a Nfa) -> Self {
        let symbol_count = nfa.symbol_count();
        Construction {
            subsets: Subsets::new(nfa, symbol_count),
            symbol_count,
            table: Vec::with_capacity(64),
            accepting: Vec::with_capacity(32),
        }
    }

    /// Goes on for about `steps` steps, and gives the DFA if it is then complete.
    fn advance(&mut self, steps: u64, budget: &mut Budget) -> Result<Option<Dfa>, LimitReached> {
        let pause = budget.left().checked_sub(steps);
        while self.accepting.len() < self.subsets.len() {
            if Some(budget.left()) < pause {
                return Ok(None);
            }
            let subset = StateId::new(self.accepting.len());
            self.accepting.push(self.subsets.is_accepting(subset));
            self.subsets.expand(subset, &mut self.table, budget)?;
        }
        Ok(Some(Dfa::new(
            self.symbol_count,
            std::mem::take(&mut self.table),
            std::mem::take(&mut self.accepting),
        )))
    }
}

impl Nfa {
    /// An equivalent DFA, with its states in the order of their shortest words.
    pub fn determinize(&self, budget: &mut Budget) -> Result<Dfa, LimitReached> {
        if let Some(start) = self.tabulation_start() {
            return self.tabulate(start, budget);
        }
        let mut construction = Construction::new(self);
        loop {
            if let Some(dfa) = construction.advance(u64::MAX, budget)? {
                return Ok(dfa);
            }
        }
    }

    /// The minimal DFA.
    ///
    /// An NFA can have far more subsets than its minimal DFA has states. So while they keep coming, its reversal gets
    /// some turns too. If that ends first, determinizing its DFA's reversal gives the minimal DFA (Brzozowski, 1962).
    pub fn minimal(&self, budget: &mut Budget) -> Result<Dfa, LimitReached> {
        if self.tabulation_start().is_some() {
            return Ok(self.determinize(budget)?.minimize());
        }
        let (turn, mut forwards) = (50_000 + 20 * self.size() as u64, Construction::new(self));
        if let Some(dfa) = forwards.advance(turn, budget)? {
            return Ok(dfa.minimize());
        }
        // Gives whichever ends first, and whether that is the other one. It drops out if it passes a limit.
        let mut race = |other: &Nfa, share: u64| {
            let mut other = Some(Construction::new(other));
            loop {
                match other.as_mut().map(|other| other.advance(turn * share / 4, budget)) {
                    Some(Ok(Some(dfa))) => return Ok((dfa, true)),
                    Some(Err(_)) => other = None,
                    _ => {}
                }
                if let Some(dfa) = forwards.advance(turn, budget)? {
                    return Ok::<_, LimitReached>((dfa, false));
                }
            }
        };
        let (dfa, is_minimal) = match race(&self.reversed(), 2)? {
            (backwards, true) => {
                // The second pass meets no more subsets than the forward one. If they are no dearer, it should win.
                let backwards = backwards.minimize();
                let is_small = backwards.state_count() <= 2 * self.state_count();
                race(&backwards.to_nfa().reversed(), if is_small { 64 } else { 4 })?
            }
            forwards => forwards,
        };
        Ok(if is_minimal { dfa } else { dfa.minimize() })
    }

    fn tabulation_start(&self) -> Option<StateId> {
        self.starts()
            .first()
            .copied()
            .filter(|_| self.state_count() > LEAST_TABULATED && self.is_deterministic())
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
