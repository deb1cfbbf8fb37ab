//! The fewest edits to the student's own answer that make it right.
//!
//! The searches are cut off by a count of steps, so a repair may be missed. One that is found has been checked.

mod edits;
mod labelling;
mod regex;
mod rewiring;

use super::form;
use super::language::Case;
use super::outcome::Repair;
use crate::assignment::Form;
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::write::{Settings, yaml};
use crate::notation::{Answer, Label, Machine};

pub const MOST_EDITS: usize = 4;

#[derive(Default)]
pub struct Search {
    pub best: Option<Fix>,
    /// A classic slip in a regex, if one edit undoes it.
    pub slip: Option<Diagnostic>,
}

pub struct Fix {
    pub edits: usize,
    pub answer: Answer,
    /// The changes, each as a clause. They give the answer away.
    pub changes: Vec<String>,
    /// Where to look, as a phrase that does not.
    pub place: String,
    /// That place in the source, and in a regex's own text.
    pub span: Option<Span>,
    pub regex_span: Option<Span>,
}

impl Fix {
    pub fn to_repair(&self, case: &Case) -> Repair {
        let settings = Settings::new(case.alphabet, case.problem.dialect);
        let answer = match &self.answer {
            Answer::Regex(written) => settings.printer.print(&written.regex).into(),
            Answer::Machine(machine) | Answer::Grammar(machine) => {
                yaml::machine(machine, &Settings { alphabet: &case.problem.alphabet, ..settings })
            }
        };
        Repair { edits: self.edits, answer }
    }
}

/// Repairs `answer`, which has the language of the case's own.
pub fn search(case: &Case, answer: &Answer) -> Search {
    match (answer.as_regex(), answer.machine()) {
        (Some(regex), _) => regex::search(case, answer, &regex),
        (None, Some(machine)) => Search { best: repair_machine(case, machine), slip: None },
        (None, None) => Search::default(),
    }
}

fn repair_machine(case: &Case, machine: &Machine) -> Option<Fix> {
    // Sets of states are held in a word, with room for new ones.
    let is_small = machine.states.len() + MOST_EDITS <= 64 && case.alphabet.len() <= 256;
    if !is_small || machine.edges.iter().any(|edge| !matches!(edge.label, Label::Epsilon | Label::Symbol(_)))
    {
        return None;
    }
    let faults = |answer: &Answer| {
        form::faults(case.task, answer, case.alphabet).iter().filter(|fault| fault.is_error()).count()
    };
    let allowed = faults(&Answer::Machine(machine.clone()));
    let verified = |repaired: Machine| {
        Some(edits::describe(machine, repaired))
            .filter(|fix| case.is_right(&fix.answer) && faults(&fix.answer) <= allowed)
    };

    let is_deterministic = machine.nondeterminism().is_none();
    let exact = is_deterministic.then(|| labelling::repair(case, machine)).flatten().and_then(verified);
    let must_stay_deterministic =
        is_deterministic && (case.task.form == Form::Dfa || case.task.require.minimal);
    let most = exact.as_ref().map_or(MOST_EDITS, |fix| fix.edits - 1);
    (!must_stay_deterministic && most > 0)
        .then(|| rewiring::repair(case, machine, most))
        .flatten()
        .and_then(verified)
        .or(exact)
}
