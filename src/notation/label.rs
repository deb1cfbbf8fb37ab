//! Edge labels typed as free text: a symbol, a list, a range, a word or a regex.
//!
//! A label is read as its author most likely meant it. Whenever the tool that drew it would read it otherwise,
//! or another reading is plausible, a warning says which was taken.

use std::collections::BTreeSet;

use super::{Label, Place, Read, Reader, latex};
use crate::automata::{Alphabet, Symbol};
use crate::diagnostic::Diagnostic;
use crate::regex::spelling::{self, Meaning};
use crate::regex::{Class, Dialect, Kind, Regex, Syntax};
use crate::text::{quote, quote_list};

/// How a notation treats its labels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// JFLAP reads a label letter by letter, whatever it holds.
    Jflap,
    /// A picture's label has only the meaning that custom gives it.
    Drawn,
    /// A table's heading or a key is one symbol unless it is plainly more.
    Typed,
}

impl Style {
    pub fn start_hint(self) -> &'static str {
        match self {
            Style::Jflap => "in JFLAP, right-click a state and tick Initial",
            Style::Drawn => "mark one state as initial, or draw an arrow into it from nowhere",
            Style::Typed => "name it on a line such as `start: q0`, or put `->` before its row in a table",
        }
    }
}

pub struct LabelReader<'a> {
    style: Style,
    alphabet: Option<&'a Alphabet>,
    /// The characters that are a label by themselves somewhere in the machine.
    singles: BTreeSet<char>,
}

/// The label being read.
struct Typed<'r, 'a> {
    reader: &'r mut Reader<'a>,
    text: &'r str,
    place: Place,
}

impl Typed<'_, '_> {
    fn read_as(&mut self, reading: &str, hint: &str) {
        let message = format!("the label {} was read as {reading}", quote(self.text));
        self.reader.warn(Diagnostic::warning("label-read-as", message).at(self.place.span).with_hint(hint));
    }

    fn unclear(&self, why: &str) -> Diagnostic {
        Diagnostic::error("unclear-label", format!("the label {} {why}", quote(self.text)))
            .at(self.place.span)
    }
}

