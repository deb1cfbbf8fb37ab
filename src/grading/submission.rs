//! One student's work, sorted by problem and ready to be judged.

use super::Student;
use crate::diagnostic::Diagnostic;
use crate::notation::{Read, Source};

#[derive(Clone, Debug, Default)]
pub struct Submission {
    /// Who they are and what was said of their files, with no outcomes yet.
    pub student: Student,
    /// For each problem, the files or entries that could be its answer. Usually there is one.
    pub answers: Vec<Vec<Candidate>>,
    /// A limit that kept some of their files from being read. What seems missing may be among those.
    pub cut_short: Option<Diagnostic>,
}

#[derive(Clone, Debug)]
pub struct Candidate {
    pub file: String,
    pub source: Read<Source>,
}
