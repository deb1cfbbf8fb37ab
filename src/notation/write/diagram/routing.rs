//! Bending each arrow and placing its label, so that they keep clear of the states and of each other.
//!
//! Every arrow in turn takes its cheapest option given the others, and the round is repeated.

use super::geometry::{Area, Curve, Point, crosses};
use crate::automata::StateId;

const DIAGONAL: f64 = std::f64::consts::FRAC_1_SQRT_2;

/// The sides of a state, with TikZ's angle for each, in the order that loops prefer them.
const SIDES: [(Point, i32); 8] = [
    (Point::new(0.0, -1.0), 90),
    (Point::new(0.0, 1.0), 270),
    (Point::new(1.0, 0.0), 0),
    (Point::new(-1.0, 0.0), 180),
    (Point::new(DIAGONAL, -DIAGONAL), 45),
    (Point::new(-DIAGONAL, -DIAGONAL), 135),
    (Point::new(DIAGONAL, DIAGONAL), 315),
    (Point::new(-DIAGONAL, DIAGONAL), 225),
];

/// How far the middle of an arrow may swing to its left, in pixels.
const BENDS: [f64; 13] =
    [0.0, 16.0, -16.0, 30.0, -30.0, 46.0, -46.0, 66.0, -66.0, 90.0, -90.0, 120.0, -120.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// The swing, and that as a share of the distance covered.
    Bend(f64, f64),
    /// On the side with this index.
    Loop(usize),
    Start(usize),
}

impl Shape {
    /// The options of a TikZ edge with much the same shape.
    pub fn tikz(self) -> String {
        match self {
            Shape::Bend(0.0, _) | Shape::Start(_) => String::new(),
            Shape::Bend(swing, share) => format!(
                "[{}={:.0}]",
                if swing > 0.0 { "bend left" } else { "swap, bend right" },
                (170.0 * share.abs()).clamp(12.0, 70.0)
            ),
            Shape::Loop(side @ 0..4) => format!("[loop {}]", ["above", "below", "right", "left"][side]),
            Shape::Loop(side) => format!("[loop, out={}, in={}]", SIDES[side].1 + 15, SIDES[side].1 - 15),
        }
    }
}

#[derive(Clone)]
pub struct Arrow {
    /// `None` for the arrow that marks a start.
    pub from: Option<StateId>,
    pub to: StateId,
    pub text: String,
    pub shape: Shape,
    pub curve: Curve,
    pub label: Area,
    points: Vec<Point>,
    bounds: Area,
}

impl Arrow {
    pub fn new(from: Option<StateId>, to: StateId, text: String) -> Arrow {
        let label = Area { centre: Point::default(), half: super::label_size(&text) };
        Arrow {
            from,
            to,
            text,
            shape: Shape::Start(3),
            curve: Curve::default(),
            label,
            points: Vec::new(),
            bounds: Area::default(),
        }
    }

