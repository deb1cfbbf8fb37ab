//! The instructor's page: the scores, each problem's largest wrong groups, and what needs a person.

use askama::Template;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::{Html, badge, escape, exhibit, message, notice, rendered};
use crate::diagnostic::Severity;
use crate::grading::class::Group;
use crate::grading::{Outcome, Results, Student, Verdict};
use crate::report::wording::score;
use crate::text::{plural, quote, visible};

const GROUPS_SHOWN: usize = 3;
const MEMBERS_SHOWN: usize = 12;
/// A longer list of things that need attention starts out folded.
const OPEN_ITEMS: usize = 25;

#[derive(Template)]
#[template(path = "index.html")]
struct Index<'a> {
    results: &'a Results,
    attention: Vec<(Html, Html)>,
    /// How many students scored in each tenth of the points.
    bins: [usize; 10],
}

pub fn page(results: &Results) -> String {
    let mut bins = [0; 10];
    for points in results.students.iter().filter_map(|student| student.points) {
        bins[((points.out_of(results.max_points) * 10.0 + 1e-9) as usize).min(9)] += 1;
    }
    rendered(&Index { results, attention: attention(results), bins }).0
}

/// A link to a student's report, or to one problem in it.
fn link(student: &Student, problem: Option<usize>) -> Html {
    const UNSAFE: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');
    let part = problem.map(|index| format!("#p{}", index + 1)).unwrap_or_default();
    Html(format!(
        "<a href=\"students/{}.html{part}\">{}</a>",
        utf8_percent_encode(&student.report, UNSAFE),
        escape(&visible(&student.shown()))
    ))
}

/// Undecided answers first, then unreadable ones, then files that were not graded. Each as who and what.
fn attention(results: &Results) -> Vec<(Html, Html)> {
    let mut items = Vec::new();
    for verdict in [Verdict::Undecided, Verdict::Invalid] {
        for student in &results.students {
            let is_open = |(_, outcome): &(usize, &Outcome)| {
                outcome.verdict == verdict && outcome.by_hand.as_ref().is_none_or(|set| set.points.is_none())
            };
            for (index, outcome) in student.problems.iter().enumerate().filter(is_open) {
                let why = outcome
                    .diagnostics
                    .iter()
                    .find(|diagnostic| diagnostic.is_error())
                    .or(outcome.diagnostics.last());
                let why = message(
                    &why.map(|why| crate::report::wording::sentence(&why.message)).unwrap_or_default(),
                );
                items.push((
                    link(student, Some(index)),
                    Html(format!("<p>{} {} {why}</p>", escape(&outcome.id), badge(&verdict))),
                ));
            }
        }
    }
    for student in &results.students {
        let warnings = student.diagnostics.iter().filter(|about| about.diagnostic.severity != Severity::Note);
        items.extend(warnings.map(|about| {
            (link(student, None), message(&format!("{}: {}", quote(&about.file), about.diagnostic.message)))
        }));
        for (index, outcome) in
            student.problems.iter().enumerate().filter(|(_, outcome)| outcome.points.is_some())
        {
            let doubts = outcome
                .diagnostics
                .iter()
                .filter(|about| matches!(about.code(), "conflicting-files" | "credit-not-computed"));
            items.extend(doubts.map(|about| {
                (link(student, Some(index)), message(&format!("{}: {}", outcome.id, about.message)))
            }));
        }
    }
    items
}

impl Index<'_> {
    fn summary(&self) -> String {
        let mut totals: Vec<f64> =
            self.results.students.iter().filter_map(|student| Some(student.points?.as_f64())).collect();
        totals.sort_by(f64::total_cmp);
        let students = plural(self.results.students.len(), "student");
        match totals.len() {
            0 => students,
            n => {
                let (mean, median) =
                    (totals.iter().sum::<f64>() / n as f64, totals[n / 2].midpoint(totals[(n - 1) / 2]));
                format!(
                    "{students}. Mean {mean:.1} and median {median:.1} of {} points.",
                    self.results.max_points
                )
            }
        }
    }

    fn bar(&self, count: &usize) -> usize {
        count * 100 / self.bins.iter().max().map_or(1, |&most| most.max(1))
    }

    fn members(&self, group: &Group, problem: &usize) -> Html {
        let links =
            group.members.iter().take(MEMBERS_SHOWN).map(|(student, _)| link(student, Some(*problem)).0);
        let rest = group.members.len().saturating_sub(MEMBERS_SHOWN);
        Html(crate::text::list(links.chain((rest > 0).then(|| format!("{rest} more"))), "and"))
    }

    /// How a group's language is wrong.
    fn fault(&self, outcome: &Outcome) -> Html {
        let words = [
            ("Wrongly accepts", outcome.wrongly_accepted.first()),
            ("Wrongly rejects", outcome.wrongly_rejected.first()),
            ("Wrong output on", outcome.wrong_output_on.as_ref()),
        ];
        message(
            &words
                .into_iter()
                .filter_map(|(what, word)| Some(format!("{what} {}.", quote(word?))))
                .collect::<Vec<_>>()
                .join(" "),
        )
    }
}
