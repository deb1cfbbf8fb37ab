//! One file that answers several problems, with a `q1: …` entry for each.
//!
//! Entries are cut apart by line before anything is parsed. So a regex needs no quotes, whatever YAML would
//! make of it, and a mistake in one entry costs no other.

use super::data::{self, Node, Value};
use super::typed::{split_arrow, split_outside};
use super::{Read, Source};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limits;

pub struct Entry {
    /// The key as it was typed.
    pub key: String,
    pub answer: Read<Source>,
}

/// The file's entries, if it has any whose key `is_problem`. Other keys that begin an entry are returned too.
pub fn split(source: &Source, limits: &Limits, is_problem: impl Fn(&str) -> bool) -> Vec<Entry> {
    let text = &source.text;
    if data::is_json_object(text) {
        let root = data::parse(text, limits).ok();
        let pairs = root.as_ref().and_then(|root| root.raw_pairs().ok()).unwrap_or_default();
        let entry = |(key, value): &(Node, Node)| {
            Some(Entry { key: key.as_text()?.into(), answer: Ok(from_node(source, value)) })
        };
        let entries: Vec<Entry> = pairs.iter().filter_map(entry).collect();
        return if entries.iter().any(|entry| is_problem(&entry.key)) { entries } else { Vec::new() };
    }

    let labelled = by_lines(source, limits, &is_problem, key);
    if !labelled.is_empty() {
        return labelled;
    }
    // `1. 0*` could be one regex, so it takes two such lines to make a list of answers.
    let is_list = |entries: &Vec<Entry>| entries.iter().filter(|entry| is_problem(&entry.key)).count() > 1;
    let styles = [numbered, paired].into_iter();
    styles.map(|key| by_lines(source, limits, &is_problem, key)).find(is_list).unwrap_or_default()
}

fn by_lines(
    source: &Source,
    limits: &Limits,
    is_problem: &impl Fn(&str) -> bool,
    key: fn(&str) -> Option<(&str, &str)>,
) -> Vec<Entry> {
    let text = &source.text;
    let indent = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let keyed = || text.split('\n').filter_map(|line| key(line).map(|(key, rest)| (line, key, rest)));
    let Some(margin) = keyed().filter(|(_, key, _)| is_problem(key)).map(|(line, ..)| indent(line)).min()
    else {
        return Vec::new();
    };
    let mut starts: Vec<(&str, &str, &str)> = Vec::new();
    let (mut after_moves, mut below) = (false, "");
    for (line, key, rest) in keyed().filter(|(line, ..)| indent(line) == margin).take(MOST_ENTRIES) {
        // An unknown key ends a one-line or indented entry. In an entry at the margin it is part of the answer.
        let after_whole_entry =
            starts.last().is_none_or(|&(_, _, previous)| match std::ptr::eq(below, line) {
                true => !previous.trim().is_empty() && !previous.contains([':', '=']),
                false => indent(below) > margin,
            });
        // So is `q1: a -> q2` below the moves of another state, and `Answer:` below a prompt.
        let has_arrow = split_arrow(rest).is_some();
        let is_move = has_arrow && after_moves;
        let is_answer = matches!(&*key.to_lowercase(), "answer" | "solution");
        if (is_problem(key) && !is_move) || (after_whole_entry && !is_answer) {
            starts.push((line, key, rest));
            let mut later = text[Span::of(line, text).end()..].split('\n');
            (after_moves, below) = (false, later.find(|line| !line.trim().is_empty()).unwrap_or_default());
        } else {
            after_moves = has_arrow;
        }
    }
    let ends = starts.iter().skip(1).map(|(line, ..)| Span::of(line, text).start()).chain([text.len()]);
    let entry = |(&(_, key, rest), end): (&(&str, &str, &str), usize)| Entry {
        key: key.into(),
        answer: from_text(source, Span::new(Span::of(rest, text).start(), end), margin, limits),
    };
    starts.iter().zip(ends).map(entry).collect()
}

/// An answer as an entry that [`split`] reads back. A block keeps any text from being taken for YAML or for a key.
pub fn entry(id: &str, answer: &str) -> String {
    let lines = answer
        .trim_matches('\n')
        .lines()
        .map(|line| if line.is_empty() { "\n".into() } else { format!("  {line}\n") });
    format!("{id}: |\n{}", lines.collect::<String>())
}

/// No assignment has more problems than this.
const MOST_ENTRIES: usize = 1000;

