//! What every notation's reader shares: the problem's settings, and the warnings so far.

use crate::automata::Alphabet;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::{Budget, Limit, Limits};
use crate::regex::{Dialect, Regex, Syntax};

/// What was read, or the fault that stopped the reading.
pub type Read<T> = Result<T, Diagnostic>;

/// More warnings than this help nobody.
const MOST_WARNINGS: usize = 20;

pub struct Reader<'a> {
    pub dialect: Dialect,
    pub alphabet: Option<&'a Alphabet>,
    pub limits: &'a Limits,
    pub warnings: Vec<Diagnostic>,
    /// For what a short text can make long.
    budget: Budget,
}

impl<'a> Reader<'a> {
    pub fn new(dialect: Dialect, alphabet: Option<&'a Alphabet>, limits: &'a Limits) -> Self {
        Reader { dialect, alphabet, limits, warnings: Vec::new(), budget: limits.budget() }
    }

    /// Says how something was read, once for each message.
    pub fn warn(&mut self, warning: Diagnostic) {
        let is_new = || self.warnings.iter().all(|earlier| earlier.message != warning.message);
        if !self.has_warned_enough() && is_new() {
            self.warnings.push(warning);
        }
    }

    pub fn has_warned_enough(&self) -> bool {
        self.warnings.len() >= MOST_WARNINGS
    }

    pub fn declares(&self, symbol: &str) -> bool {
        self.alphabet.is_some_and(|alphabet| alphabet.contains(symbol))
    }

    pub fn check(&self, limit: Limit, amount: usize, span: Span) -> Read<()> {
        self.limits.check(limit, amount).map_err(|reached| Diagnostic::from(reached).at(span))
    }

    /// Counts one use of a name or a label. One that is written once can be used for every edge of a long list.
    pub fn charge(&mut self, text: &str, span: Span) -> Read<()> {
        self.spend(32 + 8 * text.len(), span)
    }

    pub fn spend(&mut self, steps: usize, span: Span) -> Read<()> {
        self.budget.spend(steps).map_err(|reached| Diagnostic::from(reached).at(span))
    }

    pub fn syntax(&self) -> Syntax<'a> {
        Syntax::new(self.dialect, self.alphabet, self.limits)
    }

    /// Parses a regex that lies at `place`. Its own spans stay relative to `text`.
    pub fn regex(&mut self, syntax: &Syntax, text: &str, place: Place) -> Read<Regex> {
        let mut warnings = Vec::new();
        let regex = syntax.parse(text, &mut warnings);
        for warning in warnings {
            self.warn(place.adopt(warning));
        }
        regex.map_err(|error| place.adopt(error))
    }
}

/// Where a piece of text came from in its source.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Place {
    pub span: Span,
    /// Whether the source holds it byte for byte, without escapes, so that places inside it can be given.
    verbatim: bool,
}

impl Place {
    /// The place of `value`, which was read from `span` of `source`, perhaps from between quotes.
    pub fn find(value: &str, span: Span, source: &str) -> Place {
        let raw = source.get(span.range()).unwrap_or_default();
        match (raw.len() <= value.len() + 64).then(|| raw.find(value)).flatten() {
            Some(at) => Place { span: Span::new(at, at + value.len()).shifted(span.start()), verbatim: true },
            None => Place::around(span),
        }
    }

    /// The place of `part`, a slice of `source`.
    pub fn of(part: &str, source: &str) -> Place {
        Place { span: Span::of(part, source), verbatim: true }
    }

    /// Somewhere in `span`.
    pub fn around(span: Span) -> Place {
        Place { span, verbatim: false }
    }

    /// The span in the source of a span in the piece.
    pub fn map(self, inner: Span) -> Span {
        if self.verbatim { inner.shifted(self.span.start()) } else { self.span }
    }

    /// The place of a part of the piece.
    pub fn part(self, inner: Span) -> Place {
        Place { span: self.map(inner), ..self }
    }

    /// The same place, when its source lies at `outer` in a larger one.
    pub fn within(self, outer: Place) -> Place {
        Place { span: outer.map(self.span), verbatim: self.verbatim && outer.verbatim }
    }

    pub fn adopt(self, diagnostic: Diagnostic) -> Diagnostic {
        let span = diagnostic.span.map_or(self.span, |inner| self.map(inner));
        diagnostic.at(span)
    }
}
