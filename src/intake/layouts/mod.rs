//! Whose each file is. Every platform names the files in its download in its own way.

mod blackboard;
mod brightspace;
mod canvas;
mod folders;
mod gradescope;
mod moodle;

use std::collections::BTreeMap;
use std::path::Path;

use unicode_normalization::UnicodeNormalization;

use super::files::{Content, File};
use super::matching::{Handed, Role};
use super::{Class, junk, warning};
use crate::assignment::Assignment;
use crate::diagnostic::{Diagnostic, Notice};
use crate::grading::{Platform, Student};
use crate::notation::Read;
use crate::text::name_of;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Folders,
    Sheet,
    Canvas,
    Moodle,
    Blackboard,
    Brightspace,
    Gradescope,
}

impl Layout {
    pub const NAMES: [(&str, Layout); 7] = [
        ("folders", Layout::Folders),
        ("sheet", Layout::Sheet),
        ("canvas", Layout::Canvas),
        ("moodle", Layout::Moodle),
        ("blackboard", Layout::Blackboard),
        ("brightspace", Layout::Brightspace),
        ("gradescope", Layout::Gradescope),
    ];
}

/// A file with its path below the folders that wrap the whole download.
type Listed<'a> = (&'a str, &'a File);

/// What a layout makes of each file, in order.
type Claims = Vec<Option<Claim>>;

type Reader = fn(&[Listed], &Assignment) -> Claims;

/// The most distinctive come first.
const PLATFORMS: [(Layout, Reader); 5] = [
    (Layout::Gradescope, gradescope::read),
    (Layout::Moodle, moodle::read),
    (Layout::Blackboard, blackboard::read),
    (Layout::Brightspace, brightspace::read),
    (Layout::Canvas, canvas::read),
];

struct Claim {
    /// Several for a group's work, and none for the platform's own files.
    owners: Vec<Owner>,
    handed: Handed,
}

#[derive(Clone, Default)]
struct Owner {
    id: String,
    name: Option<String>,
    late: bool,
    ids: Vec<(&'static str, String)>,
    /// Whether this is only a loose file that may be nobody's.
    is_doubtful: bool,
}

/// One student's files.
pub struct Bundle {
    pub student: Student,
    pub files: Vec<Handed>,
    /// Whether they are a student only if their files hold an answer.
    pub is_doubtful: bool,
}

impl Claim {
    fn new(owner: Owner, file: &File, name: &str) -> Claim {
        Claim { owners: vec![owner], handed: Handed::new(file.clone(), name) }
    }

    fn of_platform(file: &File) -> Claim {
        Claim { owners: Vec::new(), handed: Handed::new(file.clone(), "") }
    }

    fn whole_if(mut self, is_whole: bool) -> Claim {
        self.handed.role = if is_whole { Role::Whole } else { Role::Found };
        self
    }

