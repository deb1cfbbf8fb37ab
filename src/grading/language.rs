//! Judging an answer by its language.

use std::sync::Arc;

use super::diagnosis::{self, Marks};
use super::{Exhibit, Outcome, Verdict, credit, form, repair, transducer};
use crate::assignment::{Form, Key, LanguageTask, Problem, Reference, Seal};
use crate::automata::{Alphabet, Comparison, Dfa, Difference, Language, SymbolId};
use crate::diagnostic::{Diagnostic, Feedback};
use crate::limits::Limits;
use crate::notation::write::{self, Settings};
use crate::notation::{Answer, Read};
use crate::text::{quote, quote_list};

/// How many counterexamples are given in each direction.
const WORDS: usize = 3;

/// A wrong answer whose minimal DFA and the reference's are both known, which all further feedback needs.
pub struct Case<'a> {
    pub problem: &'a Problem,
    pub task: &'a LanguageTask,
    pub answer: &'a Answer,
    /// The problem's alphabet, and then the answer's foreign symbols.
    pub alphabet: &'a Alphabet,
    pub own: &'a Dfa,
    /// The reference's minimal DFA over that alphabet.
    pub target: &'a Dfa,
    pub reference: &'a Reference,
    /// The answer is on the left.
    pub comparison: &'a Comparison,
    pub difference: &'a Difference,
    pub limits: &'a Limits,
}

impl Case<'_> {
    /// Whether a changed answer has the right language. Every claim that a change helps is checked here.
    pub fn is_right(&self, changed: &Answer) -> bool {
        self.has_language(changed, self.target)
    }

    pub fn has_language(&self, answer: &Answer, minimal: &Dfa) -> bool {
        let budget = &mut self.limits.for_feedback().budget();
        let dfa = answer.to_nfa(self.alphabet, budget).and_then(|nfa| nfa.determinize(budget));
        dfa.is_ok_and(|dfa| dfa.state_count() >= minimal.state_count() && dfa.minimize() == *minimal)
    }

    pub fn quote(&self, word: &[SymbolId]) -> String {
        quote(self.alphabet.spell(word))
    }
}

pub fn judge(problem: &Problem, task: &LanguageTask, answer: &Answer, limits: &Limits) -> Read<Outcome> {
    let alphabet = &answer.alphabet(Some(&problem.alphabet));
    if answer.is_transducer() != (task.form == Form::Transducer) {
        return Err(form::wrong_kind(task.form, answer.kind()));
    }
    let (mut outcome, marks) = match answer.machine().filter(|_| answer.is_transducer()) {
        Some(machine) => transducer::judge(problem, task, machine, alphabet, limits)?,
        None => {
            let language = Language::new(answer.to_nfa(alphabet, &mut limits.budget())?, limits);
            match &task.key {
                Key::Open(reference) => {
                    against_reference(problem, task, (answer, alphabet, &language), reference, limits)?
                }
                Key::Sealed(seal) => against_seal(problem, (answer, alphabet, &language), seal, limits)?,
            }
        }
    };

    let faults = form::faults(task, answer, alphabet);
    if !faults.is_empty() {
        credit::for_wrong_form(problem, &mut outcome);
    }
    outcome.diagnostics.splice(0..0, foreign_symbols(answer, alphabet, problem).into_iter().chain(faults));
    outcome.kind = Some(answer.kind());
    outcome.exhibit = Some(Arc::new(exhibit(answer, alphabet, problem, marks)));
    Ok(outcome)
}

/// An answer, its alphabet and its language.
type Answered<'a> = (&'a Answer, &'a Alphabet, &'a Language);

fn against_reference(
    problem: &Problem,
    task: &LanguageTask,
    (answer, alphabet, language): Answered,
    reference: &Reference,
    limits: &Limits,
) -> Read<(Outcome, Marks)> {
    let comparison = &language.compare(&reference.language, WORDS, limits)?;
    if comparison.is_equal() {
        return Ok((Outcome::new(problem, Verdict::Correct), Marks::default()));
    }
    let (mut outcome, mut marks) = incorrect(problem, (answer, alphabet, language), comparison, limits);
    let (Ok(own), Ok(target), Some(difference)) =
        (language.dfa(), reference.language.dfa(), &comparison.difference)
    else {
        credit::out_of_reach(problem, &mut outcome);
        return Ok((outcome, marks));
    };
    outcome.group = Some(format!("{}-{}", problem.id, &own.fingerprint(alphabet, "")[..12]));
    if problem.feedback < Feedback::Hint && !problem.credit.partial {
        return Ok((outcome, marks));
    }

    let widened = (alphabet.len() > target.symbol_count()).then(|| target.widened(alphabet.len()).minimize());
    let case = &Case {
        problem,
        task,
        answer,
        alphabet,
        own,
        target: widened.as_ref().unwrap_or(target),
        reference,
        comparison,
        difference,
        limits,
    };
    let search = repair::search(case, answer);
    if problem.feedback >= Feedback::Hint {
        outcome.diagnostics.extend(diagnosis::explain(case, &search, &mut marks));
    }
    outcome.repair = search.best.as_ref().map(|fix| Box::new(fix.to_repair(case)));
    credit::for_language(case, &search, &mut outcome);
    Ok((outcome, marks))
}

