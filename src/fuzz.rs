//! What the targets in `fuzz/` check of arbitrary bytes, and the inputs on which they once failed.

use std::sync::LazyLock;

use crate::assignment::Assignment;
use crate::automata::{Alphabet, equivalent};
use crate::grading::Results;
use crate::grading::class::overrides::Overrides;
use crate::limits::{Limit, Limits};
use crate::notation::write::{self, Format, Settings};
use crate::notation::{Answer, Reader, Source, entries};
use crate::regex::{Dialect, Printer, Syntax};

/// Tight, so that the time goes into reading and not into large automata.
fn limits() -> Limits {
    Limits::default().with(Limit::States, 500).with(Limit::Steps, 100_000).with(Limit::Repetition, 100)
}

/// The first byte chooses the dialect and the alphabet.
fn setting(bytes: &[u8]) -> Option<(Dialect, Option<Alphabet>, Source)> {
    let (&choice, rest) = bytes.split_first()?;
    let alphabets: [&[&str]; 3] = [&["a", "b"], &["0", "1", "e", "+", ",", "#"], &["if", "i", "é", "(", " "]];
    let alphabet =
        alphabets.get(usize::from(choice >> 1 & 3)).map(|symbols| Alphabet::new(symbols.iter().copied()));
    Some((Dialect::NAMES[usize::from(choice & 1)].1, alphabet, Source::decode(rest, &limits()).ok()?))
}

fn assert_same(before: &Answer, after: &Answer, alphabet: &Alphabet, text: &str) {
    let alphabet = &alphabet.extended(after.symbols());
    if let [Ok(before), Ok(after)] =
        [before, after].map(|answer| answer.to_nfa(alphabet, &mut limits().budget()))
    {
        assert_ne!(equivalent(&before, &after, &limits()), Ok(false), "{text}");
    }
}

/// A regex that parses is printed so that it parses to the same language.
pub fn regex(bytes: &[u8]) {
    let Some((dialect, declared, source)) = setting(bytes) else { return };
    let Ok(regex) = Syntax::new(dialect, declared.as_ref(), &limits()).parse(&source.text, &mut Vec::new())
    else {
        return;
    };
    let answer = Answer::from_regex(regex.clone(), dialect);
    let alphabet = &answer.alphabet(declared.as_ref());
    let known = &Alphabet::new(alphabet.declared().iter().cloned());
    for (printer, declared) in
        [(Printer::new(dialect, alphabet), Some(known)), (Printer::standalone(dialect, alphabet), None)]
    {
        let text = printer.print(&regex);
        match Syntax::new(dialect, declared, &Limits::lifted()).parse(&text, &mut Vec::new()) {
            Ok(back) => assert_same(&answer, &Answer::from_regex(back, dialect), alphabet, &text),
            Err(error) => panic!("{text}: {error:?}"),
        }
    }
}

/// Every notation's reader, the messages that it gives, and the writers on whatever it read.
pub fn answer(bytes: &[u8]) {
    let Some((dialect, declared, source)) = setting(bytes) else { return };
    let limits = &limits();
    entries::split(&source, limits, |key| key.starts_with('q'));
    let (answer, notices) = Reader::new(dialect, declared.as_ref(), limits).file("answer", &source);
    notices.iter().for_each(|notice| drop(crate::report::terminal::notice(notice)));
    let Some(answer) = answer else { return };
    let alphabet = &answer.alphabet(declared.as_ref());
    let is_small = answer.machine().is_some_and(|machine| machine.states.len() + machine.edges.len() < 30);
    let (_, format) = Format::NAMES[usize::from(bytes[0] >> 3 & 7)];
    if is_small
        && let Ok(text) = write::checked(&answer, format, &Settings::new(alphabet, dialect), limits)
        && format == Format::Yaml
        && !answer.is_transducer()
    {
        assert_same(
            &answer,
            &Reader::new(dialect, None, &Limits::lifted()).answer(&text).expect(&text),
            alphabet,
            &text,
        );
    }
}

/// Judging, with its feedback and credit, for every kind of problem. The first byte chooses one.
pub fn work(bytes: &[u8]) {
    static ASSIGNMENTS: LazyLock<[Assignment; 2]> = LazyLock::new(|| {
        [include_str!("../assignments/hw1.yaml"), include_str!("../assignments/hw2.yaml")].map(|spec| {
            Assignment::parse_within("spec", spec.as_bytes(), limits(), |_| Ok(Vec::new()))
                .expect("an example")
        })
    });
    let Some((&choice, rest)) = bytes.split_first() else { return };
    let problems =
        ASSIGNMENTS.iter().flat_map(|assignment| assignment.problem_ids().map(move |id| (assignment, id)));
    for outcome in
        problems.skip(choice.into()).take(1).filter_map(|(assignment, id)| assignment.check(id, rest))
    {
        assert!(outcome.diagnostics.iter().all(|diagnostic| diagnostic.code() != "internal-error"));
        assert!(outcome.verdict == crate::Verdict::Correct || outcome.points != Some(outcome.max_points));
        crate::report::html::rendered(&crate::report::html::Feedback { outcome: &outcome, solution: None });
    }
}

/// A spec that parses can be linted and solved, and its sealed form parses too.
pub fn spec(bytes: &[u8]) {
    let parse = |bytes: &[u8]| Assignment::parse_within("spec", bytes, limits(), |name| Ok(name.into()));
    drop((Overrides::parse("overrides", bytes), Results::from_json(bytes)));
    let Some(assignment) = parse(bytes).ok().filter(|assignment| assignment.limits == limits()) else {
        return;
    };
    assignment.lint();
    assignment.problems.iter().for_each(|problem| drop(problem.solution(&limits())));
    if let Ok(sealed) = assignment.seal(5)
        && let Err(error) = parse(sealed.as_bytes())
    {
        assert!(error.notices().iter().any(|notice| notice.diagnostic.is_limit()), "{sealed}\n{error}");
    }
}

/// A sheet, a roster or an archive, and each line as the path of a file in a download.
pub fn intake(bytes: &[u8]) {
    static ASSIGNMENT: LazyLock<Assignment> = LazyLock::new(|| {
        Assignment::parse("hw1.yaml", include_bytes!("../assignments/hw1.yaml"), |_| Ok(Vec::new()))
            .expect("an example")
    });
    crate::intake::exercise(&ASSIGNMENT, bytes);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each target asserts its own conditions, so it is enough that none panics.
    #[test]
    fn past_findings_pass() {
        type Target = fn(&[u8]);
        let findings: [(Target, &[u8]); _] = [
            (regex, b"\x1crv\xc1"),
            (regex, b"\x06[\xc5ea]s]."),
            (regex, b"\x01(a?|)b[&-r]"),
            (regex, b"\x07ab[Xera -a0]"),
            (regex, b"\x07\\\\p d'i"),
            (regex, "\x07a{2}b{1,3}[?-Ê]".as_bytes()),
            (regex, b"\x8be p s"),
            (regex, b"\x06a< sup>b< /sup>"),
            (regex, b"\x07a< sup>b< /sup>"),
            (answer, b"\x00a*"),
            (work, b"\x00a*"),
            (spec, include_bytes!("../assignments/hw2.yaml")),
            (intake, b"student,q1\nana,a*"),
        ];
        for (target, bytes) in findings {
            assert!(std::panic::catch_unwind(|| target(bytes)).is_ok(), "{}", bytes.escape_ascii());
        }
    }
}
