//! The order in which the target's elements are taken, so that each block of them is a compact tile
//! however the mesh is numbered. It changes the speed, and no weight.

use orthant_geom::Aabb;
use orthant_geom::internal::{parallel, spread_bits};

use crate::lists::Lists;
use crate::remap::{LEAST_PER_TASK, PlaneMesh};

/// A cell's column is a byte. A finer grid would serve very uneven meshes better, and its counters
/// would leave the cache.
const SIDE: usize = 1 << u8::BITS;

/// The ids of the elements along the Z curve through a grid, and ascending in a cell.
pub(super) fn tile_order(mesh: &PlaneMesh) -> Vec<u32> {
    let Some(bounds) = Aabb::around(mesh.points.iter().copied()) else { return Vec::new() };
    let scales = bounds.size().coords().map(|side| SIDE as f64 / side);
    let cells = parallel::tabulate(mesh.elements.len(), LEAST_PER_TASK, |id| {
        let offset = mesh.points[mesh.elements[id].nodes()[0] as usize] - bounds.min();
        let [column, row] =
            [0, 1].map(|axis| spread_bits(((offset[axis] * scales[axis]) as u8).into()));
        (column | row << 1) as u16
    });
    Lists::new(SIDE * SIDE, cells.iter().map(|&cell| cell.into()).zip(0..)).items
}
