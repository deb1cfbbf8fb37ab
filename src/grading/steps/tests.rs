use crate::assignment::Assignment;
use crate::assignment::generate::{self, Difficulty};
use crate::assignment::tests::spec;
use crate::grading::Verdict;
use crate::grading::tests::{codes, graded, problem, said};

const ENDS_WITH_AB: &str =
    "given: {machine: {start: q0, accept: [q2], transitions: {q0: {a: [q0, q1], b: q0}, q1: {b: q2}}}}";

fn verdicts<const N: usize>(assignment: &Assignment, answers: [&str; N]) -> [&'static str; N] {
    answers.map(|answer| graded(assignment, answer).verdict.name())
}

/// How many mistakes were found, and the line of the first.
fn mistakes(assignment: &Assignment, answer: &str) -> (usize, Option<u32>) {
    let outcome = graded(assignment, answer);
    assert_ne!(outcome.verdict, Verdict::Invalid, "{:?}", outcome.diagnostics);
    let found: Vec<_> = outcome
        .diagnostics
        .iter()
        .filter(|found| matches!(found.code(), "wrong-step" | "later-step"))
        .collect();
    (found.len(), found.first().and_then(|first| first.line))
}

#[test]
fn subsets_may_be_named_in_the_usual_ways() {
    let assignment = problem(&format!("kind: subset, {ENDS_WITH_AB}"));
    for [x, y, z] in [
        ["{q0}", "{q0,q1}", "{q2,q0}"],
        ["q0", "q0q1", "q0q2"],
        ["0", "0,1", "0,2"],
        ["[q0]", "[q0,q1]", "[q0,q2]"],
        ["q0", "q01", "q02"],
    ] {
        let table = format!("δ\ta\tb\n->{x}\t{y}\t{x}\n{y}\t{y}\t{z}\n*{z}\t{y}\t{x}");
        assert_eq!(graded(&assignment, &table).verdict, Verdict::Correct, "{table}");
    }
    let state =
        |id, label, mark| format!("<state id='{id}' name='q{id}'><label>{label}</label>{mark}</state>");
    let edge = |(from, read, to)| {
        format!("<transition><from>{from}</from><to>{to}</to><read>{read}</read></transition>")
    };
    let edges =
        [(0, 'a', 1), (0, 'b', 0), (1, 'a', 1), (1, 'b', 2), (2, 'a', 1), (2, 'b', 0)].map(edge).concat();
    let states = [state(0, "0", "<initial/>"), state(1, "0,1", ""), state(2, "0,2", "<final/>")].concat();
    assert_eq!(
        verdicts(
            &assignment,
            [&format!("<structure><type>fa</type><automaton>{states}{edges}</automaton></structure>")]
        ),
        ["correct"]
    );
}

#[test]
fn a_legend_may_say_which_subset_each_state_is() {
    let assignment = problem(&format!("kind: subset, {ENDS_WITH_AB}"));
    let work = |last| format!("A = {{q0}}\nB = {{q0,q1}}\nF = {last}\nδ a b\n->A B A\nB B F\n*F B A");
    assert_eq!(verdicts(&assignment, [&work("{q0,q2}"), &work("{q2}")]), ["correct", "incorrect"]);
    assert_eq!(mistakes(&assignment, &work("{q2}")).1, Some(6));
}

#[test]
fn work_may_be_laid_out_as_on_paper() {
    let closure = "kind: closure, given: {machine: {start: p, accept: [q], transitions: {p: {ε: q}}}}";
    let equations = "kind: equations, given: {equations: 'X = aX + b'}";
    let equalities = "kind: equalities, given: {regex: 'a + ab(ab)*a'}, goal: {regex: 'a(ba)*'}";
    let cases = [
        (closure, "ECLOSE(p)={p,q}, ECLOSE(q)={q}"),
        (closure, "| state | closure |\n|---|---|\n| p | {p,q} |\n| q | {q} |"),
        (closure, "$E(p) = \\{p,q\\}$\n$E(q)=\\{q\\}$"),
        (equations, "X = a(aX + b) + b\n=> X = aaX + ab + b\nTherefore X = a*b."),
        (equalities, "= (ε + ab(ab)*)a  [factoring]\n= (ab)*a (unrolling)\n= a(ba)*"),
        ("kind: words-in, alphabet: [0, 1], given: {regex: '00*'}", "1. 00"),
        ("kind: words-in, count: 3, given: {regex: 'a*'}", "a, aa and aaa"),
        ("kind: lower-bound, reference: {ends_with: ab}", "S = {ε, a, ab}"),
    ];
    for (keys, work) in cases {
        let outcome = graded(&problem(keys), work);
        assert_eq!(outcome.verdict, Verdict::Correct, "{work}: {:?}", outcome.diagnostics);
    }
}

