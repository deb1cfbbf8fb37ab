//! Bytes to an [`Answer`] and back. A notation is recognised by its content, never by a file's name.

mod answer;
pub mod data;
mod decode;
mod drawn;
pub mod entries;
mod grammar;
mod html;
mod jflap;
mod label;
pub mod latex;
mod machine;
mod markdown;
pub mod mata;
mod native;
mod reader;
mod sketch;
mod tools;
pub mod typed;
pub mod write;
mod xml;

#[cfg(test)]
pub mod tests;

pub use answer::{Answer, AnswerKind, WrittenRegex};
pub use decode::{Source, identify, not_text};
pub use machine::{Edge, Label, Machine, State, Transduction};
pub use reader::{Place, Read, Reader};

use crate::diagnostic::{Diagnostic, Notice};

/// A notation's reader. It gives `None` for text that is not in that notation.
type Notation = fn(&mut Reader, &str) -> Option<Read<Answer>>;

/// The most distinctive come first. Text that none of them claims is read as a regex.
const NOTATIONS: [Notation; 12] = [
    xml::read,
    mata::read,
    tools::simulator::read_link,
    drawn::dot::read,
    drawn::wallace_latex::read,
    drawn::tikz::read,
    drawn::mermaid::read,
    tools::python::read,
    read_data,
    typed::rules::read,
    typed::productions::read,
    typed::table::read,
];

impl Reader<'_> {
    /// Reads a file's answer. On failure the notices hold the error.
    pub fn file(&mut self, name: &str, source: &Source) -> (Option<Answer>, Vec<Notice>) {
        let answer = self.answer(&source.text);
        self.finish(name, source, answer)
    }

    /// What was read from a file, with the warnings and any error as notices about it.
    pub fn finish(
        &mut self,
        name: &str,
        source: &Source,
        answer: Read<Answer>,
    ) -> (Option<Answer>, Vec<Notice>) {
        let mut diagnostics: Vec<Diagnostic> =
            source.warning().into_iter().chain(self.warnings.drain(..)).collect();
        let answer = answer.map_err(|error| diagnostics.push(error)).ok();
        (answer, source.notices(name, diagnostics))
    }

    /// Reads an answer that lies at `place` in a larger text.
    pub fn embedded(&mut self, text: &str, place: Place) -> Read<Answer> {
        let earlier = std::mem::take(&mut self.warnings);
        let answer = self.answer(text);
        for warning in std::mem::replace(&mut self.warnings, earlier) {
            self.warn(place.adopt(warning));
        }
        let mut answer = answer.map_err(|error| place.adopt(error))?;
        answer.map_spans(place);
        Ok(answer)
    }

    /// Reads an answer in any notation.
    pub fn answer(&mut self, text: &str) -> Read<Answer> {
        let text = &*self.code_only(text)?;
        if text.trim().is_empty() {
            return Err(Diagnostic::error("empty-answer", "the answer is empty")
                .with_hint("write `ε` for the empty word, or `∅` for the empty language"));
        }
        match NOTATIONS.iter().find_map(|read| read(self, text)) {
            Some(answer) => answer,
            None => typed::regex::read(self, text),
        }
    }
}

/// JSON or YAML: Nerode's own layout, or a tool's.
fn read_data(reader: &mut Reader, text: &str) -> Option<Read<Answer>> {
    (data::is_json_object(text) || native::is_yaml(text)).then(|| {
        let root = data::parse(text, reader.limits)?;
        tools::read(reader, &root).unwrap_or_else(|| native::read(reader, &root))
    })
}

pub use native::{read_machine, read_regex};
