//! The simple macros that a LaTeX file defines for itself.

use std::cell::Cell;

use rustc_hash::FxHashMap;

use crate::notation::latex::{command, enclosed};

/// How many commands one label may expand, since macros can refer to each other.
const MOST_EXPANSIONS: usize = 200;

/// The most bytes in a definition, or in what one use of it gives.
const LONGEST: usize = 2000;

struct Macro<'a> {
    takes_argument: bool,
    body: &'a str,
}

pub struct Macros<'a> {
    by_name: FxHashMap<&'a str, Macro<'a>>,
    work: Cell<usize>,
}

impl<'a> Macros<'a> {
    pub fn find(text: &'a str) -> Self {
        let definition =
            |(at, _): (usize, &str)| match command(&text[at..text.floor_char_boundary(at + LONGEST)]) {
                ("newcommand" | "renewcommand" | "providecommand" | "def", rest) => defined(rest),
                ("let", rest) => alias(rest),
                _ => None,
            };
        Macros { by_name: text.match_indices('\\').filter_map(definition).collect(), work: Cell::new(0) }
    }

    /// The bytes that expanding has copied so far.
    pub fn work(&self) -> usize {
        self.work.get()
    }

    pub fn expand(&self, text: &str) -> String {
        let (mut done, mut rest) = (String::new(), text.to_string());
        for _ in 0..MOST_EXPANSIONS {
            let Some(at) = rest.find('\\') else { break };
            let (name, after) = command(&rest[at..]);
            let used = self.by_name.get(name).and_then(|found| found.apply(after));
            done.push_str(&rest[..if used.is_some() { at } else { rest.len() - after.len() }]);
            rest = used.unwrap_or_else(|| after.into());
            self.work.update(|work| work + rest.len());
        }
        done + &rest
    }
}

impl Macro<'_> {
    /// The body, and then the text that follows its use.
    fn apply(&self, after: &str) -> Option<String> {
        let (argument, after) = match self.takes_argument {
            true => enclosed(after.trim_start(), '{', '}')?,
            false => ("", after.trim_start_matches("{}")),
        };
        (self.body.matches("#1").count() * argument.len() <= LONGEST)
            .then(|| format!("{} {after}", self.body.replace("#1", argument)))
    }
}

/// `{\name}{body}`, `{\name}[1]{body}` or `\name#1{body}`. One with more arguments is left unknown.
fn defined(text: &str) -> Option<(&str, Macro<'_>)> {
    let (name, rest) = command(text.trim_start_matches(['*', ' ', '{']));
    let rest = rest.trim_start_matches(['}', ' ']);
    let after_argument = rest.strip_prefix("[1]").or_else(|| rest.strip_prefix("#1"));
    let (body, _) = enclosed(after_argument.unwrap_or(rest).trim_start(), '{', '}')?;
    (!name.is_empty()).then_some((name, Macro { takes_argument: after_argument.is_some(), body }))
}

/// `\name\other` or `\name=\other`.
fn alias(text: &str) -> Option<(&str, Macro<'_>)> {
    let (name, rest) = command(text.trim_start());
    let rest = rest.trim_start_matches([' ', '=']);
    let body = rest.get(..=command(rest).0.len()).filter(|body| body.len() > 1)?;
    (!name.is_empty()).then_some((name, Macro { takes_argument: false, body }))
}
