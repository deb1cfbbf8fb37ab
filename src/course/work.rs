//! Shown work, as blocks that `report` sets in text, Markdown or LaTeX.

use crate::automata::{Alphabet, SymbolId};
use crate::limits::{Budget, Limit, LimitReached, Limits};
use crate::notation::Machine;
use crate::notation::write::{Settings, table};
use crate::regex::{Dialect, Printer, Regex};

#[derive(PartialEq)]
pub enum Block {
    Heading(String),
    /// A sentence, in which backticks enclose symbols and names.
    Text(String),
    /// Rows of formulas under a row of headings.
    Table(Vec<Vec<String>>),
    /// Formulas, one to a line.
    Lines(Vec<String>),
}

/// Where a construction is done: its alphabet and budget, and the work written down so far.
pub struct Desk<'a> {
    pub alphabet: &'a Alphabet,
    pub dialect: Dialect,
    pub limits: &'a Limits,
    pub budget: Budget,
    /// `None` when nobody wants to see it.
    pub work: Option<Vec<Block>>,
}

impl<'a> Desk<'a> {
    pub fn new(alphabet: &'a Alphabet, dialect: Dialect, limits: &'a Limits) -> Self {
        Desk { alphabet, dialect, limits, budget: limits.budget(), work: None }
    }

    pub fn showing_work(self, show: bool) -> Self {
        Desk { work: show.then(Vec::new), ..self }
    }

    pub fn write(&mut self, block: impl FnOnce(&Desk) -> Block) {
        if let Some(mut work) = self.work.take() {
            work.push(block(self));
            self.work = Some(work);
        }
    }

    /// Ends the work with its result, unless that is what the last step shows.
    pub fn conclude(&mut self, result: Block) {
        if let Some(work) = self.work.as_mut().filter(|work| work.last() != Some(&result)) {
            work.extend([Block::Heading("Result".into()), result]);
        }
    }

    pub fn heading(&mut self, text: &str) {
        self.write(|_| Block::Heading(text.into()));
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.write(|_| Block::Text(text.into()));
    }

    pub fn show(&mut self, machine: &Machine) {
        self.write(|desk| Block::Table(table::cells(machine, &Settings::new(desk.alphabet, desk.dialect))));
    }

    pub fn printer(&self) -> Printer<'a> {
        Printer::new(self.dialect, self.alphabet)
    }

    pub fn spell(&self, word: &[SymbolId]) -> String {
        self.alphabet.spell(word).to_string()
    }

    /// Pays for a regex that was just built, which must stay small enough to be read back.
    pub fn charge(&mut self, regex: &Regex) -> Result<(), LimitReached> {
        let size = regex.nodes().count();
        self.budget.allow_states(size)?;
        self.limits.check(Limit::Nesting, regex.height() / 2)?;
        self.budget.spend(size.saturating_mul(Regex::NODE_COST))
    }
}
