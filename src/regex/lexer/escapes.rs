//! What follows a backslash: a LaTeX command, a shorthand class, or an escaped symbol.

use super::brackets::{range, word_characters};
use super::{Bracket, Lexed, Lexer, Token, symbol};
use crate::regex::spelling::{self, Meaning, is_blank};
use crate::regex::{Class, Kind};
use crate::text::quote;

impl Lexer<'_> {
    pub(super) fn escape(&mut self) -> Lexed {
        let Some(c) = self.rest().chars().next() else {
            return Err(self.error("syntax", "nothing follows this backslash".into()));
        };
        if c.is_ascii_alphabetic() {
            return self.command();
        }
        self.at += c.len_utf8();
        if c.is_ascii_digit() {
            return Err(self
                .error("not-a-regex", format!("a back-reference such as {} is not regular", self.typed())));
        }
        if self.declares(c) {
            self.warn_if_also_bare(c);
            return Ok(Some(symbol(c)));
        }
        if self.is_unix() && self.syntax.alphabet.is_none() && !self.is_latex() {
            return Ok(Some(symbol(c)));
        }
        Ok(match c {
            '{' | ' ' | 'ε' | 'λ' if self.after_operand && !self.has_latex_escapes() => {
                // The backslash is a set difference.
                self.at = self.start + 1;
                return Err(self.set_operation());
            }
            '{' => {
                self.seen_set = true;
                Some(Token::Open(Bracket::Curly))
            }
            '}' => Some(Token::Close(Bracket::Curly)),
            '(' | '[' if self.text[..self.start].trim().is_empty() => None,
            ')' | ']' if self.rest().trim().is_empty() && self.open.is_empty() => None,
            ',' | ';' | ':' | '!' | ' ' | '\\' => None,
            // Markdown needs these escaped.
            '*' | '|' => {
                let meaning = if c == '*' { Meaning::Star } else { Meaning::Union };
                Some(if self.is_unix() { self.read_as(meaning) } else { meaning.into() })
            }
            _ => Some(symbol(c)),
        })
    }

    /// Whoever escapes an operator's character in one place means the operator in another.
    fn warn_if_also_bare(&mut self, c: char) {
        if "+*?.|()".contains(c) && self.is_unescaped_somewhere(c) {
            let message =
                format!("{} is in the alphabet, so it is a symbol even without a backslash", quote(c));
            self.warn("read-as", message, "the operators can also be written `∪`, `^*`, `^+`, `Σ` and `{…}`");
        }
    }

    fn command(&mut self) -> Lexed {
        let name = self.eat_while(|c| c.is_ascii_alphabetic());
        if let Some(meaning) = spelling::command(name) {
            return Ok(Some(meaning.into()));
        }
        if spelling::is_spacing_command(name) {
            return Ok(None);
        }
        if spelling::is_font_command(name) {
            return Ok(self.font_argument());
        }
        let symbols = match name.chars().next() {
            _ if matches!(name, "cap" | "overline" | "bar" | "neg" | "setminus") => {
                return Err(self.set_operation());
            }
            _ if name.ends_with("dots") => return Err(self.ellipsis()),
            Some('d') if self.is_unix() => range('0'..='9').collect(),
            Some('w') if self.is_unix() => word_characters().collect(),
            _ => {
                return Err(self
                    .error("syntax", format!("{} is not a known command", self.typed()))
                    .with_hint("replace your own macros by what they stand for"));
            }
        };
        self.at = self.start + 2;
        Ok(Some(Token::Atom(Kind::Class(Class { negated: false, symbols }))))
    }

    /// The argument of `\texttt` and its like is a group, or nothing if it only holds space or an operator.
    fn font_argument(&mut self) -> Option<Token> {
        self.eat_while(is_blank);
        if !self.eat("{") {
            return None;
        }
        let inside = self.rest().split(['{', '}']).next().unwrap_or_default();
        let token = match inside.trim() {
            _ if !self.rest()[inside.len()..].starts_with('}') => return Some(Token::Open(Bracket::Curly)),
            "" => None,
            "|" | "or" | "U" if !self.declares(inside.trim().chars().next().unwrap_or_default()) => {
                Some(Token::Union)
            }
            "*" if !self.declares('*') => Some(Meaning::Star.into()),
            _ => return Some(Token::Open(Bracket::Curly)),
        };
        self.at += inside.len() + 1;
        token
    }
}
