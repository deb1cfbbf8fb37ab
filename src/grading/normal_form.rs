//! An answer without its names and padding, which is what credit for a small repair is measured on.
//!
//! Every DFA for a language has the same normal form. An NFA loses its ε-moves, useless and bisimilar states and
//! needless edges. A regex loses every part that can go without changing its language.

use super::language::Case;
use crate::automata::{Dfa, Nfa, NfaBuilder, StateId, SymbolId};
use crate::notation::{Answer, Machine};
use crate::regex::{Kind, Regex};

/// Larger answers are far from any small repair, or their padding is.
const MOST_PARTS: usize = 400;

pub fn of(case: &Case) -> Option<Answer> {
    match case.answer.as_regex() {
        Some(regex) => (regex.nodes().count() <= MOST_PARTS)
            .then(|| Answer::from_regex(lean_regex(case, regex), case.problem.dialect)),
        None => Some(Answer::Machine(lean_machine(case)?)),
    }
}

fn lean_machine(case: &Case) -> Option<Machine> {
    let minimal = || {
        let dead = case.own.dead_state().filter(|&dead| dead != Dfa::START && !case.task.require.complete);
        Some(Machine::from_dfa(case.own, case.alphabet).retaining(|state| Some(state) != dead))
    };
    if case.answer.machine().is_some_and(|machine| machine.nondeterminism().is_none()) {
        return minimal();
    }
    let nfa = case
        .answer
        .to_nfa(case.alphabet, &mut case.limits.for_feedback().budget())
        .ok()
        .filter(|nfa| nfa.state_count() <= MOST_PARTS)?;
    let mut machine = Machine::from_nfa(&merged(&useful(&nfa)), case.alphabet);
    for index in (0..machine.edges.len().min(MOST_PARTS)).rev() {
        let mut fewer = machine.clone();
        fewer.edges.remove(index);
        let fewer = Answer::Machine(fewer);
        if case.has_language(&fewer, case.own) {
            machine.edges.remove(index);
        }
    }
    let nfa = machine.to_nfa(case.alphabet, &mut case.limits.budget()).ok()?;
    let machine = Machine::from_nfa(&merged(&useful(&nfa)), case.alphabet);
    if machine.nondeterminism().is_none() { minimal() } else { Some(machine) }
}

/// The automaton without ε-moves, on the states that lie between a start and acceptance.
fn useful(nfa: &Nfa) -> Nfa {
    let reach = |nfa: &Nfa| {
        let mut builder = NfaBuilder::new(0);
        for from in nfa.states() {
            builder.add_state(false);
            nfa.moves(from)
                .iter()
                .map(|(_, to)| to)
                .chain(nfa.epsilon_moves(from))
                .for_each(|&to| builder.add_epsilon_move(from, to));
        }
        builder.build().closure(nfa.starts().iter().copied())
    };
    let mut free = NfaBuilder::new(nfa.symbol_count());
    for from in nfa.states() {
        let closure = nfa.closure([from]);
        free.add_state(nfa.any_accepting(&closure));
        closure.iter().flat_map(|&state| nfa.moves(state)).for_each(|&(on, to)| free.add_move(from, on, to));
    }
    nfa.starts().iter().for_each(|&start| free.add_start(start));
    let free = free.build();
    let (forwards, backwards) = (reach(&free), reach(&free.reversed()));
    let kept: Vec<StateId> =
        forwards.into_iter().filter(|state| backwards.binary_search(state).is_ok()).collect();
    quotient(&free, kept.len(), |state| kept.binary_search(&state).ok())
}

/// Merges bisimilar states. Classes are numbered by what they do, so the order of states leaves no trace.
fn merged(nfa: &Nfa) -> Nfa {
    let mut classes: Vec<usize> = nfa.states().map(|state| usize::from(nfa.is_accepting(state))).collect();
    let mut count = 0;
    loop {
        let signature = |state: StateId| {
            (
                classes[state],
                nfa.moves(state)
                    .iter()
                    .map(|&(on, to)| (on, classes[to]))
                    .collect::<std::collections::BTreeSet<(SymbolId, usize)>>(),
            )
        };
        let signatures: Vec<_> = nfa.states().map(signature).collect();
        let mut distinct = signatures.clone();
        distinct.sort();
        distinct.dedup();
        classes =
            signatures.iter().map(|signature| distinct.partition_point(|other| other < signature)).collect();
        if std::mem::replace(&mut count, distinct.len()) == distinct.len() {
            return quotient(nfa, count, |state| Some(classes[state]));
        }
    }
}

/// The automaton on classes of states, with its moves in order. States without a class are dropped.
fn quotient(nfa: &Nfa, count: usize, class: impl Fn(StateId) -> Option<usize>) -> Nfa {
    let mut builder = NfaBuilder::new(nfa.symbol_count());
    let class = |state| class(state).map(StateId::new);
    StateId::up_to(count).for_each(|own| {
        _ = builder.add_state(nfa.states().any(|state| class(state) == Some(own) && nfa.is_accepting(state)))
    });
    nfa.starts().iter().filter_map(|&start| class(start)).for_each(|start| builder.add_start(start));
    let moves = nfa.states().flat_map(|from| {
        nfa.moves(from).iter().filter_map(move |&(on, to)| Some((class(from)?, on, class(to)?)))
    });
    moves
        .collect::<std::collections::BTreeSet<_>>()
        .into_iter()
        .for_each(|(from, on, to)| builder.add_move(from, on, to));
    builder.build()
}

fn lean_regex(case: &Case, mut regex: Regex) -> Regex {
    let keeps_language = |smaller: &Regex| {
        case.has_language(&Answer::from_regex(smaller.clone(), case.problem.dialect), case.own)
    };
    // Bounds the checks, each of which is itself bounded.
    let mut checks = 0..4 * MOST_PARTS;
    loop {
        let mut smaller = reductions(&regex);
        smaller.sort_by_cached_key(|candidate| candidate.nodes().count());
        match smaller.into_iter().zip(&mut checks).find(|(candidate, _)| keeps_language(candidate)) {
            Some((candidate, _)) => regex = candidate,
            None => return regex,
        }
    }
}

/// The regex with one part left out: a branch, a factor, or an operator. Later parts come first.
fn reductions(regex: &Regex) -> Vec<Regex> {
    let rebuilt = |parts: Vec<Regex>| match &regex.kind {
        Kind::Union(_) => Regex::union(parts),
        Kind::Repeat(_, count) => Regex::concat(parts).repeat(*count),
        _ => Regex::concat(parts),
    };
    let mut found = Vec::new();
    for (index, child) in regex.children().iter().enumerate().rev() {
        let with = |new: Option<Regex>| {
            rebuilt(
                regex.children()[..index]
                    .iter()
                    .cloned()
                    .chain(new)
                    .chain(regex.children()[index + 1..].iter().cloned())
                    .collect(),
            )
        };
        found.push(if matches!(regex.kind, Kind::Repeat(..)) { child.clone() } else { with(None) });
        found.extend(reductions(child).into_iter().map(|smaller| with(Some(smaller))));
    }
    found
}
