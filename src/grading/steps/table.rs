//! The subset and product constructions, checked state by state.
//!
//! Each row is checked against what its own name stands for. So it does not matter whether the unreachable states
//! or the dead one are there, and a row that a mistake led to can itself be right.

use std::collections::BTreeSet;

use super::names::{self, Names};
use super::rows::Rows;
use super::{Marking, Mistake};
use crate::assignment::Operation;
use crate::automata::SymbolId;
use crate::course::Desk;
use crate::course::product::Pairs;
use crate::course::subset::{Construction, Subsets};
use crate::diagnostic::Diagnostic;
use crate::notation::{Edge, Label, Machine, Read, Reader};
use crate::text::quote;

pub fn subsets(
    reader: &mut Reader,
    work: Machine,
    given: &Machine,
    complete: bool,
    desk: &mut Desk,
) -> Read<Marking> {
    let (construction, names) = (Subsets::new(given, desk)?, Names::new(given));
    let union = |sets: Vec<&Vec<_>>| {
        Some(BTreeSet::from_iter(sets.into_iter().flatten()).into_iter().copied().collect())
    };
    let rows = Rows::new(reader, work, |name| names.set(name), "a set of the given states, as in `{q0,q1}`")?
        .merged(union);
    let evidence = |own: &Vec<_>, wanted: &Vec<_>| super::closure::difference(given, own, wanted);
    let (work, mut marking) = (&rows.machine, check(&rows, &construction, evidence, desk)?);
    if let Some((state, symbol)) =
        work.missing_move(desk.alphabet).filter(|_| complete && marking.mistakes.is_empty())
    {
        let message = format!(
            "a complete DFA was asked for, but {} has no move on {}",
            quote(work.name(state)),
            quote(symbol)
        );
        marking.shortfall = Some(
            Diagnostic::error("incomplete", message)
                .at(work.states[state].span)
                .with_hint("give `∅` a row of its own"),
        );
    }
    Ok(marking)
}

pub fn pairs(
    reader: &mut Reader,
    work: Machine,
    given: &[Machine; 2],
    operation: Operation,
    desk: &mut Desk,
) -> Read<Marking> {
    let construction = Pairs::new(given, desk.alphabet, |left, right| operation.accepts(left, right));
    let names = given.each_ref().map(Names::new);
    let meaning = |name: &str| {
        names::pair(&names, name).map(Some).or_else(|| names[0].set(name).filter(Vec::is_empty).map(|_| None))
    };
    let evidence = |own: &Option<[_; 2]>, wanted: &Option<[_; 2]>| {
        let (own, wanted) = own.zip(*wanted)?;
        Some(format!("check what the {} machine does", if own[0] == wanted[0] { "second" } else { "first" }))
    };
    let rows = Rows::new(reader, work, meaning, "a pair of the given states, as in `(p,q)`")?;
    check(&rows.merged(|_| None), &construction, evidence, desk)
}

fn check<C: Construction>(
    Rows { machine: work, meanings }: &Rows<C::Meaning>,
    construction: &C,
    evidence: impl Fn(&C::Meaning, &C::Meaning) -> Option<String>,
    desk: &mut Desk,
) -> Read<Marking> {
    let mut rows: Vec<Vec<&Edge>> = vec![Vec::new(); work.states.len()];
    work.edges.iter().for_each(|edge| rows[edge.from].push(edge));
    let mut marking =
        Marking::new(1 + construction.build(false, desk)?.states.len() * (desk.alphabet.len() + 1));
    marking.machine = Some(work.clone());
    let with_evidence = |mistake: Mistake, own: Option<&C::Meaning>, wanted: &C::Meaning| {
        Mistake { evidence: own.and_then(|own| evidence(own, wanted)), ..mistake }
            .should_be(construction.name(wanted))
    };

    let (starts, start) = (work.starts().collect::<Vec<_>>(), construction.start());
    marking.check(starts.len() == 1 && meanings[starts[0]] == start, || {
        with_evidence(
            Mistake::new("the start state is wrong", work.states[starts[0]].span),
            Some(&meanings[starts[0]]),
            &start,
        )
    });
    let (reachable, mut seen) = (work.reachable(), rustc_hash::FxHashSet::default());
    for (id, state) in work.state_ids().zip(&work.states) {
        let (own, right_before) = (&meanings[id], marking.right);
        let name = quote(construction.name(own));
        desk.budget.spend(desk.alphabet.len() * (construction.cost() + rows[id].len()))?;
        if !seen.insert(own) {
            marking.mistakes.push(Mistake::new(format!("{name} is there twice"), state.span));
            continue;
        }
        for (symbol, on) in SymbolId::up_to(desk.alphabet.len()).zip(desk.alphabet.symbols()) {
            let edges: Vec<&&Edge> = rows[id]
                .iter()
                .filter(|edge| matches!(&edge.label, Label::Symbol(own) if own == on))
                .collect();
            let next = construction.next(own, symbol);
            let is_right = if let [edge] = edges[..] {
                meanings[edge.to] == next
            } else {
                edges.is_empty() && construction.is_dead(&next)
            };
            marking.check(is_right, || {
                let what = format!(
                    "the move from {name} on {} is {}",
                    quote(on),
                    if edges.is_empty() { "missing" } else { "wrong" }
                );
                with_evidence(
                    Mistake::new(what, edges.first().map_or(state.span, |edge| edge.span)),
                    edges.first().map(|edge| &meanings[edge.to]),
                    &next,
                )
            });
        }
        marking.check(state.accepting == construction.accepts(own), || {
            Mistake::new(
                format!("{name} should {}accept", if state.accepting { "not " } else { "" }),
                state.span,
            )
        });
        if let Some(stray) = rows[id]
            .iter()
            .find(|edge| !matches!(&edge.label, Label::Symbol(symbol) if desk.alphabet.contains(symbol)))
        {
            marking.mistakes.push(Mistake::new(
                format!("{name} has a move that does not read one symbol of the alphabet"),
                stray.span,
            ));
        }
        // Rows that need not be there must be right, but earn nothing.
        if !reachable[id] || construction.is_dead(own) {
            marking.right = right_before;
        }
    }
    Ok(marking)
}
