//! Who is in the class, from a list of ids or a platform's own sheet, and which submission is whose.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::sheet::{Row, Sheet};
use super::{Class, warning};
use crate::assignment::normal;
use crate::diagnostic::{Diagnostic, Error};
use crate::grading::{Platform, Student, Submission};
use crate::text::quote;

/// Headings of ids, the likeliest to be a student's own first.
const IDS: [&str; 18] = [
    "studentid",
    "username",
    "sid",
    "netid",
    "login",
    "userid",
    "id",
    "identifier",
    "orgdefinedid",
    "idnumber",
    "studentnumber",
    "sisuserid",
    "sisloginid",
    "githubusername",
    "github",
    "email",
    "emailaddress",
    "studentemail",
];
const NAMES: [&str; 5] = ["student", "name", "fullname", "studentname", "yourname"];
const FIRST_NAMES: [&str; 2] = ["firstname", "givenname"];
const LAST_NAMES: [&str; 3] = ["lastname", "surname", "familyname"];
const GROUPS: [&str; 4] = ["group", "team", "groupname", "teamname"];

/// The columns that say who a row is about.
#[derive(Default)]
pub struct Columns {
    ids: Vec<(String, usize)>,
    /// One, or a first and a last name.
    name: Vec<usize>,
    group: Option<usize>,
}

pub struct Person {
    /// Each with its column's heading.
    pub ids: Vec<(String, String)>,
    pub name: Option<String>,
    pub group: Option<String>,
}

impl Columns {
    pub fn of(header: &Row) -> Option<Columns> {
        let first = |names: &[&str]| header.columns(names).first().copied();
        let mut ids = header.columns(&IDS);
        let mut name: Vec<usize> = header.columns(&NAMES);
        // `student` is an id, unless it stands for a name as in Canvas.
        if name.len() > 1 && normal(header.cell(name[0])) == "student" {
            ids.insert(0, name.remove(0));
        }
        // Microsoft Forms numbers its responses under `ID`.
        if first(&["completiontime"]).is_some() {
            ids.retain(|&column| normal(header.cell(column)) != "id");
        }
        name.truncate(1);
        if name.is_empty() {
            name = first(&FIRST_NAMES).into_iter().chain(first(&LAST_NAMES)).collect();
        }
        let ids: Vec<_> = ids.into_iter().map(|column| (normal(header.cell(column)), column)).collect();
        (!ids.is_empty() || !name.is_empty()).then(|| Columns { ids, name, group: first(&GROUPS) })
    }

    pub fn only(column: usize) -> Columns {
        Columns { ids: vec![("id".into(), column)], ..Columns::default() }
    }

    pub fn uses(&self, column: usize) -> bool {
        self.ids.iter().any(|&(_, own)| own == column)
            || self.name.contains(&column)
            || self.group == Some(column)
    }

    pub fn person(&self, row: &Row) -> Person {
        let filled = |text: &str| Some(text.trim().to_string()).filter(|text| !text.is_empty());
        let id = |(heading, column): &(String, usize)| {
            // Brightspace writes `#000123`, and Moodle `Participant 5201` in the site's language.
            let cell = row.cell(*column).trim_start_matches('#');
            let number = cell.trim_start_matches(|c: char| !c.is_ascii_digit());
            let is_participant =
                heading == "identifier" && number.parse::<u64>().is_ok() && cell.len() > number.len() + 6;
            Some((heading.clone(), filled(if is_participant { number } else { cell })?))
        };
        let name: Vec<&str> = self.name.iter().map(|&column| row.cell(column)).collect();
        Person {
            ids: self.ids.iter().filter_map(id).collect(),
            name: filled(&name.join(" ")),
            group: self.group.and_then(|column| filled(row.cell(column))),
        }
    }
}

impl Person {
    pub fn id(&self) -> Option<String> {
        self.ids.first().map(|(_, id)| id.clone()).or(self.name.clone())
    }
}

/// What someone can be known by.
type Keys<'a, T> = &'a dyn Fn(&T) -> Vec<String>;

pub struct Roster {
    pub sheet: Sheet,
    /// One for each of the sheet's rows.
    pub people: Vec<Person>,
}

/// A name without regard to case, accents, punctuation or the order of its words.
fn folded(name: &str) -> String {
    let plain: String = name.nfkd().filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase).collect();
    let mut words: Vec<&str> =
        plain.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.sort_unstable();
    words.join(" ")
}

impl Roster {
    pub fn read(file: &str, bytes: Vec<u8>) -> Result<Roster, Error> {
        let mut sheet = Sheet::read(file, bytes, |row| {
            Columns::of(row).map_or(0, |found| found.ids.len() + found.name.len())
        })?;
        // Moodle translates its headings, but always begins with the participant.
        let is_worksheet =
            sheet.header.cells.is_empty() && sheet.rows.first().is_some_and(|row| row.cells.len() > 4);
        let columns = match Columns::of(&sheet.header) {
            Some(columns) => columns,
            None if is_worksheet => {
                sheet.header = sheet.rows.remove(0);
                Columns { ids: vec![("identifier".into(), 0)], name: vec![1], group: None }
            }
            None => Columns { name: vec![1], ..Columns::only(0) },
        };
        let mut people: Vec<Person> = sheet.rows.iter().map(|row| columns.person(row)).collect();
        // Canvas has a row for the points possible, which has a name and no id.
        people
            .iter_mut()
            .filter(|person| person.ids.is_empty() && person.name.as_deref() == Some("Points Possible"))
            .for_each(|person| person.name = None);
        if people.iter().all(|person| person.id().is_none()) {
            return Err(Diagnostic::error("no-submissions", "this lists no students")
                .with_hint("give one id on each line, or a sheet with an `id` column")
                .in_file(file)
                .into());
        }
        Ok(Roster { sheet, people })
    }

