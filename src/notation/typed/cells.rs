//! What a cell names: one state, several or none.
//!
//! `{p,q}` is two targets in an NFA, but one state after the subset construction. The rows tell which.

use rustc_hash::FxHashMap;

use crate::automata::{Alphabet, StateId};
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::sketch::Sketch;
use crate::notation::{Place, Read, Reader, latex};
use crate::text::{quote, quote_list};

/// A machine whose states with rows of their own are all known.
pub struct Rows {
    pub sketch: Sketch,
    /// The rows' names, and the rows by their [`key`].
    names: Alphabet,
    row_count: usize,
    by_key: FxHashMap<String, StateId>,
    /// All states by their keys in lower case, where that leaves no doubt.
    by_lower_key: FxHashMap<String, Option<StateId>>,
    /// Whether it is free text, where `q2q3` may be two states. A spec or a tool would have written a list.
    is_typed: bool,
    /// Whether `(q,1)` is a target and an output, and not two targets.
    has_pairs: bool,
}

/// Words that make a phrase of a cell, unless they are states or stand alone.
const DESCRIBING: [&str; 16] = [
    "all",
    "any",
    "because",
    "but",
    "each",
    "every",
    "except",
    "for",
    "if",
    "is",
    "not",
    "otherwise",
    "since",
    "the",
    "to",
    "when",
];

/// A name without markup, or spaces after its commas. In a product, `[p,q]` and `[q,p]` are two rows.
fn spelt(name: &str) -> String {
    latex::plain(name).replace(", ", ",")
}

/// A name without the spaces, markup and order of members that do not make it another.
fn key(name: &str) -> String {
    let name = latex::plain(name);
    match members(&name) {
        Some(mut members) if !name.starts_with('(') => {
            members.sort_unstable();
            format!("{{{}}}", members.join(","))
        }
        _ => name.replace(' ', ""),
    }
}

/// The members of `{p,q}`, `[p,q]`, `p,q` or `∅`.
pub fn members(cell: &str) -> Option<Vec<&str>> {
    if matches!(cell, "∅" | "Ø" | "ø" | "⌀" | "φ" | "ϕ" | "Φ" | "phi") {
        return Some(Vec::new());
    }
    let inside = [('{', '}'), ('[', ']')]
        .iter()
        .find_map(|&(open, close)| latex::enclosed(cell, open, close).filter(|(_, after)| after.is_empty()));
    let parts =
        super::split_outside(inside.map_or(cell, |(inside, _)| inside), |c| c == ',' || c.is_whitespace());
    let parts: Vec<&str> = parts.filter(|part| !part.is_empty()).collect();
    (inside.is_some() || parts.len() > 1).then_some(parts)
}

fn not_a_state(text: &str, span: Span) -> Diagnostic {
    Diagnostic::error("unknown-state", format!("{} is not the name of a state", quote(text)))
        .at(span)
        .with_hint("write each state out, as in `{p, q, r}`, with no other words")
}

impl Rows {
    pub fn new(sketch: Sketch, is_typed: bool) -> Rows {
        let states = &sketch.machine.states;
        let names = Alphabet::new(
            states.iter().take(200).map(|state| state.name.clone()).filter(|name| !name.is_empty()),
        );
        let (by_key, by_lower_key) = Default::default();
        let mut rows =
            Rows { row_count: states.len(), sketch, names, by_key, by_lower_key, is_typed, has_pairs: false };
        StateId::up_to(rows.row_count).for_each(|state| rows.index(state));
        rows
    }

    fn index(&mut self, state: StateId) {
        let name = self.sketch.machine.name(state);
        let key = key(name);
        self.by_key.insert(spelt(name), state);
        self.by_lower_key.entry(key.to_lowercase()).and_modify(|twin| *twin = None).or_insert(Some(state));
        self.by_key.entry(key).or_insert(state);
    }

    fn find(&self, name: &str) -> Option<StateId> {
        let by = |key: String| self.by_key.get(&key).copied();
        let as_singleton = || by(format!("{{{}}}", key(name)));
        self.sketch.get(name).or_else(|| by(spelt(name))).or_else(|| by(key(name))).or_else(as_singleton)
    }

