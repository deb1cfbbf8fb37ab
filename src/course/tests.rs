//! The worked values of a first course, and that every conversion and format keeps the language.

use proptest::prelude::*;

use super::convert::{Conversion, Method, Target};
use super::equations::System;
use super::{Desk, Transducer, closure, runs, subset};
use crate::automata::oracle::{Plain, seeded};
use crate::automata::{Alphabet, Dfa};
use crate::limits::Limits;
use crate::notation::tests::{minimal, read};
use crate::notation::write::{self, Format, Settings};
use crate::notation::{Answer, Machine, Reader};
use crate::regex::{Dialect, Printer};

/// A machine from moves written `from symbol to`, with commas between them.
pub fn moves(start: &str, accept: &str, moves: &str) -> String {
    format!("start: {start}\naccept: {accept}\nfrom symbol to\n{}\n", moves.replace(", ", "\n"))
}

fn answer(text: &str) -> (Answer, Alphabet) {
    let answer = read(text, None).0.unwrap();
    let alphabet = answer.alphabet(None);
    (answer, alphabet)
}

fn language(text: &str) -> Dfa {
    let (answer, alphabet) = answer(text);
    minimal(&answer, &alphabet)
}

fn convert(answer: &Answer, alphabet: &Alphabet, target: Target, methods: &[Method], steps: bool) -> Answer {
    let limits = Limits::default();
    let desk = &mut Desk::new(alphabet, Dialect::Textbook, &limits).showing_work(steps);
    Conversion { target, methods, order: &[] }.apply(answer, desk).unwrap()
}

/// The reachable subsets and the minimal DFA's states. The engine and the textbook method must agree on the second.
fn sizes(text: &str) -> (usize, usize) {
    let ((answer, alphabet), limits) = (answer(text), Limits::default());
    let subsets =
        subset::determinize(answer.machine().unwrap(), &mut Desk::new(&alphabet, Dialect::Textbook, &limits));
    let by_rounds = convert(&answer, &alphabet, Target::Minimal, &[], true);
    assert_eq!(by_rounds.machine().unwrap().states.len(), language(text).state_count());
    (subsets.unwrap().states.len(), language(text).state_count())
}

#[test]
fn subset_constructions_have_their_sizes() {
    let first = moves("A", "A", "A b B, A ε C, B a B, B a C, B b C, C a A");
    let ((given, alphabet), limits) = (answer(&first), Limits::default());
    let closures =
        closure::closures(given.machine().unwrap(), &mut Desk::new(&alphabet, Dialect::Textbook, &limits));
    assert_eq!(given.machine().unwrap().set_name(&closures.unwrap()[0]), "{A,C}");
    assert_eq!(sizes(&first), (6, 6));

    let chain = moves("0", "2", "0 0 0, 0 ε 1, 1 1 1, 1 ε 2, 2 2 2");
    assert_eq!((sizes(&chain).0, language(&chain)), (4, language("0*1*2*")));
    assert_eq!(sizes(&moves("0", "1 2", "0 a 1, 0 b 0, 1 a 2, 1 a 3, 2 a 3, 2 b 2, 3 a 0, 3 b 3")), (10, 10));
    assert_eq!(sizes(&moves("1", "7", "1 a 2, 2 a 3, 3 a 4, 4 a 5, 5 a 6, 6 a 7, 7 a 1, 7 a 2")), (38, 37));

    let sets = moves("0", "4", "0 a 1, 1 a 0, 0 a 2, 2 a 3, 3 b 0, 0 b 4");
    assert_eq!((sizes(&sets).1, language(&sets)), (6, language("{aa,aab}*{b}")));
}

#[test]
fn one_move_decides_whether_eight_states_become_two() {
    let with_last = |last| {
        let rows = ["12", "23", "34", "05", "56", "67", "70", last].into_iter().enumerate();
        let rows: Vec<_> =
            rows.map(|(state, to)| format!("{state} a {}, {state} b {}", &to[..1], &to[1..])).collect();
        sizes(&moves("0", "1 3 5 7", &rows.join(", "))).1
    };
    assert_eq!([with_last("41"), with_last("42")], [2, 8]);
}

