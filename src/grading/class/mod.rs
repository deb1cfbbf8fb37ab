//! A whole class: every answer judged, and then what only shows across students.

pub mod changes;
pub mod leads;
pub mod overrides;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::judge::judge;
use super::{Candidate, Outcome, ProblemInfo, Results, SCHEMA, Student, Submission, Verdict};
use crate::assignment::{Assignment, Problem};
use crate::diagnostic::{Diagnostic, Notice};
use crate::notation::Source;
use crate::parallel;
use crate::text::{plural, quote, quote_list};

/// Each answer has its own budget, so nobody may bring any number of them to one problem.
const MOST_CANDIDATES: usize = 5;

/// Grades the submissions, in the order given. `progress` hears how many answers there are as each is done.
pub fn grade(
    assignment: &Assignment,
    submissions: &[Submission],
    progress: &(dyn Fn(usize) + Sync),
) -> Results {
    // Identical answers are judged once, though each row of a sheet has them in another place.
    let mut distinct: Vec<(usize, &Source)> = Vec::new();
    let mut numbers = FxHashMap::default();
    for (problem, candidates) in
        submissions.iter().flat_map(|submission| submission.answers.iter().enumerate())
    {
        for source in candidates
            .iter()
            .filter(|_| candidates.len() <= MOST_CANDIDATES)
            .filter_map(|candidate| candidate.source.as_ref().ok())
        {
            numbers.entry((problem, &source.text, source.guessed_at)).or_insert_with(|| {
                distinct.push((problem, source));
                distinct.len() - 1
            });
        }
    }
    let outcomes = parallel::map(&distinct, |&(problem, source)| {
        let outcome = judge(&assignment.problems[problem], source, &assignment.limits);
        progress(distinct.len());
        outcome
    });

    let mut students = parallel::map(submissions, |submission| {
        let settled = |(index, problem): (usize, &Problem)| {
            let judged = |candidate: &Candidate| {
                let outcome = candidate.source.as_ref().map_or_else(
                    |error| Outcome::failed(problem, error.clone()),
                    |source| {
                        let mut outcome =
                            outcomes[numbers[&(index, &source.text, source.guessed_at)]].clone();
                        outcome.diagnostics.iter_mut().for_each(|diagnostic| diagnostic.shift(source.origin));
                        outcome
                    },
                );
                Outcome { file: Some(candidate.file.clone()), ..outcome }
            };
            match submission.answers.get(index).map_or(&[][..], Vec::as_slice) {
                many if many.len() > MOST_CANDIDATES => conflict(
                    problem,
                    format!(
                        "{} and {} others could each be the answer to this problem",
                        quote(&many[0].file),
                        many.len() - 1
                    ),
                ),
                candidates => settle(problem, candidates.iter().map(judged).collect(), submission),
            }
        };
        let mut student = Student {
            problems: assignment.problems.iter().enumerate().map(settled).collect(),
            ..submission.student.clone()
        };
        student.add_up();
        student
    });
    name_reports(&mut students);
    Results {
        schema: SCHEMA.into(),
        assignment: assignment.id.clone(),
        title: assignment.title.clone(),
        max_points: assignment.max_points(),
        problems: assignment.problems.iter().map(|problem| ProblemInfo::of(problem, assignment)).collect(),
        students,
        diagnostics: Vec::new(),
        ignored_files: Vec::new(),
        leads: Vec::new(),
    }
}

/// One outcome for a problem, from those of its files. Which counts never depends on which scores better.
fn settle(problem: &Problem, mut outcomes: Vec<Outcome>, submission: &Submission) -> Outcome {
    let mut seen = FxHashSet::default();
    outcomes.retain(|outcome| outcome.digest.is_none() || seen.insert(outcome.digest.clone()));
    if outcomes.len() <= 1 {
        return outcomes.pop().unwrap_or_else(|| {
            submission.cut_short.clone().map_or_else(
                || Outcome::new(problem, Verdict::Missing),
                |error| Outcome::failed(problem, error),
            )
        });
    }
    let places: Vec<&str> = outcomes.iter().filter_map(|outcome| outcome.file.as_deref()).collect();
    let files = match places.windows(2).all(|pair| pair[0] == pair[1]) {
        true => format!("{} has {} different answers to this problem", quote(places[0]), places.len()),
        false => {
            format!("{} differ, and each could be the answer to this problem", quote_list(places, "and"))
        }
    };
    if outcomes
        .iter()
        .all(|outcome| (outcome.verdict, outcome.points) == (outcomes[0].verdict, outcomes[0].points))
    {
        return outcomes.swap_remove(0).with(Diagnostic::warning(
            "conflicting-files",
            format!("{files}; they earn the same, and the first is shown"),
        ));
    }
    conflict(problem, files)
}

