//! How often a surface is crossed on the way from a point towards +x.
//!
//! The paper lets ten random rays vote. We cast one, and decide it as if the point were moved by δ
//! along y and δ² along z, for a δ too small to matter otherwise. That ray meets no edge or vertex.

use core::cmp::Ordering;

use orthant_geom::{Point, Scalar, orient3d};

use super::Facets;
use crate::built_in::corners;
use crate::geometry::determinant::turn;
use crate::geometry::{Coords, simplex, widen};
use crate::margin::Margin;
use crate::search::region::Region;
use crate::search::walk;

/// The exits minus the entries, or `None` if the point, which is finite, is on the surface.
pub(super) fn count<T: Scalar>(tree: &Facets<T>, point: Point<T, 3>) -> Option<i64> {
    let point = widen(point);
    let ahead = Region::Window { start_by: [f64::INFINITY, point[1], point[2]], end_from: point };
    let cross = |_, triangle: &_, _| Some(crossing(corners(triangle), &point));
    walk::answers(tree, ahead, Margin::NONE, cross).sum()
}

/// 1 for an exit, -1 for an entry, 0 for a miss, or `None` if the triangle holds the point.
fn crossing(triangle: [Coords<3>; 3], point: &Coords<3>) -> Option<i64> {
    if simplex::contains(&triangle, point) {
        return None;
    }
    let [a, b, c] = triangle;
    let facing = side_of_edge(&a, &b, point);
    let is_crossed = facing.is_ne()
        && side_of_edge(&b, &c, point) == facing
        && side_of_edge(&c, &a, point) == facing
        && orient3d(a, b, c, *point) != facing;
    Some(if is_crossed { facing as i64 } else { 0 })
}

/// The turn from an edge to the moved point, seen from +x. It is `Equal` only for an edge along x.
pub(super) fn side_of_edge(from: &Coords<3>, to: &Coords<3>, point: &Coords<3>) -> Ordering {
    let order = |a: f64, b: f64| a.partial_cmp(&b).unwrap_or(Ordering::Equal);
    turn([from[1], from[2]], [to[1], to[2]], [point[1], point[2]])
        .then(order(from[2], to[2]))
        .then(order(to[1], from[1]))
}
