//! The ways that a machine can read one word: an accepting path, the tree of all paths, and a loop to pump.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::{Desk, from_regex};
use crate::automata::{Nfa, StateId, SymbolId};
use crate::limits::LimitReached;
use crate::notation::{Answer, Machine};

/// What a word is traced through: a regex's position automaton, or the machine with one symbol on each edge.
pub fn traceable(answer: &Answer, desk: &mut Desk) -> Result<Machine, LimitReached> {
    match answer {
        Answer::Regex(written) => from_regex::glushkov(&written.regex, desk),
        Answer::Machine(machine) | Answer::Grammar(machine) => {
            machine.expanded(desk.alphabet, &mut desk.budget)
        }
    }
}

/// A state, and how many symbols have been read on reaching it.
pub type Configuration = (StateId, usize);

fn successors<'a>(
    nfa: &'a Nfa,
    word: &'a [SymbolId],
    (state, read): Configuration,
) -> impl Iterator<Item = Configuration> + 'a {
    let reading = nfa
        .moves(state)
        .iter()
        .filter(move |(on, _)| word.get(read) == Some(on))
        .map(move |&(_, to)| (to, read + 1));
    reading.chain(nfa.epsilon_moves(state).iter().map(move |&to| (to, read)))
}

/// A path with the fewest moves that accepts `word`. Linear in the word times the automaton.
pub fn accepting_path(nfa: &Nfa, word: &[SymbolId]) -> Option<Vec<Configuration>> {
    let mut queue: VecDeque<Configuration> = nfa.starts().iter().map(|&start| (start, 0)).collect();
    let mut parents: FxHashMap<Configuration, Option<Configuration>> =
        queue.iter().map(|&start| (start, None)).collect();
    while let Some(here) = queue.pop_front() {
        if here.1 == word.len() && nfa.is_accepting(here.0) {
            let mut path: Vec<_> = std::iter::successors(Some(here), |step| parents[step]).collect();
            path.reverse();
            return Some(path);
        }
        for next in successors(nfa, word, here) {
            parents.entry(next).or_insert_with(|| {
                queue.push_back(next);
                Some(here)
            });
        }
    }
    None
}

/// Where `y` begins and ends in `word = xyz`: the first loop on an accepting path.
pub fn pumping_split(nfa: &Nfa, word: &[SymbolId]) -> Option<(StateId, usize, usize)> {
    let mut first_visit = FxHashMap::default();
    accepting_path(nfa, word)?.into_iter().find_map(|(state, read)| {
        let earlier = *first_visit.entry(state).or_insert(read);
        (earlier < read).then_some((state, earlier, read))
    })
}

/// One node of a computation tree, in the order that they are drawn.
pub struct Branch {
    pub at: Configuration,
    /// For each level down to it, whether that ancestor is its parent's last child.
    pub is_last: Vec<bool>,
    /// Whether it was reached by reading a symbol, by an ε-move, or is a root.
    pub symbol: Option<Option<SymbolId>>,
    pub is_leaf: bool,
    /// Whether it was drawn before. Its subtree is then left out, which also cuts ε-cycles.
    pub is_repeat: bool,
}

pub fn computation_tree<'a>(nfa: &'a Nfa, word: &'a [SymbolId]) -> impl Iterator<Item = Branch> + 'a {
    let root = |&start: &StateId| Branch {
        at: (start, 0),
        is_last: Vec::new(),
        symbol: None,
        is_leaf: false,
        is_repeat: false,
    };
    let mut pending: Vec<Branch> = nfa.starts().iter().rev().map(root).collect();
    let mut seen = rustc_hash::FxHashSet::default();
    std::iter::from_fn(move || {
        let branch = pending.pop()?;
        let is_repeat = !seen.insert(branch.at);
        let children: Vec<Configuration> = successors(nfa, word, branch.at).collect();
        for (index, &at) in children.iter().enumerate().rev().filter(|_| !is_repeat) {
            let is_last = [&branch.is_last[..], &[index + 1 == children.len()]].concat();
            pending.push(Branch {
                at,
                is_last,
                symbol: Some((at.1 > branch.at.1).then(|| word[branch.at.1])),
                is_leaf: false,
                is_repeat: false,
            });
        }
        Some(Branch { is_leaf: children.is_empty(), is_repeat, ..branch })
    })
}
