//! JUnit XML, as GitLab and most other CI systems read it.

use html_escape::encode_double_quoted_attribute;

use super::{feedback, overview};
use crate::grading::{Outcome, Results, Student, Verdict};
use crate::text::visible_lines;

/// The characters that XML forbids are all among the hidden ones.
fn escape(text: &str) -> String {
    encode_double_quoted_attribute(&visible_lines(text)).into_owned()
}

fn element(outcome: &Outcome) -> Option<&'static str> {
    match outcome.verdict {
        Verdict::Correct => None,
        Verdict::Undecided => Some("skipped"),
        _ => Some("failure"),
    }
}

pub fn report(results: &Results, student: &Student) -> String {
    let suite = escape(&results.assignment);
    let case = |outcome: &Outcome| {
        let file =
            outcome.file.as_ref().map(|file| format!(" file=\"{}\"", escape(file))).unwrap_or_default();
        let (name, message) = element(outcome).map_or(("system-out", String::new()), |name| {
            (name, format!(" message=\"{}\"", outcome.verdict.name()))
        });
        format!(
            "    <testcase classname=\"{suite}\" name=\"{}\"{file}>\n      <{name}{message}>{}</{name}>\n    </testcase>\n",
            escape(&outcome.id),
            escape(&feedback(outcome))
        )
    };
    let count = |name| student.problems.iter().filter(|outcome| element(outcome) == Some(name)).count();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"{suite}\" tests=\"{}\" failures=\"{}\" errors=\"0\" skipped=\"{}\">\n{}    <system-out>{}</system-out>\n  </testsuite>\n</testsuites>\n",
        student.problems.len(),
        count("failure"),
        count("skipped"),
        student.problems.iter().map(case).collect::<String>(),
        escape(&overview(results, student)),
    )
}
