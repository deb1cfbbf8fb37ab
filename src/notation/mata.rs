//! Mata's explicit NFAs (`@NFA-explicit`).

use super::label::Style;
use super::sketch::Sketch;
use super::{Answer, Label, Read, Reader};
use crate::diagnostic::{Diagnostic, Span};
use crate::text::quote;

/// One line's meaning.
enum Line<'a> {
    Initial(Tokens<'a>),
    Final(Tokens<'a>),
    States(Tokens<'a>),
    Alphabet(Tokens<'a>),
    Epsilon(Tokens<'a>),
    Move([&'a str; 3]),
}

/// A line's words. One in double quotes may hold spaces.
#[derive(Clone)]
struct Tokens<'a>(&'a str);

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let rest = self.0.trim_ascii_start();
        let token;
        (token, self.0) = match rest.as_bytes().first()? {
            b'"' => rest[1..].split_once('"').unwrap_or((rest, "")),
            _ => {
                rest.split_at(rest.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(rest.len()))
            }
        };
        Some(token)
    }
}

/// The lines after the section's heading, if the text is in this notation.
fn lines(text: &str) -> Option<impl Iterator<Item = Read<Line<'_>>>> {
    let mut lines =
        text.split('\n').map(str::trim_ascii).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let heading = lines
        .next()
        .filter(|line| ["@NFA", "@DFA", "@AFA", "@NFT"].iter().any(|kind| line.starts_with(kind)))?;
    let unsupported = move |part: &str| {
        Diagnostic::error("unknown-format", format!("{} is not supported", quote(part)))
            .at(Span::of(part, text))
            .with_hint("a file holds one `@NFA-explicit` section, with lists of states and no formulas")
    };
    let refusal = (!matches!(heading, "@NFA-explicit" | "@DFA-explicit")).then(|| Err(unsupported(heading)));
    Some(refusal.into_iter().chain(lines.filter_map(move |line| {
        let mut tokens = Tokens(line);
        let first = tokens.next()?;
        if !line.starts_with(['%', '@']) {
            return Some(match (tokens.next(), tokens.next(), tokens.next()) {
                (Some(symbol), Some(to), None) if !symbol.is_empty() => Ok(Line::Move([first, symbol, to])),
                _ => Err(Diagnostic::error("syntax", "expected a source, a symbol and a target")
                    .at(Span::of(line, text))),
            });
        }
        let is_formula = || !line.contains('"') && line.contains(['!', '&', '|', '(', '\\']);
        Some(Ok(match first {
            "%Initial" if !is_formula() => Line::Initial(tokens),
            "%Final" if !is_formula() => Line::Final(tokens),
            "%States-enum" => Line::States(tokens),
            "%Alphabet-enum" => Line::Alphabet(tokens),
            "%Epsilon" => Line::Epsilon(tokens),
            "%Alphabet-auto" | "%Alphabet-numbers" | "%States-auto" | "%Name" => return None,
            _ => return Some(Err(unsupported(line))),
        }))
    })))
}

pub fn read(reader: &mut Reader, text: &str) -> Option<Read<Answer>> {
    lines(text).map(|lines| {
        let mut sketch = Sketch::default();
        let mut epsilons = Vec::new();
        let state = |sketch: &mut Sketch, name| sketch.mention(name, Span::of(name, text));
        for line in lines {
            match line? {
                Line::Initial(names) => names.for_each(|name| sketch.state_named(name, text).start = true),
                Line::Final(names) => names.for_each(|name| sketch.state_named(name, text).accepting = true),
                Line::States(names) => names.for_each(|name| _ = state(&mut sketch, name)),
                Line::Alphabet(symbols) => symbols.for_each(|symbol| sketch.list_symbol(symbol)),
                Line::Epsilon(symbols) => epsilons.extend(symbols),
                Line::Move([from, symbol, to]) => {
                    let (from, to) = (state(&mut sketch, from), state(&mut sketch, to));
                    sketch.symbol_edge(from, symbol, to, Span::of(symbol, text));
                }
            }
        }
        for edge in &mut sketch.machine.edges {
            if edge.label.symbols().any(|symbol| epsilons.contains(&symbol.as_str())) {
                edge.label = Label::Epsilon;
            }
        }
        sketch.machine.alphabet.retain(|symbol| !epsilons.contains(&symbol.as_str()));
        sketch.finish(reader, Style::Typed)
    })
}
