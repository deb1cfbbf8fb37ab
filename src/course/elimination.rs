//! State elimination (Brzozowski and McCluskey, 1963). The regex can be exponential in the number of states.

use std::collections::BTreeMap;

use super::{Block, Desk};
use crate::automata::StateId;
use crate::limits::LimitReached;
use crate::notation::{Edge, Label, Machine, State};
use crate::regex::{Kind, Regex};
use crate::text::quote;

/// A machine with at most one regex from each state to each other.
#[derive(Clone)]
pub struct Gnfa {
    pub states: Vec<State>,
    /// Which of the states have not been eliminated.
    pub present: Vec<bool>,
    pub labels: BTreeMap<(StateId, StateId), Regex>,
}

impl Gnfa {
    /// The machine with parallel edges joined.
    pub fn of(machine: &Machine) -> Gnfa {
        let mut gnfa = Gnfa {
            states: machine.states.clone(),
            present: vec![true; machine.states.len()],
            labels: BTreeMap::new(),
        };
        machine.edges.iter().for_each(|edge| gnfa.add(edge.from, edge.label.to_regex(), edge.to));
        gnfa
    }

    /// The normal form: a new start that no edge enters, and one new accepting state that none leaves. They come last.
    pub fn normal(machine: &Machine) -> Gnfa {
        let mut normal = machine.clone();
        normal.states.iter_mut().for_each(|state| (state.start, state.accepting) = (false, false));
        let start = normal.add_state(State::new(machine.fresh_name("s"), true, false));
        let accept = normal.add_state(State::new(machine.fresh_name("f"), false, true));
        normal.edges.extend(machine.starts().map(|old| Edge::new(start, Label::Epsilon, old)));
        normal.edges.extend(
            machine
                .state_ids()
                .filter(|&old| machine.states[old].accepting)
                .map(|old| Edge::new(old, Label::Epsilon, accept)),
        );
        Gnfa::of(&normal)
    }

    /// The machine that elimination ends in.
    pub fn single_edge(regex: Regex) -> Machine {
        let states = vec![State::new("start", true, false), State::new("accept", false, true)];
        Machine {
            states,
            edges: vec![Edge::new(StateId::new(0), Label::of(regex), StateId::new(1))],
            ..Machine::default()
        }
    }

    fn add(&mut self, from: StateId, regex: Regex, to: StateId) {
        let joined = self.labels.remove(&(from, to)).unwrap_or_else(|| Kind::Empty.into()).or(regex);
        self.labels.extend((joined.kind != Kind::Empty).then_some(((from, to), joined)));
    }

    pub fn label(&self, from: StateId, to: StateId) -> Regex {
        self.labels.get(&(from, to)).cloned().unwrap_or_else(|| Kind::Empty.into())
    }

    /// Replaces each path through `state` by an edge, and returns the pairs whose labels changed.
    pub fn eliminate(
        &mut self,
        state: StateId,
        desk: &mut Desk,
    ) -> Result<Vec<(StateId, StateId)>, LimitReached> {
        desk.budget.spend(self.labels.len())?;
        let around = self.labels.remove(&(state, state)).map_or(Kind::Epsilon.into(), Regex::star);
        let touching: Vec<_> =
            self.labels.extract_if(.., |&(from, to), _| from == state || to == state).collect();
        let (entering, leaving): (Vec<_>, Vec<_>) =
            touching.into_iter().partition(|((_, to), _)| *to == state);
        let mut changed = Vec::new();
        for ((from, _), before) in &entering {
            for ((_, to), after) in &leaving {
                self.add(*from, before.clone().then(around.clone()).then(after.clone()), *to);
                self.labels.get(&(*from, *to)).map_or(Ok(()), |label| desk.charge(label))?;
                changed.push((*from, *to));
            }
        }
        self.present[state] = false;
        Ok(changed)
    }

    /// The state whose elimination lengthens the labels least (Delgado and Morais, 2004). Ties go to the last.
    pub fn cheapest(&self, desk: &mut Desk) -> Result<Option<StateId>, LimitReached> {
        // For each state: the count and total size of its entering edges, of its leaving edges, and its loop's size.
        let mut sums = vec![[0i64; 5]; self.states.len()];
        for (&(from, to), label) in &self.labels {
            let size = label.nodes().count();
            desk.budget.spend(8 + size)?;
            if from == to {
                sums[from][4] = size as i64;
            } else {
                (sums[to][0], sums[to][1]) = (sums[to][0] + 1, sums[to][1] + size as i64);
                (sums[from][2], sums[from][3]) = (sums[from][2] + 1, sums[from][3] + size as i64);
            }
        }
        desk.budget.spend(self.states.len())?;
        let growth = |[entering, before, leaving, after, around]: [i64; 5]| {
            before * (leaving - 1) + after * (entering - 1) + around.saturating_mul(entering * leaving - 1)
        };
        let is_inner = |&state: &StateId| {
            self.present[state] && !self.states[state].start && !self.states[state].accepting
        };
        Ok(StateId::up_to(self.states.len()).rev().filter(is_inner).min_by_key(|&state| growth(sums[state])))
    }

    pub fn to_machine(&self, desk: &Desk) -> Machine {
        let edges = self
            .labels
            .iter()
            .map(|(&(from, to), label)| Edge::new(from, Label::of(label.clone()), to))
            .collect();
        let machine = Machine {
            states: self.states.clone(),
            edges,
            alphabet: desk.alphabet.symbols().into(),
            transduction: None,
        };
        machine.retaining(|state| self.present[state])
    }

    fn lines(&self, pairs: impl IntoIterator<Item = (StateId, StateId)>, desk: &Desk) -> Block {
        let line = |(from, to): (StateId, StateId)| {
            format!(
                "{} → {} : {}",
                self.states[from].name,
                self.states[to].name,
                desk.printer().print(&self.label(from, to))
            )
        };
        Block::Lines(pairs.into_iter().map(line).collect())
    }
}

/// The regex of a machine. The states in `order` go first, and `each` sees the GNFA before the first step and after each.
pub fn to_regex(
    machine: &Machine,
    order: &[StateId],
    desk: &mut Desk,
    mut each: impl FnMut(&Gnfa, &Desk),
) -> Result<Regex, LimitReached> {
    let mut gnfa = Gnfa::normal(machine);
    let (start, accept) = (StateId::new(machine.states.len()), StateId::new(machine.states.len() + 1));
    desk.heading("State elimination");
    desk.say(format!(
        "Add a new start {} and a new accepting state {}, and join parallel edges.",
        quote(&gnfa.states[start].name),
        quote(&gnfa.states[accept].name)
    ));
    desk.write(|desk| gnfa.lines(gnfa.labels.keys().copied(), desk));
    each(&gnfa, desk);

    let mut order = order.iter().copied();
    while let Some(state) = order
        .find(|&state| gnfa.present[state])
        .map_or_else(|| gnfa.cheapest(desk), |state| Ok(Some(state)))?
    {
        let around = gnfa
            .labels
            .get(&(state, state))
            .filter(|_| desk.work.is_some())
            .map(|label| format!(", whose loop is {}", quote(desk.printer().print(label))));
        let changed = gnfa.eliminate(state, desk)?;
        let name = quote(machine.name(state));
        if changed.is_empty() {
            desk.say(format!("Eliminate {name}. No path runs through it, so no label changes."));
        } else {
            desk.say(format!(
                "Eliminate {name}{}. The paths through it change these labels:",
                around.unwrap_or_default()
            ));
            desk.write(|desk| gnfa.lines(changed, desk));
        }
        each(&gnfa, desk);
    }
    Ok(gnfa.label(start, accept))
}