    /// For each person, the student that they are: by an id, or else by a name that only they have on both sides.
    pub fn join(&self, students: &[&Student], assignment: &str) -> Vec<Option<usize>> {
        let prefix = format!("{}-", assignment.to_lowercase());
        let id_keys = |student: &Student| {
            let own = student.id.to_lowercase();
            let ids = student.platform.iter().flat_map(|platform| &platform.ids);
            let ids = ids
                .filter(|(key, _)| !matches!(key.as_str(), "team" | "attachment_id" | "submission_id"))
                .map(|(_, id)| id.to_lowercase());
            // Brightspace's own numbers are in no export, and could equal someone else's id.
            let is_internal =
                student.platform.as_ref().is_some_and(|platform| platform.name == "brightspace");
            ids.chain(own.strip_prefix(&prefix).map(Into::into))
                .chain([own.clone()])
                .filter(|id| !is_internal || *id != own)
                .collect()
        };
        let passes: [(Keys<Person>, Keys<Student>); 3] = [
            (&|person| person.id().into_iter().collect(), &|student| {
                student.platform.is_none().then(|| student.id.clone()).into_iter().collect()
            }),
            (&|person| person.ids.iter().map(|(_, id)| id.to_lowercase()).collect(), &id_keys),
            (&|person| person.name.iter().map(|name| folded(name)).collect(), &|student| {
                vec![folded(student.name.as_ref().unwrap_or(&student.id))]
            }),
        ];
        let mut joined = vec![None; self.people.len()];
        let mut is_taken = vec![false; students.len()];
        for (person_keys, student_keys) in passes {
            let mut holders: FxHashMap<String, [Vec<usize>; 2]> = FxHashMap::default();
            let sides = [
                self.people.iter().map(person_keys).collect::<Vec<_>>(),
                students.iter().map(|student| student_keys(student)).collect(),
            ];
            for (side, all) in sides.iter().enumerate() {
                for (index, key) in
                    all.iter().enumerate().flat_map(|(index, keys)| keys.iter().map(move |key| (index, key)))
                {
                    let holders = &mut holders.entry(key.clone()).or_default()[side];
                    holders.extend((holders.last() != Some(&index)).then_some(index));
                }
            }
            for (person, key) in sides[0]
                .iter()
                .enumerate()
                .flat_map(|(person, keys)| keys.iter().map(move |key| (person, key)))
            {
                if let ([_], &[student]) = (&holders[key][0][..], &holders[key][1][..])
                    && joined[person].is_none()
                    && !is_taken[student]
                    && !key.is_empty()
                {
                    (joined[person], is_taken[student]) = (Some(student), true);
                }
            }
        }
        joined
    }

    /// Gives each member of a group its work, and adds those who handed in nothing.
    pub fn apply(&self, class: &mut Class, assignment: &str) {
        let handed = std::mem::take(&mut class.submissions);
        let joined =
            self.join(&handed.iter().map(|submission| &submission.student).collect::<Vec<_>>(), assignment);
        let mut of_group: FxHashMap<String, usize> = FxHashMap::default();
        for (index, submission) in handed.iter().enumerate().filter(|(index, _)| {
            self.people.iter().any(|person| person.group.is_some()) && !joined.contains(&Some(*index))
        }) {
            of_group
                .insert(normal(submission.student.name.as_ref().unwrap_or(&submission.student.id)), index);
        }
        for (group, index) in
            self.people.iter().zip(&joined).filter_map(|(person, index)| person.group.as_ref().zip(*index))
        {
            // A group's work is what bears its name. Only Canvas files it under one member's id.
            if handed[index].student.name.as_ref().is_some_and(|name| normal(name) == normal(group)) {
                of_group.insert(normal(group), index);
            }
        }
        let mut is_listed = vec![false; handed.len()];
        let mut ids: rustc_hash::FxHashSet<String> =
            handed.iter().map(|submission| submission.student.id.clone()).collect();
        for ((person, own), row) in self.people.iter().zip(joined).zip(&self.sheet.rows) {
            let Some(id) = person.id() else { continue };
            let shared = person.group.as_ref().and_then(|group| of_group.get(&normal(group)).copied());
            if own.is_none() && !ids.insert(id.clone()) {
                class.notices.push(self.sheet.at(
                    row,
                    Diagnostic::warning(
                        "roster",
                        format!("{} is listed twice, or could be more than one student", quote(id)),
                    ),
                ));
                continue;
            }
            let mut submission = own.or(shared).map_or_else(Submission::default, |index| {
                is_listed[index] = true;
                handed[index].clone()
            });
            let student = &mut submission.student;
            if own.is_none() {
                (student.id, student.name, student.platform) = (id, None, None);
            }
            student.name = person.name.clone().or(student.name.take()).filter(|name| *name != student.id);
            let team = person.group.clone().filter(|_| shared.is_some()).map(|group| ("team".into(), group));
            let platform = student
                .platform
                .get_or_insert_with(|| Platform { name: "roster".into(), ..Platform::default() });
            person
                .ids
                .iter()
                .cloned()
                .chain(team)
                .for_each(|(key, id)| _ = platform.ids.entry(key).or_insert(id));
            class.submissions.push(submission);
        }
        for (submission, _) in handed.into_iter().zip(is_listed).filter(|(_, is_listed)| !is_listed) {
            class.notices.push(warning(
                "roster",
                &self.sheet.file,
                format!("{} handed in work, but is not on the roster", quote(submission.student.shown())),
            ));
            class.submissions.push(submission);
        }
        class.notices.extend(self.sheet.warning.clone());
        class.submissions.sort_by(|a, b| a.student.id.cmp(&b.student.id));
    }
}
