//! The engine against the oracle, on seeded random automata.

use num_bigint::BigUint;
use proptest::prelude::*;

use super::oracle::{Plain, all_words, class_count, seeded};
use super::{Alphabet, Dfa, Difference, Nfa, SymbolId};
use crate::limits::{Limit, Limits};

const LENGTH: usize = 5;

fn determinized(plain: &Plain) -> Dfa {
    plain.build().determinize(&mut Limits::default().budget()).unwrap()
}

fn automaton() -> impl Strategy<Value = Plain> {
    prop_oneof![Plain::nfa(6), Plain::partial_dfa(14)]
}

/// The same automaton with its states numbered backwards and an unreachable one added.
fn disguised(plain: &Plain) -> Plain {
    let n = plain.accepting.len();
    let flip = |state: usize| n - 1 - state;
    let moves = plain.moves.iter().rev().map(|&(from, on, to)| (flip(from), on, flip(to)));
    Plain {
        symbol_count: plain.symbol_count,
        starts: plain.starts.iter().map(|&start| flip(start)).collect(),
        accepting: plain.accepting.iter().rev().copied().chain([true]).collect(),
        moves: moves.chain([(n, None, 0)]).collect(),
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn determinizing_and_minimizing_keep_the_language(plain in automaton()) {
        let (nfa, dfa) = (plain.build(), determinized(&plain));
        let minimal = dfa.minimize();
        for word in all_words(plain.symbol_count, LENGTH) {
            let expected = plain.accepts(&word);
            prop_assert_eq!([nfa.accepts(&word), dfa.accepts(&word), minimal.accepts(&word)], [expected; 3]);
        }
    }

    #[test]
    fn the_minimal_dfa_is_minimal_and_canonical(plain in automaton()) {
        let dfa = determinized(&plain);
        let minimal = dfa.minimize();
        prop_assert_eq!(minimal.state_count(), class_count(&dfa));
        prop_assert_eq!(&determinized(&disguised(&plain)).minimize(), &minimal);
        prop_assert_eq!(&minimal.minimize(), &minimal);
    }

    #[test]
    fn counterexamples_are_real_and_come_in_order(left in automaton(), right in automaton()) {
        let (left_dfa, right_dfa) = (determinized(&left), determinized(&right).minimize());
        let difference = Difference::between(&left_dfa, &right_dfa, &mut Limits::default().budget()).unwrap();
        let found = difference.map(|found| [found.only_left.first_words(3), found.only_right.first_words(3)]);
        prop_assert!(found.as_ref().is_none_or(|found| found.iter().any(|words| !words.is_empty())));

        let words = all_words(left.symbol_count.max(right.symbol_count), LENGTH);
        for (found, (has, lacks)) in found.unwrap_or_default().iter().zip([(&left, &right), (&right, &left)]) {
            let shows = |word: &&Vec<SymbolId>| has.accepts(word) && !lacks.accepts(word);
            prop_assert!(found.iter().all(|word| shows(&word)));
            let short: Vec<_> = found.iter().filter(|word| word.len() <= LENGTH).collect();
            prop_assert_eq!(short, words.iter().filter(shows).take(3).collect::<Vec<_>>());
        }
    }

    #[test]
    fn searching_on_the_fly_finds_the_same_counterexample(left in automaton(), right in automaton()) {
        let budget = &mut Limits::default().budget();
        let difference = Difference::between(&determinized(&left), &determinized(&right), budget).unwrap();
        let by_product = difference.and_then(|difference| difference.only_left.shortest_word());
        prop_assert_eq!(left.build().shortest_word_not_in(&right.build(), budget), Ok(by_product));
    }

    #[test]
    fn fingerprints_are_equal_exactly_when_languages_are(left in Plain::nfa(2), right in Plain::nfa(2)) {
        let alphabet = Alphabet::new(["a", "b", "c"]);
        let [left, right] = [&left, &right].map(|plain| determinized(plain).minimize());
        let equal = Difference::between(&left, &right, &mut Limits::default().budget()).unwrap().is_none();
        prop_assert_eq!(left.fingerprint(&alphabet, "") == right.fingerprint(&alphabet, ""), equal);
    }

    #[test]
    fn operations_follow_their_definitions(left in Plain::partial_dfa(4), right in Plain::partial_dfa(4)) {
        let parts = [left.build(), right.build()];
        let (union, concat, star) = (Nfa::union(2, &parts), Nfa::concat(2, &parts), parts[0].star());
        for word in all_words(2, 4) {
            let splits = || (0..=word.len()).map(|at| word.split_at(at));
            let repeats = splits().skip(1).any(|(head, tail)| left.accepts(head) && star.accepts(tail));
            let backwards: Vec<SymbolId> = word.iter().rev().copied().collect();
            prop_assert_eq!(union.accepts(&word), left.accepts(&word) || right.accepts(&word));
            prop_assert_eq!(concat.accepts(&word), splits().any(|(head, tail)| left.accepts(head) && right.accepts(tail)));
            prop_assert_eq!(star.accepts(&word), word.is_empty() || repeats);
            prop_assert_eq!(parts[0].reversed().accepts(&backwards), left.accepts(&word));
            prop_assert_eq!(determinized(&left).complement().to_nfa().accepts(&word), !left.accepts(&word));
        }
    }

    #[test]
    fn counts_agree_with_enumeration(plain in automaton()) {
        let words = all_words(plain.symbol_count, LENGTH);
        for (length, count) in determinized(&plain).counts().take(LENGTH + 1).enumerate() {
            let expected = words.iter().filter(|word| word.len() == length && plain.accepts(word)).count();
            prop_assert_eq!(count, BigUint::from(expected));
        }
    }
}

#[test]
fn degenerate_languages_have_the_right_size() {
    let size_and_words = |symbol_count, starts: &[usize], moves: &[(usize, Option<usize>, usize)]| {
        let plain =
            Plain { symbol_count, starts: starts.into(), accepting: vec![false, true], moves: moves.into() };
        let minimal = determinized(&plain).minimize();
        (minimal.state_count(), minimal.first_words(5).len())
    };
    let epsilon_cycle = [(0, None, 1), (1, None, 0)];
    assert_eq!(size_and_words(2, &[0], &[]), (1, 0), "∅, with an unreachable accepting state");
    assert_eq!(size_and_words(2, &[], &epsilon_cycle), (1, 0), "no start state");
    assert_eq!(size_and_words(2, &[0], &epsilon_cycle), (2, 1), "{{ε}}");
    assert_eq!(size_and_words(0, &[0], &epsilon_cycle), (1, 1), "{{ε}} over no symbols");
    assert_eq!(size_and_words(0, &[0], &[]), (1, 0), "∅ over no symbols");
}

#[test]
fn a_blow_up_stops_at_the_limit_it_names() {
    let tail = (1..10).flat_map(|i| [(i, Some(0), i + 1), (i, Some(1), i + 1)]);
    let moves = [(0, Some(0), 0), (0, Some(1), 0), (0, Some(0), 1)].into_iter().chain(tail).collect();
    let accepting = (0..=10).map(|state| state == 10).collect();
    let nfa = Plain { symbol_count: 2, starts: vec![0], accepting, moves }.build();
    let within = |limit, value| {
        let result = nfa.determinize(&mut Limits::default().with(limit, value).budget());
        result.map(|dfa| dfa.state_count()).map_err(|reached| reached.limit)
    };
    assert_eq!(within(Limit::States, 1024), Ok(1024));
    assert_eq!(within(Limit::States, 1023), Err(Limit::States));
    assert_eq!(within(Limit::Steps, 1000), Err(Limit::Steps));
}
