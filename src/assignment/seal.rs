//! Sealing: a spec that students can check against, and that holds no answers.
//!
//! A reference becomes a salted hash of its canonical minimal DFA, which decides the verdict exactly, and some
//! labelled words, which give a counterexample for most wrong answers.

use serde_json::{Map, Value, json};

use super::blocks::word;
use super::{Ask, Assignment, Credit, FORMAT, Form, Key, LanguageTask, Operation, Problem, Require, Task};
use crate::automata::{Alphabet, SymbolId};
use crate::course::Transducer;
use crate::diagnostic::{Diagnostic, Error, Feedback};
use crate::limits::{Limit, Limits};
use crate::notation::data::Node;
use crate::notation::write::{Settings, yaml};
use crate::notation::{Answer, Machine, Read};
use crate::regex::{Dialect, Printer};
use crate::text::name_of;

#[derive(Debug)]
pub struct Seal {
    pub salt: String,
    /// The answer is right if it has one of these. A transducer has one as Mealy and one as Moore.
    pub hashes: Vec<String>,
    pub accept: Vec<Vec<SymbolId>>,
    pub reject: Vec<Vec<SymbolId>>,
}

impl Seal {
    pub(super) fn read(node: &Node, alphabet: &Alphabet) -> Read<Seal> {
        node.check_keys(&["salt", "hash", "accept", "reject"])?;
        let words = |key| {
            node.get(key)
                .map_or(Ok(&[][..]), Node::list)?
                .iter()
                .map(|item| word(item, alphabet))
                .collect::<Read<Vec<_>>>()
        };
        let hash = |node: &Node| {
            let is_hash = |text: &&str| text.len() == 64 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
            node.as_text().filter(is_hash).map(Into::into).ok_or_else(|| {
                node.expected("a hash of 64 digits").with_hint("the sealed spec is damaged; get a new copy")
            })
        };
        Ok(Seal {
            salt: node.require("salt")?.text()?.into(),
            hashes: node.require("hash")?.one_or_more().into_iter().map(hash).collect::<Read<_>>()?,
            accept: words("accept")?,
            reject: words("reject")?,
        })
    }
}

impl Assignment {
    /// The sealed spec as YAML, with up to `words` labelled words for each problem.
    pub(crate) fn seal(&self, words: usize) -> Result<String, Error> {
        let problems = self
            .problems
            .iter()
            .map(|problem| self.sealed_problem(problem, words).map_err(|error| error.at(problem.span)));
        let problems = problems
            .collect::<Read<Vec<_>>>()
            .map_err(|error| Error(self.source.notices(&self.file, vec![error])))?;
        let raised =
            Limit::ALL.into_iter().filter(|&limit| self.limits.get(limit) != Limits::default().get(limit));
        let limits: Map<String, Value> =
            raised.map(|limit| (limit.key().into(), self.limits.get(limit).into())).collect();
        let limits = (!limits.is_empty()).then_some(limits);
        let spec = json!({"format": FORMAT, "sealed": true, "id": self.id, "title": self.title, "limits": limits, "problems": problems});
        Ok(format!(
            "# A sealed spec. Check your answers with: nerode check THIS_FILE YOUR_FILES\n{}",
            yaml::document(&spec)
        ))
    }

    fn sealed_problem(&self, problem: &Problem, words: usize) -> Read<Value> {
        let mut fields = json!({
            "id": problem.id,
            "prompt": problem.prompt,
            "points": problem.points,
            "alphabet": problem.alphabet.symbols(),
            "dialect": name_of(&Dialect::NAMES, problem.dialect),
            "credit": credit(problem),
            "feedback": name_of(&Feedback::NAMES, problem.feedback.min(Feedback::Hint)),
            "files": (!problem.files.is_empty()).then(|| problem.files.iter().map(glob::Pattern::as_str).collect::<Vec<_>>()),
        });
        let more = match &problem.task {
            Task::Language(task) => self.sealed_language(problem, task, words)?,
            _ => public_task(problem),
        };
        if let (Value::Object(fields), Value::Object(more)) = (&mut fields, more) {
            fields.extend(more);
        }
        Ok(fields)
    }

    fn sealed_language(&self, problem: &Problem, task: &LanguageTask, count: usize) -> Read<Value> {
        let alphabet = &problem.alphabet;
        let Key::Open(reference) = &task.key else {
            return Err(Diagnostic::error("impossible", "this problem is sealed already"));
        };
        // The same spec gives the same bytes, and the salt says nothing that the sealed spec does not.
        let salt =
            crate::text::digest(&format!("{:?}", (&self.id, &self.title, &problem.id, &problem.prompt)));
        let (hashes, accept, reject) = match reference
            .answer
            .as_ref()
            .and_then(Answer::machine)
            .filter(|_| task.form == Form::Transducer)
        {
            Some(machine) => {
                (Transducer::new(machine, alphabet)?.fingerprints(&salt), Vec::new(), Vec::new())
            }
            None => {
                let dfa = reference.language.dfa()?;
                let (accept, reject) = dfa
                    .telling_words(count, &mut self.limits.budget())
                    .into_iter()
                    .partition(|word| dfa.accepts(word));
                (vec![dfa.fingerprint(alphabet, &salt)], accept, reject)
            }
        };
        let words = |words: &[Vec<SymbolId>]| {
            (!words.is_empty()).then(|| words.iter().map(|word| spelt(word, alphabet)).collect::<Vec<_>>())
        };
        let Require { minimal, complete, max_states } = task.require;
        let require = json!({"minimal": minimal.then_some(true), "complete": complete.then_some(true), "max_states": max_states});
        Ok(json!({
            "answer": name_of(&Form::NAMES, task.form),
            "require": (task.require != Require::default()).then_some(require),
            "given": task.given.as_ref().map(|given| written(given, problem)),
            "accept": words(&task.accept),
            "reject": words(&task.reject),
            "reference": {"sealed": {"salt": salt, "hash": hashes, "accept": words(&accept), "reject": words(&reject)}},
        }))
    }
}

