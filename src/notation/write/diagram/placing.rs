//! Where the states go: where their author put them if that leaves room, or else in layers by dagre.

use dagre::graph::{Graph, GraphOptions};
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};

use super::geometry::{Area, Point};
use super::{label_size, node_size};
use crate::notation::Machine;
use crate::notation::write::{Settings, shown_name};

/// Layering takes too long beyond this, and gives nothing readable.
const MOST_LAYERED: usize = 150;

/// The least room between two states.
const ROOM: f64 = 52.0;

pub fn positions(machine: &Machine, settings: &Settings) -> Vec<Point> {
    let centres = authored(machine, settings).unwrap_or_else(|| computed(machine, settings));
    let corner = Area::around(centres.iter().copied()).corners()[0];
    centres.into_iter().map(|centre| centre - corner).collect()
}

/// The author's layout, scaled so that the closest states just have room, unless that makes it too large to read.
pub fn authored(machine: &Machine, settings: &Settings) -> Option<Vec<Point>> {
    let drawn = |state: &crate::notation::State| {
        state
            .position
            .filter(|(x, y)| x.abs() < 1e6 && y.abs() < 1e6)
            .map(|(x, y)| Point::new(x.into(), y.into()))
    };
    let centres: Vec<Point> = machine
        .states
        .iter()
        .map(drawn)
        .collect::<Option<_>>()
        .filter(|_| machine.states.len() <= MOST_LAYERED)?;
    let (arrows, radii) = (
        settings.arrows(machine),
        machine.state_ids().map(|state| node_size(&shown_name(machine, state)).x).collect::<Vec<_>>(),
    );
    let pairs =
        machine.state_ids().flat_map(|p| machine.state_ids().filter(move |&q| p != q).map(move |q| (p, q)));
    let scale = pairs.fold(0.0, |scale: f64, (p, q)| {
        let room = arrows
            .get(&(p, q))
            .map_or(ROOM * 0.6, |labels| ROOM.max(2.0 * label_size(&super::label_text(labels)).x + 16.0));
        scale.max((radii[p] + radii[q] + room) / (centres[p] - centres[q]).length().max(1.0))
    });
    let centres: Vec<Point> = centres.into_iter().map(|centre| centre * scale).collect();
    let size = Area::around(centres.iter().copied()).half * 2.0;
    (size.x <= 1000.0 && size.y <= 800.0).then_some(centres)
}

pub fn computed(machine: &Machine, settings: &Settings) -> Vec<Point> {
    let arrows = settings.arrows(machine);
    if machine.states.len() > MOST_LAYERED || arrows.len() > MOST_LAYERED {
        let columns = machine.states.len().isqrt() + 1;
        return (0..machine.states.len())
            .map(|index| Point::new((index % columns) as f64, (index / columns) as f64) * 120.0)
            .collect();
    }
    // Only edges that lead further from the start decide the layers, so the picture reads from left to right.
    let mut depths = vec![usize::MAX; machine.states.len()];
    for root in machine.starts().chain(machine.state_ids()) {
        let mut queue: std::collections::VecDeque<_> =
            (depths[root] == usize::MAX).then_some((root, 0)).into_iter().collect();
        while let Some((state, depth)) = queue.pop_front() {
            if depths[state] == usize::MAX {
                depths[state] = depth;
                queue
                    .extend(arrows.keys().filter(|(from, _)| *from == state).map(|&(_, to)| (to, depth + 1)));
            }
        }
    }
    let mut graph = Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: true });
    for state in machine.state_ids() {
        let (half, has_loop) = (node_size(&shown_name(machine, state)), arrows.contains_key(&(state, state)));
        graph.set_node(
            state.index().to_string(),
            Some(NodeLabel {
                width: 2.0 * half.x,
                height: 2.0 * half.y + if has_loop { 50.0 } else { 0.0 },
                ..NodeLabel::default()
            }),
        );
    }
    for (&(from, to), labels) in arrows.iter().filter(|((from, to), _)| depths[*from] != depths[*to]) {
        let (near, far) = if depths[from] < depths[to] { (from, to) } else { (to, from) };
        let label = EdgeLabel {
            width: 2.0 * label_size(&super::label_text(labels)).x,
            height: 1.0,
            ..EdgeLabel::default()
        };
        graph.set_edge(near.index().to_string(), far.index().to_string(), Some(label), None);
    }
    dagre::layout(
        &mut graph,
        Some(LayoutOptions {
            rankdir: RankDir::LR,
            nodesep: 62.0,
            ranksep: 46.0,
            edgesep: 20.0,
            ..LayoutOptions::default()
        }),
    );
    let centre = |index: usize| {
        graph
            .node(&index.to_string())
            .map(|node| Point::new(node.x.unwrap_or(0.0), node.y.unwrap_or(0.0)))
            .unwrap_or_default()
    };
    (0..machine.states.len()).map(centre).collect()
}
