//! Whether two triangles of one mesh meet other than as neighbours do.

use core::cmp::Ordering;

use orthant_geom::{Scalar, Triangle, orient3d};

use crate::built_in::corners;
use crate::geometry::barycentric::view_with_area;
use crate::geometry::determinant::turn;
use crate::geometry::path::Path;
use crate::geometry::{Coords, pick, simplex};

type Corners = [Coords<3>; 3];

pub(super) fn are_more_than_neighbors<T: Scalar>(
    first: &Triangle<T, 3>,
    second: &Triangle<T, 3>,
) -> bool {
    let (a, b) = (corners(first), corners(second));
    let shared = a.iter().filter(|vertex| b.contains(vertex)).count();
    if shared == 0 {
        return simplex::meet(&a, &b);
    }
    let (Some(axes), Some(_)) = (view_with_area(&a), view_with_area(&b)) else { return false };
    let (a, b) = (shared_first(a, &b), shared_first(b, &a));
    match shared {
        1 if part_at_hub([a, b].map(|triangle| triangle.map(|it| pick(&it, axes)))) => false,
        // What they have in common is convex. If it leaves the vertex, it ends on a far edge.
        1 => far_edge_meets(&a, &b) || far_edge_meets(&b, &a),
        // Only by folding flat on to each other.
        2 => {
            let side =
                |apex: &Coords<3>| turn(pick(&a[0], axes), pick(&a[1], axes), pick(apex, axes));
            side(&a[2]) == side(&b[2]) && orient3d(a[0], a[1], a[2], b[2]).is_eq()
        }
        _ => true,
    }
}

fn shared_first(mut triangle: Corners, other: &Corners) -> Corners {
    triangle.sort_unstable_by_key(|vertex| !other.contains(vertex));
    triangle
}

/// Whether a side of the first triangle parts it from the second, but for the first vertex of both.
/// It spares triangles that are nearly in one plane the slow, exact tests in space.
fn part_at_hub([[hub, a, b], [_, c, d]]: [[Coords<2>; 3]; 2]) -> bool {
    let are_both = |side: Ordering, end| turn(hub, end, c) == side && turn(hub, end, d) == side;
    let inwards = turn(hub, a, b);
    are_both(inwards.reverse(), a) || are_both(inwards, b)
}

fn far_edge_meets(triangle: &Corners, other: &Corners) -> bool {
    Path::segment(triangle[1], triangle[2]).hit_simplex(other).is_some()
}
