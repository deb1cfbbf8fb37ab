//! What a problem asks for.

use super::{Reference, Seal};
use crate::automata::{StateId, SymbolId};
use crate::notation::{Answer, Machine};
use crate::regex::Regex;

#[derive(Debug)]
pub enum Task {
    /// Describe a language, or with `answer: transducer` a translation.
    Language(LanguageTask),
    Closure(Machine),
    EpsilonRemoval(Machine),
    Subset {
        given: Machine,
        complete: bool,
    },
    Product {
        given: [Machine; 2],
        operation: Operation,
    },
    Minimization {
        given: Machine,
        rounds: bool,
    },
    Equations(crate::course::equations::System),
    Equalities {
        given: Regex,
        goal: Regex,
        /// The instructor's own chain. Nerode can check one, but not find one.
        solution: Option<String>,
    },
    Elimination {
        given: Machine,
        order: Vec<StateId>,
    },
    Words(WordsTask),
    /// A question about words whose language a sealed spec withholds.
    Withheld,
}

#[derive(Debug)]
pub struct LanguageTask {
    pub form: Form,
    pub require: Require,
    pub key: Key,
    pub accept: Vec<Vec<SymbolId>>,
    pub reject: Vec<Vec<SymbolId>>,
    /// References written independently, which `lint` compares with the first.
    pub also: Vec<Reference>,
    /// What a conversion starts from. It is shown to students.
    pub given: Option<Answer>,
}

/// What an answer is compared with.
#[derive(Debug)]
pub enum Key {
    Open(Box<Reference>),
    Sealed(Seal),
}

/// The form that an answer must take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Any,
    Regex,
    Dfa,
    Nfa,
    Grammar,
    Transducer,
}

impl Form {
    pub const NAMES: [(&str, Form); 6] = [
        ("any", Form::Any),
        ("regex", Form::Regex),
        ("dfa", Form::Dfa),
        ("nfa", Form::Nfa),
        ("grammar", Form::Grammar),
        ("transducer", Form::Transducer),
    ];

    pub fn described(self) -> &'static str {
        match self {
            Form::Any => "a regex, an automaton or a regular grammar",
            Form::Regex => "a regex",
            Form::Dfa => "a DFA",
            Form::Nfa => "an NFA",
            Form::Grammar => "a regular grammar",
            Form::Transducer => "a Mealy or Moore machine",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Require {
    pub minimal: bool,
    pub complete: bool,
    pub max_states: Option<usize>,
}

/// Which pairs of a product accept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Intersection,
    Union,
    Difference,
}

impl Operation {
    pub const NAMES: [(&str, Operation); 3] = [
        ("intersection", Operation::Intersection),
        ("union", Operation::Union),
        ("difference", Operation::Difference),
    ];

    pub fn accepts(self, left: bool, right: bool) -> bool {
        match self {
            Operation::Intersection => left && right,
            Operation::Union => left || right,
            Operation::Difference => left && !right,
        }
    }
}

/// A question whose answer is one or more words.
#[derive(Debug)]
pub struct WordsTask {
    pub ask: Ask,
    /// One language, or the two to tell apart. Each has its minimal DFA.
    pub languages: Vec<Reference>,
    /// Whether students are shown them, as a `given`, or only told of them in the prompt.
    pub shown: bool,
}

#[derive(Debug)]
pub enum Ask {
    /// So many words that are in the language, or that are not.
    Members {
        inside: bool,
        count: usize,
    },
    Shortest,
    /// A word in exactly one of the two languages.
    Distinguish,
    /// A word that is accepted from exactly one of two states of the given machine.
    DistinguishStates([StateId; 2]),
    /// A split of `word` as in the pumping lemma, with `xy` no longer than `length`.
    Pumping {
        word: Vec<SymbolId>,
        length: usize,
    },
    /// So many words, any two of which some suffix tells apart.
    LowerBound {
        count: usize,
    },
}
