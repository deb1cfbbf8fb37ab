//! The settings that a problem inherits from the assignment and may override.

use super::{Spec, points};
use crate::assignment::{Credit, Points, Task};
use crate::automata::{Alphabet, Symbol};
use crate::diagnostic::{Diagnostic, Feedback};
use crate::notation::Read;
use crate::notation::data::{Node, Value};
use crate::regex::Dialect;
use crate::text::quote;

#[derive(Clone)]
pub struct Settings {
    pub alphabet: Option<Alphabet>,
    pub dialect: Option<Dialect>,
    pub credit: Option<Credit>,
    pub feedback: Feedback,
}

impl Default for Settings {
    fn default() -> Self {
        Settings { alphabet: None, dialect: None, credit: None, feedback: Feedback::Hint }
    }
}

impl Settings {
    /// Unless the spec says otherwise, work in steps earns credit by steps.
    pub fn credit_for(&self, task: &Task) -> Credit {
        self.credit.unwrap_or(if matches!(task, Task::Language(_)) { Credit::EXACT } else { Credit::PARTIAL })
    }
}

impl<'a> Spec<'a> {
    pub(super) fn settings(&mut self, node: &'a Node, inherited: &Settings) -> Settings {
        Settings {
            alphabet: self.optional(node, "alphabet", alphabet).or_else(|| inherited.alphabet.clone()),
            dialect: self
                .optional(node, "dialect", |value| value.choice("dialect", &Dialect::NAMES))
                .or(inherited.dialect),
            credit: node
                .get("credit")
                .and_then(|value| self.credit(value, inherited.credit))
                .or(inherited.credit),
            feedback: self
                .optional(node, "feedback", |value| value.choice("feedback", &Feedback::NAMES))
                .unwrap_or(inherited.feedback),
        }
    }

    /// `exact`, `partial`, or settings that change the inherited ones.
    fn credit(&mut self, node: &'a Node, inherited: Option<Credit>) -> Option<Credit> {
        let mode =
            |node: &Node| node.choice("credit", &[("exact", Credit::EXACT), ("partial", Credit::PARTIAL)]);
        let with_mode =
            |mode: Credit| inherited.filter(|inherited| inherited.partial == mode.partial).unwrap_or(mode);
        if !matches!(node.value, Value::Map(_)) {
            return self.report(mode(node)).map(with_mode);
        }
        self.diagnostics.extend(node.key_errors(&["mode", "cap", "round", "wrong_form"]));
        let base = with_mode(self.optional(node, "mode", mode).unwrap_or(Credit::PARTIAL));
        let cap = |node: &Node| {
            share(node)
                .ok()
                .filter(|&cap| cap < 1.0)
                .ok_or_else(|| node.expected("a share below 1, since a wrong answer never earns full marks"))
        };
        let step = |node: &Node| {
            points(node)
                .ok()
                .filter(|&step| step > Points::ZERO)
                .ok_or_else(|| node.expected("a step above 0, such as `0.5`"))
        };
        Some(Credit {
            partial: base.partial,
            cap: self.optional(node, "cap", cap).or(base.cap),
            round: self.optional(node, "round", step).unwrap_or(base.round),
            wrong_form: self.optional(node, "wrong_form", share).unwrap_or(base.wrong_form),
        })
    }
}

fn share(node: &Node) -> Read<f64> {
    let text = node.text()?;
    let number = text
        .strip_suffix('%')
        .map_or_else(|| text.parse(), |percent| percent.trim().parse().map(|percent: f64| percent / 100.0));
    number
        .ok()
        .filter(|share| (0.0..=1.0).contains(share))
        .ok_or_else(|| node.expected("a share from 0 to 1, such as `0.5` or `50%`"))
}

fn alphabet(node: &Node) -> Read<Alphabet> {
    if node.as_text().is_some() {
        return Err(node.expected("a list of symbols").with_hint("write it as `[a, b]`"));
    }
    let mut symbols: Vec<Symbol> = Vec::new();
    for item in node.one_or_more() {
        let symbol = item
            .as_text()
            .filter(|symbol| !symbol.is_empty())
            .ok_or_else(|| item.expected("a symbol").with_hint("put a symbol such as `-` in quotes"))?;
        if symbols.iter().any(|earlier| earlier == symbol) {
            return Err(Diagnostic::error(
                "duplicate",
                format!("the symbol {} is listed twice", quote(symbol)),
            )
            .at(item.span()));
        }
        symbols.push(symbol.into());
    }
    Ok(Alphabet::new(symbols))
}
