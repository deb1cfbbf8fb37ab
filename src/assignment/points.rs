//! Points, held exactly so that sums do not depend on their order.

use std::fmt;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// A number of points, in ten-thousandths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Points(u64);

impl Points {
    const SCALE: u64 = 10_000;
    pub const ZERO: Points = Points(0);
    pub const HUNDREDTH: Points = Points(Points::SCALE / 100);
    pub const ONE: Points = Points(Points::SCALE);

    /// `None` unless the number is from 0 to a billion.
    pub fn new(number: f64) -> Option<Points> {
        (0.0..=1e9).contains(&number).then(|| Points((number * Points::SCALE as f64).round() as u64))
    }

    pub fn as_f64(self) -> f64 {
        self.0 as f64 / Points::SCALE as f64
    }

    /// This share of the points, rounded down to a multiple of `step`.
    pub fn share(self, share: f64, step: Points) -> Points {
        // The nudge keeps 0.6 of 5 from falling just short of 3.
        let exact = (self.0 as f64 * share.clamp(0.0, 1.0) + 1e-6) as u64;
        Points(exact - exact % step.0.max(1))
    }

    /// The largest multiple of `step` that is less than these points.
    pub fn just_below(self, step: Points) -> Points {
        Points(self.0.saturating_sub(1)).share(1.0, step)
    }

    /// These points as a share of `whole`. Nothing out of nothing is all of it.
    pub fn out_of(self, whole: Points) -> f64 {
        if whole == Points::ZERO { 1.0 } else { self.0 as f64 / whole.0 as f64 }
    }
}

impl std::iter::Sum for Points {
    fn sum<I: Iterator<Item = Points>>(points: I) -> Points {
        Points(points.fold(0, |sum, points| sum.saturating_add(points.0)))
    }
}

impl fmt::Display for Points {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_f64().fmt(f)
    }
}

impl Serialize for Points {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 % Points::SCALE {
            0 => serializer.serialize_u64(self.0 / Points::SCALE),
            _ => serializer.serialize_f64(self.as_f64()),
        }
    }
}

impl<'de> Deserialize<'de> for Points {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Points, D::Error> {
        Points::new(f64::deserialize(deserializer)?)
            .ok_or_else(|| serde::de::Error::custom("points are out of range"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shares_round_down_and_sums_are_exact() {
        let points = |number| Points::new(number).unwrap();
        assert_eq!(points(5.0).share(0.6, points(0.5)), points(3.0));
        assert_eq!(points(5.0).share(0.59, points(0.5)), points(2.5));
        assert_eq!(points(5.0).just_below(points(0.5)), points(4.5));
        assert_eq!([points(0.1), points(0.2)].into_iter().sum::<Points>().to_string(), "0.3");
        assert_eq!(serde_json::to_string(&[points(7.0), points(4.5)]).unwrap(), "[7,4.5]");
    }
}
