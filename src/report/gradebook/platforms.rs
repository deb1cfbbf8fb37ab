//! What each platform's gradebook import looks like.

use super::{Book, Entry, comment, points};
use crate::diagnostic::Diagnostic;
use crate::grading::Student;
use crate::intake::roster::Roster;
use crate::notation::Read;
use crate::text::quote;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lms {
    Canvas,
    Moodle,
    Blackboard,
    Brightspace,
}

/// A student's cells in the columns that are added.
type Cells = fn(&Student) -> Vec<String>;

/// The id under `key`, if the work was downloaded from `platform`, or else the one under a roster's `heading`.
fn id(student: &Student, (platform, key): (&str, &str), heading: &str) -> Option<String> {
    let own = student.platform.as_ref()?;
    own.ids.get(key).filter(|_| own.name == platform).or(own.ids.get(heading)).cloned()
}

impl Lms {
    pub const NAMES: [(&str, Lms); 4] = [
        ("canvas", Lms::Canvas),
        ("moodle", Lms::Moodle),
        ("blackboard", Lms::Blackboard),
        ("brightspace", Lms::Brightspace),
    ];

    pub fn title(self) -> String {
        format!("{self:?}")
    }

    /// The columns that say who a row is about, when there is no exported sheet.
    pub(super) fn header(self) -> &'static [&'static str] {
        match self {
            Lms::Canvas => &["Student", "ID", "Section"],
            Lms::Moodle => {
                &["Identifier", "Full name", "Grade", "Last modified (grade)", "Feedback comments"]
            }
            Lms::Blackboard => &["Username"],
            Lms::Brightspace => &["OrgDefinedId", "Username"],
        }
    }

    /// A student's cells under that header, if their ids are known.
    pub(super) fn identity(self, student: &Student) -> Option<Vec<String>> {
        let name = student.name.clone().unwrap_or_default();
        Some(match self {
            Lms::Canvas => {
                let is_from_canvas = student.platform.as_ref()?.name == "canvas";
                vec![
                    name,
                    id(student, ("canvas", "user_id"), if is_from_canvas { "id" } else { "" })?,
                    String::new(),
                ]
            }
            Lms::Moodle => vec![
                format!("Participant {}", id(student, ("moodle", "participant_id"), "identifier")?),
                name,
                String::new(),
                "-".into(),
                String::new(),
            ],
            Lms::Blackboard => vec![id(student, ("blackboard", "username"), "username")?],
            Lms::Brightspace => {
                let ids = ["orgdefinedid", "username"]
                    .map(|heading| id(student, ("", ""), heading).map(|id| format!("#{id}")));
                ids.iter().any(Option::is_some).then(|| ids.map(Option::unwrap_or_default).into())?
            }
        })
    }

    /// The name of the grade item that a heading is for, if it is for one.
    pub(super) fn item(self, heading: &str) -> Option<&str> {
        match self {
            Lms::Canvas => heading
                .strip_suffix(')')?
                .rsplit_once(" (")
                .filter(|(_, id)| id.parse::<u64>().is_ok())
                .map(|(title, _)| title),
            Lms::Moodle => Some(heading),
            Lms::Blackboard => heading.rsplit_once('|')?.0.split(" [").next().map(str::trim),
            Lms::Brightspace => heading.split_once(" Points Grade").map(|(item, _)| item),
        }
    }

    /// The most points, as the platform's sheet has it.
    pub(super) fn maximum(self, book: &Book, own: Option<&Roster>) -> Option<f64> {
        let text = match self {
            Lms::Canvas => {
                own?.sheet.rows.iter().find(|row| row.cell(0) == "Points Possible")?.cell(book.column?)
            }
            Lms::Moodle => book.entries.first()?.row.cell(*book.header.columns(&["maximumgrade"]).first()?),
            Lms::Blackboard => book.heading.split_once("Pts:")?.1,
            Lms::Brightspace => book.heading.split_once("MaxPoints:")?.1,
        };
        text.trim().split([' ', '>', ']']).next()?.replace(',', ".").parse().ok()
    }

    pub(super) fn rows(
        self,
        book: &Book,
        own: Option<&Roster>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Read<Vec<Vec<String>>> {
        let (kept, headings, cells): (Vec<usize>, Vec<String>, Cells) = match self {
            Lms::Moodle => return Ok(worksheet(book, own, warnings)),
            Lms::Canvas => {
                let section = book
                    .header
                    .columns(&["section"])
                    .first()
                    .filter(|_| !book.header.columns(&["id"]).is_empty())
                    .copied();
                (
                    section.map(|section| (0..=section).collect()).unwrap_or_default(),
                    vec![book.heading.clone()],
                    |student| vec![points(student.points)],
                )
            }
            Lms::Blackboard => {
                let hint =
                    "download the assignment's column from the Grade Center, and pass it with `--sheet`";
                let message =
                    "without the column's id, Blackboard makes a new column that is worth no points";
                warnings.extend(
                    (!book.heading.contains('|'))
                        .then(|| Diagnostic::warning("sheet-column", message).with_hint(hint)),
                );
                let headings =
                    vec![book.heading.clone(), "Feedback to Learner".into(), "Feedback Format".into()];
                (book.header.columns(&["username"]), headings, |student| {
                    vec![points(student.points), comment(student), "HTML".into()]
                })
            }
            Lms::Brightspace => {
                let headings = vec![
                    format!("{} Points Grade", self.item(&book.heading).unwrap_or(&book.heading)),
                    "End-of-Line Indicator".into(),
                ];
                (book.header.columns(&["orgdefinedid", "username"]), headings, |student| {
                    vec![points(student.points), "#".into()]
                })
            }
        };
        if kept.is_empty() {
            let message = format!(
                "this is no sheet from {}, which has the columns {}",
                self.title(),
                crate::text::quote_list(self.header(), "and")
            );
            return Err(Diagnostic::error("sheet-column", message));
        }
        let row = |row: &crate::intake::sheet::Row, more: Vec<String>| {
            kept.iter().map(|&column| row.cell(column).into()).chain(more).collect::<Vec<String>>()
        };
        let mut rows = vec![row(&book.header, headings)];
        if self == Lms::Canvas && book.column.is_none() {
            let label = crate::intake::sheet::Row { line: 0, cells: vec!["Points Possible".into()] };
            rows.push(row(&label, vec![book.results.max_points.to_string()]));
        }
        rows.extend(book.entries.iter().map(|entry| row(&entry.row, cells(entry.student))));
        Ok(rows)
    }

    /// The name under which the platform hands a file in a zip to this student.
    pub(super) fn feedback_name(self, Entry { student, row }: &Entry) -> Option<String> {
        let letters = |keep: &str| {
            student
                .name
                .iter()
                .flat_map(|name| name.chars())
                .filter(|&c| c.is_alphabetic() || keep.contains(c))
                .collect::<String>()
        };
        let number = |text: &str| text.trim_start_matches(|c: char| !c.is_ascii_digit()).parse::<u64>().ok();
        match self {
            Lms::Moodle => {
                let name = Some(letters(" -"))
                    .filter(|name| !name.trim().is_empty())
                    .unwrap_or_else(|| "Participant".into());
                Some(format!("{name}_{}_assignsubmission_file/feedback.html", number(row.cell(0))?))
            }
            Lms::Canvas => {
                let [user, attachment] =
                    ["user_id", "attachment_id"].map(|key| number(&id(student, ("canvas", key), "")?));
                Some(format!("{}_{}_{}_feedback.html", letters("").to_lowercase(), user?, attachment?))
            }
            Lms::Blackboard | Lms::Brightspace => None,
        }
    }
}

