//! A model answer to each kind of problem, typed as a student would type it.

use super::{Ask, Key, Problem, Task, WordsTask};
use crate::automata::{Dfa, Difference, StateId, SymbolId};
use crate::course::closure::{self, Side};
use crate::course::convert::{Conversion, Method, Target};
use crate::course::minimize::Refinement;
use crate::course::product::Pairs;
use crate::course::subset::{self, Construction};
use crate::course::{Desk, elimination};
use crate::limits::{LimitReached, Limits};
use crate::notation::write::{self, Settings, table};
use crate::notation::{Answer, AnswerKind, Machine, Read};

impl Problem {
    /// `None` if the spec withholds what it would take.
    pub fn solution(&self, limits: &Limits) -> Read<Option<String>> {
        let desk = &mut Desk::new(&self.alphabet, self.dialect, limits);
        let settings = &Settings::new(&self.alphabet, self.dialect);
        let lines = |lines: Vec<String>| lines.join("\n") + "\n";
        Ok(Some(match &self.task {
            Task::Language(task) => match &task.key {
                Key::Open(reference) => write::plain(&model(task, reference, desk)?, settings),
                Key::Sealed(_) => return Ok(None),
            },
            Task::Closure(given) => lines(closure::lines(given, &closure::closures(given, desk)?)),
            Task::EpsilonRemoval(given) => {
                table::write(&closure::remove_epsilon(given, Side::Both, desk)?, settings)
            }
            Task::Subset { given, .. } => table::write(&subset::determinize(given, desk)?, settings),
            Task::Product { given, operation } => table::write(
                &Pairs::new(given, &self.alphabet, |left, right| operation.accepts(left, right))
                    .build(false, desk)?,
                settings,
            ),
            Task::Minimization { given, rounds } => {
                let all = Refinement::new(given, &self.alphabet).rounds(desk)?;
                let states: Vec<StateId> = given.state_ids().collect();
                lines(
                    all[if *rounds { 0 } else { all.len() - 1 }..]
                        .iter()
                        .map(|round| round.written(given, &states))
                        .collect(),
                )
            }
            Task::Equations(system) => lines(system.solve(&[], desk)?.1),
            Task::Equalities { solution, .. } => return Ok(solution.clone()),
            Task::Withheld => return Ok(None),
            Task::Elimination { given, order } => {
                let mut steps = Vec::new();
                let regex = elimination::to_regex(given, order, desk, |gnfa, desk| {
                    steps.push(table::write(&gnfa.to_machine(desk), settings))
                })?;
                steps.push(settings.printer.print(&regex) + "\n");
                steps.join("---\n")
            }
            Task::Words(task) => match task.solution(limits)? {
                Some(words) => {
                    lines(vec![words.iter().map(|word| desk.spell(word)).collect::<Vec<_>>().join(", ")])
                }
                None => return Ok(None),
            },
        }))
    }
}

/// The reference as it was written if that has the form asked for, or else converted to that form.
fn model(task: &super::LanguageTask, reference: &super::Reference, desk: &mut Desk) -> Read<Answer> {
    use super::Form;
    let is_free = task.require == super::Require::default();
    let fits = |answer: &&Answer| match (task.form, answer.kind()) {
        (Form::Regex, AnswerKind::Regex) | (Form::Grammar, AnswerKind::Grammar) => true,
        (Form::Any | Form::Transducer, _)
        | (Form::Dfa | Form::Nfa, AnswerKind::Dfa)
        | (Form::Nfa, AnswerKind::Nfa) => is_free,
        _ => false,
    };
    let convert = |answer: &Answer, target, desk: &mut Desk| {
        Conversion { target, methods: &[Method::Glushkov], order: &[] }.apply(answer, desk)
    };
    match &reference.answer {
        Some(answer) if fits(&answer) => return Ok(answer.clone()),
        Some(answer) if answer.is_transducer() => return convert(answer, Target::Minimal, desk),
        Some(answer @ Answer::Machine(machine))
            if task.form != Form::Dfa
                && answer.kind() == AnswerKind::Nfa
                && !task.require.minimal
                && !task.require.complete
                && task.require.max_states.is_some_and(|most| machine.states.len() <= most) =>
        {
            return Ok(answer.clone());
        }
        _ => {}
    }
    let dfa = reference.language.dfa()?;
    let mut machine = Machine::from_dfa(dfa, desk.alphabet);
    if let Some(dead) = dfa.dead_state().filter(|&dead| !task.require.complete && dead != Dfa::START) {
        machine = machine.retaining(|state| state != dead);
    }
    match task.form {
        Form::Regex => convert(&Answer::Machine(machine), Target::Regex, desk),
        Form::Grammar => Ok(Answer::Grammar(machine)),
        _ => Ok(Answer::Machine(machine)),
    }
}

impl WordsTask {
    /// Words that answer it, or `None` if there are none.
    pub fn solution(&self, limits: &Limits) -> Result<Option<Vec<Vec<SymbolId>>>, LimitReached> {
        let (dfa, budget) = (self.languages[0].language.dfa()?, &mut limits.budget());
        let enough = |words: Vec<Vec<SymbolId>>, count| (words.len() == count).then_some(words);
        let telling = |left: &Dfa, right: &Dfa, budget| -> Result<_, LimitReached> {
            let words = Difference::between(left, right, budget)?
                .into_iter()
                .flat_map(|found| [found.only_left, found.only_right])
                .filter_map(|side| side.shortest_word());
            Ok(words.min_by_key(Vec::len).map(|word| vec![word]))
        };
        Ok(match &self.ask {
            &Ask::Members { inside: true, count } => enough(dfa.first_words(count), count),
            &Ask::Members { inside: false, count } => enough(dfa.complement().first_words(count), count),
            Ask::Shortest => enough(dfa.first_words(1), 1),
            Ask::Distinguish => telling(dfa, self.languages[1].language.dfa()?, budget)?,
            Ask::DistinguishStates(states) => {
                let [left, right] = states.map(|state| {
                    self.languages[0].language.nfa.started_at(state).determinize(&mut limits.budget())
                });
                telling(&left?, &right?, budget)?
            }
            Ask::Pumping { word, length } => {
                budget.spend(word.len().saturating_pow(3).saturating_mul(dfa.state_count()))?;
                let mut splits = (1..=word.len().min(*length)).flat_map(|end| {
                    (0..end).map(move |start| [&word[..start], &word[start..end], &word[end..]])
                });
                splits
                    .find(|&parts| failed_pumping(dfa, parts).is_none())
                    .map(|parts| parts.map(<[SymbolId]>::to_vec).into())
            }
            &Ask::LowerBound { count } => {
                enough(dfa.states().take(count).filter_map(dfa.access_words()).collect(), count)
            }
        })
    }
}

/// The least `i` for which `xyⁱz` is rejected. The states after `xyⁱ` repeat, so this settles every `i`.
pub fn failed_pumping(dfa: &Dfa, [x, y, z]: [&[SymbolId]; 3]) -> Option<usize> {
    let mut seen = rustc_hash::FxHashSet::default();
    let states = std::iter::successors(dfa.run(Dfa::START, x), |&state| dfa.run(state, y));
    states
        .take_while(|&state| seen.insert(state))
        .position(|state| dfa.run(state, z).is_none_or(|end| !dfa.is_accepting(end)))
}
