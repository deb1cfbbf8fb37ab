//! GitHub Actions: annotations, and the step's outputs. No line begins with a student's text.

use super::feedback;
use crate::diagnostic::{Diagnostic, Severity};
use crate::grading::{Results, Student, Verdict};
use crate::report::wording;
use crate::text::{visible, visible_lines};

/// The runner also obeys the older `##[command]`, anywhere in a line.
fn data(text: &str) -> String {
    visible_lines(text).replace('%', "%25").replace('\n', "%0A").replace("##[", "## [")
}

fn annotation(
    level: &str,
    file: Option<&str>,
    place: Option<&Diagnostic>,
    title: &str,
    message: &str,
) -> String {
    let properties = [
        ("file", file.map(|file| visible(file).into_owned())),
        ("line", file.map(|_| place.and_then(|place| place.line).unwrap_or(1).to_string())),
        ("col", file.and(place).and_then(|place| place.column).map(|column| column.to_string())),
        ("title", Some(title.into())),
    ];
    let property = |(key, value): (&str, Option<String>)| {
        Some(format!("{key}={}", data(&value?).replace(':', "%3A").replace(',', "%2C")))
    };
    format!(
        "::{level} {}::{}\n",
        properties.into_iter().filter_map(property).collect::<Vec<_>>().join(","),
        data(message)
    )
}

/// `start` gives the line on which the answer to the problem with an index begins.
pub fn log(results: &Results, student: &Student, start: impl Fn(usize) -> Option<u32>) -> String {
    let mut log = String::new();
    for (index, outcome) in student.problems.iter().enumerate() {
        let level = match outcome.verdict {
            Verdict::Correct if outcome.diagnostics.is_empty() => continue,
            Verdict::Correct | Verdict::Undecided => "warning",
            _ => "error",
        };
        let whole = Diagnostic { line: start(index), ..Diagnostic::note("trace", "") };
        let placed = outcome.diagnostics.iter().filter(|diagnostic| diagnostic.line.is_some());
        let place = placed
            .min_by_key(|diagnostic| (!diagnostic.is_error(), diagnostic.severity != Severity::Note))
            .unwrap_or(&whole);
        log += &annotation(
            level,
            outcome.file.as_deref(),
            Some(place),
            &format!("{}: {}", outcome.id, outcome.verdict.name()),
            &feedback(outcome),
        );
    }
    for notice in &student.diagnostics {
        let level = if notice.diagnostic.severity == Severity::Note { "notice" } else { "warning" };
        log += &annotation(
            level,
            Some(&notice.file),
            Some(&notice.diagnostic),
            notice.diagnostic.code(),
            &notice.diagnostic.sentences(),
        );
    }
    log + &format!("Score: {}\n", wording::total(results, student))
}

/// Lines for `GITHUB_OUTPUT`. The score is empty while an answer is undecided.
pub fn outputs(results: &Results, student: &Student) -> String {
    let score = student.points.map(|points| points.to_string()).unwrap_or_default();
    let passed = student.problems.iter().all(|outcome| outcome.verdict == Verdict::Correct);
    format!("score={score}\nmax-score={}\npassed={passed}\n", results.max_points)
}
