//! A regex to an ε-NFA of linear size, by expanding one labelled edge until only symbols are left.
//!
//! This is the construction that grading uses. It makes fewer states than Thompson's, which courses teach.

use super::{Kind, Regex, Repetition};
use crate::automata::{Alphabet, Nfa, NfaBuilder, StateId};
use crate::limits::{Budget, LimitReached};

impl Regex {
    pub fn to_nfa(&self, alphabet: &Alphabet, budget: &mut Budget) -> Result<Nfa, LimitReached> {
        let mut builder = NfaBuilder::new(alphabet.len());
        let (start, accept) = (builder.add_state(false), builder.add_state(true));
        builder.add_start(start);
        self.connect(&mut builder, (start, accept), alphabet, budget)?;
        Ok(builder.build())
    }

    /// Adds paths that spell exactly this regex between two states, which may be the same.
    pub fn connect(
        &self,
        builder: &mut NfaBuilder,
        (from, to): (StateId, StateId),
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<(), LimitReached> {
        Expansion { builder, alphabet, budget }.connect(self, from, to)
    }
}

struct Expansion<'a> {
    builder: &'a mut NfaBuilder,
    alphabet: &'a Alphabet,
    budget: &'a mut Budget,
}

/// What adding a move costs in steps. It takes memory, so it is dearer than following one.
const MOVE_COST: usize = 16;

impl Expansion<'_> {
    /// No path passes through `from` or `to` on its way, which is why edges can share them.
    fn connect(&mut self, regex: &Regex, from: StateId, to: StateId) -> Result<(), LimitReached> {
        self.budget.spend(MOVE_COST)?;
        match &regex.kind {
            Kind::Empty => {}
            Kind::Epsilon => self.builder.add_epsilon_move(from, to),
            Kind::Symbol(symbol) => self.add_move(from, symbol, to),
            Kind::Class(class) => {
                for symbol in class.members(self.alphabet) {
                    self.budget.spend(MOVE_COST)?;
                    self.add_move(from, symbol, to);
                }
            }
            Kind::Union(branches) => {
                for branch in branches {
                    self.connect(branch, from, to)?;
                }
            }
            Kind::Concat(parts) => {
                let mut at = from;
                for (index, part) in parts.iter().enumerate() {
                    let next = if index + 1 == parts.len() { to } else { self.fresh()? };
                    self.connect(part, at, next)?;
                    at = next;
                }
            }
            Kind::Repeat(inner, repetition) => self.repeat(inner, *repetition, from, to)?,
        }
        Ok(())
    }

    fn repeat(
        &mut self,
        inner: &Regex,
        count: Repetition,
        from: StateId,
        to: StateId,
    ) -> Result<(), LimitReached> {
        // Without an upper bound, the last required copy is the one that loops.
        let chained = count.max.unwrap_or(count.min.saturating_sub(1));
        let mut at = from;
        for copies in 0..chained {
            if copies >= count.min {
                self.builder.add_epsilon_move(at, to);
            }
            let next = self.fresh()?;
            self.connect(inner, at, next)?;
            at = next;
        }
        if count.max.is_none() {
            let entry = self.fresh()?;
            self.builder.add_epsilon_move(at, entry);
            at = if count.min == 0 { entry } else { self.fresh()? };
            self.connect(inner, entry, at)?;
            if at != entry {
                self.builder.add_epsilon_move(at, entry);
            }
        }
        self.builder.add_epsilon_move(at, to);
        Ok(())
    }

    fn fresh(&mut self) -> Result<StateId, LimitReached> {
        self.budget.allow_states(self.builder.state_count() + 1)?;
        Ok(self.builder.add_state(false))
    }

    /// A symbol that the alphabet lacks is in no word over it, so it gets no move.
    fn add_move(&mut self, from: StateId, symbol: &str, to: StateId) {
        if let Some(symbol) = self.alphabet.id(symbol) {
            self.builder.add_move(from, symbol, to);
        }
    }
}
