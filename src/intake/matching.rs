//! One student's files to their answers: which problem each is for, and which counts where there are several.

use super::files::{Content, File};
use super::layouts::Bundle;
use super::{archive, junk, names, warning};
use crate::assignment::{Assignment, Match, normal};
use crate::diagnostic::Diagnostic;
use crate::grading::{Candidate, Submission};
use crate::limits::{Limit, LimitReached};
use crate::notation::{Answer, Read, Reader, Source, entries};
use crate::text::{plural, quote, quote_list};

/// A file as its student handed it in.
#[derive(Clone)]
pub struct Handed {
    pub file: File,
    /// Its path within the student's work, without what a platform added.
    pub name: String,
    pub role: Role,
    /// Later attempts are greater.
    pub attempt: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Found in a folder or an archive.
    Found,
    /// Named on the command line.
    Named,
    /// The student's work as a whole, such as a text entry. Its name says nothing.
    Whole,
    /// Said to be the answer to the problem with this index.
    Answer(usize),
}

impl Handed {
    pub fn new(file: File, name: &str) -> Handed {
        Handed { file, name: name.into(), role: Role::Found, attempt: 0 }
    }
}

/// How surely something is an answer. The surer one counts, whatever each would score.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Sureness {
    /// A photo or a document.
    NotText,
    Guessed,
    Sure,
}

struct Found {
    candidate: Candidate,
    attempt: u64,
    sureness: Sureness,
    /// Its name without the mark of a copy, and that copy's number.
    copy: (String, u32),
}

/// Names of a file that holds all the answers.
const WHOLE_NAMES: [&str; 7] =
    ["answers", "answer", "solutions", "solution", "submission", "handin", "homework"];

/// Keys of such a file that say whose it is.
const HEADINGS: [&str; 11] = [
    "name",
    "student",
    "id",
    "studentid",
    "author",
    "email",
    "date",
    "course",
    "assignment",
    "title",
    "answers",
];

/// More notices about one student's files than this help nobody.
const MOST_NOTICES: usize = 50;

struct Matcher<'a> {
    assignment: &'a Assignment,
    submission: Submission,
    found: Vec<Vec<Found>>,
    bytes_left: u64,
    entries: usize,
}

pub fn submission(assignment: &Assignment, bundle: &Bundle) -> Submission {
    let mut matcher = Matcher {
        assignment,
        submission: Submission { student: bundle.student.clone(), ..Submission::default() },
        found: assignment.problems.iter().map(|_| Vec::new()).collect(),
        bytes_left: assignment.limits.get(Limit::ArchiveBytes),
        entries: 0,
    };
    matcher.take_all(&bundle.files, 0);
    let latest = bundle.files.iter().map(|handed| handed.attempt).max().unwrap_or(0);
    for found in std::mem::take(&mut matcher.found) {
        let counted = matcher.choose(found, latest);
        matcher.submission.answers.push(counted);
    }
    let student = &mut matcher.submission.student;
    student.ignored_files.dedup();
    if student.diagnostics.len() > MOST_NOTICES {
        let rest = student.diagnostics.split_off(MOST_NOTICES);
        let message = format!("this and {} after it were not graded", plural(rest.len() - 1, "file"));
        student.diagnostics.push(warning("unmatched-file", &rest[0].file, message));
    }
    matcher.submission
}

