//! Reading a spec. Every mistake is reported in one pass, so a step that fails says why and the rest go on.

mod settings;
pub mod tasks;

use std::io;

use self::settings::Settings;
use super::names::{Names, normal};
use super::{Assignment, FORMAT, Points, Problem};
use crate::diagnostic::{Diagnostic, Error, Notice};
use crate::limits::{Limit, Limits};
use crate::notation::data::{self, Node};
use crate::notation::{Read, Source};
use crate::regex::Dialect;
use crate::text::quote;

pub const KEYS: [&str; 10] =
    ["format", "id", "title", "alphabet", "dialect", "credit", "feedback", "limits", "problems", "sealed"];
pub const PROBLEM_KEYS: [&str; 9] =
    ["id", "prompt", "points", "kind", "files", "alphabet", "dialect", "credit", "feedback"];

/// A spec while it is being read.
pub struct Spec<'a> {
    pub source: &'a Source,
    pub limits: Limits,
    pub load: &'a mut dyn FnMut(&str) -> io::Result<Vec<u8>>,
    /// About the spec itself, and about the files that it names.
    pub diagnostics: Vec<Diagnostic>,
    pub notices: Vec<Notice>,
    /// The earlier problems' ids, references and dialects, and how many times one has been used again.
    pub references: Vec<(String, &'a Node, Dialect)>,
    pub copies: usize,
}

impl Assignment {
    /// Reads a spec, full or sealed. `name` is its file's name, and `load` fetches the files that it names.
    ///
    /// # Errors
    /// Every mistake in the spec, each with its place.
    pub fn parse(
        name: &str,
        bytes: &[u8],
        load: impl FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Assignment, Error> {
        Assignment::parse_within(name, bytes, Limits::default(), load)
    }

    /// The same, with other limits for whatever the spec's own `limits` leave out.
    pub(crate) fn parse_within(
        name: &str,
        bytes: &[u8],
        limits: Limits,
        mut load: impl FnMut(&str) -> io::Result<Vec<u8>>,
    ) -> Result<Assignment, Error> {
        let source = Source::decode(bytes, &limits)
            .map_err(|error| Diagnostic { hint: None, ..error }.in_file(name))?;
        let root = data::parse(&source.text, &limits).and_then(|root| check_format(&root).map(|()| root));
        let root = root.map_err(|error| {
            Error(source.notices(name, source.warning().into_iter().chain([error]).collect()))
        })?;

        let diagnostics = source.warning().into_iter().collect();
        let mut spec = Spec {
            source: &source,
            limits,
            load: &mut load,
            diagnostics,
            notices: Vec::new(),
            references: Vec::new(),
            copies: 0,
        };
        spec.diagnostics.extend(root.key_errors(&KEYS));
        spec.read_limits(&root);
        let stem = name.rsplit(['/', '\\']).next().unwrap_or(name);
        let stem = stem.rsplit_once('.').map_or(stem, |(stem, _)| stem);
        let id = root.get("id").and_then(|id| spec.id(id)).unwrap_or_else(|| stem.into());
        let title = root.get("title").and_then(|title| spec.report(title.text())).map(Into::into);
        let problems = spec.problems(&root);

        let Spec { limits, mut diagnostics, notices, .. } = spec;
        diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        diagnostics.dedup();
        let warnings = [source.notices(name, diagnostics), notices].concat();
        if warnings.iter().any(|notice| notice.diagnostic.is_error()) {
            return Err(Error(warnings));
        }
        let names = Names::new(&id, problems.iter().map(|problem| problem.id.as_str()));
        Ok(Assignment { id, title, problems, limits, warnings, names, file: name.into(), source })
    }
}

/// Refuses a file from a later release before anything in it is misunderstood.
pub fn check_format(root: &Node) -> Read<()> {
    root.raw_pairs()?;
    let Some(format) = root.get("format") else { return Ok(()) };
    match format.whole_number::<u32>()? {
        0 => Err(format.expected("`1`")),
        1..=FORMAT => Ok(()),
        newer => Err(Diagnostic::error(
            "newer-format",
            format!("this file has format {newer}, and this Nerode reads up to format {FORMAT}"),
        )
        .at(format.span())
        .with_hint("install a newer Nerode")),
    }
}

pub fn points(node: &Node) -> Read<Points> {
    let number = node.as_text().and_then(|text| text.parse().ok());
    number.and_then(Points::new).ok_or_else(|| node.expected("a number of points, such as `2.5`"))
}

impl<'a> Spec<'a> {
    /// The value, or `None` with the error noted.
    pub fn report<T>(&mut self, result: Read<T>) -> Option<T> {
        result.map_err(|error| self.diagnostics.push(error)).ok()
    }

