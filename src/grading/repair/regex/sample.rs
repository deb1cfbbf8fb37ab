//! Matching a regex against 64 labelled words at once, one bit for each word.

use std::cell::Cell;

use super::term::{Atom, Factor, Leaves, ONCE, Sequence, Site};
use crate::automata::{Alphabet, SymbolId};
use crate::regex::Kind;

/// A set of the sample's words.
pub type Words = u64;

/// For each position in a word, the words that have a mark there.
#[derive(Clone, Copy, PartialEq)]
pub struct Marks<const N: usize>([Words; N]);

impl<const N: usize> Marks<N> {
    const NONE: Self = Marks([0; N]);

    fn with(self, other: &Self, join: impl Fn(Words, Words) -> Words) -> Self {
        Marks(std::array::from_fn(|at| join(self.0[at], other.0[at])))
    }

    fn any(&self) -> Words {
        self.0.iter().fold(0, |words, here| words | here)
    }

    /// The words that have a mark at the same position in both.
    pub fn meet(&self, other: &Self) -> Words {
        self.with(other, |a, b| a & b).any()
    }
}

/// A replacement that is tried without building the tree that it would make.
pub type Patch<'a> = Option<(&'a Site, &'a [Factor])>;

/// Words of fewer than `N` symbols, and which of them are in the language.
pub struct Sample<const N: usize> {
    /// For each leaf, the symbols that it matches and the positions where they are.
    leaves: Vec<(Vec<bool>, Marks<N>)>,
    pub starts: Marks<N>,
    pub ends: Marks<N>,
    pub inside: Words,
    added: usize,
    pub steps: Cell<usize>,
    most_steps: usize,
}

impl<const N: usize> Sample<N> {
    pub fn new(leaves: &Leaves, alphabet: &Alphabet, most_steps: usize) -> Self {
        let matches = |leaf: &Kind| {
            let holds = |symbol| match leaf {
                Kind::Class(class) => class.members(alphabet).any(|member| member == symbol),
                leaf => matches!(leaf, Kind::Symbol(own) if own == symbol),
            };
            (alphabet.symbols().iter().map(holds).collect(), Marks::NONE)
        };
        let leaves = leaves.0.iter().map(matches).collect();
        Sample {
            leaves,
            starts: Marks::NONE,
            ends: Marks::NONE,
            inside: 0,
            added: 0,
            steps: Cell::new(0),
            most_steps,
        }
    }

    /// Adds a word, unless it is too long. Once all bits are taken, it replaces one of the later words.
    pub fn add(&mut self, word: &[SymbolId], inside: bool) {
        if word.len() >= N {
            return;
        }
        let bit: Words = 1 << if self.added < 64 { self.added } else { 63 - self.added % 40 };
        self.added += 1;
        let set = |words: &mut Words, on: bool| *words = if on { *words | bit } else { *words & !bit };
        for (matches, marks) in &mut self.leaves {
            marks
                .0
                .iter_mut()
                .enumerate()
                .for_each(|(at, words)| set(words, word.get(at).is_some_and(|&symbol| matches[symbol])));
        }
        self.ends.0.iter_mut().enumerate().for_each(|(at, words)| set(words, at == word.len()));
        set(&mut self.starts.0[0], true);
        set(&mut self.inside, inside);
    }

    pub fn spend(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps);
    }

    pub fn is_spent(&self) -> bool {
        self.steps.get() > self.most_steps
    }

    pub fn accepted(&self, sequence: &Sequence, patch: Patch) -> Words {
        self.sequence::<false>(sequence, self.starts, patch).meet(&self.ends)
    }

    /// Where a match can end if it begins at `marks`. With `BACK`, where it can begin if it ends there.
    pub fn sequence<const BACK: bool>(&self, sequence: &Sequence, marks: Marks<N>, patch: Patch) -> Marks<N> {
        match patch.filter(|(site, _)| site.is_in(sequence)) {
            Some((site, new)) => [&sequence[..site.run.start], new, &sequence[site.run.end..]]
                .iter()
                .fold(marks, |marks, part| self.run::<BACK>(part, marks, None)),
            None => self.run::<BACK>(sequence, marks, patch),
        }
    }

    pub fn run<const BACK: bool>(&self, factors: &[Factor], marks: Marks<N>, patch: Patch) -> Marks<N> {
        let step = |marks, factor| self.factor::<BACK>(factor, marks, patch);
        if BACK { factors.iter().rev().fold(marks, step) } else { factors.iter().fold(marks, step) }
    }

    #[inline]
    pub fn factor<const BACK: bool>(&self, factor: &Factor, marks: Marks<N>, patch: Patch) -> Marks<N> {
        if factor.count == ONCE {
            self.atom::<BACK>(&factor.atom, &marks, patch)
        } else {
            self.repeated::<BACK>(factor, marks, patch)
        }
    }

    fn repeated<const BACK: bool>(&self, factor: &Factor, mut marks: Marks<N>, patch: Patch) -> Marks<N> {
        // No word is long enough to tell N repetitions from more.
        for _ in (0..factor.count.min).take(N).take_while(|_| !self.is_spent()) {
            marks = self.atom::<BACK>(&factor.atom, &marks, patch);
        }
        let mut frontier = marks;
        for _ in factor.count.min..factor.count.max.unwrap_or(u32::MAX) {
            frontier = self.atom::<BACK>(&factor.atom, &frontier, patch).with(&marks, |new, old| new & !old);
            if frontier.any() == 0 || self.is_spent() {
                break;
            }
            marks = marks.with(&frontier, |a, b| a | b);
        }
        marks
    }

    #[inline]
    fn atom<const BACK: bool>(&self, atom: &Atom, marks: &Marks<N>, patch: Patch) -> Marks<N> {
        self.spend(N / 16);
        match atom {
            Atom::Leaf(leaf) => {
                let symbols = &self.leaves[*leaf].1.0;
                Marks(std::array::from_fn(|at| match (BACK, at) {
                    (true, _) => marks.0.get(at + 1).map_or(0, |after| after & symbols[at]),
                    (false, 0) => 0,
                    (false, _) => marks.0[at - 1] & symbols[at - 1],
                }))
            }
            Atom::Group(branches) => self.any_of::<BACK>(branches, marks, patch),
        }
    }

    fn any_of<const BACK: bool>(&self, branches: &[Sequence], marks: &Marks<N>, patch: Patch) -> Marks<N> {
        branches.iter().fold(Marks::NONE, |all, branch| {
            all.with(&self.sequence::<BACK>(branch, *marks, patch), |a, b| a | b)
        })
    }
}
