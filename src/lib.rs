//! Nerode grades regular expressions and finite automata exactly, and tells each student what is wrong.
//!
//! An [`Assignment`] judges answers in any notation that Nerode reads:
//!
//! ```
//! use nerode::{Assignment, Verdict};
//!
//! let spec = "problems: [{id: q1, reference: {regex: 'b*a(b+ab*a)*'}}]";
//! let assignment = Assignment::parse("hw1.yaml", spec.as_bytes(), |name| std::fs::read(name))?;
//! let outcome = assignment.check("q1", b"b*a(ab*a)*").ok_or("no such problem")?;
//! assert_eq!(outcome.verdict(), Verdict::Incorrect);
//! assert_eq!(outcome.wrongly_rejected()[0].to_string(), "ab");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Language`] can be compared with any other:
//!
//! ```
//! use nerode::{Dialect, Language, Options};
//!
//! let options = Options::default().dialect(Dialect::Unix);
//! let (left, right) = (Language::from_regex("a+b?", &options)?, Language::from_regex("a*b?", &options)?);
//! assert!(left.compare(&right)?.only_right().is_some_and(|word| word.is_empty()));
//! assert_eq!(left.minimal_states()?, 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Without the default feature `cli` the library uses no files, threads or clocks, and builds for WebAssembly.

// Much of the crate is reached only from the command line.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// Each module uses only those in its own group or above.
mod diagnostic;
mod limits;
mod parallel;
mod random;
mod text;

mod automata;

mod regex;

mod notation;

mod course;
mod language;

mod assignment;

mod grading;

#[cfg(feature = "cli")]
mod intake;

mod report;

/// The `nerode` binary's own code. It is not part of the library's interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

/// The self-check page's own code. It is not part of the library's interface.
#[cfg(feature = "web")]
#[doc(hidden)]
pub mod web;

#[cfg(all(feature = "cli", any(fuzzing, test)))]
#[doc(hidden)]
pub mod fuzz;

pub use assignment::Assignment;
pub use automata::Word;
pub use diagnostic::{Diagnostic, Error, Notice, Severity};
pub use grading::{Outcome, Verdict};
pub use language::{Comparison, Language, Options};
pub use limits::{Limit, LimitReached, Limits};
pub use regex::Dialect;
