//! Wording shared by every message, and the one way that users' text gets into one.
//!
//! A message is plain text in which backticks enclose symbols, words and names. [`quote`] guarantees that
//! users' text holds no backtick or control character, so renderers can split on backticks safely.

use std::borrow::Cow;
use std::fmt::{self, Display, Write};

/// The most characters of a user's text that a message repeats.
const QUOTE_LENGTH: usize = 200;

/// Whether a character would act on a terminal, reorder a line or not show at all.
#[inline]
pub fn is_hidden(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{ad}' | '\u{61c}' | '\u{200b}'..='\u{200f}' | '\u{2028}'..='\u{202e}')
        || matches!(c, '\u{2060}'..='\u{2069}' | '\u{feff}' | '\u{fff9}'..='\u{fffb}' | '\u{fffe}' | '\u{ffff}')
}

/// The text on one line, with hidden characters spelt out as `\u{1b}`.
pub fn visible(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) || !text.contains(is_hidden) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        if is_hidden(c) { shown.extend(c.escape_default()) } else { shown.push(c) }
    }
    Cow::Owned(shown)
}

/// The same for text of several lines.
pub fn visible_lines(text: &str) -> String {
    if !text.contains(|c| c != '\n' && is_hidden(c)) {
        return text.into();
    }
    text.split('\n')
        .map(|line| visible(&line.replace('\t', "    ")).into_owned())
        .collect::<Vec<_>>()
        .join("\n")
}

/// A user's text in backticks, visible and cut to a readable length.
pub fn quote(text: impl Display) -> String {
    let mut head = Head(String::new());
    let _ = write!(head, "{text}");
    let Head(text) = head;
    let kept = text.char_indices().nth(QUOTE_LENGTH).map_or(text.len(), |(at, _)| at);
    let ellipsis = if kept < text.len() { "…" } else { "" };
    let shown = if text.is_empty() { Cow::Borrowed("\"\"") } else { visible(&text[..kept]) };
    format!("`{}{ellipsis}`", shown.replace('`', "\\u{60}"))
}

/// Keeps as much of a text as a quote can show, so that quoting a long one many times is cheap.
struct Head(String);

impl Write for Head {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let room = (4 * (QUOTE_LENGTH + 2)).saturating_sub(self.0.len());
        self.0.push_str(&text[..text.floor_char_boundary(room)]);
        if text.len() > room { Err(fmt::Error) } else { Ok(()) }
    }
}

/// The text without a pair of double quotes around it.
pub fn unquoted(text: &str) -> &str {
    text.strip_prefix('"').and_then(|inside| inside.strip_suffix('"')).unwrap_or(text)
}

/// Another library's error as a clause of a message.
pub fn cause(error: &dyn Display) -> String {
    let text = error.to_string();
    let text = visible(text.split(" (os error").next().unwrap_or_default()).replace('`', "'");
    let mut chars = text.chars();
    chars.next().into_iter().flat_map(char::to_lowercase).chain(chars).collect()
}

/// `a`, `a and b` or `a, b and c`, with the given last word.
pub fn list(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    let mut items = items.into_iter().peekable();
    let mut text = items.next().map(|first| first.to_string()).unwrap_or_default();
    while let Some(item) = items.next() {
        let _ = match items.peek() {
            Some(_) => write!(text, ", {item}"),
            None => write!(text, " {conjunction} {item}"),
        };
    }
    text
}

/// Users' texts quoted and listed, the first few of them if there are many.
pub fn quote_list(items: impl IntoIterator<Item = impl Display>, conjunction: &str) -> String {
    const SHOWN: usize = 12;
    let mut items = items.into_iter();
    let mut quoted: Vec<String> = items.by_ref().take(SHOWN).map(quote).collect();
    match items.count() {
        0 => {}
        rest => quoted.push(format!("{rest} more")),
    }
    list(quoted, conjunction)
}

/// `1 state` or `2 states`.
pub fn plural(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", thousands(count as u64), if count == 1 { "" } else { "s" })
}

/// `1,048,576`.
pub fn thousands(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        above => format!("{},{:03}", thousands(above), number % 1000),
    }
}

/// The name that a table of choices gives to `value`.
pub fn name_of<T: PartialEq>(names: &[(&'static str, T)], value: T) -> &'static str {
    names.iter().find(|(_, named)| *named == value).map_or("", |&(name, _)| name)
}

pub fn hex(bytes: &[u8]) -> String {
    bytes
        .iter()
        .flat_map(|byte| [byte >> 4, byte & 15])
        .filter_map(|digit| char::from_digit(digit.into(), 16))
        .collect()
}

/// A short digest, for telling whether something has changed.
pub fn digest(text: &str) -> String {
    hex(&<sha2::Sha256 as sha2::Digest>::digest(text)[..8])
}

/// The candidate that `typed` is most likely a misspelling of.
pub fn closest<'a>(typed: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed: String = typed.chars().take(QUOTE_LENGTH).flat_map(char::to_lowercase).collect();
    let tolerance = typed.chars().count().div_ceil(3);
    candidates
        .into_iter()
        .map(|candidate| (strsim::osa_distance(&typed, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, candidate)| candidate)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoted_text_cannot_leave_its_quotes() {
        assert_eq!(quote("a`b\x1b[2J\n\u{202e}"), r"`a\u{60}b\u{1b}[2J\n\u{202e}`");
        assert_eq!(quote("é".repeat(500)).chars().count(), QUOTE_LENGTH + 3);
    }

    #[test]
    fn lists_and_numbers_read_as_english() {
        assert_eq!(quote_list(["a", "b", "c"], "or"), "`a`, `b` or `c`");
        assert!(quote_list(0..20, "and").ends_with("`11` and 8 more"));
        assert_eq!(plural(1, "state"), "1 state");
        assert_eq!(plural(1_048_076, "state"), "1,048,076 states");
    }

    #[test]
    fn only_near_misses_are_suggested() {
        assert_eq!(closest("refrence", ["prompt", "reference"]), Some("reference"));
        assert_eq!(closest("colour", ["prompt", "reference"]), None);
    }
}
