//! Exact tests on segments, triangles and tetrahedra, each given as its vertices.
//!
//! Any of them may be collapsed. A tetrahedron is always in three dimensions. An interior is taken
//! within the line, plane or space that the shape spans, so a segment's is all but its ends.

use core::array;
use core::cmp::Ordering;

use orthant_geom::{Triangle, orient3d};

use super::determinant::turn;
use super::feasibility::Equations;
use super::path::Path;
use super::{Coords, Extent, pairs, pick, triples};

const XY: [usize; 2] = [0, 1];
const XYZ: [usize; 3] = [0, 1, 2];

/// Every triangle of the vertices.
#[inline]
pub(crate) fn faces<const D: usize>(
    vertices: &[Coords<D>],
) -> impl Iterator<Item = [Coords<D>; 3]> {
    triples(vertices.len()).map(|corners| corners.map(|corner| vertices[corner]))
}

fn edges<const D: usize>(vertices: &[Coords<D>]) -> impl Iterator<Item = Path<D>> {
    pairs(vertices.len()).map(|[start, end]| Path::segment(vertices[start], vertices[end]))
}

/// `orient3d` in the projection onto three axes.
#[inline]
fn height<const D: usize>(points: [&Coords<D>; 4], axes: [usize; 3]) -> Ordering {
    let [a, b, c, d] = points.map(|point| pick(point, axes));
    orient3d(a, b, c, d)
}

pub(crate) fn contains<const D: usize>(vertices: &[Coords<D>], point: &Coords<D>) -> bool {
    if !Extent::around(vertices).contains(point) {
        return false;
    }
    match vertices {
        [a, b] => {
            pairs(D).all(|axes| turn(pick(a, axes), pick(b, axes), pick(point, axes)).is_eq())
        }
        // One of the projections keeps the points of the triangle's plane apart.
        [a, b, c] => {
            triples(D).all(|axes| height([a, b, c, point], axes).is_eq())
                && pairs(D).all(|axes| {
                    Triangle::new(pick(a, axes), pick(b, axes), pick(c, axes))
                        .contains_point(pick(point, axes))
                })
        }
        _ => {
            let corners: [&Coords<D>; 4] = array::from_fn(|corner| &vertices[corner]);
            let outside = height(corners, XYZ).reverse();
            if outside.is_eq() {
                return faces(vertices).any(|face| contains(&face, point));
            }
            (0..4).all(|corner| {
                let mut moved = corners;
                moved[corner] = point;
                height(moved, XYZ) != outside
            })
        }
    }
}

/// Whether every corner of the box is in the simplex.
pub(crate) fn contains_box<const D: usize>(vertices: &[Coords<D>], extent: &Extent<D>) -> bool {
    let wide_axes = || (0..D).filter(|&axis| extent.min[axis] < extent.max[axis]);
    let corner = |choice: usize| {
        let mut corner = extent.min;
        for (_, axis) in wide_axes().enumerate().filter(|(bit, _)| choice >> bit & 1 == 1) {
            corner[axis] = extent.max[axis];
        }
        corner
    };
    let dimension = wide_axes().count();
    dimension < vertices.len()
        && (0..1 << dimension).all(|choice| contains(vertices, &corner(choice)))
}

pub(crate) fn meet<const D: usize>(a: &[Coords<D>], b: &[Coords<D>]) -> bool {
    let edge_meets =
        |of: &[Coords<D>], other| edges(of).any(|edge| edge.hit_simplex(other).is_some());
    if Extent::around(a).common(&Extent::around(b)).is_none() {
        false
    } else if a.len() == 2 {
        edge_meets(a, b)
    } else if b.len() == 2 {
        edge_meets(b, a)
    } else if a.iter().any(|vertex| b.contains(vertex)) {
        true
    } else if D > 3 {
        Equations::of_hulls(a, None, b).sets_meet()
    } else if parts(a, b, Gap::Needed) || parts(b, a, Gap::Needed) {
        false
    } else {
        (is_solid_triangle(a) && is_solid_triangle(b)) || edge_meets(a, b) || edge_meets(b, a)
    }
}

pub(crate) fn interiors_meet<const D: usize>(a: &[Coords<D>], b: &[Coords<D>]) -> bool {
    if parts(a, b, Gap::Needless) || parts(b, a, Gap::Needless) {
        return false;
    }
    (is_solid_triangle(a) && is_solid_triangle(b))
        || Equations::of_hulls(a, None, b).interiors_meet()
}

