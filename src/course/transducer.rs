//! Mealy and Moore machines, run, compared and counted.
//!
//! Two are equivalent when every input gives the same output. Since that holds of every prefix, it means the
//! same output at each step. A Moore machine's first output counts only against another Moore machine.

use smol_str::SmolStr;

use super::minimize::Refinement;
use crate::automata::{Alphabet, Dfa, Product, StateId, SymbolId};
use crate::diagnostic::Diagnostic;
use crate::limits::{Budget, LimitReached};
use crate::notation::{Machine, Read, Transduction};

pub struct Transducer<'a> {
    machine: &'a Machine,
    alphabet: &'a Alphabet,
    start: StateId,
    table: Dfa,
    /// A row for each state of the table, with `None` where there is no move.
    outputs: Vec<Vec<Option<&'a SmolStr>>>,
}

/// What a transducer wrote, and whether it read all of its input.
#[derive(PartialEq)]
pub struct Output {
    pub text: String,
    pub finished: bool,
}

impl<'a> Transducer<'a> {
    pub fn new(machine: &'a Machine, alphabet: &'a Alphabet) -> Read<Self> {
        if let Some(fault) = machine.nondeterminism() {
            let (reason, span) = fault.explain(machine);
            return Err(Diagnostic::error(
                "nondeterministic",
                format!("a transducer must be deterministic, but {reason}"),
            )
            .at(span));
        }
        let table = machine.to_table(alphabet);
        let mut outputs = vec![vec![None; alphabet.len()]; table.state_count()];
        for edge in &machine.edges {
            let output = if machine.transduction == Some(Transduction::Moore) {
                &machine.states[edge.to].output
            } else {
                &edge.output
            };
            edge.label
                .symbols()
                .filter_map(|symbol| alphabet.id(symbol))
                .for_each(|symbol| outputs[edge.from][symbol] = Some(output));
        }
        Ok(Transducer {
            machine,
            alphabet,
            start: machine.starts().next().unwrap_or_default(),
            table,
            outputs,
        })
    }

    /// What a Moore machine writes before it reads anything.
    fn first_output(&self) -> Option<&str> {
        (self.machine.transduction == Some(Transduction::Moore))
            .then(|| self.machine.states[self.start].output.as_str())
    }

    /// The states that `input` passes through, as far as there are moves.
    pub fn path(&self, input: &[SymbolId]) -> Vec<StateId> {
        let mut symbols = input.iter();
        let next = |&state: &StateId| {
            symbols
                .next()
                .filter(|&&symbol| self.output(state, symbol).is_some())
                .map(|&symbol| self.table.next(state, symbol))
        };
        std::iter::successors(Some(self.start), next).collect()
    }