    /// The value under a key that may be left out.
    fn optional<T>(
        &mut self,
        node: &'a Node,
        key: &str,
        read: impl FnOnce(&'a Node) -> Read<T>,
    ) -> Option<T> {
        node.get(key).and_then(|value| self.report(read(value)))
    }

    /// A key that must be there. If a misspelt key may be it, that error is enough.
    fn required(&mut self, node: &'a Node, key: &'static str) -> Option<&'a Node> {
        let is_misspelt = |(typed, _): &(Node, Node)| {
            typed.as_text().is_some_and(|typed| typed != key && crate::text::closest(typed, [key]).is_some())
        };
        match node.get(key) {
            None if node.raw_pairs().is_ok_and(|pairs| pairs.iter().any(is_misspelt))
                && self.diagnostics.iter().any(Diagnostic::is_error) =>
            {
                None
            }
            _ => self.report(node.require(key)),
        }
    }

    fn id(&mut self, node: &Node) -> Option<String> {
        let is_id = |id: &&str| {
            !normal(id).is_empty()
                && id.chars().all(|c| c.is_alphanumeric() || " ._-()".contains(c))
                && !id.starts_with('.')
        };
        self.report(
            node.as_text()
                .filter(is_id)
                .map(Into::into)
                .ok_or_else(|| node.expected("an id of letters, digits, `_`, `-` and `.`")),
        )
    }

    fn read_limits(&mut self, root: &'a Node) {
        let Some(limits) = root.get("limits").filter(|limits| self.report(limits.raw_pairs()).is_some())
        else {
            return;
        };
        self.diagnostics.extend(limits.key_errors(&Limit::ALL.map(Limit::key)));
        for limit in Limit::ALL {
            // `--no-limits` outranks the spec.
            let value = self
                .optional(limits, limit.key(), Node::whole_number)
                .filter(|_| self.limits.get(limit) < limit.ceiling());
            self.limits = value.map_or(self.limits, |value| self.limits.with(limit, value));
        }
    }

    fn problems(&mut self, root: &'a Node) -> Vec<Problem> {
        let shared = self.settings(root, &Settings::default());
        let Some(list) = self.required(root, "problems") else { return Vec::new() };
        let nodes = list
            .list()
            .ok()
            .filter(|nodes| !nodes.is_empty())
            .ok_or_else(|| list.expected("a list of problems"));
        let mut ids: Vec<String> = Vec::new();
        let mut problems = Vec::new();
        for node in self.report(nodes).unwrap_or_default() {
            if self.report(node.raw_pairs()).is_none() {
                continue;
            }
            problems.extend(self.problem(node, &shared));
            let Some(id) = node.get("id").filter(|id| id.as_text().is_some()) else { continue };
            let text = id.as_text().unwrap_or_default();
            if let Some(earlier) = ids.iter().find(|earlier| normal(earlier) == normal(text)) {
                let message =
                    format!("the id {} cannot be told from the earlier {}", quote(text), quote(earlier));
                let hint = "file names are matched without regard to case, separators or leading zeros";
                self.diagnostics.push(Diagnostic::error("duplicate", message).at(id.span()).with_hint(hint));
            }
            ids.push(text.into());
        }
        problems
    }

    fn problem(&mut self, node: &'a Node, shared: &Settings) -> Option<Problem> {
        let settings = self.settings(node, shared);
        let task = self.task(node, &settings);
        let id_node = self.required(node, "id");
        let id = id_node.and_then(|id| self.id(id));
        let prompt = self.optional(node, "prompt", Node::text).map(|prompt| prompt.trim().into());
        let points = self.optional(node, "points", points).unwrap_or(Points::ONE);
        let files = self
            .optional(node, "files", |files| files.one_or_more().into_iter().map(pattern).collect())
            .unwrap_or_default();
        let dialect = settings.dialect.unwrap_or_default();
        self.references
            .extend(id.clone().zip(node.get("reference")).map(|(id, reference)| (id, reference, dialect)));

        let (task, alphabet) = task?;
        Some(Problem {
            id: id?,
            prompt,
            points,
            alphabet,
            dialect,
            dialect_is_stated: settings.dialect.is_some(),
            credit: settings.credit_for(&task),
            feedback: settings.feedback,
            files,
            task,
            span: id_node?.span(),
        })
    }
}

fn pattern(node: &Node) -> Read<glob::Pattern> {
    glob::Pattern::new(node.text()?).map_err(|error| {
        Diagnostic::error("syntax", format!("this is not a file pattern: {}", error.msg.replace('`', "'")))
            .at(node.span())
    })
}
