//! A table whose states have short names, with lines such as `A = {q0,q1}` that say which subset each is.

use super::names::Names;
use crate::diagnostic::Span;
use crate::notation::{Machine, Read, Reader, latex, typed};

/// Nobody writes out more subsets than this.
const MOST_ENTRIES: usize = 1000;

/// The machine, with each state's subset as its note if the text has a line for every state.
pub fn read(reader: &mut Reader, text: &str, given: &Machine) -> Read<Machine> {
    let names = Names::new(given);
    let entry = |line| {
        let (name, set) = str::split_once(line, '=').filter(|(name, _)| !name.contains(['(', ':']))?;
        names.set(set.trim()).map(|_| (latex::plain(name), latex::plain(set), Span::of(line, text)))
    };
    let legend: Vec<_> =
        typed::lines(reader, text).into_iter().filter_map(entry).take(MOST_ENTRIES).collect();
    if !legend.is_empty() {
        let earlier = reader.warnings.len();
        if let Some(machine) = explained(reader, text, &legend) {
            return Ok(machine);
        }
        reader.warnings.truncate(earlier);
    }
    super::machine(reader, text)
}

/// The machine in the rest of the text, if the legend names exactly its states.
fn explained(reader: &mut Reader, text: &str, legend: &[(String, String, Span)]) -> Option<Machine> {
    // Spaces in place of the legend keep every other line where it was.
    let mut table = text.to_string();
    legend.iter().for_each(|(.., span)| table.replace_range(span.range(), &" ".repeat(span.range().len())));
    let mut machine = super::machine(reader, &table).ok()?;
    for state in &mut machine.states {
        let (_, set, _) = legend.iter().find(|(name, ..)| *name == state.name)?;
        state.note = set.into();
    }
    (machine.states.len() == legend.len()).then_some(machine)
}
