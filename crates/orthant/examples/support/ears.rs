//! Parting a polygonal face into triangles.

use std::collections::HashMap;
use std::ops::Range;

use orthant::Triangle;
use orthant::geom::{Orientation, orient2d};

use super::Xy;
use super::solids::{Mesh, Xyz};

/// Adds faces to a mesh. One that is the back of an earlier face is parted along the same diagonals,
/// so that its triangles are the backs of that one's.
#[derive(Default)]
pub struct Triangulator {
    /// Where the triangles of each polygon are, by its [`corners`].
    added: HashMap<Vec<[u64; 3]>, Range<usize>>,
}

impl Triangulator {
    pub fn add(&mut self, mesh: &mut Mesh, ring: Vec<u32>) {
        let start = mesh.faces.len();
        if let [a, b, c] = ring[..] {
            mesh.faces.push([a, b, c]);
        } else if let Some(front) = self.added.get(&corners(mesh, ring.iter().rev())) {
            mesh.faces.extend_from_within(front.clone());
            mesh.faces[start..].iter_mut().for_each(|face| face.reverse());
        } else {
            let key = corners(mesh, ring.iter());
            add_polygon(mesh, ring);
            self.added.insert(key, start..mesh.faces.len());
        }
    }
}

/// The bits of a ring's positions, starting from the least.
fn corners<'a>(mesh: &Mesh, ring: impl Iterator<Item = &'a u32>) -> Vec<[u64; 3]> {
    let mut corners = Vec::from_iter(ring.map(|&at| mesh.vertices[at as usize].map(f64::to_bits)));
    let least = (0..corners.len()).min_by_key(|&at| corners[at]).unwrap_or(0);
    corners.rotate_left(least);
    corners
}

/// Cuts off ears, because a fan would cover the notches of a concave face. A convex one still
/// becomes the fan from its first vertex, as in most programs.
fn add_polygon(mesh: &mut Mesh, mut ring: Vec<u32>) {
    // A doubled corner is never convex, and so would hide an ear.
    let position = |vertex: &u32| mesh.vertices[*vertex as usize];
    let steps = ring.iter().zip(ring.iter().cycle().skip(1));
    let moves = steps.filter(|(here, next)| position(here) != position(next));
    let distinct: Vec<u32> = moves.map(|(&here, _)| here).collect();
    if distinct.len() >= 3 {
        ring = distinct;
    }
    let mut flat = face_on(&ring, &mesh.vertices);
    let corner = |len: usize, tip: usize| [tip + len - 1, tip, tip + 1].map(|at| at % len);
    let is_convex = |flat: &[Xy], tip: usize| {
        let [a, b, c] = corner(flat.len(), tip).map(|at| flat[at]);
        orient2d(a, b, c) == Orientation::CounterClockwise
    };
    // Only these can lie in an ear.
    let notches: Vec<Xy> =
        (0..flat.len()).filter(|&tip| !is_convex(&flat, tip)).map(|tip| flat[tip]).collect();
    let mut tip = 1;
    while ring.len() > 3 && !notches.is_empty() {
        let is_ear = |&tip: &usize| {
            let [a, b, c] = corner(flat.len(), tip).map(|at| flat[at]);
            let is_in =
                |&it: &Xy| ![a, b, c].contains(&it) && Triangle::new(a, b, c).contains_point(it);
            is_convex(&flat, tip) && !notches.iter().any(is_in)
        };
        // A face with no area, or one that crosses itself, may have none.
        let Some(ear) = (tip..ring.len()).chain(0..tip).find(is_ear) else { break };
        mesh.faces.push(corner(ring.len(), ear).map(|at| ring[at]));
        ring.remove(ear);
        flat.remove(ear);
        // Only its two neighbours can have become ears.
        tip = (ear + ring.len() - 1) % ring.len();
    }
    mesh.faces.extend(ring[1..].windows(2).map(|edge| [ring[0], edge[0], edge[1]]));
}

/// A ring on the two axes that show most of its area, counter-clockwise.
fn face_on(ring: &[u32], vertices: &[Xyz]) -> Vec<Xy> {
    let points: Vec<Xyz> = ring.iter().map(|&at| vertices[at as usize]).collect();
    let area = |[i, j]: [usize; 2]| {
        let step = |point: Xyz, axis: usize| point[axis] - points[0][axis];
        let sector = |it: &[Xyz]| step(it[0], i) * step(it[1], j) - step(it[0], j) * step(it[1], i);
        points.windows(2).map(sector).sum::<f64>()
    };
    let views = [[1, 0], [1, 2], [2, 1], [2, 0], [0, 2]].into_iter();
    let axes = views.fold([0, 1], |best, axes| if area(axes) > area(best) { axes } else { best });
    points.iter().map(|point| axes.map(|axis| point[axis])).collect()
}
