//! Reading which of a given machine's states a student means: `{q0,q1}`, `q0q1`, `q01`, `0,1` or `(p,q)`.

use crate::automata::{Alphabet, StateId};
use crate::notation::typed::cells::members;
use crate::notation::{Machine, latex};

pub struct Names {
    /// The states' names in full, and without the letters that they all begin with.
    spellings: [Alphabet; 2],
    prefix: String,
}

impl Names {
    pub fn new(machine: &Machine) -> Names {
        let full: Vec<String> = machine.states.iter().map(|state| latex::plain(&state.name)).collect();
        let first = full.first().map_or("", |name| name.trim_end_matches(|c: char| c.is_ascii_digit()));
        let shared =
            full.iter().all(|name| name.strip_prefix(first).is_some_and(|rest| rest.parse::<u32>().is_ok()));
        let prefix = if shared { first.to_string() } else { String::new() };
        Names {
            spellings: [0, prefix.len()].map(|skip| Alphabet::new(full.iter().map(|name| &name[skip..]))),
            prefix,
        }
    }

    pub fn state(&self, name: &str) -> Option<StateId> {
        let name = latex::plain(name);
        // `q1` for the state `1` is as clear as `1` for `q1`, unless `q` is a state too.
        let bare = || {
            let rest = name.strip_prefix(['q', 's']).filter(|_| !self.spellings[0].contains(&name[..1]))?;
            self.spellings[0].id(rest)
        };
        self.spellings
            .iter()
            .find_map(|spelling| spelling.id(&name))
            .or_else(bare)
            .map(|id| StateId::new(id.index()))
    }

    /// The set of states that a name stands for, in order.
    pub fn set(&self, name: &str) -> Option<Vec<StateId>> {
        let name = latex::plain(name);
        let name = name
            .strip_prefix(['(', '<', '⟨'])
            .and_then(|inner| inner.strip_suffix([')', '>', '⟩']))
            .unwrap_or(&name);
        let parts = match self.state(name) {
            Some(state) => return Some(vec![state]),
            None if ["dead", "trap", "sink", "empty"].contains(&name.to_lowercase().as_str()) => Vec::new(),
            None => members(name)
                .or_else(|| members(name.strip_prefix(self.prefix.as_str())?))
                .unwrap_or_else(|| vec![name]),
        };
        let mut states =
            parts.into_iter().map(|part| self.run_together(part)).collect::<Option<Vec<_>>>()?.concat();
        states.sort_unstable();
        states.dedup();
        Some(states)
    }

    fn run_together(&self, text: &str) -> Option<Vec<StateId>> {
        let ids = |spelling: &Alphabet, text: &str| {
            spelling.split(&text.replace(['_', '-', '+'], ",")).ok().filter(|ids| !ids.is_empty())
        };
        let short = || ids(&self.spellings[1], text.strip_prefix(self.prefix.as_str()).unwrap_or(text));
        let split = || {
            Some(
                ids(&self.spellings[0], text)
                    .or_else(short)?
                    .into_iter()
                    .map(|id| StateId::new(id.index()))
                    .collect(),
            )
        };
        self.state(text).map(|state| vec![state]).or_else(split)
    }
}

/// The pair that a name stands for, if exactly one way to cut it gives a state of each machine.
pub fn pair([left, right]: &[Names; 2], name: &str) -> Option<[StateId; 2]> {
    let name = latex::plain(name);
    let name = name
        .strip_prefix(['(', '<', '⟨', '[', '{'])
        .and_then(|inner| inner.strip_suffix([')', '>', '⟩', ']', '}']))
        .unwrap_or(&name);
    let cut = |(at, _): (usize, char)| {
        let (head, tail) = name.split_at(at);
        Some([
            left.state(head.trim())?,
            right.state(tail.trim_start_matches([',', ';', ' ', '_', '-', '×', '.']))?,
        ])
    };
    let mut readings: Vec<[StateId; 2]> = name.char_indices().take(200).filter_map(cut).collect();
    readings.dedup();
    readings.pop().filter(|_| readings.is_empty())
}
