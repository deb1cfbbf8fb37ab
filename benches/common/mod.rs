//! What the benchmarks share: seeded inputs, and timing.

// Each benchmark uses a part of this.
#![allow(dead_code)]

use std::path::PathBuf;
use std::time::Instant;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(ChaCha8Rng::seed_from_u64(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }
}

/// A regex in the unix dialect.
#[derive(Clone)]
pub enum Regex {
    Symbol(char),
    Repeat(Box<Regex>, char),
    Join(Box<[Regex; 2]>, &'static str),
}

impl Regex {
    pub fn random(random: &mut Random, nodes: usize, symbols: usize) -> Regex {
        if nodes <= 1 {
            Regex::Symbol(['a', 'b', 'c'][random.below(symbols)])
        } else if nodes == 2 || random.below(4) == 0 {
            Regex::Repeat(
                Box::new(Regex::random(random, nodes - 1, symbols)),
                ['*', '*', '+', '?'][random.below(4)],
            )
        } else {
            let left = 1 + random.below(nodes - 2);
            let sides =
                [Regex::random(random, left, symbols), Regex::random(random, nodes - 1 - left, symbols)];
            Regex::Join(Box::new(sides), ["", "", "|"][random.below(3)])
        }
    }

    fn size(&self) -> usize {
        match self {
            Regex::Symbol(_) => 1,
            Regex::Repeat(inner, _) => 1 + inner.size(),
            Regex::Join(sides, _) => 1 + sides[0].size() + sides[1].size(),
        }
    }

    /// Any one node, each with the same chance.
    fn any_node(&mut self, random: &mut Random) -> &mut Regex {
        let pick = random.below(self.size());
        match self {
            _ if pick == 0 => self,
            Regex::Symbol(_) => self,
            Regex::Repeat(inner, _) => inner.any_node(random),
            Regex::Join(sides, _) => {
                let side = usize::from(pick > sides[0].size());
                sides[side].any_node(random)
            }
        }
    }

    /// Rewrites one node without changing the language.
    pub fn rewrite(&mut self, random: &mut Random) {
        let node = self.any_node(random);
        let repeat = |inner: &Regex, operator| Regex::Repeat(Box::new(inner.clone()), operator);
        *node = match &*node {
            Regex::Join(sides, "|") => Regex::Join(Box::new([sides[1].clone(), sides[0].clone()]), "|"),
            Regex::Repeat(inner, '+') => Regex::Join(Box::new([(**inner).clone(), repeat(inner, '*')]), ""),
            Regex::Repeat(inner, '*') => repeat(&repeat(inner, '+'), '?'),
            Regex::Symbol(_) => Regex::Join(Box::new([node.clone(), node.clone()]), "|"),
            _ => return,
        };
    }

    /// Replaces one node with a random one of up to three nodes.
    pub fn mutate(&mut self, random: &mut Random, symbols: usize) {
        let node = self.any_node(random);
        *node = Regex::random(random, node.size().min(3), symbols);
    }

    pub fn text(&self) -> String {
        self.within(0)
    }

    fn within(&self, context: u8) -> String {
        let (binding, text) = match self {
            Regex::Symbol(symbol) => (3, symbol.to_string()),
            Regex::Repeat(inner, operator) => (2, format!("{}{operator}", inner.within(3))),
            Regex::Join(sides, operator) => {
                let binding = u8::from(operator.is_empty());
                (binding, format!("{}{operator}{}", sides[0].within(binding), sides[1].within(binding)))
            }
        };
        if binding < context { format!("({text})") } else { text }
    }
}

/// The least time of `runs`, in seconds, and the result.
pub fn best_of<T>(runs: usize, mut work: impl FnMut() -> T) -> (f64, T) {
    let timed = |_| {
        let start = Instant::now();
        let result = std::hint::black_box(work());
        (start.elapsed().as_secs_f64(), result)
    };
    (0..runs).map(timed).min_by(|a, b| a.0.total_cmp(&b.0)).expect("at least one run")
}

/// Whether a row was asked for, as in `cargo bench --bench engine -- A C`. With no names, all are.
pub fn is_wanted(row: &str) -> bool {
    let mut names = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).peekable();
    names.peek().is_none() || names.any(|name| name == row)
}

/// A folder of the corpus, if it is there.
pub fn corpus(name: &str) -> Option<PathBuf> {
    let beside = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus");
    Some(std::env::var_os("NERODE_CORPUS").map_or_else(beside, PathBuf::from).join(name))
        .filter(|path| path.is_dir())
}
