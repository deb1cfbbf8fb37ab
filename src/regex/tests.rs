//! Regexes read, printed and compiled, against a matcher that follows the definitions.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::{Class, Dialect, Kind, Printer, Regex, Repetition, Syntax};
use crate::automata::oracle::{all_words, seeded};
use crate::automata::{Alphabet, Dfa, Symbol};
use crate::diagnostic::{Diagnostic, Position};
use crate::limits::Limits;

/// Random regexes over the given symbols.
pub fn arbitrary(symbols: &'static [&'static str]) -> impl Strategy<Value = Regex> {
    let symbol = || prop::sample::select(symbols).prop_map(Symbol::from);
    let class = (any::<bool>(), prop::collection::vec(symbol(), 1..3));
    let leaf = prop_oneof![
        12 => symbol().prop_map(Kind::Symbol),
        1 => prop::sample::select(vec![Kind::Empty, Kind::Epsilon, Kind::Class(Class::ANY)]),
        1 => class.prop_map(|(negated, symbols)| Kind::Class(Class { negated, symbols })),
    ];
    let repetition = prop_oneof![
        3 => prop::sample::select(vec![Repetition::STAR, Repetition::PLUS, Repetition::OPTIONAL]),
        1 => (0..3u32, prop::option::of(0..2u32))
            .prop_map(|(min, more)| Repetition { min, max: more.map(|more| min + more) }),
    ];
    leaf.prop_map(Regex::from).prop_recursive(4, 14, 3, move |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 2..4).prop_map(Regex::concat),
            prop::collection::vec(inner.clone(), 2..4).prop_map(Regex::union),
            (inner, repetition.clone()).prop_map(|(inner, repetition)| inner.repeat(repetition)),
        ]
    })
}

pub fn minimal(regex: &Regex, alphabet: &Alphabet) -> Dfa {
    let budget = &mut Limits::default().budget();
    regex.to_nfa(alphabet, budget).unwrap().determinize(budget).unwrap().minimize()
}

/// Where a match that begins at any of `starts` can end.
fn ends(regex: &Regex, word: &[&Symbol], starts: BTreeSet<usize>) -> BTreeSet<usize> {
    let step = |fits: &dyn Fn(&Symbol) -> bool| {
        starts
            .iter()
            .filter(|&&at| word.get(at).is_some_and(|symbol| fits(symbol)))
            .map(|at| at + 1)
            .collect()
    };
    match &regex.kind {
        Kind::Empty => BTreeSet::new(),
        Kind::Epsilon => starts,
        Kind::Symbol(wanted) => step(&|symbol| symbol == wanted),
        Kind::Class(class) => step(&|symbol| class.symbols.contains(symbol) != class.negated),
        Kind::Concat(parts) => parts.iter().fold(starts, |at, part| ends(part, word, at)),
        Kind::Union(parts) => parts.iter().flat_map(|part| ends(part, word, starts.clone())).collect(),
        Kind::Repeat(inner, count) => {
            let most = count.max.unwrap_or(count.min + word.len() as u32);
            let rounds = std::iter::successors(Some(starts), |at| Some(ends(inner, word, at.clone())));
            rounds.take(most as usize + 1).skip(count.min as usize).flatten().collect()
        }
    }
}

fn parse(
    text: &str,
    dialect: Dialect,
    alphabet: Option<&Alphabet>,
) -> (Result<Regex, Diagnostic>, Vec<Diagnostic>) {
    let mut warnings = Vec::new();
    (Syntax::new(dialect, alphabet, &Limits::default()).parse(text, &mut warnings), warnings)
}

