//! One student's results as CI systems and autograders want them.

pub mod autograders;
pub mod github;
pub mod junit;

use super::wording::{self, score};
use crate::grading::{Outcome, Results, Student};
use crate::text::quote;

/// The most characters of feedback on one answer. Platforms cut or refuse long output.
const MOST_OUTPUT: usize = 1900;

fn capped(text: String) -> String {
    text.char_indices().nth(MOST_OUTPUT).map_or_else(|| text.clone(), |(cut, _)| format!("{}…", &text[..cut]))
}

/// The verdict, the points and all the feedback, as plain text.
fn feedback(outcome: &Outcome) -> String {
    let verdict = format!("{} ({}).", outcome.verdict.label(), score(outcome.points, outcome.max_points));
    capped([verdict].into_iter().chain(wording::plain(outcome)).collect::<Vec<_>>().join("\n"))
}

/// The total, and what there is to say of the files.
fn overview(results: &Results, student: &Student) -> String {
    let notices = student
        .diagnostics
        .iter()
        .map(|notice| format!("File {}: {}", quote(&notice.file), notice.diagnostic.sentences()));
    capped([wording::total(results, student) + "."].into_iter().chain(notices).collect::<Vec<_>>().join("\n"))
}