#[test]
fn the_words_that_lack_a_symbol_need_every_subset() {
    for (n, states) in [(3, 8), (10, 1024)] {
        let stay = |i| {
            (1..=n)
                .filter(move |&j| j != i)
                .map(move |j| format!("a{j}: q{i}"))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let all = (1..=n).map(|i| format!("q{i}")).collect::<Vec<_>>().join(", ");
        let rows: String = (1..=n).map(|i| format!("  q{i}: {{{}}}\n", stay(i))).collect();
        let symbols = all.replace('q', "a");
        let text = format!(
            "alphabet: [{symbols}]\nstart: s\naccept: [{all}]\ntransitions:\n  s: {{ε: [{all}]}}\n{rows}"
        );
        assert_eq!(language(&text).state_count(), states);
    }
}

#[test]
fn regexes_have_their_sizes() {
    let sizes = [
        ("(a²∪a³∪a⁵)*", 3),
        ("(ab∪a)*", 3),
        ("(0+1)*01", 3),
        ("aba+ab(a+b+c)*ba", 6),
        ("(abc∪ab)*aa*(ab)*", 7),
        ("0*(00∪11)*(01∪10)*1*", 16),
    ];
    for (regex, states) in sizes {
        assert_eq!(language(regex).state_count(), states, "{regex}");
    }
    assert_eq!(language("(a²∪a³∪a⁵)*"), language("(a²)*(a³)*(a⁵)*"));
    assert_eq!(language("b*ab*(ab*ab*)*"), language("b*a(b*ab*a)*b*"));
}

#[test]
fn a_mealy_machine_writes_its_output() {
    let (mealy, alphabet) = answer("start: 1\n1 a/1 2\n1 b/1 3\n2 a/1 3\n2 b/0 1\n3 a/0 1\n3 b/1 2");
    let transducer = Transducer::new(mealy.machine().unwrap(), &alphabet).unwrap();
    assert_eq!(transducer.run(&alphabet.split("aabb").unwrap(), true).text, "1110");
}

#[test]
fn ardens_rule_solves_a_system() {
    let (alphabet, limits) = (Alphabet::new(["a", "b"]), Limits::default());
    let reader = &mut Reader::new(Dialect::Textbook, Some(&alphabet), &limits);
    let system = System::read(reader, "X1 = bX1 ∪ bX2 ∪ ε\nX2 = aX1 ∪ ε").unwrap();
    let (regex, _) = system.solve(&[], &mut Desk::new(&alphabet, Dialect::Textbook, &limits)).unwrap();
    assert_eq!(minimal(&Answer::from_regex(regex, Dialect::Textbook), &alphabet), language("(b∪ba)*(b∪ε)"));
}

#[test]
fn a_long_word_splits_at_the_first_repeated_state() {
    let (given, alphabet) = answer(&moves("p", "r", "p a q, q b s, s b q, q a r"));
    let nfa = given.to_nfa(&alphabet, &mut Limits::default().budget()).unwrap();
    let split =
        |word| runs::pumping_split(&nfa, &alphabet.split(word).unwrap()).map(|(_, start, end)| (start, end));
    assert_eq!([split("abbbba"), split("aa"), split("abb")], [Some((1, 3)), None, None]);
}

#[test]
fn a_dense_dfa_gives_a_regex_or_a_limit() {
    let (alphabet, limits) =
        (Alphabet::new((0..17u8).map(|i| char::from(b'a' + i).to_string())), Limits::default());
    let dense = Dfa::from_fn(17, 17, |state, symbol| (state + symbol.index()) % 17, |state| state == 0);
    let given = Answer::Machine(Machine::from_dfa(&dense, &alphabet));
    for method in [Method::Elimination, Method::Arden] {
        let desk = &mut Desk::new(&alphabet, Dialect::Textbook, &limits);
        let converted =
            Conversion { target: Target::Regex, methods: &[method], order: &[] }.apply(&given, desk);
        assert!(converted.is_err_and(|error| error.is_limit()));
    }
}

/// A random machine with a start, over the first few of `symbols`.
pub fn any_machine(symbols: &'static [&'static str]) -> impl Strategy<Value = (Answer, Alphabet)> {
    (Plain::nfa(4), prop::sample::subsequence(symbols, 3).prop_shuffle()).prop_map(|(mut plain, symbols)| {
        plain.starts.push(0);
        plain.moves.sort_unstable();
        plain.moves.dedup();
        let alphabet = Alphabet::new(symbols[..plain.symbol_count].iter().copied());
        (Answer::Machine(Machine::from_nfa(&plain.build(), &alphabet)), alphabet)
    })
}

const AWKWARD: [&str; 16] =
    ["a", "b", "0", "e", "if", "a1", "#", "/", "-", ".", ",", "+", "*", "\"", "é", "<"];

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn every_conversion_keeps_the_language((given, alphabet) in any_machine(&["a", "b", "c"]), steps in any::<bool>()) {
        let expected = minimal(&given, &alphabet);
        let regex = convert(&given, &alphabet, Target::Regex, &[], false);
        for from in [&given, &regex, &convert(&given, &alphabet, Target::Grammar, &[], false)] {
            for ((_, target), (_, method)) in Target::NAMES.into_iter().flat_map(|target| Method::NAMES.map(|method| (target, method))) {
                prop_assert_eq!(&minimal(&convert(from, &alphabet, target, &[method], steps), &alphabet), &expected, "{:?} by {:?}", target, method);
            }
        }
    }

    #[test]
    fn every_format_reads_back((given, alphabet) in any_machine(&AWKWARD)) {
        let (expected, limits) = (minimal(&given, &alphabet), Limits::default());
        let settings = Settings { printer: Printer::standalone(Dialect::Textbook, &alphabet), ..Settings::new(&alphabet, Dialect::Textbook) };
        let is_plain = alphabet.symbols().iter().all(|symbol| ["a", "b", "0"].contains(&&**symbol));
        for target in [Target::Nfa, Target::Dfa, Target::Gnfa, Target::Regex, Target::Grammar] {
            let converted = convert(&given, &alphabet, target, &[], false);
            let formats = Format::NAMES.into_iter().filter(|&(_, format)| {
                format != Format::Svg && (target != Target::Regex || matches!(format, Format::Yaml | Format::Jflap))
            });
            let plain = matches!(target, Target::Regex | Target::Grammar).then(|| write::plain(&converted, &settings));
            let mut texts: Vec<String> = plain.into_iter().collect();
            for (name, format) in formats {
                let written = write::checked(&converted, format, &settings, &limits);
                // A notation may have no way to write a symbol, but YAML always has.
                prop_assert!(written.is_ok() || (!is_plain && format != Format::Yaml), "{:?} as {}: {:?}", target, name, written);
                texts.extend(written);
            }
            for text in texts {
                let back = read(&text, None).0.map_err(|error| TestCaseError::fail(format!("{text}\n{error:?}")))?;
                prop_assert!(back.symbols().all(|symbol| alphabet.contains(&symbol)), "{}", text);
                prop_assert_eq!(&minimal(&back, &alphabet), &expected, "{}", text);
            }
        }
    }
}
