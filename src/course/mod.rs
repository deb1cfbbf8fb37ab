//! The constructions of a first course, done as a textbook does them: with names, and showing the work.
//!
//! These favour being followed by hand over speed. Grading by language uses `automata` instead.

pub mod closure;
pub mod convert;
pub mod elimination;
pub mod equations;
pub mod from_regex;
pub mod minimize;
pub mod product;
pub mod runs;
pub mod subset;
mod transducer;
mod work;

#[cfg(test)]
pub mod tests;

pub use transducer::{Output, Transducer};
pub use work::{Block, Desk};
