//! The syntax tree. It mirrors what was typed, so that feedback can point into it.

use std::hash::{Hash, Hasher};

use serde::{Deserialize, Serialize};

use crate::automata::{Alphabet, Symbol};
use crate::diagnostic::Span;

/// What `+`, `.` and brackets mean in a regex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Dialect {
    /// `+` is union.
    #[default]
    Textbook,
    /// `+` is one or more, with `?`, `.`, `[ab]`, `{m,n}` and `(?:)`.
    Unix,
}

impl Dialect {
    pub(crate) const NAMES: [(&str, Dialect); 2] = [("textbook", Dialect::Textbook), ("unix", Dialect::Unix)];
}

/// A regular expression. Equality ignores where it was written. The nesting limit bounds its depth.
#[derive(Clone, Debug)]
pub struct Regex {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Empty,
    Epsilon,
    Symbol(Symbol),
    Class(Class),
    Concat(Vec<Regex>),
    Union(Vec<Regex>),
    Repeat(Box<Regex>, Repetition),
}

/// One symbol out of those listed, or out of the alphabet's others.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    pub negated: bool,
    pub symbols: Vec<Symbol>,
}

impl Class {
    /// `Σ`.
    pub const ANY: Class = Class { negated: true, symbols: Vec::new() };

    pub fn members<'a>(&'a self, alphabet: &'a Alphabet) -> impl Iterator<Item = &'a Symbol> {
        let candidates = if self.negated { alphabet.declared() } else { &self.symbols };
        candidates.iter().filter(|symbol| !self.negated || !self.symbols.contains(symbol))
    }
}

/// From `min` to `max` times; no `max` means any number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Repetition {
    pub min: u32,
    pub max: Option<u32>,
}

impl Repetition {
    pub const STAR: Repetition = Repetition { min: 0, max: None };
    pub const PLUS: Repetition = Repetition { min: 1, max: None };
    pub const OPTIONAL: Repetition = Repetition { min: 0, max: Some(1) };

    pub fn exactly(count: u32) -> Repetition {
        Repetition { min: count, max: Some(count) }
    }
}

impl From<Kind> for Regex {
    fn from(kind: Kind) -> Regex {
        Regex { kind, span: Span::default() }
    }
}

impl Regex {
    pub fn symbol(symbol: Symbol) -> Regex {
        Kind::Symbol(symbol).into()
    }

    /// The concatenation of any number of parts, none being ε.
    pub fn concat(parts: Vec<Regex>) -> Regex {
        Regex::joined(parts, Kind::Epsilon, Kind::Concat)
    }

    /// The union of any number of branches, none being ∅.
    pub fn union(branches: Vec<Regex>) -> Regex {
        Regex::joined(branches, Kind::Empty, Kind::Union)
    }

    fn joined(mut parts: Vec<Regex>, identity: Kind, join: fn(Vec<Regex>) -> Kind) -> Regex {
        match parts.as_slice() {
            [first, .., last] => Regex { span: first.span.to(last.span), kind: join(parts) },
            _ => parts.pop().unwrap_or_else(|| identity.into()),
        }
    }

    pub fn repeat(self, repetition: Repetition) -> Regex {
        Regex { span: self.span, kind: Kind::Repeat(Box::new(self), repetition) }
    }

    pub fn children(&self) -> &[Regex] {
        match &self.kind {
            Kind::Concat(parts) | Kind::Union(parts) => parts,
            Kind::Repeat(inner, _) => std::slice::from_ref(inner),
            Kind::Empty | Kind::Epsilon | Kind::Symbol(_) | Kind::Class(_) => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Regex] {
        match &mut self.kind {
            Kind::Concat(parts) | Kind::Union(parts) => parts,
            Kind::Repeat(inner, _) => std::slice::from_mut(inner),
            Kind::Empty | Kind::Epsilon | Kind::Symbol(_) | Kind::Class(_) => &mut [],
        }
    }

    /// Every subexpression, each before its own parts and from left to right.
    pub fn nodes(&self) -> impl Iterator<Item = &Regex> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(node.children().iter().rev())))
    }

    pub fn height(&self) -> usize {
        self.children().iter().map(|child| 1 + child.height()).max().unwrap_or(0)
    }

    /// Every mention of a symbol, with its place.
    pub fn symbols(&self) -> impl Iterator<Item = (&Symbol, Span)> {
        self.nodes().flat_map(|node| {
            let symbols = match &node.kind {
                Kind::Symbol(symbol) => std::slice::from_ref(symbol),
                Kind::Class(class) => &class.symbols,
                _ => &[],
            };
            symbols.iter().map(|symbol| (symbol, node.span))
        })
    }

    /// The same symbols, for a caller that takes them all. This is several times quicker.
    pub fn for_each_symbol(&self, visit: &mut impl FnMut(&Symbol)) {
        match &self.kind {
            Kind::Symbol(symbol) => visit(symbol),
            Kind::Class(class) => class.symbols.iter().for_each(visit),
            _ => self.children().iter().for_each(|child| child.for_each_symbol(visit)),
        }
    }

    /// Whether its meaning depends on the alphabet, as that of `Σ` and `[^a]` does.
    pub fn needs_alphabet(&self) -> bool {
        self.nodes().any(|node| matches!(&node.kind, Kind::Class(class) if class.negated))
    }

    /// Changes every span, for a regex that was cut out of a larger text.
    pub fn map_spans(&mut self, map: &impl Fn(Span) -> Span) {
        self.span = map(self.span);
        for child in self.children_mut() {
            child.map_spans(map);
        }
    }
}

impl PartialEq for Regex {
    fn eq(&self, other: &Regex) -> bool {
        self.kind == other.kind
    }
}

impl Eq for Regex {}

impl Hash for Regex {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.kind.hash(state);
    }
}
