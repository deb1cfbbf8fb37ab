//! What the self-check page asks of the engine. Requests and replies are JSON, and replies hold finished HTML.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::assignment::{Assignment, Given, Problem};
use crate::automata::{Alphabet, StateId};
use crate::course::{Desk, Transducer, runs};
use crate::diagnostic::{Diagnostic, Error, Notice};
use crate::grading::{Exhibit, ProblemInfo, Verdict};
use crate::language::{Language, Options};
use crate::limits::Limits;
use crate::notation::write::diagram::{self, Highlight};
use crate::notation::{Answer, Machine, Read, Reader, Source, entries};
use crate::regex::Dialect;
use crate::report::html::{self, Feedback, Remark, rendered};
use crate::report::wording;
use crate::text::quote;

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "lowercase")]
enum Request {
    Style,
    /// A dropped file as text, with the problems that it answers, or that it is a spec.
    Drop {
        name: String,
        bytes: Vec<u8>,
    },
    Open {
        spec: String,
    },
    Check {
        problem: usize,
        answer: String,
    },
    Compare {
        left: String,
        right: String,
        dialect: Dialect,
    },
    /// The state of an answer after the first `read` symbols of a word.
    Step {
        problem: Option<usize>,
        dialect: Dialect,
        answer: String,
        word: String,
        read: usize,
    },
    /// The answers as one file to hand in.
    Pack {
        answers: Vec<String>,
    },
}

/// The page's state: the spec that is open.
#[derive(Default)]
pub struct Page {
    assignment: Option<Assignment>,
}

fn remarks(notices: &[Notice]) -> String {
    notices.iter().map(|notice| rendered(&Remark { diagnostic: &notice.diagnostic, file: None }).0).collect()
}

fn drawn(machine: &Machine, alphabet: &Alphabet, dialect: Dialect, highlight: Highlight) -> String {
    html::exhibit(&Exhibit::Machine {
        machine: machine.clone(),
        alphabet: alphabet.clone(),
        dialect,
        highlight,
    })
    .0
}

impl Page {
    /// Answers one request. A failure's reply has only `error`, as HTML.
    pub fn reply(&mut self, request: &[u8]) -> String {
        let request = serde_json::from_slice(request).map_err(|error| {
            Diagnostic::error("internal-error", crate::text::cause(&error)).in_file("").into()
        });
        request
            .and_then(|request| self.answer(request))
            .unwrap_or_else(|Error(notices)| json!({"error": remarks(&notices)}))
            .to_string()
    }

    fn problem(&self, index: usize) -> Option<&Problem> {
        self.assignment.as_ref()?.problems.get(index)
    }

    fn answer(&mut self, request: Request) -> Result<Value, Error> {
        Ok(match request {
            Request::Style => json!({"css": format!("{}{}", html::STYLE, diagram::STYLE)}),
            Request::Drop { name, bytes } => self.dropped(&name, bytes)?,
            Request::Open { spec } => {
                let no_files = |_: &str| {
                    Err(std::io::Error::other(
                        "this page opens only a sealed spec, or one that names no files",
                    ))
                };
                described(self.assignment.insert(Assignment::parse("assignment", spec.as_bytes(), no_files)?))
            }
            Request::Check { problem, answer } => self.check(problem, answer).unwrap_or_default(),
            Request::Compare { left, right, dialect } => compare([left, right], dialect),
            Request::Step { problem, dialect, answer, word, read } => {
                let problem = problem.and_then(|index| self.problem(index));
                step(
                    problem,
                    problem.map_or(dialect, |problem| problem.dialect),
                    &Source::new(answer).text,
                    &word,
                    read,
                )
                .map_err(|error| error.in_file(""))?
            }
            Request::Pack { answers } => {
                let ids = self.assignment.iter().flat_map(Assignment::problem_ids);
                json!({"text": ids.zip(&answers).filter(|(_, answer)| !answer.trim().is_empty()).map(|(id, answer)| entries::entry(id, &Source::new(answer).text)).collect::<String>()})
            }
        })
    }

