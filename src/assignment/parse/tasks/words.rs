//! Problems that ask for words. Each is checked to have an answer.

use super::Parsed;
use super::constructions::{AUTOMATA, machine, state};
use crate::assignment::blocks::word;
use crate::assignment::parse::Spec;
use crate::assignment::reference::Reading;
use crate::assignment::{Ask, Reference, Task, WordsTask};
use crate::automata::Alphabet;
use crate::diagnostic::Diagnostic;
use crate::notation::Answer;
use crate::notation::data::Node;

/// More words than anyone would write out.
const MOST_WORDS: usize = 200;

/// Reads `count` languages, from `given` or from `reference`, and asks about them.
fn read<'a>(
    spec: &mut Spec<'a>,
    node: &'a Node,
    (reading, count): (Reading, usize),
    ask: impl FnOnce(&mut Spec<'a>, &[Reference], &Alphabet) -> Option<Ask>,
) -> Parsed {
    let source = node.get("reference").or_else(|| spec.required(node, "given"))?;
    if source.has("withheld") {
        return Some((Task::Withheld, reading.alphabet.cloned().unwrap_or_default()));
    }
    if node.has("reference") && node.has("given") {
        return spec.report(Err(Diagnostic::error(
            "duplicate",
            "give either `given`, which students see, or `reference`, which they do not",
        )
        .at(source.span())));
    }
    let nodes = if count == 2 {
        spec.pair(source, "languages, or name two `states`")?.to_vec()
    } else {
        vec![source]
    };
    let (languages, alphabet) = spec.references(&nodes, reading)?;
    let task = WordsTask { ask: ask(spec, &languages, &alphabet)?, languages, shown: node.has("given") };
    let is_written =
        |language: &Reference| language.answer.as_ref().is_some_and(|answer| !answer.is_transducer());
    let message = match task.solution(&spec.limits) {
        Err(reached) => return spec.report(Err(Diagnostic::from(reached).at(source.span()))),
        Ok(_) if task.shown && !task.languages.iter().all(is_written) => {
            "a `given` is shown to students, so it must be a regex, an automaton or a grammar"
        }
        Ok(None) => "this problem has no answer",
        Ok(Some(_)) => return Some((Task::Words(task), alphabet)),
    };
    spec.report(Err(Diagnostic::error("impossible", message).at(source.span())))
}

fn count(node: &Node) -> crate::notation::Read<usize> {
    node.whole_number()
        .ok()
        .filter(|count| (1..=MOST_WORDS).contains(count))
        .ok_or_else(|| node.expected(&format!("a number from 1 to {MOST_WORDS}")))
}

pub fn members<'a>(spec: &mut Spec<'a>, node: &'a Node, reading: Reading, inside: bool) -> Parsed {
    let count = spec.optional(node, "count", count).unwrap_or(1);
    read(spec, node, (reading, 1), |_, _, _| Some(Ask::Members { inside, count }))
}

pub fn shortest<'a>(spec: &mut Spec<'a>, node: &'a Node, reading: Reading) -> Parsed {
    read(spec, node, (reading, 1), |_, _, _| Some(Ask::Shortest))
}

pub fn distinguish<'a>(spec: &mut Spec<'a>, node: &'a Node, reading: Reading) -> Parsed {
    let Some(states) = node.get("states") else {
        return read(spec, node, (reading, 2), |_, _, _| Some(Ask::Distinguish));
    };
    read(spec, node, (reading, 1), |spec, languages, _| {
        let given = spec.report(machine(languages[0].clone(), &AUTOMATA))?;
        let [p, q] = spec.pair(states, "states")?.map(|name| spec.report(state(&given, name)));
        Some(Ask::DistinguishStates([p?, q?]))
    })
}

pub fn pumping<'a>(spec: &mut Spec<'a>, node: &'a Node, reading: Reading) -> Parsed {
    read(spec, node, (reading, 1), |spec, languages, alphabet| {
        let word = spec.required(node, "word").and_then(|value| spec.report(word(value, alphabet)))?;
        let states =
            languages[0].answer.as_ref().and_then(Answer::machine).map(|machine| machine.states.len());
        let length = spec
            .optional(node, "length", count)
            .or(states.filter(|_| node.has("given")))
            .unwrap_or(word.len());
        Some(Ask::Pumping { word, length })
    })
}

pub fn lower_bound<'a>(spec: &mut Spec<'a>, node: &'a Node, reading: Reading) -> Parsed {
    read(spec, node, (reading, 1), |spec, languages, _| {
        let all = || languages[0].language.dfa().map_or(1, |dfa| dfa.state_count().min(MOST_WORDS));
        Some(Ask::LowerBound { count: spec.optional(node, "count", count).unwrap_or_else(all) })
    })
}
