//! Problems that ask for a construction or a derivation, step by step.

use super::Parsed;
use super::language::require;
use crate::assignment::parse::Spec;
use crate::assignment::reference::Reading;
use crate::assignment::{Operation, Reference, Task};
use crate::automata::{Alphabet, StateId};
use crate::course::equations::System;
use crate::diagnostic::Diagnostic;
use crate::notation::data::Node;
use crate::notation::{Answer, AnswerKind, Label, Machine, Read, Reader};
use crate::text::quote;

/// A step-by-step problem is worked by hand, so its machine is small.
const MOST_STATES: usize = 64;

/// The machine, if it is one of these kinds. Except in a GNFA, each edge must read at most one symbol.
pub fn machine(given: Reference, kinds: &[AnswerKind]) -> Read<Machine> {
    let unfit = |message: String| Diagnostic::error("impossible", message).at(given.span);
    let wanted = crate::text::list(kinds.iter().map(|kind| kind.described()), "or");
    match given.answer.as_ref().map(|answer| (answer.kind(), answer.machine())) {
        Some((kind, Some(machine))) if kinds.contains(&kind) => match () {
            () if machine.states.len() > MOST_STATES => {
                Err(unfit(format!("a given machine may have at most {MOST_STATES} states")))
            }
            () if !kinds.contains(&AnswerKind::Gnfa)
                && machine.edges.iter().any(|edge| matches!(edge.label, Label::Word(_))) =>
            {
                Err(unfit("each edge of this machine must read one symbol or none".into()))
            }
            () => Ok(machine.clone()),
        },
        Some((kind, _)) => {
            Err(unfit(format!("this kind of problem starts from {wanted}, but this is {}", kind.described())))
        }
        None => Err(unfit(format!("this kind of problem starts from {wanted}, written out"))),
    }
}

pub const AUTOMATA: [AnswerKind; 2] = [AnswerKind::Dfa, AnswerKind::Nfa];
const GNFAS: [AnswerKind; 3] = [AnswerKind::Dfa, AnswerKind::Nfa, AnswerKind::Gnfa];

fn given<'a>(
    spec: &mut Spec<'a>,
    node: &'a Node,
    reading: Reading,
    kinds: &[AnswerKind],
) -> Option<(Machine, Alphabet)> {
    let given = spec.required(node, "given")?;
    let (given, alphabet) = spec.reference(given, reading)?;
    Some((spec.report(machine(given, kinds))?, alphabet))
}

pub fn state(machine: &Machine, node: &Node) -> Read<StateId> {
    let name = node.text()?;
    machine.find(name).ok_or_else(|| {
        Diagnostic::error("unknown-state", format!("the given machine has no state {}", quote(name)))
            .at(node.span())
    })
}

fn check_complete(machine: &Machine, alphabet: &Alphabet, node: &Node, why: &str) -> Read<()> {
    machine.missing_move(alphabet).map_or(Ok(()), |(state, symbol)| {
        let message = format!(
            "{why} needs a complete DFA, but {} has no move on {}",
            quote(machine.name(state)),
            quote(symbol)
        );
        Err(Diagnostic::error("impossible", message).at(node.get("given").map(Node::span)))
    })
}

pub fn closure<'a>(spec: &mut Spec<'a>, node: &'a Node, reading: Reading) -> Parsed {
    given(spec, node, reading, &AUTOMATA).map(|(given, alphabet)| (Task::Closure(given), alphabet))
}

pub fn epsilon_removal<'a>(spec: &mut Spec<'a>, node: &'a Node, reading: Reading) -> Parsed {
    given(spec, node, reading, &AUTOMATA).map(|(given, alphabet)| (Task::EpsilonRemoval(given), alphabet))
}

pub fn subset<'a>(spec: &mut Spec<'a>, node: &'a Node, reading: Reading) -> Parsed {
    let complete = require(spec, node, &["complete"]).complete;
    given(spec, node, reading, &AUTOMATA)
        .map(|(given, alphabet)| (Task::Subset { given, complete }, alphabet))
}

