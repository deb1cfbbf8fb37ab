//! Languages over `a` and `b` that can be said in a sentence.

use serde_json::{Value, json};

use crate::automata::{Dfa, Product};
use crate::limits::Limits;
use crate::random::Random;

pub struct Described {
    /// What follows "the words that".
    pub clause: String,
    pub reference: Value,
    /// Of its minimal DFA.
    pub states: usize,
}

pub fn word(random: &mut Random, length: usize) -> String {
    (0..length).map(|_| ['a', 'b'][random.below(2)]).collect()
}

/// The DFA whose state is how much of `pattern` the input ends with. If `keeps`, a full match is never left.
fn matcher(pattern: &str, keeps: bool) -> Dfa {
    let next = |matched: usize, symbol: crate::automata::SymbolId| {
        let read = format!("{}{}", &pattern[..matched], ["a", "b"][symbol.index()]);
        (0..=pattern.len())
            .rev()
            .find(|&length| read.ends_with(&pattern[..length]) || (keeps && matched == pattern.len()))
            .unwrap_or(0)
    };
    Dfa::from_fn(pattern.len() + 1, 2, next, |matched| matched == pattern.len())
}

/// One condition: its clause, its reference, and its DFA.
fn condition(random: &mut Random, sort: usize, level: usize) -> (String, Value, Dfa) {
    let size = 2 + random.below(1 + level.min(1));
    let (pattern, counted, remainder) = (word(random, size), random.below(2), random.below(size));
    let symbol = ["a", "b"][counted];
    let step = |on: crate::automata::SymbolId| usize::from(on.index() == counted);
    match sort {
        0 => (format!("contain {pattern}"), json!({"contains": pattern}), matcher(&pattern, true)),
        1 => (
            format!("do not contain {pattern}"),
            json!({"complement": {"contains": pattern}}),
            matcher(&pattern, true).complement(),
        ),
        2 => (format!("end with {pattern}"), json!({"ends_with": pattern}), matcher(&pattern, false)),
        3 => {
            let clause = match (size, remainder) {
                (2, _) => format!("have an {} number of {symbol}'s", ["even", "odd"][remainder]),
                _ => format!("have a number of {symbol}'s that is {remainder} modulo {size}"),
            };
            (
                clause,
                json!({"count": {"symbol": symbol, "modulo": size, "remainder": remainder}}),
                Dfa::from_fn(size, 2, |n, on| (n + step(on)) % size, |n| n == remainder),
            )
        }
        4 => (
            format!("have at least {size} {symbol}'s"),
            json!({"count": {"symbol": symbol, "at_least": size}}),
            Dfa::from_fn(size + 1, 2, |n, on| size.min(n + step(on)), |n| n == size),
        ),
        _ => (
            format!("have a length that is a multiple of {size}"),
            json!({"length": {"modulo": size}}),
            Dfa::from_fn(size, 2, |n, _| (n + 1) % size, |n| n == 0),
        ),
    }
}

impl Described {
    /// One condition at level 0, and two above it. Both the language and its complement have words to spare.
    pub fn new(random: &mut Random, level: usize) -> Described {
        loop {
            let sort = random.below(6);
            let (mut clause, mut reference, mut dfa) = condition(random, sort, level);
            if level > 0 {
                let (other_sort, is_union) = ((sort + 1 + random.below(5)) % 6, random.one_in(3));
                let (second, other, right) = condition(random, other_sort, level - 1);
                let Ok(product) = Product::new(&dfa, &right, &mut Limits::lifted().budget()) else {
                    continue;
                };
                let both = product
                    .accepting_when(|left, right| if is_union { left || right } else { left && right })
                    .minimize();
                if both == dfa.minimize() || both == right.minimize() {
                    continue;
                }
                clause = format!("{clause} {} {second}", if is_union { "or" } else { "and" });
                (reference, dfa) =
                    (json!({if is_union { "union" } else { "intersection" }: [reference, other]}), both);
            }
            let states = dfa.minimize().state_count();
            let is_rich = |dfa: &Dfa| dfa.first_words(8).len() == 8;
            if [2..=4, 4..=6, 6..=9][level].contains(&states) && is_rich(&dfa) && is_rich(&dfa.complement()) {
                return Described { clause, reference, states };
            }
        }
    }
}
