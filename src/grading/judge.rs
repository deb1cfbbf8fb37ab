//! One answer to one problem, whatever its kind.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Outcome, Verdict, language, steps};
use crate::assignment::{Assignment, Problem, Task};
use crate::diagnostic::{Diagnostic, Position};
use crate::limits::Limits;
use crate::notation::{Reader, Source};

impl Assignment {
    /// Grades one answer, in any notation, to the problem with this id. `None` if there is no such problem.
    ///
    /// The outcome holds only what the problem's `feedback` lets a student see.
    pub fn check(&self, problem: &str, answer: &[u8]) -> Option<Outcome> {
        let problem = self.problems.iter().find(|candidate| candidate.id == problem)?;
        let outcome = Source::decode(answer, &self.limits).map_or_else(
            |error| Outcome::failed(problem, error),
            |source| judge(problem, &source, &self.limits),
        );
        Some(outcome.limited(problem.feedback))
    }
}

/// Places count from the start of the answer, so that one outcome serves wherever the same text stands.
pub fn judge(problem: &Problem, source: &Source, limits: &Limits) -> Outcome {
    contained(problem, || {
        let mut reader = Reader::new(problem.dialect, Some(&problem.alphabet), limits);
        let judged = match &problem.task {
            _ if source.text.trim().is_empty() => Ok(Outcome::new(problem, Verdict::Missing)
                .with(Diagnostic::warning("empty-answer", "the answer is empty"))),
            Task::Language(task) => {
                reader.answer(&source.text).and_then(|answer| language::judge(problem, task, &answer, limits))
            }
            _ => steps::judge(problem, &mut reader, &source.text),
        };
        let mut outcome = judged.unwrap_or_else(|error| Outcome::failed(problem, error));
        outcome.diagnostics.splice(0..0, source.warning().into_iter().chain(reader.warnings));
        outcome
            .diagnostics
            .iter_mut()
            .for_each(|diagnostic| diagnostic.locate(&source.text, Position::START));
        Outcome { digest: Some(crate::text::digest(source.text.trim())), ..outcome }
    })
}

/// A fault in Nerode must cost one answer its verdict, and never the class its results.
fn contained(problem: &Problem, judge: impl FnOnce() -> Outcome) -> Outcome {
    catch_unwind(AssertUnwindSafe(judge)).unwrap_or_else(|_| {
        let error = Diagnostic::error("internal-error", "Nerode failed on this answer")
            .with_hint("it needs grading by hand; please report this");
        Outcome::new(problem, Verdict::Undecided).with(error)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_leaves_the_answer_undecided() {
        let assignment = crate::assignment::tests::spec("problems: [{id: q1, reference: {regex: a}}]");
        let outcome = contained(&assignment.problems[0], || panic!("on purpose"));
        assert_eq!(
            (outcome.verdict, outcome.points, outcome.diagnostics[0].code()),
            (Verdict::Undecided, None, "internal-error")
        );
    }
}
