//! An [`Answer`] to text, in each notation that Nerode writes.

pub mod diagram;
mod graphs;
mod jflap;
pub mod table;
pub mod yaml;

use std::collections::BTreeMap;

use super::{Answer, Edge, Label, Machine, Read, Reader, Transduction};
use crate::automata::{Alphabet, StateId};
use crate::diagnostic::Diagnostic;
use crate::limits::Limits;
use crate::regex::{Dialect, Printer};

pub use graphs::latex_text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Yaml,
    Table,
    Jflap,
    Dot,
    Tikz,
    Mermaid,
    Svg,
    Mata,
}

impl Format {
    pub const NAMES: [(&str, Format); 8] = [
        ("yaml", Format::Yaml),
        ("table", Format::Table),
        ("jff", Format::Jflap),
        ("dot", Format::Dot),
        ("tikz", Format::Tikz),
        ("mermaid", Format::Mermaid),
        ("svg", Format::Svg),
        ("mata", Format::Mata),
    ];
}

#[derive(Clone, Copy)]
pub struct Settings<'a> {
    pub alphabet: &'a Alphabet,
    pub dialect: Dialect,
    /// How regexes are printed, on their own or as labels.
    pub printer: Printer<'a>,
}

impl<'a> Settings<'a> {
    /// For a reader who knows the alphabet and the dialect.
    pub fn new(alphabet: &'a Alphabet, dialect: Dialect) -> Self {
        Settings { alphabet, dialect, printer: Printer::new(dialect, alphabet) }
    }

    /// An edge's label, with its output if it has one.
    pub fn label(&self, edge: &Edge, machine: &Machine) -> String {
        let input = match &edge.label {
            Label::Symbol(symbol) => symbol.to_string(),
            label => {
                // Bare symbols in a row would look like a list with its commas left out.
                let regex = label.to_regex();
                let is_word = regex.factors().len() > 1
                    && regex
                        .factors()
                        .iter()
                        .all(|factor| matches!(factor.kind, crate::regex::Kind::Symbol(_)));
                if is_word {
                    regex
                        .factors()
                        .iter()
                        .map(|symbol| self.printer.print(symbol))
                        .collect::<Vec<_>>()
                        .join("·")
                } else {
                    self.printer.print(&regex)
                }
            }
        };
        match machine.transduction {
            Some(Transduction::Mealy) => format!("{input}/{}", or_epsilon(&edge.output)),
            _ => input,
        }
    }

    /// The labels from each state to each other, in alphabet order.
    pub fn arrows(&self, machine: &Machine) -> BTreeMap<(StateId, StateId), Vec<String>> {
        let mut edges: Vec<&Edge> = machine.edges.iter().collect();
        edges.sort_by_key(|edge| {
            edge.label
                .symbols()
                .next()
                .and_then(|symbol| self.alphabet.id(symbol))
                .map_or(usize::MAX, |symbol| symbol.index())
        });
        let mut arrows: BTreeMap<_, Vec<String>> = BTreeMap::new();
        edges
            .into_iter()
            .for_each(|edge| arrows.entry((edge.from, edge.to)).or_default().push(self.label(edge, machine)));
        arrows
    }

    /// A comment's text that records the alphabet, if the labels alone would not give it back.
    fn alphabet_comment(&self, machine: &Machine) -> Option<String> {
        let used: rustc_hash::FxHashSet<_> =
            machine.edges.iter().flat_map(|edge| edge.label.symbols()).collect();
        let is_plain = |symbol: &&crate::automata::Symbol| {
            symbol.len() == 1
                && symbol.chars().all(|c| c.is_ascii_alphanumeric() && !"eEU".contains(c))
                && used.contains(symbol)
        };
        let is_evident = self.alphabet.symbols().iter().all(|symbol| is_plain(&symbol))
            && machine.edges.iter().all(|edge| !matches!(edge.label, Label::Regex(_)));
        (!is_evident).then(|| {
            format!(
                "alphabet: {}",
                yaml::escaped(&serde_json::json!(self.alphabet.symbols()).to_string())
                    .replace('-', "\\u002d")
            )
        })
    }
}

fn or_epsilon(output: &str) -> &str {
    if output.is_empty() { "ε" } else { output }
}

/// A state's name as it is drawn, with a Moore machine's output.
pub fn shown_name(machine: &Machine, state: StateId) -> String {
    match machine.transduction {
        Some(Transduction::Moore) => {
            format!("{}/{}", machine.name(state), or_epsilon(&machine.states[state].output))
        }
        _ => machine.name(state).into(),
    }
}

/// The answer in its most natural notation.
pub fn plain(answer: &Answer, settings: &Settings) -> String {
    match answer {
        Answer::Regex(written) => settings.printer.print(&written.regex) + "\n",
        Answer::Machine(machine) => table::write(machine, settings),
        Answer::Grammar(machine) => grammar(machine, settings),
    }
}

