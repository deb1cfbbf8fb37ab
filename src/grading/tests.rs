use proptest::prelude::*;

use super::judge::judge;
use super::{Outcome, Verdict};
use crate::assignment::Assignment;
use crate::assignment::tests::spec;
use crate::automata::oracle::{Plain, seeded};
use crate::automata::{Alphabet, Dfa};
use crate::course::tests::moves;
use crate::notation::write::{Settings, yaml};
use crate::notation::{Machine, Source};
use crate::regex::Dialect;

/// One problem of 100 points over `a` and `b`, unless `keys` say otherwise.
pub fn problem(keys: &str) -> Assignment {
    spec(&format!("alphabet: [a, b]\nproblems:\n- {{id: q, points: 100, {keys}}}"))
}

/// The outcome as staff see it.
pub fn graded(assignment: &Assignment, answer: &str) -> Outcome {
    judge(&assignment.problems[0], &Source::new(answer), &assignment.limits)
}

pub fn codes(outcome: &Outcome) -> Vec<&str> {
    outcome.diagnostics.iter().map(|diagnostic| diagnostic.code()).collect()
}

pub fn said<'a>(outcome: &'a Outcome, code: &str) -> &'a str {
    let found = outcome.diagnostics.iter().find(|diagnostic| diagnostic.code() == code);
    &found.unwrap_or_else(|| panic!("no {code} in {:#?}", outcome.diagnostics)).message
}

