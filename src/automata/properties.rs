//! The engine against the oracle, on seeded random automata.

use num_bigint::BigUint;
use proptest::prelude::*;

use super::antichain::Inclusion;
use super::equivalence::decide;
use super::hopcroft_karp::HopcroftKarp;
use super::minimize::{first_of_each, hopcroft, moore};
use super::oracle::{Plain, all_words, class_count, seeded};
use super::subsets::LazyDfa;
use super::{Alphabet, Dfa, Difference, Language, Nfa, NfaBuilder, Product, StateId, SymbolId};
use crate::limits::{Limit, Limits};

const LENGTH: usize = 5;

fn determinized(plain: &Plain) -> Dfa {
    plain.build().determinize(&mut Limits::default().budget()).unwrap()
}

fn automaton() -> impl Strategy<Value = Plain> {
    (prop_oneof![Plain::nfa(6), Plain::partial_dfa(14)], any::<bool>())
        .prop_map(|(plain, is_large)| if is_large { plain.enlarged() } else { plain })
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
    fn any_table_minimizes_whatever_its_order(rows in prop::collection::vec((0..9usize, 0..9usize, any::<bool>()), 1..9)) {
        let next = |state: usize, on: SymbolId| [rows[state].0, rows[state].1][on.index()] % rows.len();
        let dfa = Dfa::from_fn(rows.len(), 2, next, |state| rows[state].2);
        let (minimal, budget) = (dfa.minimize(), &mut Limits::default().budget());
        prop_assert_eq!(&minimal, &dfa.to_nfa().minimal(budget).unwrap());
        for (p, q) in minimal.states().flat_map(|p| minimal.states().map(move |q| (p, q))) {
            let word = minimal.distinguishing_word(p, q, budget).unwrap();
            let verdicts = word.map(|word| [p, q].map(|state| minimal.is_accepting(minimal.run(state, &word).unwrap())));
            prop_assert_eq!(verdicts.map(|[a, b]| a != b), (p != q).then_some(true));
        }
    }

    #[test]
    fn the_race_decides_equality_and_inclusion(left in automaton(), right in automaton(), is_within in any::<bool>()) {
        let (limits, left) = (&Limits::default(), left.build());
        let right = if is_within { Nfa::union(3, &[left.clone(), right.build()]) } else { right.build() };
        let comparison = Language::new(left.clone(), limits).compare(&Language::new(right.clone(), limits), 1, limits).unwrap();
        prop_assert_eq!(decide([&left, &right], true, limits), Ok(comparison.is_equal()));
        prop_assert_eq!(decide([&left, &right], false, limits), Ok(comparison.only_left.is_empty()));
        let words = comparison.only_left.iter().chain(&comparison.only_right);
        let first = words.min_by_key(|word| (word.len(), *word)).map(|word| (&word[..], left.accepts(word)));
        prop_assert_eq!(comparison.shortest(), first);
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
        let by_product = difference.map(|found| [found.only_left.shortest_word(), found.only_right.shortest_word()]).unwrap_or_default();
        let (left, right, limits) = (&left.build(), &right.build(), &Limits::default());
        prop_assert_eq!(&left.shortest_word_not_in(right, budget).unwrap(), &by_product[0]);
        prop_assert_eq!(super::equivalent(left, right, limits), Ok(by_product == [None, None]));
        prop_assert_eq!(super::shortest_differences(left, right, limits), Ok(by_product));
    }

    #[test]
    fn each_method_alone_decides_rightly(left in automaton(), other in automaton(), is_equal in any::<bool>()) {
        let budget = &mut Limits::default().budget();
        let right = if is_equal { determinized(&left).minimize().to_nfa() } else { other.build() };
        let (left, width) = (left.build(), left.symbol_count.max(right.symbol_count()));
        let difference = Difference::between(&left.determinize(budget).unwrap(), &right.determinize(budget).unwrap(), budget).unwrap();
        let (dfas, mut merging, mut inclusion) = (&mut [&left, &right].map(|nfa| LazyDfa::new(nfa, width)), HopcroftKarp::new(), Inclusion::new(&left));
        prop_assert_eq!((0..).find_map(|_| merging.advance(dfas, budget).unwrap()), Some(difference.is_none()));
        let is_included = difference.is_none_or(|found| found.only_left.shortest_word().is_none());
        prop_assert_eq!((0..).find_map(|_| inclusion.advance(&mut dfas[1], budget).unwrap()), Some(is_included));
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
        let count = |length| words.iter().filter(|word| word.len() == length && plain.accepts(word)).count();
        let expected: Vec<BigUint> = (0..=LENGTH).map(|length| count(length).into()).collect();
        prop_assert_eq!(determinized(&plain).counts().take(LENGTH + 1).collect::<Vec<_>>(), expected);
    }

    #[test]
    fn determinism_follows_its_definition(plain in Plain::partial_dfa(4), extra in (0..4usize, 0..3usize, 0..4usize), start in prop::option::weighted(0.2, 0..4usize)) {
        let (mut plain, (from, on, to)) = (plain, extra);
        let n = plain.accepting.len();
        plain.moves.push((from % n, (on < 2).then_some(on), to % n));
        plain.starts.extend(start.map(|start| start % n));
        let has_choice = plain.moves.iter().any(|a| a.1.is_none() || plain.moves.iter().any(|b| (a.0, a.1) == (b.0, b.1) && a.2 != b.2));
        prop_assert_eq!(plain.build().is_deterministic(), !has_choice && plain.starts.iter().all(|&start| start == 0));
        prop_assert_eq!(determinized(&plain.enlarged()).minimize(), determinized(&plain).minimize());
    }

    #[test]
    fn each_state_has_its_first_word(plain in automaton()) {
        let dfa = determinized(&plain).minimize();
        let (access, words) = (dfa.access_words(), all_words(plain.symbol_count, LENGTH));
        for state in dfa.states() {
            let first = words.iter().find(|word| dfa.run(Dfa::START, word) == Some(state));
            prop_assert_eq!(access(state).filter(|word| word.len() <= LENGTH), first.cloned());
        }
    }

    #[test]
    fn telling_words_catch_any_one_wrong_move(plain in Plain::partial_dfa(4), (from, on, to) in (0..5usize, 0..2usize, 0..5usize)) {
        let (dfa, budget) = (determinized(&plain).minimize(), &mut Limits::default().budget());
        let next = |state, symbol: SymbolId| match (state, symbol.index()) == (from, on) {
            true => to % dfa.state_count(),
            false => dfa.next(StateId::new(state), symbol).index(),
        };
        let changed = Dfa::from_fn(dfa.state_count(), 2, next, |state| dfa.is_accepting(StateId::new(state))).minimize();
        let is_caught = dfa.telling_words(200, budget).iter().any(|word| dfa.accepts(word) != changed.accepts(word));
        prop_assert_eq!(is_caught, changed != dfa);
    }

    /// A member stands for a block of states. Wide blocks fill the sketches, so that only the lists can tell.
    #[test]
    fn subsets_know_which_contain_which(sets in prop::collection::vec(prop::collection::btree_set(1..9usize, 1..5), 6), width in prop::sample::select(vec![1, 8, 100])) {
        let moves = sets.iter().enumerate().flat_map(|(on, set)| set.iter().flat_map(move |block| (0..width).map(move |at| (0, Some(on), block * width + at))));
        let nfa = Plain { symbol_count: 6, starts: vec![0], accepting: vec![true; 9 * width], moves: moves.collect() }.build();
        let mut dfa = LazyDfa::new(&nfa, 6);
        let row = dfa.row(Dfa::START, &mut Limits::default().budget()).unwrap().to_vec();
        for (small, large) in (0..6).flat_map(|small| (0..6).map(move |large| (small, large))) {
            prop_assert_eq!(dfa.subsets.size(row[small]), sets[small].len() * width);
            prop_assert_eq!(dfa.subsets.is_subset(row[small], row[large], &mut 0), sets[small].is_subset(&sets[large]));
        }
    }
}

