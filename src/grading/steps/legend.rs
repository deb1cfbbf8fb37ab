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
    // Spaces in place of the legend keep every other line where it was.
    let mut table = text.to_string();
    legend.iter().for_each(|(.., span)| table.replace_range(span.range(), &" ".repeat(span.range().len())));

    let earlier = reader.warnings.len();
    let named = (!legend.is_empty()).then(|| super::machine(reader, &table).ok()).flatten().and_then(
        |mut machine| {
            for state in &mut machine.states {
                state.note = legend.iter().find(|(name, ..)| *name == state.name)?.1.as_str().into();
            }
            Some(machine).filter(|machine| machine.states.len() == legend.len())
        },
    );
    named.map(Ok).unwrap_or_else(|| {
        reader.warnings.truncate(earlier);
        super::machine(reader, text)
    })
}
