//! The classes of equivalent states, at once or round by round.

use super::partitions::{self, Round};
use super::{Marking, Mistake};
use crate::automata::StateId;
use crate::course::Desk;
use crate::course::minimize::{Partition, Refinement};
use crate::diagnostic::Diagnostic;
use crate::notation::{Machine, Read, Reader};
use crate::text::quote;

pub fn check(
    reader: &mut Reader,
    text: &str,
    given: &Machine,
    by_rounds: bool,
    desk: &mut Desk,
) -> Read<Marking> {
    let mut written = partitions::read(reader, text, given)?;
    let refinement = Refinement::new(given, desk.alphabet);
    let truth = refinement.rounds(desk)?;
    // Some courses begin with all states in one block, which is no round yet.
    if matches!(&written[..], [first, second, ..] if first.blocks.len() == 1 && second.blocks.len() > 1) {
        written.remove(0);
    }
    // Unreachable states may be dropped first, or kept throughout.
    let reachable = given.reachable();
    let keeps_unreachable =
        written.iter().flat_map(|round| round.blocks.concat()).any(|state| !reachable[state]);
    let states: Vec<StateId> =
        given.state_ids().filter(|&state| reachable[state] || keeps_unreachable).collect();
    let partitions =
        written.iter().map(|round| partition(round, given, &states)).collect::<Read<Vec<_>>>()?;
    let name = |state| quote(given.name(state));
    // Two states that one partition has together and the other apart, and whether the student has them together.
    let disagreement = |own: &Partition, wanted: &Partition, among: &[StateId]| {
        let mut pairs = among.iter().flat_map(|&p| states.iter().map(move |&q| (p.min(q), p.max(q))));
        pairs
            .find(|&(p, q)| (own.0[p] == own.0[q]) != (wanted.0[p] == wanted.0[q]))
            .map(|(p, q)| (p, q, own.0[p] == own.0[q]))
    };

    if !by_rounds {
        let (own, wanted, span) =
            (&partitions[partitions.len() - 1], &truth[truth.len() - 1], written[written.len() - 1].span);
        let mut marking = Marking::new(wanted.blocks(&states).len());
        let mut blamed = Vec::new();
        for class in wanted.blocks(&states) {
            match disagreement(own, wanted, &class) {
                None => marking.right += 1,
                // Two classes run together are one mistake, not two.
                Some((p, q, _)) if blamed.contains(&(wanted.0[p], wanted.0[q])) => {}
                Some((p, q, together)) => {
                    blamed.extend([(wanted.0[p], wanted.0[q]), (wanted.0[q], wanted.0[p])]);
                    let why = if together {
                        format!("{} tells them apart", quote(desk.spell(&refinement.witness(&truth, p, q))))
                    } else {
                        "no word tells them apart".into()
                    };
                    let what = format!(
                        "{} and {} {} in one class",
                        name(p),
                        name(q),
                        if together { "do not belong" } else { "belong" }
                    );
                    marking.mistakes.push(
                        Mistake::new(what, span).because(why).should_be(wanted.written(given, &states)),
                    );
                }
            }
        }
        return Ok(marking);
    }

    let model_rounds =
        1 + truth.windows(2).filter(|pair| pair[0].blocks(&states) != pair[1].blocks(&states)).count();
    let mut marking = Marking::new(model_rounds + 1);
    let mut previous: Option<&Partition> = None;
    for (number, (round, own)) in written.iter().zip(&partitions).enumerate() {
        desk.budget.spend(states.len().pow(2))?;
        let wanted = previous.map_or_else(|| refinement.first(), |previous| refinement.next(previous));
        let mistake = disagreement(own, &wanted, &states).map(|(p, q, together)| {
            let why = match (previous, together) {
                (None, _) => "round 0 goes only by what states accept or write".into(),
                (Some(previous), true) if previous.0[p] != previous.0[q] => "they were apart already".into(),
                (Some(previous), true) => format!(
                    "on {} they go to different blocks",
                    quote(desk.spell(refinement.splitter(previous, p, q).as_slice()))
                ),
                (Some(_), false) => "on every symbol they go to one block of the round before".into(),
            };
            let what = format!(
                "round {number} is wrong: {} and {} should be {}",
                name(p),
                name(q),
                if together { "apart" } else { "together" }
            );
            Mistake::new(what, round.span).because(why).should_be(wanted.written(given, &states))
        });
        // Writing the last round again shows that it is stable, and is no further step.
        if mistake.is_some() || previous != Some(own) {
            marking.step(mistake);
        }
        previous = Some(own);
    }
    let unfinished = previous.and_then(|last| disagreement(last, &refinement.next(last), &states));
    marking.step(unfinished.map(|(p, q, _)| {
        Mistake::new("the work stops too early", written[written.len() - 1].span).because(format!(
            "another round would part {} and {}",
            name(p),
            name(q)
        ))
    }));
    Ok(marking)
}

fn partition(round: &Round, given: &Machine, states: &[StateId]) -> Read<Partition> {
    let blocks_of = |state: StateId| {
        round
            .blocks
            .iter()
            .enumerate()
            .filter(move |(_, block)| block.contains(&state))
            .map(|(index, _)| index)
    };
    if let Some(&state) = states.iter().find(|&&state| blocks_of(state).count() != 1) {
        let fault = if blocks_of(state).next().is_none() { "no class" } else { "two classes" };
        return Err(Diagnostic::error("syntax", format!("{} is in {fault}", quote(given.name(state))))
            .at(round.span)
            .with_hint("each state goes in exactly one"));
    }
    Ok(Partition::by(StateId::up_to(given.states.len() + 1).map(|state| blocks_of(state).next())))
}