const AWKWARD: [&str; 14] = ["a", "+", "*", "(", ".", "|", "e", "U", "0", "1", "ab", " ", "?", "ε"];

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_nfa_matches_what_the_definitions_say(regex in arbitrary(&["a", "b"])) {
        let alphabet = Alphabet::new(["a", "b"]);
        let dfa = minimal(&regex, &alphabet);
        for word in all_words(2, 5) {
            let names: Vec<&Symbol> = word.iter().map(|&symbol| alphabet.name(symbol)).collect();
            prop_assert_eq!(dfa.accepts(&word), ends(&regex, &names, [0].into()).contains(&word.len()));
        }
    }

    #[test]
    fn simplifying_keeps_the_language(regex in arbitrary(&["a", "b"]), other in arbitrary(&["a"])) {
        let alphabet = Alphabet::new(["a", "b"]);
        let plain = Regex::union(vec![Regex::concat(vec![regex.clone(), other.clone()]), other, regex]);
        let expanded = plain.without_counts(&mut Limits::default().budget()).unwrap();
        for changed in [expanded.clone().simplified(), plain.clone().simplified(), expanded.simplified().idiomatic(Dialect::Unix)] {
            prop_assert_eq!(minimal(&changed, &alphabet), minimal(&plain, &alphabet));
        }
    }

    #[test]
    fn printing_keeps_the_language(
        regex in prop_oneof![arbitrary(&["0", "1"]), arbitrary(&AWKWARD)],
        dialect in prop::sample::select(vec![Dialect::Textbook, Dialect::Unix]),
        declared: bool,
    ) {
        let alphabet = Alphabet::sorted(regex.symbols().map(|(symbol, _)| symbol.clone()));
        let printer = if declared { Printer::new } else { Printer::standalone };
        let text = printer(dialect, &alphabet).print(&regex);
        let read = parse(&text, dialect, declared.then_some(&alphabet)).0;
        prop_assert_eq!(read.map(|read| minimal(&read, &alphabet)), Ok(minimal(&regex, &alphabet)), "{}", text);
    }
}

/// Each row of `cases.tsv` is a dialect, an alphabet, a regex and how it must be read.
#[test]
fn typed_regexes_are_read_as_the_cases_say() {
    let mut failures = Vec::new();
    for row in include_str!("cases.tsv").lines().filter(|row| row.contains('\t')) {
        let [dialect, symbols, text, expected] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let dialect = Dialect::NAMES.into_iter().find(|(name, _)| *name == dialect).unwrap().1;
        let declared = (symbols != "none").then(|| Alphabet::new(symbols.split(' ')));
        let found = match parse(text, dialect, declared.as_ref()) {
            (Ok(regex), warnings) => {
                let alphabet = Alphabet::sorted(regex.symbols().map(|(symbol, _)| symbol.clone()));
                let printed = Printer::standalone(Dialect::Unix, &alphabet).print(&regex);
                warnings.iter().fold(printed, |text, warning| format!("{text} [{}]", warning.code))
            }
            (Err(mut error), _) => {
                error.locate(text, Position::START);
                format!("{} at {}", error.code, error.column.unwrap())
            }
        };
        if found != expected {
            failures.push(format!("{row}\tbut found\t{found}"));
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn simplifying_applies_the_usual_identities() {
    let alphabet = Alphabet::new(["a", "b", "c"]);
    let cases = [
        ("ε+aa*", "a*"),
        ("(a*b*)*", "(a+b)*"),
        ("ab+ac+∅", "a(b+c)"),
        ("a*(ε+a)a*", "a*"),
        ("b+aa*b", "a*b"),
        ("a+ab", "a+ab"),
        ("(∅*)*c", "c"),
    ];
    for (text, simple) in cases {
        let regex = parse(text, Dialect::Textbook, None).0.unwrap();
        assert_eq!(Printer::new(Dialect::Textbook, &alphabet).print(&regex.simplified()), simple);
    }
}

#[test]
fn errors_suggest_the_fix() {
    let hint = |text| parse(text, Dialect::Textbook, None).0.unwrap_err().hint.unwrap();
    assert!(hint("a+").contains("`a^+` or `aa*`"));
    assert!(hint("(ab").contains("add `)`"));
    assert!(hint("a^n b^n").contains("no regex makes two counts equal"));
}

#[test]
fn deep_or_huge_regexes_stop_at_a_limit() {
    for text in ["(".repeat(200_000), format!("a{}", "*".repeat(200_000)), "a{99999999999}".into()] {
        assert!(parse(&text, Dialect::Unix, None).0.unwrap_err().is_limit());
    }
    let regex = parse("((a{1000}){1000}){1000}", Dialect::Unix, None).0.unwrap();
    assert!(regex.to_nfa(&Alphabet::new(["a"]), &mut Limits::default().budget()).is_err());
}
