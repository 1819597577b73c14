//! The vertices of the bodies that are to become points of a cloud.

use std::fmt;

use orthant_geom::Polygon;
use orthant_quadtree::PackedQuadtree;

use crate::{Error, Xy};

/// Neighbours on a ring are one vertex if they are within this share of its largest coordinate, as
/// are the two ends of an outline that was computed with sines and cosines.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A vertex of a body.
#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub position: Xy,
    pub body: u32,
    pub index: u32,
}

impl fmt::Display for Vertex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y] = self.position.coords();
        write!(f, "vertex {} of body {} at ({x:?}, {y:?})", self.index, self.body)
    }
}

/// A ring's vertices, with `None` for each that repeats an earlier neighbour but for rounding. The
/// tree cannot merge them, since the trailing edge of a symmetric body lies on a split line.
fn without_twins(closed: &[Xy]) -> impl Iterator<Item = Option<Xy>> {
    let ring = &closed[..closed.len() - 1];
    let largest = ring.iter().flat_map(|vertex| vertex.coords()).map(f64::abs).fold(0.0, f64::max);
    ring.iter().enumerate().map(move |(i, &vertex)| {
        let is_at =
            |other: Xy| (0..2).all(|axis| (vertex[axis] - other[axis]).abs() <= ROUNDING * largest);
        let is_twin = i > 0 && (is_at(ring[i - 1]) || i + 1 == ring.len() && is_at(ring[0]));
        (!is_twin).then_some(vertex)
    })
}

/// The vertices of the bodies, but for twins and those strictly inside another.
pub(super) fn exposed_vertices(bodies: &[Polygon]) -> Result<Vec<Vertex>, Error> {
    let mut vertices = Vec::new();
    for (polygon, body) in bodies.iter().zip(0..) {
        let positions = polygon.rings().flat_map(without_twins).zip(0..);
        vertices.extend(
            positions
                .filter_map(|(position, index)| Some(Vertex { position: position?, body, index })),
        );
    }
    let tree =
        PackedQuadtree::new(vertices.iter().map(|vertex| vertex.position).collect::<Vec<_>>())?;
    let mut is_buried = vec![false; vertices.len()];
    for (polygon, body) in bodies.iter().zip(0..) {
        for id in tree.range(polygon) {
            let vertex = vertices[id as usize];
            is_buried[id as usize] |= vertex.body != body
                && !polygon.edges().any(|edge| edge.contains_point(vertex.position));
        }
    }
    Ok(vertices
        .into_iter()
        .zip(is_buried)
        .filter(|&(_, is_buried)| !is_buried)
        .map(|(vertex, _)| vertex)
        .collect())
}
