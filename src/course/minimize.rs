//! Minimization round by round (Moore, 1956), for DFAs and transducers. O(kn²) at worst.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::{Block, Desk};
use crate::automata::{Alphabet, Dfa, StateId, SymbolId};
use crate::limits::LimitReached;
use crate::notation::{Edge, Label, Machine, State, Transduction};
use crate::text::{quote, quote_list};

/// Each state's block. Blocks are numbered by their first states, so equal partitions are `==`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Partition(pub Vec<usize>);

impl Partition {
    /// States are together exactly when their keys are equal.
    pub fn by<K: Eq + Hash>(keys: impl Iterator<Item = K>) -> Partition {
        let mut numbers = FxHashMap::default();
        Partition(
            keys.map(|key| {
                let next = numbers.len();
                *numbers.entry(key).or_insert(next)
            })
            .collect(),
        )
    }

    /// The blocks, with only these states in them.
    pub fn blocks(&self, states: &[StateId]) -> Vec<Vec<StateId>> {
        let mut blocks = vec![Vec::new(); self.0.len()];
        states.iter().for_each(|&state| blocks[self.0[state]].push(state));
        blocks.retain(|block| !block.is_empty());
        blocks
    }

    pub fn written(&self, machine: &Machine, states: &[StateId]) -> String {
        self.blocks(states).iter().map(|block| machine.set_name(block)).collect::<Vec<_>>().join(" ")
    }
}

/// A deterministic machine being refined. One more state, the last, stands for its missing moves.
pub struct Refinement<'a> {
    machine: &'a Machine,
    pub table: Dfa,
    alphabet: &'a Alphabet,
}

impl<'a> Refinement<'a> {
    pub fn new(machine: &'a Machine, alphabet: &'a Alphabet) -> Self {
        Refinement { machine, table: machine.to_table(alphabet), alphabet }
    }

    /// Round 0: states apart by acceptance, or by their outputs.
    pub fn first(&self) -> Partition {
        let mut outputs = vec![vec![None; self.alphabet.len()]; self.table.state_count()];
        for edge in
            self.machine.edges.iter().filter(|_| self.machine.transduction == Some(Transduction::Mealy))
        {
            edge.label
                .symbols()
                .filter_map(|symbol| self.alphabet.id(symbol))
                .for_each(|symbol| outputs[edge.from][symbol] = Some(&edge.output));
        }
        let own_output = |state: StateId| {
            self.machine.transduction.and(self.machine.states.get(state.index())).map(|state| &state.output)
        };
        Partition::by(
            self.table
                .states()
                .map(|state| (self.table.is_accepting(state), own_output(state), &outputs[state])),
        )
    }

    /// The next round: states stay together if each symbol takes them to one block.
    pub fn next(&self, partition: &Partition) -> Partition {
        let blocks = |state| {
            self.table.row(state).iter().chain([&state]).map(|&to| partition.0[to]).collect::<Vec<_>>()
        };
        Partition::by(self.table.states().map(blocks))
    }

    /// Every round up to the first that changes nothing, which is left out.
    pub fn rounds(&self, desk: &mut Desk) -> Result<Vec<Partition>, LimitReached> {
        let mut rounds = vec![self.first()];
        while let Some(next) =
            rounds.last().map(|last| self.next(last)).filter(|next| Some(next) != rounds.last())
        {
            desk.budget.spend(16 * self.table.state_count() * (1 + self.alphabet.len()))?;
            rounds.push(next);
        }
        Ok(rounds)
    }

    /// A symbol that takes two states to different blocks.
    pub fn splitter(&self, partition: &Partition, p: StateId, q: StateId) -> Option<SymbolId> {
        self.table.symbols().find(|&symbol| {
            partition.0[self.table.next(p, symbol)] != partition.0[self.table.next(q, symbol)]
        })
    }

    /// The shortest word that tells two states apart. It is empty for two that the last round keeps together.
    pub fn witness(&self, rounds: &[Partition], mut p: StateId, mut q: StateId) -> Vec<SymbolId> {
        let parted = rounds.iter().position(|round| round.0[p] != round.0[q]).unwrap_or(0);
        let mut word = Vec::new();
        for round in rounds[..parted].iter().rev() {
            let Some(symbol) = self.splitter(round, p, q) else { break };
            word.push(symbol);
            (p, q) = (self.table.next(p, symbol), self.table.next(q, symbol));
        }
        // A Mealy machine shows the difference only when it reads one more symbol.
        let output = |state, symbol| {
            self.machine
                .edges
                .iter()
                .find(|edge| edge.from == state && edge.label.symbols().eq([self.alphabet.name(symbol)]))
                .map(|edge| &edge.output)
        };
        let is_mealy = self.machine.transduction == Some(Transduction::Mealy);
        word.extend(self.table.symbols().find(|&symbol| is_mealy && output(p, symbol) != output(q, symbol)));
        word
    }
}

