//! ε-closures and ε-removal.

use super::names::Names;
use super::{Marking, Mistake};
use crate::automata::{StateId, Symbol};
use crate::course::Desk;
use crate::course::closure::{self, Side};
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::{Machine, Read, Reader, latex, typed};
use crate::text::quote;

/// One state that a set has too many or too few.
pub fn difference(machine: &Machine, own: &[StateId], wanted: &[StateId]) -> Option<String> {
    let extra = own
        .iter()
        .find(|state| !wanted.contains(state))
        .map(|&state| format!("{} does not belong in it", quote(machine.name(state))));
    extra.or_else(|| {
        wanted
            .iter()
            .find(|state| !own.contains(state))
            .map(|&state| format!("{} is missing from it", quote(machine.name(state))))
    })
}

fn wrong_set(
    what: String,
    span: Option<Span>,
    machine: &Machine,
    own: &[StateId],
    wanted: &[StateId],
) -> Mistake {
    Mistake { evidence: difference(machine, own, wanted), ..Mistake::new(what, span) }
        .should_be(machine.set_name(wanted))
}

/// The closures on one line, without a table's borders or LaTeX's dollars.
fn clauses(line: &str) -> Vec<&str> {
    let by_comma: Vec<&str> = typed::split_outside(line, |c| c == ',').collect();
    let parts = if by_comma.iter().all(|part| part.contains('=')) { by_comma } else { vec![line] };
    parts
        .into_iter()
        .flat_map(|part| part.split(';'))
        .map(|part| part.trim_end_matches("\\\\").trim_matches(['|', '$', ' ']))
        .collect()
}

/// The state before the first sign, and the set after the last, which may have some working before it.
fn state_and_closure(line: &str, names: &Names) -> Option<(StateId, Vec<StateId>)> {
    let (left, right) = typed::split_arrow(line)
        .or_else(|| line.split_once(['=', ':', '|', '\t']))
        .or_else(|| line.split_once(" is "))
        .or_else(|| Some(line.split_at(line.find(" {")?)))?;
    let left = latex::plain(left);
    let argument = left.strip_suffix(')').and_then(|call| call.split_once('('));
    let name = argument.map_or(left.as_str(), |(_, inside)| {
        inside.trim_end_matches(['ε', 'λ']).trim_end_matches([' ', ','])
    });
    let name = name.trim_matches(['{', '}', ' ']);
    let state = names.state(name).or_else(|| names.state(name.rsplit_once(" of ")?.1))?;
    Some((state, names.set(right.rsplit('=').next()?.trim().trim_end_matches([',', '.']))?))
}

/// Lines such as `E(q0) = {q0,q1}` or `q0: q0, q1`.
pub fn closures(reader: &mut Reader, text: &str, given: &Machine, desk: &mut Desk) -> Read<Marking> {
    let names = Names::new(given);
    let mut written: Vec<Option<(Vec<StateId>, Span)>> = vec![None; given.states.len()];
    let lines = typed::unlisted(&typed::lines(reader, text));
    for line in
        lines.into_iter().flat_map(clauses).filter(|line| !line.trim_matches(['-', '|', ':', ' ']).is_empty())
    {
        let span = Span::of(line.trim(), text);
        let mentions_state =
            || line.split([' ', ',', ':', '|', '\t']).any(|word| names.state(word).is_some());
        match state_and_closure(line, &names) {
            Some((state, _)) if written[state].is_some() => {
                return Err(Diagnostic::error(
                    "duplicate",
                    format!("the closure of {} is given twice", quote(given.name(state))),
                )
                .at(span));
            }
            Some((state, closure)) => written[state] = Some((closure, span)),
            None if typed::is_prose(reader, &line.replace('|', " "))
                && !line.contains(['{', '='])
                && !mentions_state() => {}
            None => {
                return Err(Diagnostic::error("syntax", "this is not a given state with its closure")
                    .at(span)
                    .with_hint("write each as `E(q0) = {q0,q1}`"));
            }
        }
    }
    let mut marking = Marking::new(given.states.len());
    for ((state, wanted), own) in given.state_ids().zip(closure::closures(given, desk)?).zip(written) {
        let what = |fault| format!("the closure of {} is {fault}", quote(given.name(state)));
        marking.step(match own {
            None => Some(Mistake::new(what("missing"), None).should_be(given.set_name(&wanted))),
            Some((own, span)) => {
                (own != wanted).then(|| wrong_set(what("wrong"), Some(span), given, &own, &wanted))
            }
        });
    }
    Ok(marking)
}