/// The key that a line begins with, and the rest of the line: `q1: …`, `q1) …` or a Markdown heading.
fn key(line: &str) -> Option<(&str, &str)> {
    let trimmed = line.trim_start();
    let (key, rest) = match trimmed.strip_prefix("##") {
        Some(heading) => {
            let (key, rest) = heading.split_once(':').unwrap_or((heading, &line[line.len()..]));
            let is_aside = |(_, aside): &(&str, &str)| aside.contains(' ');
            (key.split_once(" (").filter(is_aside).map_or(key, |(key, _)| key).trim_matches(['#', ' ']), rest)
        }
        None => trimmed
            .trim_start_matches("- ")
            .split_once(':')
            .or_else(|| trimmed.split_once(") ").filter(|(key, _)| !key.contains(['(', ' '])))?,
    };
    let (key, rest) = match key.strip_prefix("**") {
        Some(bold) => {
            (bold.trim_end_matches("**"), if bold.ends_with("**") { rest } else { rest.strip_prefix("**")? })
        }
        None => (key.trim_matches(['"', '\'', ' ']), rest),
    };
    let is_key = key.len() <= 60
        && key.starts_with(char::is_alphanumeric)
        && key.chars().all(|c| c.is_alphanumeric() || " _-.()".contains(c));
    is_key.then_some((key, rest))
}

/// The same for `1a. …` or `(1) …`, and for a line such as `Problem 2` or `[q2]` above its answer.
fn numbered(line: &str) -> Option<(&str, &str)> {
    let trimmed = line.trim_matches([' ', '\t', '\r']);
    let marked = trimmed.strip_prefix("# ").or_else(|| trimmed.strip_prefix('[')?.strip_suffix(']'));
    let heading = marked.or(trimmed.starts_with(char::is_uppercase).then_some(trimmed));
    let in_brackets = || line.trim_start().strip_prefix('(')?.split_once(") ");
    let heading = heading.map(|heading| (heading.trim_end_matches('.'), &line[line.len()..]));
    in_brackets()
        .or_else(|| line.trim_start().split_once(". "))
        .or(heading)
        .filter(|(key, _)| is_short_key(key))
}

/// The same for `q1 = …`, `q1 - …`, and a row of a sheet with two columns.
fn paired(line: &str) -> Option<(&str, &str)> {
    let line = line.trim_start();
    let sign_at = |at: usize| {
        [" = ", " - ", " – ", ",", ";", "\t"].into_iter().find(|sign| line[at..].starts_with(sign))
    };
    // A key is short, so a long line need not be read to its end.
    let (at, sign) = line.char_indices().take(24).find_map(|(at, _)| Some((at, sign_at(at)?)))?;
    let (key, rest) = (line[..at].trim_matches(['"', ' ']), &line[at + sign.len()..]);
    let has_third_column =
        || sign.len() == 1 && split_outside(rest, |c| sign.starts_with(c)).nth(1).is_some();
    (is_short_key(key) && !has_third_column()).then_some((key, rest))
}

fn is_short_key(key: &str) -> bool {
    key.len() <= 20
        && key.contains(char::is_numeric)
        && key.split(' ').count() <= 2
        && key.chars().all(|c| c.is_alphanumeric() || c == ' ')
}

fn from_node(source: &Source, node: &Node) -> Source {
    let raw = source.part(node.span());
    match &node.value {
        _ if node.is_absent() => Source { text: String::new(), ..raw },
        Value::Text { text, .. } if *text != raw.text => Source { origin: raw.origin, ..Source::new(text) },
        _ => raw,
    }
}

