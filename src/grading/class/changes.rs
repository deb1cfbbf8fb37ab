//! Whose points a regrade changed, and why.

use rustc_hash::FxHashMap;

use crate::assignment::Points;
use crate::grading::{Outcome, Results, Student};
use crate::text::visible;

/// One line for each student who came or went, and for each answer whose points changed.
pub fn between(old: &Results, new: &Results) -> Vec<String> {
    let mut earlier: FxHashMap<&str, &Student> =
        old.students.iter().map(|student| (student.id.as_str(), student)).collect();
    let shown = |points: Option<Points>| points.map_or("undecided".into(), |points| points.to_string());
    let mut lines = Vec::new();
    for student in &new.students {
        let id = visible(&student.id);
        let Some(before) = earlier.remove(student.id.as_str()) else {
            lines.push(format!("{id}: new, with {}", shown(student.points)));
            continue;
        };
        let find =
            |student: &'_ Student, id: &str| student.problems.iter().position(|outcome| outcome.id == id);
        for outcome in &student.problems {
            match find(before, &outcome.id).map(|index| &before.problems[index]) {
                Some(was) if was.points == outcome.points => {}
                Some(was) => lines.push(format!(
                    "{id} {}: {} → {}, as {}",
                    outcome.id,
                    shown(was.points),
                    shown(outcome.points),
                    reason([old, new], [was, outcome])
                )),
                None => lines.push(format!(
                    "{id} {}: {}, as the problem is new",
                    outcome.id,
                    shown(outcome.points)
                )),
            }
        }
        let dropped = before.problems.iter().filter(|was| find(student, &was.id).is_none());
        lines.extend(dropped.map(|was| {
            format!("{id} {}: {} → none, as the problem is gone", visible(&was.id), shown(was.points))
        }));
    }
    let gone = old.students.iter().filter(|student| earlier.contains_key(student.id.as_str()));
    lines.extend(
        gone.map(|student| {
            format!("{}: no longer there, had {}", visible(&student.id), shown(student.points))
        }),
    );
    lines
}

fn reason(results: [&Results; 2], [was, now]: [&Outcome; 2]) -> String {
    let [old, new] = results.map(|results| results.problem(&now.id).map(|problem| &problem.digest));
    let set = |outcome: &Outcome| outcome.by_hand.as_ref().and_then(|set| set.points);
    let causes = [
        (set(was) != set(now), "an override"),
        (was.digest != now.digest, "the answer"),
        (old != new, "the problem in the spec"),
    ];
    let causes: Vec<&str> =
        causes.into_iter().filter(|&(changed, _)| changed).map(|(_, cause)| cause).collect();
    let cause = if causes.is_empty() {
        "the limits or Nerode itself".into()
    } else {
        crate::text::list(causes, "and")
    };
    let verdicts =
        (was.verdict != now.verdict).then(|| format!(" ({} → {})", was.verdict.name(), now.verdict.name()));
    format!("{cause} changed{}", verdicts.unwrap_or_default())
}