/// The minimal machine, with states numbered in the order of their shortest words.
pub fn minimize(machine: &Machine, desk: &mut Desk) -> Result<Machine, LimitReached> {
    let refinement = Refinement::new(machine, desk.alphabet);
    let rounds = refinement.rounds(desk)?;
    let reachable = machine.reachable();
    let (states, unreachable): (Vec<StateId>, Vec<StateId>) =
        machine.state_ids().partition(|&state| reachable[state]);
    if desk.work.is_some() {
        desk.heading("Minimization");
        if !unreachable.is_empty() {
            desk.say(format!(
                "No word reaches {}, so that goes first.",
                quote_list(unreachable.iter().map(|&state| machine.name(state)), "or")
            ));
        }
        show_rounds(&refinement, &rounds, &states, desk)?;
    }

    let last = &rounds[rounds.len() - 1];
    let mut representatives: Vec<StateId> = machine.starts().take(1).collect();
    let mut numbers: FxHashMap<usize, StateId> =
        representatives.iter().map(|&start| (last.0[start], Dfa::START)).collect();
    let outputs: FxHashMap<_, _> =
        machine.edges.iter().map(|edge| ((edge.from, &edge.label), &edge.output)).collect();
    let mut minimal = Machine {
        alphabet: desk.alphabet.symbols().into(),
        transduction: machine.transduction,
        ..Machine::default()
    };
    while let Some(&state) = representatives.get(minimal.states.len()) {
        let State { accepting, output, .. } = machine.states[state].clone();
        let from = minimal.add_state(State {
            output,
            ..State::new(format!("q{}", minimal.states.len()), minimal.states.is_empty(), accepting)
        });
        for (name, &target) in desk
            .alphabet
            .symbols()
            .iter()
            .zip(refinement.table.row(state))
            .filter(|(_, to)| to.index() < machine.states.len())
        {
            let to = *numbers.entry(last.0[target]).or_insert_with(|| {
                representatives.push(target);
                StateId::new(representatives.len() - 1)
            });
            let label = Label::Symbol(name.clone());
            minimal.edges.push(Edge {
                output: outputs.get(&(state, &label)).copied().cloned().unwrap_or_default(),
                ..Edge::new(from, label, to)
            });
        }
    }
    desk.say("The next round would split nothing, so each block becomes one state.");
    desk.write(|_| {
        let mut blocks = last.blocks(&states);
        blocks.sort_by_key(|block| numbers.get(&last.0[block[0]]));
        Block::Lines(
            minimal
                .states
                .iter()
                .zip(blocks)
                .map(|(state, block)| format!("{} = {}", state.name, machine.set_name(&block)))
                .collect(),
        )
    });
    desk.show(&minimal);
    Ok(minimal)
}

fn show_rounds(
    refinement: &Refinement,
    rounds: &[Partition],
    states: &[StateId],
    desk: &mut Desk,
) -> Result<(), LimitReached> {
    let machine = refinement.machine;
    desk.say(match machine.transduction {
        None => "Round 0 parts the accepting states from the others.",
        Some(_) => "Round 0 parts states with different outputs.",
    });
    desk.write(|_| Block::Lines(vec![rounds[0].written(machine, states)]));
    for (number, pair) in
        (1..).zip(rounds.windows(2)).filter(|(_, pair)| pair[0].blocks(states) != pair[1].blocks(states))
    {
        for block in pair[0].blocks(states) {
            let parts = pair[1].blocks(&block);
            desk.budget.spend(machine.states.len() + parts.len() * machine.edges.len())?;
            let reason = |two: &[Vec<StateId>]| {
                let (p, q) = (two[0][0], two[1][0]);
                format!(
                    "{} tells {} from {}",
                    quote(desk.spell(&refinement.witness(rounds, p, q))),
                    quote(machine.name(p)),
                    quote(machine.name(q))
                )
            };
            let reasons: Vec<String> = parts.windows(2).map(reason).collect();
            if !reasons.is_empty() {
                desk.say(format!(
                    "Round {number} splits {}: {}.",
                    quote(machine.set_name(&block)),
                    crate::text::list(reasons, "and")
                ));
            }
        }
        desk.write(|_| Block::Lines(vec![pair[1].written(machine, states)]));
    }
    Ok(())
}
