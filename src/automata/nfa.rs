//! Nondeterministic automata, with ε-moves and any number of start states.

use super::state_set::StateSet;
use super::{StateId, SymbolId};

/// A list of items for each state, stored end to end.
#[derive(Clone, Debug)]
pub struct Adjacency<T> {
    offsets: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Adjacency<T> {
    /// Groups items by their row with a counting sort, keeping their order.
    pub fn new(rows: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut offsets = vec![0; rows + 2];
        for (row, _) in entries.clone() {
            offsets[row + 2] += 1;
        }
        for row in 2..offsets.len() {
            offsets[row] += offsets[row - 1];
        }
        let mut items = vec![T::default(); offsets[rows + 1] as usize];
        for (row, item) in entries {
            items[offsets[row + 1] as usize] = item;
            offsets[row + 1] += 1;
        }
        Adjacency { offsets, items }
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[T] {
        &self.items[self.offsets[row] as usize..self.offsets[row + 1] as usize]
    }
}

/// An ε-NFA. Every state and symbol that it mentions is in range.
#[derive(Clone, Debug)]
pub struct Nfa {
    symbol_count: usize,
    starts: Vec<StateId>,
    accepting: Vec<bool>,
    moves: Adjacency<(SymbolId, StateId)>,
    epsilon_moves: Adjacency<StateId>,
}

impl Nfa {
    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    pub fn symbol_count(&self) -> usize {
        self.symbol_count
    }

    pub fn states(&self) -> impl DoubleEndedIterator<Item = StateId> + Clone + use<> {
        StateId::up_to(self.state_count())
    }

    pub fn starts(&self) -> &[StateId] {
        &self.starts
    }

    #[inline]
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepting[state]
    }

    #[inline]
    pub fn moves(&self, state: StateId) -> &[(SymbolId, StateId)] {
        self.moves.row(state.index())
    }

    #[inline]
    pub fn epsilon_moves(&self, state: StateId) -> &[StateId] {
        self.epsilon_moves.row(state.index())
    }

    #[inline]
    pub fn has_epsilon_moves(&self) -> bool {
        !self.epsilon_moves.items.is_empty()
    }

    /// Its states and moves together.
    pub fn size(&self) -> usize {
        self.state_count() + self.moves.items.len() + self.epsilon_moves.items.len()
    }

    /// Whether it has one start and never a choice of moves.
    pub fn is_deterministic(&self) -> bool {
        let mut last: Vec<Option<(StateId, StateId)>> = vec![None; self.symbol_count];
        let mut has_no_choice = |from| {
            self.moves(from).iter().all(|&(on, to)| {
                last[on].replace((from, to)).is_none_or(|earlier| earlier.0 != from || earlier.1 == to)
            })
        };
        !self.has_epsilon_moves()
            && self.starts.windows(2).all(|pair| pair[0] == pair[1])
            && self.states().all(&mut has_no_choice)
    }

    pub fn started_at(&self, state: StateId) -> Nfa {
        Nfa { starts: vec![state], ..self.clone() }
    }

    /// The same automaton over `symbol_count` symbols, with `ids` in place of its own.
    pub fn renamed(mut self, symbol_count: usize, ids: &[SymbolId]) -> Nfa {
        self.moves.items.iter_mut().for_each(|(symbol, _)| *symbol = ids[symbol.index()]);
        Nfa { symbol_count, ..self }
    }

    /// Adds to `set` all that its ε-moves reach, and returns how many moves were followed.
    pub(super) fn close(&self, set: &mut StateSet) -> usize {
        let mut followed = 0;
        let mut next = 0;
        while let Some(&state) = set.members().get(next) {
            followed += self.epsilon_moves(state).len();
            set.extend(self.epsilon_moves(state).iter().copied());
            next += 1;
        }
        followed
    }

    /// The ε-closure of `states`, in order.
    pub fn closure(&self, states: impl IntoIterator<Item = StateId>) -> Vec<StateId> {
        let mut set = StateSet::new(self.state_count());
        set.extend(states);
        self.close(&mut set);
        set.into_sorted()
    }

    /// Where `states` go on `symbol`, closed under ε-moves and in order.
    pub fn step(&self, states: &[StateId], symbol: SymbolId) -> Vec<StateId> {
        let moves = states.iter().flat_map(|&state| self.moves(state));
        self.closure(moves.filter(|&&(on, _)| on == symbol).map(|&(_, to)| to))
    }

    /// The set of states before each symbol of `word`, and after the last.
    pub fn trace<'a>(&'a self, word: &'a [SymbolId]) -> impl Iterator<Item = Vec<StateId>> + 'a {
        let mut symbols = word.iter();
        let start = self.closure(self.starts.iter().copied());
        std::iter::successors(Some(start), move |states| Some(self.step(states, *symbols.next()?)))
    }

    pub fn any_accepting(&self, states: &[StateId]) -> bool {
        states.iter().any(|&state| self.is_accepting(state))
    }

    pub fn accepts(&self, word: &[SymbolId]) -> bool {
        self.trace(word).last().is_some_and(|states| self.any_accepting(&states))
    }
}

/// Collects the states and moves of an [`Nfa`] in any order.
#[derive(Debug)]
pub struct NfaBuilder {
    symbol_count: usize,
    starts: Vec<StateId>,
    accepting: Vec<bool>,
    moves: Vec<(StateId, SymbolId, StateId)>,
    epsilon_moves: Vec<(StateId, StateId)>,
}

impl NfaBuilder {
    pub fn new(symbol_count: usize) -> Self {
        // Room for a typical answer, so that building one never reallocates.
        let (accepting, moves, epsilon_moves) =
            (Vec::with_capacity(32), Vec::with_capacity(32), Vec::with_capacity(32));
        NfaBuilder { symbol_count, starts: Vec::new(), accepting, moves, epsilon_moves }
    }

    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    pub fn add_state(&mut self, accepting: bool) -> StateId {
        self.accepting.push(accepting);
        StateId::new(self.accepting.len() - 1)
    }

    /// So many rejecting states, with these moves.
    pub fn with_moves(
        symbol_count: usize,
        state_count: usize,
        moves: Vec<(StateId, SymbolId, StateId)>,
    ) -> Self {
        NfaBuilder { accepting: vec![false; state_count], moves, ..NfaBuilder::new(symbol_count) }
    }

    pub fn add_accepting(&mut self, state: StateId) {
        self.accepting[state] = true;
    }

    pub fn add_start(&mut self, state: StateId) {
        self.starts.push(state);
    }

    pub fn add_move(&mut self, from: StateId, symbol: SymbolId, to: StateId) {
        debug_assert!(symbol.index() < self.symbol_count);
        self.moves.push((from, symbol, to));
    }

    pub fn add_epsilon_move(&mut self, from: StateId, to: StateId) {
        self.epsilon_moves.push((from, to));
    }

    pub fn build(self) -> Nfa {
        let rows = self.state_count();
        Nfa {
            moves: Adjacency::new(rows, self.moves.iter().map(|&(from, on, to)| (from.index(), (on, to)))),
            epsilon_moves: Adjacency::new(
                rows,
                self.epsilon_moves.iter().map(|&(from, to)| (from.index(), to)),
            ),
            symbol_count: self.symbol_count,
            starts: self.starts,
            accepting: self.accepting,
        }
    }
}
