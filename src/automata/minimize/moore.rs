//! Moore's refinement (1956), for large DFAs. It does O(kn log n) work at most, and may leave the job unfinished.
//!
//! The early rounds only hash each state with its successors, which is one pass over the table. Equivalent states
//! hash alike, so the classes that result are never too fine. Exact rounds then split what is still too coarse,
//! and need look only at states that share a class.

use hashbrown::HashTable;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::automata::{Dfa, StateId};

fn mixed(hash: u64, value: u32) -> u64 {
    (hash.rotate_left(29) ^ u64::from(value)).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// A hash of each state's behaviour on short words, after as many rounds as seem to tell more states apart.
fn hashes(dfa: &Dfa) -> Vec<u32> {
    let mut hashes: Vec<u32> = dfa.states().map(|state| 1 + u32::from(dfa.is_accepting(state))).collect();
    let mut next = Vec::with_capacity(hashes.len());
    // Counting the distinct hashes that end in so many zeros estimates how many there are in all.
    let mask = (hashes.len() as u32 / 4096).next_power_of_two() - 1;
    let (mut sample, mut previous) = (FxHashSet::default(), 0);
    for _ in 0..2 * hashes.len().ilog2() + 2 {
        next.clear();
        next.extend(dfa.states().zip(&hashes).map(|(state, &own)| {
            let hash = dfa.row(state).iter().fold(mixed(1, own), |hash, &target| mixed(hash, hashes[target]));
            (mixed(hash, 0) >> 32) as u32
        }));
        std::mem::swap(&mut hashes, &mut next);
        sample.clear();
        sample.extend(hashes.iter().copied().filter(|hash| hash & mask == 0));
        if sample.len() > 500 && sample.len() < previous + previous / 8 {
            break;
        }
        previous = sample.len();
    }
    hashes
}

/// For each state, the first with its hash. States are dealt into parts by hash, so that each part's table fits the cache.
fn grouped(hashes: &[u32]) -> Vec<StateId> {
    let (count, states) = (hashes.len().div_ceil(1 << 13).next_power_of_two(), StateId::up_to(hashes.len()));
    let parts = crate::automata::nfa::Adjacency::new(
        count,
        hashes.iter().zip(states.clone()).map(|(&hash, state)| (hash as usize & (count - 1), (hash, state))),
    );
    let mut first_of: Vec<StateId> = states.collect();
    let mut firsts: HashTable<(u32, StateId)> = HashTable::new();
    for part in 0..count {
        firsts.clear();
        for &(hash, state) in parts.row(part) {
            let spread = |hash| mixed(0, hash).rotate_left(26);
            let first = firsts
                .entry(spread(hash), |first| first.0 == hash, |first| spread(first.0))
                .or_insert((hash, state))
                .get()
                .1;
            if first != state {
                first_of[state] = first;
            }
        }
    }
    first_of
}

/// For each state the first that is equivalent to it, or else classes for another algorithm to go on from.
pub fn refine(dfa: &Dfa) -> Result<Vec<StateId>, Vec<usize>> {
    let mut first_of = grouped(&hashes(dfa));
    let mut followers: Vec<StateId> = dfa.states().filter(|&state| first_of[state] != state).collect();
    let mut visits_left = 8 * dfa.state_count();
    loop {
        let signature = |state: StateId| {
            let own = [first_of[state], StateId::new(dfa.is_accepting(state).into())];
            own.into_iter().chain(dfa.row(state).iter().map(|&target| first_of[target]))
        };
        let strays: Vec<StateId> = followers
            .iter()
            .copied()
            .filter(|&state| !signature(state).eq(signature(first_of[state])))
            .collect();
        if strays.is_empty() {
            return Ok(first_of);
        }
        let Some(left) = visits_left.checked_sub(followers.len() + 16 * strays.len()) else {
            return Err(dfa
                .states()
                .map(|state| 2 * first_of[state].index() + usize::from(dfa.is_accepting(state)))
                .collect());
        };
        visits_left = left;
        let mut new_firsts: FxHashMap<Vec<StateId>, StateId> = FxHashMap::default();
        let moved: Vec<StateId> = strays
            .iter()
            .map(|&state| *new_firsts.entry(signature(state).collect()).or_insert(state))
            .collect();
        strays.into_iter().zip(moved).for_each(|(state, first)| first_of[state] = first);
        followers.retain(|&state| first_of[state] != state);
    }
}
