//! Raised operators and counts: `^*`, `^{+}`, `^3`, `³`.

use super::{Lexer, Token};
use crate::diagnostic::Diagnostic;
use crate::limits::Limit;
use crate::regex::Repetition;
use crate::regex::spelling::{self, Meaning, SUPERSCRIPTS, is_blank};

impl Lexer<'_> {
    /// What follows `^`.
    pub(super) fn caret(&mut self) -> Result<Token, Diagnostic> {
        if self.is_unix() && !self.after_operand {
            return Ok(Token::StartAnchor);
        }
        self.eat_while(is_blank);
        let closer =
            [("{", "}"), ("(", ")")].into_iter().find(|(opener, _)| self.eat(opener)).map(|pair| pair.1);
        self.raised(closer)
    }

    /// An exponent, and what closes it.
    pub(super) fn raised(&mut self, closer: Option<&str>) -> Result<Token, Diagnostic> {
        self.eat_while(is_blank);
        let repetition = self.exponent(closer.is_some())?;
        if let Some(closer) = closer {
            self.eat_while(is_blank);
            if !self.eat(closer) {
                return Err(self.bad_exponent());
            }
        }
        Ok(Token::Repeat(repetition))
    }

    fn exponent(&mut self, enclosed: bool) -> Result<Repetition, Diagnostic> {
        let digits = self.eat_while(|c| c.is_ascii_digit());
        if !digits.is_empty() {
            if !enclosed && digits.chars().skip(1).any(|digit| self.is_symbol(digit)) {
                let (first, others) = digits.split_at(1);
                let message = format!("{} is ambiguous, because digits are also symbols here", self.typed());
                let hint = format!("write `^{{{digits}}}` or `^{{{first}}}{others}`");
                return Err(self.error("ambiguous", message).with_hint(hint));
            }
            return Ok(Repetition::exactly(self.count(digits)?));
        }
        let first = self.rest().chars().next().unwrap_or_default();
        let (meaning, length) = match self.rest().strip_prefix('\\') {
            Some(after) if after.starts_with('*') => (Some(Meaning::Star), 2),
            Some(after) => {
                let name = after.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
                (spelling::command(name), 1 + name.len())
            }
            None => (spelling::character(spelling::fold(first)), first.len_utf8()),
        };
        let repetition = match meaning {
            Some(Meaning::Star) => Repetition::STAR,
            _ if spelling::fold(first) == '+' => Repetition::PLUS,
            _ => return Err(self.bad_exponent()),
        };
        self.at += length;
        Ok(repetition)
    }

    fn bad_exponent(&mut self) -> Diagnostic {
        match self.eat_while(char::is_alphabetic) {
            "" => self.error("syntax", "`^` must be followed by `*`, `+` or a number".into()),
            "R" | "c" | "C" => self.set_operation(),
            _ => self.variable_power(),
        }
    }

    pub(super) fn variable_power(&self) -> Diagnostic {
        self.error("not-a-regex", format!("a regex cannot count with a variable, as in {}", self.typed()))
            .with_hint("write `a*` for any number of `a`, or `a^3` for a fixed number; no regex makes two counts equal")
    }

    /// A run of raised digits, whose first has been read.
    pub(super) fn superscript(&mut self) -> Result<Token, Diagnostic> {
        self.at = self.start;
        let raised = self.eat_while(|c| SUPERSCRIPTS.contains(&c));
        let lowered =
            |c| SUPERSCRIPTS.iter().zip('0'..='9').find(|&(&raised, _)| raised == c).map(|pair| pair.1);
        let digits: String = raised.chars().filter_map(lowered).collect();
        Ok(Token::Repeat(Repetition::exactly(self.count(&digits)?)))
    }

    pub(super) fn count(&self, digits: &str) -> Result<u32, Diagnostic> {
        let count = digits.parse().unwrap_or(u32::MAX);
        match self.syntax.limits.check(Limit::Repetition, count as usize) {
            Ok(()) => Ok(count),
            Err(reached) => Err(Diagnostic::from(reached).at(self.span())),
        }
    }
}