impl Problem {
    /// A digest of all that decides this problem's scores.
    pub fn digest(&self) -> String {
        let task = match &self.task {
            Task::Language(LanguageTask { form, require, key, .. }) => {
                let key = match key {
                    Key::Open(reference) => match (&reference.answer, reference.language.dfa()) {
                        (Some(answer), dfa) if dfa.is_err() || answer.is_transducer() => {
                            written(answer, self)
                        }
                        (_, dfa) => json!(dfa.ok().map(|dfa| dfa.fingerprint(&self.alphabet, ""))),
                    },
                    Key::Sealed(seal) => json!(seal.hashes),
                };
                json!([
                    name_of(&Form::NAMES, *form),
                    require.minimal,
                    require.complete,
                    require.max_states,
                    key
                ])
            }
            Task::Words(task) => json!([
                public_task(self),
                task.languages
                    .iter()
                    .map(|language| language
                        .language
                        .dfa()
                        .ok()
                        .map(|dfa| dfa.fingerprint(&self.alphabet, "")))
                    .collect::<Vec<_>>()
            ]),
            _ => public_task(self),
        };
        crate::text::digest(
            &json!([self.points, self.alphabet.symbols(), self.dialect, credit(self), task]).to_string(),
        )
    }
}

fn credit(problem: &Problem) -> Value {
    let Credit { partial, cap, round, wrong_form } = problem.credit;
    match problem.credit {
        Credit::EXACT => json!("exact"),
        Credit::PARTIAL => json!("partial"),
        _ => {
            json!({"mode": if partial { "partial" } else { "exact" }, "cap": cap, "round": round, "wrong_form": wrong_form})
        }
    }
}

/// A word as text if that reads back the same, or else as a list of symbols.
fn spelt(word: &[SymbolId], alphabet: &Alphabet) -> Value {
    let symbols = alphabet.spell(word);
    let text: String = symbols.symbols().collect();
    if alphabet.split(&text).as_deref() == Ok(word) { json!(text) } else { json!(symbols) }
}

fn written(answer: &Answer, problem: &Problem) -> Value {
    match answer {
        Answer::Regex(written) => {
            json!({"regex": Printer::new(problem.dialect, &problem.alphabet).print(&written.regex)})
        }
        Answer::Machine(machine) => machine_value(machine, problem),
        Answer::Grammar(machine) => {
            json!({"text": crate::notation::write::grammar(machine, &Settings::new(&problem.alphabet, problem.dialect))})
        }
    }
}

fn machine_value(machine: &Machine, problem: &Problem) -> Value {
    json!({"machine": yaml::machine(machine, &Settings::new(&problem.alphabet, problem.dialect))})
}

/// The keys of a problem that starts from a `given`, which is no secret.
fn public_task(problem: &Problem) -> Value {
    let machine = |machine| machine_value(machine, problem);
    let printer = Printer::new(problem.dialect, &problem.alphabet);
    match &problem.task {
        Task::Closure(given) => json!({"kind": "closure", "given": machine(given)}),
        Task::EpsilonRemoval(given) => json!({"kind": "epsilon-removal", "given": machine(given)}),
        Task::Subset { given, complete } => {
            json!({"kind": "subset", "given": machine(given), "require": complete.then(|| json!({"complete": true}))})
        }
        Task::Product { given, operation } => {
            json!({"kind": "product", "given": given.each_ref().map(machine), "operation": name_of(&Operation::NAMES, *operation)})
        }
        Task::Minimization { given, rounds } => {
            json!({"kind": "minimization", "given": machine(given), "rounds": rounds})
        }
        Task::Equations(system) => {
            json!({"kind": "equations", "given": system.machine().map_or_else(|| json!({"equations": system.print(&printer)}), machine)})
        }
        Task::Equalities { given, goal, .. } => {
            json!({"kind": "equalities", "given": {"regex": printer.print(given)}, "goal": {"regex": printer.print(goal)}})
        }
        Task::Elimination { given, order } => {
            json!({"kind": "elimination", "given": machine(given), "order": order.iter().map(|&state| given.name(state)).collect::<Vec<_>>()})
        }
        Task::Words(task) if task.shown => {
            let answers: Vec<&Answer> =
                task.languages.iter().filter_map(|language| language.answer.as_ref()).collect();
            let given = if let [only] = answers[..] {
                written(only, problem)
            } else {
                answers.iter().map(|answer| written(answer, problem)).collect()
            };
            match &task.ask {
                Ask::Members { inside, count } => {
                    json!({"kind": if *inside { "words-in" } else { "words-not-in" }, "given": given, "count": count})
                }
                Ask::Shortest => json!({"kind": "shortest-word", "given": given}),
                Ask::Distinguish => json!({"kind": "distinguish", "given": given}),
                Ask::DistinguishStates(states) => {
                    json!({"kind": "distinguish", "given": given, "states": answers[0].machine().map(|machine| states.map(|state| machine.name(state)))})
                }
                Ask::Pumping { word, length } => {
                    json!({"kind": "pumping", "given": given, "word": spelt(word, &problem.alphabet), "length": length})
                }
                Ask::LowerBound { count } => json!({"kind": "lower-bound", "given": given, "count": count}),
            }
        }
        Task::Words(_) | Task::Withheld | Task::Language(_) => {
            json!({"kind": "words-in", "reference": {"withheld": true}})
        }
    }
}
