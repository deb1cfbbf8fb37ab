//! The subset construction, with each state named by its subset.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Desk, closure};
use crate::automata::{Nfa, StateId, SymbolId};
use crate::limits::LimitReached;
use crate::notation::{Edge, Label, Machine, State};

/// A construction whose states each stand for something, such as a subset or a pair.
pub trait Construction {
    type Meaning: Clone + Eq + Hash;

    fn start(&self) -> Self::Meaning;
    fn next(&self, from: &Self::Meaning, symbol: SymbolId) -> Self::Meaning;
    fn accepts(&self, meaning: &Self::Meaning) -> bool;
    fn name(&self, meaning: &Self::Meaning) -> String;
    /// Whether a partial DFA may leave this state out.
    fn is_dead(&self, meaning: &Self::Meaning) -> bool;
    /// What one move costs in steps.
    fn cost(&self) -> usize;

    /// The states that the start reaches, in the order they are found.
    fn build(&self, with_dead: bool, desk: &mut Desk) -> Result<Machine, LimitReached> {
        let mut machine = Machine { alphabet: desk.alphabet.symbols().into(), ..Machine::default() };
        let mut found = vec![self.start()];
        let mut ids = FxHashMap::from_iter([(self.start(), StateId::new(0))]);
        while let Some(meaning) = found.get(machine.states.len()).cloned() {
            desk.budget.allow_states(found.len())?;
            let from = machine.add_state(State::new(
                self.name(&meaning),
                machine.states.is_empty(),
                self.accepts(&meaning),
            ));
            for (symbol, name) in SymbolId::up_to(desk.alphabet.len()).zip(desk.alphabet.symbols()) {
                desk.budget.spend(64 + self.cost())?;
                let next = self.next(&meaning, symbol);
                if with_dead || !self.is_dead(&next) {
                    let to = *ids.entry(next).or_insert_with_key(|next| {
                        found.push(next.clone());
                        StateId::new(found.len() - 1)
                    });
                    machine.edges.push(Edge::new(from, Label::Symbol(name.clone()), to));
                }
            }
        }
        Ok(machine)
    }
}

pub struct Subsets<'a> {
    pub given: &'a Machine,
    pub nfa: Nfa,
}

impl<'a> Subsets<'a> {
    pub fn new(given: &'a Machine, desk: &mut Desk) -> Result<Self, LimitReached> {
        Ok(Subsets { given, nfa: given.to_nfa(desk.alphabet, &mut desk.budget)? })
    }
}

impl Construction for Subsets<'_> {
    type Meaning = Vec<StateId>;

    fn start(&self) -> Vec<StateId> {
        self.nfa.closure(self.given.starts())
    }

    fn next(&self, from: &Vec<StateId>, symbol: SymbolId) -> Vec<StateId> {
        self.nfa.step(from, symbol)
    }

    fn accepts(&self, subset: &Vec<StateId>) -> bool {
        self.nfa.any_accepting(subset)
    }

    fn name(&self, subset: &Vec<StateId>) -> String {
        self.given.set_name(subset)
    }

    fn is_dead(&self, subset: &Vec<StateId>) -> bool {
        subset.is_empty()
    }

    fn cost(&self) -> usize {
        self.given.states.len() / 16 + self.given.edges.len() / 4
    }
}

/// The complete DFA of reachable subsets. The machine's edges must each read at most one symbol.
pub fn determinize(machine: &Machine, desk: &mut Desk) -> Result<Machine, LimitReached> {
    let has_epsilon = machine.edges.iter().any(|edge| edge.label == Label::Epsilon);
    if has_epsilon && desk.work.is_some() {
        closure::closures(machine, desk)?;
    }
    let mut dfa = Subsets::new(machine, desk)?.build(true, desk)?;
    dfa.make_names_distinct();
    desk.heading("Subset construction");
    desk.say(match has_epsilon {
        true => "The start is the closure of the start states. On each symbol, a subset goes to the closure of its members' targets.",
        false => "The start is the set of start states. On each symbol, a subset goes to the set of its members' targets.",
    });
    desk.say("Each new subset gets a row, and accepts if one of its members does.");
    desk.show(&dfa);
    Ok(dfa)
}
