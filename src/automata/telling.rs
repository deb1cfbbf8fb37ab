//! Words that catch likely mistakes: Chow's W-method (1978), cut short.
//!
//! They reach each state, take each move, and then go on with a suffix that shows where the move led.

use super::{Dfa, SymbolId};
use crate::limits::Budget;

impl Dfa {
    /// Up to `count` such words for a minimal DFA, the shortest first.
    pub fn telling_words(&self, count: usize, budget: &mut Budget) -> Vec<Vec<SymbolId>> {
        let access = self.access_words();
        let states: Vec<_> = self.states().take(count).collect();
        let to_states: Vec<Vec<SymbolId>> = states.iter().filter_map(|&state| access(state)).collect();
        let extended = |words: &[Vec<SymbolId>]| -> Vec<Vec<SymbolId>> {
            words
                .iter()
                .flat_map(|word| self.symbols().map(move |symbol| [word, &[symbol][..]].concat()))
                .take(count)
                .collect()
        };
        let to_moves = extended(&to_states);

        let pairs = states
            .iter()
            .take(30)
            .enumerate()
            .flat_map(|(index, &p)| states[..index].iter().map(move |&q| (p, q)));
        let mut suffixes: Vec<Vec<SymbolId>> = pairs
            .filter_map(|(p, q)| self.distinguishing_word(p, q, budget).ok().flatten())
            .chain([Vec::new()])
            .collect();
        suffixes.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        suffixes.dedup();
        let with_suffixes = |prefixes: Vec<Vec<SymbolId>>| -> Vec<Vec<SymbolId>> {
            suffixes
                .iter()
                .flat_map(|suffix| prefixes.iter().map(move |prefix| [&prefix[..], suffix].concat()))
                .take(20 * count)
                .collect()
        };

        // Accepted and rejected words take turns, or a sparse language would get only one sort.
        let candidates = [
            to_states.clone(),
            with_suffixes(to_moves.clone()),
            with_suffixes(extended(&to_moves)),
            self.first_words(count),
            self.complement().first_words(count),
        ];
        let mut seen = rustc_hash::FxHashSet::default();
        let mut ranks = [0, 0];
        let mut rank = |word: &[SymbolId]| {
            let rank = &mut ranks[usize::from(self.accepts(word))];
            *rank += 1;
            *rank
        };
        let mut ranked: Vec<_> = candidates
            .into_iter()
            .flatten()
            .filter(|word| seen.insert(word.clone()))
            .map(|word| (rank(&word), word))
            .collect();
        ranked.sort_by_key(|&(rank, _)| rank);
        let mut words: Vec<_> = ranked.into_iter().take(count).map(|(_, word)| word).collect();
        words.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        words
    }
}
