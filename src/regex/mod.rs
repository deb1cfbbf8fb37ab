//! Regular expressions: the syntax tree, its dialects, and the ways to and from automata.

mod compile;
mod lexer;
mod parser;
mod printer;
mod simplify;
pub mod spelling;
mod syntax;

#[cfg(test)]
pub mod tests;

pub use parser::{Definition, Syntax};
pub use printer::Printer;
pub use syntax::{Class, Dialect, Kind, Regex, Repetition};
