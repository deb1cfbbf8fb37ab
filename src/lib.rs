//! Nerode grades regular expressions and finite automata exactly.

mod automata;
mod diagnostic;
mod limits;
mod notation;
mod regex;
mod text;
