//! Text to tokens. A declared symbol always wins over an operator's spelling.

mod brackets;
mod escapes;
mod powers;
mod stand_ins;

use super::spelling::{self, Meaning, is_blank};
use super::{Class, Dialect, Kind, Repetition, Syntax};
use crate::automata::Symbol;
use crate::diagnostic::{Diagnostic, Span};
use crate::text::{is_hidden, quote};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Atom(Kind),
    /// The definition with this index.
    Name(usize),
    Union,
    Concat,
    Repeat(Repetition),
    Open(Bracket),
    Close(Bracket),
    StartAnchor,
    EndAnchor,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
    Quote,
}

impl From<Meaning> for Token {
    fn from(meaning: Meaning) -> Token {
        match meaning {
            Meaning::Union => Token::Union,
            Meaning::Concat => Token::Concat,
            Meaning::Star => Token::Repeat(Repetition::STAR),
            Meaning::Epsilon => Token::Atom(Kind::Epsilon),
            Meaning::Empty => Token::Atom(Kind::Empty),
            Meaning::Any => Token::Atom(Kind::Class(Class::ANY)),
        }
    }
}

/// A token, or `None` for text that means nothing, such as LaTeX spacing.
type Lexed = Result<Option<Token>, Diagnostic>;

pub struct Lexer<'a> {
    text: &'a str,
    syntax: &'a Syntax<'a>,
    warnings: &'a mut Vec<Diagnostic>,
    /// Where the current token starts, and how far it has been read.
    start: usize,
    at: usize,
    /// Whether the last token ended an operand, which decides between `^3` and an anchor, or `{3}` and a set.
    after_operand: bool,
    /// Whether the last token was a repetition that a programmer's `?` would make lazy.
    after_count: bool,
    open: Vec<Bracket>,
    seen_set: bool,
    seen_quote: bool,
    /// Facts about the whole text, found once because a token cannot afford to look for them.
    survey: std::cell::OnceCell<stand_ins::Survey>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, syntax: &'a Syntax<'a>, warnings: &'a mut Vec<Diagnostic>) -> Self {
        let (open, survey) = Default::default();
        Lexer {
            text,
            syntax,
            warnings,
            start: 0,
            at: 0,
            after_operand: false,
            after_count: false,
            open,
            seen_set: false,
            seen_quote: false,
            survey,
        }
    }

    #[inline]
    pub fn next(&mut self) -> Result<(Token, Span), Diagnostic> {
        loop {
            self.start = self.at;
            let Some(token) = self.token()? else { continue };
            match token {
                Token::Open(bracket) => {
                    self.open.push(bracket);
                    self.seen_quote |= bracket == Bracket::Quote;
                }
                Token::Close(_) => drop(self.open.pop()),
                _ => {}
            }
            self.after_operand =
                matches!(token, Token::Atom(_) | Token::Name(_) | Token::Close(_) | Token::Repeat(_));
            self.after_count = matches!(token, Token::Repeat(count) if count.min > 0);
            return Ok((token, self.span()));
        }
    }

    fn token(&mut self) -> Lexed {
        let Some(first) = self.rest().chars().next() else { return Ok(Some(Token::End)) };
        if let Some(token) = self.name().or_else(|| self.word(first)).or_else(|| self.declared_symbol()) {
            return Ok(Some(token));
        }
        self.at += first.len_utf8();
        let c = spelling::fold(first);
        if c != first && self.declares(c) {
            return Ok(Some(symbol(c)));
        }
        if is_blank(c) {
            return Ok(None);
        }
        match spelling::character(c) {
            Some(meaning) => Ok(Some(meaning.into())),
            None => self.punctuation(c),
        }
    }

    fn punctuation(&mut self, c: char) -> Lexed {
        let unix = self.is_unix();
        Ok(Some(match c {
            '+' if unix => Token::Repeat(Repetition::PLUS),
            '+' => Token::Union,
            '.' if self.rest().starts_with("..") && !unix => return Err(self.ellipsis()),
            '…' | '⋯' => return Err(self.ellipsis()),
            '.' if unix => Meaning::Any.into(),
            '.' => Token::Concat,
            '?' => self.question_mark(),
            '!' if self.syntax.jflap => Meaning::Epsilon.into(),
            '(' => self.round_bracket()?,
            '⟮' => Token::Open(Bracket::Round),
            '[' => self.square_bracket()?,
            '{' => self.curly_bracket()?,
            '⟨' => self.angle_bracket()?,
            ')' | '⟯' => Token::Close(Bracket::Round),
            ']' => Token::Close(Bracket::Square),
            '}' => Token::Close(Bracket::Curly),
            ',' if self.open.last() == Some(&Bracket::Curly) => Token::Union,
            '^' => self.caret()?,
            '<' if self.eat("sup>") => self.raised(Some("</sup>"))?,
            '\\' => return self.escape(),
            '⁺' => Token::Repeat(Repetition::PLUS),
            'ⁿ' | 'ᵐ' | 'ᵏ' | 'ⁱ' | 'ʲ' => return Err(self.variable_power()),
            _ if spelling::SUPERSCRIPTS.contains(&c) => self.superscript()?,
            '$' | '~' if self.is_latex() => return Ok(None),
            '$' if unix => Token::EndAnchor,
            '∩' | '¬' | '∖' | '∧' => return Err(self.set_operation()),
            _ if is_hidden(c) || c == char::REPLACEMENT_CHARACTER => {
                return Err(
                    self.error("syntax", format!("the character {} cannot be part of a regex", quote(c)))
                );
            }
            _ => self.stand_in_or_symbol(c)?,
        }))
    }

    fn question_mark(&mut self) -> Token {
        if self.after_operand && !self.is_unix() {
            let hint = "in the textbook dialect, write `(a+ε)` for an optional `a`";
            self.warn("read-as", "`?` was read as \"optional\"".into(), hint);
        } else if self.after_count {
            let hint = "write `(a+)?` if that is what you mean; a lazy match changes no language";
            self.warn(
                "read-as",
                "`?` after a repetition was read as \"optional\", not as \"lazy\"".into(),
                hint,
            );
        }
        Token::Repeat(Repetition::OPTIONAL)
    }

    fn declared_symbol(&mut self) -> Option<Token> {
        let symbol = self.syntax.alphabet?.longest_prefix(self.rest())?;
        self.at += symbol.len();
        Some(Token::Atom(Kind::Symbol(symbol.clone())))
    }

    /// The longest defined name here, unless a longer symbol is.
    #[inline]
    fn name(&mut self) -> Option<Token> {
        self.syntax.definitions.first()?;
        let names = self.syntax.definitions.iter().map(|definition| definition.name.as_str()).enumerate();
        let (index, name) =
            names.filter(|(_, name)| self.rest().starts_with(name)).max_by_key(|(_, name)| name.len())?;
        let symbol = self.syntax.alphabet.and_then(|alphabet| alphabet.longest_prefix(self.rest()));
        symbol.is_none_or(|symbol| symbol.len() <= name.len()).then(|| {
            self.at += name.len();
            Token::Name(index)
        })
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn span(&self) -> Span {
        Span::new(self.start, self.at)
    }

    /// The current token as it was typed, quoted.
    fn typed(&self) -> String {
        quote(&self.text[self.start..self.at])
    }

    fn is_unix(&self) -> bool {
        self.syntax.dialect == Dialect::Unix
    }

    fn declares(&self, c: char) -> bool {
        self.syntax.alphabet.is_some_and(|alphabet| alphabet.contains(c.encode_utf8(&mut [0; 4])))
    }

    fn error(&self, code: &'static str, message: String) -> Diagnostic {
        Diagnostic::error(code, message).at(self.span())
    }

    fn ellipsis(&self) -> Diagnostic {
        self.error("syntax", "dots cannot stand for \"and so on\" in a regex".into())
            .with_hint("write out every choice, or use `*` for any number of repetitions")
    }

    fn set_operation(&self) -> Diagnostic {
        self.error("not-a-regex", format!("{} is not an operator of regular expressions", self.typed()))
            .with_hint(
                "a regex has only union, concatenation and star: no intersection, difference or complement",
            )
    }

    /// Warns at the current token, once for each message.
    fn warn(&mut self, code: &'static str, message: String, hint: &str) {
        if self.warnings.iter().all(|earlier| earlier.message != message) {
            self.warnings.push(Diagnostic::warning(code, message).at(self.span()).with_hint(hint));
        }
    }
}

fn symbol(c: char) -> Token {
    Token::Atom(Kind::Symbol(Symbol::new_inline(c.encode_utf8(&mut [0; 4]))))
}
