//! Grades as sheets: Nerode's own, and the one that each platform imports.

mod platforms;

pub use platforms::Lms;

use super::wording::score;
use crate::assignment::normal;
use crate::diagnostic::Diagnostic;
use crate::grading::{Results, Student};
use crate::intake::roster::Roster;
use crate::intake::sheet::Row;
use crate::notation::Read;
use crate::text::{quote, quote_list, visible};

/// A cell that no spreadsheet runs as a formula.
fn guarded(cell: &str) -> String {
    let text = visible(cell);
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) && text != "-";
    if is_formula { format!("'{text}") } else { text.into() }
}

fn csv(rows: &[Vec<String>], separator: u8, quoting: csv::QuoteStyle) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new()
        .delimiter(separator)
        .quote_style(quoting)
        .flexible(true)
        .from_writer(Vec::new());
    // Writing to memory cannot fail.
    rows.iter().for_each(|row| _ = writer.write_record(row.iter().map(|cell| guarded(cell))));
    writer.into_inner().unwrap_or_default()
}

fn points(points: Option<crate::assignment::Points>) -> String {
    points.map(|points| points.to_string()).unwrap_or_default()
}

/// `grades.csv`. What is undecided is blank.
pub fn grades(results: &Results) -> Vec<u8> {
    let header = ["student", "name", "late"]
        .map(String::from)
        .into_iter()
        .chain(results.problems.iter().map(|problem| problem.id.clone()));
    let row = |student: &Student| {
        let who = [
            student.id.clone(),
            student.name.clone().unwrap_or_default(),
            if student.late { "late" } else { "" }.into(),
        ];
        let scores = student
            .problems
            .iter()
            .map(|outcome| outcome.points)
            .chain([student.points, Some(results.max_points)]);
        who.into_iter().chain(scores.map(points)).collect()
    };
    let header = header.chain(["total".into(), "max_points".into()]).collect();
    csv(
        &[header].into_iter().chain(results.students.iter().map(row)).collect::<Vec<_>>(),
        b',',
        csv::QuoteStyle::Necessary,
    )
}

/// What to upload to a platform.
pub struct Export<'a> {
    pub sheet: Vec<u8>,
    /// For each report that the platform takes, its name in a zip.
    pub feedback: Vec<(String, &'a Student)>,
    pub graded: usize,
    pub warnings: Vec<Diagnostic>,
}

/// A student with the platform's row for them, under its header.
struct Entry<'a> {
    student: &'a Student,
    row: Row,
}

/// The platform's own sheet, or as much of it as the ids from its download allow.
struct Book<'a> {
    results: &'a Results,
    header: Row,
    entries: Vec<Entry<'a>>,
    /// The column for this assignment, and its heading whether it exists or not.
    column: Option<usize>,
    heading: String,
}

