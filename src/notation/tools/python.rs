//! A call of automata-lib's `DFA(…)` or `NFA(…)` in Python source. Its literals are parsed; nothing is run.

use super::{automata_lib, not_finite};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limit;
use crate::notation::data::{Node, Value};
use crate::notation::{Answer, Place, Read, Reader};

pub fn read(reader: &mut Reader, text: &str) -> Option<Read<Answer>> {
    if !text.contains("input_symbols") {
        return None;
    }
    let calls = calls(text);
    let &(class, open) = calls.first()?;
    Some(match calls.get(1) {
        Some(&(second, _)) => Err(Diagnostic::error("ambiguous", "this file makes more than one machine")
            .at(Span::of(second, text))
            .with_hint("keep only the answer")),
        None if class.ends_with("PDA") => {
            Err(not_finite("a pushdown automaton (PDA)", Span::of(class, text)))
        }
        None if class.ends_with("TM") => Err(not_finite("a Turing machine", Span::of(class, text))),
        None => Literals { reader, text, at: open + 1 }.arguments().and_then(|root| {
            warn_of_later_use(reader, text, Span::of(class, text).to(root.span()));
            automata_lib::read(reader, &root)
        }),
    })
}

/// A later statement such as `answer = nfa.reverse()` may be the real answer.
fn warn_of_later_use(reader: &mut Reader, text: &str, call: Span) {
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    let Some(target) = text[..call.start()].trim_end().strip_suffix('=') else { return };
    let name = target.trim_end().rsplit(|c| !is_name(c)).next().unwrap_or_default();
    let mut later = text[call.end()..].lines().map(|line| line.split('#').next().unwrap_or(line).trim());
    let derives = |line: &&str| {
        let value = line.split_once('=').map(|(_, value)| value).or_else(|| line.strip_prefix("return "));
        value.is_some_and(|value| {
            value.trim() != name && value.split(|c| !is_name(c)).any(|word| word == name)
        })
    };
    if let Some(line) = later.find(derives) {
        let warning = Diagnostic::warning(
            "ignored-text",
            "only the machine as it is written out was read, and this was not run",
        );
        reader.warn(warning.at(Span::of(line, text)));
    }
}

/// Each machine class that is called outside comments and strings, with the place of its parenthesis.
fn calls(text: &str) -> Vec<(&str, usize)> {
    let mut calls = Vec::new();
    let mut rest = text;
    while let Some(at) = rest.find(['#', '"', '\'', '(']) {
        let (before, from) = rest.split_at(at);
        let class =
            before.trim_end().rsplit(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
        if from.starts_with('(') && matches!(class, "DFA" | "NFA" | "DPDA" | "NPDA" | "DTM" | "NTM") {
            calls.push((class, Span::of(from, text).start()));
        }
        let skips = [("\"\"\"", "\"\"\""), ("'''", "'''"), ("\"", "\""), ("'", "'"), ("#", "\n"), ("(", "")];
        rest = skips
            .iter()
            .find_map(|(open, close)| from.strip_prefix(open)?.split_once(close))
            .map_or("", |(_, after)| after);
    }
    calls
}

struct Literals<'a> {
    reader: &'a Reader<'a>,
    text: &'a str,
    at: usize,
}

impl<'a> Literals<'a> {
    fn arguments(&mut self) -> Read<Node> {
        let start = self.at;
        let mut pairs = Vec::new();
        while !self.eat(')') {
            let name = self.word();
            if name.is_empty() || !self.eat('=') {
                return Err(self.expected("an argument such as `states={…}`"));
            }
            pairs.push((self.scalar(name.into(), Span::of(name, self.text)), self.value(0)?));
            self.separator(')')?;
        }
        // A method or an operator applied to the machine could change its language.
        let line = self.text[self.at..].split(['\n', '#']).next().unwrap_or_default();
        let after_tilde = self.text[..start]
            .trim_end_matches(|c: char| c.is_alphanumeric() || "( ".contains(c))
            .ends_with('~');
        if line.trim_start().starts_with(['.', '&', '|', '-', '^', '+']) || after_tilde {
            return Err(self.expected("nothing more to be done to the machine"));
        }
        Ok(Node { value: Value::Map(pairs), place: Place::around(Span::new(start, self.at)) })
    }