#[test]
fn a_subset_is_one_state_however_it_is_spelt() {
    let assignment = problem(&format!("kind: subset, {ENDS_WITH_AB}"));
    let answers = [
        "δ a b\n->q0 {q0,q1} {q0}\nq0q1 {q0,q1} {q0,q2}\n*q0q2 {q0,q1} {q0}",
        "δ a b\n->q0 q1q0 q0\nq0q1 q0q1 q2q0\n*q0q2 q0q1 q0",
        "δ a b\n->q0 {q0,q1} q0\nq1 - q2\n*q2 - -",
        "δ a b\n->q0 q1q0 q0\nq0q1 q0q1 q0q2\nq1q0 q0q1 q0q2\n*q0q2 q0q1 q0",
    ];
    assert_eq!(verdicts(&assignment, answers), ["correct", "correct", "incorrect", "incorrect"]);

    let edges = [(0, 'a', 1), (0, 'b', 0), (1, 'a', 1), (1, 'b', 2), (2, 'a', 1), (2, 'b', 0)].map(
        |(from, read, to)| {
            format!("<transition><from>{from}</from><to>{to}</to><read>{read}</read></transition>")
        },
    );
    let states = "<state id='0' name='q0'><initial/></state><state id='1'><label>0,1</label></state>\
                  <state id='2'><label>0,2</label><final/></state>";
    let outcome =
        graded(&assignment, &format!("<structure><type>fa</type>{states}{}</structure>", edges.concat()));
    assert_eq!((outcome.verdict, codes(&outcome)), (Verdict::Correct, vec!["read-as"]));
}

#[test]
fn pairs_keep_their_order_in_any_brackets() {
    let flip = |on, off| {
        format!(
            "{{machine: {{start: p, accept: [p], transitions: {{p: {{{on}: q, {off}: p}}, q: {{{on}: p, {off}: q}}}}}}}}"
        )
    };
    let assignment = problem(&format!(
        "kind: product, operation: intersection, given: [{}, {}]",
        flip('a', 'b'),
        flip('b', 'a')
    ));
    let work = "δ a b\n->*[p,p] [q, p] [p, q]\n[q,p] [p, p] [q, q]\n[p,q] [q, q] [p, p]\n[q,q] [p, q] [q, p]";
    assert_eq!(
        verdicts(&assignment, [work, &work.replacen("[q, p]", "[p, q]", 1)]),
        ["correct", "incorrect"]
    );
}

/// Each case in `written.txt` is `=== verdict` and then the work, under the `problem:` line that it answers.
#[test]
fn work_gets_its_verdict_however_it_is_written() {
    for block in include_str!("written.txt").split("\nproblem: ").skip(1) {
        let mut cases = block.split("\n=== ");
        let assignment = problem(cases.next().unwrap().trim());
        for (verdict, work) in cases.map(|case| case.split_once('\n').unwrap()) {
            let outcome = graded(&assignment, work);
            assert_eq!(outcome.verdict.name(), verdict, "{work}\n{:?}", outcome.diagnostics);
        }
    }
}

#[test]
fn an_equivalent_dfa_is_not_the_subset_construction() {
    let assignment = problem(&format!("kind: subset, {ENDS_WITH_AB}"));
    assert_eq!(
        verdicts(&assignment, ["δ a b\n->A B A\nB B C\n*C B A", "δ a b\n->q0 q1 q0\nq1 q1 q2\n*q2 q1 q0"]),
        ["invalid", "incorrect"]
    );
}

