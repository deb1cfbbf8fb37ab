//! Right- and left-linear grammars, turned into automata whose states are their variables.

use super::sketch::Sketch;
use super::{Answer, Label, Read, Reader, State};
use crate::automata::Symbol;
use crate::diagnostic::{Diagnostic, Span};
use crate::text::quote;

#[derive(Clone, PartialEq)]
pub enum Item {
    Variable(Symbol),
    Terminal(Symbol),
}

pub struct Production {
    pub left: Symbol,
    pub right: Vec<Item>,
    pub span: Span,
}

impl Production {
    fn variables(&self) -> impl Iterator<Item = (usize, &Symbol)> {
        self.right.iter().enumerate().filter_map(|(at, item)| match item {
            Item::Variable(name) => Some((at, name)),
            Item::Terminal(_) => None,
        })
    }

    fn is_right_linear(&self) -> bool {
        self.variables().all(|(at, _)| at + 1 == self.right.len())
    }

    fn is_left_linear(&self) -> bool {
        self.variables().all(|(at, _)| at == 0)
    }

    fn label(&self) -> Label {
        let terminal =
            |item: &Item| if let Item::Terminal(symbol) = item { Some(symbol.clone()) } else { None };
        Label::word(self.right.iter().filter_map(terminal).collect())
    }

    fn quoted(&self) -> String {
        let right: String =
            self.right.iter().map(|(Item::Variable(name) | Item::Terminal(name))| name.as_str()).collect();
        quote(format!("{} → {right}", self.left))
    }
}

pub fn not_regular(why: &str, span: Span) -> Diagnostic {
    Diagnostic::error("not-regular", format!("this is not a regular grammar: {why}")).at(span).with_hint(
        "every rule must be like `A → aB`, or every rule like `A → Ba`; `A → a` and `A → ε` fit both",
    )
}

/// The grammar as an answer. Without a given start, the first rule's variable is the start.
pub fn to_answer(reader: &mut Reader, start: Option<Symbol>, productions: &[Production]) -> Read<Answer> {
    let Some(first) = productions.first() else {
        return Err(Diagnostic::error("empty-answer", "the grammar has no rules"));
    };
    let right_linear = is_right_linear(productions)?;
    let mut sketch = Sketch::default();
    for production in productions {
        sketch.mention(&production.left, production.span);
    }
    if start.is_none() && first.left != "S" && sketch.get("S").is_some() {
        let message =
            format!("the start variable was taken to be {}, since its rule comes first", quote(&first.left));
        reader.warn(
            Diagnostic::warning("read-as", message)
                .at(first.span)
                .with_hint("if it is `S`, put a rule for `S` first"),
        );
    }
    let start = sketch.declared(start.as_ref().unwrap_or(&first.left), first.span)?;

    // Where a derivation ends. A left-linear one runs backwards, so there it is where the automaton starts.
    let mut end = None;
    for production in productions {
        let (span, label) = (production.span, production.label());
        let left = sketch.mention(&production.left, span);
        let right = match production.variables().next() {
            Some((_, variable)) => {
                if sketch.get(variable).is_none() {
                    reader.warn(
                        Diagnostic::warning(
                            "unknown-state",
                            format!("the variable {} has no rule", quote(variable)),
                        )
                        .at(span),
                    );
                }
                sketch.mention(variable, span)
            }
            None if right_linear && label == Label::Epsilon => {
                sketch.state(left).accepting = true;
                continue;
            }
            None => *end
                .get_or_insert_with(|| sketch.machine.add_state(State::new("", !right_linear, right_linear))),
        };
        let (from, to) = if right_linear { (left, right) } else { (right, left) };
        sketch.edge(from, label, to, span);
    }
    if right_linear {
        sketch.state(start).start = true;
    } else {
        sketch.state(start).accepting = true;
        end.get_or_insert_with(|| sketch.machine.add_state(State::new("", true, false)));
    }
    if let Some(end) = end {
        sketch.state(end).name = sketch.machine.fresh_name(if right_linear { "end" } else { "start" });
    }
    Ok(match sketch.finish(reader, super::label::Style::Jflap)? {
        Answer::Machine(machine) => Answer::Grammar(machine),
        other => other,
    })
}

/// Whether the grammar is right-linear, if it is that or left-linear.
fn is_right_linear(productions: &[Production]) -> Read<bool> {
    let find = |fits: fn(&Production) -> bool| productions.iter().find(|&production| !fits(production));
    if let Some(neither) = find(|production| production.is_right_linear() || production.is_left_linear()) {
        return Err(not_regular(
            &format!("the rule {} is neither right- nor left-linear", neither.quoted()),
            neither.span,
        ));
    }
    match (find(Production::is_right_linear), find(Production::is_left_linear)) {
        (Some(left), Some(right)) => Err(not_regular(
            &format!("{} is left-linear but {} is right-linear", left.quoted(), right.quoted()),
            left.span,
        )),
        (left, _) => Ok(left.is_none()),
    }
}
