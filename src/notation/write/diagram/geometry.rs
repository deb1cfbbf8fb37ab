//! Points, boxes and curves. Only arithmetic and square roots are used, which give the same bits everywhere.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Point {
        Point { x, y }
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Point {
        self * (1.0 / self.length().max(1e-9))
    }

    /// A quarter turn to the left, as seen on the page.
    pub fn left(self) -> Point {
        Point::new(self.y, -self.x)
    }

    pub fn dot(self, other: Point) -> f64 {
        self.x * other.x + self.y * other.y
    }

    fn cross(self, other: Point) -> f64 {
        self.x * other.y - self.y * other.x
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;

    fn mul(self, factor: f64) -> Point {
        Point::new(self.x * factor, self.y * factor)
    }
}

/// A box, or the ellipse inside it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Area {
    pub centre: Point,
    pub half: Point,
}

impl Area {
    pub fn around(points: impl IntoIterator<Item = Point>) -> Area {
        let mut points = points.into_iter();
        let first = points.next().unwrap_or_default();
        let widen = |(low, high): (Point, Point), p: Point| {
            (Point::new(low.x.min(p.x), low.y.min(p.y)), Point::new(high.x.max(p.x), high.y.max(p.y)))
        };
        let (low, high) = points.fold((first, first), widen);
        Area { centre: (low + high) * 0.5, half: (high - low) * 0.5 }
    }

    pub fn corners(self) -> [Point; 2] {
        [self.centre - self.half, self.centre + self.half]
    }

    /// The distance between two boxes, which is zero if they touch.
    pub fn gap(self, other: Area) -> f64 {
        let apart = self.centre - other.centre;
        Point::new(
            (apart.x.abs() - self.half.x - other.half.x).max(0.0),
            (apart.y.abs() - self.half.y - other.half.y).max(0.0),
        )
        .length()
    }

    /// Whether two boxes come within `distance` along both axes. It is much cheaper than [`Area::gap`].
    #[inline]
    pub fn is_near(self, other: Area, distance: f64) -> bool {
        let (apart, reach) = (self.centre - other.centre, self.half + other.half);
        (apart.x.abs() < reach.x + distance) & (apart.y.abs() < reach.y + distance)
    }

    #[inline]
    pub fn is_near_point(self, point: Point, distance: f64) -> bool {
        self.is_near(Area { centre: point, half: Point::default() }, distance)
    }

    pub fn gap_to(self, point: Point) -> f64 {
        self.gap(Area { centre: point, half: Point::default() })
    }

    /// How far the ellipse reaches from its centre in a direction.
    pub fn radius(self, direction: Point) -> f64 {
        let direction = direction.unit();
        1.0 / Point::new(direction.x / self.half.x, direction.y / self.half.y)
            .length()
            .max(1.0 / self.half.x.max(self.half.y))
    }

    /// How far a point lies outside the ellipse. Inside, it is negative.
    pub fn clearance(self, point: Point) -> f64 {
        (point - self.centre).length() - self.radius(point - self.centre)
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy, Debug, Default)]
pub struct Curve(pub [Point; 4]);

impl Curve {
    /// The blossom, of which points and parts of the curve are special cases.
    fn blossom(self, ts: [f64; 3]) -> Point {
        let mut points = self.0;
        for (level, t) in ts.into_iter().enumerate() {
            (0..3 - level)
                .for_each(|index| points[index] = points[index] * (1.0 - t) + points[index + 1] * t);
        }
        points[0]
    }

    pub fn at(self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.0, 1.0 - t);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    pub fn direction(self, t: f64) -> Point {
        (self.blossom([t, t, 1.0]) - self.blossom([t, t, 0.0])).unit()
    }

    /// The part that lies outside the ellipse around each end.
    pub fn between(self, from: Area, to: Area) -> Curve {
        let exit = |area: Area, mut inside: f64| {
            let mut outside = 0.5;
            for _ in 0..10 {
                let middle = f64::midpoint(inside, outside);
                let from_centre = self.at(middle) - area.centre;
                let (x, y) = (from_centre.x / area.half.x, from_centre.y / area.half.y);
                *(if x * x + y * y < 1.0 { &mut inside } else { &mut outside }) = middle;
            }
            outside
        };
        let (a, b) = (exit(from, 0.0), exit(to, 1.0));
        Curve([[a, a, a], [a, a, b], [a, b, b], [b, b, b]].map(|ts| self.blossom(ts)))
    }

    /// Points along it, some ten pixels apart.
    pub fn points(self) -> Vec<Point> {
        let length: f64 = self.0.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
        let count = (length / 10.0).clamp(3.0, 60.0) as u32;
        (0..=count).map(|step| self.at(f64::from(step) / f64::from(count))).collect()
    }
}

/// Whether two segments cross.
pub fn crosses(a: &[Point], b: &[Point]) -> bool {
    let separates = |line: &[Point], ends: &[Point]| {
        (line[1] - line[0]).cross(ends[0] - line[0]) * (line[1] - line[0]).cross(ends[1] - line[0]) < 0.0
    };
    separates(a, b) && separates(b, a)
}
