//! A class as one sheet, with a row for each student and a column for each problem.

use std::collections::BTreeMap;

use super::Class;
use super::dates;
use super::roster::Columns;
use super::sheet::{Row, Sheet};
use crate::assignment::{Assignment, Match, normal};
use crate::diagnostic::{Diagnostic, Error, Position};
use crate::grading::{Candidate, Platform, Student, Submission};
use crate::limits::Limit;
use crate::notation::{Read, Source};
use crate::text::{plural, quote, quote_list};

/// Words in the heading of a column that is about an answer, and is not the answer.
const ABOUT: [&str; 9] =
    ["rightanswer", "correctanswer", "score", "points", "grade", "feedback", "comment", "mark", "key"];

const TIMES: [&str; 7] =
    ["timestamp", "submitted", "submittedat", "completed", "completiontime", "time", "date"];

/// What a spreadsheet leaves of a regex that it took for a formula.
const FORMULA_ERRORS: [&str; 5] = ["#NAME?", "#VALUE!", "#REF!", "#ERROR!", "#N/A"];

/// The problem that a heading names, and how surely. Where two columns name one, the surer counts.
fn problem_of(heading: &str, assignment: &Assignment) -> Option<(usize, u8)> {
    let plain = normal(heading);
    let is_prompt = |prompt: &String| normal(prompt).len() >= 8 && plain.ends_with(&normal(prompt));
    let mut prompted = (0..assignment.problems.len())
        .filter(|&index| assignment.problems[index].prompt.as_ref().is_some_and(is_prompt));
    let found = assignment.names.leading(heading);
    let problem = match (&found, prompted.next(), prompted.next()) {
        (Match::None | Match::Number(_), Some(problem), None) => problem,
        _ => found.problem()?,
    };
    let is_exact = assignment.names.whole(heading) == Match::Id(problem);
    let is_remark = |word: &&str| plain.starts_with(word) || plain.ends_with(word);
    let sureness = match () {
        () if is_exact => 3,
        () if ABOUT.iter().any(is_remark) && heading.split_whitespace().count() <= 4
            || heading.ends_with(']') && ABOUT.iter().any(is_remark) =>
        {
            return None;
        }
        () if plain.starts_with("response") || plain.starts_with("answer") => 2,
        () => 1,
    };
    Some((problem, sureness))
}

/// Each problem's columns.
fn columns(header: &Row, assignment: &Assignment) -> Vec<Vec<usize>> {
    let named: Vec<Option<(usize, u8)>> =
        header.cells.iter().map(|heading| problem_of(heading.trim(), assignment)).collect();
    let of = |problem| {
        let surest = named.iter().flatten().filter(|named| named.0 == problem).max();
        (0..named.len()).filter(|&column| surest.is_some() && named[column].as_ref() == surest).collect()
    };
    (0..assignment.problems.len()).map(of).collect()
}