/// Courses close on different sides, so the work is marked by the variant that it follows best.
pub fn removal(work: &Machine, given: &Machine, desk: &mut Desk) -> Read<Marking> {
    let names = Names::new(given);
    let original = |state: &crate::notation::State| {
        let error = || {
            Diagnostic::error(
                "unknown-state",
                format!("the given machine has no state {}", quote(&state.name)),
            )
            .at(state.span)
            .with_hint("keep its states, under the same names")
        };
        names.state(&state.name).ok_or_else(error)
    };
    let originals = work.states.iter().map(original).collect::<Read<Vec<_>>>()?;
    let mut markings = Vec::new();
    for side in Side::ALL {
        markings.push(against(work, &originals, &closure::remove_epsilon(given, side, desk)?, desk));
    }
    let best =
        markings.into_iter().min_by_key(|marking| marking.mistakes.len()).unwrap_or_else(|| Marking::new(0));
    Ok(Marking { machine: Some(work.clone()), ..best })
}

fn against(work: &Machine, originals: &[StateId], model: &Machine, desk: &Desk) -> Marking {
    let sorted = |states: &mut dyn Iterator<Item = StateId>| {
        states.collect::<std::collections::BTreeSet<_>>().into_iter().collect::<Vec<_>>()
    };
    let reads = |edge: &crate::notation::Edge, symbol: &Symbol| edge.label.symbols().eq([symbol]);
    let reachable = model.reachable();
    let mut marking =
        Marking::new(1 + reachable.iter().filter(|&&reached| reached).count() * (desk.alphabet.len() + 1));

    let (own, wanted) =
        (sorted(&mut work.starts().map(|start| originals[start])), sorted(&mut model.starts()));
    marking.check(own == wanted, || {
        wrong_set(
            "the set of start states is wrong".into(),
            work.starts().next().map(|start| work.states[start].span),
            model,
            &own,
            &wanted,
        )
    });
    for state in model.state_ids() {
        let name = quote(model.name(state));
        let Some(row) = work.state_ids().find(|&row| originals[row] == state) else {
            marking
                .mistakes
                .extend(reachable[state].then(|| Mistake::new(format!("the state {name} is missing"), None)));
            continue;
        };
        let (edges, right_before) =
            (work.edges.iter().filter(|edge| originals[edge.from] == state), marking.right);
        for symbol in desk.alphabet.symbols() {
            let own =
                sorted(&mut edges.clone().filter(|edge| reads(edge, symbol)).map(|edge| originals[edge.to]));
            let wanted = sorted(
                &mut model
                    .edges
                    .iter()
                    .filter(|edge| edge.from == state && reads(edge, symbol))
                    .map(|edge| edge.to),
            );
            let span = edges
                .clone()
                .find(|edge| reads(edge, symbol))
                .map_or(work.states[row].span, |edge| edge.span);
            marking.check(own == wanted, || {
                wrong_set(
                    format!("the set of targets from {name} on {} is wrong", quote(symbol)),
                    Some(span),
                    model,
                    &own,
                    &wanted,
                )
            });
        }
        let accepting = work.states[row].accepting;
        marking.check(accepting == model.states[state].accepting, || {
            Mistake::new(
                format!("{name} should {}accept", if accepting { "not " } else { "" }),
                work.states[row].span,
            )
        });
        if let Some(stray) =
            edges.clone().find(|edge| !desk.alphabet.symbols().iter().any(|symbol| reads(edge, symbol)))
        {
            marking.mistakes.push(Mistake::new(
                format!("{name} still has a move that does not read one symbol of the alphabet"),
                stray.span,
            ));
        }
        marking.right = if reachable[state] { marking.right } else { right_before };
    }
    marking
}
