//! Subsets of a large NFA, as sorted lists stored end to end.
//!
//! A set is looked up by a hash that ignores order, so only a new one has to be sorted.

use hashbrown::HashTable;

use crate::automata::state_set::StateSet;
use crate::automata::{Nfa, StateId, SymbolId};
use crate::limits::{Budget, LimitReached};

/// Takes a set of states one symbol further.
struct Stepper<'a> {
    nfa: &'a Nfa,
    /// The targets on each symbol of the set last gathered.
    targets: Vec<Vec<StateId>>,
    closure: StateSet,
    /// The states of the closure that read or accept.
    kept: Vec<StateId>,
}

impl<'a> Stepper<'a> {
    /// The start set is the one that it holds first.
    pub fn new(nfa: &'a Nfa, symbol_count: usize) -> Self {
        let mut stepper = Stepper {
            nfa,
            targets: vec![Vec::new(); symbol_count],
            closure: StateSet::new(nfa.state_count()),
            kept: Vec::new(),
        };
        stepper.closure.extend(nfa.starts().iter().copied());
        stepper.close();
        stepper
    }

    /// The set that it holds, in no order.
    pub fn states(&self) -> &[StateId] {
        &self.kept
    }

    fn close(&mut self) -> usize {
        let followed = if self.nfa.has_epsilon_moves() { self.nfa.close(&mut self.closure) } else { 0 };
        let matters = |&state: &StateId| !self.nfa.moves(state).is_empty() || self.nfa.is_accepting(state);
        self.kept.clear();
        self.kept.extend(self.closure.members().iter().copied().filter(matters));
        followed
    }

    /// Sorts the moves of `states` by symbol, ready for [`Stepper::step`].
    pub fn gather(&mut self, states: &[StateId]) {
        self.targets.iter_mut().for_each(Vec::clear);
        for &state in states {
            self.nfa.moves(state).iter().for_each(|&(symbol, to)| self.targets[symbol].push(to));
        }
    }

    /// Goes to where the set last gathered leads on `symbol`.
    pub fn step(&mut self, symbol: SymbolId, budget: &mut Budget) -> Result<(), LimitReached> {
        self.closure.clear();
        self.closure.extend(self.targets[symbol].iter().copied());
        let followed = self.close();
        budget.spend(1 + self.targets[symbol].len() + followed)
    }
}

#[derive(Clone, Copy)]
struct Set {
    start: usize,
    size: u32,
    is_accepting: bool,
    hash: u64,
    /// A bit for each member, by its hash. A set cannot lie in one that lacks any of its bits.
    sketch: u128,
}

pub struct Lists<'a> {
    stepper: Stepper<'a>,
    members: Vec<StateId>,
    sets: Vec<Set>,
    ids: HashTable<StateId>,
}

/// What keeping a member costs in steps, beside reaching it.
const STORAGE_COST: usize = 2;

fn scattered(state: StateId) -> u64 {
    let product = (state.index() as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (product ^ product >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93)
}

impl<'a> Lists<'a> {
    pub fn new(nfa: &'a Nfa, symbol_count: usize) -> Self {
        let mut lists = Lists {
            stepper: Stepper::new(nfa, symbol_count),
            members: Vec::new(),
            sets: Vec::new(),
            ids: HashTable::new(),
        };
        lists.intern();
        lists
    }

    /// The number of the set that the stepper holds.
    fn intern(&mut self) -> StateId {
        let states = self.stepper.states();
        let hash = states.iter().fold(0, |sum: u64, &state| sum.wrapping_add(scattered(state)));
        let is_same = |&id: &StateId| {
            let members = self.members(id);
            self.sets[id].hash == hash
                && members.len() == states.len()
                && members.iter().all(|&state| self.stepper.closure.contains(state))
        };
        if let Some(&id) = self.ids.find(hash, is_same) {
            return id;
        }
        let (id, start) = (StateId::new(self.sets.len()), self.members.len());
        self.members.extend_from_slice(states);
        self.members[start..].sort_unstable();
        let sketch = states.iter().fold(0, |sketch, &state| sketch | 1 << (scattered(state) >> 57));
        self.sets.push(Set {
            start,
            size: states.len() as u32,
            is_accepting: self.stepper.nfa.any_accepting(states),
            hash,
            sketch,
        });
        self.ids.insert_unique(hash, id, |&id| self.sets[id].hash);
        id
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    #[inline]
    pub fn members(&self, subset: StateId) -> &[StateId] {
        &self.members[self.sets[subset].start..][..self.sets[subset].size as usize]
    }

    pub fn is_accepting(&self, subset: StateId) -> bool {
        self.sets[subset].is_accepting
    }

    #[inline]
    pub fn is_subset(&self, small: StateId, large: StateId, steps: &mut usize) -> bool {
        if self.sets[small].size >= self.sets[large].size
            || self.sets[small].sketch & !self.sets[large].sketch != 0
        {
            return small == large;
        }
        let mut rest = self.members(large).iter();
        let holds = self.members(small).iter().all(|state| rest.find(|other| *other >= state) == Some(state));
        *steps += (self.members(large).len() - rest.len()) / 2;
        holds
    }

    pub fn expand(
        &mut self,
        subset: StateId,
        row: &mut Vec<StateId>,
        budget: &mut Budget,
    ) -> Result<(), LimitReached> {
        let (Set { start, size, .. }, stored) = (self.sets[subset], self.members.len());
        self.stepper.gather(&self.members[start..][..size as usize]);
        let mut empty = None;
        for symbol in 0..self.stepper.targets.len() {
            // In a large alphabet most symbols have no moves, or the same moves as the one before.
            let targets = &self.stepper.targets;
            let (count, is_repeat) =
                (targets[symbol].len(), symbol > 0 && targets[symbol] == targets[symbol - 1]);
            let id = match empty.filter(|_| count == 0).or(row.last().copied().filter(|_| is_repeat)) {
                Some(known) => budget.spend(1 + count).map(|()| known)?,
                None => self.stepper.step(SymbolId::new(symbol), budget).map(|()| self.intern())?,
            };
            empty = empty.or((count == 0).then_some(id));
            row.push(id);
        }
        budget.spend(STORAGE_COST * (self.members.len() - stored))
    }
}
