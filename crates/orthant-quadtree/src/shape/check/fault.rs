//! The ways in which a shape can break its contract.

use core::fmt;

use orthant_geom::{Aabb, Point, Scalar, Segment};

use crate::Coverage;

/// What [`check_shape`](crate::check_shape) found wrong, with a witness.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ShapeFault<T = f64> {
    /// Nothing could be checked: the window is not finite, or shows none of the boundary.
    NoBoundaryInWindow,
    /// This segment has points inside and outside, yet `intersects_segment` is false.
    MissedCrossing(Segment<T, 2>),
    /// No edge point lies on the piece of the boundary that passes near this point.
    PieceWithoutEdgePoint(Point<T, 2>),
    /// This point is inside the shape but outside its `bounds`.
    OutOfBounds(Point<T, 2>),
    /// `is_convex` is true, yet this point is outside and lies between two that are inside.
    NotConvex(Point<T, 2>),
    /// `classify` gives this answer for this cell, and `contains_point` disagrees within it.
    WrongCoverage(Aabb<T, 2>, Coverage),
    /// `contains_points` and `contains_point` disagree about this point.
    PointTestsDisagree(Point<T, 2>),
}

impl<T: Scalar> core::error::Error for ShapeFault<T> {}

impl<T: Scalar> fmt::Display for ShapeFault<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NoBoundaryInWindow => {
                f.write_str("the window must be finite and show some of the shape's boundary")
            }
            Self::MissedCrossing(segment) => write!(
                f,
                "the segment from {:?} to {:?} crosses the boundary, but intersects_segment is false",
                segment.start().coords(),
                segment.end().coords(),
            ),
            Self::PieceWithoutEdgePoint(point) => write!(
                f,
                "the piece of the boundary near {:?} has no edge point: \
                 for_each_edge_point must give one on the outline and on every hole and island",
                point.coords(),
            ),
            Self::OutOfBounds(point) => {
                write!(f, "{:?} is in the shape but outside its bounds", point.coords())
            }
            Self::NotConvex(point) => {
                write!(
                    f,
                    "is_convex is true, but the shape has a dent or gap at {:?}",
                    point.coords()
                )
            }
            Self::WrongCoverage(cell, coverage) => write!(
                f,
                "classify says {coverage:?} for the cell from {:?} to {:?}, but contains_point disagrees",
                cell.min().coords(),
                cell.max().coords(),
            ),
            Self::PointTestsDisagree(point) => {
                write!(f, "contains_points and contains_point disagree about {:?}", point.coords())
            }
        }
    }
}
