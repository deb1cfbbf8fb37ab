//! The engine, on one thread. `docs/performance.md` describes the rows.
//!
//! With `NERODE_WORKLOADS`, inputs come from that folder, so that other libraries can be timed on the same files.

mod common;

use std::fmt::Write;
use std::fs;

use common::{Random, Regex, best_of, corpus, is_wanted};
use nerode::{Dialect, Language, Limits, Options};

fn input(name: &str, generate: impl FnOnce() -> String) -> String {
    std::env::var("NERODE_WORKLOADS")
        .map_or_else(|_| generate(), |folder| fs::read_to_string(format!("{folder}/{name}")).expect(name))
}

fn read(text: impl Into<Vec<u8>>) -> Language {
    Language::read("input", text, &Options::default().limits(Limits::lifted())).expect("a readable automaton")
}

fn classroom_pairs() -> String {
    let random = &mut Random::new(1);
    let pair = |_| {
        let (symbols, nodes) = (2 + random.below(2), 6 + random.below(19));
        let left = Regex::random(random, nodes, symbols);
        let mut right = left.clone();
        (0..4).for_each(|_| right.rewrite(random));
        if random.below(100) < 65 {
            right.mutate(random, symbols);
        }
        format!("{}\t{}\n", left.text(), right.text())
    };
    (0..10_000).map(pair).collect()
}

/// "The `n`-th symbol from the end is `a`". With `guesses`, each state also guesses the next symbol.
fn nth_from_end(n: usize, guesses: bool) -> String {
    let state = |level: usize, symbol| {
        if guesses && level < n { format!("q{level}{symbol}") } else { format!("q{level}") }
    };
    let mut moves = vec![("q0".to_string(), 'a', "q0".to_string()), ("q0".into(), 'b', "q0".into())];
    for next in ['a', 'b'] {
        moves.push(("q0".into(), 'a', state(1, next)));
        moves.extend(
            (1..n).flat_map(|level| ['a', 'b'].map(|on| (state(level, on), on, state(level + 1, next)))),
        );
    }
    moves.sort();
    moves.dedup();
    format!(
        "@NFA-explicit\n%Initial q0\n%Final q{n}\n{}",
        moves.iter().map(|(from, on, to)| format!("{from} {on} {to}\n")).collect::<String>()
    )
}

fn random_dfa(states: usize) -> String {
    let random = &mut Random::new(1);
    let mut text = String::from("@NFA-explicit\n%Initial q0\n%Final");
    (0..states).filter(|_| random.below(2) == 0).for_each(|state| _ = write!(text, " q{state}"));
    (0..2 * states).for_each(|cell| {
        _ = write!(text, "\nq{} {} q{}", cell / 2, ["a", "b"][cell % 2], random.below(states))
    });
    text
}

/// The process's peak so far, where Linux tells it. Run one row at a time to get that row's.
fn peak_memory() -> String {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next()?.parse::<u64>().ok());
    kilobytes.map(|kilobytes| format!(", peak {} MB", kilobytes / 1024)).unwrap_or_default()
}

fn main() {
    if is_wanted("A") {
        let (pairs, options) =
            (input("classroom.tsv", classroom_pairs), Options::default().dialect(Dialect::Unix));
        let pairs: Vec<Vec<&str>> = pairs.lines().map(|line| line.split('\t').collect()).collect();
        let is_equivalent = |pair: &&Vec<&str>| {
            let [left, right] =
                [pair[0], pair[1]].map(|regex| Language::from_regex(regex, &options).expect("a regex"));
            left.compare(&right).expect("within the limits").is_equivalent()
        };
        let (seconds, equivalent) = best_of(20, || pairs.iter().filter(is_equivalent).count());
        println!(
            "A        {:8.2} µs a pair, {equivalent} of {} equivalent",
            1e6 * seconds / pairs.len() as f64,
            pairs.len()
        );
    }
    if is_wanted("B-equiv") {
        let [left, right] = [("", false), ("-lookahead", true)].map(|(suffix, guesses)| {
            read(input(&format!("nth-40{suffix}.mata"), || nth_from_end(40, guesses)))
        });
        let (seconds, equivalent) = best_of(200, || left.is_equivalent(&right));
        println!("B-equiv  {:8.3} ms, {equivalent:?}", 1e3 * seconds);
    }
    let minimize = |row: &str, language: Language| {
        let (seconds, states) = best_of(3, || language.minimal_states().expect("no limits"));
        println!("{row:8} {seconds:8.3} s, {states} states{}", peak_memory());
    };
    if is_wanted("B") {
        minimize("B", read(input("nth-20.mata", || nth_from_end(20, false))));
    }
    if is_wanted("C") {
        minimize("C", read(input("random-dfa.mata", || random_dfa(1_000_000))));
    }
    if let Some(folder) = corpus("nfa").filter(|_| is_wanted("D")) {
        let table = fs::read_to_string(folder.join("expected.tsv")).expect("the table of pairs");
        let (mut parsing, mut deciding) = (0.0, 0.0);
        for row in table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
            let (seconds, [left, right]) =
                best_of(3, || [row[0], row[1]].map(|name| read(fs::read(folder.join(name)).expect(name))));
            parsing += seconds;
            let (seconds, equivalent) = best_of(3, || left.is_equivalent(&right));
            deciding += seconds;
            assert_eq!(equivalent, Ok(row[4] == "-"), "{row:?}");
        }
        println!("D        {deciding:8.3} s, and {parsing:.3} s parsing");
    }
}
