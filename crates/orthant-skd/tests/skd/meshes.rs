//! Surfaces whose answers are known.

use std::collections::BTreeSet;

use orthant_geom::{Point, Triangle};
use orthant_skd::{SkdTree, Surface};

pub type Facet = Triangle<f64, 3>;
pub type Cell = [i32; 3];

pub fn surface(triangles: &[Facet]) -> Surface {
    let tree = SkdTree::new(triangles).unwrap();
    tree.assert_sound();
    tree.into()
}

pub fn mapped(triangles: &[Facet], map: impl Fn([f64; 3]) -> [f64; 3]) -> Vec<Facet> {
    let corners = triangles.iter().map(|it| it.vertices().map(|vertex| map(vertex.coords())));
    corners.map(|[a, b, c]| Triangle::new(a, b, c)).collect()
}

pub fn flipped(triangle: &Facet) -> Facet {
    let [a, b, c] = triangle.vertices();
    Triangle::new(a, c, b)
}

/// Every cell with each coordinate in a range.
pub fn block(range: std::ops::Range<i32>) -> impl Iterator<Item = Cell> {
    let side = range.len() as i32;
    (0..side.pow(3))
        .map(move |at| [at, at / side, at / side / side].map(|i| range.start + i % side))
}

/// The skin of some unit cubes, counter-clockwise from outside.
pub fn skin(cells: &BTreeSet<Cell>) -> Vec<Facet> {
    let mut triangles = Vec::new();
    for (cell, side) in cells.iter().flat_map(|cell| (0..6).map(move |side| (cell, side))) {
        let (axis, is_upper) = (side % 3, side >= 3);
        let moved = |mut step: Cell| {
            step.rotate_right(axis);
            [0, 1, 2].map(|at| cell[at] + step[at])
        };
        if !cells.contains(&moved([if is_upper { 1 } else { -1 }, 0, 0])) {
            let [a, b, c, d] = [[0, 0], [1, 0], [1, 1], [0, 1]]
                .map(|[u, v]| moved([i32::from(is_upper), u, v]).map(f64::from));
            let halves = [Triangle::new(a, b, c), Triangle::new(a, c, d)];
            triangles.extend(halves.map(|half| if is_upper { half } else { flipped(&half) }));
        }
    }
    triangles
}

/// The cube from `-reach` to `reach`, in 48 × `reach`² triangles.
pub fn cube(reach: i32) -> Vec<Facet> {
    skin(&block(-reach..reach).collect())
}

/// The same triangles, blown up to the unit sphere.
pub fn sphere(reach: i32) -> Vec<Facet> {
    mapped(&cube(reach), |at| at.map(|value| value / Point::new(at).distance([0.0; 3])))
}

/// Each triangle shrunk about its centre, so that there is a gap at every edge.
pub fn loosened(triangles: &[Facet], share: f64) -> Vec<Facet> {
    let shrink = |triangle: &Facet| {
        let [a, b, c] = triangle.vertices();
        let center = a + ((b - a) + (c - a)) * (1.0 / 3.0);
        let [a, b, c] = [a, b, c].map(|vertex| center + (vertex - center) * share);
        Triangle::new(a, b, c)
    };
    triangles.iter().map(shrink).collect()
}

/// The winding number as a sum over every triangle, by the formula of Van Oosterom and Strackee.
pub fn winding_number(triangles: &[Facet], point: [f64; 3]) -> f64 {
    let half_angle = |triangle: &Facet| {
        let [a, b, c] = triangle.vertices().map(|vertex| vertex - Point::new(point));
        let [a, b, c] = [a, b, c].map(|step| step * (1.0 / step.length()));
        let term = |i: usize, j: usize, k: usize| a[i] * (b[j] * c[k] - b[k] * c[j]);
        let volume = term(0, 1, 2) + term(1, 2, 0) + term(2, 0, 1);
        volume.atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
    };
    triangles.iter().map(half_angle).sum::<f64>() / std::f64::consts::TAU
}
