//! YAML and JSON as a tree that keeps places, repeated keys and the exact text of every scalar.
//!
//! Nothing is retyped, so the word `0011` stays `0011` and a state may be called `no` or `null`.

use granit_parser::{Event, Parser, ScalarStyle};
use rustc_hash::FxHashMap;

use super::{Place, Read};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::{Limit, Limits};
use crate::text::{closest, quote, quote_list};

#[derive(Clone, Debug)]
pub struct Node {
    pub value: Value,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub enum Value {
    /// A scalar. One that was left out is empty and not quoted.
    Text {
        text: String,
        quoted: bool,
    },
    List(Vec<Node>),
    Map(Vec<(Node, Node)>),
}

impl Node {
    pub fn span(&self) -> Span {
        self.place.span
    }

    pub fn as_text(&self) -> Option<&str> {
        match &self.value {
            Value::Text { text, .. } => Some(text),
            _ => None,
        }
    }

    /// Whether no value was given. Only where text is not expected does `null` count as none.
    pub fn is_absent(&self) -> bool {
        matches!(&self.value, Value::Text { text, quoted: false } if matches!(text.as_str(), "" | "~" | "null"))
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        let found = match &self.value {
            Value::Text { text, .. } if text.is_empty() => "nothing".into(),
            Value::Text { text, .. } => quote(text),
            Value::List(_) => "a list".into(),
            Value::Map(_) => "keys and values".into(),
        };
        Diagnostic::error("wrong-type", format!("expected {what}, but found {found}")).at(self.span())
    }

    pub fn text(&self) -> Read<&str> {
        self.as_text()
            .ok_or_else(|| self.expected("text").with_hint("put it in quotes if it begins with `[` or `{`"))
    }

    pub fn list(&self) -> Read<&[Node]> {
        match &self.value {
            Value::List(items) => Ok(items),
            _ if self.is_absent() => Ok(&[]),
            _ => Err(self.expected("a list")),
        }
    }

    /// A list's items, a set's members as in `{p, q}`, or one value by itself.
    pub fn one_or_more(&self) -> Vec<&Node> {
        match &self.value {
            Value::List(items) => items.iter().collect(),
            Value::Map(pairs) if pairs.iter().all(|(_, value)| value.is_absent()) => {
                pairs.iter().map(|(key, _)| key).collect()
            }
            _ if self.is_absent() => Vec::new(),
            _ => vec![self],
        }
    }

    /// A map's entries as they stand, with any repeats.
    pub fn raw_pairs(&self) -> Read<&[(Node, Node)]> {
        match &self.value {
            Value::Map(pairs) => Ok(pairs),
            _ if self.is_absent() => Ok(&[]),
            _ => Err(self.expected("keys and values")),
        }
    }

    /// A map's entries. A key given twice is an error, since keeping either would lose the other.
    pub fn pairs(&self) -> Read<&[(Node, Node)]> {
        let pairs = self.raw_pairs()?;
        let mut seen = rustc_hash::FxHashSet::default();
        match pairs.iter().find(|(key, _)| key.as_text().is_some_and(|key| !seen.insert(key))) {
            Some((key, _)) => Err(key.repeated()),
            None => Ok(pairs),
        }
    }

    pub fn repeated(&self) -> Diagnostic {
        let message = format!("the key {} is given twice", quote(self.as_text().unwrap_or_default()));
        Diagnostic::error("duplicate", message)
            .at(self.span())
            .with_hint("keep one; several targets go in a list, as in `a: [p, q]`")
    }

    /// The value of a key, in any letter case. `null` counts as no value.
    pub fn get(&self, key: &str) -> Option<&Node> {
        let pairs = self.raw_pairs().ok()?;
        let found = pairs.iter().find(|(name, _)| name.as_text().is_some_and(|name| same_key(name, key)));
        found.map(|(_, value)| value).filter(|value| !value.is_absent())
    }

    pub fn has(&self, key: &str) -> bool {
        self.raw_pairs().is_ok_and(|pairs| {
            pairs.iter().any(|(name, _)| name.as_text().is_some_and(|name| same_key(name, key)))
        })
    }

    pub fn require(&self, key: &str) -> Read<&Node> {
        self.raw_pairs()?;
        self.get(key).ok_or_else(|| self.missing(key))
    }

    pub fn missing(&self, key: &str) -> Diagnostic {
        let start = self.span().start();
        Diagnostic::error("missing-key", format!("`{key}` is missing here")).at(Span::new(start, start + 1))
    }

