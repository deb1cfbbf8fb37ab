//! A syntax tree to text that reads back as the same language, with the fewest parentheses.

use super::spelling::{self, SUPERSCRIPTS};
use super::{Class, Dialect, Kind, Regex, Repetition};
use crate::automata::Alphabet;

/// How tightly an expression holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Union,
    Concat,
    Repeat,
    Atom,
}

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    dialect: Dialect,
    alphabet: &'a Alphabet,
    /// Whether the reader will know the alphabet. If not, unusual symbols are written `⟨so⟩`.
    declared: bool,
    /// Whether to write only what both dialects read alike.
    neutral: bool,
}

impl<'a> Printer<'a> {
    /// For a reader who knows the alphabet.
    pub fn new(dialect: Dialect, alphabet: &'a Alphabet) -> Self {
        Printer { dialect, alphabet, declared: true, neutral: false }
    }

    /// For a reader who may not.
    pub fn standalone(dialect: Dialect, alphabet: &'a Alphabet) -> Self {
        Printer { dialect, alphabet, declared: false, neutral: false }
    }

    /// For a reader who knows the alphabet, but perhaps not the dialect.
    pub fn neutral(alphabet: &'a Alphabet) -> Self {
        Printer { neutral: true, ..Printer::new(Dialect::Textbook, alphabet) }
    }

    pub fn print(&self, regex: &Regex) -> String {
        let mut out = String::new();
        self.write(regex, Binding::Union, &mut out);
        out
    }

