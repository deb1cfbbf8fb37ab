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
    /// Those of them with a second outline, which accept if they turn out to be states.
    faint: Vec<StateId>,
    arrows: Vec<Arrow>,
}

struct Arrow {
    from: StateId,
    to: StateId,
    label: String,
    place: Place,
}

/// Whether an arrow with this label reads nothing, and so may mark a state.
pub fn is_bare(label: &str) -> bool {
    label.trim().is_empty() || is_start_word(label)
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
        let mut nodes = self.nodes.machine.states;
        let (mut entered, mut left, mut labelled) =
            (vec![false; nodes.len()], vec![false; nodes.len()], vec![false; nodes.len()]);
        for arrow in &self.arrows {
            (left[arrow.from], entered[arrow.to]) = (true, true);
            labelled[arrow.from] |= !is_bare(&arrow.label);
            labelled[arrow.to] |= !is_bare(&arrow.label);
        }
        for &node in self.faint.iter().filter(|&&node| labelled[node]) {
            nodes[node].accepting = true;
        }
        let may_be_marker = |id: StateId| {
            !(labelled[id] || nodes[id].start || nodes[id].accepting || (entered[id] && left[id]))
        };
        let is_evident =
            |id: StateId| self.unseen.contains(&id) || (left[id] && is_start_word(&nodes[id].name));
        let has_start = StateId::up_to(nodes.len())
            .any(|id| nodes[id].start || (left[id] && may_be_marker(id) && is_evident(id)));
        // A marker can be hidden in ways that are not read, such as white on white.
        let hidden = StateId::up_to(nodes.len()).find(|&id| !has_start && left[id] && may_be_marker(id));
        if let Some(node) = hidden.map(|id| &nodes[id]) {
            let message = format!(
                "{} was taken for the tail of the start arrow, and not for a state",
                quote(&node.name)
            );
            reader.warn(Diagnostic::warning("read-as", message).at(node.span));
        }
        let is_marker = |id: StateId| hidden == Some(id) || (may_be_marker(id) && is_evident(id));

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
        start_by_name(reader, &mut sketch.machine);
        check_one_machine(&sketch.machine)?;
        finish(reader, sketch)
    }
}

/// Reads the labels of a machine that was drawn with no tool to check it.
pub fn finish(reader: &mut Reader, sketch: Sketch) -> Read<Answer> {
    let answer = sketch.finish(reader, Style::Drawn)?;
    if let Some(machine) = answer.machine().filter(|machine| machine.transduction.is_none()) {
        warn_of_slips(reader, machine);
    }
    Ok(answer)
}

/// With no start arrow, a state that is called `Start` is the start.
fn start_by_name(reader: &mut Reader, machine: &mut super::Machine) {
    let mut named = machine.state_ids().filter(|&state| is_start_word(machine.name(state)));
    let (Some(start), None, None) = (named.next(), named.next(), machine.starts().next()) else { return };
    let state = &mut machine.states[start];
    state.start = true;
    let message = format!("no arrow marks the start, so the state called {} was taken", quote(&state.name));
    reader.warn(Diagnostic::warning("read-as", message).at(state.span).with_hint(Style::Drawn.start_hint()));
}

/// Two machines side by side would otherwise be read as their union.
fn check_one_machine(machine: &super::Machine) -> Read<()> {
    let mut names = rustc_hash::FxHashSet::default();
    let mut starts = machine.starts().map(|start| &machine.states[start]);
    starts.find(|start| !start.name.is_empty() && !names.insert(&start.name)).map_or(Ok(()), |second| {
        let message =
            format!("two start states are called {}, so this seems to be two machines", quote(&second.name));
        Err(Diagnostic::error("ambiguous", message)
            .at(second.span)
            .with_hint("hand in one machine for each problem"))
    })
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