    /// An error for each key that is repeated or not one of `known`.
    pub fn key_errors(&self, known: &[&'static str]) -> Vec<Diagnostic> {
        let mut seen = Vec::new();
        let error = |(key, _): &(Node, Node)| {
            let name = key.as_text().unwrap_or_default();
            match known.iter().find(|known| same_key(known, name)) {
                Some(known) if seen.contains(&known) => Some(key.repeated().with_hint("keep one")),
                Some(known) => {
                    seen.push(known);
                    None
                }
                None => Some(unknown("unknown-key", "key", name, known).at(key.span())),
            }
        };
        self.raw_pairs().unwrap_or_default().iter().filter_map(error).collect()
    }

    /// Checks that this is a map with no keys but `known`.
    pub fn check_keys(&self, known: &[&'static str]) -> Read<()> {
        self.raw_pairs()?;
        self.key_errors(known).into_iter().next().map_or(Ok(()), Err)
    }

    pub fn boolean(&self) -> Read<bool> {
        match self.as_text().map(str::to_ascii_lowercase).as_deref() {
            Some("true" | "yes") => Ok(true),
            Some("false" | "no") => Ok(false),
            _ => Err(self.expected("`true` or `false`")),
        }
    }

    /// A key that is false unless given.
    pub fn flag(&self, key: &str) -> Read<bool> {
        self.get(key).map_or(Ok(false), Node::boolean)
    }

    pub fn whole_number<T: std::str::FromStr>(&self) -> Read<T> {
        self.as_text()
            .and_then(|text| text.replace('_', "").parse().ok())
            .ok_or_else(|| self.expected("a whole number"))
    }

    /// One of the named choices, in any letter case.
    pub fn choice<T: Copy>(&self, what: &str, choices: &[(&'static str, T)]) -> Read<T> {
        let text = self.text()?;
        choices.iter().find(|(name, _)| same_key(name, text)).map(|&(_, value)| value).ok_or_else(|| {
            let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
            unknown("unknown-value", what, text, &names).at(self.span())
        })
    }

    /// Two numbers under these keys, if both are there.
    pub fn point(&self, x: &str, y: &str) -> Option<(f32, f32)> {
        let number = |key| self.get(key)?.as_text()?.parse().ok();
        number(x).zip(number(y))
    }
}

pub fn unknown(code: &'static str, what: &str, typed: &str, known: &[&str]) -> Diagnostic {
    let hint = match closest(typed, known.iter().copied()) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!("expected {}", quote_list(known, "or")),
    };
    Diagnostic::error(code, format!("unknown {what} {}", quote(typed))).with_hint(hint)
}

/// Keys are compared without regard to letter case, or to `-` against `_`.
fn same_key(a: &str, b: &str) -> bool {
    let fold = |byte: u8| if byte == b'-' || byte == b' ' { b'_' } else { byte.to_ascii_lowercase() };
    a.trim().bytes().map(fold).eq(b.trim().bytes().map(fold))
}

/// Whether the text opens as a JSON object does, and not as a set such as `{"a","b"}`.
pub fn is_json_object(text: &str) -> bool {
    let after_key = || text.trim_start().strip_prefix('{')?.trim_start().strip_prefix('"')?.split_once('"');
    after_key().is_some_and(|(_, after)| after.trim_start().starts_with(':'))
}

/// Reads one YAML or JSON document.
pub fn parse(text: &str, limits: &Limits) -> Read<Node> {
    let mut builder =
        Builder { limits, open: Vec::new(), anchors: FxHashMap::default(), size: 0, root: None };
    for event in Parser::new_from_str(text) {
        let (event, span) = event.map_err(|error| syntax_error(&error, text, limits))?;
        let span = Span::from(span.byte_range().unwrap_or_default());
        if event.tag().is_some_and(|tag| !tag.is_yaml_core_schema_tag("str")) {
            return Err(Diagnostic::error("syntax", "YAML takes `!` to begin a tag")
                .at(span)
                .with_hint("put the text in quotes"));
        }
        match event {
            Event::Scalar { value, style, anchor_id, .. } => {
                let quoted = !matches!(style, ScalarStyle::Plain { .. });
                let omitted = matches!(style, ScalarStyle::Plain { implicit: true, .. });
                let value = if omitted { String::new() } else { value.into_owned() };
                let (place, before) = (Place::find(&value, span, text), builder.size);
                builder.grow(1 + value.len() / 64, 0, span)?;
                builder.add(Node { value: Value::Text { text: value, quoted }, place }, anchor_id, before)?;
            }
            Event::SequenceStart { anchor_id, .. } | Event::MappingStart { anchor_id, .. } => {
                builder.open.push(Open {
                    items: Vec::new(),
                    span,
                    anchor: anchor_id,
                    size_before: builder.size,
                });
                builder.grow(1, 0, span)?;
            }
            Event::SequenceEnd { .. } => builder.close(span, Value::List)?,
            Event::MappingEnd { .. } => builder.close(span, |items| {
                let mut items = items.into_iter();
                Value::Map(std::iter::from_fn(|| items.next().zip(items.next())).collect())
            })?,
            Event::Alias { anchor_id, .. } => builder.alias(anchor_id, span)?,
            _ => {}
        }
    }
    Ok(builder.root.unwrap_or(Node {
        value: Value::Text { text: String::new(), quoted: false },
        place: Place::default(),
    }))
}

fn syntax_error(error: &granit_parser::ScanError, text: &str, limits: &Limits) -> Diagnostic {
    let at = error.marker().byte_offset().unwrap_or_default();
    let span = Span::new(at, text.ceil_char_boundary(at + 1));
    if matches!(error.kind(), granit_parser::ErrorKind::RecursionLimitExceeded) {
        return Diagnostic::from(limits.reached(Limit::Nesting)).at(span);
    }
    let (before, after) = text.split_at(text.floor_char_boundary(at));
    let mut nearby = before.lines().rev().take(3).chain(after.lines().take(1));
    let hint = match () {
        () if nearby.clone().any(|line| line.contains('\u{a0}')) => {
            "there is a no-break space near here; type a plain one"
        }
        () if text.trim_start().starts_with("```") => "remove the fences of a code block from around it",
        () if is_json_object(text) => "check the brackets, commas and quotes",
        () if nearby.any(|line| line.ends_with(": |")) => {
            "no line under a `|` may begin left of the first, so put `δ` in a table's corner"
        }
        () => "indent with spaces, and put regexes and symbols such as `*`, `[` and `#` in quotes",
    };
    let language = if is_json_object(text) { "JSON" } else { "YAML" };
    let cause = crate::text::visible(&error.info()).replace('`', "'");
    Diagnostic::error("syntax", format!("this is not valid {language}: {cause}")).at(span).with_hint(hint)
}

struct Open {
    items: Vec<Node>,
    span: Span,
    anchor: usize,
    size_before: usize,
}

struct Builder<'a> {
    limits: &'a Limits,
    open: Vec<Open>,
    /// Anchored nodes with their sizes. An alias is charged for its whole copy, which stops an alias bomb.
    anchors: FxHashMap<usize, (Node, usize)>,
    size: usize,
    root: Option<Node>,
}

impl Builder<'_> {
    /// What a node costs in steps, given the memory that it takes.
    const NODE_COST: usize = 128;

    fn grow(&mut self, nodes: usize, height: usize, span: Span) -> Read<()> {
        self.size += nodes;
        let nesting = self.limits.check(Limit::Nesting, self.open.len() + height);
        let within = nesting.and(self.limits.check(Limit::Steps, self.size.saturating_mul(Self::NODE_COST)));
        within.map_err(|reached| Diagnostic::from(reached).at(span))
    }

    fn add(&mut self, node: Node, anchor: usize, size_before: usize) -> Read<()> {
        if anchor != 0 {
            let size = self.size - size_before;
            self.grow(size, 0, node.span())?;
            self.anchors.insert(anchor, (node.clone(), size));
        }
        match (self.open.last_mut(), &self.root) {
            (Some(open), _) => open.items.push(node),
            (None, None) => self.root = Some(node),
            (None, Some(_)) if node.is_absent() => {}
            (None, Some(_)) => {
                return Err(
                    Diagnostic::error("ambiguous", "a second YAML document begins here").at(node.span())
                );
            }
        }
        Ok(())
    }

    fn close(&mut self, end: Span, make: impl FnOnce(Vec<Node>) -> Value) -> Read<()> {
        let Some(Open { items, span, anchor, size_before }) = self.open.pop() else { return Ok(()) };
        self.add(Node { value: make(items), place: Place::around(span.to(end)) }, anchor, size_before)
    }

    fn alias(&mut self, anchor: usize, span: Span) -> Read<()> {
        fn height(node: &Node) -> usize {
            match &node.value {
                Value::Text { .. } => 0,
                Value::List(items) => 1 + items.iter().map(height).max().unwrap_or(0),
                Value::Map(pairs) => {
                    1 + pairs.iter().map(|(key, value)| height(key).max(height(value))).max().unwrap_or(0)
                }
            }
        }
        let Some((node, size)) = self.anchors.get(&anchor).cloned() else {
            return Err(
                Diagnostic::error("syntax", "this alias refers to something that contains it").at(span)
            );
        };
        self.grow(size, height(&node), span)?;
        self.add(node, 0, 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(text: &str) -> Read<Node> {
        parse(text, &Limits::default())
    }

    #[test]
    fn scalars_keep_their_text() {
        let root = parsed("Word: 0011\nstate: no\ncopy: &x [1.0]\nagain: *x").unwrap();
        assert_eq!(root.require("word").unwrap().text(), Ok("0011"));
        assert_eq!(root.require("state").unwrap().text(), Ok("no"));
        assert_eq!(root.require("again").unwrap().list().unwrap()[0].text(), Ok("1.0"));
    }

    #[test]
    fn json_may_be_indented_with_tabs() {
        let root = parsed("{\n\t\"a\":\t[\n\t\t\"\\u03b5\\/\"\n\t]\n}").unwrap();
        assert_eq!(root.require("a").unwrap().list().unwrap()[0].text(), Ok("ε/"));
    }

    #[test]
    fn bombs_stop_at_a_limit() {
        let doubling =
            (0..40).map(|level| format!("k{}: &a{} [*a{level}, *a{level}]\n", level + 1, level + 1));
        let aliases: String = std::iter::once("k0: &a0 x\n".into()).chain(doubling).collect();
        for text in [aliases, "[".repeat(100_000), "- ".repeat(100_000)] {
            assert!(parsed(&text).unwrap_err().is_limit(), "{}", &text[..20]);
        }
    }
}
