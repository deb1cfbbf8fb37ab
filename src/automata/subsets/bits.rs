//! Subsets of a small NFA, each in one machine word. A successor is the union of its members' successors.

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::automata::{Nfa, StateId};

type Set = u64;

pub const MOST_STATES: usize = Set::BITS as usize;

pub struct Bits {
    symbol_count: usize,
    /// Each state's closed successors, a row of `symbol_count` for each.
    successors: Vec<Set>,
    accepting: Set,
    sets: Vec<Set>,
    ids: FxHashMap<Set, StateId>,
    /// Once a fair share of all sets has been reached, each one's id plus one, in place of `ids`.
    dense_ids: Vec<u32>,
    /// Every set is at most this.
    kept: Set,
}

/// With one set in so many reached, a table of them all is worth its room.
const DENSITY: u64 = 64;

pub fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}

fn set_of(states: impl IntoIterator<Item = StateId>) -> Set {
    states.into_iter().fold(0, |set, state| set | 1 << state.index())
}

impl Bits {
    pub fn new(nfa: &Nfa, symbol_count: usize) -> Bits {
        // The ε-closures, by Warshall's algorithm on the states that have ε-moves.
        let mut closures = [0; MOST_STATES];
        let closures = &mut closures[..nfa.state_count()];
        for state in nfa.states() {
            closures[state.index()] = set_of(nfa.epsilon_moves(state).iter().copied()) | 1 << state.index();
        }
        let passing = set_of(nfa.states().filter(|&state| !nfa.epsilon_moves(state).is_empty()));
        for through in members(passing) {
            let beyond = closures[through];
            closures.iter_mut().for_each(|closure| *closure |= (*closure >> through & 1) * beyond);
        }

        let accepting = set_of(nfa.states().filter(|&state| nfa.is_accepting(state)));
        let kept = accepting | set_of(nfa.states().filter(|&state| !nfa.moves(state).is_empty()));
        let mut successors = vec![0; nfa.state_count() * symbol_count];
        for from in nfa.states() {
            for &(symbol, to) in nfa.moves(from) {
                successors[from.index() * symbol_count + symbol.index()] |= closures[to.index()] & kept;
            }
        }
        let (sets, ids) = (Vec::with_capacity(28), FxHashMap::with_capacity_and_hasher(28, FxBuildHasher));
        let mut bits = Bits { symbol_count, successors, accepting, sets, ids, dense_ids: Vec::new(), kept };
        bits.intern(nfa.starts().iter().fold(0, |set, start| set | closures[start.index()]) & kept);
        bits
    }

    #[inline]
    fn intern(&mut self, set: Set) -> StateId {
        let mut add = || {
            self.sets.push(set);
            self.sets.len() - 1
        };
        match self.dense_ids.get_mut(usize::try_from(set).unwrap_or(usize::MAX)) {
            Some(id) => {
                *id = if *id == 0 { add() as u32 + 1 } else { *id };
                StateId::new(*id as usize - 1)
            }
            None => *self.ids.entry(set).or_insert_with(|| StateId::new(add())),
        }
    }

    #[cold]
    fn make_dense(&mut self) {
        self.dense_ids = vec![0; self.kept as usize + 1];
        std::mem::take(&mut self.ids)
            .into_iter()
            .for_each(|(set, id)| self.dense_ids[set as usize] = id.index() as u32 + 1);
    }

    pub fn len(&self) -> usize {
        self.sets.len()
    }

    pub fn is_accepting(&self, subset: StateId) -> bool {
        self.sets[subset] & self.accepting != 0
    }

    pub fn size(&self, subset: StateId) -> usize {
        self.sets[subset].count_ones() as usize
    }

    pub fn is_subset(&self, small: StateId, large: StateId) -> bool {
        self.sets[small] & !self.sets[large] == 0
    }

    /// Returns the steps taken. Two symbols are done in one pass, since the loop over members is the dear part.
    #[inline]
    pub fn expand(&mut self, subset: StateId, row: &mut Vec<StateId>) -> usize {
        if self.ids.len() as u64 > (self.kept / DENSITY).max(256) {
            self.make_dense();
        }
        let (set, width) = (self.sets[subset], self.symbol_count);
        for first in (0..width).step_by(2) {
            let second = (first + 1).min(width - 1);
            let (a, b) = members(set).fold((0, 0), |(a, b), state| {
                (a | self.successors[state * width + first], b | self.successors[state * width + second])
            });
            row.push(self.intern(a));
            if second > first {
                row.push(self.intern(b));
            }
        }
        (4 + self.size(subset)) * width + 1
    }
}
