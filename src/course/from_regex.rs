//! A regex to an NFA, by Thompson's construction (1968) or Glushkov's (1961).

use super::{Block, Desk};
use crate::automata::StateId;
use crate::limits::LimitReached;
use crate::notation::{Edge, Label, Machine, State};
use crate::regex::{Kind, Regex, Repetition};

fn labels(leaf: &Regex, desk: &Desk) -> Vec<Label> {
    match &leaf.kind {
        Kind::Epsilon => vec![Label::Epsilon],
        Kind::Symbol(symbol) => vec![Label::Symbol(symbol.clone())],
        Kind::Class(class) => class.members(desk.alphabet).cloned().map(Label::Symbol).collect(),
        _ => Vec::new(),
    }
}

fn fresh(machine: &mut Machine, desk: &Desk) -> Result<StateId, LimitReached> {
    desk.budget.allow_states(machine.states.len() + 1)?;
    Ok(machine.add_state(State::new(format!("q{}", machine.states.len()), false, false)))
}

/// An NFA with ε-moves and one accepting state, linear in the regex.
pub fn thompson(regex: &Regex, desk: &mut Desk) -> Result<Machine, LimitReached> {
    let regex = regex.without_counts(&mut desk.budget)?;
    let mut machine = Machine { alphabet: desk.alphabet.symbols().into(), ..Machine::default() };
    let mut rows = vec![["part", "start", "accept", "new moves"].map(String::from).to_vec()];
    let (start, accept) = fragment(&regex, &mut machine, &mut rows, desk)?;
    machine.states[start].start = true;
    machine.states[accept].accepting = true;
    desk.heading("Thompson's construction");
    desk.say("Each part gets a machine with one start and one accepting state, and ε-moves join them.");
    desk.write(|_| Block::Table(rows));
    Ok(machine)
}

fn fragment(
    regex: &Regex,
    machine: &mut Machine,
    rows: &mut Vec<Vec<String>>,
    desk: &mut Desk,
) -> Result<(StateId, StateId), LimitReached> {
    let is_concat = matches!(regex.kind, Kind::Concat(_));
    let own_start = (!is_concat).then(|| fresh(machine, desk)).transpose()?;
    let parts = regex
        .children()
        .iter()
        .map(|part| fragment(part, machine, rows, desk))
        .collect::<Result<Vec<_>, _>>()?;
    let (start, accept) = match own_start {
        Some(start) => (start, fresh(machine, desk)?),
        None => (parts[0].0, parts[parts.len() - 1].1),
    };

    let mut links: Vec<(StateId, StateId)> = match is_concat {
        true => parts.windows(2).map(|pair| (pair[0].1, pair[1].0)).collect(),
        false => parts.iter().flat_map(|&(first, last)| [(start, first), (last, accept)]).collect(),
    };
    if let Kind::Repeat(_, count) = regex.kind {
        links.push((parts[0].1, parts[0].0));
        links.extend((count == Repetition::STAR).then_some((start, accept)));
    }
    let joins = links.into_iter().map(|(from, to)| Edge::new(from, Label::Epsilon, to));
    let edges: Vec<Edge> =
        joins.chain(labels(regex, desk).into_iter().map(|label| Edge::new(start, label, accept))).collect();
    desk.budget.spend(64 * edges.len())?;
    if desk.work.is_some() {
        desk.charge(regex)?;
        let written = |edge: &Edge| {
            format!(
                "{} –{}→ {}",
                machine.name(edge.from),
                desk.printer().print(&edge.label.to_regex()),
                machine.name(edge.to)
            )
        };
        let moves = edges.iter().map(written).collect::<Vec<_>>().join(", ");
        rows.push(vec![
            desk.printer().print(regex),
            machine.name(start).into(),
            machine.name(accept).into(),
            moves,
        ]);
    }
    machine.edges.extend(edges);
    Ok((start, accept))
}

