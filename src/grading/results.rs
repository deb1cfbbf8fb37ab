//! A class's results: the contents of `results.json`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::class::leads::Lead;
use super::{Outcome, Verdict};
use crate::assignment::{Assignment, Points, Problem, Task};
use crate::automata::Word;
use crate::diagnostic::{Diagnostic, Feedback, Notice};
use crate::notation::Read;

pub const SCHEMA: &str = "nerode/results/1";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Results {
    pub schema: String,
    pub assignment: String,
    #[serde(default)]
    pub title: Option<String>,
    pub max_points: Points,
    #[serde(default)]
    pub problems: Vec<ProblemInfo>,
    pub students: Vec<Student>,
    /// About the class as a whole, for staff.
    #[serde(default)]
    pub diagnostics: Vec<Notice>,
    #[serde(default)]
    pub ignored_files: Vec<String>,
    #[serde(default)]
    pub leads: Vec<Lead>,
}

/// What a report says of a problem, whoever answered it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ProblemInfo {
    pub id: String,
    pub prompt: Option<String>,
    pub max_points: Points,
    pub feedback: Feedback,
    pub accept: Vec<Word>,
    pub reject: Vec<Word>,
    /// A model answer, at `feedback: solution`.
    pub solution: Option<String>,
    /// Of all that decides its scores, so that a regrade can tell whether that changed. For staff only.
    pub digest: Option<String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Student {
    pub id: String,
    #[serde(default)]
    pub name: Option<String>,
    /// `None` while any answer is undecided.
    pub points: Option<Points>,
    #[serde(default)]
    pub late: bool,
    #[serde(default)]
    pub platform: Option<Platform>,
    /// The name of their reports in `students/`, without an extension.
    #[serde(default)]
    pub report: String,
    pub problems: Vec<Outcome>,
    /// About their files, such as one that matches no problem.
    #[serde(default)]
    pub diagnostics: Vec<Notice>,
    #[serde(default)]
    pub ignored_files: Vec<String>,
}

/// Where a submission was downloaded from, and what that platform knows it by.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Platform {
    pub name: String,
    pub ids: BTreeMap<String, String>,
}

impl Results {
    /// Reads a stored `results.json`.
    pub fn from_json(bytes: &[u8]) -> Read<Results> {
        #[derive(Deserialize)]
        struct Head {
            schema: String,
        }
        let unreadable = |error: serde_json::Error| {
            let cause = crate::text::cause(&error);
            Diagnostic::error("syntax", format!("this is not a results file of Nerode: {cause}"))
        };
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        match serde_json::from_slice::<Head>(bytes).map_err(unreadable)?.schema {
            schema if schema == SCHEMA => serde_json::from_slice(bytes).map_err(unreadable),
            schema => Err(Diagnostic::error(
                "newer-format",
                format!(
                    "this file has the schema {}, and this Nerode reads `{SCHEMA}`",
                    crate::text::quote(schema)
                ),
            )
            .with_hint("install a newer Nerode")),
        }
    }

    /// A student's outcomes as they may see them.
    pub fn limited(&self, student: &Student) -> Student {
        let feedback = |outcome: &Outcome| {
            self.problem(&outcome.id).map_or(Feedback::Verdict, |problem| problem.feedback)
        };
        Student {
            problems: student
                .problems
                .iter()
                .map(|outcome| outcome.clone().limited(feedback(outcome)))
                .collect(),
            id: student.id.clone(),
            name: student.name.clone(),
            platform: student.platform.clone(),
            report: student.report.clone(),
            diagnostics: student.diagnostics.clone(),
            ignored_files: student.ignored_files.clone(),
            ..*student
        }
    }

    /// The same results with nothing that is for staff only.
    pub fn for_students(self) -> Results {
        let students = self.students.iter().map(|student| self.limited(student)).collect();
        let problems =
            self.problems.into_iter().map(|problem| ProblemInfo { digest: None, ..problem }).collect();
        Results {
            problems,
            students,
            diagnostics: Vec::new(),
            ignored_files: Vec::new(),
            leads: Vec::new(),
            ..self
        }
    }

    pub fn problem(&self, id: &str) -> Option<&ProblemInfo> {
        self.problems.iter().find(|problem| problem.id == id)
    }

    /// Every student's outcome for the problem with this index.
    pub fn outcomes(&self, problem: usize) -> impl Iterator<Item = (&Student, &Outcome)> {
        self.students.iter().filter_map(move |student| Some((student, student.problems.get(problem)?)))
    }

    pub fn count(&self, problem: usize, verdict: Verdict) -> usize {
        self.outcomes(problem).filter(|(_, outcome)| outcome.verdict == verdict).count()
    }

    pub fn heading(&self) -> &str {
        self.title.as_deref().unwrap_or(&self.assignment)
    }
}

impl Student {
    pub fn add_up(&mut self) {
        self.points = self.problems.iter().map(|outcome| outcome.points).sum();
    }

    /// The points that are settled so far.
    pub fn decided_points(&self) -> Points {
        self.problems.iter().filter_map(|outcome| outcome.points).sum()
    }

    /// Their name and id, or their id alone.
    pub fn shown(&self) -> String {
        self.name
            .as_ref()
            .filter(|name| **name != self.id)
            .map_or_else(|| self.id.clone(), |name| format!("{name} ({})", self.id))
    }
}

impl ProblemInfo {
    pub fn of(problem: &Problem, assignment: &Assignment) -> ProblemInfo {
        let spelt = |words: &[Vec<_>]| words.iter().map(|word| problem.alphabet.spell(word)).collect();
        let (accept, reject) = if let Task::Language(task) = &problem.task {
            (spelt(&task.accept), spelt(&task.reject))
        } else {
            Default::default()
        };
        ProblemInfo {
            id: problem.id.clone(),
            prompt: problem.prompt.clone(),
            max_points: problem.points,
            feedback: problem.feedback,
            accept,
            reject,
            solution: (problem.feedback == Feedback::Solution)
                .then(|| problem.solution(&assignment.limits).ok().flatten())
                .flatten(),
            digest: Some(problem.digest()),
        }
    }
}