    /// The sign for union.
    pub fn union(&self) -> &'static str {
        self.free(match self.dialect {
            _ if self.neutral => &["∪", "|", "∨"],
            Dialect::Unix => &["|", "∪", "∨"],
            Dialect::Textbook => &["+", "|", "∪", "∨"],
        })
    }

    fn write(&self, regex: &Regex, context: Binding, out: &mut String) {
        if let Some(plainer) = self.rewritten(regex) {
            return self.write(&plainer, context, out);
        }
        let binding = match &regex.kind {
            Kind::Union(_) => Binding::Union,
            Kind::Concat(_) => Binding::Concat,
            Kind::Repeat(..) => Binding::Repeat,
            _ => Binding::Atom,
        };
        let (open, close) = if binding < context { self.brackets() } else { ("", "") };
        out.push_str(open);
        match &regex.kind {
            Kind::Empty => out.push_str(self.free(&["∅", "⌀"])),
            Kind::Epsilon => out.push_str(self.free(&["ε", "λ", "Λ"])),
            Kind::Symbol(symbol) => self.write_symbol(symbol, out),
            Kind::Class(class) => self.write_class(class, out),
            Kind::Union(branches) => self.write_all(branches, self.union(), binding, out),
            Kind::Concat(parts) => self.write_all(parts, self.separator(), binding, out),
            Kind::Repeat(inner, repetition) => {
                self.write(inner, Binding::Atom, out);
                out.push_str(&self.postfix(*repetition).unwrap_or_default());
            }
        }
        out.push_str(close);
    }

    /// The first way to group that no symbol gets in the way of.
    fn brackets(&self) -> (&'static str, &'static str) {
        let are_free = |signs: &[&str]| signs.iter().all(|sign| self.is_free(sign));
        match self.dialect {
            _ if are_free(&["(", ")"]) => ("(", ")"),
            Dialect::Textbook if are_free(&["[", "]"]) => ("[", "]"),
            _ if are_free(&["\\", "{", "}"]) => ("\\{", "\\}"),
            _ => ("⟮", "⟯"),
        }
    }

    fn write_all(&self, parts: &[Regex], separator: &str, context: Binding, out: &mut String) {
        for (index, part) in parts.iter().enumerate() {
            out.push_str(if index > 0 { separator } else { "" });
            self.write(part, context, out);
        }
    }

    /// An equal regex without the operator at its root, if this dialect and alphabet cannot spell that one.
    fn rewritten(&self, regex: &Regex) -> Option<Regex> {
        match &regex.kind {
            Kind::Class(class) if *class != Class::ANY && !self.can_bracket(class) => {
                Some(Regex::union(class.members(self.alphabet).cloned().map(Regex::symbol).collect()))
            }
            Kind::Repeat(inner, count) if self.postfix(*count).is_none() => {
                let power = |regex: Regex, times| match times {
                    0 => None,
                    1 => Some(regex),
                    _ if self.postfix(Repetition::exactly(times)).is_none() => {
                        Some(Regex::concat(vec![regex; times as usize]))
                    }
                    _ => Some(regex.repeat(Repetition::exactly(times))),
                };
                let optional = match count.max {
                    Some(max) => {
                        power(Regex::union(vec![*inner.clone(), Kind::Epsilon.into()]), max - count.min)
                    }
                    None => Some(inner.clone().repeat(Repetition::STAR)),
                };
                Some(Regex::concat(power(*inner.clone(), count.min).into_iter().chain(optional).collect()))
            }
            _ => None,
        }
    }

    fn postfix(&self, repetition: Repetition) -> Option<String> {
        let unix = self.dialect == Dialect::Unix;
        let braces = unix && self.is_free("{");
        Some(match (repetition.min, repetition.max) {
            (0, None) => self.free(&["*", "∗", "⋆"]).into(),
            (1, None) => self.free(if unix { &["+", "⁺"] } else { &["⁺", "^+"] }).into(),
            (0, Some(1)) if unix && self.is_free("?") => "?".into(),
            (min, None) if braces => format!("{{{min},}}"),
            (min, Some(max)) if braces && min == max => format!("{{{min}}}"),
            (min, Some(max)) if braces => format!("{{{min},{max}}}"),
            (min, Some(max))
                if min == max && SUPERSCRIPTS.iter().all(|digit| self.is_free(&digit.to_string())) =>
            {
                min.to_string().bytes().map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')]).collect()
            }
            _ => return None,
        })
    }

    fn can_bracket(&self, class: &Class) -> bool {
        let is_plain = |symbol: &str| symbol.len() == 1 && symbol.chars().all(|c| c.is_ascii_alphanumeric());
        self.dialect == Dialect::Unix
            && self.is_free("[")
            && self.separator().is_empty()
            && class.symbols.iter().all(|symbol| is_plain(symbol))
    }

    fn write_class(&self, class: &Class, out: &mut String) {
        if *class == Class::ANY {
            return out.push_str(self.free(if self.dialect == Dialect::Unix {
                &[".", "Σ", "∑"]
            } else {
                &["Σ", "∑"]
            }));
        }
        out.push_str(if class.negated { "[^" } else { "[" });
        out.extend(class.symbols.iter().map(|symbol| symbol.as_str()));
        out.push(']');
    }

    fn write_symbol(&self, symbol: &str, out: &mut String) {
        let known = !self.is_free(symbol);
        let single = symbol.parse::<char>().ok();
        // Neutral text goes on edges, where a bare comma separates labels.
        let would_split = symbol.contains(|c: char| c.is_whitespace() || (self.neutral && c == ','));
        match single {
            _ if known && !would_split => out.push_str(symbol),
            Some(c) if self.is_safe(c) => out.push(c),
            Some(c) if self.dialect == Dialect::Unix && !self.declared && c.is_ascii_punctuation() => {
                out.extend(['\\', c])
            }
            _ => out.extend(["⟨", symbol, "⟩"]),
        }
    }

    /// Whether an undeclared character is sure to be read as a symbol.
    fn is_safe(&self, c: char) -> bool {
        let could_spell = |word: &str| {
            let has = |letter: char| {
                self.alphabet.symbols().iter().any(|symbol| symbol.eq_ignore_ascii_case(&letter.to_string()))
            };
            // Marking the first letter is enough, unless that may be declared and so stay bare.
            let breaks_it = word.find(c.to_ascii_lowercase()).is_some_and(|at| at == 0 || self.declared);
            word.len() > 2 && breaks_it && word.chars().all(has)
        };
        let is_spaced = self.separator() == " ";
        let stands_in = if self.declared || is_spaced { spelling::stand_in(c).is_some() } else { c == 'U' };
        (c.is_ascii_alphanumeric() || "#@/%>".contains(c))
            && !stands_in
            && !spelling::WORDS.iter().any(|(word, _)| could_spell(word))
    }

    /// What goes between factors, so that symbols of several characters do not run together.
    fn separator(&self) -> &'static str {
        let has_long = self.alphabet.declared().iter().any(|symbol| symbol.chars().nth(1).is_some());
        if has_long { self.free(&[" ", "·", "∘"]) } else { "" }
    }

    fn is_free(&self, spelling: &str) -> bool {
        !self.declared
            || self.alphabet.id(spelling).is_none_or(|id| id.index() >= self.alphabet.declared().len())
    }

    /// The first spelling that is not a symbol.
    fn free(&self, spellings: &[&'static str]) -> &'static str {
        spellings.iter().copied().find(|spelling| self.is_free(spelling)).unwrap_or(spellings[0])
    }
}
