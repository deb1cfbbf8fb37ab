//! A problem and an answer to an outcome, and a class's submissions to its results.

pub mod class;
mod credit;
mod diagnosis;
mod form;
mod judge;
mod language;
mod normal_form;
mod outcome;
mod repair;
mod results;
mod steps;
mod submission;
mod transducer;

#[cfg(test)]
mod tests;

pub use outcome::{Exhibit, Outcome, Verdict};
pub use results::{Platform, ProblemInfo, Results, SCHEMA, Student};
pub use submission::{Candidate, Submission};
