//! What an opening bracket begins: a group, a class, a set, a count or a symbol's name.

use std::ops::RangeInclusive;

use super::{Bracket, Lexer, Token};
use crate::automata::Symbol;
use crate::diagnostic::{Diagnostic, Span};
use crate::regex::spelling::{self, Meaning, is_blank};
use crate::regex::{Class, Kind, Repetition};
use crate::text::quote;

/// The most symbols in one class. Printable ASCII fits, with room to spare.
const CLASS_SIZE: usize = 256;

impl Lexer<'_> {
    pub(super) fn round_bracket(&mut self) -> Result<Token, Diagnostic> {
        if self.is_unix() && !self.declares('?') && !self.eat("?:") && self.eat("?") {
            return Err(self
                .error(
                    "not-a-regex",
                    "`(?` begins a look-around or a flag, which a formal regex does not have".into(),
                )
                .with_hint("only plain groups, `(…)` and `(?:…)`, can be used"));
        }
        Ok(Token::Open(Bracket::Round))
    }

    /// `⟨name⟩`, one symbol whatever its characters.
    pub(super) fn angle_bracket(&mut self) -> Result<Token, Diagnostic> {
        let first = self.rest().chars().next().map_or(0, char::len_utf8);
        let Some(length) = self.rest()[first..].find('⟩').map(|at| first + at) else {
            return Err(self.error("unclosed-group", "this `⟨` is never closed".into()));
        };
        let name = Symbol::new(&self.rest()[..length]);
        self.at += length + '⟩'.len_utf8();
        Ok(Token::Atom(Kind::Symbol(name)))
    }

    pub(super) fn square_bracket(&mut self) -> Result<Token, Diagnostic> {
        if self.is_unix() {
            return self.class().map(|class| Token::Atom(Kind::Class(class)));
        }
        // Textbooks group with square brackets, but have no reason to group bare symbols.
        let inside = self
            .rest()
            .split(|c: char| !c.is_alphanumeric() && !"-^,".contains(c))
            .next()
            .unwrap_or_default();
        if inside.chars().nth(1).is_some()
            && self.rest()[inside.len()..].starts_with(']')
            && !inside.chars().skip(1).any(|c| c == '^')
            && !self.declares('(')
        {
            self.at += inside.len() + 1;
            return Err(self
                .error("ambiguous", format!("{} could be a group or a choice of symbols", self.typed()))
                .with_hint(
                    "the textbook dialect has no classes: write `(a+b)` for a choice and `(ab)` for a group",
                ));
        }
        Ok(Token::Open(Bracket::Square))
    }

    fn class(&mut self) -> Result<Class, Diagnostic> {
        let negated = self.eat("^");
        let mut symbols = Vec::new();
        while !self.eat("]") {
            let member = self.at;
            if self.eat("\\d") {
                symbols.extend(range('0'..='9'));
            } else if self.eat("\\w") {
                symbols.extend(word_characters());
            } else {
                let low = self.class_member()?;
                let is_range = self.rest().strip_prefix('-').is_some_and(|after| !after.starts_with(']'));
                if is_range && self.eat("-") {
                    let high = self.class_member()?;
                    symbols.extend(range(self.bounds(&low, &high, member)?));
                } else if !low.chars().all(is_blank)
                    || self.syntax.alphabet.is_none_or(|known| known.contains(&low))
                {
                    symbols.push(low);
                }
            }
            if symbols.len() > CLASS_SIZE {
                return Err(self.error("syntax", format!("a class may list at most {CLASS_SIZE} symbols")));
            }
        }
        if symbols.is_empty() {
            return Err(self.error("syntax", "this class is empty".into()).with_hint("write `ε`, or `∅`"));
        }
        Ok(Class { negated, symbols })
    }

    fn class_member(&mut self) -> Result<Symbol, Diagnostic> {
        let escaped = self.eat("\\");
        let declared =
            self.syntax.alphabet.and_then(|alphabet| alphabet.longest_prefix(self.rest())).cloned();
        let Some(c) = self.rest().chars().next() else {
            let opener = Span::new(self.start, self.start + 1);
            return Err(Diagnostic::error("unclosed-group", "this `[` is never closed")
                .at(opener)
                .with_hint("add `]`"));
        };
        self.at += declared.as_ref().map_or(c.len_utf8(), |symbol| symbol.len());
        let constant =
            matches!(spelling::character(c), Some(Meaning::Epsilon | Meaning::Empty | Meaning::Any));
        if declared.is_none()
            && (constant
                || (escaped && c.is_alphanumeric())
                || (c == ':' && self.text[..self.at].ends_with("[[:")))
        {
            return Err(self
                .error(
                    "syntax",
                    format!("a class holds only symbols and ranges, and {} is neither", quote(c)),
                )
                .with_hint("write a choice such as `(a|ε)` with parentheses"));
        }
        Ok(declared.unwrap_or_else(|| Symbol::from_iter([spelling::fold(c)])))
    }

    fn bounds(&self, low: &str, high: &str, start: usize) -> Result<RangeInclusive<char>, Diagnostic> {
        match (low.parse::<char>(), high.parse::<char>()) {
            (Ok(low), Ok(high)) if low <= high => Ok(low..=high),
            _ => {
                let message = format!(
                    "{} is not a range from a lower to a higher character",
                    quote(&self.text[start..self.at])
                );
                Err(Diagnostic::error("syntax", message).at(Span::new(start, self.at)))
            }
        }
    }

    /// `{2,3}` after an operand is a count, unless it reads as well as a set of words made of digits.
    pub(super) fn curly_bracket(&mut self) -> Result<Token, Diagnostic> {
        let inside = self
            .rest()
            .split(|c: char| !c.is_ascii_digit() && c != ',' && c != ' ')
            .next()
            .unwrap_or_default();
        let after = self.rest()[inside.len()..].strip_prefix('}');
        let bounds: Vec<&str> = inside.split(',').map(str::trim).collect();
        let is_count = bounds.len() <= 2
            && bounds.iter().any(|bound| !bound.is_empty())
            && !bounds.concat().contains(' ');
        let is_set =
            bounds.iter().all(|word| !word.is_empty() && word.chars().all(|digit| self.is_symbol(digit)));

        let as_set = match after.filter(|_| is_count) {
            None => true,
            Some(_) if !self.after_operand => is_set || self.syntax.alphabet.is_none(),
            Some(_) if !is_set => false,
            Some(_) if self.seen_set => true,
            Some(_) if self.is_unix() => false,
            Some(after) if after.starts_with(['*', '∗', '^', '⁺']) => true,
            Some(_) => {
                self.at += inside.len() + 1;
                return Err(self
                    .error("ambiguous", format!("{} could be a set of words or a count", self.typed()))
                    .with_hint("write `(0+1)` for a choice, or `^{3}` for a count"));
            }
        };
        if as_set {
            return self.set();
        }

        self.at += inside.len() + 1;
        let bound = |digits: &str| (!digits.is_empty()).then(|| self.count(digits)).transpose();
        let (min, max) = (bound(bounds[0])?.unwrap_or(0), bound(bounds[bounds.len() - 1])?);
        if max.is_some_and(|max| max < min) {
            return Err(self
                .error("syntax", format!("{} counts backwards", self.typed()))
                .with_hint("put the smaller number first"));
        }
        Ok(Token::Repeat(Repetition { min, max }))
    }

    fn set(&mut self) -> Result<Token, Diagnostic> {
        let mut next = self.rest().chars();
        let counter = next
            .next()
            .filter(|&c| "nmkij".contains(c) && self.syntax.alphabet.is_some() && !self.declares(c));
        if self.after_operand && counter.is_some() && matches!(next.next(), Some('}' | ',')) {
            self.at += 2;
            return Err(self.variable_power());
        }
        if self.is_unix() && self.after_operand && !self.seen_set {
            let hint = "a count holds only numbers, as in `a{2,3}`; for a choice write `(a|b)`";
            self.warn("read-as", "`{` was read as the start of a set of words, not of a count".into(), hint);
        }
        self.seen_set = true;
        Ok(Token::Open(Bracket::Curly))
    }
}

pub(super) fn range(bounds: RangeInclusive<char>) -> impl Iterator<Item = Symbol> {
    bounds.take(CLASS_SIZE + 1).map(|c| Symbol::from_iter([c]))
}

pub(super) fn word_characters() -> impl Iterator<Item = Symbol> {
    ['0'..='9', 'A'..='Z', '_'..='_', 'a'..='z'].into_iter().flat_map(range)
}