/// Stored seals and overrides hold these, so the value is frozen.
#[test]
fn a_fingerprint_ignores_the_dead_state_wherever_it_is() {
    let fingerprint = |symbols: &[&str]| {
        let alphabet = Alphabet::new(symbols.iter().copied());
        let next = |state: usize, on| {
            if state < 2 && alphabet.name(on) == ["a", "b"][state] { state + 1 } else { 3 }
        };
        Dfa::from_fn(4, symbols.len(), next, |state| state == 2).minimize().fingerprint(&alphabet, "salt")
    };
    assert_eq!(
        [fingerprint(&["a", "b"]), fingerprint(&["c", "a", "b"])],
        ["1f04d6e533c43226526a0191d01b804a536ef57b0cbda8fd25f0db35aad9fdfa"; 2]
    );
}

#[test]
fn an_automaton_can_be_restarted_renamed_and_paired() {
    let ([p, q], [a, b, c]) = ([0, 1].map(StateId::new), [0, 1, 2].map(SymbolId::new));
    let mut builder = NfaBuilder::with_moves(2, 2, vec![(p, a, q), (q, b, q)]);
    builder.add_start(p);
    builder.add_accepting(q);
    let (nfa, budget) = (builder.build(), &mut Limits::default().budget());
    let mut words = |nfa: &Nfa| nfa.determinize(budget).unwrap().first_words(2);
    assert_eq!(words(&nfa), [vec![a], vec![a, b]]);
    assert_eq!(words(&nfa.started_at(q)), [vec![], vec![b]]);
    assert_eq!(words(&nfa.renamed(3, &[c, a])), [vec![c], vec![c, a]]);

    let cycle = |length| Dfa::from_fn(length, 1, |state, _| (state + 1) % length, |_| false);
    assert_eq!(Product::new(&cycle(2), &cycle(1), budget).unwrap().pairs(), [(p, p), (q, p)]);
    assert_eq!(first_of_each(&cycle(4).classes(&[0, 1, 0, 1])), [p, q, p, q]);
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

/// The words whose `n`-th symbol from the end is the first one.
fn nth_from_end(n: usize) -> Nfa {
    let tail = (1..n).flat_map(|i| [(i, Some(0), i + 1), (i, Some(1), i + 1)]);
    let moves = [(0, Some(0), 0), (0, Some(1), 0), (0, Some(0), 1)].into_iter().chain(tail).collect();
    Plain { symbol_count: 2, starts: vec![0], accepting: (0..=n).map(|state| state == n).collect(), moves }
        .build()
}

#[test]
fn moores_rounds_agree_with_hopcrofts_algorithm() {
    let mut random = crate::random::Random::new(1956);
    let mut unfinished = 0;
    for case in 0..60 {
        // Copies of one DFA, whose first symbol follows a long chain for half the cases.
        let (size, copies) = (1 + random.below(1500), 1 + random.below(3));
        let (rarity, is_chain) = (2 + random.below(size), case % 2 == 0);
        let rows: Vec<_> = (0..size)
            .map(|state| {
                (
                    [
                        if is_chain { (state + 1) % size } else { random.below(size) },
                        if is_chain { 0 } else { random.below(size) },
                    ],
                    random.one_in(rarity),
                )
            })
            .collect();
        let hops: Vec<usize> = (0..2 * size * copies).map(|_| random.below(copies)).collect();
        let next = |state: usize, on: SymbolId| {
            rows[state % size].0[on.index()] + size * hops[2 * state + on.index()]
        };
        let dfa =
            Dfa::from_fn(size * copies, 2, next, |state| rows[state % size].1).reachable_from(Dfa::START);
        let by_acceptance: Vec<usize> = dfa.states().map(|state| dfa.is_accepting(state).into()).collect();
        let expected = first_of_each(&hopcroft::classes(&dfa, &by_acceptance));
        let found = moore::refine(&dfa)
            .inspect_err(|_| unfinished += 1)
            .unwrap_or_else(|classes| first_of_each(&hopcroft::classes(&dfa, &classes)));
        assert_eq!((&found, dfa.minimize()), (&expected, dfa.merged(&expected)), "case {case}");
    }
    assert!((1..40).contains(&unfinished), "both endings should be tried, but {unfinished} were unfinished");
}

#[test]
fn automata_with_huge_dfas_are_compared_in_either_direction() {
    let limits = &Limits::default().with(Limit::States, 20_000);
    let doubled = |n| Nfa::union(2, &[nth_from_end(n), nth_from_end(n).reversed().reversed()]);
    assert_eq!(super::equivalent(&nth_from_end(70), &doubled(70), limits), Ok(true));
    assert_eq!(super::equivalent(&nth_from_end(70), &doubled(69), limits), Ok(false));
    assert_eq!(super::equivalent(&nth_from_end(70).reversed(), &doubled(70).reversed(), limits), Ok(true));
    let starved = super::equivalent(&nth_from_end(70), &doubled(70), &limits.with(Limit::Steps, 9000));
    assert_eq!(starved.map_err(|reached| reached.limit), Err(Limit::Steps));
    let both = Nfa::union(2, &[nth_from_end(30), nth_from_end(31)]);
    let lengths = |left, right| {
        super::shortest_differences(left, right, limits).unwrap().map(|word| word.map(|word| word.len()))
    };
    let one = nth_from_end(30);
    assert_eq!([lengths(&one, &both), lengths(&both, &one)], [[None, Some(31)], [Some(31), None]]);
}

#[test]
fn minimal_dfas_decide_what_the_race_cannot() {
    let cycle = |last| Dfa::from_fn(3000, 2, |state, _| (state + 1) % 3000, |state| state == last).to_nfa();
    let (left, same, other) = (cycle(2999), cycle(2999), cycle(2998));
    let mut rescued = false;
    for steps in (1..20).map(|share| share * 15_000) {
        let limits = &Limits::default().with(Limit::Steps, steps);
        for (right, is_equal) in [(&same, true), (&other, false)] {
            let verdict = super::equivalent(&left, right, limits);
            assert_ne!(verdict, Ok(!is_equal), "{steps}");
            rescued |= verdict.is_ok() && decide([&left, right], true, limits).is_err();
        }
    }
    assert!(rescued, "no limit called for the minimal DFAs");
}

#[test]
fn reversing_twice_gives_the_same_minimal_dfa() {
    let budget = &mut Limits::default().budget();
    let large = Nfa::concat(2, &[nth_from_end(13), nth_from_end(1).reversed()]);
    for nfa in [nth_from_end(13), large.reversed(), large] {
        assert_eq!(nfa.minimal(budget), nfa.determinize(budget).map(|dfa| dfa.minimize()));
    }
    // Its subsets are out of reach, but it only says that an `a` comes before the last 39 symbols.
    let everything = Dfa::from_fn(1, 2, |_, _| 0, |_| true).to_nfa();
    assert_eq!(
        Nfa::concat(2, &[nth_from_end(40), everything]).minimal(budget).map(|dfa| dfa.state_count()),
        Ok(41)
    );
}

#[test]
fn a_blow_up_stops_at_the_limit_it_names() {
    let nfa = nth_from_end(10);
    let within = |limit, value| {
        let result = nfa.determinize(&mut Limits::default().with(limit, value).budget());
        result.map(|dfa| dfa.state_count()).map_err(|reached| reached.limit)
    };
    assert_eq!(within(Limit::States, 1024), Ok(1024));
    assert_eq!(within(Limit::States, 1023), Err(Limit::States));
    assert_eq!(within(Limit::Steps, 1000), Err(Limit::Steps));
}
