//! The weights of a simplex's vertices at a point that it is known to hold.
//!
//! A weight is exactly 0 where the point is on the opposite side. In a collapsed simplex the
//! weights are not unique, and those of a side that holds the point are given.

use core::array;

use super::determinant::{Arrow, Determinant, area, turn, volume};
use super::{Coords, greater, pairs, pick, simplex, triples};

pub(crate) fn in_tetrahedron(vertices: [Coords<3>; 4], point: Coords<3>) -> [f64; 4] {
    let size =
        |[a, b, c, d]: [Coords<3>; 4]| volume(Arrow::new(a, b), Arrow::new(a, c), Arrow::new(a, d));
    if size(vertices).sign().is_ne() {
        return shares(vertices, point, size);
    }
    in_a_side(vertices, point, triples(4), in_triangle)
}

/// Two axes on which the triangle's projection has area, unless it has none itself.
#[inline]
pub(crate) fn view_with_area<const D: usize>([a, b, c]: &[Coords<D>; 3]) -> Option<[usize; 2]> {
    pairs(D).find(|&axes| turn(pick(a, axes), pick(b, axes), pick(c, axes)).is_ne())
}

pub(crate) fn in_triangle<const D: usize>(vertices: [Coords<D>; 3], point: Coords<D>) -> [f64; 3] {
    let shadow = |axes: [usize; 2]| vertices.map(|vertex| pick(&vertex, axes));
    match view_with_area(&vertices) {
        Some(axes) => shares(shadow(axes), pick(&point, axes), |[a, b, c]| {
            area(Arrow::new(a, b), Arrow::new(a, c))
        }),
        None => in_a_side(vertices, point, pairs(3), in_segment),
    }
}

fn in_segment<const D: usize>([a, b]: [Coords<D>; 2], point: Coords<D>) -> [f64; 2] {
    let axis = (0..D).find(|&axis| a[axis] != b[axis]);
    let along = axis.map_or(0.0, |axis| (point[axis] - a[axis]) / (b[axis] - a[axis]));
    [1.0 - along, along]
}

/// The size with each vertex in turn moved to the point, over the whole size.
fn shares<const D: usize, const N: usize>(
    vertices: [Coords<D>; N],
    point: Coords<D>,
    size: impl Fn([Coords<D>; N]) -> Determinant<D>,
) -> [f64; N] {
    let whole = size(vertices);
    let weights: [f64; N] = array::from_fn(|corner| {
        let mut moved = vertices;
        moved[corner] = point;
        let part = size(moved);
        if part.sign().is_eq() { 0.0 } else { greater(0.0, part.over(whole)) }
    });
    let total: f64 = weights.iter().sum();
    weights.map(|weight| weight / total)
}

fn in_a_side<const D: usize, const N: usize, const M: usize>(
    vertices: [Coords<D>; N],
    point: Coords<D>,
    mut sides: impl Iterator<Item = [usize; M]>,
    weigh: impl Fn([Coords<D>; M], Coords<D>) -> [f64; M],
) -> [f64; N] {
    let corners_of = |side: [usize; M]| side.map(|corner| vertices[corner]);
    let mut weights = [0.0; N];
    if let Some(side) = sides.find(|&side| simplex::contains(&corners_of(side), &point)) {
        for (corner, weight) in side.into_iter().zip(weigh(corners_of(side), point)) {
            weights[corner] = weight;
        }
    }
    weights
}