/// The answer in `format`. Only YAML and JFLAP have a place for a regex, so for the others it must be a machine.
///
/// Not every notation can hold every symbol. So the text is read back, and refused unless it means the same.
pub fn checked(answer: &Answer, format: Format, settings: &Settings, limits: &Limits) -> Read<String> {
    let labels = Settings { printer: Printer::neutral(settings.alphabet), ..*settings };
    let text = match (answer, format) {
        (_, Format::Jflap) => jflap::write(answer, settings, limits)?,
        (Answer::Regex(written), _) => {
            return Ok(yaml::document(&serde_json::json!({"regex": settings.printer.print(&written.regex)})));
        }
        (Answer::Machine(machine) | Answer::Grammar(machine), _) => match format {
            Format::Svg => return diagram::standalone(machine, settings),
            Format::Mata => {
                return graphs::mata(&machine.expanded(settings.alphabet, &mut limits.budget())?, settings);
            }
            Format::Table => table::write(machine, &labels),
            Format::Dot => graphs::dot(machine, &labels),
            Format::Tikz => graphs::tikz(machine, &labels),
            Format::Mermaid => graphs::mermaid(machine, &labels),
            Format::Yaml | Format::Jflap => yaml::document(&yaml::machine(machine, &labels)),
        },
    };
    let is_ordinary =
        settings.alphabet.symbols().iter().all(|symbol| symbol.chars().all(char::is_alphanumeric));
    if (is_ordinary && text.len() > 100_000) || reads_back(&text, answer, settings, limits) {
        return Ok(text);
    }
    let name = crate::text::name_of(&Format::NAMES, format);
    Err(Diagnostic::error(
        "impossible",
        format!("these symbols cannot be written as `{name}` so that they read back the same"),
    )
    .with_hint("choose another format"))
}

fn reads_back(text: &str, answer: &Answer, settings: &Settings, limits: &Limits) -> bool {
    let Ok(read) = Reader::new(settings.dialect, None, &Limits::lifted()).answer(text) else { return false };
    let has_same_language = || {
        let [before, after] =
            [answer, &read].map(|side| side.to_nfa(settings.alphabet, &mut limits.budget()));
        crate::automata::equivalent(&before?, &after?, limits)
    };
    let outputs = |answer: &Answer| {
        answer.machine().filter(|_| answer.is_transducer()).map(|machine| {
            let edges = machine.edges.iter().map(|edge| {
                (
                    edge.label.symbols().next().cloned(),
                    edge.output.clone(),
                    machine.states[edge.to].output.clone(),
                )
            });
            edges.collect::<std::collections::BTreeSet<_>>()
        })
    };
    read.symbols().all(|symbol| settings.alphabet.contains(&symbol))
        && outputs(answer) == outputs(&read)
        && has_same_language() != Ok(false)
}

/// The right-linear grammar of a machine, with the start variable's rules first.
pub fn grammar(machine: &Machine, settings: &Settings) -> String {
    let rules = rules(&machine.with_one_start(), settings.alphabet);
    let spaced = settings.alphabet.symbols().iter().any(|symbol| symbol.len() > 1)
        || rules.iter().any(|(left, _)| left.len() > 1);
    let terminal = |symbol: &String| match symbol.len() == 1
        && symbol.chars().all(|c| c.is_ascii_digit() || (c.is_ascii_lowercase() && c != 'e'))
    {
        true => symbol.clone(),
        false if symbol.contains('"') => format!("'{symbol}'"),
        false => format!("\"{symbol}\""),
    };
    let alternative = |(terminals, variable): &Alternative| {
        let items: Vec<String> = terminals.iter().map(terminal).chain(variable.clone()).collect();
        or_epsilon(&items.join(if spaced { " " } else { "" })).to_string()
    };
    let line = |(left, right): &(String, Vec<Alternative>)| match right.is_empty() {
        true => format!("{left} → ∅\n"),
        false => format!("{left} → {}\n", right.iter().map(alternative).collect::<Vec<_>>().join(" | ")),
    };
    rules.iter().map(line).collect()
}

/// Terminals, and then perhaps a variable.
type Alternative = (Vec<String>, Option<String>);

/// Each variable with its alternatives, for a machine with one start and no regex as a label.
fn rules(machine: &Machine, alphabet: &Alphabet) -> Vec<(String, Vec<Alternative>)> {
    let mut order: Vec<StateId> = machine.state_ids().collect();
    order.sort_by_key(|&state| !machine.states[state].start);
    let is_free = |letter: &char| !alphabet.symbols().iter().any(|symbol| symbol.starts_with(*letter));
    let letters: Vec<char> = "SABCDFGHIJKLMNPQRTVWXYZ".chars().filter(is_free).collect();
    let mut names = vec![String::new(); order.len()];
    for (index, &state) in order.iter().enumerate() {
        names[state] =
            if order.len() <= letters.len() { letters[index].into() } else { format!("<{index}>") };
    }
    let mut alternatives = vec![Vec::new(); order.len()];
    for edge in &machine.edges {
        alternatives[edge.from]
            .push((edge.label.symbols().map(ToString::to_string).collect(), Some(names[edge.to].clone())));
    }
    let rule = |&state: &StateId| {
        let ending = machine.states[state].accepting.then(Alternative::default);
        (names[state].clone(), std::mem::take(&mut alternatives[state]).into_iter().chain(ending).collect())
    };
    order.iter().map(rule).collect()
}
