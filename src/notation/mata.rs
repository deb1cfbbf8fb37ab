//! Mata's explicit NFAs (`@NFA-explicit`).

use rustc_hash::{FxHashMap, FxHashSet};

use super::label::Style;
use super::sketch::Sketch;
use super::{Answer, Label, Read, Reader};
use crate::automata::{Alphabet, Nfa, NfaBuilder, StateId, Symbol, SymbolId};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::{Limit, Limits};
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
        let mut epsilons = FxHashSet::default();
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
            if edge.label.symbols().any(|symbol| epsilons.contains(symbol.as_str())) {
                edge.label = Label::Epsilon;
            }
        }
        sketch.machine.alphabet.retain(|symbol| !epsilons.contains(symbol.as_str()));
        sketch.finish(reader, Style::Typed)
    })
}

/// Reads straight into an automaton, keeping no names or places. `None` if that would lose a warning or an error.
pub fn read_explicit(text: &str, limits: &Limits) -> Option<(Nfa, Alphabet)> {
    let (mut states, mut symbols) = (Numbering::new(text.len()), Numbering::new(text.len()));
    let (mut starts, mut accepting, mut moves) = (Vec::new(), Vec::new(), Vec::new());
    let mut names: Vec<Symbol> = Vec::new();
    for line in lines(text)? {
        let mut state = |name| StateId::new(states.number(name));
        let mut symbol = |name| {
            let number = symbols.number(name);
            names.extend((number == names.len()).then(|| Symbol::new(name)));
            SymbolId::new(number)
        };
        match line.ok()? {
            Line::Initial(listed) => starts.extend(listed.map(state)),
            Line::Final(listed) => accepting.extend(listed.map(state)),
            Line::States(listed) => listed.for_each(|name| _ = state(name)),
            Line::Move([from, on, to]) => moves.push((state(from), symbol(on), state(to))),
            Line::Alphabet(_) | Line::Epsilon(_) => return None,
        }
    }
    limits
        .check(Limit::States, states.len())
        .ok()
        .filter(|()| !starts.is_empty() && !accepting.is_empty())?;
    let alphabet = Alphabet::sorted(names.iter().cloned());
    let ids: Vec<SymbolId> = names.iter().filter_map(|name| alphabet.id(name)).collect();
    let mut builder = NfaBuilder::with_moves(alphabet.len(), states.len(), moves);
    starts.into_iter().for_each(|state| builder.add_start(state));
    accepting.into_iter().for_each(|state| builder.add_accepting(state));
    Some((builder.build().renamed(alphabet.len(), &ids), alphabet))
}

/// Numbers names in the order that they are first seen. Most are a number with or without a `q`, and need no hashing.
struct Numbering<'a> {
    /// By twice the name's own number, plus one for a `q`. Zero is unseen.
    by_value: Vec<u32>,
    by_name: FxHashMap<&'a str, u32>,
    most_value: usize,
    count: u32,
}

impl<'a> Numbering<'a> {
    fn new(text_length: usize) -> Self {
        Numbering {
            by_value: Vec::new(),
            by_name: FxHashMap::default(),
            most_value: text_length / 4,
            count: 0,
        }
    }

    fn len(&self) -> usize {
        self.count as usize
    }

    #[inline]
    fn number(&mut self, name: &'a str) -> usize {
        let digits = name.strip_prefix('q').unwrap_or(name).as_bytes();
        let is_number = matches!(digits, [b'0'] | [b'1'..=b'9', ..]) && digits.len() < 9;
        let value = is_number.then(|| {
            digits.iter().try_fold(0, |value, digit| {
                digit.is_ascii_digit().then(|| value * 10 + usize::from(digit - b'0'))
            })
        });
        let slot = match value.flatten().filter(|&value| value <= self.most_value) {
            Some(value) => {
                let index = 2 * value + name.len() - digits.len();
                if index >= self.by_value.len() {
                    self.by_value.resize(index + 1, 0);
                }
                &mut self.by_value[index]
            }
            None => self.by_name.entry(name).or_default(),
        };
        if *slot == 0 {
            self.count += 1;
            *slot = self.count;
        }
        *slot as usize - 1
    }
}
