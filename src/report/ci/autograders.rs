//! The result files of Gradescope, Classroom 50, PrairieLearn and Autolab.

use serde_json::{Map, Value, json};

use super::{feedback, overview};
use crate::grading::{Outcome, Results, Student, Verdict};
use crate::report::json;

/// An undecided answer has no score at all, since it must not pass for a zero.
fn without_nulls(mut value: Value) -> Value {
    value.as_object_mut().into_iter().for_each(|fields| fields.retain(|_, value| !value.is_null()));
    value
}

pub fn gradescope(results: &Results, student: &Student) -> String {
    let test = |(number, outcome): (usize, &Outcome)| {
        without_nulls(json!({
            "name": outcome.id,
            "number": number.to_string(),
            "score": outcome.points,
            "max_score": outcome.points.map(|_| outcome.max_points),
            "status": if outcome.verdict == Verdict::Correct { "passed" } else { "failed" },
            "output": feedback(outcome),
            "output_format": "text",
        }))
    };
    let tests: Vec<Value> = (1..).zip(&student.problems).map(test).collect();
    json::text(
        &json!({"score": student.decided_points(), "output": overview(results, student), "output_format": "text", "tests": tests}),
    )
}

/// `variable` reads the runner's environment.
pub fn classroom50(
    results: &Results,
    student: &Student,
    variable: impl Fn(&str) -> Option<String>,
) -> String {
    // Scores are whole numbers. A wrong answer is rounded down, so that it never reaches full marks.
    let whole = |outcome: &Outcome| {
        let most = outcome.max_points.as_f64().ceil();
        [
            (outcome.points.map_or(0.0, |points| points.out_of(outcome.max_points)) * most + 1e-9) as u64,
            most as u64,
        ]
    };
    let test = |outcome: &Outcome| {
        let [score, most] = whole(outcome);
        json!({"test-name": outcome.id, "passed": outcome.verdict == Verdict::Correct, "score": score, "max-score": most, "verdict": outcome.verdict, "output": feedback(outcome)})
    };
    let [score, most] =
        [0, 1].map(|part| student.problems.iter().map(|outcome| whole(outcome)[part]).sum::<u64>());
    let link = |name| variable(name).or_else(|| variable("COMMIT_URL")).unwrap_or_default();
    let tag = variable("SUBMISSION_TAG").unwrap_or_default();
    json::text(&json!({
        "schema": "classroom50/result/v1",
        "classroom": variable("CLASSROOM").unwrap_or_default(),
        "assignment": variable("ASSIGNMENT").unwrap_or_else(|| results.assignment.clone()),
        "submission": tag,
        "commit": link("COMMIT_URL"),
        "release": link("RELEASE_URL"),
        "review": link("REVIEW_URL"),
        "datetime": time_of(&tag).unwrap_or_else(|| "1970-01-01T00:00:00Z".into()),
        "score": score,
        "max-score": most,
        "tests": student.problems.iter().map(test).collect::<Vec<_>>(),
    }))
}

/// The time in a tag such as `submit/2026-09-10T12-00-00Z-abc1234`. The clock would make a regrade differ.
fn time_of(tag: &str) -> Option<String> {
    let (date, time) = tag.rsplit('/').next()?.split_once('T')?;
    let (time, _) = time.split_once('Z')?;
    (date.len() == 10 && time.len() == 8).then(|| format!("{date}T{}Z", time.replace('-', ":")))
}

pub fn prairielearn(results: &Results, student: &Student) -> String {
    let test = |outcome: &Outcome| {
        let prompt = results.problem(&outcome.id).and_then(|info| info.prompt.as_ref());
        without_nulls(
            json!({"name": outcome.id, "description": prompt, "points": outcome.points, "max_points": outcome.max_points, "output": feedback(outcome)}),
        )
    };
    // An ungradable result costs no attempt, so it must not tell which of the other answers are right.
    let is_unread = |outcome: &Outcome| matches!(outcome.verdict, Verdict::Invalid | Verdict::Missing);
    let score = student
        .points
        .filter(|_| !student.problems.iter().all(is_unread))
        .map(|points| points.out_of(results.max_points));
    let shown = student
        .problems
        .iter()
        .filter(|outcome| score.is_some() || is_unread(outcome) || outcome.points.is_none());
    let output = if student.points.is_some() {
        overview(results, student)
    } else {
        "An answer could not be decided, so this attempt was not counted.".into()
    };
    json::text(&without_nulls(
        json!({"gradable": score.is_some(), "score": score, "output": output, "tests": shown.map(test).collect::<Vec<_>>()}),
    ))
}

/// Feedback, and then the scores on the last line.
pub fn autolab(results: &Results, student: &Student) -> String {
    let scores: Map<String, Value> = student
        .problems
        .iter()
        .filter_map(|outcome| Some((outcome.id.clone(), json!(outcome.points?))))
        .collect();
    let lines = student.problems.iter().map(|outcome| format!("{}: {}\n\n", outcome.id, feedback(outcome)));
    format!("{}{}\n{}\n", lines.collect::<String>(), overview(results, student), json!({"scores": scores}))
}