/// Moodle's grading worksheet, with only the grades and the comments changed.
fn worksheet(book: &Book, own: Option<&Roster>, warnings: &mut Vec<Diagnostic>) -> Vec<Vec<String>> {
    let comments = book.header.columns(&["feedbackcomments"]).first().copied();
    // Moodle reads numbers with the uploader's decimal mark, which its own numbers show.
    let is_decimal_comma = |cell: &String| {
        cell.split_once(',').is_some_and(|(whole, part)| {
            whole.parse::<u32>().is_ok() && part.len() == 2 && part.parse::<u32>().is_ok()
        })
    };
    let mark =
        if book.entries.iter().any(|entry| entry.row.cells.iter().any(is_decimal_comma)) { "," } else { "." };
    if own.is_none() {
        let message = format!(
            "without its own worksheet, Moodle reads {} only in English, and skips grades that were set before",
            quote("Grade")
        );
        warnings.push(
            Diagnostic::note("sheet-column", message)
                .with_hint("download the grading worksheet, and pass it with `--sheet`"),
        );
    }
    let filled = |Entry { student, row }: &Entry| {
        let cell = |column| match Some(column) {
            at if at == book.column => points(student.points).replace('.', mark),
            at if at == comments => comment(student),
            _ => row.cells.get(column).cloned().unwrap_or_default(),
        };
        (0..book.header.cells.len()).map(cell).collect()
    };
    let graded: rustc_hash::FxHashMap<u32, &Entry> =
        book.entries.iter().map(|entry| (entry.row.line, entry)).collect();
    let body: Vec<Vec<String>> = match own {
        Some(roster) => roster
            .sheet
            .rows
            .iter()
            .map(|row| graded.get(&row.line).map_or_else(|| row.cells.clone(), |entry| filled(entry)))
            .collect(),
        None => book.entries.iter().map(filled).collect(),
    };
    [vec![book.header.cells.clone()], body].concat()
}
