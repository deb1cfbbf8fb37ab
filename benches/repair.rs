//! How many wrong answers get a repair, and how long a wrong answer takes. `docs/scoring.md` has the figures.

mod common;

use std::collections::BTreeMap;
use std::fs;

use common::{Random, Regex, best_of, corpus};
use nerode::{Assignment, Verdict};

/// For each set of answers, the edits in each one's repair and the seconds that it took.
#[derive(Default)]
struct Tally(BTreeMap<String, Vec<(Option<u64>, f64)>>);

impl Tally {
    fn add(&mut self, set: &str, assignment: &Assignment, problem: &str, answer: &[u8]) {
        let (seconds, outcome) = best_of(1, || assignment.check(problem, answer));
        let Some(outcome) = outcome.filter(|outcome| outcome.verdict() == Verdict::Incorrect) else { return };
        let outcome = serde_json::to_value(outcome).expect("an outcome serializes");
        let kind =
            if matches!(outcome["kind"].as_str(), Some("dfa" | "nfa")) { "machines" } else { "regexes" };
        self.0
            .entry(format!("{set}, {kind}"))
            .or_default()
            .push((outcome["repair"]["edits"].as_u64(), seconds));
    }
}

fn one_problem(symbols: &str, reference: &str) -> Assignment {
    let alphabet: Vec<char> = symbols.chars().collect();
    let spec = format!(
        "dialect: unix\nfeedback: solution\nalphabet: {alphabet:?}\nproblems: [{{id: q, reference: {{regex: '{reference}'}}}}]"
    );
    Assignment::parse("spec", spec.as_bytes(), |name| fs::read(name)).expect("a spec")
}

fn main() {
    let mut tally = Tally::default();
    for block in include_str!("wrong_regexes.txt").split("\n= ").skip(1) {
        let (symbols, reference) =
            block.lines().next().and_then(|head| head.split_once(' ')).expect("an alphabet and a reference");
        let assignment = one_problem(symbols, reference);
        block
            .lines()
            .skip(1)
            .for_each(|answer| tally.add("model-written", &assignment, "q", answer.as_bytes()));
    }
    let random = &mut Random::new(1);
    for case in 0..1000 {
        let mut regex = Regex::random(random, 8 + case % 17, 2);
        let assignment = one_problem("ab", &regex.text());
        (0..=case % 3).for_each(|_| regex.mutate(random, 2));
        tally.add("seeded mutations", &assignment, "q", regex.text().as_bytes());
    }
    if let Some(folder) = corpus("class") {
        let spec = format!(
            "feedback: solution\n{}",
            fs::read_to_string(folder.join("assignment.yaml")).expect("the class's spec")
        );
        let assignment =
            Assignment::parse("class", spec.as_bytes(), |name| fs::read(folder.join(name))).expect("a spec");
        let entries = |folder| fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
        for file in entries(folder.join("submissions")).flat_map(entries) {
            let name = file.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            for problem in assignment.problem_ids().filter(|id| name.contains(id)) {
                tally.add("real class", &assignment, problem, &fs::read(&file).expect("an answer"));
            }
        }
    }
    for (set, answers) in tally.0 {
        let count = answers.len() as f64;
        let within = [1, 2, 3, 4].map(|most| {
            100.0
                * answers.iter().filter(|(edits, _)| edits.is_some_and(|edits| edits <= most)).count() as f64
                / count
        });
        println!(
            "{set:28} {count:4} wrong; % within 1 to 4 edits {within:.0?}; {:.1} ms each",
            1e3 * answers.iter().map(|(_, seconds)| seconds).sum::<f64>() / count
        );
    }
}