    fn in_attempt(mut self, attempt: u64) -> Claim {
        self.handed.attempt = attempt;
        self
    }
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_folder(file: &File) -> bool {
    matches!(file.content, Content::Folder)
}

/// The first part of a path, and the rest.
fn split_top(path: &str) -> (&str, &str) {
    path.split_once('/').unwrap_or((path, ""))
}

pub fn nobodys(file: &File) -> Notice {
    match file.content {
        Content::Skipped(why) => {
            warning("skipped-file", &file.path, format!("this was not read, since {why}"))
        }
        _ => warning("unmatched-file", &file.path, "this belongs to no student, so it was not graded"),
    }
}

/// Sorts the files by student. The class holds what is left over.
pub fn sort(
    assignment: &Assignment,
    files: Vec<File>,
    wanted: Option<Layout>,
    path: &Path,
) -> Read<(Vec<Bundle>, Class)> {
    let mut class = Class::default();
    let mut listed: Vec<Listed> = files.iter().map(|file| (&*file.path, file)).collect();
    let (layout, claims) = loop {
        listed.retain(|&(path, file)| {
            let (top, rest) = split_top(path);
            let is_junk =
                junk::is_junk(top) || (rest.is_empty() && !is_folder(file) && junk::is_boilerplate(top));
            let is_loose = rest.is_empty() && matches!(file.content, Content::Skipped(_));
            if is_junk {
                class.ignored_files.push(file.path[..file.path.len() - path.len() + top.len()].into());
            } else if is_loose {
                class.notices.push(nobodys(file));
            }
            !is_junk && !is_loose && !path.is_empty()
        });
        if let Some(found) = by_platform(&listed, assignment, wanted) {
            break found;
        }
        let is_wrapped = listed.iter().all(|&(path, file)| {
            split_top(path).0 == split_top(listed[0].0).0 && (path.contains('/') || is_folder(file))
        });
        let inner = || listed.iter().map(|&(path, file)| (split_top(path).1, file)).collect::<Vec<Listed>>();
        let holds_class = || {
            wanted.is_some_and(|wanted| wanted != Layout::Folders)
                || by_platform(&inner(), assignment, wanted).is_some()
                || folders::holds_class(split_top(listed[0].0).0, &inner(), assignment, path)
        };
        if !listed.is_empty() && is_wrapped && holds_class() {
            listed = inner();
        } else if let Some(wanted) = wanted.filter(|&wanted| wanted != Layout::Folders) {
            let message = format!("nothing here is laid out as `{}` has it", name_of(&Layout::NAMES, wanted));
            return Err(Diagnostic::error("no-submissions", message)
                .with_hint("leave out `--layout` to have it detected"));
        } else {
            break (Layout::Folders, folders::read(&listed, assignment));
        }
    };
    class.ignored_files.dedup();

    let mut bundles: BTreeMap<String, Bundle> = BTreeMap::new();
    for (&(_, file), claim) in listed.iter().zip(claims) {
        match claim {
            None => class.notices.extend((!is_folder(file)).then(|| nobodys(file))),
            Some(claim) if claim.owners.is_empty() => class.ignored_files.push(file.path.clone()),
            Some(Claim { owners, handed }) => {
                for owner in owners {
                    let new = || Bundle { student: Student::default(), files: Vec::new(), is_doubtful: true };
                    bundles.entry(owner.id.clone()).or_insert_with(new).add(owner, handed.clone(), layout);
                }
            }
        }
    }
    // macOS stores names decomposed. Two folders that differ only in that stay two students.
    let mut taken: rustc_hash::FxHashSet<String> = bundles.keys().cloned().collect();
    for student in bundles.values_mut().map(|bundle| &mut bundle.student) {
        let composed: String = student.id.nfc().collect();
        if taken.insert(composed.clone()) {
            student.id = composed;
        }
    }
    Ok((bundles.into_values().collect(), class))
}

/// The first platform that claims at least half of what is at the top, or the wanted one if it claims anything.
fn by_platform(
    listed: &[Listed],
    assignment: &Assignment,
    wanted: Option<Layout>,
) -> Option<(Layout, Claims)> {
    let tops = |paths: &mut dyn Iterator<Item = &Listed>| {
        paths
            .map(|(path, _)| split_top(path).0)
            .filter(|top| !top.is_empty())
            .collect::<rustc_hash::FxHashSet<_>>()
            .len()
    };
    let claim = |&(layout, read): &(Layout, Reader)| {
        let claims = wanted.is_none_or(|wanted| wanted == layout).then(|| read(listed, assignment))?;
        claims.iter().flatten().find(|claim| !claim.owners.is_empty())?;
        let claimed =
            tops(&mut listed.iter().zip(&claims).filter(|(_, claim)| claim.is_some()).map(|(file, _)| file));
        (wanted.is_some() || 2 * claimed >= tops(&mut listed.iter())).then_some((layout, claims))
    };
    crate::parallel::map(&PLATFORMS, claim).into_iter().flatten().next()
}

impl Bundle {
    fn add(&mut self, owner: Owner, handed: Handed, layout: Layout) {
        let student = &mut self.student;
        student.id = owner.id;
        student.name = student.name.take().or(owner.name.map(|name| name.nfc().collect()));
        student.late |= owner.late;
        if layout != Layout::Folders {
            let new = || Platform { name: name_of(&Layout::NAMES, layout).into(), ..Platform::default() };
            let ids = &mut student.platform.get_or_insert_with(new).ids;
            owner.ids.into_iter().for_each(|(key, id)| _ = ids.entry(key.into()).or_insert(id));
        }
        self.is_doubtful &= owner.is_doubtful;
        self.files.push(handed);
    }
}