/// The position automaton: no ε-moves, no edge into the start, and a state for each symbol of the regex,
/// whose span it has. Quadratic at worst.
pub fn glushkov(regex: &Regex, desk: &mut Desk) -> Result<Machine, LimitReached> {
    let regex = regex.without_counts(&mut desk.budget)?;
    let machine = Machine { alphabet: desk.alphabet.symbols().into(), ..Machine::default() };
    let mut positions = Positions { machine, labels: vec![Vec::new()], desk };
    let start = fresh(&mut positions.machine, positions.desk)?;
    let (first, last) = positions.visit(&regex)?;
    positions.follow(&[start], &first)?;

    let mut machine = positions.machine;
    machine.edges.sort_by_key(|edge| (edge.from, edge.to, edge.label.symbols().next().cloned()));
    machine.edges.dedup_by(|a, b| (a.from, a.to, &a.label) == (b.from, b.to, &b.label));
    machine.states[start].start = true;
    machine.states[start].accepting = regex.is_nullable();
    last.iter().for_each(|&position| machine.states[position].accepting = true);
    desk.heading("Glushkov's construction");
    desk.say("Number the symbols from 1. State `qi` means that symbol `i` was just read, and `q0` that nothing was.");
    desk.write(|desk| {
        let leaves = regex.nodes().filter(|node| matches!(node.kind, Kind::Symbol(_) | Kind::Class(_)));
        let symbols = std::iter::once(String::new()).chain(leaves.map(|leaf| desk.printer().print(leaf)));
        let row = |(state, symbol): (StateId, String)| {
            let mut followers: Vec<StateId> =
                machine.edges.iter().filter(|edge| edge.from == state).map(|edge| edge.to).collect();
            followers.dedup();
            vec![
                machine.name(state).into(),
                symbol,
                machine.set_name(&followers),
                (if machine.states[state].accepting { "yes" } else { "no" }).into(),
            ]
        };
        Block::Table(
            std::iter::once(["state", "symbol", "can come next", "can be last"].map(String::from).to_vec())
                .chain(machine.state_ids().zip(symbols).map(row))
                .collect(),
        )
    });
    Ok(machine)
}

struct Positions<'a, 'd> {
    machine: Machine,
    /// What is read on the way into each state.
    labels: Vec<Vec<Label>>,
    desk: &'a mut Desk<'d>,
}

impl Positions<'_, '_> {
    /// The positions that can come first in `regex`, and those that can come last.
    fn visit(&mut self, regex: &Regex) -> Result<(Vec<StateId>, Vec<StateId>), LimitReached> {
        if matches!(regex.kind, Kind::Symbol(_) | Kind::Class(_)) {
            let position = fresh(&mut self.machine, self.desk)?;
            self.machine.states[position].span = regex.span;
            self.labels.push(labels(regex, self.desk));
            return Ok((vec![position], vec![position]));
        }
        let is_concat = matches!(regex.kind, Kind::Concat(_));
        let (mut first, mut last, mut nullable) = (Vec::new(), Vec::new(), true);
        for part in regex.children() {
            let (part_first, part_last) = self.visit(part)?;
            self.desk.budget.spend(part_first.len() + part_last.len())?;
            first.extend(part_first.iter().filter(|_| nullable));
            if is_concat {
                self.follow(&last, &part_first)?;
                let skippable = part.is_nullable();
                last.retain(|_| skippable);
                nullable &= skippable;
            }
            last.extend(part_last);
        }
        if let Kind::Repeat(..) = regex.kind {
            self.follow(&last, &first)?;
        }
        Ok((first, last))
    }

    fn follow(&mut self, sources: &[StateId], targets: &[StateId]) -> Result<(), LimitReached> {
        for (&from, &to) in sources.iter().flat_map(|from| targets.iter().map(move |to| (from, to))) {
            self.desk.budget.spend(64 * (1 + self.labels[to].len()))?;
            self.machine.edges.extend(self.labels[to].iter().map(|label| Edge::new(from, label.clone(), to)));
        }
        Ok(())
    }
}
