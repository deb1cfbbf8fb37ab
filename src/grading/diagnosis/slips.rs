//! The classic slips. One is named only when undoing it makes the answer right.

use super::hint;
use crate::automata::{StateId, SymbolId};
use crate::diagnostic::Diagnostic;
use crate::grading::language::Case;
use crate::grading::repair::Search;
use crate::notation::{Answer, Edge, Label, Machine, WrittenRegex};
use crate::regex::{Dialect, Kind, Regex, Syntax};
use crate::text::quote;

/// Larger machines and alphabets would take more checks than a hint is worth.
const MOST_STATES: usize = 40;
const MOST_SYMBOLS: usize = 12;

pub fn find(case: &Case, search: &Search) -> Option<Diagnostic> {
    let own_slip = || match case.answer {
        Answer::Regex(written) => other_dialect(case, written)
            .or_else(|| empty_for_epsilon(case, written))
            .or_else(|| search.slip.clone()),
        Answer::Machine(machine) if machine.states.len() <= MOST_STATES => forgotten_loop(case, machine)
            .or_else(|| missing_move(case, machine))
            .or_else(|| wrong_start(case, machine)),
        _ => None,
    };
    // A machine with its accepting states swapped often has another start that would do. The swap is the likelier.
    complemented(case).or_else(own_slip).or_else(|| reversed(case)).or_else(|| symbols_swapped(case))
}

fn changed(case: &Case, machine: &Machine, change: impl FnOnce(&mut Machine)) -> bool {
    let mut machine = machine.clone();
    change(&mut machine);
    case.is_right(&Answer::Machine(machine))
}

fn complemented(case: &Case) -> Option<Diagnostic> {
    let flip_all = |machine: &mut Machine| {
        machine.states.iter_mut().for_each(|state| state.accepting = !state.accepting)
    };
    if case.answer.machine().is_some_and(|machine| changed(case, machine, flip_all)) {
        return Some(hint("accept-swapped", "the accepting and the other states are swapped"));
    }
    (case.own.complement() == *case.target)
        .then(|| hint("complemented", "your answer describes exactly the words that it should not"))
}

fn reversed(case: &Case) -> Option<Diagnostic> {
    let backwards =
        case.own.to_nfa().reversed().determinize(&mut case.limits.for_feedback().budget()).ok()?;
    (backwards.minimize() == *case.target)
        .then(|| hint("reversed", "your answer describes the right words written backwards"))
}

fn symbols_swapped(case: &Case) -> Option<Diagnostic> {
    let symbols = || SymbolId::up_to(case.alphabet.len()).filter(|_| case.alphabet.len() <= MOST_SYMBOLS);
    let mut pairs = symbols().flat_map(|b| symbols().filter(move |&a| a < b).map(move |a| (a, b)));
    let swapped = |a, b| {
        case.own.relabelled(case.alphabet.len(), |symbol| {
            if symbol == a {
                b
            } else if symbol == b {
                a
            } else {
                symbol
            }
        })
    };
    let (a, b) = pairs.find(|&(a, b)| {
        case.own.state_count() == case.target.state_count() && swapped(a, b).minimize() == *case.target
    })?;
    Some(hint(
        "symbols-swapped",
        format!(
            "your answer has {} and {} the wrong way round",
            quote(case.alphabet.name(a)),
            quote(case.alphabet.name(b))
        ),
    ))
}

fn other_dialect(case: &Case, written: &WrittenRegex) -> Option<Diagnostic> {
    let (dialect, message, remedy) = match written.dialect {
        Dialect::Textbook => (
            Dialect::Unix,
            "you seem to use `+` for \"one or more\", but here it is union",
            "write `a^+` or `aa*`",
        ),
        Dialect::Unix => (
            Dialect::Textbook,
            "you seem to use `+` for union, but here it is \"one or more\"",
            "write `|` for union",
        ),
    };
    let plus = written.text.find('+')?;
    let regex = Syntax::new(dialect, Some(&case.problem.alphabet), case.limits)
        .parse(&written.text, &mut Vec::new())
        .ok()?;
    let span = written.place.map((plus..plus + 1).into());
    case.is_right(&Answer::from_regex(regex, dialect))
        .then(|| hint("plus-meaning", message).with_hint(remedy).at(span))
}

fn empty_for_epsilon(case: &Case, written: &WrittenRegex) -> Option<Diagnostic> {
    fn replace(regex: &mut Regex) {
        if regex.kind == Kind::Empty {
            regex.kind = Kind::Epsilon;
        }
        regex.children_mut().iter_mut().for_each(replace);
    }
    let span = written.regex.nodes().find(|node| node.kind == Kind::Empty)?.span;
    let mut regex = written.regex.clone();
    replace(&mut regex);
    let slip = || {
        hint("empty-for-epsilon", "`∅` matches nothing at all, and you seem to mean the empty word, `ε`")
            .at(written.place.map(span))
    };
    case.is_right(&Answer::from_regex(regex, written.dialect)).then(slip)
}

fn wrong_start(case: &Case, machine: &Machine) -> Option<Diagnostic> {
    let start_at = |start: StateId| {
        changed(case, machine, |machine| {
            machine.states.iter_mut().zip(0..).for_each(|(state, index)| state.start = index == start.index())
        })
    };
    let span = machine.starts().next().map(|start| machine.states[start].span);
    machine.state_ids().any(start_at).then(|| {
        hint("wrong-start", "the moves are right, but the machine starts in the wrong state").at(span)
    })
}

/// A state that should keep every word that reaches it, and has lost a loop or has a way out.
fn forgotten_loop(case: &Case, machine: &Machine) -> Option<Diagnostic> {
    let absorbing = |state: StateId| {
        changed(case, machine, |machine| {
            machine.edges.retain(|edge| edge.from != state);
            machine.edges.extend(
                case.alphabet
                    .declared()
                    .iter()
                    .map(|symbol| Edge::new(state, Label::Symbol(symbol.clone()), state)),
            );
        })
    };
    let state = machine.state_ids().find(|&state| absorbing(state))?;
    let name = quote(machine.name(state));
    let message = match machine.states[state].accepting {
        true => format!(
            "a loop is missing: a word that has reached {name} should stay accepted, whatever follows"
        ),
        false => format!("{name} should be a trap, with a loop on every symbol and no way out"),
    };
    Some(hint("missing-loop", message).at(machine.states[state].span))
}

/// One more move, from where the first wrongly rejected word has been.
fn missing_move(case: &Case, machine: &Machine) -> Option<Diagnostic> {
    let word = case
        .comparison
        .only_right
        .first()
        .filter(|word| case.comparison.only_left.is_empty() && word.len() <= MOST_STATES)?;
    let nfa = machine.to_nfa(case.alphabet, &mut case.limits.for_feedback().budget()).ok()?;
    let visited = nfa
        .trace(word)
        .zip(word)
        .flat_map(|(states, &symbol)| states.into_iter().map(move |state| (state, symbol)));
    let mut gaps = visited
        .filter(|&(state, symbol)| {
            state.index() < machine.states.len() && nfa.moves(state).iter().all(|&(on, _)| on != symbol)
        })
        .take(8);
    gaps.find_map(|(from, symbol)| {
        let symbol = case.alphabet.name(symbol);
        machine.state_ids().find(|&to| {
            changed(case, machine, |machine| {
                machine.edges.push(Edge::new(from, Label::Symbol(symbol.clone()), to))
            })
        })?;
        Some(
            hint(
                "missing-move",
                format!("one move is missing: {} needs one on {}", quote(machine.name(from)), quote(symbol)),
            )
            .at(machine.states[from].span),
        )
    })
}
