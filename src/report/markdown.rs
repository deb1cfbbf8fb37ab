//! A student's report in Markdown.

use super::wording::{self, pieces, score};
use crate::diagnostic::{Diagnostic, Excerpt, Severity};
use crate::grading::{Exhibit, Outcome, ProblemInfo, Results, Student, Verdict};
use crate::notation::write::{Settings, table};
use crate::text::{quote, visible, visible_lines};

/// Text that no renderer takes for markup, a link or a mention.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    let mut previous = ' ';
    for c in visible(text).chars() {
        match c {
            '<' => escaped.push_str("&lt;"),
            '\\' | '`' | '*' | '_' | '[' | ']' | '>' | '#' | '|' | '~' | '&' | '$' | '@' => {
                escaped.extend(['\\', c])
            }
            '/' if previous == ':' => escaped.push_str("\\/"),
            _ => escaped.push(c),
        }
        previous = c;
    }
    escaped
}

/// A message, with what is between backticks as code.
pub fn message(text: &str) -> String {
    pieces(text)
        .map(|(piece, is_code)| if is_code { format!("`{}`", visible(piece)) } else { escape(piece) })
        .collect()
}

/// A block of code, fenced so that nothing in it can end it.
pub fn fenced(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(3.max(longest + 1));
    format!("{fence}text\n{}\n{fence}", visible_lines(text.trim_matches('\n')))
}

/// `student` must be limited to what they may see.
pub fn student(results: &Results, student: &Student) -> String {
    let row = |outcome: &Outcome| {
        format!(
            "\n| {} | {} {} | {} |",
            escape(&outcome.id),
            outcome.verdict.sign(),
            outcome.verdict.label(),
            score(outcome.points, outcome.max_points)
        )
    };
    let mut blocks = vec![
        format!("# {}: {}", escape(results.heading()), escape(&student.shown())),
        format!("**{}**", wording::total(results, student)),
        format!(
            "| Problem | Verdict | Points |\n|---|---|--:|{}",
            student.problems.iter().map(row).collect::<String>()
        ),
    ];
    if !student.diagnostics.is_empty() {
        let lines = student
            .diagnostics
            .iter()
            .map(|notice| format!("- {}: {}", quote(&notice.file), message(&notice.diagnostic.sentences())));
        blocks.extend(["## Your files".into(), lines.collect::<Vec<_>>().join("\n")]);
    }
    for outcome in &student.problems {
        blocks.extend(problem(results.problem(&outcome.id), outcome));
    }
    blocks.join("\n\n") + "\n"
}

fn problem(info: Option<&ProblemInfo>, outcome: &Outcome) -> Vec<String> {
    let quoted =
        |lines: Vec<String>| lines.iter().map(|line| format!("> {line}")).collect::<Vec<_>>().join("  \n");
    let mut blocks = vec![format!(
        "## {}: {} ({})",
        escape(&outcome.id),
        outcome.verdict.label(),
        score(outcome.points, outcome.max_points)
    )];
    if let Some(info) = info {
        let lines = info.prompt.iter().flat_map(|prompt| prompt.lines()).map(message);
        blocks.push(quoted(
            lines.chain(wording::examples(&info.accept, &info.reject).map(|text| message(&text))).collect(),
        ));
    }
    blocks.extend(wording::lead(outcome).iter().map(|line| message(line)));
    blocks.extend(outcome.diagnostics.iter().map(remark));
    let comments = wording::from_instructor(outcome);
    if !comments.is_empty() {
        blocks.extend([
            "From your instructor:".into(),
            quoted(comments.iter().map(|line| message(line)).collect()),
        ]);
    }
    let file = outcome.file.as_ref().map(quote);
    match (outcome.exhibit.as_deref().filter(|_| outcome.verdict != Verdict::Correct), file) {
        (Some(exhibit), Some(file)) => {
            blocks.extend([format!("Your answer, as it was read from {file}:"), fenced(&as_text(exhibit))])
        }
        (_, file) => blocks.extend(file.map(|file| format!("Graded from {file}."))),
    }
    if let Some(solution) =
        info.and_then(|info| info.solution.as_ref()).filter(|_| outcome.verdict != Verdict::Correct)
    {
        blocks.extend(["A model answer:".into(), fenced(solution)]);
    }
    blocks.retain(|block| !block.is_empty());
    blocks
}

pub fn as_text(exhibit: &Exhibit) -> String {
    match exhibit {
        Exhibit::Text { text, .. } => text.clone(),
        Exhibit::Machine { machine, alphabet, dialect, .. } => {
            table::write(machine, &Settings::new(alphabet, *dialect))
        }
    }
}

fn remark(diagnostic: &Diagnostic) -> String {
    let text = message(&diagnostic.sentences());
    let label = match diagnostic.severity {
        Severity::Note => return text,
        Severity::Warning => "Warning",
        Severity::Error => "Error",
    };
    let place = diagnostic.place().map(|place| format!(" at {place}")).unwrap_or_default();
    let excerpt = diagnostic.excerpt.as_deref().map(|Excerpt { before, at, after }| {
        let underline = " ".repeat(before.chars().count()) + &"^".repeat(at.chars().count().max(1));
        format!("\n\n{}", fenced(&format!("{before}{at}{after}\n{underline}")))
    });
    format!("**{label}{place}:** {text}{}", excerpt.unwrap_or_default())
}
