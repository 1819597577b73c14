//! Where the nodes would rest if each triangle pulled with a given tension.
//!
//! This is Winslow's variable diffusion, div(tension · grad x) = 0, in linear finite elements on the
//! mesh as given. The unknowns are the nodes' shifts from that mesh, so its distance from zero costs
//! no digits, and equal tensions shift nothing.

use std::ops::Range;

use orthant_geom::internal::parallel;
use orthant_geom::{Orientation, Vector};

use super::stars::Stars;
use crate::Xy;
use crate::remap::area::doubled_area;
use crate::remap::meshes::turn;
use crate::remap::weights::{BLOCK_LEN, block_ranges};
use crate::remap::{LEAST_PER_TASK, PlaneMesh};

/// The most steps of conjugate gradients in a round, which keeps its cost linear in the mesh. Each
/// carries news one edge farther, so fewer would leave a large mesh needing more rounds.
const MOST_STEPS: usize = 60;
/// The share of its first imbalance at which a round's solving stops.
const IMBALANCE: f64 = 0.01;
/// The nodes of a triangle that is this many times longer than high are held, as its stiffness would
/// drown that of its neighbours.
const MOST_ASPECT: f64 = 1e6;

type Shift = Vector<f64, 2>;

pub(super) struct Membrane<'a> {
    mesh: &'a PlaneMesh,
    stars: &'a Stars,
    is_free: Vec<bool>,
    /// Kept from round to round, as the next solution's start.
    shifts: Vec<Shift>,
}

/// The equations of a block of nodes. A node that is held has no springs and no load.
struct Equations {
    /// Where each node's springs end.
    ends: Vec<usize>,
    /// The node at the other end, and the stiffness.
    springs: Vec<(u32, f64)>,
    /// The force on each node before anything has shifted.
    loads: Vec<Shift>,
    /// The reciprocal of the sum of each node's stiffnesses, or 0.
    compliances: Vec<f64>,
}

impl<'a> Membrane<'a> {
    pub fn new(mesh: &'a PlaneMesh, stars: &'a Stars, fixed_nodes: &[u32]) -> Self {
        let (points, nodes) = (&mesh.points, mesh.points.len());
        let mut is_free =
            parallel::tabulate(nodes, LEAST_PER_TASK, |node| stars.is_surrounded(node));
        let mut hold =
            |nodes: &[u32]| nodes.iter().for_each(|&node| is_free[node as usize] = false);
        hold(fixed_nodes);
        hold(&mesh.listed_nodes);
        for piece in &mesh.pieces {
            let [a, b, c] = piece.corners(points);
            let longest =
                a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
            if longest >= MOST_ASPECT * doubled_area([a, b, c]) {
                hold(&piece.nodes);
            }
        }
        // A flat element is no piece, so nothing else would keep it from opening the wrong way.
        for element in &mesh.elements {
            let (first, second) = element.split(points);
            for [a, b, c] in [Some(first), second].into_iter().flatten() {
                let is_flat = turn([a, b, c], points) == Orientation::Collinear;
                if is_flat && a != b && b != c && c != a {
                    hold(&[a, b, c]);
                }
            }
        }
        Self { mesh, stars, is_free, shifts: vec![Shift::default(); nodes] }
    }

    /// The nodes' places at rest under a tension for each piece, or on a large mesh nearer to those
    /// than the last call's.
    pub fn relax(&mut self, tensions: &[f64]) -> Vec<Xy> {
        let blocks =
            parallel::map(block_ranges(self.shifts.len()), |nodes| self.equations(nodes, tensions));
        solve(&blocks, &mut self.shifts);
        self.mesh.points.iter().zip(&self.shifts).map(|(&point, &shift)| point + shift).collect()
    }