pub(crate) fn meets_box<const D: usize>(vertices: &[Coords<D>], extent: &Extent<D>) -> bool {
    // Cutting the box down changes nothing, and makes it finite.
    let Some(extent) = Extent::around(vertices).common(extent) else { return false };
    if extent.min == extent.max {
        return contains(vertices, &extent.min);
    }
    if vertices.iter().any(|vertex| extent.contains(vertex)) {
        return true;
    }
    match *vertices {
        [a, b] => Path::segment(a, b).meets_box(&extent),
        [a, b, c] => {
            pairs(D).all(|axes| shadows_meet([a, b, c], &extent, axes))
                && triples(D).all(|axes| plane_meets_box([a, b, c], &extent, axes))
                && (D <= 3 || Equations::of_hull_and_box(vertices, &extent).sets_meet())
        }
        _ => {
            contains(vertices, &extent.min) || faces(vertices).any(|face| meets_box(&face, &extent))
        }
    }
}

pub(crate) fn interior_meets_box<const D: usize>(
    vertices: &[Coords<D>],
    extent: &Extent<D>,
) -> bool {
    let is_well_inside = |vertex: &Coords<D>| {
        (0..D).all(|axis| extent.min[axis] < vertex[axis] && vertex[axis] < extent.max[axis])
    };
    vertices.iter().any(is_well_inside)
        || Equations::of_hull_and_box(vertices, extent).interiors_meet()
}

/// Whether two sets that a line or plane parts may both touch it.
#[derive(Clone, Copy, PartialEq)]
enum Gap {
    Needed,
    Needless,
}

/// Whether the line of an edge (in 2D) or the plane of a face (in 3D) of `own` has `own` on one
/// side and `other` on the other, without holding all of both.
fn parts<const D: usize>(own: &[Coords<D>], other: &[Coords<D>], gap: Gap) -> bool {
    let is_parting = |wall: &[usize], side: &dyn Fn(&Coords<D>) -> Ordering| {
        let range = |(least, most): (Ordering, Ordering), side| (least.min(side), most.max(side));
        let off_wall = (0..own.len()).filter(|corner| !wall.contains(corner));
        let ours = off_wall.map(|corner| side(&own[corner]));
        let ours = ours.fold((Ordering::Equal, Ordering::Equal), range);
        let theirs = other.iter().map(side).fold((Ordering::Greater, Ordering::Less), range);
        [(ours, theirs), (theirs, ours)].into_iter().any(|(below, above)| match gap {
            Gap::Needed => below.1 < above.0,
            Gap::Needless => below.1.is_le() && above.0.is_ge() && below.0 < above.1,
        })
    };
    match D {
        2 => pairs(own.len()).any(|[a, b]| {
            is_parting(&[a, b], &|point| {
                turn(pick(&own[a], XY), pick(&own[b], XY), pick(point, XY))
            })
        }),
        3 => triples(own.len()).any(|[a, b, c]| {
            is_parting(&[a, b, c], &|point| height([&own[a], &own[b], &own[c], point], XYZ))
        }),
        _ => false,
    }
}

/// Whether this is a triangle with area in the plane. If two such can be parted, an edge does it.
fn is_solid_triangle<const D: usize>(vertices: &[Coords<D>]) -> bool {
    matches!(vertices, [a, b, c] if D == 2 && turn(pick(a, XY), pick(b, XY), pick(c, XY)).is_ne())
}

/// Whether a triangle meets a finite box in the projection onto two axes, given that its own box
/// does.
fn shadows_meet<const D: usize>(
    triangle: [Coords<D>; 3],
    extent: &Extent<D>,
    axes: [usize; 2],
) -> bool {
    let [a, b, c] = triangle.map(|vertex| pick(&vertex, axes));
    let (b, c) = if turn(a, b, c).is_lt() { (c, b) } else { (b, c) };
    let (min, max) = (pick(&extent.min, axes), pick(&extent.max, axes));
    [(a, b), (b, c), (c, a)].into_iter().all(|(from, to)| {
        let x = if to[1] > from[1] { min[0] } else { max[0] };
        let y = if to[0] > from[0] { max[1] } else { min[1] };
        turn(from, to, [x, y]).is_ge()
    })
}

/// Whether a triangle's plane meets a finite box in the projection onto three axes.
fn plane_meets_box<const D: usize>(
    triangle: [Coords<D>; 3],
    extent: &Extent<D>,
    axes: [usize; 3],
) -> bool {
    let [a, b, c] = triangle.map(|vertex| pick(&vertex, axes));
    let (mut lowest, mut highest) = (pick(&extent.min, axes), pick(&extent.max, axes));
    for axis in 0..3 {
        let across = [(axis + 1) % 3, (axis + 2) % 3];
        if turn(pick(&a, across), pick(&b, across), pick(&c, across)).is_lt() {
            core::mem::swap(&mut lowest[axis], &mut highest[axis]);
        }
    }
    orient3d(a, b, c, lowest).is_le() && orient3d(a, b, c, highest).is_ge()
}
