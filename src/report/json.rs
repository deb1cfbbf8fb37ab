//! JSON that is safe to print and easy to diff: a key to a line, lists of words on one, and no hidden characters.

use std::io;

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use crate::text::is_hidden;

#[derive(Default)]
struct Layout {
    /// For each open list or object, whether its members have lines of their own.
    open: Vec<bool>,
    /// Whether the next value is the first of a list, whose layout it decides.
    starts_list: bool,
}

impl Layout {
    fn line<W: ?Sized + io::Write>(&self, out: &mut W) -> io::Result<()> {
        out.write_all(&b"\n                "[..1 + self.open.len().min(16)])
    }

    fn close<W: ?Sized + io::Write>(&mut self, out: &mut W, bracket: &[u8]) -> io::Result<()> {
        self.starts_list = false;
        if self.open.pop() == Some(true) {
            self.line(out)?;
        }
        out.write_all(bracket)
    }

    fn break_lines<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.open.last_mut().into_iter().for_each(|has_lines| *has_lines = true);
        self.line(out)
    }
}

impl Formatter for Layout {
    fn begin_array<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.open.push(false);
        out.write_all(b"[")
    }

    fn begin_array_value<W: ?Sized + io::Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.starts_list = first;
        match (first, self.open.last()) {
            (true, _) => Ok(()),
            (_, Some(true)) => out.write_all(b",").and_then(|()| self.line(out)),
            _ => out.write_all(b", "),
        }
    }

    fn end_array<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"]")
    }

    fn begin_object<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        if std::mem::take(&mut self.starts_list) {
            self.break_lines(out)?;
        }
        self.open.push(false);
        out.write_all(b"{")
    }

    fn begin_object_key<W: ?Sized + io::Write>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        out.write_all(if first { b"" } else { b"," })?;
        self.break_lines(out)
    }

    fn begin_object_value<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn end_object<W: ?Sized + io::Write>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b"}")
    }

    fn write_string_fragment<W: ?Sized + io::Write>(
        &mut self,
        out: &mut W,
        fragment: &str,
    ) -> io::Result<()> {
        if !fragment.contains(is_hidden) {
            return out.write_all(fragment.as_bytes());
        }
        fragment.chars().try_for_each(|c| {
            if is_hidden(c) { write!(out, "\\u{:04x}", c as u32) } else { write!(out, "{c}") }
        })
    }
}

pub fn write(value: &impl Serialize, mut out: impl io::Write) -> io::Result<()> {
    value.serialize(&mut Serializer::with_formatter(&mut out, Layout::default()))?;
    out.write_all(b"\n")?;
    out.flush()
}

pub fn text(value: &impl Serialize) -> String {
    let mut bytes = Vec::new();
    write(value, &mut bytes).ok().and_then(|()| String::from_utf8(bytes).ok()).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    #[test]
    fn words_stay_on_one_line_and_hidden_characters_are_escaped() {
        let value = json!({"words": [["a", "b"], []], "list": [{"name": "\u{202e}\u{9b}"}, {}], "none": []});
        let text = super::text(&value);
        assert_eq!(
            text,
            "{\n \"words\": [[\"a\", \"b\"], []],\n \"list\": [\n  {\n   \"name\": \"\\u202e\\u009b\"\n  },\n  {}\n ],\n \"none\": []\n}\n"
        );
        assert_eq!(serde_json::from_str::<serde_json::Value>(&text).unwrap(), value);
    }
}
