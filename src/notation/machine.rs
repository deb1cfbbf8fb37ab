//! A machine as its author drew it: named states, labelled edges and their places in the file.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::automata::{Alphabet, Nfa, NfaBuilder, StateId, Symbol};
use crate::diagnostic::Span;
use crate::limits::{Budget, LimitReached};
use crate::regex::{Kind, Regex};

/// State names are distinct and not empty, no edge is repeated, and there is at least one start state.
#[derive(Clone, Debug, Default)]
pub struct Machine {
    pub states: Vec<State>,
    pub edges: Vec<Edge>,
    /// The symbols that the file lists, used or not.
    pub alphabet: Vec<Symbol>,
    pub transduction: Option<Transduction>,
}

/// Where a transducer's output is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Transduction {
    /// On edges.
    Mealy,
    /// In states.
    Moore,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub name: SmolStr,
    /// A second name shown beside it, as JFLAP's labels are.
    pub note: SmolStr,
    pub start: bool,
    pub accepting: bool,
    pub output: SmolStr,
    /// Where it was drawn, with y growing downwards.
    pub position: Option<(f32, f32)>,
    pub span: Span,
}

impl State {
    pub fn new(name: impl Into<SmolStr>, start: bool, accepting: bool) -> State {
        State { name: name.into(), start, accepting, ..State::default() }
    }
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub from: StateId,
    pub label: Label,
    pub to: StateId,
    pub output: SmolStr,
    pub span: Span,
}

impl Edge {
    pub fn new(from: StateId, label: Label, to: StateId) -> Edge {
        Edge { from, label, to, output: SmolStr::default(), span: Span::default() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Epsilon,
    Symbol(Symbol),
    /// Two or more symbols, read one after another.
    Word(Box<[Symbol]>),
    Regex(Box<Regex>),
}

impl Label {
    /// The label that reads these symbols in turn.
    pub fn word(mut symbols: Vec<Symbol>) -> Label {
        match symbols.len() {
            0 | 1 => symbols.pop().map_or(Label::Epsilon, Label::Symbol),
            _ => Label::Word(symbols.into()),
        }
    }

    pub fn symbols(&self) -> impl Iterator<Item = &Symbol> {
        let (plain, regex) = match self {
            Label::Epsilon => (&[][..], None),
            Label::Symbol(symbol) => (std::slice::from_ref(symbol), None),
            Label::Word(symbols) => (&symbols[..], None),
            Label::Regex(regex) => (&[][..], Some(regex)),
        };
        plain.iter().chain(regex.into_iter().flat_map(|regex| regex.symbols().map(|(symbol, _)| symbol)))
    }

    pub fn to_regex(&self) -> Regex {
        match self {
            Label::Epsilon => Kind::Epsilon.into(),
            Label::Symbol(_) | Label::Word(_) => {
                Regex::concat(self.symbols().cloned().map(Regex::symbol).collect())
            }
            Label::Regex(regex) => *regex.clone(),
        }
    }
}

/// Why a machine is not a DFA.
pub enum Nondeterminism<'a> {
    TwoStarts(StateId, StateId),
    /// An edge that reads nothing, or more than one symbol.
    NotOneSymbol(&'a Edge),
    TwoMoves(&'a Edge, &'a Edge),
}

impl Machine {
    pub fn state_ids(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        StateId::up_to(self.states.len())
    }

    pub fn starts(&self) -> impl Iterator<Item = StateId> + '_ {
        self.state_ids().filter(|&state| self.states[state].start)
    }

    pub fn name(&self, state: StateId) -> &str {
        &self.states[state].name
    }

    pub fn find(&self, name: &str) -> Option<StateId> {
        self.state_ids().find(|&state| self.name(state) == name)
    }

    pub fn add_state(&mut self, state: State) -> StateId {
        self.states.push(state);
        StateId::new(self.states.len() - 1)
    }

    /// `wanted`, with as many primes as it takes to be no state's name.
    pub fn fresh_name(&self, wanted: &str) -> SmolStr {
        let mut name = wanted.to_string();
        while self.find(&name).is_some() {
            name.push('\'');
        }
        name.into()
    }

    /// The first reason that it is not a DFA. Missing moves are none.
    pub fn nondeterminism(&self) -> Option<Nondeterminism<'_>> {
        if let [first, second] = self.starts().take(2).collect::<Vec<_>>()[..] {
            return Some(Nondeterminism::TwoStarts(first, second));
        }
        let mut moves = FxHashMap::default();
        self.edges.iter().find_map(|edge| match &edge.label {
            Label::Symbol(symbol) => {
                moves.insert((edge.from, symbol), edge).map(|other| Nondeterminism::TwoMoves(other, edge))
            }
            _ => Some(Nondeterminism::NotOneSymbol(edge)),
        })
    }

    /// The NFA whose first states are these, in order. Longer labels add states after them.
    pub fn to_nfa(&self, alphabet: &Alphabet, budget: &mut Budget) -> Result<Nfa, LimitReached> {
        budget.allow_states(self.states.len())?;
        let mut builder = NfaBuilder::new(alphabet.len());
        for state in &self.states {
            let id = builder.add_state(state.accepting);
            if state.start {
                builder.add_start(id);
            }
        }
        for &Edge { from, ref label, to, .. } in &self.edges {
            match label {
                Label::Symbol(symbol) => {
                    alphabet.id(symbol).into_iter().for_each(|on| builder.add_move(from, on, to))
                }
                Label::Regex(regex) => regex.connect(&mut builder, (from, to), alphabet, budget)?,
                _ => label.to_regex().connect(&mut builder, (from, to), alphabet, budget)?,
            }
        }
        Ok(builder.build())
    }
}
