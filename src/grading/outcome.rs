//! What came of one answer to one problem.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::assignment::{Points, Problem};
use crate::automata::{Alphabet, Word};
use crate::diagnostic::{Diagnostic, Feedback, Span};
use crate::notation::write::diagram::Highlight;
use crate::notation::{AnswerKind, Machine};
use crate::regex::Dialect;

/// The judgement of one answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The same language, in the required form.
    Correct,
    /// Another language, or work with a wrong step.
    Incorrect,
    /// The right language, but not as asked.
    WrongForm,
    /// It could not be read.
    Invalid,
    /// Nothing was handed in.
    Missing,
    /// It needs a person, for instance because a limit was reached.
    Undecided,
}

impl Verdict {
    pub(crate) const ALL: [Verdict; 6] = [
        Verdict::Correct,
        Verdict::Incorrect,
        Verdict::WrongForm,
        Verdict::Invalid,
        Verdict::Missing,
        Verdict::Undecided,
    ];

    /// Its name in `results.json`, such as `wrong-form`.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Correct => "correct",
            Verdict::Incorrect => "incorrect",
            Verdict::WrongForm => "wrong-form",
            Verdict::Invalid => "invalid",
            Verdict::Missing => "missing",
            Verdict::Undecided => "undecided",
        }
    }
}

/// The verdict, points and feedback for one answer. It serializes as an entry of `results.json`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Outcome {
    pub(crate) id: String,
    pub(crate) verdict: Verdict,
    pub(crate) points: Option<Points>,
    pub(crate) max_points: Points,
    pub(crate) file: Option<String>,
    #[serde(default)]
    pub(crate) kind: Option<AnswerKind>,
    pub(crate) wrongly_accepted: Vec<Word>,
    pub(crate) wrongly_rejected: Vec<Word>,
    /// The shortest input on which a transducer's output is wrong.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) wrong_output_on: Option<Word>,
    pub(crate) group: Option<String>,
    pub(crate) repair: Option<Box<Repair>>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    #[serde(rename = "override", default, skip_serializing_if = "Option::is_none")]
    pub(crate) by_hand: Option<Box<Override>>,
    /// Of the answer's text, so that a regrade can tell whether that changed.
    #[serde(default)]
    pub(crate) digest: Option<String>,
    #[serde(skip)]
    pub(crate) exhibit: Option<Arc<Exhibit>>,
}

/// The student's own answer after the fewest edits found.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Repair {
    pub edits: usize,
    /// A regex as text, or a machine in the layout of a spec's `machine:`.
    pub answer: serde_json::Value,
}

/// What an instructor set by hand.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Override {
    pub points: Option<Points>,
    pub comment: Option<String>,
    /// What Nerode gave.
    pub computed_points: Option<Points>,
}

/// The answer as a report shows it.
#[derive(Debug)]
pub enum Exhibit {
    /// A regex or other typed work, with the places to mark.
    Text {
        text: String,
        marks: Vec<Span>,
    },
    Machine {
        machine: Machine,
        alphabet: Alphabet,
        dialect: Dialect,
        highlight: Highlight,
    },
}

impl Outcome {
    /// An outcome with the points that its verdict earns when there is no partial credit.
    pub(crate) fn new(problem: &Problem, verdict: Verdict) -> Outcome {
        let points = match verdict {
            Verdict::Correct => Some(problem.points),
            Verdict::Undecided => None,
            _ => Some(Points::ZERO),
        };
        Outcome {
            id: problem.id.clone(),
            verdict,
            points,
            max_points: problem.points,
            file: None,
            kind: None,
            wrongly_accepted: Vec::new(),
            wrongly_rejected: Vec::new(),
            wrong_output_on: None,
            group: None,
            repair: None,
            diagnostics: Vec::new(),
            by_hand: None,
            digest: None,
            exhibit: None,
        }
    }

    /// The outcome of an answer that could not be judged. A limit is never the student's fault.
    pub(crate) fn failed(problem: &Problem, error: Diagnostic) -> Outcome {
        Outcome::new(problem, if error.is_limit() { Verdict::Undecided } else { Verdict::Invalid })
            .with(error)
    }

    #[must_use]
    pub(crate) fn with(mut self, diagnostic: Diagnostic) -> Outcome {
        self.diagnostics.push(diagnostic);
        self
    }

    /// Only what a student may see at this level.
    #[must_use]
    pub(crate) fn limited(mut self, feedback: Feedback) -> Outcome {
        self.diagnostics.retain(|diagnostic| diagnostic.feedback <= feedback);
        if feedback < Feedback::Counterexample {
            (self.wrongly_accepted, self.wrongly_rejected, self.wrong_output_on, self.group) =
                Default::default();
        }
        if feedback < Feedback::Solution {
            self.repair = None;
        }
        self
    }

    /// The judgement.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// The points earned, or `None` if the answer is undecided.
    pub fn points(&self) -> Option<f64> {
        self.points.map(Points::as_f64)
    }

    /// The first words that the answer accepts and should not, the shortest first.
    pub fn wrongly_accepted(&self) -> &[Word] {
        &self.wrongly_accepted
    }

    /// The first words that the answer rejects and should not, the shortest first.
    pub fn wrongly_rejected(&self) -> &[Word] {
        &self.wrongly_rejected
    }

    /// How the answer was read, what is wrong with it, and how its score came about.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}