#[test]
fn the_whole_power_set_and_the_empty_row_are_optional() {
    let given = "kind: subset, given: {machine: {start: p, accept: [q], transitions: {p: {a: [p, q]}}}}";
    let reachable = "δ a b\n->{p} {p,q} ∅\n*{p,q} {p,q} ∅\n";
    let [with_empty, whole] = ["∅ ∅ ∅", "∅ ∅ ∅\n*{q} ∅ ∅"].map(|rows| format!("{reachable}{rows}"));
    assert_eq!(verdicts(&problem(given), [reachable, &with_empty, &whole]), ["correct"; 3]);
    assert_eq!(
        verdicts(&problem(&format!("{given}, require: {{complete: true}}")), [reachable, &with_empty]),
        ["wrong-form", "correct"]
    );
}

#[test]
fn a_mistake_carried_forward_costs_once() {
    let assignment = problem(&format!("kind: subset, {ENDS_WITH_AB}"));
    let table = "δ a b\n->{q0} {q0,q1} {q0}\n{q0,q1} {q0,q1} {q2}\n*{q2} ∅ ∅";
    assert_eq!(mistakes(&assignment, table), (1, Some(3)));
    assert_eq!(graded(&assignment, table).points(), Some(90.0));
}

#[test]
fn each_variant_of_epsilon_removal_is_right() {
    let assignment = problem(
        "kind: epsilon-removal, given: {machine: {start: p, accept: [q], transitions: {p: {a: p, ε: q}, q: {b: q}}}}",
    );
    let answers = [
        "δ a b\n->*p {p,q} q\n*q ∅ q",
        "δ a b\n->*p p q\n*q ∅ q",
        "δ a b\n->p {p,q} ∅\n->*q ∅ q",
        "δ a b\n->p p q\n*q ∅ q",
    ];
    assert_eq!(verdicts(&assignment, answers), ["correct", "correct", "correct", "incorrect"]);
}

#[test]
fn rounds_of_refinement_are_checked_in_turn() {
    let given = r#"kind: minimization, given: {text: "δ a b\n->A B C\nB B D\nC B C\nD B E\n*E B C"}"#;
    assert_eq!(
        verdicts(&problem(given), ["{A,C} {B} {D} {E}", "AC | B | D | E", "{A} {C} {B} {D} {E}"]),
        ["correct", "correct", "incorrect"]
    );
    let by_rounds = problem(&format!("{given}, rounds: true"));
    assert_eq!(mistakes(&by_rounds, "{A,B,C,D} {E}\n{A,B,C} {D} {E}\n{A,C} {B} {D} {E}"), (0, None));
    assert_eq!(mistakes(&by_rounds, "{A,B,C,D} {E}\n{A,B} {C} {D} {E}\n{A} {B} {C} {D} {E}"), (1, Some(2)));
}

#[test]
fn the_slip_in_a_published_derivation_is_found_once() {
    let system = "X1 = aX2 ∪ bX1 ∪ bX3\nX2 = bX3\nX3 = aX2 ∪ aX3 ∪ bX1 ∪ ε\n";
    let work = "X3 = (ab ∪ a)*(bX1 ∪ ε)
X1 = (ab ∪ b)(ab ∪ a)*(bX1 ∪ ε) ∪ bX1
X1 = ((ab ∪ b)(ab ∪ a)* ∪ b)X1 ∪ (ab ∪ b)(ab ∪ a)*
X1 = ((ab ∪ b)(ab ∪ a)* ∪ b)*(ab ∪ b)(ab ∪ a)*";
    let assignment = problem(&format!("kind: equations, given: {{equations: {system:?}}}"));
    let slip = format!("{system}{work}");
    assert_eq!(mistakes(&assignment, &slip), (1, Some(6)));
    assert_eq!(graded(&assignment, &slip).wrongly_accepted[0].to_string(), "abb");
    assert_eq!(verdicts(&assignment, [&slip.replace(")* ∪ b)", ")*b ∪ b)")]), ["correct"]);
}

