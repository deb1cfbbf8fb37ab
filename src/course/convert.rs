//! Any answer to any other kind, by way of the constructions.

use super::closure::{Side, remove_epsilon};
use super::elimination::{self, Gnfa};
use super::equations::System;
use super::{Desk, Transducer, from_regex, minimize, subset};
use crate::automata::StateId;
use crate::diagnostic::Diagnostic;
use crate::notation::{Answer, AnswerKind, Label, Machine, Read};
use crate::text::quote;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Nfa,
    Dfa,
    Minimal,
    Regex,
    Gnfa,
    Grammar,
}

impl Target {
    pub const NAMES: [(&str, Target); 6] = [
        ("nfa", Target::Nfa),
        ("dfa", Target::Dfa),
        ("minimal", Target::Minimal),
        ("regex", Target::Regex),
        ("gnfa", Target::Gnfa),
        ("grammar", Target::Grammar),
    ];
}

/// A choice where courses differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Thompson,
    Glushkov,
    Elimination,
    Arden,
    RemoveEpsilon(Side),
}

impl Method {
    pub const NAMES: [(&str, Method); 7] = [
        ("thompson", Method::Thompson),
        ("glushkov", Method::Glushkov),
        ("elimination", Method::Elimination),
        ("arden", Method::Arden),
        ("no-epsilon", Method::RemoveEpsilon(Side::Both)),
        ("no-epsilon-before", Method::RemoveEpsilon(Side::Before)),
        ("no-epsilon-after", Method::RemoveEpsilon(Side::After)),
    ];
}

pub struct Conversion<'a> {
    pub target: Target,
    pub methods: &'a [Method],
    /// The names of the states to eliminate first.
    pub order: &'a [String],
}

impl Conversion<'_> {
    pub fn apply(&self, answer: &Answer, desk: &mut Desk) -> Read<Answer> {
        if let Some(machine) = answer.machine().filter(|_| answer.is_transducer()) {
            if self.target != Target::Minimal {
                return Err(Diagnostic::error(
                    "impossible",
                    "a transducer has outputs and no language, so it can only be minimized",
                ));
            }
            Transducer::new(machine, desk.alphabet)?;
            return Ok(Answer::Machine(minimize::minimize(machine, desk)?));
        }
        Ok(match self.target {
            Target::Nfa => Answer::Machine(self.nfa(answer, desk)?),
            Target::Dfa => Answer::Machine(self.dfa(answer, desk)?),
            Target::Minimal if desk.work.is_none() => {
                let dfa = answer.to_nfa(desk.alphabet, &mut desk.budget)?.minimal(&mut desk.budget)?;
                Answer::Machine(Machine::from_dfa(&dfa, desk.alphabet))
            }
            Target::Minimal => Answer::Machine(minimize::minimize(&self.dfa(answer, desk)?, desk)?),
            Target::Regex => {
                Answer::from_regex(self.regex(answer, desk)?.idiomatic(desk.dialect), desk.dialect)
            }
            Target::Gnfa => {
                let mut gnfa = Gnfa::normal(&self.machine(answer, desk)?);
                for state in self.states(&gnfa.to_machine(desk))? {
                    if !gnfa.states[state].start && !gnfa.states[state].accepting {
                        gnfa.eliminate(state, desk)?;
                    }
                }
                desk.say("The normal form has a new start, one new accepting state, and one label for each pair of states.");
                Answer::Machine(gnfa.to_machine(desk))
            }
            Target::Grammar => {
                let methods = [self.methods, &[Method::Glushkov]].concat();
                let machine = Conversion { methods: &methods, ..*self }.nfa(answer, desk)?;
                desk.heading("Right-linear grammar");
                desk.say("Each state is a variable. A move from `A` to `B` on `a` gives `A → aB`, and an accepting `A` gives `A → ε`.");
                Answer::Grammar(machine.with_one_start())
            }
        })
    }

    /// The answer as a machine of any kind.
    fn machine(&self, answer: &Answer, desk: &mut Desk) -> Read<Machine> {
        let method = self.methods.iter().find(|method| matches!(method, Method::Thompson | Method::Glushkov));
        Ok(match answer {
            Answer::Regex(written) if method == Some(&Method::Glushkov) => {
                from_regex::glushkov(&written.regex, desk)?
            }
            Answer::Regex(written) => from_regex::thompson(&written.regex, desk)?,
            Answer::Machine(machine) => machine.clone(),
            Answer::Grammar(machine) => {
                desk.say("Each variable of the grammar becomes a state, and each rule an edge.");
                machine.clone()
            }
        })
    }

    fn nfa(&self, answer: &Answer, desk: &mut Desk) -> Read<Machine> {
        let machine = self.machine(answer, desk)?.expanded(desk.alphabet, &mut desk.budget)?;
        let side = self
            .methods
            .iter()
            .find_map(|method| if let Method::RemoveEpsilon(side) = method { Some(*side) } else { None });
        match side.filter(|_| machine.edges.iter().any(|edge| edge.label == Label::Epsilon)) {
            Some(side) => Ok(remove_epsilon(&machine, side, desk)?),
            None => Ok(machine),
        }
    }

    fn dfa(&self, answer: &Answer, desk: &mut Desk) -> Read<Machine> {
        match answer.machine().filter(|_| answer.kind() == AnswerKind::Dfa) {
            Some(machine) if machine.missing_move(desk.alphabet).is_none() => Ok(machine.clone()),
            Some(machine) => {
                let mut complete = Machine::from_dfa(&machine.to_table(desk.alphabet), desk.alphabet);
                let dead = crate::notation::State::new(machine.fresh_name("∅"), false, false);
                desk.say(format!("The missing moves go to a new dead state, {}.", quote(&dead.name)));
                complete.states = machine.states.iter().cloned().chain([dead]).collect();
                Ok(complete)
            }
            None => Ok(subset::determinize(&self.nfa(answer, desk)?, desk)?),
        }
    }

    fn regex(&self, answer: &Answer, desk: &mut Desk) -> Read<crate::regex::Regex> {
        if let Answer::Regex(written) = answer {
            desk.budget.spend(written.regex.nodes().count().saturating_mul(written.regex.height() + 64))?;
            return Ok(written.regex.clone().simplified());
        }
        let machine = self.machine(answer, desk)?;
        let order = self.states(&machine)?;
        if self.methods.contains(&Method::Arden) {
            let order: Vec<usize> = order.into_iter().map(StateId::index).collect();
            return Ok(System::of_machine(&machine, desk.alphabet).solve(&order, desk)?.0);
        }
        Ok(elimination::to_regex(&machine, &order, desk, |_, _| {})?)
    }

    fn states(&self, machine: &Machine) -> Read<Vec<StateId>> {
        let state = |name: &String| {
            machine.find(name).ok_or_else(|| {
                Diagnostic::error("unknown-state", format!("there is no state {} to eliminate", quote(name)))
            })
        };
        self.order.iter().map(state).collect()
    }
}
