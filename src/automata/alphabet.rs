//! Symbols, alphabets and words, by name.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use smol_str::SmolStr;

use super::SymbolId;

/// A symbol's name: any non-empty text.
pub type Symbol = SmolStr;

/// Distinct symbols in a fixed order, which is the order that ties between words are broken in.
///
/// The declared symbols come first, and are what `Σ` stands for. Foreign ones, which an answer brought, follow.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Alphabet {
    symbols: Vec<Symbol>,
    /// Empty while there are few enough symbols to search.
    ids: FxHashMap<Symbol, SymbolId>,
    declared: usize,
}

const MOST_SEARCHED: usize = 8;

impl Alphabet {
    /// The symbols in the order given, each at its first mention.
    pub fn new(symbols: impl IntoIterator<Item = impl Into<Symbol>>) -> Alphabet {
        let mut alphabet = Alphabet::default();
        for symbol in symbols {
            alphabet.insert(&symbol.into());
        }
        alphabet.declared = alphabet.len();
        alphabet
    }

    /// The symbols in code point order.
    pub fn sorted(symbols: impl IntoIterator<Item = Symbol>) -> Alphabet {
        Alphabet::collected(None, |add| symbols.into_iter().for_each(|symbol| add(&symbol)))
    }

    /// This alphabet, then the symbols that it lacks in code point order.
    pub fn extended(&self, symbols: impl IntoIterator<Item = Symbol>) -> Alphabet {
        Alphabet::collected(Some(self), |add| symbols.into_iter().for_each(|symbol| add(&symbol)))
    }

    /// Either of those, for symbols that are handed over one by one.
    pub fn collected(base: Option<&Alphabet>, collect: impl FnOnce(&mut dyn FnMut(&Symbol))) -> Alphabet {
        let mut all = base.cloned().unwrap_or_default();
        let known = all.len();
        collect(&mut |symbol| all.insert(symbol));
        all.symbols[known..].sort_unstable();
        all.index_from(known);
        Alphabet { declared: base.map_or(all.len(), |base| base.declared), ..all }
    }

    #[inline]
    fn insert(&mut self, symbol: &Symbol) {
        if !self.contains(symbol) {
            self.symbols.push(symbol.clone());
            self.index_from(self.ids.len());
        }
    }

    fn index_from(&mut self, first: usize) {
        if self.len() > MOST_SEARCHED {
            self.ids.extend(self.symbols[first..].iter().cloned().zip((first..).map(SymbolId::new)));
        }
    }

    pub fn len(&self) -> usize {
        self.symbols.len()
    }

    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty()
    }

    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    pub fn declared(&self) -> &[Symbol] {
        &self.symbols[..self.declared]
    }

    pub fn foreign(&self) -> &[Symbol] {
        &self.symbols[self.declared..]
    }

    pub fn name(&self, id: SymbolId) -> &Symbol {
        &self.symbols[id]
    }

    #[inline]
    pub fn id(&self, name: &str) -> Option<SymbolId> {
        match (self.ids.is_empty(), name.as_bytes()) {
            (true, &[byte]) => self
                .symbols
                .iter()
                .position(|symbol| matches!(symbol.as_bytes(), &[own] if own == byte))
                .map(SymbolId::new),
            (true, _) => self.symbols.iter().position(|symbol| symbol == name).map(SymbolId::new),
            (false, _) => self.ids.get(name).copied(),
        }
    }

    pub fn contains(&self, name: &str) -> bool {
        self.id(name).is_some()
    }

    /// The longest symbol that `text` begins with.
    pub fn longest_prefix(&self, text: &str) -> Option<&Symbol> {
        self.symbols
            .iter()
            .filter(|symbol| text.starts_with(symbol.as_str()))
            .max_by_key(|symbol| symbol.len())
    }

    /// Splits typed text into symbols, the longest first. Spaces and commas that are not symbols separate.
    /// The error is the first character that begins no symbol.
    pub fn split(&self, text: &str) -> Result<Vec<SymbolId>, char> {
        let mut word = Vec::new();
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            let symbol = self.longest_prefix(rest);
            if symbol.is_none() && !first.is_whitespace() && first != ',' {
                return Err(first);
            }
            word.extend(symbol.and_then(|symbol| self.id(symbol)));
            rest = &rest[symbol.map_or(first.len_utf8(), |symbol| symbol.len())..];
        }
        Ok(word)
    }

    pub fn spell(&self, word: &[SymbolId]) -> Word {
        word.iter().map(|&id| self.name(id).clone()).collect()
    }
}

impl fmt::Display for Alphabet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{}}}", self.symbols.join(", "))
    }
}

/// A list of symbols. It displays as `ε`, as `abb`, or as `if then` when a symbol has several characters.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Word(Arc<[Symbol]>);

impl Word {
    /// The symbols in order.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.iter().map(Symbol::as_str)
    }

    /// Whether this is the empty word, ε.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl<S: AsRef<str>> FromIterator<S> for Word {
    fn from_iter<I: IntoIterator<Item = S>>(symbols: I) -> Word {
        Word(symbols.into_iter().map(Symbol::new).collect())
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_empty() {
            return f.write_str("ε");
        }
        let spaced = self.symbols().any(|symbol| symbol.chars().nth(1).is_some());
        let shown: Vec<&str> =
            self.symbols().map(|symbol| if symbol == " " { "␣" } else { symbol }).collect();
        f.write_str(&shown.join(if spaced { " " } else { "" }))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn foreign_symbols_sort_last() {
        let alphabet = Alphabet::new(["b", "a"]).extended(["z", "a", "0", "z"].map(Symbol::from));
        assert_eq!((alphabet.to_string(), alphabet.foreign().join("")), ("{b, a, 0, z}".into(), "0z".into()));
        assert_eq!([alphabet.declared().join(""), alphabet.symbols().join("")], ["ba", "ba0z"]);
        assert_eq!(Alphabet::sorted(["b", "a"].map(Symbol::from)).declared().join(""), "ab");
    }

    #[test]
    fn symbols_are_found_however_many_there_are() {
        for count in 0..20 {
            let alphabet = Alphabet::sorted((0..count).rev().map(|number| number.to_string().into()));
            assert!(SymbolId::up_to(count).all(|id| alphabet.id(alphabet.name(id)) == Some(id)));
            assert_eq!(
                (alphabet.id("x"), alphabet.is_empty(), alphabet.symbols().is_sorted()),
                (None, count == 0, true)
            );
        }
    }

    #[test]
    fn text_splits_at_the_longest_symbol() {
        let alphabet = Alphabet::new(["a1", "a10", "0"]);
        let spelt = |text| alphabet.split(text).map(|word| alphabet.spell(&word).to_string());
        assert_eq!(spelt("a10a1"), Ok("a10 a1".into()));
        assert_eq!(spelt("a1 0, 0"), Ok("a1 0 0".into()));
        assert_eq!(spelt(""), Ok("ε".into()));
        assert_eq!(spelt("a1b"), Err('b'));
    }
}
