//! Problems that ask for a language or a transducer.

use super::Parsed;
use crate::assignment::blocks::word;
use crate::assignment::parse::Spec;
use crate::assignment::reference::Reading;
use crate::assignment::{Form, Key, LanguageTask, Reference, Require, Seal, Task};
use crate::automata::{Alphabet, SymbolId};
use crate::course::Transducer;
use crate::diagnostic::Diagnostic;
use crate::notation::Answer;
use crate::notation::data::Node;
use crate::text::quote;

pub fn read<'a>(spec: &mut Spec<'a>, node: &'a Node, reading: Reading) -> Parsed {
    let mut form = spec.optional(node, "answer", |value| value.choice("kind of answer", &Form::NAMES));
    let require = require(spec, node, &["minimal", "complete", "max_states"]);
    if let Some(wanted) =
        form.filter(|form| matches!(form, Form::Regex | Form::Grammar) && require != Require::default())
    {
        let message = format!("`require` is about machines, but the answer is to be {}", wanted.described());
        spec.diagnostics
            .push(Diagnostic::error("impossible", message).at(node.get("require").map(Node::span)));
    }

    // A conversion's `given` is its own reference.
    let key_node =
        node.get("reference").or(node.get("given")).or_else(|| spec.required(node, "reference"))?;
    let (key, alphabet) = match key_node.get("sealed") {
        Some(sealed) => {
            let alphabet = reading.alphabet.cloned().unwrap_or_default();
            (Key::Sealed(spec.report(Seal::read(sealed, &alphabet))?), alphabet)
        }
        None => {
            let (reference, alphabet) = spec.reference(key_node, reading)?;
            form = Some(check_form(spec, &reference, form, &alphabet)?);
            (Key::Open(Box::new(reference)), alphabet)
        }
    };
    let form = form.unwrap_or(Form::Any);
    let reading = Reading { alphabet: Some(&alphabet), ..reading };
    let given = node.get("given").and_then(|given| spec.reference(given, reading)?.0.answer);
    let also = node.get("also").map(Node::one_or_more).unwrap_or_default();
    let also = also.into_iter().filter_map(|other| Some(spec.reference(other, reading)?.0)).collect();
    let [accept, reject] = [("accept", true), ("reject", false)].map(|(name, accepted)| {
        let nodes = node.get(name).map(Node::one_or_more).unwrap_or_default();
        nodes
            .into_iter()
            .filter_map(|example| read_example(spec, example, accepted, (&key, form), &alphabet))
            .collect()
    });
    Some((Task::Language(LanguageTask { form, require, key, accept, reject, also, given }), alphabet))
}

pub fn require<'a>(spec: &mut Spec<'a>, problem: &'a Node, keys: &[&'static str]) -> Require {
    let Some(node) = problem.get("require").filter(|node| spec.report(node.raw_pairs()).is_some()) else {
        return Require::default();
    };
    spec.diagnostics.extend(node.key_errors(keys));
    Require {
        minimal: spec.optional(node, "minimal", Node::boolean).unwrap_or(false),
        complete: spec.optional(node, "complete", Node::boolean).unwrap_or(false),
        max_states: spec.optional(node, "max_states", Node::whole_number),
    }
}

/// The form of the answer, which is a transducer exactly when the reference is one.
fn check_form(
    spec: &mut Spec,
    reference: &Reference,
    stated: Option<Form>,
    alphabet: &Alphabet,
) -> Option<Form> {
    let transducer =
        reference.answer.as_ref().filter(|answer| answer.is_transducer()).and_then(Answer::machine);
    let message = match (transducer, stated) {
        (Some(machine), None | Some(Form::Any | Form::Transducer)) => {
            return spec.report(Transducer::new(machine, alphabet)).map(|_| Form::Transducer);
        }
        (Some(_), Some(_)) => "this reference is a transducer, so the answer must be one too",
        (None, Some(Form::Transducer)) => "a transducer is asked for, but this reference has no outputs",
        (None, stated) => return Some(stated.unwrap_or(Form::Any)),
    };
    spec.report(Err(Diagnostic::error("impossible", message).at(reference.span)))
}

fn read_example(
    spec: &mut Spec,
    node: &Node,
    accepted: bool,
    (key, form): (&Key, Form),
    alphabet: &Alphabet,
) -> Option<Vec<SymbolId>> {
    let word = spec.report(word(node, alphabet))?;
    let message = match key {
        _ if form == Form::Transducer => "a transducer neither accepts nor rejects".into(),
        Key::Open(reference) if reference.language.nfa.accepts(&word) != accepted => {
            let (listed, actual) = if accepted { ("accept", "rejects") } else { ("reject", "accepts") };
            format!(
                "{} is listed under `{listed}`, but the reference {actual} it",
                quote(alphabet.spell(&word))
            )
        }
        _ => return Some(word),
    };
    spec.report(Err(Diagnostic::error("example-contradicted", message).at(node.span())))
}
