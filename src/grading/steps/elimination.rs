//! State elimination as a sequence of GNFAs. Each label is checked against the student's own GNFA before.

use super::{Marking, Mistake, compare};
use crate::automata::StateId;
use crate::course::Desk;
use crate::course::elimination::Gnfa;
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::{Answer, Machine, Place, Read, Reader, typed};
use crate::text::quote;

pub fn check(
    reader: &mut Reader,
    text: &str,
    given: &Machine,
    order: &[StateId],
    desk: &mut Desk,
) -> Read<Marking> {
    let mut marking = Marking::new(given.states.len() + 1);
    let mut order: Vec<&str> = order.iter().map(|&state| given.name(state)).collect();
    let (mut previous, mut finished) = (given.clone(), false);
    for (block, number) in blocks(text).into_iter().zip(1..) {
        let span = Span::of(block.trim(), text);
        let current = read(reader, block, &previous, text)?;
        if let Some((symbol, span)) = current.mentions().find(|(symbol, _)| !desk.alphabet.contains(symbol)) {
            return Err(Diagnostic::error(
                "foreign-symbol",
                format!("{} is not in the alphabet", quote(symbol)),
            )
            .at(span));
        }
        let before = Answer::Machine(previous.clone()).to_nfa(desk.alphabet, &mut desk.budget)?;
        let comparison = compare(current.to_nfa(desk.alphabet, &mut desk.budget)?, before, desk)?;
        let changes_language = |desk: &Desk| {
            (!comparison.is_equal()).then(|| {
                Mistake::new(format!("step {number} changes the language"), span).shown_by(
                    &comparison,
                    desk,
                    ["it", "the machine before"],
                )
            })
        };

        let kept = |name: &str| current.machine().is_some_and(|machine| machine.find(name).is_some());
        let gone: Vec<&str> = given
            .states
            .iter()
            .map(|state| state.name.as_str())
            .filter(|name| previous.find(name).is_some() && !kept(name))
            .collect();
        // The last two states of a machine are often read off at once.
        let most_gone = if current.machine().is_some() { 1 } else { 2 };
        if gone.len() > most_gone {
            let message = format!("step {number} removes {} at once", crate::text::quote_list(&gone, "and"));
            marking.shortfall.get_or_insert(
                Diagnostic::error("no-work", message)
                    .at(span)
                    .with_hint("show the machine after each state is eliminated, with `---` between them"),
            );
        } else if let Some(due) = order.first().filter(|due| !gone.is_empty() && !gone.contains(due)) {
            marking.shortfall.get_or_insert(
                Diagnostic::error("wrong-order", format!("step {number} should eliminate {}", quote(due)))
                    .at(span),
            );
        }
        order.retain(|name| !gone.contains(name));

        let mistake = match (current.machine(), &gone[..]) {
            (Some(machine), [name]) if machine.states.len() + 1 == previous.states.len() => {
                wrong_label(&previous, name, machine, number, desk)?
            }
            _ => None,
        };
        let mistake = mistake.or_else(|| changes_language(desk));
        // A step that only tidies up must be right, but earns nothing.
        if mistake.is_some() || !gone.is_empty() || number == 1 {
            marking.step(mistake);
        }
        finished = current.machine().is_none_or(|machine| {
            machine.only_label().is_some() || (machine.edges.is_empty() && machine.states.len() <= 2)
        });
        previous = match current {
            Answer::Machine(machine) => machine,
            other => Gnfa::single_edge(other.as_regex().ok_or_else(|| {
                Diagnostic::error("wrong-kind", "each step must be a GNFA, or at last a regex").at(span)
            })?),
        };
    }
    if !finished {
        marking.mistakes.push(Mistake::new("the work stops before it reaches a regex", None));
    }
    Ok(marking)
}

