//! Mistakes that leave a spec readable, but would surprise its students.

use super::{Assignment, Form, Key, LanguageTask, Problem, Reference, Task};
use crate::automata::Dfa;
use crate::course::Transducer;
use crate::diagnostic::{Diagnostic, Notice};
use crate::notation::Answer;
use crate::text::{plural, quote};

impl Problem {
    /// The task and its reference, if this asks for a language and is not sealed.
    pub fn open_language(&self) -> Option<(&LanguageTask, &Reference)> {
        match &self.task {
            Task::Language(task @ LanguageTask { key: Key::Open(reference), .. }) => Some((task, reference)),
            _ => None,
        }
    }
}

impl Assignment {
    /// The warnings from reading the spec, and what a closer look finds.
    pub(crate) fn lint(&self) -> Vec<Notice> {
        let mut found = Vec::new();
        for (index, problem) in self.problems.iter().enumerate() {
            found.extend(self.confusable_id(problem));
            let Some((task, reference)) = problem.open_language() else { continue };
            if reference.depends_on_dialect && !problem.dialect_is_stated {
                let warning = Diagnostic::warning(
                    "unstated-dialect",
                    "this `+` is read as union, but the spec states no dialect",
                );
                found.push(
                    warning
                        .at(reference.span)
                        .with_hint("add `dialect: textbook`, or `dialect: unix` if it means one or more"),
                );
            }
            if task.form == Form::Transducer {
                let machine = reference.answer.as_ref().and_then(Answer::machine);
                let least = machine
                    .and_then(|machine| Transducer::new(machine, &problem.alphabet).ok())
                    .map(|transducer| transducer.minimal_states());
                found.extend(least.and_then(|least| too_few_states(task, least, problem)));
                continue;
            }
            found.extend(task.also.iter().filter_map(|other| self.disagreement(problem, reference, other)));
            match reference.language.dfa() {
                Ok(dfa) => found.extend(
                    [
                        triviality(reference, dfa),
                        unmeetable(task, dfa, problem),
                        twin(problem, dfa, &self.problems[..index]),
                    ]
                    .into_iter()
                    .flatten(),
                ),
                Err(reached) => {
                    let warning = Diagnostic::warning(
                        "large-reference",
                        format!("this reference has no minimal DFA, since {reached}"),
                    );
                    found.push(
                        warning
                            .at(reference.span)
                            .with_hint("answers still get verdicts, but no groups, hints or partial credit"),
                    );
                }
            }
        }
        [self.warnings.clone(), self.source.notices(&self.file, found)].concat()
    }

    fn disagreement(&self, problem: &Problem, first: &Reference, other: &Reference) -> Option<Diagnostic> {
        let comparison = match first.language.compare(&other.language, 1, &self.limits) {
            Ok(comparison) => comparison,
            Err(reached) => return Some(Diagnostic::from(reached).at(other.span)),
        };
        let (word, in_first) = comparison.shortest()?;
        let (this, that) = if in_first { ("rejects", "accepts") } else { ("accepts", "rejects") };
        let message =
            format!("this {this} {}, but the first reference {that} it", quote(problem.alphabet.spell(word)));
        Some(Diagnostic::error("references-disagree", message).at(other.span))
    }

    /// An id that a file meant for another problem could be taken for.
    fn confusable_id(&self, problem: &Problem) -> Option<Diagnostic> {
        let is_confused = |other: &&Problem| {
            let alone = super::names::Names::new(&self.id, std::iter::once(other.id.as_str()));
            other.id != problem.id && alone.within(&problem.id) == super::Match::Id(0)
        };
        let message = match self.problems.iter().find(is_confused) {
            Some(other) => format!(
                "a file named {} could also be a second copy of an answer to {}",
                quote(&problem.id),
                quote(&other.id)
            ),
            None if self.problems.len() > 1
                && super::names::normal(&problem.id) == super::names::normal(&self.id) =>
            {
                format!(
                    "{} is also the assignment's id, which students put in every file's name",
                    quote(&problem.id)
                )
            }
            None => return None,
        };
        Some(
            Diagnostic::warning("confusable-id", message)
                .at(problem.span)
                .with_hint("ids such as `q1a` and `q1b` are safe"),
        )
    }
}

fn triviality(reference: &Reference, dfa: &Dfa) -> Option<Diagnostic> {
    let (code, message) = match dfa.is_accepting(Dfa::START) {
        true => ("universal-reference", "this reference accepts every word"),
        false => ("empty-reference", "this reference accepts no word"),
    };
    (dfa.state_count() == 1).then(|| Diagnostic::warning(code, message).at(reference.span))
}

fn unmeetable(task: &LanguageTask, dfa: &Dfa, problem: &Problem) -> Option<Diagnostic> {
    let live = (dfa.state_count() - usize::from(dfa.dead_state().is_some())).max(1);
    let least = match () {
        () if task.require.complete && task.form != Form::Nfa => dfa.state_count(),
        () if task.form == Form::Dfa || task.require.minimal => live,
        // An NFA of n states has at most 2ⁿ − 1 live subsets, and a shortest word that repeats no state.
        () => ((live + 1).next_power_of_two().ilog2() as usize)
            .max(dfa.shortest_word().map_or(1, |word| word.len() + 1)),
    };
    too_few_states(task, least, problem)
}

fn too_few_states(task: &LanguageTask, least: usize, problem: &Problem) -> Option<Diagnostic> {
    let most = task.require.max_states.filter(|&most| most < least)?;
    let message = format!("no answer can have at most {}: it takes at least {least}", plural(most, "state"));
    Some(Diagnostic::error("impossible", message).at(problem.span))
}

fn twin(problem: &Problem, dfa: &Dfa, earlier: &[Problem]) -> Option<Diagnostic> {
    let fingerprint = |problem: &Problem, dfa: &Dfa| {
        // In one order of symbols, whatever order each problem declares.
        let sorted = crate::automata::Alphabet::sorted(problem.alphabet.symbols().iter().cloned());
        dfa.relabelled(sorted.len(), |symbol| problem.alphabet.id(sorted.name(symbol)).unwrap_or_default())
            .minimize()
            .fingerprint(&sorted, "")
    };
    let is_twin = |other: &&Problem| {
        let other_dfa = other
            .open_language()
            .filter(|(task, _)| task.form != Form::Transducer)
            .and_then(|(_, reference)| reference.language.dfa().ok());
        other_dfa.is_some_and(|other_dfa| {
            other_dfa.state_count().abs_diff(dfa.state_count()) <= 1
                && fingerprint(other, other_dfa) == fingerprint(problem, dfa)
        })
    };
    let other = earlier.iter().find(is_twin)?;
    Some(
        Diagnostic::warning(
            "same-language",
            format!("{} has the same language as {}", quote(&problem.id), quote(&other.id)),
        )
        .at(problem.span),
    )
}