    fn value(&mut self, depth: usize) -> Read<Node> {
        self.skip_space();
        let start = self.at;
        self.reader.check(Limit::Nesting, depth, Span::new(start, start + 1))?;
        if let Some(quote) = ['"', '\''].into_iter().find(|&quote| self.eat(quote)) {
            return self.string(quote, start);
        }
        let value = match [('[', ']'), ('(', ')'), ('{', '}')].into_iter().find(|&(open, _)| self.eat(open)) {
            Some((_, close)) => self.collection(close, depth)?,
            None => match self.word() {
                "set" | "frozenset" | "dict" | "list" | "tuple" if self.eat('(') => {
                    match self.collection(')', depth)? {
                        Value::List(mut arguments)
                            if arguments.len() == 1 && arguments[0].as_text().is_none() =>
                        {
                            arguments.swap_remove(0).value
                        }
                        Value::List(arguments) if arguments.is_empty() => Value::Map(Vec::new()),
                        _ => return Err(self.expected("a literal")),
                    }
                }
                word if matches!(word, "True" | "False" | "None") || word.parse::<i64>().is_ok() => {
                    Value::Text { text: word.into(), quoted: true }
                }
                _ => {
                    self.at = start;
                    return Err(self.expected("a literal"));
                }
            },
        };
        Ok(Node { value, place: Place::around(Span::new(start, self.at)) })
    }

    fn collection(&mut self, close: char, depth: usize) -> Read<Value> {
        let (mut items, mut pairs) = (Vec::new(), Vec::new());
        while !self.eat(close) {
            let item = self.value(depth + 1)?;
            if close == '}' && self.eat(':') {
                pairs.push((item, self.value(depth + 1)?));
            } else {
                items.push(item);
            }
            self.separator(close)?;
        }
        match (items.is_empty(), pairs.is_empty()) {
            (true, _) if close == '}' => Ok(Value::Map(pairs)),
            (false, false) => Err(self.expected("a set or a dictionary, not a mix")),
            _ if close == '}' => {
                // A set has no order, so two spellings of one must name the same state.
                items.sort_by(|a, b| a.as_text().cmp(&b.as_text()));
                Ok(Value::List(items))
            }
            _ => Ok(Value::List(items)),
        }
    }

    fn string(&mut self, quote: char, start: usize) -> Read<Node> {
        let mut value = String::new();
        let mut chars = self.text[self.at..].chars();
        loop {
            match chars.next() {
                Some(c) if c == quote => break,
                Some('\\') => value.push(
                    chars
                        .next()
                        .filter(|c| "\\'\"".contains(*c))
                        .ok_or_else(|| self.expected("a string without escapes"))?,
                ),
                Some(c) if c != '\n' => value.push(c),
                _ => return Err(self.expected("a closing quote")),
            }
        }
        self.at = self.text.len() - chars.as_str().len();
        Ok(self.scalar(value, Span::new(start, self.at)))
    }

    fn scalar(&self, text: String, span: Span) -> Node {
        Node { place: Place::find(&text, span, self.text), value: Value::Text { text, quoted: true } }
    }

    fn separator(&mut self, close: char) -> Read<()> {
        if self.eat(',') || self.text[self.at..].starts_with(close) {
            Ok(())
        } else {
            Err(self.expected(&format!("`,` or `{close}`")))
        }
    }

    fn word(&mut self) -> &'a str {
        self.skip_space();
        let word = self.text[self.at..]
            .split(|c: char| !c.is_alphanumeric() && c != '_' && c != '-')
            .next()
            .unwrap_or_default();
        self.at += word.len();
        word
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.skip_space();
        let found = self.text[self.at..].starts_with(wanted);
        self.at += usize::from(found);
        found
    }

    fn skip_space(&mut self) {
        let mut rest = self.text[self.at..].trim_start();
        while rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |(_, after)| after.trim_start());
        }
        self.at = self.text.len() - rest.len();
    }

    fn expected(&self, what: &str) -> Diagnostic {
        Diagnostic::error("syntax", format!("expected {what}"))
            .at(Span::new(self.at, self.at + 1))
            .with_hint("Python is never run, so write the whole machine out in the call, without variables")
    }
}
