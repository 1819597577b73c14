//! The order in which the target's elements are taken, so that each block of them is a compact tile
//! however the mesh is numbered. It changes the speed, and no weight.

use orthant_geom::Aabb;
use orthant_geom::internal::parallel;

use super::sort::grouped;
use crate::remap::{LEAST_PER_TASK, PlaneMesh};

/// The ids of the elements along the Z curve through a grid of 256 by 256, and ascending in a cell.
/// A finer grid would serve very uneven meshes better, and its counters would leave the cache.
pub(super) fn tile_order(mesh: &PlaneMesh) -> Vec<u32> {
    let Some(bounds) = Aabb::around(mesh.points.iter().copied()) else { return Vec::new() };
    let scales = bounds.size().coords().map(|side| 256.0 / side);
    let cells = parallel::tabulate(mesh.elements.len(), LEAST_PER_TASK, |id| {
        let offset = mesh.points[mesh.elements[id].nodes()[0] as usize] - bounds.min();
        let [column, row] = [0, 1].map(|axis| spread((offset[axis] * scales[axis]) as u8));
        column | row << 1
    });
    grouped(0..cells.len() as u32, 1 << 16, |&id| cells[id as usize].into()).0
}

/// The bits, with a 0 before each.
fn spread(bits: u8) -> u16 {
    let steps = [(4, 0x0f0f), (2, 0x3333), (1, 0x5555)];
    steps.iter().fold(bits.into(), |bits: u16, (shift, mask)| (bits | bits << shift) & mask)
}