/// The parts between lines of dashes, or between blank lines if there are none.
fn blocks(text: &str) -> Vec<&str> {
    let is_rule = |line: &str| line.trim().len() >= 3 && line.trim().chars().all(|c| c == '-');
    let by_rules = text.lines().any(is_rule);
    let cuts = text
        .split('\n')
        .filter(|line| if by_rules { is_rule(line) } else { line.trim().is_empty() })
        .map(|line| Span::of(line, text));
    let mut start = 0;
    let blocks = cuts
        .chain([Span::new(text.len(), text.len())])
        .map(|cut| &text[std::mem::replace(&mut start, cut.end())..cut.start()]);
    blocks
        .filter(|block| {
            block.lines().any(|line| !line.trim().is_empty() && !line.trim_start().starts_with("# "))
        })
        .collect()
}

/// One step. A list of edges may leave out the start and accepting states, which then stay as they were.
fn read(reader: &mut Reader, block: &str, previous: &Machine, text: &str) -> Read<Answer> {
    let mut lines = typed::lines(reader, block);
    let inherits = typed::facts::Facts::extract(&mut lines).start().is_none()
        && lines.iter().any(|line| {
            typed::split_arrow(line).is_some_and(|(from, to)| !from.is_empty() && to.contains(':'))
        });
    let accepting: Vec<StateId> =
        previous.state_ids().filter(|&state| previous.states[state].accepting).collect();
    let facts = format!(
        "\nstart: {}\naccept: {}",
        previous.set_name(&previous.starts().collect::<Vec<_>>()),
        previous.set_name(&accepting)
    );
    let earlier = reader.warnings.len();
    let answer =
        reader.embedded(&format!("{block}{}", if inherits { &facts } else { "" }), Place::of(block, text));
    // Words as labels are what this work consists of, and a state may well be left with no way out.
    let later = reader.warnings.split_off(earlier);
    reader.warnings.extend(
        later.into_iter().filter(|warning| !matches!(warning.code(), "label-read-as" | "unknown-state")),
    );
    answer
}

/// The first label that is not what eliminating `name` from `previous` gives.
fn wrong_label(
    previous: &Machine,
    name: &str,
    current: &Machine,
    number: usize,
    desk: &mut Desk,
) -> Read<Option<Mistake>> {
    let originals: Option<Vec<StateId>> =
        current.states.iter().map(|state| previous.find(&state.name)).collect();
    let is_inner = |&state: &StateId| !previous.states[state].start && !previous.states[state].accepting;
    let Some((state, originals)) = previous.find(name).filter(is_inner).zip(originals) else {
        return Ok(None);
    };
    let (mut wanted, own) = (Gnfa::of(previous), Gnfa::of(current));
    wanted.eliminate(state, desk)?;
    for (from, to) in current.state_ids().flat_map(|from| current.state_ids().map(move |to| (from, to))) {
        desk.budget.spend(1)?;
        let mut labels = [own.label(from, to), wanted.label(originals[from], originals[to])];
        if labels[0] == labels[1] {
            continue;
        }
        let correction = desk.printer().print(&labels[1]);
        // A loop is only ever used under a star, so two with the same star are as good as each other.
        if from == to {
            labels = labels.map(|label| label.repeat(crate::regex::Repetition::STAR));
        }
        let comparison = compare(
            labels[0].to_nfa(desk.alphabet, &mut desk.budget)?,
            labels[1].to_nfa(desk.alphabet, &mut desk.budget)?,
            desk,
        )?;
        if !comparison.is_equal() {
            let what = format!(
                "in step {number}, after eliminating {}, the label from {} to {} is wrong",
                quote(name),
                quote(current.name(from)),
                quote(current.name(to))
            );
            let span = current
                .edges
                .iter()
                .find(|edge| (edge.from, edge.to) == (from, to))
                .map_or(current.states[from].span, |edge| edge.span);
            return Ok(Some(
                Mistake::new(what, span)
                    .shown_by(&comparison, desk, ["yours", "the right one"])
                    .should_be(correction),
            ));
        }
    }
    Ok(None)
}
