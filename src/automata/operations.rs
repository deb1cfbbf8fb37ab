//! The closure operations that need no product: union, concatenation, star, reversal and complement.
//! Each takes time linear in its operands.

use super::{Dfa, Nfa, NfaBuilder, StateId};

impl NfaBuilder {
    /// Adds a copy of `nfa` that is entered from `from`, and left for `to` wherever it accepts.
    pub fn splice(&mut self, from: StateId, nfa: &Nfa, to: StateId) {
        let copies: Vec<StateId> = nfa.states().map(|_| self.add_state(false)).collect();
        nfa.starts().iter().for_each(|&start| self.add_epsilon_move(from, copies[start]));
        for state in nfa.states() {
            nfa.moves(state).iter().for_each(|&(on, next)| self.add_move(copies[state], on, copies[next]));
            nfa.epsilon_moves(state)
                .iter()
                .for_each(|&next| self.add_epsilon_move(copies[state], copies[next]));
            if nfa.is_accepting(state) {
                self.add_epsilon_move(copies[state], to);
            }
        }
    }

    /// An automaton with one start and one accepting state, which `fill` connects.
    pub fn between(symbol_count: usize, fill: impl FnOnce(&mut NfaBuilder, StateId, StateId)) -> Nfa {
        let mut builder = NfaBuilder::new(symbol_count);
        let (start, accept) = (builder.add_state(false), builder.add_state(true));
        builder.add_start(start);
        fill(&mut builder, start, accept);
        builder.build()
    }
}

impl Nfa {
    pub fn union(symbol_count: usize, parts: &[Nfa]) -> Nfa {
        NfaBuilder::between(symbol_count, |builder, start, accept| {
            parts.iter().for_each(|part| builder.splice(start, part, accept))
        })
    }

    pub fn concat(symbol_count: usize, parts: &[Nfa]) -> Nfa {
        NfaBuilder::between(symbol_count, |builder, start, accept| {
            let end = parts.iter().fold(start, |at, part| {
                let next = builder.add_state(false);
                builder.splice(at, part, next);
                next
            });
            builder.add_epsilon_move(end, accept);
        })
    }

    pub fn star(&self) -> Nfa {
        NfaBuilder::between(self.symbol_count(), |builder, start, accept| {
            builder.splice(start, self, start);
            builder.add_epsilon_move(start, accept);
        })
    }

    pub fn reversed(&self) -> Nfa {
        let mut builder = NfaBuilder::new(self.symbol_count());
        let mut is_start = vec![false; self.state_count()];
        self.starts().iter().for_each(|&start| is_start[start] = true);
        for state in self.states() {
            builder.add_state(is_start[state]);
            if self.is_accepting(state) {
                builder.add_start(state);
            }
            self.moves(state).iter().for_each(|&(on, next)| builder.add_move(next, on, state));
            self.epsilon_moves(state).iter().for_each(|&next| builder.add_epsilon_move(next, state));
        }
        builder.build()
    }
}

impl Dfa {
    pub fn complement(&self) -> Dfa {
        self.clone().with_accepting(|state| !self.is_accepting(state))
    }

    /// The same automaton as an NFA, less any moves into its dead state.
    pub fn to_nfa(&self) -> Nfa {
        let mut builder = NfaBuilder::new(self.symbol_count());
        let dead = self.dead_state();
        builder.add_start(Dfa::START);
        for state in self.states() {
            builder.add_state(self.is_accepting(state));
            let moves = self.symbols().zip(self.row(state)).filter(|&(_, &to)| Some(to) != dead);
            moves.for_each(|(on, &to)| builder.add_move(state, on, to));
        }
        builder.build()
    }
}
