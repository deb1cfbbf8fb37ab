//! The engine: finite automata over numbered states and symbols, and the algorithms on them.
//!
//! Automata know only how many symbols there are; an [`Alphabet`] names them. Two automata can be compared
//! when one's alphabet begins with the other's, and a symbol that an automaton lacks has no moves in it.
//! "Shortest" always breaks ties in alphabet order.

mod alphabet;
mod antichain;
mod compare;
mod count;
mod determinize;
mod dfa;
mod equivalence;
mod hopcroft_karp;
mod language;
mod minimize;
mod nfa;
mod operations;
mod product;
mod state_set;
mod subsets;
mod telling;
mod words;

#[cfg(test)]
pub mod oracle;
#[cfg(test)]
mod properties;

pub use alphabet::{Alphabet, Symbol, Word};
pub use compare::Difference;
pub use dfa::Dfa;
pub use equivalence::{equivalent, shortest_differences};
pub use language::{Comparison, Language};
pub use nfa::{Nfa, NfaBuilder};
pub use product::Product;
pub use subsets::members;

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $name {
            /// The limits keep every count below 2³².
            #[inline]
            pub const fn new(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                $name(index as u32)
            }

            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }

            /// The first `count` ids.
            pub fn up_to(count: usize) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
                (0..count).map(Self::new)
            }
        }

        impl<T> std::ops::Index<$name> for [T] {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::Index<$name> for Vec<T> {
            type Output = T;

            #[inline]
            fn index(&self, id: $name) -> &T {
                &self[id.index()]
            }
        }

        impl<T> std::ops::IndexMut<$name> for Vec<T> {
            #[inline]
            fn index_mut(&mut self, id: $name) -> &mut T {
                &mut self[id.index()]
            }
        }
    };
}

id! {
    /// A state, by its number in its automaton.
    StateId
}

id! {
    /// A symbol, by its place in its alphabet.
    SymbolId
}