    fn dropped(&self, name: &str, bytes: Vec<u8>) -> Result<Value, Error> {
        let limits = &Limits::default();
        let source = Source::decode(bytes, limits).map_err(|error| error.in_file(name))?;
        let is_spec =
            crate::notation::data::parse(&source.text, limits).is_ok_and(|root| root.has("problems"));
        let warning = remarks(&source.notices(name, source.warning().into_iter().collect()));
        let mut answers = Vec::new();
        if let Some(Assignment { names, .. }) = self.assignment.as_ref().filter(|_| !is_spec) {
            let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem);
            answers.extend(names.within(stem).problem().map(|problem| json!([problem, source.text])));
            let is_machine = || {
                matches!(
                    Reader::new(Dialect::Textbook, None, limits).answer(&source.text),
                    Ok(Answer::Machine(_))
                )
            };
            if answers.is_empty() && !is_machine() {
                let found = entries::split(&source, limits, |key| names.whole(key).problem().is_some());
                answers.extend(found.into_iter().filter_map(|entry| {
                    Some(json!([names.whole(&entry.key).problem()?, unindented(&entry.answer.ok()?.text)]))
                }));
            }
        }
        Ok(json!({"text": source.text, "isSpec": is_spec, "answers": answers, "warning": warning}))
    }

    /// Grades as `nerode check` does.
    fn check(&self, index: usize, answer: String) -> Option<Value> {
        let (assignment, problem) = (self.assignment.as_ref()?, self.problem(index)?);
        let outcome = assignment.check(&problem.id, answer.as_bytes())?;
        let solution = ProblemInfo::of(problem, assignment).solution;
        let mut feedback = rendered(&Feedback { outcome: &outcome, solution: solution.as_deref() }).0;
        if matches!(outcome.exhibit.as_deref(), Some(Exhibit::Text { .. }))
            && outcome.kind.is_some()
            && outcome.verdict != Verdict::WrongForm
        {
            let read = Reader::new(problem.dialect, Some(&problem.alphabet), &assignment.limits)
                .answer(&Source::new(answer).text);
            feedback.extend(read.ok().and_then(|answer| {
                sketch(&answer, &answer.alphabet(Some(&problem.alphabet)), problem.dialect)
            }));
        }
        Some(json!({
            "verdict": outcome.verdict,
            "badge": html::badge(&outcome.verdict).0,
            "score": wording::score(outcome.points, outcome.max_points),
            "canStep": outcome.kind.is_some(),
            "word": outcome.wrongly_accepted.iter().chain(&outcome.wrongly_rejected).chain(&outcome.wrong_output_on).min_by_key(|word| word.symbols().len()).map(ToString::to_string),
            "html": feedback,
        }))
    }
}

fn unindented(text: &str) -> String {
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    let margin = lines().map(|line| line.len() - line.trim_start_matches(' ').len()).min().unwrap_or(0);
    text.trim_matches('\n')
        .lines()
        .map(|line| line.get(margin..).unwrap_or_default())
        .collect::<Vec<_>>()
        .join("\n")
}

fn described(assignment: &Assignment) -> Value {
    let problem = |problem: &Problem| {
        let info = ProblemInfo::of(problem, assignment);
        let plus = if problem.dialect == Dialect::Unix { "one or more" } else { "union" };
        let how = format!(
            "{} The alphabet is {}, and in a regex `+` means {plus}.",
            wording::sentence(&problem.instruction()),
            quote(&problem.alphabet)
        );
        let lines = [
            (info.prompt, ""),
            (wording::examples(&info.accept, &info.reject), "prompt"),
            (Some(how), "aside"),
        ];
        let mut text: Vec<String> = lines
            .into_iter()
            .filter_map(|(line, class)| Some(format!("<p class=\"{class}\">{}</p>", html::message(&line?))))
            .collect();
        let givens = problem.givens().into_iter().map(|given| match given {
            Given::Machine(machine) => {
                drawn(machine, &problem.alphabet, problem.dialect, Highlight::default())
            }
            Given::Text(text) => html::exhibit(&Exhibit::Text { text, marks: Vec::new() }).0,
        });
        text.insert(text.len() - 1, givens.collect());
        json!({"id": problem.id, "points": problem.points, "html": text.concat()})
    };
    json!({"id": assignment.id, "title": assignment.title.as_ref().unwrap_or(&assignment.id), "problems": assignment.problems.iter().map(problem).collect::<Vec<_>>()})
}

/// A drawing of an answer. A regex is shown by its own minimal DFA.
fn sketch(answer: &Answer, alphabet: &Alphabet, dialect: Dialect) -> Option<String> {
    let budget = &mut Limits::default().for_feedback().budget();
    let (machine, caption) = match answer.machine() {
        Some(machine) => (machine.clone(), "The machine, as it was read."),
        None => {
            let dfa = answer
                .to_nfa(alphabet, budget)
                .ok()?
                .minimal(budget)
                .ok()
                .filter(|dfa| dfa.state_count() <= 26)?;
            let dead = dfa.dead_state().filter(|dead| dead.index() > 0);
            (
                Machine::from_dfa(&dfa, alphabet).retaining(|state| Some(state) != dead),
                "The smallest DFA for what you typed, without a dead state.",
            )
        }
    };
    diagram::is_readable(&machine).then(|| {
        format!(
            "<figure>{}<figcaption>{caption}</figcaption></figure>",
            drawn(&machine, alphabet, dialect, Highlight::default())
        )
    })
}

