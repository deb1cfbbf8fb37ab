//! Sets of NFA states: one to work in, and an arena that numbers many.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

use super::StateId;

/// A set that inserts in constant time and clears in time proportional to its size.
pub struct StateSet {
    present: Vec<bool>,
    members: Vec<StateId>,
}

impl StateSet {
    pub fn new(state_count: usize) -> Self {
        StateSet { present: vec![false; state_count], members: Vec::new() }
    }

    /// The members, in the order they were added.
    pub fn members(&self) -> &[StateId] {
        &self.members
    }

    #[inline]
    pub fn extend(&mut self, states: impl IntoIterator<Item = StateId>) {
        for state in states {
            if !std::mem::replace(&mut self.present[state], true) {
                self.members.push(state);
            }
        }
    }

    pub fn clear(&mut self) {
        for state in self.members.drain(..) {
            self.present[state] = false;
        }
    }

    pub fn into_sorted(mut self) -> Vec<StateId> {
        self.members.sort_unstable();
        self.members
    }
}

/// Numbers sorted sets in the order they are first seen, and stores them end to end.
#[derive(Default)]
pub struct SetArena {
    members: Vec<StateId>,
    ends: Vec<usize>,
    ids: HashTable<StateId>,
}

impl SetArena {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, id: StateId) -> &[StateId] {
        slice(&self.members, &self.ends, id)
    }

    pub fn intern(&mut self, set: &[StateId]) -> StateId {
        let stored = |id| slice(&self.members, &self.ends, id);
        let hash = |set: &[StateId]| FxBuildHasher.hash_one(set);
        match self.ids.entry(hash(set), |&id| stored(id) == set, |&id| hash(stored(id))) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                let id = *entry.insert(StateId::new(self.ends.len())).get();
                self.members.extend_from_slice(set);
                self.ends.push(self.members.len());
                id
            }
        }
    }
}

fn slice<'a>(members: &'a [StateId], ends: &[usize], id: StateId) -> &'a [StateId] {
    let start = id.index().checked_sub(1).map_or(0, |previous| ends[previous]);
    &members[start..ends[id.index()]]
}
