//! Minimization. Moore's rounds are quickest where few are needed, and Hopcroft's algorithm bounds the rest, so
//! the whole takes O(kn log n).

pub(super) mod hopcroft;
pub(super) mod moore;

use std::borrow::Cow;

use super::{Dfa, StateId};

/// Below this many states everything fits the cache, and Hopcroft's algorithm wins.
const LEAST_FOR_MOORE: usize = 1000;

impl Dfa {
    /// The minimal complete DFA, with states numbered in the order of their shortest words.
    pub fn minimize(&self) -> Dfa {
        let dfa = if self.is_in_order() {
            Cow::Borrowed(self)
        } else {
            Cow::Owned(self.reachable_from(Dfa::START))
        };
        let refined = match dfa.state_count() < LEAST_FOR_MOORE {
            true => Err(dfa.states().map(|state| usize::from(dfa.is_accepting(state))).collect()),
            false => moore::refine(&dfa),
        };
        dfa.merged(&refined.unwrap_or_else(|unfinished| first_of_each(&hopcroft::classes(&dfa, &unfinished))))
    }

    /// Each state's class, when states begin in the classes `first` and not by whether they accept.
    pub fn classes(&self, first: &[usize]) -> Vec<u32> {
        hopcroft::classes(self, first)
    }
}

/// For each state, the first one in its class.
pub(super) fn first_of_each(classes: &[u32]) -> Vec<StateId> {
    let mut firsts = vec![None; classes.len()];
    classes
        .iter()
        .zip(StateId::up_to(classes.len()))
        .map(|(&class, state)| *firsts[class as usize].get_or_insert(state))
        .collect()
}
