//! Seeded choices that are the same on every machine and in every release.
//!
//! The stream is ChaCha8, whose output is fixed. How it becomes choices is written here, so that no update of a
//! dependency can change a generated problem.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random::named(seed, "")
    }

    /// One of many independent streams for the same seed.
    pub fn named(seed: u64, name: &str) -> Random {
        Random(ChaCha8Rng::from_seed(<sha2::Sha256 as sha2::Digest>::digest(format!("{seed} {name}")).into()))
    }

    /// A number below `bound`, or 0 if there is none.
    pub fn below(&mut self, bound: usize) -> usize {
        ((u64::from(self.0.next_u32()) * bound as u64) >> 32) as usize
    }

    pub fn one_in(&mut self, chances: usize) -> bool {
        self.below(chances) == 0
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.below(items.len()))
    }
}
