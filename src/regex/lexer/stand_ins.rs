//! Letters and punctuation that may be a symbol or may stand in for an operator: `e`, `U`, `!`, `eps`.
//!
//! The alphabet settles it when there is one. Without one they are symbols wherever that is plausible.

use super::{Bracket, Lexer, Token, symbol};
use crate::diagnostic::Diagnostic;
use crate::regex::spelling::{self, Meaning, is_blank};

pub struct Survey {
    latex: bool,
    escapes_brace: bool,
    /// The ASCII characters that occur, one bit each, other than in a count or after a backslash.
    bare: u128,
}

impl Survey {
    fn of(text: &str) -> Survey {
        let mut bare = 0u128;
        let mut in_count = false;
        let mut previous = b' ';
        for byte in text.bytes().filter(u8::is_ascii) {
            in_count = match byte {
                b'^' => true,
                b'{' => !b" (+|{".contains(&previous),
                _ => in_count && (byte.is_ascii_digit() || byte == b','),
            };
            bare |= u128::from(!in_count && previous != b'\\') << byte;
            previous = byte;
        }
        let trimmed = text.trim();
        let in_dollars =
            trimmed.len() > 2 && trimmed.starts_with('$') && trimmed.trim_end_matches('.').ends_with('$');
        let escapes = text.split("\\\\").flat_map(|part| part.split('\\').skip(1));
        let commands = escapes.map(|after| after.split(|c: char| !c.is_ascii_alphabetic()));
        let has_command = commands.filter_map(|mut words| words.next()).any(|name| name.len() > 1);
        Survey { latex: in_dollars || has_command, escapes_brace: text.contains("\\}"), bare }
    }

    fn has(&self, c: char) -> bool {
        c.is_ascii() && self.bare >> (c as u32) & 1 == 1
    }
}

