//! Point in polygon, by counting the edges that cross the ray from the point towards +x.

use super::{Orientation, orient2d};
use crate::{Point, Scalar, Segment};

/// What one edge does to the ray from a point towards +x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RayCrossing {
    /// It does not cross the ray.
    Misses,
    /// It crosses the ray. An edge holds its lower end and not its upper one, so that a vertex on
    /// the ray counts once where the ring passes through, and an even number of times otherwise.
    Crosses,
    /// The point itself is on the edge.
    HoldsPoint,
}

/// Decides exactly what a finite edge does to the ray from `point`.
#[inline]
pub fn ray_crossing<T: Scalar>(edge: Segment<T, 2>, point: Point<T, 2>) -> RayCrossing {
    let (start, end) = (edge.start(), edge.end());
    let (low, high) = if start.y() <= end.y() { (start, end) } else { (end, start) };
    if point.y() < low.y() || point.y() > high.y() || point.x() > low.x().max(high.x()) {
        return RayCrossing::Misses;
    }
    let side = match point.x() < low.x().min(high.x()) {
        true => Orientation::CounterClockwise,
        false => orient2d(low, high, point),
    };
    match side {
        Orientation::Collinear => RayCrossing::HoldsPoint,
        Orientation::CounterClockwise if point.y() < high.y() => RayCrossing::Crosses,
        _ => RayCrossing::Misses,
    }
}

/// Whether `point` is on one of the edges, or inside the rings that they form.
#[inline]
pub(crate) fn even_odd_contains<T: Scalar>(
    edges: impl IntoIterator<Item = Segment<T, 2>>,
    point: Point<T, 2>,
) -> bool {
    let mut inside = false;
    for edge in edges {
        match ray_crossing(edge, point) {
            RayCrossing::Misses => {}
            RayCrossing::Crosses => inside = !inside,
            RayCrossing::HoldsPoint => return true,
        }
    }
    inside
}