#[test]
fn a_chain_of_equalities_is_checked_link_by_link() {
    let assignment = problem("kind: equalities, given: {regex: 'a + ab(ab)*a'}, goal: {regex: 'a(ba)*'}");
    let answers = ["= (ε + ab(ab)*)a\n= (ab)*a\n= a(ba)*", "= a(ba)*", "= (ab)*a"];
    assert_eq!(verdicts(&assignment, answers), ["correct", "wrong-form", "incorrect"]);
    let work = "= ab(ab)*a\n= a(ba)*ba";
    assert!(said(&graded(&assignment, work), "wrong-step").contains("`a` is in the expression before"));
    assert_eq!(mistakes(&assignment, work), (1, Some(1)));
}

#[test]
fn each_gnfa_follows_from_the_students_own_one_before() {
    let assignment = problem(
        "kind: elimination, given: {machine: {start: p, accept: [q], transitions: {p: {a: q, b: p}, q: {a: p, b: q}}}}",
    );
    let work = |back: &str| {
        format!(
            "start: s\naccept: f\nδ(s, ε) = p\nδ(p, b + {back}) = p\nδ(p, ab*) = f\n---\n(b + {back})*ab*"
        )
    };
    assert_eq!([mistakes(&assignment, &work("ab*a")).0, mistakes(&assignment, &work("aa")).0], [0, 1]);
}

#[test]
fn words_are_checked_for_what_was_asked() {
    let cases = [
        ("kind: words-in, count: 2, given: {regex: 'a*b'}", "b, a^2b", "b, b"),
        ("kind: words-not-in, given: {regex: 'a*b'}", "ε", "ab"),
        ("kind: shortest-word, reference: {contains: [aba, bbb]}", "bbb", "abab"),
        ("kind: distinguish, given: [{regex: 'a*'}, {regex: '(aa)*'}]", "aaa", "b"),
        (&format!("kind: distinguish, states: [q0, q1], {ENDS_WITH_AB}"), "b", "a"),
        (
            &format!("kind: pumping, word: baab, {ENDS_WITH_AB}"),
            "x = b, y = a, z = ab",
            "x = ε, y = baa, z = b",
        ),
        ("kind: lower-bound, reference: {ends_with: ab}", "ε, a, ab", "ε, a, b"),
    ];
    for (keys, right, wrong) in cases {
        assert_eq!(verdicts(&problem(keys), [right, wrong]), ["correct", "incorrect"], "{keys}");
    }
}

/// The solution with one thing changed that no variant of the method allows.
fn corrupted(kind: &str, solution: &str) -> String {
    let solution = solution.trim_end();
    match kind {
        "regex" | "equations" | "equalities" | "elimination" => format!("{solution}aaaabbbb"),
        "closure" | "minimization" => solution.split_once('\n').unwrap().1.into(),
        "transducer" => solution.replace("/1", "/0"),
        "words-in" | "words-not-in" | "lower-bound" => solution.rsplit_once(',').unwrap().0.into(),
        "shortest-word" | "pumping" => format!("{}a", solution.trim_end_matches('ε')),
        "distinguish" => "ε".into(),
        _ => solution.replace('*', " "),
    }
}

#[test]
fn a_worked_solution_earns_full_marks_and_a_corrupted_one_does_not() {
    for (seed, (_, difficulty)) in
        (0..8).flat_map(|seed| Difficulty::NAMES.map(|difficulty| (seed, difficulty)))
    {
        for kind in generate::KINDS {
            let text = generate::spec(seed, &[kind], 1, difficulty);
            let assignment = spec(&text);
            assert_eq!(assignment.lint(), [], "{text}");
            let solution = assignment.problems[0].solution(&assignment.limits).unwrap().unwrap();
            let outcome = graded(&assignment, &solution);
            assert_eq!(
                (outcome.verdict, outcome.points()),
                (Verdict::Correct, Some(1.0)),
                "{text}\n{solution}\n{:?}",
                outcome.diagnostics
            );
            let wrong = corrupted(kind.0, &solution);
            assert!(graded(&assignment, &wrong).points().unwrap() < 1.0, "{text}\n{wrong}");

            let sealed = graded(&spec(&assignment.seal(5).unwrap()), &solution);
            assert!(
                sealed.verdict == Verdict::Correct || codes(&sealed) == ["not-sealed"],
                "{text}\n{:?}",
                sealed.diagnostics
            );
        }
    }
}
