//! Judging work step by step. Each step is checked against the student's own earlier ones, so a mistake that is
//! carried forward correctly costs once.

mod closure;
mod elimination;
mod equalities;
mod equations;
mod legend;
mod lines;
mod minimization;
mod names;
mod partitions;
mod rows;
mod table;
mod words;

#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::language::text_exhibit;
use super::{Exhibit, Outcome, Verdict, credit};
use crate::assignment::{Problem, Task};
use crate::automata::{Comparison, Language, Nfa, Word};
use crate::course::Desk;
use crate::diagnostic::{Diagnostic, Feedback, Span};
use crate::limits::LimitReached;
use crate::notation::{Answer, Machine, Read, Reader};
use crate::text::plural;

/// The steps checked so far.
struct Marking {
    /// The steps of a model solution.
    expected: usize,
    right: usize,
    mistakes: Vec<Mistake>,
    /// Why the work is not as asked, though no step is wrong.
    shortfall: Option<Diagnostic>,
    /// The machine to draw, if the work is one.
    machine: Option<Machine>,
}

/// A wrong or missing step. Each level of feedback is told more of it.
struct Mistake {
    /// Which step it is, as a clause.
    what: String,
    span: Option<Span>,
    /// Evidence that does not give the step away.
    evidence: Option<String>,
    /// What the step should have been.
    correction: Option<String>,
    /// A word that shows it, and whether the student's side has that word.
    word: Option<(Word, bool)>,
}

impl Mistake {
    fn new(what: impl Into<String>, span: impl Into<Option<Span>>) -> Mistake {
        Mistake { what: what.into(), span: span.into(), evidence: None, correction: None, word: None }
    }

    fn because(self, evidence: impl Into<String>) -> Mistake {
        Mistake { evidence: Some(evidence.into()), ..self }
    }

    fn should_be(self, correction: impl std::fmt::Display) -> Mistake {
        Mistake { correction: Some(format!("it should be {}", crate::text::quote(correction))), ..self }
    }

    /// With the shortest word on which the student's side, the left one, differs.
    fn shown_by(self, comparison: &Comparison, desk: &Desk, [own, other]: [&str; 2]) -> Mistake {
        let Some((word, is_extra)) = comparison.shortest() else { return self };
        let (word, (has, lacks)) =
            (desk.alphabet.spell(word), if is_extra { (own, other) } else { (other, own) });
        let what = format!("{}: {} is in {has}, but not in {lacks}", self.what, crate::text::quote(&word));
        Mistake { what, word: Some((word, is_extra)), ..self }
    }
}

impl Marking {
    fn new(expected: usize) -> Marking {
        Marking { expected, right: 0, mistakes: Vec::new(), shortfall: None, machine: None }
    }

    fn step(&mut self, mistake: Option<Mistake>) {
        self.right += usize::from(mistake.is_none());
        self.mistakes.extend(mistake);
    }

    fn check(&mut self, is_right: bool, mistake: impl FnOnce() -> Mistake) {
        self.step((!is_right).then(mistake));
    }

    /// Each mistake costs one step's worth. But short work has little room for mistakes, so the right steps
    /// set a ceiling too, which half of the model solution lifts altogether.
    fn share(&self) -> (f64, String) {
        let expected = self.expected.max(1) as f64;
        let (by_mistakes, by_work) =
            (1.0 - self.mistakes.len() as f64 / expected, 2.0 * self.right as f64 / expected);
        match by_mistakes <= by_work {
            true => (
                by_mistakes,
                format!(
                    "the work has {} where a model solution has {}",
                    plural(self.mistakes.len(), "mistake"),
                    plural(self.expected, "step")
                ),
            ),
            false => (
                by_work,
                format!(
                    "the work has {} where a model solution has {}",
                    plural(self.right, "right step"),
                    self.expected
                ),
            ),
        }
    }
}

