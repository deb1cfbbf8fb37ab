use std::collections::BTreeSet;

use super::generate::{self, Difficulty};
use super::{Assignment, parse};
use crate::diagnostic::Notice;
use crate::notation::tests::{minimal, read};

fn parsed(text: &str) -> Result<Assignment, crate::Error> {
    Assignment::parse("hw.yaml", text.as_bytes(), |name| match name {
        "odd.txt" => Ok("b*a(b+ab*a)*".into()),
        "broken.txt" => Ok("a\n(b".into()),
        _ => Err(std::io::ErrorKind::NotFound.into()),
    })
}

pub fn spec(text: &str) -> Assignment {
    parsed(text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn places(notices: &[Notice]) -> Vec<String> {
    let place = |Notice { diagnostic, .. }: &Notice| {
        format!("{}:{} {}", diagnostic.line.unwrap_or(0), diagnostic.column.unwrap_or(0), diagnostic.code)
    };
    notices.iter().map(place).collect()
}

#[test]
fn every_mistake_is_reported_in_one_pass() {
    let text = "\
alphabet: [a, b]
dialect: posix
problems:
  - id: q1
    refrence: {regex: a}
  - id: q2
    points: many
    reference: {regex: \"(ab\"}
  - id: Q02
    reference: {file: gone.jff}
  - id: q4
    reference: {file: odd.txt}
    accept: [a, aa]
    reject: [c]
  - id: q5
    reference: {regex: ac}
";
    let error = parsed(text).unwrap_err();
    let expected = [
        "2:10 unknown-value",
        "5:5 unknown-key",
        "7:13 wrong-type",
        "8:25 unclosed-group",
        "9:9 duplicate",
        "10:23 unreadable",
        "13:17 example-contradicted",
        "14:14 foreign-symbol",
        "16:25 foreign-symbol",
    ];
    assert_eq!(places(error.notices()), expected);
    assert_eq!(
        error.notices()[1].to_string(),
        "hw.yaml:5:5: unknown key `refrence` (did you mean `reference`?)"
    );
}

#[test]
fn a_mistake_in_a_named_file_points_into_it() {
    let error = parsed("problems: [{id: q1, reference: {file: broken.txt}}]").unwrap_err();
    assert_eq!((error.notices()[0].file(), error.notices()[0].diagnostic.line), ("broken.txt", Some(2)));
}

#[test]
fn a_newer_format_is_refused_before_its_keys_are_misunderstood() {
    assert_eq!(places(parsed("format: 2\nnew_key: 1").unwrap_err().notices()), ["1:9 newer-format"]);
}

#[test]
fn words_and_symbols_are_never_retyped() {
    let assignment = spec(
        "alphabet: [0, 1]\nproblems: [{id: 01, reference: {regex: 0011}, accept: [0011], reject: [11]}]",
    );
    assert_eq!((assignment.id(), &*assignment.problems[0].id), ("hw", "01"));
    assert_eq!(assignment.problems[0].open_language().unwrap().0.accept[0].len(), 4);
}

#[test]
fn references_are_built_from_parts() {
    let cases = [
        ("{contains: [aa, bb]}", "Σ*(aa+bb)Σ*"),
        ("{concat: [{starts_with: ab}, {ends_with: b}]}", "abΣ*b"),
        ("{star: {words: [ab, b]}}", "(ab+b)*"),
        ("{reverse: {regex: 'ab*'}}", "b*a"),
        ("{union: [{length: {exactly: 1}}, {length: {at_least: 3}}]}", "Σ+ΣΣΣΣ*"),
        ("{difference: [{count: {symbol: a, at_most: 1}}, {regex: 'b*'}]}", "b*ab*"),
        ("{count: {symbol: a, at_least: 2, modulo: 2, remainder: 1}}", "b*ab*(ab*ab*)^+"),
        ("{intersection: [{count: {symbol: b, modulo: 2}}, {complement: {contains: a}}]}", "(bb)*"),
        ("{nth_from_end: {n: 2, symbol: a}}", "Σ*aΣ"),
        ("{divisible: {by: 3, base: 2}}, alphabet: [0, 1]", "(0+1(01*0)*1)*"),
    ];
    for (reference, regex) in cases {
        let assignment = spec(&format!("alphabet: [a, b]\nproblems: [{{id: q1, reference: {reference}}}]"));
        let (problem, built) = (&assignment.problems[0], assignment.problems[0].open_language().unwrap().1);
        assert_eq!(
            built.language.dfa(),
            Ok(&minimal(&read(regex, Some(&problem.alphabet)).0.unwrap(), &problem.alphabet)),
            "{reference}"
        );
    }
}

#[test]
fn lint_finds_what_would_trouble_students() {
    let text = "\
alphabet: [a, b]
problems:
  - {id: q1, reference: {regex: 'a+b'}}
  - {id: q1-2, reference: {regex: 'b|a'}}
  - {id: q3, reference: {regex: '∅'}}
  - {id: q4, reference: {regex: 'Σ*'}}
  - {id: q5, reference: {ends_with: ab}, answer: dfa, require: {max_states: 2}}
  - {id: q6, reference: {contains: a}, also: [{regex: 'b*ab*'}]}
";
    let found: Vec<String> = spec(text)
        .lint()
        .iter()
        .map(|notice| format!("{} {}", notice.diagnostic.line.unwrap(), notice.diagnostic.code))
        .collect();
    let expected = [
        "3 unstated-dialect",
        "4 confusable-id",
        "4 same-language",
        "5 empty-reference",
        "6 universal-reference",
        "7 impossible",
        "8 references-disagree",
    ];
    assert_eq!(found, expected);
}

#[test]
fn a_sealed_spec_holds_no_reference() {
    let text = "problems: [{id: q1, feedback: solution, reference: {regex: 'b*a(b+ab*a)*'}, also: [{file: odd.txt}]}]";
    let sealed = spec(text).seal(10).unwrap();
    assert!(!sealed.contains('*') && !sealed.contains("odd.txt"), "{sealed}");
    assert_eq!(spec(&sealed).problems[0].solution(&crate::Limits::default()), Ok(None));
}

/// If this fails, a seed no longer gives the problems that it gave. Mend the code, never the digest.
#[test]
fn generated_problems_never_change() {
    let all = |difficulty| {
        (0..8).map(|seed| generate::spec(seed, &generate::KINDS[..18], 36, difficulty)).collect::<String>()
    };
    assert_eq!(
        Difficulty::NAMES.map(|(_, difficulty)| crate::text::digest(&all(difficulty))),
        ["c4008b33afebee86", "4395daedd02bffea", "ace1de45278ebef0"]
    );
}

#[test]
fn the_schema_has_every_key_and_kind() {
    let schema: serde_json::Value =
        serde_json::from_str(include_str!("../../docs/spec.schema.json")).unwrap();
    let keys = |value: &serde_json::Value| {
        value["properties"].as_object().unwrap().keys().cloned().collect::<BTreeSet<_>>()
    };
    let set = |keys: &[&str]| keys.iter().map(|key| key.to_string()).collect::<BTreeSet<_>>();
    let (problem, of_kinds) =
        (&schema["$defs"]["problem"], parse::tasks::KINDS.map(|(_, keys, _)| keys).concat());
    assert_eq!(keys(&schema), set(&parse::KEYS));
    assert_eq!(keys(problem), set(&[&parse::PROBLEM_KEYS[..], &of_kinds].concat()));
    assert_eq!(
        problem["properties"]["kind"]["enum"],
        serde_json::json!(parse::tasks::KINDS.map(|(name, ..)| name))
    );
    assert_eq!(keys(&schema["properties"]["limits"]), set(&crate::Limit::ALL.map(crate::Limit::key)));
    assert!(
        keys(&schema["$defs"]["reference"]).is_superset(&set(&super::blocks::BLOCKS.map(|(name, _)| name)))
    );
}
