//! JFLAP files. There are two unrelated layouts, told apart by where the root gives its type.

mod classic;
mod eight;

use super::grammar::{Item, Production, not_regular};
use super::xml::Element;
use super::{Answer, Read, Reader, WrittenRegex};
use crate::automata::{Alphabet, Symbol};
use crate::diagnostic::{Diagnostic, Span};
use crate::regex::spelling::{self, Meaning};
use crate::regex::{Dialect, Syntax};
use crate::text::quote;

pub fn read(reader: &mut Reader, root: Element) -> Read<Answer> {
    if root.attribute("type").is_some() { eight::read(reader, root) } else { classic::read(reader, root) }
}

/// Refuses, by name, what JFLAP can save but is not about regular languages.
fn refusal(kind: &str, span: Span) -> Diagnostic {
    let what = match kind {
        "pda" => "a pushdown automaton (PDA)",
        "turing" | "turingbb" | "block_tm" => "a Turing machine",
        "lsystem" => "an L-system",
        _ if kind.contains("pumping") => "a pumping lemma game",
        _ => {
            return Diagnostic::error("unknown-format", format!("unknown JFLAP type {}", quote(kind)))
                .at(span);
        }
    };
    super::tools::not_finite(what, span)
}

/// JFLAP's regexes have `+`, `*`, parentheses and the empty word. To JFLAP all else is a symbol.
fn regex(reader: &mut Reader, expression: Element, listed: Option<&Alphabet>) -> Read<Answer> {
    let (text, place) = (expression.text(), expression.place());
    let is_own = |c: char| "+*()!λε".contains(c);
    let means_more = |c: char| c.is_whitespace() || "[]^⁺".contains(c) || spelling::character(c).is_some();
    let used =
        Alphabet::new(text.chars().filter(|&c| !is_own(c) && !means_more(c)).map(|c| Symbol::from_iter([c])));
    let alphabet = reader.alphabet.or(listed).unwrap_or(&used);
    let syntax = Syntax { jflap: true, ..Syntax::new(Dialect::Textbook, Some(alphabet), reader.limits) };
    let regex = reader.regex(&syntax, &text, place)?;

    for (at, c) in text.char_indices().filter(|&(_, c)| !is_own(c)) {
        let is_symbol = alphabet.contains(c.encode_utf8(&mut [0; 4]));
        let message = match spelling::character(c) {
            _ if is_symbol && reader.alphabet.is_none() && "?.{\\".contains(c) => {
                format!("{} was read as a symbol, as JFLAP reads it", quote(c))
            }
            _ if is_symbol => continue,
            Some(meaning) => format!("{} was read as {}; to JFLAP it is a symbol", quote(c), meaning.name()),
            None if c.is_whitespace() => "spaces were ignored; to JFLAP a space is a symbol".into(),
            None if means_more(c) || ".{".contains(c) => {
                format!("{} was read as an operator; to JFLAP it is a symbol", quote(c))
            }
            None => continue,
        };
        reader
            .warn(place.adopt(Diagnostic::warning("read-as", message).at(Span::new(at, at + c.len_utf8()))));
    }
    Ok(Answer::Regex(WrittenRegex { regex, text, dialect: Dialect::Textbook, place }))
}

/// The rules in one row of JFLAP's grammar editor. `items` splits a side into variables and terminals.
fn productions(
    reader: &mut Reader,
    [left, right]: [&str; 2],
    span: Span,
    items: impl Fn(&str) -> Vec<Item>,
) -> Read<Vec<Production>> {
    let left = match &items(left.trim())[..] {
        [] if right.trim().is_empty() => return Ok(Vec::new()),
        [Item::Variable(variable)] => variable.clone(),
        _ => return Err(not_regular(&format!("the left side {} is not one variable", quote(left)), span)),
    };
    let mut alternatives = vec![Vec::new()];
    for item in items(right) {
        let reading = match &item {
            Item::Terminal(symbol) if reader.declares(symbol) => None,
            Item::Terminal(symbol) if symbol == "|" => {
                alternatives.push(Vec::new());
                Some("separating alternatives")
            }
            Item::Terminal(symbol)
                if symbol.trim().is_empty() || spelling::whole(symbol) == Some(Meaning::Epsilon) =>
            {
                Some("nothing")
            }
            _ => None,
        };
        match (reading, alternatives.last_mut()) {
            (Some(reading), _) => {
                let (Item::Terminal(typed) | Item::Variable(typed)) = item;
                let message =
                    format!("{} in a rule was read as {reading}; to JFLAP it is a terminal", quote(typed));
                reader.warn(Diagnostic::warning("read-as", message).at(span));
            }
            (None, alternative) => alternative.into_iter().for_each(|items| items.push(item.clone())),
        }
    }
    Ok(alternatives.into_iter().map(|right| Production { left: left.clone(), right, span }).collect())
}