impl<'a> LabelReader<'a> {
    pub fn new<'t>(
        style: Style,
        alphabet: Option<&'a Alphabet>,
        labels: impl Iterator<Item = &'t str>,
    ) -> Self {
        let singles =
            labels.flat_map(|label| label.split(',')).filter_map(|item| item.trim().parse().ok()).collect();
        LabelReader { style, alphabet, singles }
    }

    /// The labels of the edges that one typed label stands for.
    pub fn read(&self, reader: &mut Reader, text: &str, place: Place) -> Read<Vec<Label>> {
        let typed = &mut Typed { reader, text, place };
        if self.declares(text) {
            return Ok(vec![Label::Symbol(text.into())]);
        }
        let jflap = self.style == Style::Jflap;
        let plain = if jflap { text.trim().to_string() } else { latex::plain(text) };
        if plain.is_empty() && self.style == Style::Drawn {
            let error = Diagnostic::error("unclear-label", "this edge has no label").at(place.span);
            return Err(error.with_hint("write its symbol, or `ε` for an empty move"));
        }
        if ["->", "→", ";"].iter().any(|sign| plain.contains(sign) && !self.declares(sign))
            && plain.contains(',')
            && plain.len() > 3
        {
            let message =
                format!("the label {} belongs to a pushdown automaton or a Turing machine", quote(text));
            return Err(Diagnostic::error("not-regular", message).at(place.span));
        }

        if let Some(others) = self.all_but(&plain, text) {
            if jflap {
                typed.read_as("every other symbol", "JFLAP itself would read it letter by letter");
            }
            return Ok(self.choices(&others).unwrap_or_else(|| vec![Label::Regex(Box::new(others))]));
        }

        let items = self.items(if jflap { &plain } else { self.unbracketed(&plain) });
        let mut labels = match items.as_slice() {
            [] if !plain.is_empty() => return Err(typed.unclear("holds only commas")),
            [] => vec![Label::Epsilon],
            _ => Vec::new(),
        };
        for item in &items {
            let more = self.item(typed, self.unquoted(item))?;
            typed.reader.spend(64 * more.iter().flat_map(Label::symbols).count(), place.span)?;
            labels.extend(more);
        }
        let stray_comma = !jflap && plain.len() > 1 && (plain.starts_with(',') || plain.ends_with(','));
        if stray_comma || (jflap && items != [text] && !text.is_empty()) {
            let reading = if items.is_empty() { "an empty move".into() } else { quote_list(&items, "or") };
            let hint =
                "JFLAP takes commas and spaces as symbols to read; draw one transition for each symbol";
            typed.read_as(&reading, if jflap { hint } else { "remove the stray comma" });
        }
        Ok(labels)
    }

    /// `Σ − {a,b}` or `Σ \ a`, as a class. In `Σ\{a}` the backslash was taken for markup, so `typed` tells.
    fn all_but(&self, plain: &str, typed: &str) -> Option<Regex> {
        let rest = plain.strip_prefix(['Σ', '∑']).filter(|_| !self.declares("Σ"))?.trim_start();
        let signs = ["-", "−", "–", "∖", "\\"].into_iter().filter(|sign| !self.declares(sign));
        let is_escaped = typed.contains("\\{") && !typed.contains("\\}");
        let rest = signs.chain(is_escaped.then_some("")).find_map(|sign| rest.strip_prefix(sign))?.trim();
        let listed = rest.strip_prefix('{').and_then(|inside| inside.strip_suffix('}')).unwrap_or(rest);
        let symbols: Vec<Symbol> = listed.split(',').map(|symbol| symbol.trim().into()).collect();
        let is_symbol = |symbol: &Symbol| {
            self.declares(symbol) || (self.alphabet.is_none() && symbol.chars().count() == 1)
        };
        symbols.iter().all(is_symbol).then(|| Kind::Class(Class { negated: true, symbols }).into())
    }

    /// The inside of `[a, b]`, which is a list as a program prints it and not a class that holds a comma.
    fn unbracketed<'t>(&self, label: &'t str) -> &'t str {
        let inside = label.strip_prefix('[').and_then(|inside| inside.strip_suffix(']'));
        let is_list = |inside: &&str| {
            let has_comma = inside.trim_matches(',').contains(',') && !self.declares(",");
            !inside.contains(['[', '^']) && (has_comma || self.unquoted(inside) != *inside)
        };
        inside.filter(is_list).unwrap_or(label)
    }

    /// `a` for `'a'`.
    fn unquoted<'t>(&self, item: &'t str) -> &'t str {
        let inside = item.strip_prefix('\'').and_then(|inside| inside.strip_suffix('\''));
        inside
            .filter(|inside| !inside.is_empty() && !self.declares("'") && self.style != Style::Jflap)
            .unwrap_or(item)
    }

    /// The alternatives of a list. A comma inside brackets or standing alone separates nothing.
    fn items<'t>(&self, label: &'t str) -> Vec<&'t str> {
        if label == "," || self.declares(label) {
            return vec![label];
        }
        let mut depth = 0;
        let balanced =
            label.matches(['(', '[', '{', '⟨']).count() == label.matches([')', ']', '}', '⟩']).count();
        let separates = |c| {
            depth += i32::from("([{⟨".contains(c)) - i32::from(")]}⟩".contains(c));
            (c == ',' || c == '\n') && (depth == 0 || !balanced)
        };
        let cuts: Vec<usize> =
            label.match_indices(separates).map(|(at, _)| at).chain([label.len()]).collect();
        let starts = std::iter::once(0).chain(cuts.iter().map(|cut| cut + 1));
        starts
            .zip(&cuts)
            .map(|(start, &end)| label[start..end].trim())
            .filter(|item| !item.is_empty())
            .collect()
    }

    fn item(&self, typed: &mut Typed, item: &str) -> Read<Vec<Label>> {
        if self.declares(item) {
            return Ok(vec![Label::Symbol(item.into())]);
        }
        match spelling::whole(item) {
            Some(Meaning::Epsilon) => {
                if self.style == Style::Jflap {
                    typed.read_as(
                        "an empty move",
                        "JFLAP takes it as a symbol; for an empty move, leave the label blank",
                    );
                }
                return Ok(vec![Label::Epsilon]);
            }
            Some(Meaning::Any | Meaning::Empty) if !item.is_ascii() => return self.regex(typed, item),
            _ => {}
        }
        if let Ok(c) = item.parse() {
            return Ok(vec![self.character(typed, c)]);
        }
        if let Some(range) = self.range(typed, item) {
            return Ok(range);
        }
        let is_operator = |c: char| {
            let operator = "+?()[]{}^\\⁺⟨".contains(c)
                || spelling::character(c).is_some()
                || spelling::SUPERSCRIPTS.contains(&c);
            operator && !self.declares(c.encode_utf8(&mut [0; 4]))
        };
        if item.contains(is_operator) || item.contains(" or ") {
            self.regex(typed, item)
        } else {
            self.word(typed, item)
        }
    }

    fn character(&self, typed: &mut Typed, c: char) -> Label {
        let lookalike = spelling::stand_in(c) == Some(Meaning::Epsilon);
        if lookalike && self.alphabet.is_some() {
            typed.read_as(
                "an empty move",
                "it is not in the alphabet; write `ε`, or in JFLAP leave the label blank",
            );
            return Label::Epsilon;
        }
        if lookalike && self.singles.iter().all(|&other| other == c || "012abc".contains(other)) {
            typed.read_as("a symbol", "if it means the empty move, write `ε` or declare the alphabet");
        } else if c == '?' && self.style != Style::Jflap {
            typed.read_as("a symbol", "if it was `ε` when you typed it, save the file as UTF-8");
        }
        Label::Symbol(Symbol::from_iter([c]))
    }

    /// `[a-f]`, or the informal `0-9` and `0..9`.
    fn range(&self, typed: &mut Typed, item: &str) -> Option<Vec<Label>> {
        let bracketed = item.strip_prefix('[').and_then(|inside| inside.strip_suffix(']'));
        let mut chars = bracketed.unwrap_or(item).chars();
        let (low, high) = (chars.next()?, chars.next_back()?);
        let sign = chars.as_str().trim();
        let alike = [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase]
            .iter()
            .any(|is| is(&low) && is(&high));
        let is_range = match bracketed {
            Some(_) => sign == "-" && high.is_ascii(),
            None => {
                matches!(sign, "-" | "–" | ".." | "..." | "…")
                    && alike
                    && self.alphabet.is_none_or(|known| known.split(item).is_err())
            }
        };
        if !is_range || low > high {
            return None;
        }
        if bracketed.is_none() {
            typed.read_as(
                &format!("a range from {} to {}", quote(low), quote(high)),
                "write a range as `[0-9]`",
            );
        }
        Some((low..=high).map(|c| Label::Symbol(Symbol::from_iter([c]))).collect())
    }

    fn regex(&self, typed: &mut Typed, item: &str) -> Read<Vec<Label>> {
        let jflap = self.style == Style::Jflap;
        let is_class = item.starts_with('[') && item.ends_with(']') && !item[1..].contains(['[', '+', '*']);
        let dialect = match () {
            () if is_class => Dialect::Unix,
            () if jflap => Dialect::Textbook,
            () => typed.reader.dialect,
        };
        let syntax = Syntax { jflap, ..Syntax::new(dialect, self.alphabet, typed.reader.limits) };
        let regex =
            typed.reader.regex(&syntax, item, Place::around(typed.place.span)).map_err(
                |error| match error.is_limit() {
                    true => error,
                    false => Diagnostic {
                        hint: error.hint.clone(),
                        ..typed.unclear(&format!("is not a symbol or a regex: {}", error.message))
                    },
                },
            )?;
        if jflap {
            typed.read_as("a regex", "JFLAP itself would read it letter by letter");
        }
        Ok(self.choices(&regex).unwrap_or_else(|| vec![Label::Regex(Box::new(regex))]))
    }

    /// The regex as single moves, if it only chooses among symbols. A DFA with `a+b` on an edge is still a DFA.
    fn choices(&self, regex: &Regex) -> Option<Vec<Label>> {
        let members = |class: &Class, alphabet: &Alphabet| {
            class.members(alphabet).cloned().map(Label::Symbol).collect()
        };
        match &regex.kind {
            Kind::Empty => Some(Vec::new()),
            Kind::Epsilon => Some(vec![Label::Epsilon]),
            Kind::Symbol(symbol) => Some(vec![Label::Symbol(symbol.clone())]),
            Kind::Class(class) if class.negated => self.alphabet.map(|alphabet| members(class, alphabet)),
            Kind::Class(class) => Some(members(class, &Alphabet::default())),
            Kind::Union(branches) => branches
                .iter()
                .map(|branch| self.choices(branch))
                .collect::<Option<Vec<_>>>()
                .map(|all| all.concat()),
            Kind::Concat(_) | Kind::Repeat(..) => None,
        }
    }

    /// Several characters without an operator: symbols in turn, symbols with the commas left out, or one name.
    fn word(&self, typed: &mut Typed, item: &str) -> Read<Vec<Label>> {
        let is_known = |c: char| self.singles.contains(&c);
        let symbols: Option<Vec<Symbol>> = match self.alphabet {
            Some(alphabet) => alphabet
                .split(item)
                .ok()
                .map(|word| word.iter().map(|&id| alphabet.name(id).clone()).collect()),
            None if self.style == Style::Jflap || item.chars().all(|c| is_known(c) || c == ' ') => {
                Some(item.chars().filter(|c| !c.is_whitespace()).map(|c| Symbol::from_iter([c])).collect())
            }
            None => None,
        };
        let spaced = item.contains(' ') && !self.declares(" ");
        match symbols {
            Some(symbols) if spaced && symbols.len() == item.split_whitespace().count() => {
                if self.style == Style::Jflap
                    && self.alphabet.is_none()
                    && !item.contains(char::is_alphanumeric)
                {
                    return Err(typed.unclear("is not a symbol, a list or a range"));
                }
                typed.read_as(&quote_list(&symbols, "or"), "separate a choice of symbols with commas");
                Ok(symbols.into_iter().map(Label::Symbol).collect())
            }
            Some(symbols) => {
                let repeats_one = symbols
                    .iter()
                    .all(|symbol| *symbol == symbols[0] && symbol.chars().all(char::is_alphanumeric));
                let expected = self.alphabet.is_some()
                    || repeats_one
                    || item.chars().all(|c| c.is_ascii_digit() || "abc".contains(c));
                if self.style != Style::Jflap || spaced || !expected {
                    let hint = "for a choice, separate the symbols with commas; for one long symbol, declare the alphabet";
                    typed.read_as(&format!("{} in turn", quote_list(&symbols, "then")), hint);
                }
                Ok(vec![Label::word(symbols)])
            }
            None if self.alphabet.is_some()
                && (self.style == Style::Jflap || spaced || !item.chars().all(char::is_alphanumeric)) =>
            {
                let alphabet = self.alphabet.map(quote).unwrap_or_default();
                Err(typed.unclear(&format!("is not made of symbols from {alphabet}")))
            }
            None => {
                if self.style == Style::Drawn || spaced {
                    typed.read_as("one symbol", "for a choice, separate the symbols with commas");
                }
                Ok(vec![Label::Symbol(item.into())])
            }
        }
    }

    fn declares(&self, symbol: &str) -> bool {
        self.alphabet.is_some_and(|alphabet| alphabet.contains(symbol))
    }
}
