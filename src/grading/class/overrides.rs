//! Points and comments that an instructor sets by hand, for a group or for one student's answer.

use crate::assignment::{Points, check_format, points};
use crate::diagnostic::{Diagnostic, Error, Notice, Span};
use crate::grading::outcome::Override;
use crate::grading::{Outcome, Results};
use crate::limits::Limits;
use crate::notation::data::{self, Node};
use crate::notation::{Read, Source};
use crate::text::{closest, quote};

pub struct Overrides {
    file: String,
    source: Source,
    /// Those for groups first, so that one for a student has the last word.
    rules: Vec<Rule>,
}

struct Rule {
    target: Target,
    points: Option<Points>,
    comment: Option<String>,
    span: Span,
}

enum Target {
    Group(String),
    Answer { student: String, problem: String },
}

impl Overrides {
    pub fn parse(file: &str, bytes: &[u8]) -> Result<Overrides, Error> {
        let limits = Limits::default();
        let source = Source::decode(bytes, &limits).map_err(|error| error.in_file(file))?;
        match data::parse(&source.text, &limits).and_then(|root| rules(&root)) {
            Ok(rules) => Ok(Overrides { file: file.into(), source, rules }),
            Err(error) => Err(Error(source.notices(file, vec![error]))),
        }
    }

    /// Applies every rule, and warns of those that fit nothing or give more than a problem is worth.
    pub fn apply(&self, results: &mut Results) -> Vec<Notice> {
        let mut warnings = Vec::new();
        for rule in &self.rules {
            let mut used = false;
            for student in &mut results.students {
                let fits = |outcome: &&mut Outcome| match &rule.target {
                    Target::Group(group) => outcome.group.as_ref() == Some(group),
                    Target::Answer { student: id, problem } => {
                        *id == student.id && outcome.id.eq_ignore_ascii_case(problem)
                    }
                };
                for outcome in student.problems.iter_mut().filter(fits) {
                    if !std::mem::replace(&mut used, true) && rule.points > Some(outcome.max_points) {
                        warnings.push(
                            Diagnostic::warning(
                                "override-above-maximum",
                                format!("this is more than the problem's {} points", outcome.max_points),
                            )
                            .at(rule.span),
                        );
                    }
                    rule.apply(outcome);
                }
            }
            warnings.extend((!used).then(|| rule.unused(results)));
        }
        results.students.iter_mut().for_each(crate::grading::Student::add_up);
        self.source.notices(&self.file, warnings)
    }
}

impl Rule {
    fn apply(&self, outcome: &mut Outcome) {
        let set = outcome.by_hand.get_or_insert_with(|| {
            Box::new(Override { points: None, comment: None, computed_points: outcome.points })
        });
        (set.points, set.comment) = (self.points.or(set.points), self.comment.clone().or(set.comment.take()));
        if self.points.is_some() {
            outcome.points = self.points;
            outcome.diagnostics.retain(|diagnostic| !diagnostic.code().starts_with("credit"));
        }
    }

    fn unused(&self, results: &Results) -> Diagnostic {
        let (message, meant) = match &self.target {
            Target::Group(group) => (format!("no answer is in the group {}", quote(group)), None),
            Target::Answer { student, problem }
                if results.students.iter().any(|known| known.id == *student) =>
            {
                (
                    format!("there is no problem {}", quote(problem)),
                    closest(problem, results.problems.iter().map(|problem| problem.id.as_str())),
                )
            }
            Target::Answer { student, .. } => (
                format!("there is no student {}", quote(student)),
                closest(student, results.students.iter().map(|student| student.id.as_str())),
            ),
        };
        Diagnostic {
            hint: meant.map(|meant| format!("did you mean {}?", quote(meant))),
            ..Diagnostic::warning("unused-override", message).at(self.span)
        }
    }
}

fn rules(root: &Node) -> Read<Vec<Rule>> {
    check_format(root)?;
    root.check_keys(&["format", "groups", "students"])?;
    let under = |key| root.get(key).map_or(Ok(&[][..]), Node::pairs);
    let rule = |target, key: &Node, node: &Node| {
        node.check_keys(&["points", "comment"])?;
        let comment = node.get("comment").map(Node::text).transpose()?.map(|comment| comment.trim().into());
        Ok(Rule { target, points: node.get("points").map(points).transpose()?, comment, span: key.span() })
    };
    let mut rules = under("groups")?
        .iter()
        .map(|(group, node)| rule(Target::Group(group.text()?.into()), group, node))
        .collect::<Read<Vec<_>>>()?;
    for (student, answers) in under("students")? {
        for (problem, node) in answers.pairs()? {
            rules.push(rule(
                Target::Answer { student: student.text()?.into(), problem: problem.text()?.into() },
                problem,
                node,
            )?);
        }
    }
    Ok(rules)
}