    fn output(&self, state: StateId, symbol: SymbolId) -> Option<&'a SmolStr> {
        self.outputs[state].get(symbol.index()).copied().flatten()
    }

    pub fn run(&self, input: &[SymbolId], with_first: bool) -> Output {
        let path = self.path(input);
        let steps = path
            .iter()
            .zip(input)
            .filter_map(|(&state, &symbol)| self.output(state, symbol))
            .map(SmolStr::as_str);
        Output {
            text: self.first_output().filter(|_| with_first).into_iter().chain(steps).collect(),
            finished: path.len() > input.len(),
        }
    }

    /// Whether first outputs count between these two.
    pub fn both_moore(&self, other: &Transducer) -> bool {
        self.first_output().and(other.first_output()).is_some()
    }

    /// The shortest input on which the outputs differ.
    pub fn difference(
        &self,
        other: &Transducer,
        budget: &mut Budget,
    ) -> Result<Option<Vec<SymbolId>>, LimitReached> {
        if self.both_moore(other) && self.first_output() != other.first_output() {
            return Ok(Some(Vec::new()));
        }
        let product = Product::from_states((&self.table, self.start), (&other.table, other.start), budget)?;
        let moves = product.accepting_when(|_, _| false);
        let output = |side: &Transducer<'_>, state: StateId, symbol| {
            side.outputs.get(state.index()).and_then(|_| side.output(state, symbol)).cloned()
        };
        let differs = |(pair, &(p, q)): (StateId, &(StateId, StateId))| {
            Some((pair, moves.symbols().find(|&on| output(self, p, on) != output(other, q, on))?))
        };
        let found = moves.states().zip(product.pairs()).find_map(differs);
        Ok(found.and_then(|(pair, symbol)| Some([moves.access_words()(pair)?, vec![symbol]].concat())))
    }

    /// The inputs whose last symbol gives another output here than in `other`.
    pub fn last_output_differs(&self, other: &Transducer, budget: &mut Budget) -> Result<Dfa, LimitReached> {
        let product = Product::from_states((&self.table, self.start), (&other.table, other.start), budget)?;
        let differs = |pair: StateId, symbol| {
            let (p, q) = product.pairs()[pair.index()];
            self.output(p, symbol) != other.output(q, symbol)
        };
        Ok(flagging_moves(&product.accepting_when(|_, _| false), Dfa::START, differs))
    }

    /// For each output, the inputs whose last symbol gives another.
    pub fn last_output_is_not(&self) -> impl Iterator<Item = Dfa> + '_ {
        let outputs: std::collections::BTreeSet<_> =
            self.outputs.iter().flatten().flatten().copied().collect();
        let is_other =
            move |output, state, symbol| self.output(state, symbol).is_some_and(|written| written != output);
        outputs.into_iter().map(move |output| {
            flagging_moves(&self.table, self.start, |state, symbol| is_other(output, state, symbol))
        })
    }

    /// The fewest states of any equivalent machine of the same kind.
    pub fn minimal_states(&self) -> usize {
        let first = Refinement::new(self.machine, self.alphabet).first();
        let classes = self.table.classes(&first.0);
        let reachable = self.machine.reachable();
        self.machine
            .state_ids()
            .filter(|&state| reachable[state])
            .map(|state| classes[state])
            .collect::<rustc_hash::FxHashSet<_>>()
            .len()
    }

    /// Digests of the translation. A Moore machine's first has its first output in it, and its second does not.
    pub fn fingerprints(&self, salt: &str) -> Vec<String> {
        let first = Refinement::new(&self.as_mealy(), self.alphabet).first();
        let classes = self.table.classes(&first.0);
        let mut order = vec![self.start];
        let mut numbers = rustc_hash::FxHashMap::from_iter([(classes[self.start], 0)]);
        let mut rows = Vec::new();
        while let Some(&state) = order.get(rows.len()) {
            let moves = self.table.symbols().filter_map(|symbol| Some((symbol, self.output(state, symbol)?)));
            let row = moves.map(|(symbol, output)| {
                let target = self.table.next(state, symbol);
                let number = *numbers.entry(classes[target]).or_insert_with(|| {
                    order.push(target);
                    order.len() - 1
                });
                (self.alphabet.name(symbol), output, number)
            });
            rows.push(row.collect::<Vec<_>>());
        }
        let digest = |first: Option<&str>| {
            crate::text::hex(&<sha2::Sha256 as sha2::Digest>::digest(
                serde_json::json!([salt, first, rows]).to_string(),
            ))
        };
        self.first_output().map(Some).into_iter().chain([None]).map(digest).collect()
    }

    fn as_mealy(&self) -> Machine {
        let mut mealy = Machine { transduction: Some(Transduction::Mealy), ..self.machine.clone() };
        for edge in mealy.edges.iter_mut().filter(|_| self.first_output().is_some()) {
            edge.output = self.machine.states[edge.to].output.clone();
        }
        mealy.states.iter_mut().for_each(|state| state.output = SmolStr::default());
        mealy
    }
}

/// The words whose last move is flagged. Each state is doubled to remember that, after a new start.
fn flagging_moves(moves: &Dfa, start: StateId, is_flagged: impl Fn(StateId, SymbolId) -> bool) -> Dfa {
    let next = |doubled: usize, symbol| {
        let state = if doubled == 0 { start } else { StateId::new((doubled - 1) / 2) };
        1 + 2 * moves.next(state, symbol).index() + usize::from(is_flagged(state, symbol))
    };
    Dfa::from_fn(1 + 2 * moves.state_count(), moves.symbol_count(), next, |doubled| {
        doubled > 0 && doubled % 2 == 0
    })
}
