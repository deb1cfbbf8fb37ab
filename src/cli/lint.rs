//! `nerode lint`.

use std::path::PathBuf;

use super::spec::Spec;
use super::{Exit, Status, console};
use crate::assignment::{Assignment, Form, Problem, Task};
use crate::automata::Dfa;
use crate::diagnostic::{Diagnostic, Error, Notice, Severity};
use crate::grading::Verdict;
use crate::limits::Limits;
use crate::report::terminal::{self, BOLD};
use crate::text::{plural, visible, visible_lines};

#[derive(clap::Args)]
pub struct Args {
    /// The assignment
    spec: PathBuf,
    /// Fail on warnings too
    #[arg(long)]
    strict: bool,
}

const WORDS: usize = 6;

pub fn run(args: &Args, limits: Limits) -> Status {
    let (notices, languages) = match Spec::quietly(&args.spec, limits) {
        Ok(Spec { assignment, .. }) => {
            let notices = assignment.lint().into_iter().chain(wrong_solutions(&assignment));
            (notices.collect(), assignment.problems.iter().filter_map(described).collect())
        }
        Err(error) if !args.spec.is_file() => return Err(error),
        Err(error) if error.notices().iter().any(|notice| notice.diagnostic.code() == "newer-format") => {
            return Err(error);
        }
        Err(Error(notices)) => (notices, String::new()),
    };
    let [errors, warnings] = [Severity::Error, Severity::Warning]
        .map(|severity| notices.iter().filter(|notice| notice.diagnostic.severity == severity).count());
    let found: String = notices.iter().map(|notice| terminal::notice(notice) + "\n").collect();
    console::text(&format!(
        "{languages}{found}{BOLD}{}, {}{BOLD:#}\n",
        plural(errors, "error"),
        plural(warnings, "warning")
    ))?;
    Ok(if errors > 0 || (args.strict && warnings > 0) { Exit::Negative } else { Exit::Done })
}

/// The prompt above the shortest words in and out of the language, for a person to compare.
fn described(problem: &Problem) -> Option<String> {
    let reference = match &problem.task {
        Task::Words(task) if !task.shown => task.languages.first()?,
        _ => problem.open_language().filter(|(task, _)| task.form != Form::Transducer)?.1,
    };
    let dfa = reference.language.dfa().ok()?;
    let words = |dfa: &Dfa| {
        let words: Vec<String> =
            dfa.first_words(WORDS + 1).iter().map(|word| problem.alphabet.spell(word).to_string()).collect();
        let shown = words
            .iter()
            .take(WORDS)
            .map(String::as_str)
            .chain((words.len() > WORDS).then_some("…"))
            .chain(words.is_empty().then_some("none"));
        visible(&shown.collect::<Vec<_>>().join(", ")).into_owned()
    };
    let prompt = visible_lines(problem.prompt.as_deref().unwrap_or_default());
    let size = plural(dfa.state_count(), "state");
    Some(format!(
        "{BOLD}{}{BOLD:#} ({size}) {prompt}\n    in:  {}\n    out: {}\n\n",
        problem.id,
        words(dfa),
        words(&dfa.complement())
    ))
}

/// The instructor's own chains of equalities, checked as a student's would be.
fn wrong_solutions(assignment: &Assignment) -> Vec<Notice> {
    let fault = |problem: &Problem| {
        let Task::Equalities { solution: Some(solution), .. } = &problem.task else { return None };
        let outcome = assignment
            .check(&problem.id, solution.as_bytes())
            .filter(|outcome| outcome.verdict != Verdict::Correct)?;
        let why = outcome.diagnostics.first().map_or("", Diagnostic::message);
        Some(
            Diagnostic::error(
                "wrong-step",
                format!("this problem's `solution` would not earn full marks: {why}"),
            )
            .at(problem.span),
        )
    };
    assignment.source.notices(&assignment.file, assignment.problems.iter().filter_map(fault).collect())
}
