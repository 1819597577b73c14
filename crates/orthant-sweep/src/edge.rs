//! A segment as the algorithms see it: checked, in `f64`, and running the way the sweep does.

use core::cmp::Ordering;

use orthant_geom::{Contact, Orientation, Scalar, Segment, orient2d};

use crate::lanes::Ends;

/// The error of a plain determinant's sign over the sum of its two products' magnitudes. Each
/// product has three roundings of half an epsilon, and the subtraction cannot change the sign.
pub(crate) const SIGN_ERROR: f64 = 2.0 * f64::EPSILON;

pub(crate) type Xy = [f64; 2];

/// Whether the sweep reaches `one` first: by x, then by y.
#[inline]
pub(crate) fn precedes(one: Xy, other: Xy) -> bool {
    (one[0] < other[0]) | ((one[0] == other[0]) & (one[1] < other[1]))
}

/// Equality without a branch.
#[inline]
pub(crate) fn is_same(one: Xy, other: Xy) -> bool {
    (one[0] == other[0]) & (one[1] == other[1])
}

/// A segment whose `end` does not precede its `start`. No coordinate is -0.0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Edge {
    pub start: Xy,
    pub end: Xy,
}

impl Edge {
    #[inline]
    pub fn new<T: Scalar>(segment: &Segment<T, 2>) -> Self {
        // Widening is exact, and adding zero turns -0.0 into 0.0.
        let widened = |[x, y]: [T; 2]| -> Xy { [x.into() + 0.0, y.into() + 0.0] };
        let ends = [widened(segment.start().coords()), widened(segment.end().coords())];
        let first = usize::from(precedes(ends[1], ends[0]));
        Self { start: ends[first], end: ends[1 - first] }
    }

    #[inline]
    pub fn ends(&self) -> Ends {
        [self.start[0], self.start[1], self.end[0], self.end[1]]
    }

    #[inline]
    pub fn is_dot(&self) -> bool {
        is_same(self.start, self.end)
    }

    /// Roughly the y at an x within the edge's range.
    pub fn height_at(&self, x: f64) -> f64 {
        let Self { start, end } = self;
        let share = if x > start[0] { (x - start[0]) / (end[0] - start[0]) } else { 0.0 };
        start[1] + share * (end[1] - start[1])
    }

    /// The two products whose difference is twice the signed area from this edge to `point`.
    #[inline]
    pub fn area_terms(&self, point: Xy) -> [f64; 2] {
        let Self { start, end } = self;
        [(end[0] - start[0]) * (point[1] - start[1]), (end[1] - start[1]) * (point[0] - start[0])]
    }

    /// Whether `point` is above (`Greater`), on or below this edge's line, exactly. Above a
    /// vertical edge is to its left.
    #[inline]
    pub fn side_of(&self, point: Xy) -> Ordering {
        let lean = self.lean(point);
        i8::from(lean > 0.0).cmp(&i8::from(lean < 0.0))
    }

    /// A number whose sign is [`side_of`](Self::side_of). Two can be combined without a branch.
    #[inline(always)]
    pub fn lean(&self, point: Xy) -> f64 {
        let [left, right] = self.area_terms(point);
        if (left - right).abs() > SIGN_ERROR * (left.abs() + right.abs()) + f64::MIN_POSITIVE {
            left - right
        } else if is_same(point, self.end) | is_same(point, self.start) {
            // Shared ends are everywhere in real data, and need no arithmetic.
            0.0
        } else {
            self.exact_lean(point)
        }
    }

    #[cold]
    fn exact_lean(&self, point: Xy) -> f64 {
        match orient2d(self.start, self.end, point) {
            Orientation::Clockwise => -1.0,
            Orientation::Collinear => 0.0,
            Orientation::CounterClockwise => 1.0,
        }
    }

    /// Whether both ends of `other` are on this edge's line.
    #[inline]
    pub fn is_in_line_with(&self, other: &Self) -> bool {
        self.side_of(other.start).is_eq() && self.side_of(other.end).is_eq()
    }

    /// The later start and the earlier end: the ends of what two edges on one line share.
    #[inline]
    pub fn common_stretch(&self, other: &Self) -> [Xy; 2] {
        [
            if precedes(self.start, other.start) { other.start } else { self.start },
            if precedes(self.end, other.end) { self.end } else { other.end },
        ]
    }

    #[inline]
    pub fn contact(&self, other: &Self) -> Option<Contact> {
        if self == other {
            return Some(if self.is_dot() { Contact::Touch } else { Contact::Overlap });
        }
        Segment::new(self.start, self.end).contact(&Segment::new(other.start, other.end))
    }
}
