//! The subset construction (Rabin and Scott, 1959), over reachable subsets only.
//!
//! Each subset costs its members' moves plus a row of the table. There can be 2ⁿ subsets, hence the budget.

use super::state_set::{SetArena, StateSet};
use super::{Dfa, Nfa, StateId, SymbolId};
use crate::limits::{Budget, LimitReached};

impl Nfa {
    /// An equivalent DFA.
    pub fn determinize(&self, budget: &mut Budget) -> Result<Dfa, LimitReached> {
        let mut subsets = Subsets::new(self, self.symbol_count());
        subsets.start(budget)?;
        let mut table = Vec::new();
        let mut accepting = Vec::new();
        while accepting.len() < subsets.arena.len() {
            let subset = StateId::new(accepting.len());
            accepting.push(self.any_accepting(subsets.members(subset)));
            subsets.gather_subset(subset);
            for symbol in SymbolId::up_to(self.symbol_count()) {
                table.push(subsets.successor_subset(symbol, budget)?);
            }
        }
        Ok(Dfa::new(self.symbol_count(), table, accepting))
    }
}

/// Moves between sets of an NFA's states, and numbers the sets that it is asked to keep.
pub(super) struct Subsets<'a> {
    nfa: &'a Nfa,
    arena: SetArena,
    /// The targets on each symbol of the set last gathered.
    targets: Vec<Vec<StateId>>,
    closure: StateSet,
    closed: Vec<StateId>,
}

impl<'a> Subsets<'a> {
    pub fn new(nfa: &'a Nfa, symbol_count: usize) -> Self {
        let (targets, closure) = (vec![Vec::new(); symbol_count], StateSet::new(nfa.state_count()));
        Subsets { nfa, arena: SetArena::default(), targets, closure, closed: Vec::new() }
    }

    pub fn members(&self, subset: StateId) -> &[StateId] {
        self.arena.get(subset)
    }

    pub fn start(&mut self, budget: &mut Budget) -> Result<StateId, LimitReached> {
        self.close(self.nfa.starts(), budget)?;
        self.intern(budget)
    }

    /// The ε-closure of `states`, in order.
    pub fn close(&mut self, states: &[StateId], budget: &mut Budget) -> Result<&[StateId], LimitReached> {
        self.closure.clear();
        self.closure.extend(states.iter().copied());
        budget.spend(1 + states.len() + self.nfa.close(&mut self.closure))?;

        // A state that neither reads nor accepts adds nothing to a closed set, and would tell equal ones apart.
        let matters = |&state: &StateId| self.nfa.is_accepting(state) || !self.nfa.moves(state).is_empty();
        self.closed.clear();
        self.closed.extend(self.closure.members().iter().copied().filter(matters));
        self.closed.sort_unstable();
        Ok(&self.closed)
    }

    /// Sorts the moves of `states` by symbol, ready for [`Subsets::successor`].
    pub fn gather(&mut self, states: &[StateId]) {
        gather(self.nfa, states, &mut self.targets);
    }

    pub fn gather_subset(&mut self, subset: StateId) {
        gather(self.nfa, self.arena.get(subset), &mut self.targets);
    }

    /// Where the set last gathered goes on `symbol`.
    pub fn successor(&mut self, symbol: SymbolId, budget: &mut Budget) -> Result<&[StateId], LimitReached> {
        let targets = std::mem::take(&mut self.targets[symbol]);
        self.close(&targets, budget)?;
        self.targets[symbol] = targets;
        Ok(&self.closed)
    }

    pub fn successor_subset(
        &mut self,
        symbol: SymbolId,
        budget: &mut Budget,
    ) -> Result<StateId, LimitReached> {
        self.successor(symbol, budget)?;
        self.intern(budget)
    }

    fn intern(&mut self, budget: &mut Budget) -> Result<StateId, LimitReached> {
        let id = self.arena.intern(&self.closed);
        budget.allow_states(self.arena.len())?;
        Ok(id)
    }
}

fn gather(nfa: &Nfa, states: &[StateId], targets: &mut Vec<Vec<StateId>>) {
    targets.iter_mut().for_each(Vec::clear);
    for &(symbol, to) in states.iter().flat_map(|&state| nfa.moves(state)) {
        targets[symbol].push(to);
    }
}
