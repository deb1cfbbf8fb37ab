//! The tokens of DOT.

use html_escape::decode_html_entities;

use crate::diagnostic::{Diagnostic, Span};
use crate::notation::Read;

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    /// A word or numeral, which may be a keyword.
    Word(String),
    /// A quoted or HTML string, with its escapes resolved.
    Text(String),
    Arrow,
    /// `--`, which has no direction.
    Line,
    Sign(char),
    End,
}

/// The text from its first token on.
pub fn skip_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let Some((_, close)) =
            [("//", "\n"), ("#", "\n"), ("/*", "*/")].into_iter().find(|(open, _)| text.starts_with(open))
        else {
            return text;
        };
        text = text.split_once(close).map_or(&text[text.len()..], |(_, after)| after);
    }
}

pub fn tokens(text: &str) -> Read<Vec<(Token, Span)>> {
    let mut tokens = Vec::new();
    let mut rest = skip_comments(text);
    while let Some(first) = rest.chars().next() {
        let is_word =
            |c: char| c.is_alphanumeric() || c == '_' || c == '.' || (!c.is_ascii() && !c.is_whitespace());
        let (token, length) = match first {
            '"' | '<' => (if first == '"' { quoted(rest) } else { html(rest) }).ok_or_else(|| {
                Diagnostic::error("syntax", "this string is never closed").at(Span::of(&rest[..1], text))
            })?,
            '-' if rest.starts_with("->") => (Token::Arrow, 2),
            '-' if rest.starts_with("--") => (Token::Line, 2),
            _ if is_word(first) || first == '-' => {
                let length =
                    rest.char_indices().skip(1).find(|&(_, c)| !is_word(c)).map_or(rest.len(), |(at, _)| at);
                (Token::Word(rest[..length].into()), length)
            }
            _ => (Token::Sign(first), first.len_utf8()),
        };
        tokens.push((token, Span::of(&rest[..length], text)));
        rest = skip_comments(&rest[length..]);
    }
    tokens.push((Token::End, Span::new(text.trim_end().len(), 0)));
    Ok(tokens)
}

fn quoted(text: &str) -> Option<(Token, usize)> {
    let mut value = String::new();
    let mut chars = text[1..].chars();
    loop {
        match chars.next()? {
            '"' => {
                return Some((
                    Token::Text(decode_html_entities(&value).into()),
                    text.len() - chars.as_str().len(),
                ));
            }
            // A backslash before a whole word is LaTeX, as in `\lambda`, and not a line break.
            '\\' => match (chars.next()?, chars.as_str()) {
                ('\n', _) => {}
                ('n' | 'l' | 'r', after) if !after.starts_with("ambda") => value.push('\n'),
                (c @ ('"' | '\\'), _) => value.push(c),
                (c, _) => value.extend(['\\', c]),
            },
            c => value.push(c),
        }
    }
}

/// An HTML string without its tags.
fn html(text: &str) -> Option<(Token, usize)> {
    let mut value = String::new();
    let mut depth = 0;
    for (at, c) in text.char_indices() {
        let begins =
            |tag: &str| text.get(at..at + tag.len()).is_some_and(|head| head.eq_ignore_ascii_case(tag));
        match c {
            '<' => {
                depth += 1;
                let marks = [("<br", "\n"), ("<sup", "^{"), ("</sup", "}")];
                value.extend(marks.iter().filter(|(tag, _)| depth > 1 && begins(tag)).map(|&(_, mark)| mark));
            }
            '>' if depth == 1 => return Some((Token::Text(decode_html_entities(&value).into()), at + 1)),
            '>' => depth -= 1,
            _ if depth == 1 => value.push(c),
            _ => {}
        }
    }
    None
}
