//! The nodes and edges that one path adds to the picture.

use super::path::{self, Node, Step};
use super::{Tikz, options};
use crate::automata::StateId;
use crate::diagnostic::{Diagnostic, Span};
use crate::notation::drawn::is_bare;
use crate::notation::latex::{self, enclosed};
use crate::notation::{Place, Read, State};
use crate::text::quote;

/// An edge whose options, labels and target are still being collected.
struct Pending<'a> {
    from: StateId,
    to: Option<StateId>,
    moves_on: bool,
    options: Vec<&'a str>,
    labels: Vec<&'a str>,
}

impl<'a> Tikz<'a, '_> {
    pub(super) fn path(&mut self, statement: &'a str) -> Read<()> {
        let span = Span::of(statement.trim(), self.text);
        let steps = path::steps(statement).map_err(|rest| {
            Diagnostic::error("syntax", "this part of the TikZ path is not understood")
                .at(Span::of(rest, self.text))
                .with_hint("is a `;` missing before it?")
        })?;
        self.styles.set(["every path"]);
        let mut here = None;
        let mut pending: Option<Pending> = None;
        for step in steps {
            self.check_work(span)?;
            match (step, &mut pending) {
                (Step::Options(more), Some(edge)) if edge.to.is_none() => edge.options.extend(more),
                (Step::Options(more), _) => self.styles.set(more),
                (Step::Node(node), Some(edge)) if !self.is_state(&node) => {
                    edge.labels.extend(Some(node.text).filter(|text| !text.trim().is_empty()))
                }
                (Step::Node(node), _) => here = Some(self.declare(&node, span)?),
                (Step::At(place), Some(edge)) if edge.to.is_none() => {
                    let to = if place.is_empty() { edge.from } else { self.locate(place)? };
                    edge.to = Some(to);
                    here = if edge.moves_on { Some(to) } else { here };
                }
                (Step::At(place), _) => {
                    self.draw(pending.take(), span)?;
                    here = Some(self.locate(place)?);
                }
                // A line that bends at a bare coordinate is still one edge.
                (Step::To, Some(edge)) if edge.moves_on && edge.to.is_some_and(|to| self.is_point(to)) => {
                    edge.to = None
                }
                (step @ (Step::To | Step::Edge), _) => {
                    self.draw(pending.take(), span)?;
                    let from =
                        here.ok_or_else(|| Diagnostic::error("syntax", "this edge starts nowhere").at(span))?;
                    let moves_on = matches!(step, Step::To);
                    let options = vec![if moves_on { "every to" } else { "every edge" }];
                    pending = Some(Pending { from, to: None, moves_on, options, labels: Vec::new() });
                }
            }
        }
        self.draw(pending, span)
    }

    fn draw(&mut self, edge: Option<Pending<'a>>, span: Span) -> Read<()> {
        let Some(Pending { from, to, options, mut labels, .. }) = edge else { return Ok(()) };
        let options = [self.styles.inherited(), &self.styles.expand(options)].concat();
        if options.iter().any(|option| options::is_invisible(option)) {
            return Ok(());
        }
        // TikZ draws a loop whatever target is written.
        let is_loop = options.iter().any(|option| *option == "loop" || option.starts_with("loop "));
        let to = if is_loop { Some(from) } else { to };
        let to = to.ok_or_else(|| Diagnostic::error("syntax", "this edge has no target").at(span))?;
        labels.extend(options.iter().filter_map(|option| options::label(option)));
        let place =
            labels.first().map_or(Place::around(span), |label| Place::around(Span::of(label, self.text)));
        let label = labels.iter().map(|label| self.in_math(label)).collect::<Vec<_>>().join(",");
        // A bare arrow from beside a state is its start arrow, but a move is shifted only to clear another.
        let [from, to] =
            [from, to].map(|end| self.shifted.get(&end).copied().filter(|_| !is_bare(&label)).unwrap_or(end));

        let (backwards, forwards) =
            options.iter().rev().find_map(|option| options::arrowheads(option)).unwrap_or((false, true));
        if backwards {
            self.picture.arrow(self.reader, to, from, &label, place)?;
        }
        if forwards || !backwards {
            self.picture.arrow(self.reader, from, to, &label, place)?;
        }
        Ok(())
    }

    /// The text with macros expanded, and marked as LaTeX so that its braces are taken as markup.
    fn in_math(&self, text: &str) -> String {
        let text = self.macros.expand(text);
        if text.matches('$').count() >= 2 { text } else { format!("${text}$") }
    }

    fn options_of(&self, node: &Node<'a>) -> Vec<&'a str> {
        let own = || node.options.iter().copied();
        let is_state = self.styles.expand(own().chain(["every node"])).contains(&"state");
        self.styles
            .expand(std::iter::once("every node").chain(is_state.then_some("every state")).chain(own()))
    }

    fn is_state(&self, node: &Node<'a>) -> bool {
        node.name.is_some() && self.styles.expand(node.options.iter().copied()).contains(&"state")
    }

    fn is_point(&self, node: StateId) -> bool {
        self.picture.unseen.contains(&node) && self.picture.nodes.machine.name(node).is_empty()
    }

    fn declare(&mut self, node: &Node<'a>, span: Span) -> Read<StateId> {
        let options = self.options_of(node);
        let shown = latex::plain(&self.in_math(node.text));
        if shown.ends_with("dots") && shown.starts_with('\\') {
            return Err(Diagnostic::error("ambiguous", "dots leave out part of the machine")
                .at(span)
                .with_hint("draw every state"));
        }
        let outlined = options::is_outlined(&options);
        if let Some(state) = self.beneath(node).filter(|_| outlined && shown.is_empty()) {
            self.ring(state, span);
        }
        let Some(name) = node.name.or_else(|| options.iter().find_map(|option| option.strip_prefix("name=")))
        else {
            return Ok(self.picture.point(span));
        };
        let shown =
            if shown.is_empty() && outlined { name.into() } else { shown.replace("\\nodepart{lower}", "/") };
        let is_start = options.iter().any(|option| options::is_mark(option, "initial"));
        let around = self
            .styles
            .inherited()
            .iter()
            .filter(|&&option| outlined && matches!(option, "double" | "accepting"));
        let is_doubled = options::is_doubled(&around.chain(&options).copied().collect::<Vec<_>>());
        let state = State::new(
            shown,
            is_start || self.is_meant(node, "initial", &["start", "init"]),
            is_doubled || self.is_meant(node, "accepting", &["accept", "final", "accepted"]),
        );
        let position = node.at.and_then(|at| {
            let (x, y) = at.split_once(',')?;
            Some((x.trim().parse::<f32>().ok()? * 50.0, y.trim().parse::<f32>().ok()? * -50.0))
        });
        let id = self.picture.nodes.declare(name, State { position, span, ..state })?;
        self.picture.unseen.extend((!outlined).then_some(id));
        self.placed.extend(node.at.filter(|_| outlined).map(|at| (at, id)));
        Ok(id)
    }

    /// Whether a state has a style that is named for `mark`, though it does not say so in a way that TikZ knows.
    fn is_meant(&mut self, node: &Node<'a>, mark: &str, names: &[&str]) -> bool {
        let found = node.options.iter().find(|option| options::resembles(option, mark, names));
        let Some(option) = found.filter(|_| options::is_outlined(&self.options_of(node))) else {
            return false;
        };
        let warning =
            Diagnostic::warning("read-as", format!("the style {} was read as `{mark}`", quote(option)));
        self.reader.warn(warning.at(Span::of(option, self.text)));
        true
    }

    /// The state that a node is put right on top of.
    fn beneath(&self, node: &Node) -> Option<StateId> {
        let at = node.at?;
        let named = self.picture.nodes.get(at.trim().trim_end_matches(".center"));
        named.or_else(|| self.placed.get(at).copied()).filter(|state| !self.picture.unseen.contains(state))
    }

    fn ring(&mut self, state: StateId, span: Span) {
        let state = self.picture.nodes.state(state);
        state.accepting = true;
        let message =
            format!("the second outline around {} was read as making it accept", quote(&state.name));
        self.reader.warn(Diagnostic::warning("read-as", message).at(span));
    }

    /// The node that `(p)` or `(p.north)` names, or a new point for a coordinate.
    fn locate(&mut self, place: &str) -> Read<StateId> {
        let span = Span::of(place, self.text);
        let nodes = &self.picture.nodes;
        let find = |place: &str| nodes.get(place).or_else(|| nodes.get(place.split_once('.')?.0.trim()));
        match (find(place), enclosed(place, '[', ']').and_then(|(_, place)| find(place.trim()))) {
            (Some(node), _) => Ok(node),
            (None, beside) if place.contains([',', ':', '$', '[', '|']) => {
                let point = self.picture.point(span);
                self.shifted.extend(beside.map(|node| (point, node)));
                Ok(point)
            }
            (None, _) => nodes.declared(place, span),
        }
    }
}
