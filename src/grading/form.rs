//! Whether an answer has the form that was asked for, whatever its language.

use crate::assignment::{Form, LanguageTask};
use crate::automata::Alphabet;
use crate::course::minimize::Refinement;
use crate::diagnostic::{Diagnostic, Feedback};
use crate::notation::{Answer, AnswerKind, Machine};
use crate::text::{plural, quote};

pub fn wrong_kind(form: Form, kind: AnswerKind) -> Diagnostic {
    let message = format!("{} was asked for, but this is {}", form.described(), kind.described());
    let error = Diagnostic::error("wrong-kind", message);
    match form {
        Form::Transducer => error.with_hint(
            "write outputs as `a/1` on an edge or `q/1` in a cell, or in a column headed `output`",
        ),
        _ => error,
    }
}

/// Each way in which the answer is not as asked.
pub fn faults(task: &LanguageTask, answer: &Answer, alphabet: &Alphabet) -> Vec<Diagnostic> {
    let (kind, require) = (answer.kind(), task.require);
    let form = match task.form {
        Form::Any | Form::Nfa if require.minimal => Form::Dfa,
        Form::Any if require.complete || require.max_states.is_some() => Form::Nfa,
        form => form,
    };
    let fits = match form {
        Form::Any => true,
        Form::Regex => {
            kind == AnswerKind::Regex
                || answer.machine().is_some_and(|machine| machine.only_label().is_some())
        }
        Form::Dfa | Form::Nfa => matches!(kind, AnswerKind::Dfa | AnswerKind::Nfa),
        Form::Grammar => kind == AnswerKind::Grammar,
        Form::Transducer => answer.is_transducer(),
    };
    if !fits {
        return vec![wrong_kind(form, kind)];
    }
    let Some(machine) = answer.machine() else { return Vec::new() };

    let mut faults = Vec::new();
    if let Some(fault) = machine.nondeterminism().filter(|_| form == Form::Dfa) {
        let (reason, span) = fault.explain(machine);
        faults.push(
            Diagnostic::error("nondeterministic", format!("a DFA was asked for, but {reason}")).at(span),
        );
    } else if require.minimal {
        faults.extend(redundancy(machine, alphabet));
    }
    if let Some((state, symbol)) = machine.missing_move(alphabet).filter(|_| require.complete) {
        let message = format!(
            "every state needs a move on every symbol, but {} has none on {}",
            quote(machine.name(state)),
            quote(symbol)
        );
        faults.push(
            Diagnostic::error("incomplete", message)
                .at(machine.states[state].span)
                .with_hint("a dead state needs its loops too"),
        );
    }
    // Edges that read words hide the states between their symbols.
    let hidden: usize = machine.edges.iter().map(|edge| edge.label.symbols().count().saturating_sub(1)).sum();
    if let Some(most) = require.max_states.filter(|&most| machine.states.len() + hidden > most) {
        let counting =
            if hidden > 0 { ", counting those inside edges that read several symbols" } else { "" };
        let message = format!(
            "at most {} may be used, but this has {}{counting}",
            plural(most, "state"),
            machine.states.len() + hidden
        );
        faults.push(Diagnostic::error("too-many-states", message));
    }
    faults
}

/// Why a deterministic machine is not minimal. It may have one dead state, or none.
fn redundancy(machine: &Machine, alphabet: &Alphabet) -> Vec<Diagnostic> {
    let reachable = machine.reachable();
    let refinement = Refinement::new(machine, alphabet);
    let classes = refinement.table.classes(&refinement.first().0);
    let mut firsts = rustc_hash::FxHashMap::default();
    let reason = machine.state_ids().find_map(|state| {
        let name = quote(machine.name(state));
        let reason = match *firsts.entry(classes[state]).or_insert(state) {
            _ if !reachable[state] => format!("no word reaches {name}"),
            first if first != state && reachable[first] => format!(
                "{} and {name} can be merged, since no word tells them apart",
                quote(machine.name(first))
            ),
            _ => return None,
        };
        Some(
            Diagnostic::note("redundant-state", reason)
                .at(machine.states[state].span)
                .shown_from(Feedback::Hint),
        )
    });
    reason
        .map(|reason| {
            vec![
                Diagnostic::error(
                    "not-minimal",
                    "a minimal machine was asked for, but this has more states than it needs",
                ),
                reason,
            ]
        })
        .unwrap_or_default()
}
