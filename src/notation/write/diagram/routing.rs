//! Bending each arrow and placing its label, so that they keep clear of the states and of each other.
//!
//! Every arrow in turn takes its cheapest option given the others, and the round is repeated.

use std::rc::Rc;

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

pub struct Arrow {
    /// `None` for the arrow that marks a start.
    pub from: Option<StateId>,
    pub to: StateId,
    pub text: String,
    pub label: Area,
    /// Until it is routed, it has no points.
    pub line: Rc<Line>,
}

/// One way to draw an arrow.
pub struct Line {
    pub shape: Shape,
    pub curve: Curve,
    points: Vec<Point>,
    /// The box around it, and around each stretch of it.
    bounds: Area,
    stretches: Vec<Area>,
    /// What it costs to pass so close to other states.
    crowding: f64,
}

/// The segments in a stretch. Two lines are compared only where their stretches meet.
const STRETCH: usize = 4;

impl Line {
    fn new(shape: Shape, curve: Curve, points: Vec<Point>) -> Line {
        let mut line = Line {
            shape,
            curve,
            bounds: Area::around(points.iter().copied()),
            points,
            stretches: Vec::new(),
            crowding: 0.0,
        };
        let count = line.points.len().saturating_sub(1).div_ceil(STRETCH);
        line.stretches = (0..count).map(|index| Area::around(line.stretch(index).iter().copied())).collect();
        line
    }

    fn stretch(&self, index: usize) -> &[Point] {
        &self.points[index * STRETCH..self.points.len().min((index + 1) * STRETCH + 1)]
    }

    /// The stretches that come within `distance` of an area, with their boxes.
    fn near(&self, area: Area, distance: f64) -> impl Iterator<Item = (Area, &[Point])> {
        let stretches = if self.bounds.is_near(area, distance) { &self.stretches[..] } else { &[] };
        stretches
            .iter()
            .enumerate()
            .filter(move |(_, bounds)| bounds.is_near(area, distance))
            .map(|(index, &bounds)| (bounds, self.stretch(index)))
    }

    /// The least of `measure` over the points within `distance` of an area, or else `distance`.
    fn closest(&self, area: Area, distance: f64, measure: impl Fn(Point) -> f64) -> f64 {
        let points = self.near(area, distance).flat_map(|(_, points)| points);
        points
            .filter(|&&point| area.is_near_point(point, distance))
            .map(|&point| measure(point))
            .fold(distance, f64::min)
    }

    /// What it costs to cross another arrow, to run beside it, or to pass through its label.
    fn conflict(&self, other: &Arrow) -> f64 {
        let hits_label =
            !other.text.is_empty() && self.closest(other.label, 4.0, |point| other.label.gap_to(point)) < 4.0;
        let crossing = if matches!((self.shape, other.line.shape), (Shape::Bend(..), Shape::Bend(..))) {
            7.0
        } else {
            30.0
        };
        let mut cost = if hits_label { 25.0 } else { 0.0 };
        for (bounds, own) in self.near(other.line.bounds, 8.0) {
            let mut is_close = [false; STRETCH + 1];
            for (_, theirs) in other.line.near(bounds, 8.0) {
                cost += crossing
                    * own
                        .windows(2)
                        .filter(|ends| theirs.windows(2).any(|other| crosses(ends, other)))
                        .count() as f64;
                for (&point, is_close) in own.iter().zip(&mut is_close) {
                    *is_close |= theirs.iter().any(|&other| (other - point).dot(other - point) < 64.0);
                }
            }
            cost += 3.5 * is_close.iter().filter(|&&is_close| is_close).count() as f64;
        }
        cost
    }
}

impl Arrow {
    pub fn new(from: Option<StateId>, to: StateId, text: String) -> Arrow {
        let label = Area { centre: Point::default(), half: super::label_size(&text) };
        Arrow {
            from,
            to,
            text,
            label,
            line: Rc::new(Line::new(Shape::Start(3), Curve::default(), Vec::new())),
        }
    }

