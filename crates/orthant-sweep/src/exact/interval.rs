//! The first tier: bounds on a point's x, in plain arithmetic.

use core::cmp::Ordering;

use super::{Site, UNDERFLOW, UNIT};
use crate::edge::{Edge, Xy};

/// Two floats between which the true x lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    /// After every point.
    pub const NEVER: Self = Self { low: f64::INFINITY, high: f64::INFINITY };

    #[inline]
    pub fn of(site: &Site) -> Self {
        match site {
            &Site::Vertex([x, _]) => Self { low: x, high: x },
            Site::Crossing([one, other]) => Self::of_crossing(one, other),
        }
    }

    #[inline(always)]
    pub fn of_crossing(one: &Edge, other: &Edge) -> Self {
        let [low, high] = bounds(one, other);
        Self { low, high }
    }

    /// Whether this interval is wholly before the other.
    #[inline]
    pub fn is_before(self, other: Self) -> bool {
        self.high < other.low
    }

    /// `None` if the intervals meet.
    #[inline]
    pub fn order(self, other: Self) -> Option<Ordering> {
        let (is_before, is_after) = (self.is_before(other), other.is_before(self));
        (is_before != is_after).then(|| is_after.cmp(&is_before))
    }
}

/// The least and the greatest x of a crossing. Its share of the way along `one` is a ratio of two
/// cross products with `other`.
#[inline(always)]
pub(super) fn bounds(one: &Edge, other: &Edge) -> [f64; 2] {
    let across = [other.end[0] - other.start[0], other.end[1] - other.start[1]];
    let cross_to = |point: Xy| {
        let left = (point[0] - one.start[0]) * across[1];
        let right = (point[1] - one.start[1]) * across[0];
        (left - right, left.abs() + right.abs())
    };
    let ((part, part_size), (whole, whole_size)) = (cross_to(other.start), cross_to(one.end));
    let cross_error = 6.0 * UNIT * (part_size + whole_size) + UNDERFLOW;
    let width = one.end[0] - one.start[0];
    let x = one.start[0] + part / whole * width;
    let error = width * (cross_error / whole.abs() + 6.0 * UNIT) + 3.0 * UNIT * x.abs() + UNDERFLOW;

    // Both edges' own ranges hold the point. They also replace a NaN, when `whole` is zero.
    let at_least = |x: f64, bound: f64| if x > bound { x } else { bound };
    let at_most = |x: f64, bound: f64| if x < bound { x } else { bound };
    [
        at_least(x - error, at_least(one.start[0], other.start[0])),
        at_most(x + error, at_most(one.end[0], other.end[0])),
    ]
}
