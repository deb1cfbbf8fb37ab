//! Hopcroft's partition refinement (1971), in O(kn log n) for n states and k symbols.

use std::ops::Range;

use crate::automata::nfa::Adjacency;
use crate::automata::{Dfa, StateId};

/// Each state's class, when states begin in the classes `first`.
pub fn classes(dfa: &Dfa, first: &[usize]) -> Vec<u32> {
    let k = dfa.symbol_count();
    let moves = dfa.states().flat_map(|from| {
        dfa.row(from).iter().enumerate().map(move |(symbol, to)| (to.index() * k + symbol, from))
    });
    let sources = Adjacency::new(dfa.state_count() * k, moves);

    let mut partition = Partition::new(dfa.state_count());
    let class_count = first.iter().max().map_or(0, |last| last + 1);
    let members = Adjacency::new(class_count, first.iter().copied().zip(dfa.states()));
    for class in 1..class_count {
        members.row(class).iter().for_each(|&state| partition.mark(state));
        partition.split_marked();
    }

    // A split gives its smaller half a new number, so taking each new block once is Hopcroft's rule.
    let mut splitter = Vec::new();
    let mut next = 1;
    while next < partition.blocks.len() {
        splitter.clear();
        splitter.extend_from_slice(&partition.states[partition.blocks[next].range()]);
        for symbol in 0..k {
            for &source in splitter.iter().flat_map(|target| sources.row(target.index() * k + symbol)) {
                partition.mark(source);
            }
            partition.split_marked();
        }
        next += 1;
    }
    partition.block_of
}

/// A stretch of [`Partition::states`] with its marked states first.
#[derive(Clone, Copy)]
struct Block {
    start: u32,
    marked_end: u32,
    end: u32,
}

impl Block {
    fn new(start: u32, end: u32) -> Block {
        Block { start, marked_end: start, end }
    }

    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A partition that splits in time proportional to the states marked (Valmari and Lehtinen, 2008).
struct Partition {
    states: Vec<StateId>,
    place_of: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

impl Partition {
    fn new(state_count: usize) -> Partition {
        Partition {
            states: StateId::up_to(state_count).collect(),
            place_of: (0..state_count as u32).collect(),
            block_of: vec![0; state_count],
            blocks: vec![Block::new(0, state_count as u32)],
            touched: Vec::new(),
        }
    }

    /// Marks a state that is not marked yet.
    #[inline]
    fn mark(&mut self, state: StateId) {
        let number = self.block_of[state];
        let block = &mut self.blocks[number as usize];
        if block.marked_end == block.start {
            self.touched.push(number);
        }
        let (from, to) = (self.place_of[state], block.marked_end);
        block.marked_end += 1;
        self.states.swap(from as usize, to as usize);
        self.place_of[self.states[from as usize]] = from;
        self.place_of[state] = to;
    }

    /// Separates marked from unmarked states in every block, and clears the marks.
    fn split_marked(&mut self) {
        while let Some(number) = self.touched.pop() {
            let Block { start, marked_end, end } = self.blocks[number as usize];
            let (mut smaller, mut larger) = (Block::new(start, marked_end), Block::new(marked_end, end));
            if smaller.range().len() > larger.range().len() {
                std::mem::swap(&mut smaller, &mut larger);
            }
            self.blocks[number as usize] = larger;
            if !smaller.range().is_empty() {
                for &state in &self.states[smaller.range()] {
                    self.block_of[state] = self.blocks.len() as u32;
                }
                self.blocks.push(smaller);
            }
        }
    }
}
