//! Nerode grades regular expressions and finite automata exactly.

mod assignment;
mod automata;
mod course;
mod diagnostic;
mod grading;
mod limits;
mod notation;
mod parallel;
mod random;
mod regex;
mod text;
