//! The first tier: bounds on a point's x, in plain arithmetic.

use core::cmp::Ordering;

use super::{Site, UNDERFLOW, UNIT};
use crate::edge::Edge;

/// Two floats between which the true x lies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    #[inline]
    pub fn of(site: &Site) -> Self {
        match site {
            &Site::Vertex([x, _]) => Self { low: x, high: x },
            Site::Crossing([one, other]) => Self::of_crossing(one, other),
        }
    }

    /// The crossing divides `one` in the ratio of its ends' distances from `other`.
    #[inline]
    pub fn of_crossing(one: &Edge, other: &Edge) -> Self {
        let area = |point| {
            let [left, right] = other.area_terms(point);
            ((left - right).abs(), left.abs() + right.abs())
        };
        let ((before, before_size), (after, after_size)) = (area(one.start), area(one.end));
        let area_error = 6.0 * UNIT * (before_size + after_size) + UNDERFLOW;
        let (total, width) = (before + after, one.end[0] - one.start[0]);
        let x = one.start[0] + before / total * width;
        let error = width * (area_error / total + 6.0 * UNIT) + 3.0 * UNIT * x.abs() + UNDERFLOW;

        // Both edges' own ranges hold the point. They also replace a NaN, when `total` is zero.
        let at_least = |x: f64, bound: f64| if x > bound { x } else { bound };
        let at_most = |x: f64, bound: f64| if x < bound { x } else { bound };
        Self {
            low: at_least(x - error, at_least(one.start[0], other.start[0])),
            high: at_most(x + error, at_most(one.end[0], other.end[0])),
        }
    }

    /// `None` if the intervals meet.
    #[inline]
    pub fn order(self, other: Self) -> Option<Ordering> {
        let (is_before, is_after) = (self.high < other.low, self.low > other.high);
        (is_before != is_after).then_some(if is_before {
            Ordering::Less
        } else {
            Ordering::Greater
        })
    }
}