    /// Everything that it covers.
    pub fn extent(&self) -> impl Iterator<Item = Point> + '_ {
        self.line
            .points
            .iter()
            .copied()
            .chain(self.label.corners().into_iter().filter(|_| !self.text.is_empty()))
    }

    /// Each shape that it could take, with what that costs in itself.
    fn shapes(&self, nodes: &[Area], has_opposite: bool) -> Vec<(Shape, f64)> {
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

    fn drawn(&self, shape: Shape, nodes: &[Area]) -> Line {
        let (from, to) = (nodes[self.from.unwrap_or(self.to)], nodes[self.to]);
        let (a, b) = (from.centre, to.centre);
        let curve = match shape {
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
        let mut line = Line::new(shape, curve, curve.points());
        for (_, &node) in StateId::up_to(nodes.len())
            .zip(nodes)
            .filter(|&(state, _)| state != self.to && Some(state) != self.from)
        {
            let clearance = line.closest(node, 12.0, |point| node.clearance(point));
            line.crowding += if clearance < 2.0 { 300.0 } else { 5.0 * (12.0 - clearance) };
        }
        line
    }

    /// The best place for its label beside `line`, and what that costs, if it is less than `bound`.
    fn place_label(
        &self,
        line: &Line,
        nodes: &[Area],
        others: &[&Arrow],
        mut bound: f64,
    ) -> Option<(f64, Area)> {
        let outside = if matches!(line.shape, Shape::Bend(swing, _) if swing < 0.0) { -1.0 } else { 1.0 };
        let (ts, sides): (&[f64], &[f64]) = match line.shape {
            Shape::Start(_) => return Some((0.0, self.label)),
            Shape::Loop(_) => (&[0.5], &[1.0]),
            Shape::Bend(..) => (&[0.5, 0.36, 0.64, 0.22, 0.78], &[outside, -outside]),
        };
        let mut best = None;
        for (&t, &side) in ts.iter().flat_map(|t| sides.iter().map(move |side| (t, side))) {
            let own_cost = 12.0 * (t - 0.5).abs() + if side == outside { 0.0 } else { 2.5 };
            if own_cost >= bound {
                continue;
            }
            let normal = line.curve.direction(t).left() * side;
            let reach = normal.x.abs() * self.label.half.x + normal.y.abs() * self.label.half.y + 3.0;
            let label = Area { centre: line.curve.at(t) + normal * reach, ..self.label };
            let covered = nodes.iter().filter(|node| {
                node.is_near(label, 0.0) && node.clearance(label.centre) < 0.8 * label.half.length()
            });
            let costs = others.iter().map(|other| {
                let overlap = if !other.text.is_empty() && other.label.is_near(label, 6.0) {
                    14.0 * (6.0 - other.label.gap(label)).max(0.0)
                } else {
                    0.0
                };
                // A label beside another arrow could be taken for that one's.
                let gap = other.line.closest(label, 9.0, |point| label.gap_to(point));
                overlap + if gap < 3.0 { 35.0 } else { 2.5 * (9.0 - gap) }
            });
            if let Some(cost) = sum_below(own_cost + 60.0 * covered.count() as f64, costs, bound) {
                (bound, best) = (cost, Some((cost, label)));
            }
        }
        best
    }
}

/// The total, unless it reaches `bound` on the way.
fn sum_below(first: f64, costs: impl Iterator<Item = f64>, bound: f64) -> Option<f64> {
    std::iter::once(first).chain(costs).try_fold(0.0, |sum, cost| Some(sum + cost).filter(|&sum| sum < bound))
}

/// A shape with its own cost, and its line once that has been needed.
type Choice = (Shape, f64, Option<Rc<Line>>);

/// Routes the arrows, and returns how cluttered the result is.
pub fn route(arrows: &mut [Arrow], nodes: &[Area]) -> f64 {
    let options = |arrow: &Arrow| {
        let has_opposite =
            arrows.iter().any(|other| other.from == Some(arrow.to) && Some(other.to) == arrow.from);
        arrow.shapes(nodes, has_opposite).into_iter().map(|(shape, cost)| (shape, cost, None)).collect()
    };
    let mut options: Vec<Vec<Choice>> = arrows.iter().map(options).collect();
    let mut clutter = 0.0;
    for _ in 0..3 {
        let mut changed = false;
        clutter = 0.0;
        for (index, options) in options.iter_mut().enumerate() {
            let arrow = &arrows[index];
            let others: Vec<&Arrow> = arrows
                .iter()
                .filter(|other| !std::ptr::eq(*other, arrow) && !other.line.points.is_empty())
                .collect();
            let (mut bound, mut best) = (f64::MAX, None);
            for (option, (shape, own_cost, line)) in options.iter_mut().enumerate() {
                if *own_cost < bound {
                    let line = line.get_or_insert_with(|| Rc::new(arrow.drawn(*shape, nodes)));
                    let Some(cost) = sum_below(
                        *own_cost + line.crowding,
                        others.iter().map(|other| line.conflict(other)),
                        bound,
                    ) else {
                        continue;
                    };
                    if let Some((more, label)) = arrow.place_label(line, nodes, &others, bound - cost) {
                        (bound, best) = (cost + more, Some((option, Rc::clone(line), label)));
                    }
                }
            }
            if let Some((option, line, label)) = best {
                // Trying the last winner first makes the next round's bound tight at once.
                options[..=option].rotate_right(1);
                changed |= !Rc::ptr_eq(&line, &arrow.line) || label.centre != arrow.label.centre;
                clutter += bound;
                (arrows[index].line, arrows[index].label) = (line, label);
            }
        }
        if !changed {
            break;
        }
    }
    clutter
}
