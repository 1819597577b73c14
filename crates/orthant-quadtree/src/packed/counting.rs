//! A stable counting sort of points by the cells of a grid, in Z-order.

use alloc::vec;
use alloc::vec::Vec;

use fearless_simd::{Level, dispatch};
use orthant_geom::internal::parallel;
use orthant_geom::{Point, Scalar};

use super::LEAST_POINTS_PER_TASK;
use crate::tree::Quantiser;

/// A grid's cells average at most a bucket over this. Finer cells spare small queries from testing
/// points, and cost four bytes each.
const CELLS_PER_BUCKET: usize = 6;
/// More levels in a pass would push its counters out of the cache.
const MAX_GRID_LEVELS: u32 = 10;

/// The levels of a grid that suits so many points.
pub(crate) fn grid_levels(points: usize, bucket_size: usize) -> u32 {
    let cells = points.div_ceil(bucket_size.div_ceil(CELLS_PER_BUCKET));
    cells.next_power_of_two().ilog2().div_ceil(2).clamp(1, MAX_GRID_LEVELS)
}

/// Each point's cell.
pub(crate) fn cells_of<T: Scalar, P: Into<[T; 2]> + Copy + Sync>(
    points: &[P],
    grid: &Quantiser,
    level: Level,
) -> Vec<u32> {
    let mut cells = vec![0; points.len()];
    let task_len = parallel::task_len(points.len(), LEAST_POINTS_PER_TASK);
    parallel::map(points.chunks(task_len).zip(cells.chunks_mut(task_len)), |(points, cells)| {
        dispatch!(level, _ => write_cells(points, *grid, cells));
    });
    cells
}

/// A plain loop, which the compiler turns into vectors of the caller's level.
#[inline(always)]
fn write_cells<T: Scalar, P: Into<[T; 2]> + Copy>(
    points: &[P],
    grid: Quantiser,
    cells: &mut [u32],
) {
    for (cell, &point) in cells.iter_mut().zip(points) {
        *cell = grid.z_order(Point::new(point));
    }
}

/// Sorts the items whose `cells` are given, by telling `put` each one's old and new position. Returns
/// where each cell of the grid starts, and where the last one ends.
#[inline]
pub(crate) fn counting_sort(
    cells: &[u32],
    grid: &Quantiser,
    mut put: impl FnMut(usize, usize),
) -> Vec<u32> {
    // Cell `c` is counted two places up and filled through the place above it, which leaves the
    // starts where they belong.
    let mut starts = vec![0u32; grid.cell_count() + 2];
    for &cell in cells {
        starts[cell as usize + 2] += 1;
    }
    let mut total = 0;
    for start in &mut starts {
        total += *start;
        *start = total;
    }
    for (from, &cell) in cells.iter().enumerate() {
        let next = &mut starts[cell as usize + 1];
        let to = *next;
        *next = to + 1;
        put(from, to as usize);
    }
    starts.pop();
    starts
}
