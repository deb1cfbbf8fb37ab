//! Deterministic automata as one flat table.

use super::{StateId, SymbolId};

/// A complete DFA whose start is state 0.
///
/// A partial DFA is held with its dead state made explicit, so that no algorithm has a case for a missing
/// move. Minimal DFAs are numbered canonically: two are `==` exactly when their languages are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Dfa {
    symbol_count: usize,
    /// A row of `symbol_count` targets for each state.
    table: Vec<StateId>,
    accepting: Vec<bool>,
}

impl Dfa {
    pub const START: StateId = StateId::new(0);

    pub fn new(symbol_count: usize, table: Vec<StateId>, accepting: Vec<bool>) -> Dfa {
        debug_assert!(!accepting.is_empty() && table.len() == accepting.len() * symbol_count);
        debug_assert!(table.iter().all(|target| target.index() < accepting.len()));
        Dfa { symbol_count, table, accepting }
    }

    /// A DFA from its transition function, over the states `0..state_count`.
    pub fn from_fn(
        state_count: usize,
        symbol_count: usize,
        next: impl Fn(usize, SymbolId) -> usize,
        accepts: impl Fn(usize) -> bool,
    ) -> Dfa {
        let moves = (0..state_count)
            .flat_map(|state| SymbolId::up_to(symbol_count).map(move |symbol| (state, symbol)));
        let table = moves.map(|(state, symbol)| StateId::new(next(state, symbol))).collect();
        Dfa::new(symbol_count, table, (0..state_count).map(accepts).collect())
    }

    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    pub fn symbol_count(&self) -> usize {
        self.symbol_count
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        StateId::up_to(self.state_count())
    }

    pub fn symbols(&self) -> impl DoubleEndedIterator<Item = SymbolId> + Clone + use<> {
        SymbolId::up_to(self.symbol_count)
    }

    #[inline]
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepting[state]
    }

    /// The target of each symbol, in alphabet order.
    #[inline]
    pub fn row(&self, state: StateId) -> &[StateId] {
        &self.table[state.index() * self.symbol_count..][..self.symbol_count]
    }

    #[inline]
    pub fn next(&self, state: StateId, symbol: SymbolId) -> StateId {
        self.row(state)[symbol.index()]
    }

    /// Where `word` leads from `state`, or `None` if it holds a symbol that this DFA lacks.
    pub fn run(&self, state: StateId, word: &[SymbolId]) -> Option<StateId> {
        word.iter().try_fold(state, |state, symbol| self.row(state).get(symbol.index()).copied())
    }

    pub fn accepts(&self, word: &[SymbolId]) -> bool {
        self.run(Dfa::START, word).is_some_and(|state| self.is_accepting(state))
    }

    /// The same moves with other accepting states.
    pub fn with_accepting(self, accepts: impl Fn(StateId) -> bool) -> Dfa {
        Dfa { accepting: self.states().map(accepts).collect(), ..self }
    }

    /// The DFA that reads each of `symbol_count` symbols as this one reads its `original`.
    pub fn relabelled(&self, symbol_count: usize, original: impl Fn(SymbolId) -> SymbolId) -> Dfa {
        let next = |state, symbol| self.next(StateId::new(state), original(symbol)).index();
        Dfa::from_fn(self.state_count(), symbol_count, next, |state| self.accepting[state])
    }

    /// The same language over a longer alphabet: the new symbols lead to a new dead state.
    pub fn widened(&self, symbol_count: usize) -> Dfa {
        let dead = StateId::new(self.state_count());
        let mut table = Vec::with_capacity((self.state_count() + 1) * symbol_count);
        for state in self.states() {
            table.extend_from_slice(self.row(state));
            table.resize((state.index() + 1) * symbol_count, dead);
        }
        table.resize(table.len() + symbol_count, dead);
        Dfa::new(symbol_count, table, self.accepting.iter().copied().chain([false]).collect())
    }

    /// A rejecting state that no symbol leaves. A minimal DFA has at most one.
    pub fn dead_state(&self) -> Option<StateId> {
        self.states()
            .find(|&state| !self.is_accepting(state) && self.row(state).iter().all(|&to| to == state))
    }

    /// The part that `start` reaches, numbered in the order of the shortest words from there.
    pub(super) fn reachable_from(&self, start: StateId) -> Dfa {
        const UNSEEN: StateId = StateId::new(u32::MAX as usize);
        let mut number = vec![UNSEEN; self.state_count()];
        number[start] = Dfa::START;
        let mut order = Vec::with_capacity(self.state_count());
        order.push(start);
        let mut table: Vec<StateId> = Vec::with_capacity(self.table.len());
        let mut done = 0;
        while done < order.len() {
            // A level's rows are fetched together, so that a large table's cache misses overlap.
            let first = table.len();
            order[std::mem::replace(&mut done, order.len())..]
                .iter()
                .for_each(|&state| table.extend(self.row(state).iter().copied()));
            for target in &mut table[first..] {
                let number = &mut number[*target];
                if *number == UNSEEN {
                    *number = StateId::new(order.len());
                    order.push(*target);
                }
                *target = *number;
            }
        }
        Dfa::new(self.symbol_count, table, order.iter().map(|&state| self.is_accepting(state)).collect())
    }

    /// Whether every state is reachable, and they are numbered in the order of their shortest words.
    pub(super) fn is_in_order(&self) -> bool {
        let mut seen = 1;
        self.states().all(|state| {
            let is_reached = state.index() < seen;
            is_reached
                && self.row(state).iter().all(|target| {
                    seen += usize::from(target.index() == seen);
                    target.index() < seen
                })
        })
    }

    /// Merges each state into the first of its class. If the states are in order, so are the classes.
    pub(super) fn merged(&self, first_of: &[StateId]) -> Dfa {
        let mut firsts = Vec::with_capacity(self.state_count());
        let mut number: Vec<StateId> = Vec::with_capacity(self.state_count());
        for state in self.states() {
            number.push(if first_of[state] == state {
                StateId::new(firsts.len())
            } else {
                number[first_of[state]]
            });
            firsts.extend((first_of[state] == state).then_some(state));
        }
        if firsts.len() == self.state_count() {
            return self.clone();
        }
        let mut table = Vec::with_capacity(firsts.len() * self.symbol_count);
        firsts.iter().for_each(|&state| table.extend(self.row(state).iter().map(|&target| number[target])));
        Dfa::new(self.symbol_count, table, firsts.iter().map(|&state| self.is_accepting(state)).collect())
    }
}