pub fn judge(problem: &Problem, reader: &mut Reader, text: &str) -> Read<Outcome> {
    let limits = *reader.limits;
    let desk = &mut Desk::new(&problem.alphabet, problem.dialect, &limits);
    let text = &*reader.code_only(text)?;
    let marking = match &problem.task {
        Task::Closure(given) => closure::closures(reader, text, given, desk)?,
        Task::EpsilonRemoval(given) => closure::removal(&machine(reader, text)?, given, desk)?,
        Task::Subset { given, complete } => {
            let work = legend::read(reader, text, given)?;
            table::subsets(reader, work, given, *complete, desk)?
        }
        Task::Product { given, operation } => {
            let work = machine(reader, text)?;
            table::pairs(reader, work, given, *operation, desk)?
        }
        Task::Minimization { given, rounds } => minimization::check(reader, text, given, *rounds, desk)?,
        Task::Equations(system) => equations::check(reader, text, system, desk)?,
        Task::Equalities { given, goal, .. } => equalities::check(reader, text, [given, goal], desk)?,
        Task::Elimination { given, order } => elimination::check(reader, text, given, order, desk)?,
        Task::Words(task) => words::check(reader, text, task, desk)?,
        Task::Withheld | Task::Language(_) => {
            words::read(reader, text, &problem.alphabet)?;
            let note = Diagnostic::note(
                "not-sealed",
                "this answer is well formed, but a sealed spec cannot tell whether it is right",
            );
            return Ok(Outcome::new(problem, Verdict::Undecided).with(note));
        }
    };
    Ok(outcome(problem, marking, text))
}

fn outcome(problem: &Problem, marking: Marking, text: &str) -> Outcome {
    let mut outcome = Outcome::new(
        problem,
        if marking.mistakes.is_empty() { Verdict::Correct } else { Verdict::Incorrect },
    );
    if let Some(first) = marking.mistakes.first() {
        let note = |code, message: &Option<String>, feedback| {
            message.as_ref().map(|message| Diagnostic::note(code, message).shown_from(feedback))
        };
        outcome.diagnostics.push(
            Diagnostic::error("wrong-step", &first.what).at(first.span).shown_from(Feedback::Counterexample),
        );
        outcome.diagnostics.extend(note("step-hint", &first.evidence, Feedback::Hint));
        outcome.diagnostics.extend(note("step-solution", &first.correction, Feedback::Solution));
        let later = |mistake: &Mistake| {
            Diagnostic::note("later-step", format!("also, {}", mistake.what))
                .at(mistake.span)
                .shown_from(Feedback::Hint)
        };
        outcome.diagnostics.extend(marking.mistakes.iter().skip(1).take(3).map(later));
        if let Some((word, is_extra)) = &first.word {
            (if *is_extra { &mut outcome.wrongly_accepted } else { &mut outcome.wrongly_rejected })
                .push(word.clone());
        }
        if problem.credit.partial {
            let (share, reason) = marking.share();
            credit::award(problem, &mut outcome, (share, 1.0), &reason);
        }
    }
    if let Some(shortfall) = marking.shortfall {
        outcome.diagnostics.push(shortfall);
        credit::for_wrong_form(problem, &mut outcome);
    }
    let marks = marking
        .mistakes
        .iter()
        .take(1)
        .filter_map(|mistake| mistake.span)
        .filter(|_| problem.feedback >= Feedback::Counterexample);
    outcome.exhibit = Some(Arc::new(
        match marking.machine.filter(|machine| text.contains(['<', '"']) && machine.states.len() <= 200) {
            Some(machine) => Exhibit::Machine {
                alphabet: Answer::Machine(machine.clone()).alphabet(Some(&problem.alphabet)),
                machine,
                dialect: problem.dialect,
                highlight: Default::default(),
            },
            None => text_exhibit(text, marks.collect()),
        },
    ));
    outcome
}

/// Work that is handed in as a machine.
fn machine(reader: &mut Reader, text: &str) -> Read<Machine> {
    match reader.answer(text)? {
        Answer::Machine(machine) if machine.transduction.is_none() => Ok(machine),
        other => Err(Diagnostic::error(
            "wrong-kind",
            format!("a table or a drawn automaton was asked for, but this is {}", other.kind().described()),
        )),
    }
}

/// Compares two sides within the desk's one budget, which bounds work of any length.
fn compare(own: Nfa, other: Nfa, desk: &mut Desk) -> Result<Comparison, LimitReached> {
    let [own, other] = [own, other].map(|nfa| Language { minimal: nfa.minimal(&mut desk.budget), nfa });
    desk.budget.spend(1000 + own.dfa()?.state_count() * other.dfa()?.state_count().min(1000))?;
    own.compare(&other, 1, desk.limits)
}