fn compare(texts: [String; 2], dialect: Dialect) -> Value {
    let options = &Options::default().dialect(dialect);
    let read = texts
        .map(|text| (!text.trim().is_empty()).then(|| Language::read_any("", text.into(), options, true)));
    let both = read.iter().flatten().flatten().collect::<Vec<_>>();
    let alphabet =
        both.first().zip(both.last()).map(|(left, right)| left.shared_alphabet(right)).unwrap_or_default();
    let sides = read.each_ref().map(|side| match side {
        Some(Ok(language)) => {
            remarks(language.warnings())
                + &language.answer().and_then(|answer| sketch(answer, &alphabet, dialect)).unwrap_or_default()
        }
        Some(Err(error)) => remarks(error.notices()),
        None => String::new(),
    });
    let (equivalent, message) = match both[..] {
        [_, _] if both.iter().any(|side| side.answer().is_some_and(Answer::is_transducer)) => {
            (None, "Transducers can be compared with `nerode equiv`.".into())
        }
        [left, right] => match left.compare(right) {
            Ok(comparison) if comparison.is_equivalent() => {
                (Some(true), "✓ The two have the same words.".into())
            }
            Ok(comparison) => {
                let words = [(comparison.only_left(), "first"), (comparison.only_right(), "second")];
                (
                    Some(false),
                    words
                        .into_iter()
                        .filter_map(|(word, side)| Some(format!(" Only the {side} has {}.", quote(word?))))
                        .fold("✗ They differ.".to_string(), |text, more| text + &more),
                )
            }
            Err(reached) => (None, wording::sentence(&format!("this is undecided, since {reached}"))),
        },
        _ => (None, String::new()),
    };
    json!({"sides": sides, "equivalent": equivalent, "html": html::message(&message).0})
}

fn step(problem: Option<&Problem>, dialect: Dialect, text: &str, typed: &str, read: usize) -> Read<Value> {
    let (limits, declared) = (&Limits::default().for_feedback(), problem.map(|problem| &problem.alphabet));
    let answer = Reader::new(dialect, declared, limits).answer(text)?;
    let alphabet = &answer.alphabet(declared);
    let word = alphabet.split(typed).or_else(|c| {
        if typed.trim() == "ε" {
            Ok(Vec::new())
        } else {
            Err(crate::assignment::foreign(&c.to_string(), alphabet))
        }
    })?;
    let desk = &mut Desk::new(alphabet, dialect, limits);
    let machine = &runs::traceable(&answer, desk)?;
    let (nfa, read) = (machine.to_nfa(alphabet, &mut desk.budget)?, read.min(word.len()));
    desk.budget.spend(read.saturating_mul(nfa.size()))?;
    let sets: Vec<Vec<StateId>> = nfa.trace(&word[..read]).collect();
    let (now, before) = (&sets[read], &sets[read.saturating_sub(1)]);

    let end = match () {
        () if answer.is_transducer() => format!(
            " It has written {}.",
            quote(Transducer::new(machine, alphabet)?.run(&word[..read], true).text)
        ),
        () if read < word.len() => String::new(),
        () => format!(" The word is {}.", if nfa.any_accepting(now) { "accepted" } else { "rejected" }),
    };
    let (place, figure) = match &answer {
        Answer::Regex(written) => {
            let marks = now
                .iter()
                .filter(|state| state.index() > 0)
                .map(|&state| machine.states[state].span)
                .collect();
            let place = if now.is_empty() {
                "nothing in the regex matches"
            } else if read == 0 {
                "the match is at its start"
            } else {
                "the match can be at what is marked"
            };
            (place.into(), html::exhibit(&Exhibit::Text { text: written.text.clone(), marks }).0)
        }
        _ => {
            let last = read.checked_sub(1).map(|at| alphabet.name(word[at]));
            let is_taken = |edge: &&crate::notation::Edge| {
                edge.label.symbols().next().map_or(now.contains(&edge.from), |symbol| {
                    Some(symbol) == last && before.contains(&edge.from)
                })
            };
            let edges = machine.edges.iter().filter(is_taken).map(|edge| (edge.from, edge.to)).collect();
            let place = if now.is_empty() {
                "the machine is stuck".into()
            } else {
                format!(
                    "the machine is in {}",
                    crate::text::quote_list(now.iter().map(|&state| machine.name(state)), "and")
                )
            };
            (
                place,
                drawn(
                    machine,
                    alphabet,
                    dialect,
                    Highlight { states: now.clone(), edges, ends: now.clone() },
                ),
            )
        }
    };
    let message = html::message(&format!("After {}, {place}.{end}", quote(alphabet.spell(&word[..read]))));
    Ok(json!({"length": word.len(), "read": read, "html": format!("<p>{message}</p>{figure}")}))
}
