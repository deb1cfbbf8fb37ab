//! What every report says of an answer, in the order that it says it.

use crate::assignment::Points;
use crate::automata::Word;
use crate::diagnostic::{Diagnostic, Severity};
use crate::grading::{Outcome, Results, Student, Verdict};
use crate::text::{plural, quote, quote_list, visible};

impl Verdict {
    /// A sign that tells it without colour.
    pub(crate) fn sign(self) -> &'static str {
        match self {
            Verdict::Correct => "✓",
            Verdict::Incorrect => "✗",
            Verdict::WrongForm => "≈",
            Verdict::Invalid => "!",
            Verdict::Missing => "–",
            Verdict::Undecided => "?",
        }
    }

    pub(crate) fn label(self) -> &'static str {
        match self {
            Verdict::Correct => "Correct",
            Verdict::Incorrect => "Incorrect",
            Verdict::WrongForm => "Wrong form",
            Verdict::Invalid => "Could not be read",
            Verdict::Missing => "Missing",
            Verdict::Undecided => "Undecided",
        }
    }
}

/// `2.5 / 5`, or `? / 5` while it is undecided.
pub fn score(points: Option<Points>, most: Points) -> String {
    format!("{} / {most}", points.map_or("?".into(), |points| points.to_string()))
}

pub fn total(results: &Results, student: &Student) -> String {
    let waiting = student.problems.iter().filter(|outcome| outcome.points.is_none()).count();
    let late = if student.late { ", handed in late" } else { "" };
    match waiting {
        0 => format!("{} points{late}", score(student.points, results.max_points)),
        _ => format!(
            "{} points so far, with {} undecided{late}",
            score(Some(student.decided_points()), results.max_points),
            plural(waiting, "answer")
        ),
    }
}

/// A message with a capital and a full stop.
pub fn sentence(message: &str) -> String {
    let mut chars = message.chars();
    let first = chars
        .next()
        .into_iter()
        .flat_map(|c| if c.is_ascii() { vec![c.to_ascii_uppercase()] } else { vec![c] });
    first.chain(chars).chain((!message.ends_with(['?', '.', '!'])).then_some('.')).collect()
}

/// A message's pieces, and for each whether it is between backticks. Backticks that do not pair up are text.
pub fn pieces(message: &str) -> impl Iterator<Item = (&str, bool)> {
    let is_paired = message.matches('`').count().is_multiple_of(2);
    message
        .split(move |c| c == '`' && is_paired)
        .zip([false, true].into_iter().cycle())
        .filter(|(text, _)| !text.is_empty())
}

impl Diagnostic {
    /// The message and its hint as sentences.
    pub(crate) fn sentences(&self) -> String {
        [&self.message].into_iter().chain(&self.hint).map(|text| sentence(text)).collect::<Vec<_>>().join(" ")
    }

    /// `line 3, column 7`, where the reader needs that to find the fault.
    pub(crate) fn place(&self) -> Option<String> {
        let line = self.line.filter(|_| self.severity != Severity::Note)?;
        Some(
            self.column
                .map_or_else(|| format!("line {line}"), |column| format!("line {line}, column {column}")),
        )
    }
}

fn word(word: &Word) -> String {
    if word.is_empty() { "the empty word `ε`".into() } else { quote(word) }
}

/// The words that show an answer wrong, the shortest first.
pub fn counterexamples(outcome: &Outcome) -> Vec<String> {
    let mut sides =
        [(&outcome.wrongly_accepted, "accepts", "reject"), (&outcome.wrongly_rejected, "rejects", "accept")];
    sides.sort_by_key(|(words, ..)| words.first().map(|word| word.symbols().len()));
    let said = |(words, does, should): (&Vec<Word>, &str, &str)| {
        let (first, more) = words.split_first()?;
        let more = if more.is_empty() {
            String::new()
        } else {
            format!(" The same goes for {}.", quote_list(more, "and"))
        };
        Some(format!("Your answer {does} {}, but it should {should} it.{more}", word(first)))
    };
    // A wrong step's own message has the word.
    sides.into_iter().filter(|_| outcome.kind.is_some()).filter_map(said).collect()
}

/// What a report leads with: the counterexamples, or what the verdict means where nothing else says it.
pub fn lead(outcome: &Outcome) -> Vec<String> {
    let mut lead = counterexamples(outcome);
    lead.extend(match outcome.verdict {
        Verdict::Missing if outcome.diagnostics.is_empty() => {
            Some("Nothing was handed in for this problem.".into())
        }
        Verdict::WrongForm => Some("The answer is right, but not in the form that was asked for.".into()),
        Verdict::Undecided if outcome.points.is_none() => {
            Some("This needs a person to look at it. It has not been given zero.".into())
        }
        _ => None,
    });
    lead
}

/// What the instructor set by hand, as lines that are plain text throughout.
pub fn from_instructor(outcome: &Outcome) -> Vec<String> {
    let Some(set) = &outcome.by_hand else { return Vec::new() };
    let comment =
        set.comment.iter().flat_map(|comment| comment.lines()).map(|line| visible(line).into_owned());
    comment.chain(set.points.map(|points| format!("The points were set to {points} by hand."))).collect()
}

/// All of it as lines of plain text, none of which begins with a user's text.
pub fn plain(outcome: &Outcome) -> Vec<String> {
    let remark = |diagnostic: &Diagnostic| match diagnostic.place() {
        Some(place) => format!("At {place}: {}", diagnostic.sentences()),
        None => diagnostic.sentences(),
    };
    let comments = from_instructor(outcome).into_iter().map(|line| format!("Instructor: {line}"));
    lead(outcome).into_iter().chain(outcome.diagnostics.iter().map(remark)).chain(comments).collect()
}

/// The examples in the spec, as a message.
pub fn examples(accept: &[Word], reject: &[Word]) -> Option<String> {
    let sides = [("accept", accept), ("reject", reject)].into_iter().filter(|(_, words)| !words.is_empty());
    let said: Vec<String> =
        sides.map(|(verb, words)| format!("{verb} {}", quote_list(words, "and"))).collect();
    (!said.is_empty()).then(|| format!("For example, {}.", said.join("; ")))
}
