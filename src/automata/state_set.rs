//! A set of an NFA's states to work in.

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

    #[inline]
    pub fn contains(&self, state: StateId) -> bool {
        self.present[state]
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
