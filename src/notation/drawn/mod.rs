//! Languages for drawing graphs. None knows what an automaton is, so the customs of drawing one are read here.

pub mod dot;
pub mod mermaid;
pub mod tikz;
pub mod wallace_latex;

use super::label::Style;
use super::sketch::Sketch;
use super::{Answer, Place, Read, Reader, State};
use crate::automata::StateId;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::Limit;
use crate::text::quote;

/// Nodes and arrows, before it is known which nodes are states.
#[derive(Default)]
struct Picture {
    nodes: Sketch,
    /// Nodes that are not drawn as states are, such as the point that a start arrow comes from.
    unseen: rustc_hash::FxHashSet<StateId>,
    arrows: Vec<Arrow>,
}

struct Arrow {
    from: StateId,
    to: StateId,
    label: String,
    place: Place,
}

impl Arrow {
    fn is_bare(&self) -> bool {
        self.label.trim().is_empty() || is_start_word(&self.label)
    }
}

fn is_start_word(text: &str) -> bool {
    let word = super::latex::plain(text).to_lowercase();
    matches!(word.trim_matches('_'), "start" | "init" | "initial" | "begin" | "entry")
}

impl Picture {
    /// A node that stands for no state, at one end of an arrow.
    fn point(&mut self, span: Span) -> StateId {
        let node = self.nodes.machine.add_state(State { span, ..State::default() });
        self.unseen.insert(node);
        node
    }

    fn arrow(&mut self, reader: &Reader, from: StateId, to: StateId, label: &str, place: Place) -> Read<()> {
        self.arrows.push(Arrow { from, to, label: label.into(), place });
        reader.check(Limit::States, self.arrows.len(), place.span)
    }

    /// A bare arrow from nowhere marks a start, and one to nowhere an accepting state.
    fn finish(self, reader: &mut Reader, text: &str) -> Read<Answer> {
        let nodes = self.nodes.machine.states;
        let (mut entered, mut left, mut labelled) =
            (vec![false; nodes.len()], vec![false; nodes.len()], vec![false; nodes.len()]);
        for arrow in &self.arrows {
            (left[arrow.from], entered[arrow.to]) = (true, true);
            labelled[arrow.from] |= !arrow.is_bare();
            labelled[arrow.to] |= !arrow.is_bare();
        }
        let is_marker = |id: StateId| {
            let node: &State = &nodes[id];
            let unseen = self.unseen.contains(&id) || (left[id] && is_start_word(&node.name));
            unseen && !(labelled[id] || node.start || node.accepting || (entered[id] && left[id]))
        };

        let mut sketch = Sketch::default();
        sketch.list_from_comment(text);
        let ids: Vec<Option<StateId>> = StateId::up_to(nodes.len())
            .map(|id| (!is_marker(id)).then(|| sketch.machine.add_state(nodes[id].clone())))
            .collect();
        for arrow in &self.arrows {
            match (ids[arrow.from], ids[arrow.to]) {
                (Some(_), Some(_))
                    if [arrow.from, arrow.to]
                        .iter()
                        .any(|end| self.unseen.contains(end) && nodes[*end].name.is_empty()) =>
                {
                    let message = format!("the edge {} has an end that is on no state", quote(&arrow.label));
                    return Err(Diagnostic::error("unknown-state", message).at(arrow.place.span));
                }
                (Some(from), Some(to)) => sketch.typed_edge(from, &arrow.label, to, arrow.place),
                (None, Some(to)) => sketch.state(to).start = true,
                (Some(from), None) => {
                    let state = sketch.state(from);
                    state.accepting = true;
                    let message = format!(
                        "the arrow from {} to nowhere was read as making it accept",
                        quote(&state.name)
                    );
                    reader.warn(Diagnostic::warning("read-as", message).at(arrow.place.span));
                }
                (None, None) => {}
            }
        }
        let answer = sketch.finish(reader, Style::Drawn)?;
        if let Some(machine) = answer.machine().filter(|machine| machine.transduction.is_none()) {
            warn_of_slips(reader, machine);
        }
        Ok(answer)
    }
}

/// A picture can look right and lack what a reader needs, since colour means nothing and a typo makes a node.
fn warn_of_slips(reader: &mut Reader, machine: &super::Machine) {
    if machine.states.iter().all(|state| !state.accepting) {
        let warning =
            Diagnostic::warning("no-accepting", "no state is drawn as accepting, so the language is empty");
        reader.warn(warning.with_hint("draw a double circle; colour alone is not read"));
    }
    let touched: rustc_hash::FxHashSet<StateId> =
        machine.edges.iter().flat_map(|edge| [edge.from, edge.to]).collect();
    if let Some(start) = machine.starts().find(|start| !touched.is_empty() && !touched.contains(start)) {
        let message = format!("the start state {} has no edges", quote(machine.name(start)));
        reader.warn(
            Diagnostic::warning("unknown-state", message)
                .at(machine.states[start].span)
                .with_hint("is its name misspelt?"),
        );
    }
}
