//! What a student is shown of a problem besides its prompt: what is given, and what to type.

use super::{Ask, Operation, Problem, Task};
use crate::notation::write::{self, Settings};
use crate::notation::{Answer, Machine};
use crate::text::{name_of, plural, quote, quote_list};

pub enum Given<'a> {
    Machine(&'a Machine),
    Text(String),
}

impl Problem {
    pub fn givens(&self) -> Vec<Given<'_>> {
        let settings = Settings::new(&self.alphabet, self.dialect);
        fn shown<'a>(answer: &'a Answer, settings: &Settings) -> Given<'a> {
            answer.machine().map_or_else(|| Given::Text(write::plain(answer, settings)), Given::Machine)
        }
        match &self.task {
            Task::Language(task) => task.given.iter().map(|given| shown(given, &settings)).collect(),
            Task::Closure(given)
            | Task::EpsilonRemoval(given)
            | Task::Subset { given, .. }
            | Task::Minimization { given, .. }
            | Task::Elimination { given, .. } => vec![Given::Machine(given)],
            Task::Product { given, .. } => given.iter().map(Given::Machine).collect(),
            Task::Equations(system) => vec![
                system.machine().map_or_else(|| Given::Text(system.print(&settings.printer)), Given::Machine),
            ],
            Task::Equalities { given, goal, .. } => vec![Given::Text(format!(
                "{} = {}",
                settings.printer.print(given),
                settings.printer.print(goal)
            ))],
            Task::Words(task) if task.shown => task
                .languages
                .iter()
                .flat_map(|language| &language.answer)
                .map(|given| shown(given, &settings))
                .collect(),
            Task::Words(_) | Task::Withheld => Vec::new(),
        }
    }

    /// What to hand in, as a message.
    pub fn instruction(&self) -> String {
        match &self.task {
            Task::Language(task) => {
                let most =
                    task.require.max_states.map(|most| format!("have at most {}", plural(most, "state")));
                let musts = [
                    task.require.minimal.then(|| "be minimal".into()),
                    task.require.complete.then(|| "have every move".into()),
                    most,
                ];
                let musts = crate::text::list(musts.into_iter().flatten(), "and");
                format!(
                    "give {}{}{musts}",
                    task.form.described(),
                    if musts.is_empty() { "" } else { ", which must " }
                )
            }
            Task::Closure(_) => "give each state's ε-closure on a line, as in `E(p) = {p,q}`".into(),
            Task::EpsilonRemoval(_) => "give the machine without ε-moves, with the same states".into(),
            Task::Subset { .. } => "give the DFA as a table, with its states named as in `{p,q}`".into(),
            Task::Product { operation, .. } => format!(
                "give the DFA for the {} as a table, with its states named as in `(p,q)`",
                name_of(&Operation::NAMES, *operation)
            ),
            Task::Minimization { rounds: false, .. } => {
                "give the classes of equivalent states, as in `{p,q} {r}`".into()
            }
            Task::Minimization { .. } => {
                "give the classes after each round on a line, as in `{p,q} {r}`".into()
            }
            Task::Equations(system) => format!(
                "solve for {}, with an equation on each line",
                quote_list(system.goals.iter().map(|&goal| &system.names[goal]), "and")
            ),
            Task::Equalities { .. } => {
                "go from the left side to the right, with a step such as `= a(ba)*` on each line".into()
            }
            Task::Elimination { given, order } => {
                let order = (!order.is_empty()).then(|| {
                    format!(
                        ", in the order {}",
                        quote_list(order.iter().map(|&state| given.name(state)), "and")
                    )
                });
                format!(
                    "give the GNFA after each elimination{}, and then the regex, with `---` between them",
                    order.unwrap_or_default()
                )
            }
            Task::Words(task) => match &task.ask {
                Ask::Members { inside, count } => format!(
                    "give {} {}in the language",
                    plural(*count, "word"),
                    if *inside { "" } else { "not " }
                ),
                Ask::Shortest => "give a shortest word in the language".into(),
                Ask::Distinguish => "give a word that is in exactly one of the two languages".into(),
                Ask::DistinguishStates(states) => {
                    let names = task.languages[0]
                        .answer
                        .iter()
                        .filter_map(Answer::machine)
                        .flat_map(|given| states.map(|state| given.name(state)));
                    format!("give a word that is accepted from exactly one of {}", quote_list(names, "and"))
                }
                Ask::Pumping { word, length } => {
                    format!(
                        "split {} as `x, y, z`, so that `y` can be pumped and `xy` has at most {}",
                        quote(self.alphabet.spell(word)),
                        plural(*length, "symbol")
                    )
                }
                Ask::LowerBound { count } => {
                    format!("give {}, any two of which some suffix tells apart", plural(*count, "word"))
                }
            },
            Task::Withheld => "give words, separated by commas".into(),
        }
    }
}