fn against_seal(
    problem: &Problem,
    (answer, alphabet, language): Answered,
    seal: &Seal,
    limits: &Limits,
) -> Read<(Outcome, Marks)> {
    if language.dfa().is_ok_and(|dfa| seal.hashes.contains(&dfa.fingerprint(alphabet, &seal.salt))) {
        return Ok((Outcome::new(problem, Verdict::Correct), Marks::default()));
    }
    let misjudged = |words: &[Vec<SymbolId>], accepted| {
        words.iter().filter(|word| language.nfa.accepts(word) == accepted).take(WORDS).cloned().collect()
    };
    let mut comparison = Comparison {
        only_left: misjudged(&seal.reject, true),
        only_right: misjudged(&seal.accept, false),
        difference: None,
    };
    if comparison.only_left.is_empty() && !alphabet.foreign().is_empty() {
        let declared = Dfa::from_fn(1, problem.alphabet.len(), |_, _| 0, |_| true).to_nfa();
        comparison.only_left.extend(language.nfa.shortest_word_not_in(&declared, &mut limits.budget())?);
    }
    let (mut outcome, marks) = incorrect(problem, (answer, alphabet, language), &comparison, limits);
    if comparison.is_equal() {
        language.dfa()?;
        let note = Diagnostic::note(
            "no-counterexample",
            "the language is not the right one, but none of the words in this sealed spec shows it",
        );
        outcome.diagnostics.push(note.with_hint("try longer words of your own"));
    }
    credit::under_seal(problem, &mut outcome);
    Ok((outcome, marks))
}

/// The verdict with its words, and at `hint` the first of those traced through the answer.
fn incorrect(
    problem: &Problem,
    (answer, alphabet, language): Answered,
    comparison: &Comparison,
    limits: &Limits,
) -> (Outcome, Marks) {
    let spelt = |words: &[Vec<SymbolId>]| words.iter().map(|word| alphabet.spell(word)).collect();
    let mut outcome = Outcome {
        wrongly_accepted: spelt(&comparison.only_left),
        wrongly_rejected: spelt(&comparison.only_right),
        ..Outcome::new(problem, Verdict::Incorrect)
    };
    let mut marks = Marks::default();
    if let Some((word, _)) = comparison.shortest().filter(|_| problem.feedback >= Feedback::Hint) {
        outcome.diagnostics.extend(diagnosis::trace(
            answer,
            (alphabet, &language.nfa),
            word,
            &limits.for_feedback(),
            &mut marks,
        ));
    }
    (outcome, marks)
}

fn foreign_symbols(answer: &Answer, alphabet: &Alphabet, problem: &Problem) -> Option<Diagnostic> {
    let (_, span) = answer
        .mentions()
        .take_while(|_| !alphabet.foreign().is_empty())
        .find(|(symbol, _)| !problem.alphabet.contains(symbol))?;
    let verb = if alphabet.foreign().len() == 1 { "is" } else { "are" };
    let message = format!(
        "{} {verb} not in the alphabet {}",
        quote_list(alphabet.foreign(), "and"),
        quote(&problem.alphabet)
    );
    Some(Diagnostic::warning("foreign-symbol", message).at(span))
}

/// The most of an answer that a report repeats.
const MOST_SHOWN: usize = 4000;

pub fn text_exhibit(text: &str, marks: Vec<crate::diagnostic::Span>) -> Exhibit {
    let kept = text.floor_char_boundary(MOST_SHOWN);
    Exhibit::Text {
        text: format!("{}{}", text[..kept].trim_end(), if kept < text.len() { "…" } else { "" }),
        marks,
    }
}

fn exhibit(answer: &Answer, alphabet: &Alphabet, problem: &Problem, marks: Marks) -> Exhibit {
    match answer {
        Answer::Regex(written) => text_exhibit(&written.text, marks.spans),
        Answer::Machine(machine) | Answer::Grammar(machine)
            if machine.states.len() * alphabet.len() + machine.edges.len() > MOST_SHOWN * 2 =>
        {
            text_exhibit(
                &format!(
                    "({} with {})",
                    answer.kind().described(),
                    crate::text::plural(machine.states.len(), "state")
                ),
                Vec::new(),
            )
        }
        Answer::Grammar(_) => {
            text_exhibit(&write::plain(answer, &Settings::new(alphabet, problem.dialect)), Vec::new())
        }
        Answer::Machine(machine) => Exhibit::Machine {
            machine: machine.clone(),
            alphabet: alphabet.clone(),
            dialect: problem.dialect,
            highlight: marks.highlight,
        },
    }
}
