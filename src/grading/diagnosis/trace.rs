//! Following a word through the student's own states, or along their regex.

use super::{Marks, hint};
use crate::automata::{Alphabet, Nfa, StateId, SymbolId};
use crate::course::runs::{Configuration, accepting_path};
use crate::course::{Desk, from_regex};
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limits;
use crate::notation::{Answer, Machine, WrittenRegex};
use crate::text::quote;

/// `nfa` is the answer's automaton over `alphabet`.
pub fn trace(
    answer: &Answer,
    (alphabet, nfa): (&Alphabet, &Nfa),
    word: &[SymbolId],
    limits: &Limits,
    marks: &mut Marks,
) -> Option<Diagnostic> {
    limits.budget().spend((word.len() + 1).saturating_mul(nfa.state_count())).ok()?;
    match answer {
        Answer::Regex(written) => along_regex(written, alphabet, word, limits, marks),
        Answer::Machine(machine) => Some(through_machine(machine, (alphabet, nfa), word, marks)),
        Answer::Grammar(machine) => {
            let variables = accepting_path(nfa, word)?
                .into_iter()
                .filter_map(|(state, _)| machine.states.get(state.index()))
                .filter(|state| state.span != Span::default());
            let names: Vec<&str> = variables.map(|state| state.name.as_str()).collect();
            Some(hint(
                "trace",
                format!(
                    "your grammar derives {} by way of {}",
                    quote(alphabet.spell(word)),
                    quote(names.join(", "))
                ),
            ))
        }
    }
}

/// `p –a→ q –b→ r`. States inside an edge that reads several symbols are not the student's, and are passed over.
pub fn written_path(
    machine: &Machine,
    alphabet: &Alphabet,
    word: &[SymbolId],
    path: &[Configuration],
) -> String {
    let own: Vec<&Configuration> =
        path.iter().filter(|(state, _)| state.index() < machine.states.len()).collect();
    let steps = own.windows(2).map(|pair| {
        format!(" –{}→ {}", alphabet.spell(&word[pair[0].1..pair[1].1]), machine.name(pair[1].0))
    });
    own.first().map(|(start, _)| machine.name(*start).to_string()).into_iter().chain(steps).collect()
}

fn through_machine(
    machine: &Machine,
    (alphabet, nfa): (&Alphabet, &Nfa),
    word: &[SymbolId],
    marks: &mut Marks,
) -> Diagnostic {
    let is_own = |state: &StateId| state.index() < machine.states.len();
    let spelt = quote(alphabet.spell(word));
    let sets: Vec<Vec<StateId>> = nfa.trace(word).take_while(|states| !states.is_empty()).collect();
    let single = sets
        .iter()
        .zip(0..)
        .map(|(states, read)| (states.len() == 1 && is_own(&states[0])).then(|| (states[0], read)))
        .collect::<Option<Vec<_>>>();
    let stuck_on = word.get(sets.len().saturating_sub(1)).map(|&symbol| quote(alphabet.name(symbol)));

    let Some(path) = accepting_path(nfa, word).or(single).filter(|path| !path.is_empty()) else {
        let own: Vec<Vec<StateId>> =
            sets.iter().map(|states| states.iter().copied().filter(is_own).collect()).collect();
        let is_taken = |edge: &&crate::notation::Edge| {
            let reads = |at: usize| {
                edge.label.symbols().eq([alphabet.name(word[at])]) && own[at].contains(&edge.from)
            };
            (0..own.len() - 1).any(reads)
                || (edge.label.symbols().next().is_none()
                    && own.iter().any(|states| states.contains(&edge.from)))
        };
        marks.highlight.edges = machine
            .edges
            .iter()
            .filter(|_| !own.is_empty())
            .filter(is_taken)
            .map(|edge| (edge.from, edge.to))
            .collect();
        (marks.highlight.states, marks.highlight.ends) =
            (own.concat(), own.last().cloned().unwrap_or_default());
        let steps =
            own.iter().skip(1).zip(word).map(|(states, &symbol)| {
                format!(" –{}→ {}", alphabet.name(symbol), machine.set_name(states))
            });
        let run: String =
            own.first().map(|states| machine.set_name(states)).into_iter().chain(steps).collect();
        let end = stuck_on.map_or("none of the last accepts".into(), |symbol| {
            format!("none of the last has a move on {symbol}")
        });
        return hint(
            "trace",
            format!("on {spelt} your machine can be in the states {}, and {end}", quote(run)),
        );
    };

    let states: Vec<StateId> = path.iter().map(|&(state, _)| state).filter(is_own).collect();
    marks.show_path(&states);
    let last = states[states.len() - 1];
    let name = quote(machine.name(last));
    let end = match stuck_on {
        _ if nfa.accepts(word) => "accepts".into(),
        Some(symbol) => format!("has no move on {symbol}"),
        None => "does not accept".into(),
    };
    let message = match states.len() {
        1 => format!("on {spelt} your machine never leaves the start {name}, which {end}"),
        _ => format!(
            "on {spelt} your machine goes {}, and {name} {end}",
            quote(written_path(machine, alphabet, word, &path))
        ),
    };
    hint("trace", message)
}

