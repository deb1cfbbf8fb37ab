//! Folders, archives, LMS downloads and sheets to students' submissions.
//!
//! Files are listed, a layout says whose each one is, and matching says which problem it answers. Every file
//! ends up graded, ignored as junk, or named in a notice.

mod answer_sheet;
mod archive;
mod dates;
mod files;
mod folder;
mod junk;
mod layouts;
mod matching;
mod names;
pub mod roster;
pub mod sheet;

use std::path::{Path, PathBuf};

use self::files::{Content, File};
use self::layouts::Bundle;
use self::matching::{Handed, Role};
use crate::assignment::Assignment;
use crate::diagnostic::{Diagnostic, Error, Notice};
use crate::grading::{Student, Submission};
use crate::parallel;

pub use self::files::{read_file, unreadable};
pub use self::layouts::Layout;

/// What was handed in, and what there is to say of the files that belong to nobody.
#[derive(Default)]
pub struct Class {
    pub submissions: Vec<Submission>,
    pub notices: Vec<Notice>,
    pub ignored_files: Vec<String>,
}

pub struct Intake<'a> {
    pub assignment: &'a Assignment,
    /// The instructor's own files and folders, as canonical paths. They are nobody's answer, wherever they lie.
    pub excluded: &'a [PathBuf],
}

impl Intake<'_> {
    /// Reads a class from a folder, an archive or a sheet. Students are in the order of their ids.
    pub fn class(&self, path: &Path, layout: Option<Layout>) -> Result<Class, Error> {
        let shown = path.display().to_string();
        let files = if path.is_dir() {
            folder::list(path, self.excluded).map_err(|error| unreadable(&error).in_file(&shown))?
        } else {
            let bytes = read_file(path)?;
            if layout == Some(Layout::Sheet) || !archive::is_archive(&bytes) {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                return answer_sheet::read(self.assignment, &name, bytes).map(Class::sorted);
            }
            archive::download(bytes, &self.assignment.limits).map_err(|error| error.in_file(&shown))?
        };
        let (bundles, mut class) =
            layouts::sort(self.assignment, files, layout, path).map_err(|error| error.in_file(&shown))?;
        let read = parallel::map(&bundles, |bundle| matching::submission(self.assignment, bundle));
        for (bundle, submission) in bundles.iter().zip(read) {
            if bundle.is_doubtful && submission.answers.iter().all(Vec::is_empty) {
                class.notices.extend(bundle.files.iter().map(|handed| layouts::nobodys(&handed.file)));
            } else {
                class.submissions.push(submission);
            }
        }
        Ok(class.sorted())
    }

    /// Reads one student's files and folders. `-` is standard input.
    pub fn student(&self, paths: &[PathBuf], problem: Option<usize>) -> Result<Submission, Error> {
        let mut files = Vec::new();
        for path in paths {
            let shown = path.to_string_lossy().replace('\\', "/");
            let shown = shown.trim_start_matches("./").trim_end_matches('/');
            let failed = |error| unreadable(&error).in_file(shown);
            let named = |content| {
                let role = problem.map_or(Role::Named, Role::Answer);
                Handed { role, ..Handed::new(File { path: shown.into(), content }, names::last(shown)) }
            };
            if path == Path::new("-") {
                files.push(named(Content::Bytes(read_file(path)?.into())));
                continue;
            }
            match folder::content(path).map_err(failed)? {
                Content::Folder => {
                    let prefix = if matches!(shown, "." | "") { String::new() } else { format!("{shown}/") };
                    let within = |file: File| {
                        Handed::new(File { path: prefix.clone() + &file.path, ..file }, &file.path)
                    };
                    files.extend(folder::list(path, self.excluded).map_err(failed)?.into_iter().map(within));
                }
                _ if paths.len() > 1 && folder::is_excluded(path, self.excluded) => {}
                content => files.push(named(content)),
            }
        }
        let id = match paths {
            [only] => only.file_stem().map(|stem| stem.to_string_lossy().into_owned()),
            _ => None,
        };
        let student = Student { id: id.unwrap_or_else(|| "student".into()), ..Student::default() };
        Ok(matching::submission(self.assignment, &Bundle { student, files, is_doubtful: false }))
    }
}

impl Class {
    fn sorted(mut self) -> Class {
        self.submissions.sort_by(|a, b| a.student.id.cmp(&b.student.id));
        self
    }
}

fn warning(code: &'static str, file: &str, message: impl Into<String>) -> Notice {
    Diagnostic::warning(code, message).in_file(file)
}

/// Takes the bytes for each thing that intake reads, with no disk involved.
#[cfg(any(fuzzing, test))]
pub fn exercise(assignment: &Assignment, bytes: &[u8]) {
    let mut class = answer_sheet::read(assignment, "sheet", bytes.into()).unwrap_or_default();
    if let Ok(roster) = roster::Roster::read("roster", bytes.into()) {
        roster.apply(&mut class, &assignment.id);
    }
    let (text, content) = (String::from_utf8_lossy(bytes), Content::Bytes(bytes.into()));
    let (paths, rest) = text.split_once("\n\n").unwrap_or((&text, ""));
    let listed =
        paths.lines().take(20).map(|path| archive::entry(path, Content::Bytes(rest.as_bytes().into())));
    for files in [listed.collect(), vec![File { path: "ana/work.zip".into(), content }]] {
        let (bundles, _) = layouts::sort(assignment, files, None, Path::new("download")).unwrap_or_default();
        bundles.iter().for_each(|bundle| drop(matching::submission(assignment, bundle)));
    }
}
