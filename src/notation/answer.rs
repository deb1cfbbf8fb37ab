//! An answer as it was written, whatever the notation.

use serde::{Deserialize, Serialize};

use super::{Label, Machine, Place, Transduction};
use crate::automata::{Alphabet, Nfa, Symbol};
use crate::diagnostic::Span;
use crate::limits::{Budget, LimitReached};
use crate::regex::{Dialect, Regex};

#[derive(Clone, Debug)]
pub enum Answer {
    Regex(WrittenRegex),
    Machine(Machine),
    /// A regular grammar, held as the automaton whose states are its variables.
    Grammar(Machine),
}

/// A regex with the text that its spans point into.
#[derive(Clone, Debug)]
pub struct WrittenRegex {
    pub regex: Regex,
    pub text: String,
    pub dialect: Dialect,
    pub place: Place,
}

/// What sort of thing an answer is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum AnswerKind {
    Dfa,
    Nfa,
    Gnfa,
    Regex,
    Grammar,
    Mealy,
    Moore,
}

impl AnswerKind {
    /// Its name in a sentence.
    pub fn described(self) -> &'static str {
        match self {
            AnswerKind::Dfa => "a DFA",
            AnswerKind::Nfa => "an NFA",
            AnswerKind::Gnfa => "a machine with regexes as labels (a GNFA)",
            AnswerKind::Regex => "a regex",
            AnswerKind::Grammar => "a regular grammar",
            AnswerKind::Mealy => "a Mealy machine",
            AnswerKind::Moore => "a Moore machine",
        }
    }
}

impl Answer {
    /// A regex that was made and not read.
    pub fn from_regex(regex: Regex, dialect: Dialect) -> Answer {
        Answer::Regex(WrittenRegex { regex, text: String::new(), dialect, place: Place::default() })
    }

    pub fn kind(&self) -> AnswerKind {
        match self {
            Answer::Regex(_) => AnswerKind::Regex,
            Answer::Grammar(_) => AnswerKind::Grammar,
            Answer::Machine(machine) => match machine.transduction {
                Some(Transduction::Mealy) => AnswerKind::Mealy,
                Some(Transduction::Moore) => AnswerKind::Moore,
                None if machine.edges.iter().any(|edge| matches!(edge.label, Label::Regex(_))) => {
                    AnswerKind::Gnfa
                }
                None if machine.nondeterminism().is_some() => AnswerKind::Nfa,
                None => AnswerKind::Dfa,
            },
        }
    }

    /// The machine, if the answer was given as one.
    pub fn machine(&self) -> Option<&Machine> {
        match self {
            Answer::Machine(machine) => Some(machine),
            Answer::Regex(_) | Answer::Grammar(_) => None,
        }
    }

    /// The regex, if the answer is one or is a single edge with one as its label.
    pub fn as_regex(&self) -> Option<Regex> {
        match (self, self.machine().and_then(Machine::only_label)) {
            (Answer::Regex(written), _) => Some(written.regex.clone()),
            (_, Some(Label::Regex(regex))) => Some(*regex.clone()),
            _ => None,
        }
    }

    pub fn is_transducer(&self) -> bool {
        self.machine().is_some_and(|machine| machine.transduction.is_some())
    }

    /// Every mention of a symbol, with its place in the source.
    pub fn mentions(&self) -> Box<dyn Iterator<Item = (&Symbol, Span)> + '_> {
        match self {
            Answer::Regex(written) => {
                Box::new(written.regex.symbols().map(|(symbol, span)| (symbol, written.place.map(span))))
            }
            Answer::Machine(machine) | Answer::Grammar(machine) => Box::new(
                machine.edges.iter().flat_map(|edge| edge.label.symbols().map(|symbol| (symbol, edge.span))),
            ),
        }
    }

    /// The symbols that it uses or lists, with repeats.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + '_ {
        let listed = self.machine().into_iter().flat_map(|machine| &machine.alphabet);
        self.mentions().map(|(symbol, _)| symbol).chain(listed).cloned()
    }

    /// The declared alphabet followed by any foreign symbols used, or else the answer's own symbols.
    pub fn alphabet(&self, declared: Option<&Alphabet>) -> Alphabet {
        let collect = |add: &mut dyn FnMut(&Symbol)| match self {
            Answer::Regex(written) => written.regex.for_each_symbol(&mut |symbol| add(symbol)),
            _ if declared.is_some() => self.mentions().for_each(|(symbol, _)| add(symbol)),
            _ => self.symbols().for_each(|symbol| add(&symbol)),
        };
        Alphabet::collected(declared, collect)
    }

    /// Whether its meaning depends on the alphabet, as that of `Σ` does.
    pub fn needs_alphabet(&self) -> bool {
        match self {
            Answer::Regex(written) => written.regex.needs_alphabet(),
            Answer::Machine(machine) | Answer::Grammar(machine) => machine
                .edges
                .iter()
                .any(|edge| matches!(&edge.label, Label::Regex(regex) if regex.needs_alphabet())),
        }
    }

    /// Moves its places into a larger text, in which it lies at `place`.
    pub fn map_spans(&mut self, place: Place) {
        match self {
            Answer::Regex(written) => written.place = written.place.within(place),
            Answer::Machine(machine) | Answer::Grammar(machine) => {
                machine.states.iter_mut().for_each(|state| state.span = place.map(state.span));
                machine.edges.iter_mut().for_each(|edge| edge.span = place.map(edge.span));
            }
        }
    }

    pub fn to_nfa(&self, alphabet: &Alphabet, budget: &mut Budget) -> Result<Nfa, LimitReached> {
        match self {
            Answer::Regex(written) => written.regex.to_nfa(alphabet, budget),
            Answer::Machine(machine) | Answer::Grammar(machine) => machine.to_nfa(alphabet, budget),
        }
    }
}