fn conflict(problem: &Problem, message: String) -> Outcome {
    Outcome::new(problem, Verdict::Undecided)
        .with(Diagnostic::error("conflicting-files", message).with_hint("keep only one"))
}

/// Gives each student a file name that is safe, and distinct even where letter case and accents are not.
fn name_reports(students: &mut [Student]) {
    const RESERVED: [&str; 6] = ["con", "prn", "aux", "nul", "com", "lpt"];
    let folded = |name: &str| {
        name.nfkc().flat_map(char::to_uppercase).flat_map(char::to_lowercase).collect::<String>()
    };
    let mut uses: FxHashMap<String, usize> = FxHashMap::default();
    students.iter().for_each(|student| *uses.entry(folded(&student.id)).or_default() += 1);
    for student in students {
        let id = &student.id;
        let safe: String = id
            .chars()
            .take(48)
            .map(|c| if c.is_alphanumeric() || "-_.@+ ,'".contains(c) { c } else { '_' })
            .collect();
        let safe = safe.trim_matches(['.', ' ', '-']);
        let stem = folded(safe.split('.').next().unwrap_or(safe).trim_end());
        let is_reserved =
            RESERVED.contains(&stem.strip_suffix(|c: char| c.is_ascii_digit()).unwrap_or(&stem));
        // No plain name has a `~`, so a marked one cannot take another student's.
        let is_plain = safe == id && !safe.is_empty() && !is_reserved && uses[&folded(id)] == 1;
        student.report = if is_plain {
            id.clone()
        } else {
            format!("{}~{}", safe.replace('.', "_"), crate::text::digest(id))
        };
    }
}

/// The students whose wrong answers to one problem have one language.
pub struct Group<'a> {
    pub id: &'a str,
    pub members: Vec<(&'a Student, &'a Outcome)>,
}

impl Results {
    /// A problem's groups, the largest first.
    pub fn groups(&self, problem: usize) -> Vec<Group<'_>> {
        let mut by_id: std::collections::BTreeMap<&str, Vec<_>> = std::collections::BTreeMap::new();
        for (student, outcome) in self.outcomes(problem) {
            outcome.group.iter().for_each(|group| by_id.entry(group).or_default().push((student, outcome)));
        }
        let mut groups: Vec<Group> = by_id.into_iter().map(|(id, members)| Group { id, members }).collect();
        groups.sort_by_key(|group| std::cmp::Reverse(group.members.len()));
        groups
    }

    /// A warning for each problem where more students agree on one wrong language than have the right one.
    pub fn doubts(&self, assignment: &Assignment) -> Vec<Notice> {
        let doubt = |(index, problem): (usize, &Problem)| {
            let right = self.count(index, Verdict::Correct) + self.count(index, Verdict::WrongForm);
            let group =
                self.groups(index).into_iter().next().filter(|group| group.members.len() > right.max(1))?;
            let message = format!(
                "in {}, {} share one wrong answer ({}) and only {right} match the reference",
                quote(&problem.id),
                plural(group.members.len(), "student"),
                quote(group.id)
            );
            Some(
                Diagnostic::warning("suspect-reference", message)
                    .at(problem.span)
                    .with_hint("check the reference and the prompt"),
            )
        };
        assignment.source.notices(
            assignment.file.rsplit(['/', '\\']).next().unwrap_or_default(),
            assignment.problems.iter().enumerate().filter_map(doubt).collect(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_report_can_overwrite_another() {
        let ids = ["ana", "Ana", "é", "e\u{301}", "CON", "com1.x", "../x", "", "a/b", "a_b", "bob"];
        let mut students = ids.map(|id| Student { id: id.into(), ..Student::default() });
        name_reports(&mut students);
        let names: FxHashSet<String> = students.iter().map(|student| student.report.to_lowercase()).collect();
        assert_eq!(names.len(), ids.len());
        let plain: Vec<&str> = students
            .iter()
            .filter(|student| student.report == student.id)
            .map(|student| student.id.as_str())
            .collect();
        assert_eq!(plain, ["a_b", "bob"]);
        assert!(names.iter().all(|name| !name.contains(['/', '.'])));
    }
}