impl Matcher<'_> {
    fn notice(&mut self, file: &str, diagnostic: Diagnostic) {
        self.submission.student.diagnostics.push(diagnostic.in_file(file));
    }

    /// What lies beyond a limit may hold any answer, so the problems without one become undecided.
    fn cut_short(&mut self, file: &str, error: Diagnostic) {
        self.submission.cut_short.get_or_insert_with(|| error.clone());
        self.notice(file, error);
    }

    /// Archives come last, so that one which passes a limit costs no plain file.
    fn take_all(&mut self, files: &[Handed], depth: usize) {
        let is_packed = |handed: &&Handed| names::has_extension(&handed.name, &["zip", "gz", "tgz", "tar"]);
        for handed in files.iter().filter(|handed| !is_packed(handed)).chain(files.iter().filter(is_packed)) {
            if let Err(reached) = self.take(handed, depth) {
                return self.cut_short(&handed.file.path, reached.into());
            }
        }
    }

    fn take(&mut self, handed: &Handed, depth: usize) -> Result<(), LimitReached> {
        let (limits, path) = (&self.assignment.limits, &handed.file.path);
        if let Some(part) = junk::junk_part(&handed.name).filter(|_| handed.role == Role::Found) {
            let shown = path.strip_suffix(&handed.name[part.len()..]).unwrap_or(path);
            self.submission.student.ignored_files.push(shown.into());
            return Ok(());
        }
        match handed.file.content {
            Content::Folder => return Ok(()),
            Content::Skipped(why) => {
                self.notice(
                    path,
                    Diagnostic::warning("skipped-file", format!("this was not read, since {why}")),
                );
                return Ok(());
            }
            _ => self.entries += 1,
        }
        limits.check(Limit::ArchiveEntries, self.entries)?;
        let bytes = handed.file.content.read(limits);
        let size = bytes.as_ref().map_or(0, Vec::len) as u64;
        self.bytes_left = self.bytes_left.checked_sub(size).ok_or(limits.reached(Limit::ArchiveBytes))?;
        match bytes {
            Ok(bytes) if junk::is_apple_double(&bytes) => {
                self.submission.student.ignored_files.push(path.clone())
            }
            Ok(bytes) if archive::is_archive(&bytes) => self.unpack(handed, bytes, depth)?,
            bytes => self.place(handed, bytes.and_then(|bytes| Source::decode(bytes, limits))),
        }
        Ok(())
    }

    fn unpack(&mut self, handed: &Handed, bytes: Vec<u8>, depth: usize) -> Result<(), LimitReached> {
        let limits = &self.assignment.limits;
        limits.check(Limit::ArchiveDepth, depth + 1)?;
        match archive::list(bytes, limits, &mut self.bytes_left) {
            Ok(files) if archive::is_document(&files) => {
                let is_word = files.iter().any(|file| file.path.starts_with("word/"));
                self.place(
                    handed,
                    Err(crate::notation::not_text(if is_word {
                        "a Word document"
                    } else {
                        "an office document"
                    })),
                );
            }
            Ok(files) => {
                let folder = if handed.role == Role::Whole {
                    String::new()
                } else {
                    format!("{}/", names::stem(&handed.name))
                };
                let inside = |file: File| Handed {
                    name: folder.clone() + &file.path,
                    file: File { path: format!("{}/{}", handed.file.path, file.path), content: file.content },
                    role: Role::Found,
                    attempt: handed.attempt,
                };
                self.take_all(&files.into_iter().map(inside).collect::<Vec<_>>(), depth + 1);
            }
            Err(error) if error.is_limit() => self.cut_short(&handed.file.path, error),
            Err(error) => self.place(handed, Err(error)),
        }
        Ok(())
    }

    /// The problem that a file's name points to, with the name's base and copy number.
    fn by_name<'n>(&self, handed: &'n Handed) -> (Match, (&'n str, u32)) {
        let (problems, ids) = (&self.assignment.problems, &self.assignment.names);
        let last = names::last(&handed.name);
        let stem = names::stem(last);
        let copy = names::bracketed_copy(stem).unwrap_or((stem, 0));
        let options = glob::MatchOptions { case_sensitive: false, ..glob::MatchOptions::new() };
        let fits = |pattern: &glob::Pattern| {
            let tails = handed.name.match_indices('/').map(|(at, _)| &handed.name[at + 1..]);
            tails.chain([&*handed.name]).any(|tail| pattern.matches_with(tail, options))
        };
        let globbed: Vec<usize> =
            (0..problems.len()).filter(|&index| problems[index].files.iter().any(fits)).collect();
        let found = match (handed.role, &globbed[..]) {
            (Role::Answer(problem), _) | (Role::Found | Role::Named, &[problem]) => Match::Id(problem),
            (Role::Whole, _) => Match::None,
            (_, []) => self.by_path(&handed.name, copy.0),
            _ => Match::Several(globbed),
        };
        match names::dashed_copy(copy.0).filter(|_| copy.1 == 0 && !matches!(ids.whole(copy.0), Match::Id(_)))
        {
            Some(dashed) if found == Match::None || ids.within(dashed.0) == found => {
                (if handed.role == Role::Whole { found } else { ids.within(dashed.0) }, dashed)
            }
            _ => (found, copy),
        }
    }

    /// The problem that a file's stem mentions, as its folder qualifies that.
    fn by_path(&self, path: &str, stem: &str) -> Match {
        let (problems, ids) = (&self.assignment.problems, &self.assignment.names);
        let folder = path.rsplit('/').nth(1).unwrap_or_default();
        let found = ids.within(stem);
        // In `10/v2.txt` the 2 is no problem's number, and `1/a.txt` is for 1a.
        let is_incidental = |problem: usize| {
            problems[problem].id.starts_with(char::is_numeric) && ids.whole(stem) == Match::None
        };
        match (found.problem(), ids.whole(folder)) {
            (Some(problem), Match::Id(other)) if is_incidental(problem) => Match::Id(other),
            _ if found == Match::None && !folder.is_empty() => ids.whole(&format!("{folder}/{stem}")),
            _ => found,
        }
    }

    fn place(&mut self, handed: &Handed, source: Read<Source>) {
        let (assignment, path) = (self.assignment, &handed.file.path);
        let (named, (base, number)) = self.by_name(handed);
        if named == Match::None
            && junk::is_boilerplate(names::last(&handed.name))
            && handed.role != Role::Whole
        {
            return self.submission.student.ignored_files.push(path.clone());
        }
        let plain = normal(base);
        let is_whole =
            handed.role == Role::Whole || plain == normal(&assignment.id) || WHOLE_NAMES.contains(&&*plain);
        let found = |source: Read<Source>, sureness| Found {
            sureness: if source.as_ref().is_err_and(|error| error.code() == "not-text") {
                Sureness::NotText
            } else {
                sureness
            },
            candidate: Candidate { file: path.clone(), source },
            attempt: handed.attempt,
            copy: (plain.clone(), number),
        };

        let entries =
            source.as_ref().map(|source| self.entries(source, named.problem(), is_whole)).unwrap_or_default();
        if !entries.is_empty() {
            let sureness =
                if is_whole || matches!(named, Match::Id(_)) { Sureness::Sure } else { Sureness::Guessed };
            for entry in entries {
                match assignment.names.whole(&entry.key).problem() {
                    Some(problem) => self.found[problem].push(found(entry.answer, sureness)),
                    None if HEADINGS.contains(&&*normal(&entry.key)) => {}
                    None => {
                        let line = entry.answer.ok().map(|answer| answer.origin.line);
                        let message = format!(
                            "the entry {} matches no problem, so it was not graded",
                            quote(&entry.key)
                        );
                        self.notice(path, Diagnostic { line, ..self.unmatched(message) });
                    }
                }
            }
            return;
        }

        // In `q1/dfa.jff` the folder names the problem, but in `q1/q10.jff` the file names another.
        let has_number = plain.contains(char::is_numeric);
        let by_folder =
            || handed.name.rsplit('/').skip(1).find_map(|folder| assignment.names.whole(folder).problem());
        let is_only =
            assignment.problems.len() == 1 && (is_whole || (handed.role == Role::Named && !has_number));
        let problem = match &named {
            Match::None if !has_number || is_whole => by_folder().or(is_only.then_some(0)),
            named => named.problem(),
        };
        let message = match (problem, named, source) {
            (Some(problem), named, source) => {
                if let Match::Number(_) = named {
                    let message = format!(
                        "by its number, this was taken as the answer to {}",
                        quote(&assignment.problems[problem].id)
                    );
                    self.notice(path, Diagnostic::note("matched-by-number", message));
                }
                let sureness = if named == Match::Id(problem) { Sureness::Sure } else { Sureness::Guessed };
                return self.found[problem].push(found(source, sureness));
            }
            (_, Match::Several(problems), _) => {
                let ids = problems.iter().map(|&problem| &assignment.problems[problem].id);
                format!("this could be the answer to {}, so it was not graded", quote_list(ids, "or"))
            }
            (_, _, Err(error)) if error.is_limit() && is_whole => return self.cut_short(path, error),
            (_, _, Err(error)) => format!("this matches no problem, and {}", error.message),
            (_, _, Ok(_)) if is_whole => "this has no entry for any problem, so it was not graded".into(),
            (_, _, Ok(_)) => "this matches no problem, so it was not graded".into(),
        };
        self.notice(path, self.unmatched(message));
    }

    fn unmatched(&self, message: String) -> Diagnostic {
        let id = &self.assignment.problems[0].id;
        let hint = format!(
            "name a file after its problem, as in `{id}.txt`, or begin each answer in one file with its id, as in `{id}: …`"
        );
        Diagnostic::warning("unmatched-file", message).with_hint(hint)
    }

    /// The file's `q1: …` entries. A machine with a state called `q1` has none, and a file that is named for one
    /// problem has at most a label for that problem.
    fn entries(&self, source: &Source, named: Option<usize>, is_whole: bool) -> Vec<entries::Entry> {
        let (ids, limits) = (&self.assignment.names, &self.assignment.limits);
        let is_label = |key: &str| named.is_none_or(|problem| ids.whole(key) == Match::Id(problem));
        if named.is_some()
            && !source.text.split_once(':').is_some_and(|(key, _)| key.len() < 60 && is_label(key))
        {
            return Vec::new();
        }
        let entries = entries::split(source, limits, |key| ids.whole(key) != Match::None);
        let is_machine = || {
            let mut reader = Reader::new(self.assignment.problems[0].dialect, None, limits);
            matches!(reader.answer(&source.text), Ok(Answer::Machine(_)))
        };
        let may_be_machine = !is_whole || self.assignment.problems.len() == 1;
        if entries.is_empty() || (named.is_some() && entries.len() > 1) || (may_be_machine && is_machine()) {
            Vec::new()
        } else {
            entries
        }
    }

    /// Those that count: from the newest attempt, the surest, and of copies the one with the highest number.
    fn choose(&mut self, found: Vec<Found>, latest: u64) -> Vec<Candidate> {
        let rank = |found: &Found| (found.sureness != Sureness::NotText, found.attempt, found.sureness);
        let Some(best) = found.iter().map(rank).max() else { return Vec::new() };
        let mut newest = rustc_hash::FxHashMap::default();
        for (base, number) in found.iter().filter(|found| rank(found) == best).map(|found| found.copy.clone())
        {
            newest.entry(base).and_modify(|newest: &mut u32| *newest = number.max(*newest)).or_insert(number);
        }
        let (counted, rest): (Vec<Found>, Vec<Found>) =
            found.into_iter().partition(|found| rank(found) == best && newest[&found.copy.0] == found.copy.1);
        let first = &counted[0].candidate;
        for other in rest {
            let text = |candidate: &Candidate| {
                candidate.source.as_ref().ok().map(|source| source.text.trim().to_owned())
            };
            let (file, instead) = (&other.candidate.file, quote(&first.file));
            let notice = match rank(&other) {
                _ if text(first).is_some() && text(&other.candidate) == text(first) => Diagnostic::note(
                    "superseded-file",
                    format!("this is the same as {instead}, which was graded"),
                ),
                (false, ..) => {
                    Diagnostic::note("superseded-file", format!("this is not text, so {instead} was graded"))
                }
                (_, attempt, _) if attempt < best.1 => Diagnostic::note(
                    "superseded-file",
                    format!("this is from an earlier attempt, so {instead} was graded"),
                ),
                rank if rank == best => Diagnostic::warning(
                    "conflicting-files",
                    format!(
                        "this differs from {instead}, which was graded since its name marks it as the later upload"
                    ),
                ),
                _ => Diagnostic::warning(
                    "conflicting-files",
                    format!(
                        "this differs from {instead}, which was graded since it is named for the problem"
                    ),
                ),
            };
            self.notice(file, notice);
        }
        if best.1 < latest {
            self.notice(
                &first.file,
                Diagnostic::note(
                    "earlier-attempt",
                    "this was graded since the newest attempt has no answer to its problem",
                ),
            );
        }
        counted.into_iter().map(|found| found.candidate).collect()
    }
}