    pub fn resolve(&mut self, reader: &mut Reader, cell: &str, span: Span) -> Read<Vec<StateId>> {
        if let Some(state) = self.find(cell) {
            return Ok(vec![state]);
        }
        let plain = latex::plain(cell);
        if plain.chars().all(|c| "-–—−_/".contains(c))
            || matches!(plain.to_lowercase().as_str(), "none" | "n/a")
        {
            return Ok(Vec::new());
        }
        let mut words =
            plain.split(',').filter(|part| part.trim().contains(' ')).flat_map(str::split_whitespace);
        let is_describing =
            |word: &&str| DESCRIBING.contains(&word.trim_matches(['(', ')'])) && self.find(word).is_none();
        if let Some(word) = words.find(is_describing).filter(|_| self.is_typed) {
            return Err(not_a_state(word, span));
        }
        let rows_are_sets =
            self.names.symbols().iter().any(|name| name.starts_with(['{', '[']) && name.len() > 2);
        match self.listed(&plain) {
            Some(members)
                if members.is_empty()
                    || !rows_are_sets
                    || members.iter().all(|member| self.sketch.get(member).is_some()) =>
            {
                members.into_iter().map(|member| self.one(reader, member, span)).collect()
            }
            None if let Some(states) = self.split(&plain) => {
                let names = quote_list(states.iter().map(|&state| self.sketch.machine.name(state)), "and");
                let warning =
                    Diagnostic::warning("read-as", format!("{} was read as the states {names}", quote(cell)));
                reader.warn(
                    warning.at(span).with_hint("write a set as `{p,q}`; if it is one state, give it a row"),
                );
                Ok(states)
            }
            _ => Ok(vec![self.one(reader, &plain, span)?]),
        }
    }

