//! Random machines over `a` and `b`, drawn again until they make a fair exercise.

use serde_json::{Map, Value, json};

use crate::automata::{Dfa, Nfa, NfaBuilder, StateId, SymbolId};
use crate::random::Random;

/// A machine that starts in state 0.
pub struct Table {
    /// Each state's targets on `a`, on `b` and on ε.
    moves: Vec<[Vec<usize>; 3]>,
    accepting: Vec<bool>,
}

impl Table {
    /// Every state is reachable, the language is infinite and lacks ε, and the subsets fit on a page.
    pub fn nfa(random: &mut Random, states: usize, with_epsilon: bool) -> Table {
        loop {
            let mut table = Table {
                moves: vec![Default::default(); states],
                accepting: (0..states).map(|state| state + 1 == states).collect(),
            };
            for to in 1..states {
                table.moves[to - 1 - random.below(to.min(2))][random.below(2)].push(to);
            }
            for extra in 0..=states {
                let (from, to) = (random.below(states), random.below(states));
                let on = if with_epsilon && extra < 2 { 2 } else { random.below(2) };
                if !table.moves[from][on].contains(&to) && (on < 2 || from != to) {
                    table.moves[from][on].push(to);
                    table.moves[from][on].sort_unstable();
                }
            }
            let nfa = table.to_nfa();
            let mut subsets = vec![nfa.closure([Dfa::START])];
            let mut rows = Vec::new();
            while let Some(subset) = subsets.get(rows.len()).cloned() {
                rows.push([0, 1].map(|on| {
                    let next = nfa.step(&subset, SymbolId::new(on));
                    subsets.iter().position(|known| *known == next).unwrap_or_else(|| {
                        subsets.push(next);
                        subsets.len() - 1
                    })
                }));
            }
            let dfa = Dfa::from_fn(
                rows.len(),
                2,
                |subset, on| rows[subset][on.index()],
                |subset| nfa.any_accepting(&subsets[subset]),
            );
            let words = dfa.first_words(20);
            let has_choice = table.moves.iter().any(|row| {
                if with_epsilon { !row[2].is_empty() } else { row.iter().any(|targets| targets.len() > 1) }
            });
            if has_choice
                && (states + 1..=2 * states).contains(&subsets.len())
                && words.len() == 20
                && words[0].len() >= states / 2
            {
                return table;
            }
        }
    }

    fn to_nfa(&self) -> Nfa {
        let mut builder = NfaBuilder::new(2);
        let ids: Vec<StateId> =
            self.accepting.iter().map(|&accepting| builder.add_state(accepting)).collect();
        builder.add_start(ids[0]);
        for (&from, [on_a, on_b, on_epsilon]) in ids.iter().zip(&self.moves) {
            on_a.iter().for_each(|&to| builder.add_move(from, SymbolId::new(0), ids[to]));
            on_b.iter().for_each(|&to| builder.add_move(from, SymbolId::new(1), ids[to]));
            on_epsilon.iter().for_each(|&to| builder.add_epsilon_move(from, ids[to]));
        }
        builder.build()
    }

    fn of(dfa: &Dfa) -> Table {
        let row = |state| [vec![dfa.row(state)[0].index()], vec![dfa.row(state)[1].index()], Vec::new()];
        Table {
            moves: dfa.states().map(row).collect(),
            accepting: dfa.states().map(|state| dfa.is_accepting(state)).collect(),
        }
    }

    pub fn minimal(random: &mut Random, states: usize) -> Table {
        Table::of(&minimal_dfa(random, states))
    }

    /// A DFA with `extra` more states than its minimal one, all reachable.
    pub fn redundant(random: &mut Random, states: usize, extra: usize) -> Table {
        loop {
            let minimal = minimal_dfa(random, states);
            let class: Vec<StateId> = (0..states + extra)
                .map(|state| StateId::new(if state < states { state } else { random.below(states) }))
                .collect();
            let mut copy = |of: StateId| {
                let copies: Vec<usize> = (0..class.len()).filter(|&state| class[state] == of).collect();
                copies[random.below(copies.len())]
            };
            let rows: Vec<[usize; 2]> =
                class.iter().map(|&of| [0, 1].map(|on| copy(minimal.row(of)[on]))).collect();
            let dfa = Dfa::from_fn(
                rows.len(),
                2,
                |state, on| rows[state][on.index()],
                |state| minimal.is_accepting(class[state]),
            );
            if dfa.states().map(dfa.access_words()).all(|word| word.is_some()) {
                return Table::of(&dfa);
            }
        }
    }

    /// A minimal DFA, and two states that the empty word does not tell apart.
    pub fn minimal_with_pair(random: &mut Random, states: usize) -> (Table, [String; 2]) {
        let table = Table::minimal(random, states);
        loop {
            let pair = [random.below(states), random.below(states)];
            if pair[0] < pair[1] && table.accepting[pair[0]] == table.accepting[pair[1]] {
                return (table, pair.map(|state| format!("q{state}")));
            }
        }
    }

    /// A minimal DFA, and an accepted word that is longer than it has states.
    pub fn minimal_with_word(random: &mut Random, states: usize) -> (Table, String) {
        loop {
            let (dfa, word) = (minimal_dfa(random, states), super::languages::word(random, states + 2));
            if dfa.accepts(
                &word.bytes().map(|symbol| SymbolId::new(usize::from(symbol - b'a'))).collect::<Vec<_>>(),
            ) {
                return (Table::of(&dfa), word);
            }
        }
    }

    /// As a reference, with states called `prefix` and a number.
    pub fn written(&self, prefix: &str) -> Value {
        let name = |state: &usize| format!("{prefix}{state}");
        let targets = |targets: &[usize]| {
            if let [only] = targets { json!(name(only)) } else { targets.iter().map(name).collect() }
        };
        let row = |row: &[Vec<usize>; 3]| -> Map<String, Value> {
            ["a", "b", "ε"]
                .into_iter()
                .zip(row)
                .filter(|(_, to)| !to.is_empty())
                .map(|(on, to)| (on.into(), targets(to)))
                .collect()
        };
        let transitions: Map<String, Value> =
            self.moves.iter().enumerate().map(|(state, moves)| (name(&state), row(moves).into())).collect();
        let accept: Vec<String> =
            (0..self.moves.len()).filter(|&state| self.accepting[state]).map(|state| name(&state)).collect();
        json!({"machine": {"start": name(&0), "accept": accept, "transitions": transitions}})
    }
}

/// A minimal DFA of this size with no dead state.
fn minimal_dfa(random: &mut Random, states: usize) -> Dfa {
    loop {
        let rows: Vec<([usize; 2], bool)> =
            (0..states).map(|_| ([random.below(states), random.below(states)], random.one_in(3))).collect();
        let dfa =
            Dfa::from_fn(states, 2, |state, on| rows[state].0[on.index()], |state| rows[state].1).minimize();
        if dfa.state_count() == states && dfa.dead_state().is_none() {
            return dfa;
        }
    }
}
