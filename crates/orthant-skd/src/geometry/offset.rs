//! The step from a point to the nearest point of a triangle.
//!
//! Everything is measured from the query, so the error does not grow with the distance from zero.
//! No product has more than two lengths, so nothing overflows or underflows before a squared
//! distance would, and a sliver or a collapsed triangle needs no case of its own.

use core::array;

use super::{Coords, Extent, dot, greater, lesser, minus, plus, simplex};

/// A squared distance below this share of the triangle's squared size may be rounding alone.
pub(crate) const MAYBE_ZERO: f64 = 1e-24;

/// A step, and its squared length.
#[derive(Clone, Copy)]
pub(crate) struct Offset<const D: usize> {
    pub step: Coords<D>,
    pub square: f64,
}

impl<const D: usize> Offset<D> {
    pub const ZERO: Self = Self { step: [0.0; D], square: 0.0 };

    #[inline(always)]
    fn new(step: Coords<D>) -> Self {
        Self { step, square: dot(&step, &step) }
    }

    #[inline(always)]
    pub fn or_shorter(self, other: Self) -> Self {
        if other.square < self.square { other } else { self }
    }

    /// The square is 0 for a point on the triangle, and never less than that to its box.
    #[inline(always)]
    pub fn to_triangle(vertices: &[Coords<D>; 3], point: &Coords<D>) -> Self {
        let [a, b, c] = vertices;
        let (to_a, to_b, to_c) = (minus(a, point), minus(b, point), minus(c, point));
        let (ab, ac) = (minus(b, a), minus(c, a));
        let (ab_square, ac_square) = (dot(&ab, &ab), dot(&ac, &ac));

        // The foot of the perpendicular, by way of a right-angled pair of directions in the plane.
        let (along, lean) = (-dot(&to_a, &ab) / ab_square, dot(&ac, &ab) / ab_square);
        let (upright, to_line) = (plus(&ac, -lean, &ab), plus(&to_a, along, &ab));
        let toward_c = -dot(&to_line, &upright) / dot(&upright, &upright);
        let toward_b = along - toward_c * lean;
        let is_over_face = (toward_b >= 0.0) & (toward_c >= 0.0) & (toward_b + toward_c <= 1.0);

        let mut best = if is_over_face {
            Self::new(plus(&to_line, toward_c, &upright))
        } else {
            let bc = minus(c, b);
            Self::on_edge(&to_a, &ab, along)
                .or_shorter(Self::on_edge(&to_a, &ac, -dot(&to_a, &ac) / ac_square))
                .or_shorter(Self::on_edge(&to_b, &bc, -dot(&to_b, &bc) / dot(&bc, &bc)))
        };
        if best.square <= MAYBE_ZERO * (ab_square + ac_square) && simplex::contains(vertices, point)
        {
            return Self::ZERO;
        }
        let Extent { min, max } = Extent::around(&[to_a, to_b, to_c]);
        let gap: Coords<D> = array::from_fn(|axis| greater(greater(0.0, min[axis]), -max[axis]));
        best.square = greater(dot(&gap, &gap), best.square);
        best
    }

    #[inline(always)]
    fn on_edge(to_start: &Coords<D>, edge: &Coords<D>, along: f64) -> Self {
        // An edge of no length gives NaN, which becomes 0.
        Self::new(plus(to_start, lesser(1.0, greater(0.0, along)), edge))
    }
}

/// Whether every vertex is more than `distance` along the way from the point to the centroid. From
/// afar this bound is much tighter than a box, and much cheaper than the distance itself.
#[inline(always)]
pub(crate) fn is_beyond<const D: usize>(
    [a, b, c]: &[Coords<D>; 3],
    point: &Coords<D>,
    distance: f64,
) -> bool {
    const ROUNDING: f64 = 1e-13;
    let (a, b, c) = (minus(a, point), minus(b, point), minus(c, point));
    let way: Coords<D> = array::from_fn(|axis| a[axis] + b[axis] + c[axis]);
    let error = ROUNDING * (dot(&a, &a) + dot(&b, &b) + dot(&c, &c));
    let least = lesser(dot(&a, &way), lesser(dot(&b, &way), dot(&c, &way))) - error;
    least * least.abs() > distance * distance * dot(&way, &way) + f64::MIN_POSITIVE
}