fn words(words: &[crate::Word]) -> String {
    words.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

#[test]
fn slips_in_lecture_notes_are_caught() {
    let even = problem("alphabet: [a, b, c], reference: {count: {symbol: a, modulo: 2}}");
    let outcome = graded(&even, "(b+c)*(a(b+c)*a)*(b+c)*");
    assert_eq!(
        (words(&outcome.wrongly_accepted), outcome.wrongly_rejected[0].to_string()),
        ("".into(), "aabaa".into())
    );

    let thirds = problem("alphabet: [0, 1], reference: {divisible: {by: 3, base: 2}}");
    let outcome = graded(&thirds, &moves("1", "1", "1 0 1, 1 1 2, 2 0 3, 3 0 2, 3 1 3"));
    let repair = outcome.repair.as_ref().unwrap();
    assert_eq!((outcome.wrongly_rejected[0].to_string(), repair.edits), ("11".into(), 1));
    assert_eq!(repair.answer["transitions"]["2"]["1"], "1");
}

#[test]
fn repairs_are_found_inside_loops_and_across_copies() {
    let cases = [
        ("[a, b, /, '#']", "/#(a|b|/|#+(a|b))*#+/", "/#(a|b|/|#(a|b))*#/", 2),
        ("[a, b]", "b*ab*ab*", "(a|b)*a(a|b)*a(a|b)*", 3),
    ];
    for (alphabet, reference, answer, edits) in cases {
        let assignment =
            problem(&format!("dialect: unix, alphabet: {alphabet}, reference: {{regex: '{reference}'}}"));
        assert_eq!(graded(&assignment, answer).repair.map(|repair| repair.edits), Some(edits), "{answer}");
    }
}

#[test]
fn a_foreign_symbol_sorts_last_and_the_language_decides() {
    let assignment = problem("reference: {regex: 'b*'}");
    let outcome = graded(&assignment, "b* + 0 + a");
    assert_eq!((words(&outcome.wrongly_accepted), codes(&outcome)[0]), ("a 0".into(), "foreign-symbol"));
    assert_eq!(graded(&assignment, "b* + 0∅").verdict, Verdict::Correct);
}

#[test]
fn the_form_is_judged_with_or_without_the_dead_state() {
    let [partial, complete] =
        ["p a q, q a q", "p a q, q a q, p b d, q b d, d a d, d b d"].map(|edges| moves("p", "q", edges));
    let (padded, nfa) = (moves("p", "q r", "p a q, q a r, r a r"), moves("p", "q", "p a p, p a q"));
    let cases = [
        ("answer: dfa", [true, true, true, false, false]),
        ("answer: nfa", [true, true, true, true, false]),
        ("answer: regex", [false, false, false, false, true]),
        ("answer: dfa, require: {minimal: true}", [true, true, false, false, false]),
        ("answer: dfa, require: {complete: true}", [false, true, false, false, false]),
        ("answer: nfa, require: {max_states: 2}", [true, false, false, true, false]),
        ("require: {max_states: 2}", [true, false, false, true, false]),
        ("require: {minimal: true}", [true, true, false, false, false]),
        ("require: {complete: true}", [false, true, false, false, false]),
    ];
    for (keys, expected) in cases {
        let assignment = problem(&format!("reference: {{regex: 'aa*'}}, {keys}"));
        let verdicts =
            [&*partial, &complete, &padded, &nfa, "a*a"].map(|answer| graded(&assignment, answer).verdict);
        assert_eq!(
            verdicts,
            expected.map(|fits| if fits { Verdict::Correct } else { Verdict::WrongForm }),
            "{keys}"
        );
    }
}

#[test]
fn a_state_that_no_word_reaches_is_not_minimal() {
    let outcome =
        graded(&problem("require: {minimal: true}, reference: a"), &moves("p", "q", "p a q, r b q"));
    assert_eq!(
        (outcome.verdict, said(&outcome, "redundant-state")),
        (Verdict::WrongForm, "no word reaches `r`")
    );
}

#[test]
fn one_edge_is_a_regex_and_a_grammar_is_only_a_grammar() {
    let verdicts = |form| {
        let assignment = problem(&format!("answer: {form}, reference: ab"));
        [&*moves("p", "q", "p ab q"), "S -> ab"].map(|answer| graded(&assignment, answer).verdict.name())
    };
    assert_eq!(["regex", "grammar"].map(verdicts), [["correct", "wrong-form"], ["wrong-form", "correct"]]);
}

#[test]
fn a_blank_answer_is_missing_and_equal_texts_have_equal_digests() {
    let assignment = problem("reference: a");
    assert_eq!(graded(&assignment, " \n").verdict, Verdict::Missing);
    let [one, same, other] = ["b", "b\n", "(b)"].map(|answer| graded(&assignment, answer).digest.unwrap());
    assert!(one == same && one != other);
}

#[test]
fn a_foreign_symbol_is_repaired_and_seen_through_a_seal() {
    let assignment = problem("credit: partial, feedback: counterexample, reference: abab");
    let outcome = graded(&assignment, "abac");
    assert_eq!(said(&outcome, "foreign-symbol"), "`c` is not in the alphabet `{a, b}`");
    assert_eq!(outcome.diagnostics[0].column, Some(4));
    assert_eq!((outcome.points(), outcome.repair.map(|repair| repair.edits)), (Some(80.0), Some(1)));
    let machine = graded(&assignment, &moves("p", "t", "p a q, q b r, r a s, s c t"));
    assert_eq!(machine.repair.map(|repair| repair.edits), Some(2));
    let sealed = spec(&assignment.seal(40).unwrap());
    assert_eq!(words(&graded(&sealed, "abab+a+c").wrongly_accepted), "a");
    assert!(graded(&problem("feedback: counterexample, reference: abab"), "abac").repair.is_none());
}

#[test]
fn a_huge_machine_is_described_and_not_drawn() {
    let assignment = problem("feedback: verdict, reference: a");
    let is_drawn = [2600, 2700].map(|length| {
        let edges: String = (0..length).map(|state| format!("δ(s{state}, a) = s{}\n", state + 1)).collect();
        let outcome = graded(&assignment, &format!("start: s0\naccept: s{length}\n{edges}"));
        matches!(outcome.exhibit.as_deref(), Some(super::Exhibit::Machine { .. }))
    });
    assert_eq!(is_drawn, [true, false]);
}

#[test]
fn an_nfa_with_a_huge_dfa_is_still_decided() {
    let assignment = spec(
        "limits: {states: 20000}\nproblems: [{id: q, dialect: unix, reference: {regex: '[ab]*a[ab]{30}'}}]",
    );
    assert_eq!(graded(&assignment, "(a|b)*a[ab]{15}[ab]{15}").verdict, Verdict::Correct);
    assert_eq!(graded(&assignment, "[ab]*a[ab]{29}").wrongly_accepted[0].to_string(), "a".repeat(30));
}

#[test]
fn a_limit_is_never_passed_off_as_zero() {
    let outcome = graded(&problem("dialect: unix, reference: {regex: a}"), "((a{1000}){1000}){1000}");
    assert_eq!(
        (outcome.verdict, outcome.points, codes(&outcome)),
        (Verdict::Undecided, None, vec!["limit-reached"])
    );
}

#[test]
fn classic_slips_are_named() {
    let cases = [
        ("{ends_with: ab}", moves("p", "p q", "p a q, p b p, q a q, q b r, r a q, r b p"), "accept-swapped"),
        ("{regex: 'aab*'}", "b*aa".into(), "reversed"),
        ("{regex: 'aab*'}", "bba*".into(), "symbols-swapped"),
        ("{regex: 'aa*b'}", "a+b".into(), "plus-meaning"),
        ("{regex: '(ab)*'}", "ab*".into(), "missing-parentheses"),
        ("{regex: 'aa*b'}", "a*b".into(), "star-for-plus"),
        ("{regex: '(a+ε)b'}", "(a+∅)b".into(), "empty-for-epsilon"),
        ("{regex: 'ab*'}", moves("q", "q", "p a q, q b q"), "wrong-start"),
        ("{regex: '(ab)*'}", moves("p", "p", "p a q"), "missing-move"),
        ("{starts_with: a}", moves("p", "q", "p a q"), "missing-loop"),
        ("{regex: '(ab)*'}", "ab(ab)*".into(), "off-by-epsilon"),
    ];
    for (reference, answer, code) in cases {
        let outcome = graded(&problem(&format!("reference: {reference}")), &answer);
        assert!(codes(&outcome).contains(&code), "{answer}: {:?}", codes(&outcome));
    }
}

#[test]
fn each_level_of_feedback_adds_to_the_one_before() {
    let seen = |level| {
        let assignment = problem(&format!("feedback: {level}, reference: {{regex: 'b*a(b+ab*a)*'}}"));
        let outcome = assignment.check("q", b"b*a(b+ab*a)").unwrap();
        let reveals = serde_json::to_string(&outcome).unwrap().contains("ab*a)*");
        (!outcome.wrongly_rejected.is_empty(), codes(&outcome).contains(&"trace"), reveals)
    };
    let expected = [(false, false, false), (true, false, false), (true, true, false), (true, true, true)];
    assert_eq!(["verdict", "counterexample", "hint", "solution"].map(seen), expected);
}

#[test]
fn credit_follows_the_specs_settings() {
    let points = |credit: &str, answer| {
        graded(
            &problem(&format!("credit: {credit}, answer: regex, reference: {{length: {{at_least: 2}}}}")),
            answer,
        )
        .points()
    };
    assert_eq!([points("partial", "Σ*"), points("partial", "∅"), points("exact", "ΣΣΣ*+a")], [Some(0.0); 3]);
    // One misjudged word, where accepting everything misjudges three. One edit of the five that would earn nothing.
    assert_eq!(points("partial", "ΣΣΣ*+a"), Some(80.0));
    assert_eq!(points("{cap: 0.5}", "ΣΣΣ*+a"), Some(50.0));
    assert_eq!(points("{round: 25}", "ΣΣΣ*+a"), Some(75.0));
    let machine = moves("p", "r", "p a q, p b q, q a r, q b r, r a r, r b r");
    assert_eq!(
        [points("partial", &machine), points("exact", &machine), points("{wrong_form: 0.3}", &machine)],
        [Some(50.0), Some(0.0), Some(30.0)]
    );
}

#[test]
fn nearness_counts_misjudged_words_exactly() {
    // Of the 2,047 words up to length 10, 1,023 end with `a`. The answer lacks the 255 of those that begin with `bb`.
    let assignment = problem("credit: {cap: 0.99}, reference: {ends_with: a}");
    let outcome = graded(&assignment, "S -> a | aA | bB\nB -> a | aA\nA -> aA | bA | a");
    assert!(said(&outcome, "credit").contains("up to length 10, the answer misjudges 255, where accepting all or none would at best misjudge 1,023"), "{outcome:?}");
    assert_eq!(outcome.points(), Some(75.07));
}

#[test]
fn nearness_looks_far_enough_to_try_every_state() {
    let credit = |reference, answer| {
        said(&graded(&problem(&format!("credit: partial, reference: {reference}")), answer), "credit")
            .to_string()
    };
    assert!(
        credit("{length: {at_least: 7}}", "S -> a")
            .starts_with("of the words up to length 14, the answer misjudges 32,641, ")
    );
    assert!(
        credit("{length: {at_least: 25}}", "S -> a").contains(
            "misjudges about 2.25e15, where accepting all or none would at best misjudge 33,554,431"
        )
    );
}

#[test]
fn an_edit_is_worth_more_of_a_small_answer() {
    let cases = [
        ("a", "b", 50.0),
        ("ab", "aa", 66.66),
        ("aba", "abb", 75.0),
        ("abab", "abaa", 80.0),
        ("ababab", "abbbbb", 60.0),
    ];
    for (reference, answer, points) in cases {
        assert_eq!(
            graded(&problem(&format!("credit: {{cap: 0.9}}, reference: {reference}")), answer).points(),
            Some(points),
            "{reference}"
        );
    }
}

#[test]
fn the_report_says_how_each_score_came_about() {
    let assignment = problem("credit: {cap: 0.7}, answer: regex, reference: abab");
    let credits = |answer: &str| {
        let outcome = graded(&assignment, answer);
        let notes =
            outcome.diagnostics.iter().filter(|note| note.code() == "credit").map(|note| &*note.message);
        format!("{}: {}", outcome.points.unwrap(), notes.collect::<Vec<_>>().join("; "))
    };
    assert_eq!(credits("abaa"), "70: the answer is 1 edit from a right one, which earns 80%, capped at 70%");
    assert_eq!(
        credits("abaa+abaa"),
        "70: with its redundant parts set aside, the answer is 1 edit from a right one, which earns 80%, capped at 70%"
    );
    assert_eq!(credits("Σ*"), "0: the answer accepts every word, which earns 0%");
    assert_eq!(credits("c∅"), "0: the answer accepts no word, which earns 0%");
    assert_eq!(credits("S -> abab"), "50: the right answer in the wrong form earns 50%");
    assert_eq!(
        credits("S -> aba"),
        "20: taken as an NFA, the answer is 3 edits from a right one, which earns 40%; the wrong form then leaves 50%"
    );
    let exact = graded(&problem("answer: regex, reference: a"), "S -> a");
    assert_eq!(codes(&exact), ["wrong-kind"]);
    let at_the_cap = graded(&problem("credit: partial, reference: abab"), "abaa");
    assert!(said(&at_the_cap, "credit").ends_with("which earns 80%"));
    assert_eq!(credits("S -> aS | bS | ε"), "0: the answer accepts every word, which earns 0%");
}

#[test]
fn credit_that_cannot_be_worked_out_says_so() {
    for (credit, is_said) in [("partial", true), ("exact", false)] {
        let assignment = problem(&format!("credit: {credit}, reference: {{contains: a}}"));
        let sealed = graded(&spec(&assignment.seal(5).unwrap()), "a+c");
        let huge = judge(
            &assignment.problems[0],
            &Source::new("Σ*aΣ^12"),
            &assignment.limits.with(crate::Limit::States, 2000),
        );
        assert_eq!(
            (words(&sealed.wrongly_accepted), sealed.points(), huge.verdict),
            ("c".into(), Some(0.0), Verdict::Incorrect)
        );
        assert_eq!(
            [sealed, huge].map(|outcome| codes(&outcome).contains(&"credit-not-computed")),
            [is_said; 2]
        );
    }
}

#[test]
fn a_transducer_earns_by_its_last_outputs() {
    let echo = "reference: {machine: {start: p, transitions: {p: {a/1: p, b/0: p}}}}";
    // Wrong on the 10 inputs of only `a`'s, where always writing one symbol is wrong on 1,023.
    let late = "start: p\np a/0 p\np b/0 q\nq a/1 q\nq b/0 q";
    let points = ["{cap: 0.999}", "exact"]
        .map(|credit| graded(&problem(&format!("credit: {credit}, {echo}")), late).points());
    assert_eq!(points, [Some(99.02), Some(0.0)]);

    let counter: Vec<String> =
        (0..7).map(|n| format!("s{n}: {{a/{}: s{}, b/0: s{n}}}", n / 6, (n + 1) % 7)).collect();
    let keys = format!(
        "credit: partial, reference: {{machine: {{start: s0, transitions: {{{}}}}}}}",
        counter.join(", ")
    );
    assert!(said(&graded(&problem(&keys), late), "credit").starts_with("of the inputs up to length 14,"));
}

#[test]
fn states_inside_an_edge_count_towards_the_most() {
    let verdicts = [2, 3].map(|most| {
        graded(
            &problem(&format!("require: {{max_states: {most}}}, reference: ab")),
            &moves("p", "q", "p ab q"),
        )
        .verdict
    });
    assert_eq!(verdicts, [Verdict::WrongForm, Verdict::Correct]);
    let outcome = graded(&problem("require: {max_states: 2}, reference: ab"), &moves("p", "q", "p ab q"));
    assert!(said(&outcome, "too-many-states").contains("this has 3, counting those inside edges"));
    let outcome =
        graded(&problem("require: {max_states: 2}, reference: ab"), &moves("p", "r", "p a q, q b r"));
    assert!(said(&outcome, "too-many-states").ends_with("this has 3"));
}

#[test]
fn a_late_counterexample_still_costs() {
    let assignment = problem("credit: {cap: 0.9999, round: 1}, dialect: unix, reference: {regex: 'a*'}");
    assert_eq!(graded(&assignment, "a{0,300}").points(), Some(99.0));
}

#[test]
fn transducers_differ_on_a_shortest_input() {
    let assignment =
        problem("reference: {machine: {start: p, transitions: {p: {a/1: q, b/0: p}, q: {a/0: p, b/1: q}}}}");
    let moore = "start: e\noutputs: {e: 0, o: 1}\ntransitions: {e: {a: o, b: e}, o: {a: e, b: o}}";
    assert_eq!(graded(&assignment, moore).verdict, Verdict::Correct);
    let outcome = graded(&assignment, "start: p\np a/1 q\np b/0 p\nq a/0 p\nq b/1 p");
    assert_eq!(
        said(&outcome, "wrong-output"),
        "on the input `aba`, your machine writes `111`, but it should write `110`"
    );
    assert_eq!(graded(&assignment, "a*").verdict, Verdict::Invalid);
}

fn written(plain: &Plain) -> String {
    let alphabet = Alphabet::new(["a", "b"]);
    let mut plain = Plain { symbol_count: 2, ..plain.clone() };
    plain.moves.retain(|&(_, on, _)| on != Some(2));
    plain.moves.sort_unstable();
    plain.moves.dedup();
    plain.starts.push(plain.starts.first().copied().unwrap_or(0));
    yaml::machine(&Machine::from_nfa(&plain.build(), &alphabet), &Settings::new(&alphabet, Dialect::Textbook))
        .to_string()
}

fn any_regex() -> impl Strategy<Value = String> {
    prop::sample::select(&["a", "b", "a", "b", "ε"][..]).prop_map(String::from).prop_recursive(
        4,
        12,
        2,
        |inner| {
            prop_oneof![
                (inner.clone(), inner.clone()).prop_map(|(a, b)| a + &b),
                (inner.clone(), inner.clone()).prop_map(|(a, b)| format!("({a}+{b})")),
                inner.prop_map(|a| format!("({a})*")),
            ]
        },
    )
}

fn any_answer() -> impl Strategy<Value = String> {
    prop_oneof![
        any_regex(),
        Plain::partial_dfa(4).prop_map(|plain| written(&plain)),
        Plain::nfa(3).prop_map(|plain| written(&plain))
    ]
}

fn against(reference: &str) -> Assignment {
    problem(&format!(
        "credit: partial, feedback: solution, reference: {{text: {}}}",
        serde_json::json!(reference)
    ))
}

fn language(answer: &str) -> Dfa {
    let alphabet = Alphabet::new(["a", "b"]);
    crate::notation::tests::minimal(
        &crate::notation::tests::read(answer, Some(&alphabet)).0.unwrap(),
        &alphabet,
    )
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn every_claim_holds(reference in any_answer(), answer in any_answer()) {
        let assignment = against(&reference);
        let (outcome, own) = (graded(&assignment, &answer), language(&answer));
        prop_assert_eq!(outcome.verdict, if own == language(&reference) { Verdict::Correct } else { Verdict::Incorrect });
        prop_assert_eq!(outcome.points() == Some(100.0), outcome.verdict == Verdict::Correct);
        if outcome.verdict == Verdict::Incorrect && own.state_count() == 1 {
            prop_assert_eq!(outcome.points(), Some(0.0));
        }
        if let Some(repair) = &outcome.repair {
            let repaired = repair.answer.as_str().map_or_else(|| repair.answer.to_string(), Into::into);
            prop_assert_eq!(language(&repaired), language(&reference), "{}", repaired);
        }
        prop_assert_eq!(serde_json::to_string(&graded(&against(&reference), &answer)).unwrap(), serde_json::to_string(&outcome).unwrap());

        let sealed = spec(&assignment.seal(8).unwrap());
        let seen = graded(&sealed, &answer);
        prop_assert_eq!(seen.verdict, outcome.verdict);
        for word in &seen.wrongly_accepted {
            let word = sealed.problems[0].alphabet.split(&word.symbols().collect::<String>()).unwrap();
            prop_assert!(own.accepts(&word) && !language(&reference).accepts(&word));
        }
    }

    #[test]
    fn every_wrong_dfa_is_told_what_its_states_confuse(reference in any_answer(), answer in Plain::partial_dfa(5)) {
        let outcome = graded(&against(&reference), &written(&answer));
        let is_told = codes(&outcome).iter().any(|code| ["words-confused", "wrong-acceptance", "dead-end"].contains(code));
        prop_assert!(!is_told || outcome.diagnostics.iter().all(|note| note.code() != "words-confused" || note.message.starts_with('`')));
        prop_assert_eq!(is_told, outcome.verdict == Verdict::Incorrect, "{:?}", codes(&outcome));
    }

    #[test]
    fn groups_are_languages(a in any_answer(), b in any_answer()) {
        let assignment = problem("feedback: verdict, reference: {regex: 'abbabbaab'}");
        prop_assert_eq!(graded(&assignment, &a).group == graded(&assignment, &b).group, language(&a) == language(&b));
    }

    #[test]
    fn renaming_or_padding_a_machine_never_raises_the_score(reference in any_answer(), plain in prop_oneof![Plain::partial_dfa(4), Plain::nfa(3)], spare in Plain::partial_dfa(3)) {
        let (assignment, n) = (against(&reference), plain.accepting.len());
        let plain = Plain { starts: [plain.starts.clone(), vec![0]].concat(), ..plain };
        let mut renamed = plain.clone();
        renamed.accepting.reverse();
        renamed.starts.iter_mut().for_each(|start| *start = n - 1 - *start);
        renamed.moves.iter_mut().for_each(|(from, _, to)| (*from, *to) = (n - 1 - *from, n - 1 - *to));
        let mut padded = plain.clone();
        padded.accepting.extend(spare.accepting);
        padded.moves.extend(spare.moves.iter().map(|&(from, on, to)| (from + n, on, to + n)));
        let [plain, renamed, padded] = [plain, renamed, padded].map(|answer| graded(&assignment, &written(&answer)).points);
        prop_assert!(renamed == plain && padded <= plain, "{:?}", (plain, renamed, padded));
    }

    #[test]
    fn padding_a_regex_never_raises_the_score(reference in any_regex(), answer in any_regex()) {
        let assignment = against(&reference);
        let plain = graded(&assignment, &answer).points;
        for padded in [format!("{answer}+∅({reference})"), format!("{answer}+{answer}"), format!("ε(({answer}))ε*"), format!("({answer})(∅{reference})*")] {
            prop_assert!(graded(&assignment, &padded).points <= plain, "{}", padded);
        }
    }
}