pub fn product<'a>(spec: &mut Spec<'a>, node: &'a Node, reading: Reading) -> Parsed {
    let operation = spec
        .required(node, "operation")
        .and_then(|value| spec.report(value.choice("operation", &Operation::NAMES)));
    let pair = spec.required(node, "given").and_then(|given| spec.pair(given, "DFAs"))?;
    let (references, alphabet) = spec.references(&pair, reading)?;
    let machines: Vec<Machine> =
        references.into_iter().filter_map(|given| spec.report(machine(given, &[AnswerKind::Dfa]))).collect();
    if operation? != Operation::Intersection {
        spec.report(
            machines
                .iter()
                .try_for_each(|machine| check_complete(machine, &alphabet, node, "this operation")),
        )?;
    }
    Some((Task::Product { given: machines.try_into().ok()?, operation: operation? }, alphabet))
}

pub fn minimization<'a>(spec: &mut Spec<'a>, node: &'a Node, reading: Reading) -> Parsed {
    let rounds = spec.optional(node, "rounds", Node::boolean).unwrap_or(false);
    let (given, alphabet) =
        given(spec, node, reading, &[AnswerKind::Dfa, AnswerKind::Mealy, AnswerKind::Moore])?;
    if given.transduction.is_some() {
        spec.report(crate::course::Transducer::new(&given, &alphabet))?;
    }
    if rounds {
        spec.report(check_complete(&given, &alphabet, node, "working in rounds"))?;
    }
    Some((Task::Minimization { given, rounds }, alphabet))
}

pub fn equations<'a>(spec: &mut Spec<'a>, node: &'a Node, reading: Reading) -> Parsed {
    let Some(lines) = node.get("given").and_then(|given| given.get("equations")) else {
        let (given, alphabet) = given(spec, node, reading, &GNFAS)?;
        return Some((Task::Equations(System::of_machine(&given, &alphabet)), alphabet));
    };
    let limits = spec.limits;
    let mut reader = Reader::new(reading.dialect, reading.alphabet, &limits);
    let system = lines
        .text()
        .and_then(|text| System::read(&mut reader, text).map_err(|error| lines.place.adopt(error)));
    spec.diagnostics.extend(reader.warnings.into_iter().map(|warning| lines.place.adopt(warning)));
    let system = spec.report(system)?;
    let alphabet = reading.alphabet.cloned().unwrap_or_else(|| system.symbols());
    Some((Task::Equations(system), alphabet))
}

pub fn equalities<'a>(spec: &mut Spec<'a>, node: &'a Node, reading: Reading) -> Parsed {
    let [given, goal] = ["given", "goal"].map(|key| spec.required(node, key));
    let (sides, alphabet) = spec.references(&[given?, goal?], reading)?;
    let regex = |side: &Reference| match &side.answer {
        Some(Answer::Regex(written)) => Ok(written.regex.clone()),
        _ => Err(Diagnostic::error("impossible", "a chain of equalities runs from one regex to another")
            .at(side.span)),
    };
    let comparison = spec
        .report(sides[0].language.compare(&sides[1].language, 1, &spec.limits).map_err(Diagnostic::from))?;
    if let Some((word, _)) = comparison.shortest() {
        let message = format!(
            "the goal is not equal to the given: only one of them has {}",
            quote(alphabet.spell(word))
        );
        return spec.report(Err(Diagnostic::error("impossible", message).at(sides[1].span)));
    }
    Some((
        Task::Equalities {
            given: spec.report(regex(&sides[0]))?,
            goal: spec.report(regex(&sides[1]))?,
            solution: spec.optional(node, "solution", Node::text).map(Into::into),
        },
        alphabet,
    ))
}

pub fn elimination<'a>(spec: &mut Spec<'a>, node: &'a Node, reading: Reading) -> Parsed {
    let (given, alphabet) = given(spec, node, reading, &GNFAS)?;
    let order = spec
        .optional(node, "order", |order| order.list()?.iter().map(|name| state(&given, name)).collect())
        .unwrap_or_default();
    Some((Task::Elimination { given, order }, alphabet))
}