pub fn export<'a>(
    results: &'a Results,
    lms: Lms,
    own: Option<&Roster>,
    wanted: Option<&str>,
) -> Read<Export<'a>> {
    let students: Vec<&Student> = results.students.iter().collect();
    let (header, entries): (Row, Vec<Entry>) = match own {
        Some(roster) => {
            let joined = roster.join(&students, &results.assignment).into_iter().zip(&roster.sheet.rows);
            (
                roster.sheet.header.clone(),
                joined
                    .filter_map(|(student, row)| {
                        Some(Entry { student: students[student?], row: row.clone() })
                    })
                    .collect(),
            )
        }
        None => {
            let row = |cells| Row { line: 0, cells };
            let entry = |&student| Some(Entry { student, row: row(lms.identity(student)?) });
            (
                row(lms.header().iter().map(|&heading| heading.into()).collect()),
                students.iter().filter_map(entry).collect(),
            )
        }
    };
    if entries.is_empty() {
        let hint = if own.is_some() {
            "is that the sheet of this course?"
        } else {
            "export the gradebook from the platform, and pass it with `--sheet`"
        };
        return Err(Diagnostic::error(
            "unmatched-student",
            format!("no student could be matched to an id of {}", lms.title()),
        )
        .with_hint(hint));
    }
    let column = find_column(&header, results, lms, wanted, own.is_some())?;
    let heading = column.map_or(wanted.unwrap_or(results.heading()), |column| header.cell(column)).into();
    let book = Book { results, header, entries, column, heading };

    let mut warnings = Vec::new();
    let matched: rustc_hash::FxHashSet<&str> = book.entries.iter().map(|entry| &*entry.student.id).collect();
    for student in &results.students {
        let who = quote(student.shown());
        if !matched.contains(&*student.id) {
            warnings.push(Diagnostic::warning(
                "unmatched-student",
                format!("{who} could not be matched to one student in {}, and is left out", lms.title()),
            ));
        } else if student.points.is_none() {
            let open =
                student.problems.iter().filter(|outcome| outcome.points.is_none()).map(|outcome| &outcome.id);
            let message =
                format!("the grade of {who} is left blank, since {} is undecided", quote_list(open, "and"));
            warnings.push(
                Diagnostic::warning("blank-grade", message)
                    .with_hint("set the points in the overrides file, and grade again"),
            );
        }
    }
    if let Some(most) = lms.maximum(&book, own).filter(|&most| most != results.max_points.as_f64()) {
        let message = format!(
            "{} has this assignment out of {most}, and the spec out of {}; the points are not scaled",
            lms.title(),
            results.max_points
        );
        warnings.push(Diagnostic::warning("sheet-column", message));
    }
    let rows = lms.rows(&book, own, &mut warnings)?;
    let separator = own.filter(|_| lms == Lms::Moodle).map_or(b',', |roster| roster.sheet.separator);
    let quoting = if lms == Lms::Blackboard { csv::QuoteStyle::Always } else { csv::QuoteStyle::Necessary };
    Ok(Export {
        sheet: csv(&rows, separator, quoting),
        feedback: book
            .entries
            .iter()
            .filter_map(|entry| Some((lms.feedback_name(entry)?, entry.student)))
            .collect(),
        graded: book.entries.iter().filter(|entry| entry.student.points.is_some()).count(),
        warnings,
    })
}

/// The one column that has the wanted name, or the assignment's.
fn find_column(
    header: &Row,
    results: &Results,
    lms: Lms,
    wanted: Option<&str>,
    is_own: bool,
) -> Read<Option<usize>> {
    let names = match wanted {
        Some(wanted) => vec![normal(wanted)],
        None if lms == Lms::Moodle => vec!["grade".into()],
        None => vec![normal(results.heading()), normal(&results.assignment)],
    };
    let items: Vec<(usize, &str)> =
        (0..header.cells.len()).filter_map(|column| Some((column, lms.item(header.cell(column))?))).collect();
    let is_named = |&&(column, item): &&(usize, &str)| {
        names.contains(&normal(item)) || wanted == Some(header.cell(column))
    };
    let refused = |message: String| {
        let hint = format!(
            "name it with `--column`; the sheet has {}",
            quote_list(items.iter().map(|&(column, _)| header.cell(column)), "and")
        );
        Err(Diagnostic::error("sheet-column", message).with_hint(hint))
    };
    match items.iter().filter(is_named).collect::<Vec<_>>()[..] {
        [(column, _)] => Ok(Some(*column)),
        [] if !is_own || (wanted.is_none() && items.is_empty()) => Ok(None),
        // Even a sheet's only column may be another assignment's.
        [] => refused(format!(
            "no column of the sheet is called {}",
            quote(wanted.unwrap_or(if lms == Lms::Moodle { "Grade" } else { results.heading() }))
        )),
        _ => refused("more than one column could be this assignment's".into()),
    }
}

/// A line for the platform's comment box, which takes HTML.
fn comment(student: &Student) -> String {
    let parts = student.problems.iter().map(|outcome| {
        format!(
            "{}: {} ({})",
            outcome.id,
            outcome.verdict.label().to_lowercase(),
            score(outcome.points, outcome.max_points)
        )
    });
    html_escape::encode_text(&parts.collect::<Vec<_>>().join("; ")).into()
}
