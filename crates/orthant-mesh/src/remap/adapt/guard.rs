//! Keeps every element sound while the nodes move.
//!
//! The mesh is sound before a step. The nodes of any element that the step spoils go only half as
//! far, and at last stay put, so the search ends with a sound mesh: at worst the one it began with.

use orthant_geom::Orientation;
use orthant_geom::internal::parallel;

use super::stars::Stars;
use crate::remap::area::doubled_area;
use crate::remap::meshes::turn;
use crate::remap::{LEAST_PER_TASK, PlaneMesh};
use crate::{MeshElement, Xy};

/// The least share of its first area that a triangle keeps. Less would allow finer elements, and
/// worse slivers where the boundary holds nodes back.
const LEAST_AREA: f64 = 0.02;
/// How often a node's step is halved before it is given up.
const MOST_HALVINGS: u8 = 5;

pub(super) struct Guard<'a> {
    mesh: &'a PlaneMesh,
    stars: &'a Stars,
}

impl<'a> Guard<'a> {
    pub fn new(mesh: &'a PlaneMesh, stars: &'a Stars) -> Self {
        Self { mesh, stars }
    }

    /// The nodes, as far along from `start` to `goal` as leaves every element sound.
    pub fn step(&self, start: &[Xy], goal: Vec<Xy>) -> Vec<Xy> {
        let (mut points, elements) = (goal, &self.mesh.elements);
        let is_sound = parallel::tabulate(elements.len(), LEAST_PER_TASK, |id| {
            self.is_sound(&elements[id], &points)
        });
        let mut spoilt: Vec<u32> =
            (0..).zip(is_sound).filter(|found| !found.1).map(|found| found.0).collect();
        let mut halvings = vec![0; points.len()];
        while !spoilt.is_empty() {
            let nodes = spoilt.iter().flat_map(|&id| elements[id as usize].nodes());
            let moved = distinct(
                nodes.copied().filter(|&node| points[node as usize] != start[node as usize]),
            );
            for node in moved.iter().map(|&node| node as usize) {
                halvings[node] += 1;
                points[node] = match halvings[node] <= MOST_HALVINGS {
                    true => start[node] + (points[node] - start[node]) * 0.5,
                    false => start[node],
                };
            }
            let wedges = moved.iter().flat_map(|&node| self.stars.of(node as usize));
            spoilt = distinct(wedges.map(|wedge| self.mesh.pieces[wedge.piece as usize].element));
            spoilt.retain(|&id| !self.is_sound(&elements[id as usize], &points));
        }
        points
    }

    /// Whether each corner that turned with its element still does, and keeps enough area.
    fn is_sound(&self, element: &MeshElement, points: &[Xy]) -> bool {
        let given = &self.mesh.points;
        let is_kept = |nodes: [u32; 3]| {
            let area = |points: &[Xy]| doubled_area(nodes.map(|node| points[node as usize])).abs();
            turn(nodes, points) == turn(nodes, given) && area(points) >= LEAST_AREA * area(given)
        };
        match *element {
            MeshElement::Triangle(nodes) => is_kept(nodes),
            MeshElement::Quadrilateral([a, b, c, d]) => {
                let ((first, second), winding) = (element.split(given), element.winding(given));
                let corners = [[a, b, c], [b, c, d], [c, d, a], [d, a, b]].into_iter();
                let is_convex = |&nodes: &[u32; 3]| {
                    winding != Orientation::Collinear && turn(nodes, given) == winding
                };
                corners.filter(is_convex).chain([first]).chain(second).all(is_kept)
            }
        }
    }
}

fn distinct(ids: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut ids: Vec<u32> = ids.collect();
    ids.sort_unstable();
    ids.dedup();
    ids
}
