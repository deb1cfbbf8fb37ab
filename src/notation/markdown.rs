//! An answer inside a Markdown code block.

use std::borrow::Cow;

use super::{Read, Reader};
use crate::diagnostic::{Diagnostic, Span};

impl Reader<'_> {
    /// The text with all but its one code block blanked out, so that places in it stay the same.
    pub fn code_only<'a>(&mut self, text: &'a str) -> Read<Cow<'a, str>> {
        if !text.contains("```") || self.declares("`") {
            return Ok(Cow::Borrowed(text));
        }
        let is_fence = |line: &&str| {
            line.trim().strip_prefix("```").is_some_and(|rest| !rest.trim_start_matches('`').contains('`'))
        };
        let fences: Vec<Span> =
            text.lines().filter(is_fence).take(3).map(|line| Span::of(line, text)).collect();
        let code = match fences[..] {
            [] => return Ok(Cow::Borrowed(text)),
            [open] => open.end()..text.len(),
            [open, close] => open.end()..close.start(),
            [_, _, second, ..] => {
                return Err(Diagnostic::error("ambiguous", "there is more than one code block")
                    .at(second)
                    .with_hint("keep only the answer"));
            }
        };
        let mut outside = text[..code.start].lines().chain(text[code.end..].lines()).map(str::trim);
        if let Some(line) = outside.find(|line| !line.is_empty() && !line.starts_with(['#', '`'])) {
            self.warn(
                Diagnostic::warning("ignored-text", "only the code block was read").at(Span::of(line, text)),
            );
        }
        Ok(Cow::Owned(blank(&text[..code.start]) + &text[code]))
    }
}

/// Spaces and line ends that take up the same bytes as `text`.
pub fn blank(text: &str) -> String {
    text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect()
}