/// An entry's text. YAML's quotes and block marks are honoured where they are used.
fn from_text(source: &Source, span: Span, margin: usize, limits: &Limits) -> Read<Source> {
    // Comments at the margin belong to the file, whatever the alphabet.
    let is_comment = |line: &str| {
        line.get(margin..).is_some_and(|line| line.starts_with("# "))
            || matches!(line.trim(), "" | "---" | "...")
    };
    let body = &source.text[span.range()];
    let kept = body
        .split('\n')
        .enumerate()
        .filter(|&(index, line)| index == 0 || !is_comment(line))
        .last()
        .map_or(0, |(_, line)| Span::of(line, body).end());
    let body = body[..kept].trim_start_matches([' ', '\t']);
    let raw = source.part(Span::of(body, &source.text));

    let (first, rest) = body.split_once('\n').unwrap_or((body, &body[body.len()..]));
    if matches!(first.trim(), "|" | "|-" | "|+") {
        return Ok(source.part(Span::of(rest, &source.text)));
    }
    if first.starts_with(['"', '\'']) || matches!(first.trim(), ">" | ">-") {
        return match data::parse(body, limits) {
            Ok(node) if node.as_text().is_some() => Ok(from_node(&raw, &node)),
            Err(error) if error.is_limit() => Err(Diagnostic { span: None, ..error }),
            // LaTeX's backslashes are no YAML escapes, and the regex reader knows quotes.
            _ => Ok(raw),
        };
    }
    Ok(raw)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn entries(text: &str) -> Vec<(String, String, u32, u32)> {
        let is_problem = |key: &str| matches!(&*key.to_lowercase(), "q1" | "q2" | "q3");
        let described = |entry: Entry| {
            let answer = entry.answer.unwrap();
            (entry.key, answer.text, answer.origin.line, answer.origin.column)
        };
        split(&Source::new(text), &Limits::default(), is_problem).into_iter().map(described).collect()
    }

    fn texts(text: &str) -> Vec<String> {
        entries(text).into_iter().map(|(key, text, ..)| format!("{key}={text}")).collect()
    }

    #[test]
    fn regexes_need_no_quotes() {
        let file = "# mine\nname: Ana\nq1: [01]*\n\n# next\nq2: *a #b\nq9: b\nq3: \"a\\u222ab\"\n";
        assert_eq!(texts(file), ["name=Ana", "q1=[01]*", "q2=*a #b", "q9=b", "q3=a∪b"]);
    }

    #[test]
    fn entries_keep_their_lines_and_places() {
        let file = "q1: 'a*'\nq2: |\n  δ a\n  ->p p\nq3:\nstart: p\naccept: p\np a p\n";
        let expected = [
            ("q1", "a*", 1, 6),
            ("q2", "  δ a\n  ->p p", 3, 1),
            ("q3", "\nstart: p\naccept: p\np a p", 5, 4),
        ];
        assert_eq!(
            entries(file),
            expected.map(|(key, text, line, column)| (key.into(), text.into(), line, column))
        );
    }

    #[test]
    fn json_and_markdown_work_too() {
        assert_eq!(texts(r#"{"q1": "a*", "q2": {"start": "p"}}"#), ["q1=a*", r#"q2={"start": "p"}"#]);
        assert_eq!(texts("## q1\n`a*`\n**q2:** b\nq3) c"), ["q1=\n`a*`", "q2=b", "q3=c"]);
    }

    #[test]
    fn full_stops_and_headings_mark_entries_when_nothing_else_does() {
        assert_eq!(texts("q1. a*\nq2. b"), ["q1=a*", "q2=b"]);
        assert_eq!(texts("Q1\na*\n\nQ2.\nb"), ["Q1=\na*", "Q2=\nb"]);
        assert_eq!(texts("q1:\nq2. a\nq3. b"), ["q1=\nq2. a\nq3. b"]);
        assert!(entries("q1. a*").is_empty());
    }

    #[test]
    fn other_ways_to_list_answers_work() {
        for file in [
            "q1 = a*\nq2 = b",
            "q1 - a*\nq2 – b",
            "problem,answer\n\"q1\",\"a*\"\nq2,b",
            "q1\ta*\nq2\tb",
            "(q1) a*\n(q2) b",
            "- q1: a*\n- q2: b",
        ] {
            assert_eq!(texts(file), ["q1=a*", "q2=b"], "{file}");
        }
        assert_eq!(texts("# q1\na*\n[q2]\nb"), ["q1=\na*", "q2=\nb"]);
        assert_eq!(texts("## q1: a*\n## q2 (5 points)\nb"), ["q1=a*", "q2=\nb"]);
        assert!(entries(",a,b\nq1,q2,q1\nq2,q2,q2").is_empty());
    }

    #[test]
    fn an_answer_may_hold_lines_that_look_like_entries() {
        let moves = "\nstart: q0\nq0: a -> q1\nq1: a -> q1";
        assert_eq!(texts(&format!("q2:{moves}\nq3: b")), [&format!("q2={moves}"), "q3=b"]);
        assert_eq!(texts("q1: Only a.\nAnswer: a*\nq2: b"), ["q1=Only a.\nAnswer: a*", "q2=b"]);
    }

    #[test]
    fn a_file_without_a_problem_has_no_entries() {
        assert!(entries("start: p\naccept: p").is_empty());
    }
}
