//! Text for a terminal. It is always styled, and the stream that prints it drops the styles where they do not belong.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anstyle::{AnsiColor, Style};
use tabled::builder::Builder;
use tabled::settings::object::Columns;
use tabled::settings::{Alignment, Style as Borders};

use super::wording::{self, score};
use crate::diagnostic::{Diagnostic, Excerpt, Notice, Severity};
use crate::grading::{Outcome, Results, Student, Verdict};
use crate::text::{visible, visible_lines};

pub const BOLD: Style = Style::new().bold();
const DIM: Style = Style::new().dimmed();

/// A diagnostic as a compiler would print it.
pub fn diagnostic(diagnostic: &Diagnostic, file: Option<&str>) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mut group = Group::with_title(level.primary_title(&diagnostic.message).id(diagnostic.code()));
    let file = file.filter(|file| !file.is_empty()).map(visible);
    match (diagnostic.excerpt.as_deref(), diagnostic.line, file) {
        (Some(Excerpt { before, at, after }), Some(line), file) => {
            // The column is counted from the text, so what was cut from the line's start is made up with spaces.
            let cut = (diagnostic.column.unwrap_or(1) as usize).saturating_sub(before.chars().count() + 1);
            let (before, after) =
                (" ".repeat(cut) + before, if after.is_empty() && at.is_empty() { " " } else { after });
            let place = AnnotationKind::Primary.span(before.len()..before.len() + at.len());
            group = group.element(
                Snippet::source(format!("{before}{at}{after}"))
                    .path(file)
                    .line_start(line as usize)
                    .annotation(place),
            );
        }
        (_, line, Some(file)) => {
            group = group
                .element(line.into_iter().fold(Origin::path(file), |origin, line| origin.line(line as usize)))
        }
        _ => {}
    }
    if let Some(hint) = &diagnostic.hint {
        group = group.element(Level::HELP.message(visible(hint)));
    }
    Renderer::styled().render(&[group]) + "\n"
}

pub fn notice(notice: &Notice) -> String {
    diagnostic(&notice.diagnostic, Some(&notice.file))
}

pub fn indented(text: &str) -> String {
    text.lines().map(|line| format!("    {line}\n")).collect()
}

fn outcome(results: &Results, outcome: &Outcome) -> String {
    let colour = match outcome.verdict {
        Verdict::Correct => AnsiColor::Green,
        Verdict::Incorrect | Verdict::Invalid => AnsiColor::Red,
        _ => AnsiColor::Yellow,
    };
    let (style, verdict) = (colour.on_default().bold(), outcome.verdict);
    let file =
        outcome.file.as_ref().map(|file| format!("  {DIM}{}{DIM:#}", visible(file))).unwrap_or_default();
    let mut text = format!(
        "{style}{} {}: {}{style:#}  {}{file}\n",
        verdict.sign(),
        outcome.id,
        verdict.name(),
        score(outcome.points, outcome.max_points)
    );
    let mut details: Vec<String> =
        if verdict == Verdict::Missing { Vec::new() } else { wording::lead(outcome) };
    details.extend(outcome.diagnostics.iter().map(|remark| match remark.severity {
        Severity::Note => remark.sentences(),
        _ => diagnostic(remark, outcome.file.as_deref().filter(|_| remark.line.is_some())),
    }));
    let solution = results.problem(&outcome.id).and_then(|info| info.solution.as_ref());
    details.extend(
        solution
            .filter(|_| !matches!(verdict, Verdict::Correct | Verdict::Missing))
            .map(|solution| format!("A model answer:\n{}", indented(&visible_lines(solution)))),
    );
    text.extend(details.iter().map(|detail| indented(detail)));
    text
}

/// One student's feedback. They must be limited to what they may see.
pub fn student(results: &Results, student: &Student) -> String {
    let outcomes = student.problems.iter().map(|judged| outcome(results, judged));
    let notices = student.diagnostics.iter().map(|about| format!("\n{}", notice(about)));
    outcomes
        .chain(notices)
        .chain([format!("\n{BOLD}{}{BOLD:#}\n", wording::total(results, student))])
        .collect()
}

/// Each problem's verdicts and mean points.
pub fn summary(results: &Results) -> String {
    let mut table = Builder::new();
    table.push_record(["problem"].into_iter().chain(Verdict::ALL.map(Verdict::name)).chain(["mean"]));
    for (index, problem) in results.problems.iter().enumerate() {
        let counts = Verdict::ALL.map(|verdict| {
            Some(results.count(index, verdict))
                .filter(|&count| count > 0)
                .map_or("·".into(), |count| count.to_string())
        });
        let points: Vec<f64> = results.outcomes(index).filter_map(|(_, outcome)| outcome.points()).collect();
        let mean = if points.is_empty() {
            "?".into()
        } else {
            format!("{:.2}", points.iter().sum::<f64>() / points.len() as f64)
        };
        table.push_record(
            [problem.id.clone()]
                .into_iter()
                .chain(counts)
                .chain([format!("{mean} / {}", problem.max_points)]),
        );
    }
    table.build().with(Borders::rounded()).modify(Columns::new(1..), Alignment::right()).to_string() + "\n"
}