impl Lexer<'_> {
    fn survey(&self) -> &Survey {
        self.survey.get_or_init(|| Survey::of(self.text))
    }

    pub(super) fn is_latex(&self) -> bool {
        self.survey().latex
    }

    /// Whether the text is LaTeX, or at least closes a set as LaTeX does.
    pub(super) fn has_latex_escapes(&self) -> bool {
        self.is_latex() || self.survey().escapes_brace
    }

    pub(super) fn is_unescaped_somewhere(&self, c: char) -> bool {
        self.survey().has(c)
    }

    /// Whether `c` is a symbol: declared, or used as one if nothing is declared.
    pub(super) fn is_symbol(&self, c: char) -> bool {
        if self.syntax.alphabet.is_some() { self.declares(c) } else { self.survey().has(c) }
    }

    /// A name typed in full, such as `eps`, unless symbols can spell it.
    pub(super) fn word(&mut self, first: char) -> Option<Token> {
        if !first.is_ascii_alphabetic() {
            return None;
        }
        let &(word, meaning) = spelling::WORDS.iter().find(|(word, _)| {
            word.as_bytes()[0] == (first as u8).to_ascii_lowercase()
                && self.rest().get(..word.len()).is_some_and(|typed| typed.eq_ignore_ascii_case(word))
        })?;
        let (typed, after) = self.rest().split_at(word.len());
        let before = &self.text[..self.at];
        let is_name = match self.syntax.alphabet {
            _ if meaning == Meaning::Union && !(before.ends_with(' ') && after.starts_with(' ')) => false,
            Some(alphabet) => {
                let foreign = |c| self.is_foreign_letter(c);
                alphabet.split(typed).is_err()
                    && alphabet.longest_prefix(self.rest()).is_none_or(|symbol| symbol.len() < word.len())
                    && !(before.ends_with(foreign) || after.starts_with(foreign))
            }
            None => !before.ends_with(char::is_alphabetic) && !after.starts_with(char::is_alphabetic),
        };
        is_name.then(|| {
            self.at += word.len();
            self.read_as(meaning)
        })
    }

    /// The character just read, which is neither declared nor a regular operator.
    pub(super) fn stand_in_or_symbol(&mut self, c: char) -> Result<Token, Diagnostic> {
        // A programmer's regex with no alphabet means every character literally.
        let literal = self.is_unix() && self.syntax.alphabet.is_none() && c.is_ascii();
        if literal {
            return Ok(symbol(c));
        }
        if let Some(meaning) = spelling::stand_in(c).filter(|&meaning| self.stands_in(c, meaning)) {
            return Ok(self.read_as(meaning));
        }
        match c {
            // No quotation begins in the middle of a word, so this is a prime for the complement.
            '\'' | '’'
                if !self.seen_quote && self.after_operand && !self.text[..self.start].ends_with(is_blank) =>
            {
                Err(self.set_operation())
            }
            '"' | '\'' | '`' | '“' | '”' | '‘' | '’' => Ok(match self.open.last() {
                Some(Bracket::Quote) => Token::Close(Bracket::Quote),
                _ => Token::Open(Bracket::Quote),
            }),
            'e' if self.syntax.alphabet.is_none() && self.stands_alone() && !self.is_symbol('d') => {
                self.warn("read-as", "`e` was read as a symbol".into(), "for the empty word, write `ε`");
                Ok(symbol(c))
            }
            _ if self.is_unix() => Ok(symbol(c)),
            '&' | '~' | '!' => Err(self.set_operation()),
            '-' | '−' if self.after_operand && self.rest().starts_with([' ', '(', '{']) => {
                Err(self.set_operation())
            }
            ',' | '=' | ';' | ':' | '_' | '$' => Err(self
                .error("syntax", format!("{} is not an operator, and not in the alphabet", self.typed()))
                .with_hint(if c == ',' {
                    "for a choice, write `a+b` or `{a,b}`"
                } else {
                    "write only the regex"
                })),
            _ => Ok(symbol(c)),
        }
    }

    fn stands_in(&self, c: char, meaning: Meaning) -> bool {
        let (before, after) = (&self.text[..self.start], self.rest());
        let between_operands = self.after_operand && !self.ends_branch();
        let spaced = before.ends_with(is_blank) && after.starts_with(is_blank);
        let in_other_word = before.ends_with(|c| self.is_foreign_letter(c))
            || after.starts_with(|c| self.is_foreign_letter(c));
        match meaning {
            _ if !c.is_ascii() => true,
            Meaning::Epsilon if c.is_ascii_punctuation() => self.stands_alone(),
            Meaning::Union if self.syntax.alphabet.is_none() => {
                let only_capital =
                    c == 'U' && ('A'..='Z').all(|other| other == 'U' || !self.is_symbol(other));
                between_operands && (spaced || only_capital)
            }
            _ if self.syntax.alphabet.is_none() || in_other_word => false,
            Meaning::Union => between_operands,
            Meaning::Epsilon if self.is_unix() => self.stands_alone(),
            _ => true,
        }
    }

    fn is_foreign_letter(&self, c: char) -> bool {
        c.is_ascii_alphabetic() && !self.declares(c) && spelling::stand_in(c).is_none()
    }

    /// Whether the token just read is a whole branch by itself.
    fn stands_alone(&self) -> bool {
        !self.after_operand && self.ends_branch()
    }

    fn ends_branch(&self) -> bool {
        self.rest().chars().find(|&c| !is_blank(c)).is_none_or(|c| {
            let operator = matches!(spelling::character(c), Some(Meaning::Union | Meaning::Star));
            (operator || ")]}+,U".contains(c)) && !self.declares(c)
        })
    }

    pub(super) fn read_as(&mut self, meaning: Meaning) -> Token {
        let hint = match self.syntax.alphabet {
            Some(_) => "it is not in the alphabet, so it cannot be meant as it stands",
            None => "if it is meant as it stands, declare the alphabet",
        };
        self.warn("read-as", format!("{} was read as {}", self.typed(), meaning.name()), hint);
        meaning.into()
    }
}