    fn equations(&self, nodes: Range<usize>, tensions: &[f64]) -> Equations {
        let (mut ends, mut springs) = (Vec::new(), Vec::new());
        let (mut loads, mut compliances) = (Vec::new(), Vec::new());
        let mut halves: Vec<(u32, f64)> = Vec::new();
        for node in nodes {
            let star = if self.is_free[node] { self.stars.of(node) } else { &[] };
            let mut load = Shift::default();
            halves.clear();
            for wedge in star {
                let [b, c] = wedge.far_edge.map(|other| self.mesh.points[other as usize]);
                let (a, tension) = (self.mesh.points[node], tensions[wedge.piece as usize]);
                // An edge's stiffness is the cotangent of the angle that faces it.
                let (far, scale) = (c - b, tension / doubled_area([a, b, c]));
                halves.push((wedge.far_edge[0], (c - a).dot(far) * scale));
                halves.push((wedge.far_edge[1], (a - b).dot(far) * scale));
                // The far edges close, so any tension may be taken from all. Taking one of theirs
                // leaves no rounding where they are equal.
                let excess = tension - tensions[star[0].piece as usize];
                load += Shift::new([far[1], -far[0]]) * excess;
            }
            // Each edge of a free node has just two halves.
            halves.sort_unstable_by_key(|&(other, _)| other);
            springs.extend(halves.chunks_exact(2).map(|edge| (edge[0].0, edge[0].1 + edge[1].1)));
            let stiffness: f64 =
                springs[ends.last().copied().unwrap_or(0)..].iter().map(|spring| spring.1).sum();
            ends.push(springs.len());
            loads.push(load);
            compliances.push(if stiffness > 0.0 { stiffness.recip() } else { 0.0 });
        }
        Equations { ends, springs, loads, compliances }
    }
}

impl Equations {
    /// Sets the force with which the springs resist `shifts` at each node of this block, whose own
    /// shifts are `ours`, and returns the work done against them.
    fn resist(&self, shifts: &[Shift], ours: &[Shift], forces: &mut [Shift]) -> f64 {
        let (mut start, mut work) = (0, 0.0);
        for ((&end, &shift), force) in self.ends.iter().zip(ours).zip(forces) {
            let pull = |sum: Shift, &(other, stiffness): &(u32, f64)| {
                sum + (shift - shifts[other as usize]) * stiffness
            };
            *force = self.springs[start..end].iter().fold(Shift::default(), pull);
            work += force.dot(shift);
            start = end;
        }
        work
    }
}

/// Improves `shifts` by conjugate gradients, scaled by the compliances. Sums are taken block by
/// block, so they do not depend on the threads.
fn solve(blocks: &[Equations], shifts: &mut [Shift]) {
    let resist = |shifts: &[Shift], forces: &mut [Shift]| -> f64 {
        let tasks = blocks.iter().zip(shifts.chunks(BLOCK_LEN)).zip(forces.chunks_mut(BLOCK_LEN));
        parallel::map(tasks, |((block, ours), forces)| block.resist(shifts, ours, forces))
            .iter()
            .sum()
    };
    let compliances: Vec<f64> =
        blocks.iter().flat_map(|block| &block.compliances).copied().collect();
    let mut residuals: Vec<Shift> = blocks.iter().flat_map(|block| &block.loads).copied().collect();
    let mut forces = vec![Shift::default(); shifts.len()];
    let mut direction = forces.clone();
    // Takes a share of the forces from the residuals, and returns what imbalance is left.
    let unload = |residuals: &mut [Shift], forces: &[Shift], share: f64| -> f64 {
        let nodes = residuals.iter_mut().zip(forces).zip(&compliances);
        nodes.fold(0.0, |sum, ((residual, &force), compliance)| {
            *residual -= force * share;
            sum + residual.length_squared() * compliance
        })
    };

    resist(shifts, &mut forces);
    let mut imbalance = unload(&mut residuals, &forces, 1.0);
    let (enough, mut momentum) = (imbalance * IMBALANCE * IMBALANCE, 0.0);
    for _ in 0..MOST_STEPS {
        if imbalance <= enough {
            return;
        }
        for ((way, &residual), &compliance) in
            direction.iter_mut().zip(&residuals).zip(&compliances)
        {
            *way = residual * compliance + *way * momentum;
        }
        let stride = imbalance / resist(&direction, &mut forces);
        if !stride.is_normal() {
            return;
        }
        shifts.iter_mut().zip(&direction).for_each(|(shift, &way)| *shift += way * stride);
        let left = unload(&mut residuals, &forces, stride);
        (momentum, imbalance) = (left / imbalance, left);
    }
}