    /// The members of a set. By hand, one is also written `p|q`, `p or q`, `{p} ∪ {q}` or `(p,q)`.
    fn listed<'a>(&self, cell: &'a str) -> Option<Vec<&'a str>> {
        if !self.is_typed {
            return members(cell);
        }
        let bracketed = cell.strip_prefix('(').and_then(|inside| members(inside.strip_suffix(')')?));
        let rows_are_pairs = self.names.symbols().iter().any(|name| name.starts_with('('));
        let parts = super::split_outside(cell, |c| ";|∪".contains(c)).flat_map(|part| part.split(" or "));
        let parts: Vec<&str> = parts.map(str::trim).filter(|part| !part.is_empty()).collect();
        match bracketed
            .filter(|members| !rows_are_pairs && members.iter().all(|name| self.find(name).is_some()))
        {
            None if parts.len() > 1 => {
                Some(parts.into_iter().flat_map(|part| members(part).unwrap_or_else(|| vec![part])).collect())
            }
            None => members(cell),
            bracketed => bracketed,
        }
    }

    /// The state with this name, which is added if it has no row.
    fn one(&mut self, reader: &mut Reader, name: &str, span: Span) -> Read<StateId> {
        if let Some(state) = self.find(name) {
            return Ok(state);
        }
        if let Some(&Some(state)) = self.by_lower_key.get(&key(name).to_lowercase()).filter(|_| self.is_typed)
        {
            let message =
                format!("{} was read as the state {}", quote(name), quote(self.sketch.machine.name(state)));
            reader.warn(Diagnostic::warning("read-as", message).at(span));
            return Ok(state);
        }
        let is_range = name
            .split_once(['-', '–'])
            .is_some_and(|(first, last)| self.find(first).and(self.find(last)).is_some());
        let has_signs =
            name.contains(['…', '"', '=', ':', '∖']) || name.contains("..") || name.ends_with("dots");
        if self.is_typed && (is_range || has_signs) {
            return Err(not_a_state(name, span));
        }
        let state = self.sketch.mention(name, span);
        self.index(state);
        Ok(state)
    }

    /// Takes the cells for a Mealy machine's if each is a state and then something else, as in `(q,1)` or `q,1`.
    pub fn find_pairs<'a>(&mut self, mut cells: impl Iterator<Item = &'a str>) {
        self.has_pairs = cells.all(|cell| self.pair(cell).is_some());
    }

    fn pair<'a>(&self, cell: &'a str) -> Option<(&'a str, &'a str)> {
        let inside = cell.strip_prefix('(').and_then(|inside| inside.strip_suffix(')')).unwrap_or(cell);
        let (target, output) =
            inside.rsplit_once(',').map(|(target, output)| (target.trim(), output.trim()))?;
        let is_pair = self.find(cell).is_none() && self.find(target).is_some() && self.find(output).is_none();
        is_pair.then_some((target, output))
    }

    /// Adds the moves that a cell gives. `q/1` is a move to `q` with the output `1`.
    pub fn add_moves(
        &mut self,
        reader: &mut Reader,
        from: StateId,
        (label, place): (&str, Place),
        cell: &str,
        span: Span,
    ) -> Read<()> {
        reader.charge(cell, span)?;
        let with_output = cell
            .rsplit_once('/')
            .filter(|(target, _)| self.find(cell).is_none() && self.find(target.trim()).is_some())
            .or_else(|| self.has_pairs.then(|| self.pair(cell))?);
        let (targets, label) = with_output
            .map_or((cell, label.into()), |(target, output)| (target.trim(), format!("{label}/{output}")));
        for to in self.resolve(reader, targets, span)? {
            reader.charge(&label, place.span)?;
            self.sketch.typed_edge(from, &label, to, place);
        }
        Ok(())
    }

    /// `q2q3` as its states. Not `10` as `1` and `0`, which is more likely a state without a row.
    fn split(&self, cell: &str) -> Option<Vec<StateId>> {
        let names = self
            .names
            .split(cell)
            .ok()
            .filter(|_| self.is_typed && !cell.bytes().all(|byte| byte.is_ascii_digit()))?;
        names.iter().map(|&name| self.sketch.get(self.names.name(name))).collect()
    }

    /// Refuses moves that neither begin at a start nor lead to a state with moves. Such text was laid out some other
    /// way, as a table is whose states run across the top.
    pub fn check_connected(&self, starts: &[StateId]) -> Read<()> {
        let machine = &self.sketch.machine;
        let has_row = |state: StateId| state.index() < self.row_count;
        if self.row_count < 2 || starts.iter().copied().chain(machine.starts()).any(has_row) {
            return Ok(());
        }
        let targets = self.sketch.targets();
        if targets.is_empty() || targets.into_iter().any(has_row) {
            return Ok(());
        }
        let first = &machine.states[0];
        let message = format!(
            "{} and the names below it seem not to be states, since none is the start and no move leads to one",
            quote(&first.name)
        );
        Err(Diagnostic::error("ambiguous", message).at(first.span).with_hint(
            "give a table a row for each state and a column for each symbol, or write moves as `δ(p, a) = q`",
        ))
    }

    /// Marks the start and accepting states, and warns of names that look like slips.
    pub fn finish(mut self, reader: &mut Reader, starts: &[StateId], accepting: &[StateId]) -> Read<Sketch> {
        starts.iter().for_each(|&state| self.sketch.state(state).start = true);
        accepting.iter().for_each(|&state| self.sketch.state(state).accepting = true);
        let targets = self.sketch.targets();
        let states = &self.sketch.machine.states;
        let is_symbol = |&to: &StateId| {
            to.index() >= self.row_count && !states[to].accepting && reader.declares(&states[to].name)
        };
        if let Some(&first) = targets.iter().min().filter(|_| targets.iter().all(is_symbol)) {
            let message = format!(
                "every move leads to a symbol such as {}, and none to a state",
                quote(&states[first].name)
            );
            return Err(Diagnostic::error("ambiguous", message).at(states[first].span).with_hint(
                "a move is a state, a symbol and then its target; a table has a column for each symbol",
            ));
        }
        for (index, state) in self.sketch.machine.states.iter().enumerate().skip(self.row_count) {
            let is_trap = ["dead", "trap", "sink", "err", "error", "reject", "fail"]
                .iter()
                .any(|word| state.name.to_lowercase().contains(word));
            let is_entered = targets.contains(&StateId::new(index)) || (state.start && self.row_count == 0);
            let message = match () {
                () if !is_entered => format!("{} is not a state that any move mentions", quote(&state.name)),
                () if !state.accepting && !is_trap => {
                    format!("{} has no moves of its own, so it was read as a dead end", quote(&state.name))
                }
                () => continue,
            };
            let meant =
                crate::text::closest(&state.name, self.names.symbols().iter().map(|name| name.as_str()));
            let hint =
                meant.map_or("check its spelling".into(), |meant| format!("did you mean {}?", quote(meant)));
            reader.warn(Diagnostic::warning("unknown-state", message).at(state.span).with_hint(hint));
            if reader.has_warned_enough() {
                break;
            }
        }
        Ok(self.sketch)
    }
}
