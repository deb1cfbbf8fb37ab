//! A language read from any notation, for comparing outside an assignment.

use std::borrow::Cow;

use serde::Serialize;

use crate::automata::{self, Alphabet, Dfa, Nfa, SymbolId, Word};
use crate::diagnostic::{Diagnostic, Error, Notice};
use crate::limits::{LimitReached, Limits};
use crate::notation::{Answer, Reader, Source, mata};
use crate::regex::Dialect;

/// How to read a [`Language`].
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) dialect: Dialect,
    pub(crate) alphabet: Option<Alphabet>,
    pub(crate) limits: Limits,
}

impl Options {
    /// With this dialect for regexes. The default is [`Dialect::Textbook`].
    #[must_use]
    pub fn dialect(self, dialect: Dialect) -> Options {
        Options { dialect, ..self }
    }

    /// With these symbols, in the order that breaks ties between words. The default is the symbols used.
    #[must_use]
    pub fn alphabet(self, symbols: impl IntoIterator<Item = impl AsRef<str>>) -> Options {
        let symbols = symbols.into_iter().map(automata::Symbol::new).filter(|symbol| !symbol.is_empty());
        Options { alphabet: Some(Alphabet::new(symbols)), ..self }
    }

    /// With these limits, for the reading and for all later work.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Options {
        Options { limits, ..self }
    }
}

/// A regular language, from a regex, an automaton or a grammar.
#[derive(Clone, Debug)]
pub struct Language {
    pub(crate) body: Body,
    /// The declared symbols and then any others, or else its own in order.
    pub(crate) alphabet: Alphabet,
    is_declared: bool,
    pub(crate) limits: Limits,
    warnings: Vec<Notice>,
}

#[derive(Clone, Debug)]
pub enum Body {
    Written(Answer),
    /// An automaton over the language's alphabet, read without names or places since it may have millions of moves.
    Explicit(Nfa),
}

/// The shortest word that each of two languages has and the other lacks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Comparison {
    equivalent: bool,
    only_left: Option<Word>,
    only_right: Option<Word>,
}

impl Comparison {
    /// Whether the two have the same words.
    pub fn is_equivalent(&self) -> bool {
        self.equivalent
    }

    /// The shortest word that only the first has.
    pub fn only_left(&self) -> Option<&Word> {
        self.only_left.as_ref()
    }

    /// The shortest word that only the second has.
    pub fn only_right(&self) -> Option<&Word> {
        self.only_right.as_ref()
    }
}

impl Language {
    /// Reads a regex.
    ///
    /// # Errors
    /// The mistake in it, with its place.
    pub fn from_regex(regex: &str, options: &Options) -> Result<Language, Error> {
        let source = Source::new(regex);
        let mut reader = Reader::new(options.dialect, options.alphabet.as_ref(), &options.limits);
        let answer = crate::notation::typed::regex::read(&mut reader, &source.text);
        Language::new(reader.finish("regex", &source, answer), options)
    }

    /// Reads a file in any notation, which is recognised by its content. `name` is for messages.
    ///
    /// # Errors
    /// Why it could not be read, or that it holds a transducer.
    pub fn read(name: &str, bytes: impl Into<Vec<u8>>, options: &Options) -> Result<Language, Error> {
        let language = Language::read_any(name, bytes.into(), options, false)?;
        match language.answer() {
            Some(answer) if answer.is_transducer() => {
                Err(Diagnostic::error("wrong-kind", "a transducer has outputs and no language")
                    .in_file(name)
                    .into())
            }
            _ => Ok(language),
        }
    }

    /// The same, but for transducers too. With `needs_names` the body is always [`Body::Written`].
    pub(crate) fn read_any(
        name: &str,
        bytes: Vec<u8>,
        options: &Options,
        needs_names: bool,
    ) -> Result<Language, Error> {
        let source = Source::decode(bytes, &options.limits).map_err(|error| error.in_file(name))?;
        let is_plain = !needs_names && options.alphabet.is_none() && source.guessed_at.is_none();
        if let Some((nfa, alphabet)) =
            is_plain.then(|| mata::read_explicit(&source.text, &options.limits)).flatten()
        {
            return Ok(Language {
                body: Body::Explicit(nfa),
                alphabet,
                is_declared: false,
                limits: options.limits,
                warnings: Vec::new(),
            });
        }
        Language::new(
            Reader::new(options.dialect, options.alphabet.as_ref(), &options.limits).file(name, &source),
            options,
        )
    }

