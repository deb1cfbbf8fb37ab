//! A folder or a file for each student: `ana/q1.jff`, `ana.yaml`, `ana.zip` or `ana_q1.jff`.

use std::collections::BTreeSet;
use std::path::Path;

use super::{Claim, Claims, Listed, Owner, is_folder, split_top};
use crate::assignment::{Assignment, Match, normal};
use crate::intake::{junk, names};

pub fn read(files: &[Listed], assignment: &Assignment) -> Claims {
    let claim = |&(path, file): &Listed| {
        let (top, rest) = split_top(path);
        let owner = |id: &str, is_doubtful| Owner { id: id.into(), is_doubtful, ..Owner::default() };
        if !rest.is_empty() || is_folder(file) {
            return Some(Claim::new(owner(top, false), file, rest));
        }
        let stem = names::stem(top);
        let is_bundle = names::has_extension(top, &["yaml", "yml", "zip", "gz", "tgz", "tar"]);
        match assignment.names.within(stem) {
            // The 1 in `s01.yaml` is the student's, even if a problem is called `1`.
            Match::Id(problem)
                if !assignment.problems[problem].id.starts_with(char::is_numeric)
                    || names::has_extension(top, &["jff"]) =>
            {
                let id = without_assignment(assignment.names.before(stem, problem), assignment);
                (!id.is_empty()).then(|| Claim::new(owner(id, false), file, top))
            }
            _ => Some(Claim::new(owner(stem, !is_bundle), file, top).whole_if(true)),
        }
    };
    crate::parallel::map(files, claim)
}

/// `ana` of `ana_hw1`.
fn without_assignment<'a>(name: &'a str, assignment: &Assignment) -> &'a str {
    let id = normal(&assignment.id);
    let mut breaks = name.match_indices(['_', '-', ' ', '.']).map(|(at, _)| at).chain([0]);
    breaks.find(|&at| normal(&name[at..]) == id).map_or(name, |at| &name[..at])
}

/// Whether the only folder wraps a class, and is not itself the one student.
pub fn holds_class<'a>(name: &str, inner: &[Listed<'a>], assignment: &Assignment, given: &Path) -> bool {
    let problem = |name: &str| assignment.names.within(names::stem(name)).problem();
    let files = || {
        inner.iter().filter(|(path, file)| {
            !is_folder(file) && !junk::is_junk(path) && !junk::is_boilerplate(names::last(path))
        })
    };
    let is_answer = |top: &str| {
        assignment.names.whole(names::stem(top)).problem().is_some()
            || normal(names::stem(top)).starts_with("answer")
    };
    // Students' folders may be numbered, so a folder is an answer's only if it has the very id.
    let is_own = |path: &str| {
        path.split_once('/').map_or_else(
            || is_answer(path),
            |(top, rest)| {
                matches!(assignment.names.whole(top), Match::Id(_)) && problem(names::last(rest)).is_none()
            },
        )
    };
    if files().any(|(path, _)| is_own(path)) {
        return false;
    }
    let stem = given.file_name().map(|own| normal(names::stem(&own.to_string_lossy())));
    let is_generic = ["submissions", "class", "students", "export", "download", &normal(&assignment.id)]
        .contains(&&*normal(name))
        || stem == Some(normal(name));

    // Each folder or file at the top that could be a student's, with what it answers.
    let is_bundle = |path: &str| {
        !path.contains('/') && names::has_extension(path, &["yaml", "yml", "zip"]) && problem(path).is_none()
    };
    let answered = |&(path, _): &Listed<'a>| {
        let own = problem(names::last(path));
        (own.is_some() || is_bundle(path) || is_answer(names::last(path))).then_some((own, split_top(path).0))
    };
    let found: BTreeSet<(Option<usize>, &str)> = files().filter_map(answered).collect();
    let holders: BTreeSet<&str> =
        found.iter().map(|&(_, top)| top).filter(|top| is_bundle(top) || problem(top).is_none()).collect();
    // One student does not answer one problem in two places, and nobody packs a class of one.
    let is_shared = found
        .iter()
        .zip(found.iter().skip(1))
        .any(|(a, b)| a.0 == b.0 && names::stem(a.1) != names::stem(b.1))
        || (holders.len() > 1 && (given.is_file() || holders.iter().any(|top| is_bundle(top))));
    let is_wrapped_again = || {
        let deeper: Vec<Listed> = files().map(|&(path, file)| (split_top(path).1, file)).collect();
        let top = files().next().map(|(path, _)| split_top(path).0);
        top.is_some_and(|top| {
            files().all(|(path, _)| {
                path.contains('/') && split_top(path).0 == top && path.matches('/').count() < 8
            }) && holds_class("", &deeper, assignment, given)
        })
    };
    (is_generic && !name.is_empty()) || is_shared || is_wrapped_again()
}
