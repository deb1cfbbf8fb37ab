//! A machine as its author drew it: named states, labelled edges and their places in the file.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::automata::{Alphabet, Dfa, Nfa, NfaBuilder, StateId, Symbol};
use crate::diagnostic::Span;
use crate::limits::{Budget, LimitReached};
use crate::regex::{Kind, Regex};
use crate::text::{quote, quote_list};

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

    /// The simplest label for a regex.
    pub fn of(regex: Regex) -> Label {
        match regex.kind {
            Kind::Epsilon => Label::Epsilon,
            Kind::Symbol(symbol) => Label::Symbol(symbol),
            _ => Label::Regex(Box::new(regex)),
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

impl Nondeterminism<'_> {
    /// The fault as a clause, with its place.
    pub fn explain(&self, machine: &Machine) -> (String, Span) {
        let name = |state| quote(machine.name(state));
        match *self {
            Nondeterminism::TwoStarts(p, q) => {
                (format!("{} and {} are both start states", name(p), name(q)), machine.states[q].span)
            }
            Nondeterminism::NotOneSymbol(edge) if edge.label == Label::Epsilon => {
                (format!("{} has an ε-move to {}", name(edge.from), name(edge.to)), edge.span)
            }
            Nondeterminism::NotOneSymbol(edge) => (
                format!("the edge from {} to {} reads more than one symbol", name(edge.from), name(edge.to)),
                edge.span,
            ),
            Nondeterminism::TwoMoves(first, second) => {
                let symbol = quote_list(second.label.symbols(), "and");
                (
                    format!(
                        "{} has two moves on {symbol}, to {} and to {}",
                        name(first.from),
                        name(first.to),
                        name(second.to)
                    ),
                    second.span,
                )
            }
        }
    }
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

    /// Feedback names states, so blank and repeated names are made distinct.
    pub fn make_names_distinct(&mut self) {
        let mut taken: rustc_hash::FxHashSet<Symbol> =
            self.states.iter().map(|state| state.name.clone()).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        for (index, state) in self.states.iter_mut().enumerate() {
            let blank = state.name.trim().is_empty();
            if blank || !seen.insert(state.name.clone()) {
                let mut name = if blank { format!("q{index}") } else { format!("{}#{index}", state.name) };
                while !taken.insert(name.as_str().into()) {
                    name.push('\'');
                }
                state.name = name.into();
            }
        }
    }

    /// The automaton with states called `q0`, `q1` and so on.
    pub fn from_nfa(nfa: &Nfa, alphabet: &Alphabet) -> Machine {
        let mut machine = Machine { alphabet: alphabet.symbols().into(), ..Machine::default() };
        for from in nfa.states() {
            machine.add_state(State::new(format!("q{}", from.index()), false, nfa.is_accepting(from)));
            let moves = nfa
                .moves(from)
                .iter()
                .map(|&(on, to)| Edge::new(from, Label::Symbol(alphabet.name(on).clone()), to));
            machine.edges.extend(
                moves.chain(nfa.epsilon_moves(from).iter().map(|&to| Edge::new(from, Label::Epsilon, to))),
            );
        }
        nfa.starts().iter().for_each(|&start| machine.states[start].start = true);
        machine
    }

    /// The same for a DFA, with every move.
    pub fn from_dfa(dfa: &Dfa, alphabet: &Alphabet) -> Machine {
        let state =
            |id: StateId| State::new(format!("q{}", id.index()), id == Dfa::START, dfa.is_accepting(id));
        let row = |from| {
            alphabet
                .symbols()
                .iter()
                .zip(dfa.row(from))
                .map(move |(on, &to)| Edge::new(from, Label::Symbol(on.clone()), to))
        };
        let (states, edges) = (dfa.states().map(state).collect(), dfa.states().flat_map(row).collect());
        Machine { states, edges, alphabet: alphabet.symbols().into(), transduction: None }
    }

    /// A deterministic machine as a table, with its states in order and then a dead one for the missing moves.
    /// State 0 is the table's start, which need not be the machine's.
    pub fn to_table(&self, alphabet: &Alphabet) -> Dfa {
        let (dead, width) = (self.states.len(), alphabet.len());
        let mut table = vec![StateId::new(dead); (dead + 1) * width];
        for edge in &self.edges {
            for symbol in edge.label.symbols().filter_map(|symbol| alphabet.id(symbol)) {
                table[edge.from.index() * width + symbol.index()] = edge.to;
            }
        }
        Dfa::new(width, table, self.states.iter().map(|state| state.accepting).chain([false]).collect())
    }

    /// The same machine with every edge reading one symbol or none, through new states where needed.
    pub fn expanded(&self, alphabet: &Alphabet, budget: &mut Budget) -> Result<Machine, LimitReached> {
        if self.edges.iter().all(|edge| matches!(edge.label, Label::Epsilon | Label::Symbol(_))) {
            return Ok(self.clone());
        }
        let mut machine = Machine::from_nfa(&self.to_nfa(alphabet, budget)?, alphabet);
        let taken: rustc_hash::FxHashSet<&str> =
            self.states.iter().map(|state| state.name.as_str()).collect();
        let free = (1..).map(|number| format!("t{number}")).filter(|name| !taken.contains(name.as_str()));
        let names = self.states.iter().map(|state| state.name.to_string()).chain(free);
        machine.states.iter_mut().zip(names).for_each(|(state, name)| state.name = name.into());
        Ok(machine)
    }

    /// The same machine with exactly one start state, which is new if it had several.
    pub fn with_one_start(&self) -> Machine {
        let mut machine = self.clone();
        if self.starts().count() != 1 {
            machine.states.iter_mut().for_each(|state| state.start = false);
            let start = machine.add_state(State::new(self.fresh_name("start"), true, false));
            machine.edges.extend(self.starts().map(|old| Edge::new(start, Label::Epsilon, old)));
        }
        machine
    }

    /// The machine with only some of its states, and the edges between those.
    pub fn retaining(&self, keep: impl Fn(StateId) -> bool) -> Machine {
        let mut kept =
            Machine { states: Vec::new(), edges: Vec::new(), alphabet: self.alphabet.clone(), ..*self };
        let ids: Vec<Option<StateId>> = self
            .state_ids()
            .map(|state| keep(state).then(|| kept.add_state(self.states[state].clone())))
            .collect();
        kept.edges = self
            .edges
            .iter()
            .filter_map(|edge| Some(Edge { from: ids[edge.from]?, to: ids[edge.to]?, ..edge.clone() }))
            .collect();
        kept
    }

    /// The label, if all there is is one edge from the start to the accepting state, as after state elimination.
    pub fn only_label(&self) -> Option<&Label> {
        let [edge] = &self.edges[..] else { return None };
        let has_role = |state: StateId| {
            (self.states[state].start, self.states[state].accepting) == (state == edge.from, state == edge.to)
        };
        (edge.from != edge.to && self.state_ids().all(has_role)).then_some(&edge.label)
    }

    /// For each state, whether a path leads to it from a start.
    pub fn reachable(&self) -> Vec<bool> {
        let mut builder = NfaBuilder::new(0);
        self.states.iter().for_each(|_| _ = builder.add_state(false));
        self.edges.iter().for_each(|edge| builder.add_epsilon_move(edge.from, edge.to));
        let mut reachable = vec![false; self.states.len()];
        builder.build().closure(self.starts()).into_iter().for_each(|state| reachable[state] = true);
        reachable
    }

    /// `{p,q}`, or `∅`.
    pub fn set_name(&self, states: &[StateId]) -> String {
        let names: Vec<&str> = states.iter().map(|&state| self.name(state)).collect();
        if names.is_empty() { "∅".into() } else { format!("{{{}}}", names.join(",")) }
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

    /// The first state and declared symbol with no move.
    pub fn missing_move<'a>(&self, alphabet: &'a Alphabet) -> Option<(StateId, &'a Symbol)> {
        let moves: rustc_hash::FxHashSet<_> = self
            .edges
            .iter()
            .flat_map(|edge| edge.label.symbols().map(|symbol| (edge.from, symbol)))
            .collect();
        self.state_ids()
            .flat_map(|state| alphabet.declared().iter().map(move |symbol| (state, symbol)))
            .find(|pair| !moves.contains(pair))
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
