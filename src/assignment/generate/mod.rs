//! Seeded practice problems, as an ordinary spec.
//!
//! The same seed must give the same problems in every release. So what is drawn here, and in which order, never
//! changes, and a test holds the output's digest. A new kind gets a new stream, and is made only when asked for.

mod languages;
mod laws;
mod machines;

use serde_json::{Value, json};

use self::languages::Described;
use self::machines::Table;
use super::FORMAT;
use crate::notation::write::yaml;
use crate::random::Random;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Difficulty {
    Easy,
    Medium,
    Hard,
}

impl Difficulty {
    pub const NAMES: [(&str, Difficulty); 3] =
        [("easy", Difficulty::Easy), ("medium", Difficulty::Medium), ("hard", Difficulty::Hard)];
}

/// Makes a problem's keys at a level from 0 to 2.
pub type Maker = fn(&mut Random, usize) -> Value;

pub const KINDS: [(&str, Maker); 18] = [
    ("regex", |random, level| language(random, level, "regex", "a regex")),
    ("dfa", |random, level| language(random, level, "dfa", "a DFA")),
    ("nfa", |random, level| language(random, level, "nfa", "an NFA")),
    ("closure", |random, level| {
        given("closure", "Give the ε-closure of each state.", &Table::nfa(random, 4 + level, true))
    }),
    ("epsilon-removal", |random, level| {
        given(
            "epsilon-removal",
            "Remove the ε-moves, keeping the states.",
            &Table::nfa(random, 3 + level, true),
        )
    }),
    ("subset", |random, level| {
        given("subset", "Apply the subset construction.", &Table::nfa(random, 3 + level, level == 2))
    }),
    ("product", product),
    ("minimization", |random, level| {
        let problem = given(
            "minimization",
            "Find the classes of equivalent states, round by round.",
            &Table::redundant(random, 3 + level, 2 + level),
        );
        with(problem, json!({"rounds": true}))
    }),
    ("equations", |random, level| {
        given(
            "equations",
            "Write this DFA's language equations, and solve them with Arden's rule.",
            &Table::minimal(random, 2 + level),
        )
    }),
    ("equalities", laws::problem),
    ("elimination", |random, level| {
        given(
            "elimination",
            "Find a regex by eliminating one state at a time.",
            &Table::minimal(random, 2 + level),
        )
    }),
    ("transducer", transducer),
    ("words-in", |random, level| words(random, level, "words-in")),
    ("words-not-in", |random, level| words(random, level, "words-not-in")),
    ("shortest-word", |random, level| {
        given(
            "shortest-word",
            "Give a shortest word that this NFA accepts.",
            &Table::nfa(random, 4 + level, level > 0),
        )
    }),
    ("distinguish", |random, level| {
        let (table, [p, q]) = Table::minimal_with_pair(random, 4 + level);
        with(
            given("distinguish", &format!("Give a word that tells {p} from {q}."), &table),
            json!({"states": [p, q]}),
        )
    }),
    ("pumping", |random, level| {
        let (table, word) = Table::minimal_with_word(random, 3 + level);
        with(
            given("pumping", &format!("Split {word} into x, y and z as in the pumping lemma."), &table),
            json!({"word": word}),
        )
    }),
    ("lower-bound", |random, level| {
        let Described { clause, reference, states } = Described::new(random, level);
        let prompt = format!(
            "Show that a DFA for the words that {clause} needs {states} states: give {states} words, any two of which some suffix tells apart."
        );
        json!({"kind": "lower-bound", "prompt": prompt, "reference": reference, "count": states})
    }),
];

fn with(mut problem: Value, more: Value) -> Value {
    if let (Value::Object(problem), Value::Object(more)) = (&mut problem, more) {
        problem.extend(more);
    }
    problem
}

fn given(kind: &str, prompt: &str, table: &Table) -> Value {
    json!({"kind": kind, "prompt": prompt, "given": table.written("q")})
}

fn language(random: &mut Random, level: usize, answer: &str, what: &str) -> Value {
    let Described { clause, reference, .. } = Described::new(random, level);
    json!({"prompt": format!("Give {what} for the words that {clause}."), "answer": answer, "reference": reference})
}

fn words(random: &mut Random, level: usize, kind: &str) -> Value {
    let Described { clause, reference, .. } = Described::new(random, level);
    let prompt = format!(
        "L is the language of the words that {clause}. Give three words that are {}in L.",
        if kind == "words-in" { "" } else { "not " }
    );
    json!({"kind": kind, "prompt": prompt, "reference": reference, "count": 3})
}

fn product(random: &mut Random, level: usize) -> Value {
    let operation = ["intersection", "union", "difference"][random.below(level + 1)];
    let given = [
        Table::minimal(random, 2 + level / 2).written("p"),
        Table::minimal(random, 2 + level.min(1)).written("q"),
    ];
    json!({"kind": "product", "prompt": format!("Build the product DFA for the {operation} of these two."), "given": given, "operation": operation})
}

fn transducer(random: &mut Random, level: usize) -> Value {
    let pattern = languages::word(random, 2 + level);
    let rows = (0..pattern.len()).map(|matched| {
        let moves = ["a", "b"].map(|symbol| {
            let read = format!("{}{symbol}", &pattern[..matched]);
            let next =
                (0..pattern.len()).rev().find(|&length| read.ends_with(&pattern[..length])).unwrap_or(0);
            (format!("{symbol}/{}", u8::from(read == pattern)), json!(format!("q{next}")))
        });
        (format!("q{matched}"), Value::Object(moves.into_iter().collect()))
    });
    let prompt = format!(
        "Give a Mealy machine that writes 1 whenever its input so far ends with {pattern}, and 0 otherwise."
    );
    json!({"prompt": prompt, "answer": "transducer", "reference": {"machine": {"type": "mealy", "start": "q0", "transitions": Value::Object(rows.collect())}}})
}

/// A spec of `count` problems, which takes the kinds in turn.
pub fn spec(seed: u64, kinds: &[(&str, Maker)], count: usize, difficulty: Difficulty) -> String {
    let level = crate::text::name_of(&Difficulty::NAMES, difficulty);
    let problem = |(index, (name, make)): (usize, &(&str, Maker))| {
        let random = &mut Random::named(seed, &format!("{name} {level} {}", index / kinds.len()));
        with(json!({"id": format!("q{}", index + 1)}), make(random, difficulty as usize))
    };
    let problems: Vec<Value> = kinds.iter().cycle().take(count).enumerate().map(problem).collect();
    yaml::document(&json!({
        "format": FORMAT,
        "id": format!("practice-{seed}"),
        "title": format!("Practice {seed} ({level})"),
        "alphabet": ["a", "b"],
        "dialect": "textbook",
        "problems": problems,
    }))
}
