//! The assignment spec: its model, how it is read, its lint, and sealing.

mod blocks;
pub mod generate;
mod lint;
mod names;
mod parse;
mod points;
mod reference;
mod seal;
mod solution;
#[cfg(feature = "web")]
mod statement;
mod task;

#[cfg(test)]
pub mod tests;

pub use blocks::foreign;
pub use names::{Match, normal};
pub use parse::{check_format, points};
pub use points::Points;
pub use reference::Reference;
pub use seal::Seal;
pub use solution::failed_pumping;
#[cfg(feature = "web")]
pub use statement::Given;
pub use task::{Ask, Form, Key, LanguageTask, Operation, Require, Task, WordsTask};

use crate::automata::Alphabet;
use crate::diagnostic::{Feedback, Notice, Span};
use crate::limits::Limits;
use crate::notation::Source;
use crate::regex::Dialect;

/// The newest format of spec, sealed spec and overrides file.
pub const FORMAT: u32 = 1;

/// A spec that has been read and checked, with each reference's minimal DFA built once.
#[derive(Debug)]
pub struct Assignment {
    pub(crate) id: String,
    pub(crate) title: Option<String>,
    pub(crate) problems: Vec<Problem>,
    pub(crate) limits: Limits,
    pub(crate) warnings: Vec<Notice>,
    pub(crate) names: names::Names,
    /// The spec's file name and text, for messages that point into it.
    pub(crate) file: String,
    pub(crate) source: Source,
}

#[derive(Debug)]
pub struct Problem {
    pub id: String,
    pub prompt: Option<String>,
    pub points: Points,
    pub alphabet: Alphabet,
    pub dialect: Dialect,
    /// Whether the spec chose the dialect, or left it to the default.
    pub dialect_is_stated: bool,
    pub credit: Credit,
    pub feedback: Feedback,
    pub files: Vec<glob::Pattern>,
    pub task: Task,
    pub span: Span,
}

/// How an answer that is not right is scored. `docs/scoring.md` gives the rules.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Credit {
    pub partial: bool,
    /// The most that a wrong answer can earn, as a share.
    pub cap: Option<f64>,
    /// Partial scores are rounded down to a multiple of this.
    pub round: Points,
    /// The share for the right language in the wrong form.
    pub wrong_form: f64,
}

impl Credit {
    pub const EXACT: Credit = Credit { partial: false, cap: None, round: Points::HUNDREDTH, wrong_form: 0.0 };
    pub const PARTIAL: Credit = Credit { partial: true, wrong_form: 0.5, ..Credit::EXACT };
}

impl Assignment {
    /// The spec's `id`, or its file's stem.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The problems' ids, in order.
    pub fn problem_ids(&self) -> impl ExactSizeIterator<Item = &str> {
        self.problems.iter().map(|problem| problem.id.as_str())
    }

    /// What in the spec or its references was read as it was probably meant.
    pub fn warnings(&self) -> &[Notice] {
        &self.warnings
    }

    pub(crate) fn max_points(&self) -> Points {
        self.problems.iter().map(|problem| problem.points).sum()
    }
}
