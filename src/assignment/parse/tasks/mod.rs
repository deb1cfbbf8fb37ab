//! Reading what each kind of problem asks for.

mod constructions;
mod language;
mod words;

use super::settings::Settings;
use super::{PROBLEM_KEYS, Spec};
use crate::assignment::reference::{Draft, Reading};
use crate::assignment::{Reference, Task};
use crate::automata::Alphabet;
use crate::notation::data::Node;

/// A task, with the alphabet that was declared or found in its references.
type Parsed = Option<(Task, Alphabet)>;

type Parser = for<'a> fn(&mut Spec<'a>, &'a Node, Reading) -> Parsed;

/// Each kind's name, the keys that it adds, and its reader.
pub const KINDS: [(&str, &[&str], Parser); 15] = [
    ("language", &["answer", "require", "reference", "given", "accept", "reject", "also"], language::read),
    ("closure", &["given"], constructions::closure),
    ("epsilon-removal", &["given"], constructions::epsilon_removal),
    ("subset", &["given", "require"], constructions::subset),
    ("product", &["given", "operation"], constructions::product),
    ("minimization", &["given", "rounds"], constructions::minimization),
    ("equations", &["given"], constructions::equations),
    ("equalities", &["given", "goal", "solution"], constructions::equalities),
    ("elimination", &["given", "order"], constructions::elimination),
    ("words-in", &["given", "reference", "count"], |spec, node, reading| {
        words::members(spec, node, reading, true)
    }),
    ("words-not-in", &["given", "reference", "count"], |spec, node, reading| {
        words::members(spec, node, reading, false)
    }),
    ("shortest-word", &["given", "reference"], words::shortest),
    ("distinguish", &["given", "reference", "states"], words::distinguish),
    ("pumping", &["given", "reference", "word", "length"], words::pumping),
    ("lower-bound", &["given", "reference", "count"], words::lower_bound),
];

impl<'a> Spec<'a> {
    pub(super) fn task(&mut self, node: &'a Node, settings: &Settings) -> Parsed {
        let (_, keys, read) = match node.get("kind") {
            Some(kind) => self.report(kind.choice("kind", &KINDS.map(|kind| (kind.0, kind))))?,
            None => KINDS[0],
        };
        self.diagnostics.extend(node.key_errors(&[&PROBLEM_KEYS, keys].concat()));
        read(
            self,
            node,
            Reading { dialect: settings.dialect.unwrap_or_default(), alphabet: settings.alphabet.as_ref() },
        )
    }

    /// References that share an alphabet.
    fn references(&mut self, nodes: &[&'a Node], reading: Reading) -> Option<(Vec<Reference>, Alphabet)> {
        let drafts: Vec<Option<Draft>> = nodes.iter().map(|node| self.draft(node, reading)).collect();
        let drafts: Vec<Draft> = drafts.into_iter().collect::<Option<_>>()?;
        let alphabet = match reading.alphabet {
            Some(declared) => declared.clone(),
            None => Alphabet::sorted(
                self.report(drafts.iter().map(Draft::symbols).collect::<Result<Vec<_>, _>>())?.concat(),
            ),
        };
        let limits = self.limits;
        let built: Vec<Option<Reference>> =
            drafts.into_iter().map(|draft| self.report(draft.build(&alphabet, &limits))).collect();
        Some((built.into_iter().collect::<Option<_>>()?, alphabet))
    }

    fn reference(&mut self, node: &'a Node, reading: Reading) -> Option<(Reference, Alphabet)> {
        let (mut references, alphabet) = self.references(&[node], reading)?;
        Some((references.pop()?, alphabet))
    }

    /// The two items of a list.
    fn pair(&mut self, node: &'a Node, what: &str) -> Option<[&'a Node; 2]> {
        self.report(
            node.one_or_more().try_into().map_err(|_| node.expected(&format!("a list of two {what}"))),
        )
    }
}