/// In the position automaton, each state is one symbol of the regex.
fn along_regex(
    written: &WrittenRegex,
    alphabet: &Alphabet,
    word: &[SymbolId],
    limits: &Limits,
    marks: &mut Marks,
) -> Option<Diagnostic> {
    let desk = &mut Desk::new(alphabet, written.dialect, limits);
    let positions = from_regex::glushkov(&written.regex, desk).ok()?;
    let nfa = positions.to_nfa(alphabet, &mut desk.budget).ok()?;
    let spelt = |part: &[SymbolId]| quote(alphabet.spell(part));
    let spans = |states: &mut dyn Iterator<Item = StateId>| {
        states
            .filter(|state| state.index() > 0)
            .map(|state| positions.states[state].span)
            .collect::<Vec<Span>>()
    };

    let message = if let Some(path) = accepting_path(&nfa, word) {
        marks.spans = spans(&mut path.iter().map(|&(state, _)| state));
        let branches = written.regex.branches();
        let is_used = |branch: &&crate::regex::Regex| {
            marks
                .spans
                .first()
                .map_or(branch.is_nullable(), |first| branch.span.range().contains(&first.start()))
        };
        let branch = branches
            .iter()
            .find(is_used)
            .filter(|_| branches.len() > 1)
            .and_then(|branch| written.text.get(branch.span.range()));
        let through = branch
            .filter(|text| !text.is_empty())
            .map(|text| format!(" through the branch {}", quote(text)))
            .unwrap_or_default();
        let symbols = marks
            .spans
            .iter()
            .map(|span| 1 + written.text.get(..span.start()).map_or(0, |head| head.chars().count()));
        match word.len() {
            0 => format!("your regex matches `ε`{through}, where every part can be empty"),
            1..=12 => format!(
                "your regex matches {}{through}, using its characters number {}",
                spelt(word),
                crate::text::list(symbols, "and")
            ),
            _ => format!("your regex matches {}{through}", spelt(word)),
        }
    } else {
        let sets: Vec<Vec<StateId>> = nfa.trace(word).take_while(|states| !states.is_empty()).collect();
        let read = sets.len().checked_sub(1)?;
        marks.spans = spans(&mut sets[read].iter().copied());
        match word.get(read).map(|&symbol| quote(alphabet.name(symbol))) {
            Some(symbol) if read == 0 => format!("no match of your regex can begin with {symbol}"),
            Some(symbol) => format!(
                "your regex matches {} as far as {}, but cannot go on with {symbol}",
                spelt(word),
                spelt(&word[..read])
            ),
            None if read == 0 => "every match of your regex needs at least one symbol".into(),
            None => format!("your regex reads all of {}, but cannot end there", spelt(word)),
        }
    };
    let span = marks.spans.iter().copied().reduce(Span::to).map(|span| written.place.map(span));
    Some(hint("trace", message).at(span))
}