    fn new((answer, warnings): (Option<Answer>, Vec<Notice>), options: &Options) -> Result<Language, Error> {
        let Some(answer) = answer else { return Err(Error(warnings)) };
        let alphabet = answer.alphabet(options.alphabet.as_ref());
        Ok(Language {
            body: Body::Written(answer),
            alphabet,
            is_declared: options.alphabet.is_some(),
            limits: options.limits,
            warnings,
        })
    }

    /// What was read as it was probably meant.
    pub fn warnings(&self) -> &[Notice] {
        &self.warnings
    }

    pub(crate) fn answer(&self) -> Option<&Answer> {
        if let Body::Written(answer) = &self.body { Some(answer) } else { None }
    }

    /// Its automaton over `alphabet`, which holds all of its own symbols.
    pub(crate) fn nfa(&self, alphabet: &Alphabet) -> Result<Cow<'_, Nfa>, LimitReached> {
        Ok(match &self.body {
            Body::Written(answer) => Cow::Owned(answer.to_nfa(alphabet, &mut self.limits.budget())?),
            Body::Explicit(nfa) if alphabet.symbols() == self.alphabet.symbols() => Cow::Borrowed(nfa),
            Body::Explicit(nfa) => {
                let ids: Vec<SymbolId> =
                    self.alphabet.symbols().iter().filter_map(|symbol| alphabet.id(symbol)).collect();
                Cow::Owned(nfa.clone().renamed(alphabet.len(), &ids))
            }
        })
    }

    pub(crate) fn minimal(&self) -> Result<Dfa, LimitReached> {
        self.nfa(&self.alphabet)?.minimal(&mut self.limits.budget())
    }

    /// The alphabet in which two languages are compared. Without a declared one, `Σ` is every symbol of either.
    pub(crate) fn shared_alphabet<'a>(&'a self, other: &Language) -> Cow<'a, Alphabet> {
        let theirs = other.alphabet.symbols().iter().cloned();
        match self.is_declared {
            _ if self.alphabet.symbols() == other.alphabet.symbols() => Cow::Borrowed(&self.alphabet),
            true => Cow::Owned(
                Alphabet::new(self.alphabet.declared().iter().cloned())
                    .extended(self.alphabet.foreign().iter().cloned().chain(theirs)),
            ),
            false => Cow::Owned(Alphabet::sorted(self.alphabet.symbols().iter().cloned().chain(theirs))),
        }
    }

    /// Whether it holds `word`.
    ///
    /// # Errors
    /// If its automaton would pass a limit. That goes for the methods below too.
    pub fn accepts(&self, word: &Word) -> Result<bool, LimitReached> {
        let nfa = self.nfa(&self.alphabet)?;
        Ok(word
            .symbols()
            .map(|symbol| self.alphabet.id(symbol))
            .collect::<Option<Vec<_>>>()
            .is_some_and(|word| nfa.accepts(&word)))
    }

    /// The number of states in its complete minimal DFA.
    pub fn minimal_states(&self) -> Result<usize, LimitReached> {
        Ok(self.minimal()?.state_count())
    }

    /// Whether the two have the same words. This stops at any difference, so it can be quicker than [`Language::compare`].
    pub fn is_equivalent(&self, other: &Language) -> Result<bool, LimitReached> {
        let alphabet = &self.shared_alphabet(other);
        automata::equivalent(&*self.nfa(alphabet)?, &*other.nfa(alphabet)?, &self.limits)
    }

    /// The shortest word that tells the two apart, in each direction. Ties are broken in alphabet order.
    pub fn compare(&self, other: &Language) -> Result<Comparison, LimitReached> {
        let alphabet = &self.shared_alphabet(other);
        let words =
            automata::shortest_differences(&*self.nfa(alphabet)?, &*other.nfa(alphabet)?, &self.limits)?;
        let [only_left, only_right] = words.map(|word| word.map(|word| alphabet.spell(&word)));
        Ok(Comparison { equivalent: only_left.is_none() && only_right.is_none(), only_left, only_right })
    }
}