pub fn read(assignment: &Assignment, file: &str, bytes: Vec<u8>) -> Result<Class, Error> {
    let score = |row: &Row| {
        let problems = columns(row, assignment).iter().filter(|found| !found.is_empty()).count();
        if problems == 0 || row.cells.len() < 2 {
            0
        } else {
            problems + usize::from(Columns::of(row).is_some())
        }
    };
    let sheet = Sheet::read(file, bytes, score)?;
    let header = &sheet.header;
    if header.cells.is_empty() {
        let ids: Vec<&str> = assignment.problem_ids().take(2).collect();
        let hint = format!(
            "give a folder, an archive, or a sheet whose header is like `student,{}`; one student's file is for `nerode check`",
            ids.join(",")
        );
        return Err(Diagnostic::error(
            "no-submissions",
            "no row here has a column for each student and problem",
        )
        .with_hint(hint)
        .in_file(file)
        .into());
    }
    let answers = columns(header, assignment);
    let mut class = Class { notices: sheet.warning.iter().cloned().collect(), ..Class::default() };
    let time = header.columns(&TIMES).first().copied();
    let mut notice = |row: &Row, diagnostic| class.notices.push(sheet.at(row, diagnostic));
    let people = match Columns::of(header) {
        Some(people) => people,
        None => {
            let free = (0..header.cells.len())
                .find(|column| !answers.concat().contains(column) && Some(*column) != time);
            let error = || {
                Diagnostic::error("no-submissions", "no column says whose each row is")
                    .with_hint("add one with the heading `student`")
            };
            let column = free.ok_or_else(|| sheet.at(header, error()))?;
            notice(
                header,
                Diagnostic::warning(
                    "sheet-column",
                    format!("the column {} was taken to name the student", quote(header.cell(column))),
                ),
            );
            Columns::only(column)
        }
    };
    let absent: Vec<&str> = assignment
        .problem_ids()
        .zip(&answers)
        .filter(|(_, found)| found.is_empty())
        .map(|(id, _)| id)
        .collect();
    if !absent.is_empty() {
        notice(
            header,
            Diagnostic::warning("sheet-column", format!("no column is for {}", quote_list(absent, "or"))),
        );
    }
    let is_unused = |column: &usize| {
        !answers.concat().contains(column)
            && !people.uses(*column)
            && Some(*column) != time
            && !header.cell(*column).is_empty()
    };
    let unused: Vec<&str> =
        (0..header.cells.len()).filter(is_unused).map(|column| header.cell(column)).collect();
    if !unused.is_empty() {
        notice(
            header,
            Diagnostic::note(
                "sheet-column",
                format!(
                    "not graded: the column{} {}",
                    if unused.len() == 1 { "" } else { "s" },
                    quote_list(&unused, "and")
                ),
            ),
        );
    }

    let mut attempts: BTreeMap<String, Vec<&Row>> = BTreeMap::new();
    for row in &sheet.rows {
        match people.person(row).id() {
            Some(id) => attempts.entry(id).or_default().push(row),
            None => notice(
                row,
                Diagnostic::warning("unmatched-file", "this row names no student, so it was not graded"),
            ),
        }
    }
    for (id, mut rows) in attempts {
        let moment = |row: &Row| dates::moment(row.cell(time?));
        let is_dated = rows.iter().all(|row| moment(row).is_some());
        rows.sort_by_key(|row| moment(row).filter(|_| is_dated));
        let Some(row) = rows.pop() else { continue };
        let person = people.person(row);
        let message = format!(
            "this row was set aside for the {} one on line {}",
            if is_dated { "newer" } else { "later" },
            row.line
        );
        let student = Student {
            name: person.name.filter(|name| *name != id),
            id,
            platform: (person.ids.len() > 1)
                .then(|| Platform { name: "sheet".into(), ids: person.ids.into_iter().collect() }),
            diagnostics: rows
                .iter()
                .map(|other| sheet.at(other, Diagnostic::warning("superseded-file", &message)))
                .collect(),
            ..Student::default()
        };
        let candidate = |&column: &usize| {
            Some(Candidate { file: file.into(), source: answer(row, column, &sheet, assignment)? })
        };
        let answers = answers.iter().map(|columns| columns.iter().filter_map(candidate).collect()).collect();
        class.submissions.push(Submission { student, answers, cut_short: None });
    }
    Ok(class)
}

/// The answer in a cell, unless it is blank.
fn answer(row: &Row, column: usize, sheet: &Sheet, assignment: &Assignment) -> Option<Read<Source>> {
    let header = &sheet.header;
    let refused = |message: String, hint: &str| {
        Some(Err(Diagnostic {
            line: Some(row.line),
            ..Diagnostic::error("sheet-cell", message).with_hint(hint)
        }))
    };
    let text = row.cell(column);
    let width =
        |row: &Row| row.cells.iter().rposition(|cell| !cell.trim().is_empty()).map_or(0, |last| last + 1);
    if width(row) > header.cells.len() {
        let message = format!(
            "this row has {} under {}, so they cannot be told apart",
            plural(width(row), "cell"),
            plural(header.cells.len(), "heading")
        );
        return refused(message, "put quotation marks around an answer that holds the separator");
    }
    if FORMULA_ERRORS.contains(&text) {
        return refused(
            format!("a spreadsheet took this answer for a formula, and left only {}", quote(text)),
            "export the sheet again without opening it",
        );
    }
    // Moodle writes a dash for no response.
    if text.is_empty() || (text == "-" && normal(header.cell(column)).starts_with("response")) {
        return None;
    }
    let checked = assignment.limits.check(Limit::FileBytes, text.len()).map_err(Diagnostic::from);
    let line =
        row.line + row.cells[..column].iter().map(|cell| cell.matches('\n').count() as u32).sum::<u32>();
    let source = checked.and_then(|()| Source::decode(text, &assignment.limits));
    let source = source.map(|source| if sheet.is_guessed { source.guessed() } else { source });
    Some(source.map(|source| Source { origin: Position { line, column: 1 }, ..source }))
}
