//! Every notation against the files in `cases/`.
//!
//! A case is `=== title`, with `over a b` if an alphabet is declared, then the answer, then `--> ` and what must
//! come of it: the kind, a unix regex for the language and the codes of any warnings, or an error's code and line.

use super::{Answer, Read, Reader, Source};
use crate::automata::{Alphabet, Dfa};
use crate::diagnostic::Diagnostic;
use crate::limits::{Limit, Limits};
use crate::regex::{Dialect, Syntax};

pub fn read(text: &str, alphabet: Option<&Alphabet>) -> (Read<Answer>, Vec<Diagnostic>) {
    let limits = Limits::default();
    let mut reader = Reader::new(Dialect::Textbook, alphabet, &limits);
    (reader.answer(text), reader.warnings)
}

pub fn minimal(answer: &Answer, alphabet: &Alphabet) -> Dfa {
    let budget = &mut Limits::default().budget();
    answer.to_nfa(alphabet, budget).unwrap().determinize(budget).unwrap().minimize()
}

/// What came of a case, in the words of `expected` where they are true.
fn outcome(text: &str, declared: Option<&Alphabet>, expected: &str) -> String {
    let (answer, warnings) = match read(text, declared) {
        (Ok(answer), warnings) => (answer, warnings),
        (Err(error), _) => {
            let mut errors = [error];
            Source::new(text).locate(&mut errors);
            let found = format!("{} at line {}", errors[0].code, errors[0].line.unwrap_or(0));
            return if found == expected { found } else { format!("{found}: {}", errors[0].message) };
        }
    };
    let claimed = expected.split(' ').nth(1).unwrap_or("∅");
    let language = match (
        answer.machine(),
        Syntax::new(Dialect::Unix, None, &Limits::default()).parse(claimed, &mut Vec::new()),
    ) {
        (Some(machine), _) if answer.is_transducer() => {
            let outputs = machine
                .states
                .iter()
                .map(|state| &state.output)
                .chain(machine.edges.iter().map(|edge| &edge.output));
            outputs.map(|output| output.as_str()).collect()
        }
        (_, Ok(regex)) => {
            let alphabet =
                answer.alphabet(declared).extended(regex.symbols().map(|(symbol, _)| symbol.clone()));
            let dfa = minimal(&answer, &alphabet);
            let words = dfa.first_words(4).into_iter().map(|word| alphabet.spell(&word).to_string());
            if dfa == crate::regex::tests::minimal(&regex, &alphabet) {
                claimed.into()
            } else {
                format!("{:?}", words.collect::<Vec<_>>())
            }
        }
        (_, Err(_)) => "?".into(),
    };
    let kind = format!("{:?}", answer.kind()).to_lowercase();
    warnings.iter().fold(format!("{kind} {language}"), |text, warning| format!("{text} [{}]", warning.code))
}

fn check(cases: &str) {
    let mut failures = Vec::new();
    for case in format!("\n{cases}").split("\n=== ").skip(1) {
        let (title, rest) = case.split_once('\n').unwrap();
        let (text, expected) = rest.rsplit_once("\n--> ").unwrap();
        let declared = title.rsplit_once(", over ").map(|(_, symbols)| Alphabet::new(symbols.split(' ')));
        let found = outcome(text, declared.as_ref(), expected.trim());
        if found != expected.trim() {
            failures.push(format!("{title}: expected {}, found {found}", expected.trim()));
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

#[test]
fn jflap() {
    check(include_str!("cases/jflap.txt"));
}

#[test]
fn native() {
    check(include_str!("cases/native.txt"));
}

#[test]
fn tables() {
    check(include_str!("cases/tables.txt"));
}

#[test]
fn typed_text() {
    check(include_str!("cases/typed.txt"));
}

#[test]
fn drawings() {
    check(include_str!("cases/drawn.txt"));
}

#[test]
fn tools() {
    check(include_str!("cases/tools.txt"));
}

#[test]
fn blank_and_repeated_names_become_distinct() {
    let states =
        r#"<state id="0" name="p"><initial/></state><state id="1" name="p"/><state id="2" name=""/>"#;
    let answer = read(&format!("<structure><type>fa</type>{states}</structure>"), None).0.unwrap();
    let names: Vec<&str> = answer.machine().unwrap().states.iter().map(|state| state.name.as_str()).collect();
    assert_eq!(names, ["p", "p#1", "q2"]);
}

#[test]
fn deep_nesting_stops_at_the_limit_in_every_notation() {
    let deep = |opener: &str| opener.repeat(100_000);
    let texts = [
        format!("<structure>{}", deep("<a>")),
        format!("digraph {}", deep("{")),
        format!("{{\"nodes\": {}", deep("[")),
        format!("DFA(input_symbols={}", deep("[")),
        deep("("),
    ];
    for text in texts {
        assert!(read(&text, None).0.unwrap_err().is_limit(), "{}", &text[..20]);
    }
}

#[test]
fn text_that_is_used_many_times_counts_each_time() {
    let long = "a".repeat(1000);
    let each = |pattern: &str| (0..500).map(|n| pattern.replace('#', &n.to_string())).collect::<String>();
    let (many, quoted, facts) = (each("r#,") + "p", each("'r#',"), "start: p\naccept: p\n");
    let graph = |body: String| format!("digraph {{ s [shape=point]; s -> p; {body} }}");
    let limits = Limits::default().with(Limit::Steps, 1_000_000);
    for text in [
        format!("{facts}δ(p,{long}) = {{{many}}}"),
        format!("{facts}{}{{{many}}}", each("δ(q#,a) = ")),
        format!("{facts}{long}: {}a -> p", each("a -> q#, ")),
        format!("{facts}δ(p,{}a) = p", each("[!-~],")),
        format!("{facts}δ(p,{}a/{}) = p", each("x#,"), long.repeat(4)),
        format!("{long} b\n-> p p p\n{}", each("q# p p\n")),
        format!("a b output\n-> p p p {long}\n{}", each("q# p p 0\n")),
        format!("{long} -> {}a", each("a | ")),
        format!("{facts}transitions:\n  p: {{{long}: [{many}]}}"),
        graph(format!("edge [label={long}]; {}", each("p -> q#;"))),
        graph(format!("node [label={long}]; {many}")),
        format!("strict {}", graph(format!("{0}p -> {0}p [label=a]", each("p,")))),
        format!(
            "NFA(states={{{quoted}}}, transitions={{'r0': {{'{long}': {{{quoted}}}}}}}, initial_state='r0', \
             input_symbols={{'a'}}, final_states=set())"
        ),
    ] {
        let read = Reader::new(Dialect::Textbook, None, &limits).answer(&text);
        assert!(read.is_err_and(|error| error.is_limit()), "{text:.60}");
    }
}