    /// Everything that it covers.
    pub fn extent(&self) -> impl Iterator<Item = Point> + '_ {
        self.points.iter().copied().chain(self.label.corners().into_iter().filter(|_| !self.text.is_empty()))
    }

    /// Each shape that it could take, with what that costs in itself.
    fn shapes(&self, nodes: &Vec<Area>, has_opposite: bool) -> Vec<(Shape, f64)> {
        match self.from {
            None => [3, 0, 1, 5, 7, 2]
                .into_iter()
                .zip(0..)
                .map(|(side, rank)| (Shape::Start(side), 12.0 * f64::from(rank)))
                .collect(),
            Some(from) if from == self.to => {
                (0..SIDES.len()).map(|side| (Shape::Loop(side), 1.5 * side as f64)).collect()
            }
            Some(from) => {
                let distance = (nodes[self.to].centre - nodes[from].centre).length().max(1.0);
                let cost =
                    |swing: f64| swing.abs() / 5.0 + if has_opposite && swing <= 0.0 { 9.0 } else { 0.0 };
                BENDS
                    .into_iter()
                    .filter(|swing| swing.abs() < 0.6 * distance)
                    .map(|swing| (Shape::Bend(swing, swing / distance), cost(swing)))
                    .collect()
            }
        }
    }

    fn take(&mut self, shape: Shape, nodes: &Vec<Area>) {
        let (from, to) = (nodes[self.from.unwrap_or(self.to)], nodes[self.to]);
        let (a, b) = (from.centre, to.centre);
        self.curve = match shape {
            Shape::Bend(swing, _) => {
                let aside = (b - a).unit().left() * (swing * 4.0 / 3.0);
                Curve([a, a + (b - a) * 0.28 + aside, a + (b - a) * 0.72 + aside, b]).between(from, to)
            }
            Shape::Loop(side) => {
                let (out, across) = (
                    SIDES[side].0 * ((to.radius(SIDES[side].0) + 27.0) * 4.0 / 3.0),
                    SIDES[side].0.left() * 40.0,
                );
                Curve([a, a + out + across, a + out - across, a]).between(from, to)
            }
            Shape::Start(side) => Curve(
                [27.0, 18.0, 9.0, 0.0].map(|away| b + SIDES[side].0 * (to.radius(SIDES[side].0) + away)),
            ),
        };
        self.shape = shape;
        self.points = self.curve.points();
        self.bounds = Area::around(self.points.iter().copied());
    }

    fn path_cost(&self, nodes: &[Area], others: &[&Arrow]) -> f64 {
        let mut cost = 0.0;
        for (state, node) in StateId::up_to(nodes.len()).zip(nodes) {
            if state != self.to && Some(state) != self.from && node.gap(self.bounds) < 12.0 {
                let clearance =
                    self.points.iter().map(|&point| node.clearance(point)).fold(f64::MAX, f64::min);
                cost += if clearance < 2.0 { 300.0 } else { 5.0 * (12.0 - clearance).max(0.0) };
            }
        }
        for other in others {
            if !other.text.is_empty()
                && other.label.gap(self.bounds) < 4.0
                && self.points.iter().any(|&point| other.label.gap_to(point) < 4.0)
            {
                cost += 25.0;
            }
            if other.bounds.gap(self.bounds) < 9.0 {
                let near = || self.points.windows(2).filter(|ends| other.bounds.gap_to(ends[0]) < 22.0);
                let crossings =
                    near().filter(|ends| other.points.windows(2).any(|theirs| crosses(ends, theirs))).count();
                let is_close = |point: &&Point| {
                    other.bounds.gap_to(**point) < 9.0
                        && other.points.iter().any(|&theirs| (theirs - **point).length() < 8.0)
                };
                let is_short = !matches!((self.shape, other.shape), (Shape::Bend(..), Shape::Bend(..)));
                cost += crossings as f64 * if is_short { 30.0 } else { 7.0 }
                    + 4.0 * self.points.iter().filter(is_close).count() as f64;
            }
        }
        cost
    }

    /// Puts the label in its best place, and returns what that costs.
    fn place_label(&mut self, nodes: &[Area], others: &[&Arrow]) -> f64 {
        let outside = if matches!(self.shape, Shape::Bend(swing, _) if swing < 0.0) { -1.0 } else { 1.0 };
        let (ts, sides): (&[f64], &[f64]) = match self.shape {
            Shape::Start(_) => return 0.0,
            Shape::Loop(_) => (&[0.5], &[1.0]),
            Shape::Bend(..) => (&[0.5, 0.36, 0.64, 0.22, 0.78], &[outside, -outside]),
        };
        let mut best = (f64::MAX, self.label);
        for (&t, &side) in ts.iter().flat_map(|t| sides.iter().map(move |side| (t, side))) {
            let normal = self.curve.direction(t).left() * side;
            let reach = normal.x.abs() * self.label.half.x + normal.y.abs() * self.label.half.y + 1.5;
            let label = Area { centre: self.curve.at(t) + normal * reach, ..self.label };
            let mut cost = 12.0 * (t - 0.5).abs() + if side == outside { 0.0 } else { 2.5 };
            cost += nodes
                .iter()
                .filter(|node| {
                    node.clearance(label.centre) < 0.8 * label.half.length() && node.gap(label) == 0.0
                })
                .count() as f64
                * 60.0;
            for other in others {
                if !other.text.is_empty() {
                    cost += 14.0 * (6.0 - other.label.gap(label)).max(0.0);
                }
                if other.bounds.gap(label) < 9.0 {
                    // A label beside another arrow could be taken for that one's.
                    let gap = other.points.iter().map(|&point| label.gap_to(point)).fold(f64::MAX, f64::min);
                    cost += if gap < 3.0 { 35.0 } else { 2.5 * (9.0 - gap).max(0.0) };
                }
            }
            if cost < best.0 {
                best = (cost, label);
            }
        }
        self.label = best.1;
        best.0
    }
}

/// Routes the arrows, and returns how cluttered the result is.
pub fn route(arrows: &mut [Arrow], nodes: &Vec<Area>) -> f64 {
    let mut clutter = 0.0;
    for round in 0..3 {
        let mut changed = false;
        clutter = 0.0;
        for index in 0..arrows.len() {
            let mut trial = arrows[index].clone();
            let has_opposite =
                arrows.iter().any(|other| other.from == Some(trial.to) && Some(other.to) == trial.from);
            let others: Vec<&Arrow> = arrows
                .iter()
                .enumerate()
                .filter(|&(at, other)| at != index && !other.points.is_empty())
                .map(|(_, other)| other)
                .collect();
            let mut best: Option<(f64, Arrow)> = None;
            for (shape, own_cost) in trial.shapes(nodes, has_opposite) {
                let bound = best.as_ref().map_or(f64::MAX, |(cost, _)| *cost);
                if own_cost < bound {
                    trial.take(shape, nodes);
                    let cost = own_cost + trial.path_cost(nodes, &others);
                    let cost = if cost < bound { cost + trial.place_label(nodes, &others) } else { cost };
                    best = if cost < bound { Some((cost, trial.clone())) } else { best };
                }
            }
            if let Some((cost, chosen)) = best {
                changed |=
                    chosen.shape != arrows[index].shape || chosen.label.centre != arrows[index].label.centre;
                clutter += cost;
                arrows[index] = chosen;
            }
        }
        if round > 0 && !changed {
            break;
        }
    }
    clutter
}
