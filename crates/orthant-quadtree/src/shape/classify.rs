//! A cell's coverage from a shape's three tests, after Dyer (2014), sections 3.3 and 3.7.
//!
//! The paper asks one corner once no side meets the boundary. That turns a segment test that is
//! wrong only by rounding into a whole cell of wrong answers, so here the corners and the centre
//! must all agree. Asking them first also settles most cut cells without a segment test.

use orthant_geom::{Aabb, Scalar};

use super::{Coverage, Shape};

#[inline]
pub(super) fn from_boundary<T: Scalar>(
    shape: &(impl Shape<T> + ?Sized),
    cell: Aabb<T, 2>,
) -> Coverage {
    if !shape.search_box().intersects(&cell) {
        return Coverage::Outside;
    }
    let is_inside = shape.contains_point(cell.center());
    if cell.corners().into_iter().any(|corner| shape.contains_point(corner) != is_inside) {
        return Coverage::Partial;
    }
    let is_settled = cell.min() == cell.max() || (is_inside && shape.is_convex());
    if !is_settled && (holds_edge_point(shape, cell) || meets_a_side(shape, cell)) {
        return Coverage::Partial;
    }
    if is_inside { Coverage::Inside } else { Coverage::Outside }
}

fn holds_edge_point<T: Scalar>(shape: &(impl Shape<T> + ?Sized), cell: Aabb<T, 2>) -> bool {
    // A piece that touches a side from within may have its edge point rounded to just outside.
    let magnitude = |axis: usize| cell.min()[axis].abs() + cell.max()[axis].abs();
    let rounding = (magnitude(0) + magnitude(1)) * T::epsilon() * T::from_f64(4.0);
    let near_cell = cell.grown(rounding + (cell.size()[0] + cell.size()[1]) * T::epsilon().sqrt());
    let mut found = false;
    shape.for_each_edge_point(&mut |point| found |= near_cell.contains_point(point));
    found
}

fn meets_a_side<T: Scalar>(shape: &(impl Shape<T> + ?Sized), cell: Aabb<T, 2>) -> bool {
    // A flat cell has sides of no length, by which a user's formula might divide.
    let mut sides = cell.sides().into_iter().filter(|side| side.start() != side.end());
    sides.any(|side| shape.intersects_segment(side))
}
