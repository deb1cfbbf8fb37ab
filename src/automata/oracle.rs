//! For tests: random automata, and slow, plain versions of the engine to check it against.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Dfa, Nfa, NfaBuilder, StateId, SymbolId};

/// Property tests are seeded, so that a failure repeats.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1958), failure_persistence: None, ..Default::default() }
}

/// An automaton as plain lists. A move on `None` is an ε-move.
#[derive(Clone, Debug)]
pub struct Plain {
    pub symbol_count: usize,
    pub starts: Vec<usize>,
    pub accepting: Vec<bool>,
    pub moves: Vec<(usize, Option<usize>, usize)>,
}

impl Plain {
    /// Any ε-NFA: it may have no start, no symbols, ε-cycles and unreachable states.
    pub fn nfa(most_states: usize) -> impl Strategy<Value = Plain> {
        (1..=most_states, 0..=3usize).prop_flat_map(|(n, symbol_count)| {
            let label = (0..=symbol_count).prop_map(move |on| (on < symbol_count).then_some(on));
            let moves = prop::collection::vec((0..n, label, 0..n), 0..=4 * n);
            (prop::collection::vec(0..n, 0..=3), prop::collection::vec(any::<bool>(), n), moves)
                .prop_map(move |(starts, accepting, moves)| Plain { symbol_count, starts, accepting, moves })
        })
    }

    /// A DFA over two symbols with some moves missing.
    pub fn partial_dfa(most_states: usize) -> impl Strategy<Value = Plain> {
        (1..=most_states).prop_flat_map(|n| {
            let targets = prop::collection::vec(prop::option::weighted(0.85, 0..n), 2 * n);
            (prop::collection::vec(any::<bool>(), n), targets).prop_map(|(accepting, targets)| {
                let moves =
                    targets.iter().enumerate().filter_map(|(i, to)| Some((i / 2, Some(i % 2), (*to)?)));
                Plain { symbol_count: 2, starts: vec![0], accepting, moves: moves.collect() }
            })
        })
    }

    pub fn build(&self) -> Nfa {
        let mut builder = NfaBuilder::new(self.symbol_count);
        let states: Vec<StateId> = self.accepting.iter().map(|&accepts| builder.add_state(accepts)).collect();
        for &start in &self.starts {
            builder.add_start(states[start]);
        }
        for &(from, on, to) in &self.moves {
            match on {
                Some(on) => builder.add_move(states[from], SymbolId::new(on), states[to]),
                None => builder.add_epsilon_move(states[from], states[to]),
            }
        }
        builder.build()
    }

    /// The same automaton with unreachable states added, enough that its subsets do not fit a word.
    pub fn enlarged(&self) -> Plain {
        Plain { accepting: [self.accepting.clone(), vec![true; 64]].concat(), ..self.clone() }
    }

    /// Membership by searching the configurations (state, symbols read).
    pub fn accepts(&self, word: &[SymbolId]) -> bool {
        let mut pending: Vec<(usize, usize)> = self.starts.iter().map(|&start| (start, 0)).collect();
        let mut seen = BTreeSet::new();
        while let Some((state, read)) = pending.pop() {
            if read == word.len() && self.accepting[state] {
                return true;
            }
            if seen.insert((state, read)) {
                for &(_, on, to) in self.moves.iter().filter(|&&(from, ..)| from == state) {
                    if on.is_none() || on == word.get(read).map(|symbol| symbol.index()) {
                        pending.push((to, read + usize::from(on.is_some())));
                    }
                }
            }
        }
        false
    }
}

/// Every word of at most `length` symbols, the shortest first and ties in alphabet order.
pub fn all_words(symbol_count: usize, length: usize) -> Vec<Vec<SymbolId>> {
    let mut words = vec![Vec::new()];
    let mut next = 0;
    while words.get(next).is_some_and(|word| word.len() < length) {
        for symbol in SymbolId::up_to(symbol_count) {
            words.push([words[next].as_slice(), &[symbol]].concat());
        }
        next += 1;
    }
    words
}

/// The number of classes of equivalent states, by table filling.
pub fn class_count(dfa: &Dfa) -> usize {
    let pairs = || dfa.states().flat_map(|p| dfa.states().map(move |q| (p, q)));
    let mut apart: BTreeSet<_> =
        pairs().filter(|&(p, q)| dfa.is_accepting(p) != dfa.is_accepting(q)).collect();
    loop {
        let known = apart.len();
        for (p, q) in pairs() {
            if dfa.symbols().any(|on| apart.contains(&(dfa.next(p, on), dfa.next(q, on)))) {
                apart.insert((p, q));
            }
        }
        if apart.len() == known {
            return dfa
                .states()
                .filter(|&p| (0..p.index()).all(|q| apart.contains(&(p, StateId::new(q)))))
                .count();
        }
    }
}
