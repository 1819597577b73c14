//! A stable counting sort of points by the cells of a grid, in Z-order.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

use fearless_simd::{Level, dispatch};
use orthant_geom::internal::{deal, parallel};
use orthant_geom::{Point, Scalar};

use super::LEAST_POINTS_PER_TASK;
use crate::tree::{LANES, Quantiser};

/// A grid's cells average at most a bucket over this. Finer cells spare small queries from testing
/// points, and cost four bytes each.
const CELLS_PER_BUCKET: usize = 6;
/// More levels in a pass would push its counters out of the cache.
const MAX_GRID_LEVELS: u32 = 10;
/// Each task has a counter for every cell, and at least this many points for each.
const POINTS_PER_COUNTER: usize = 4;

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

/// The positions of `cells` in sorted order, with room to spare for a whole last block; and where each
/// cell of the grid starts among them, and where the last one ends.
pub(crate) fn sorted_positions(cells: &[u32], grid: &Quantiser) -> (Vec<u32>, Vec<u32>) {
    let least = LEAST_POINTS_PER_TASK.max(POINTS_PER_COUNTER * grid.cell_count());
    let task_len = parallel::task_len(cells.len(), least);
    let mut cursors = parallel::map(cells.chunks(task_len), |cells| count(cells, grid));
    let starts = accumulate(&mut cursors, grid);

    // No two tasks write one place. Relaxed stores are plain ones, and spare proving that.
    let mut order = Vec::with_capacity(cells.len().next_multiple_of(LANES));
    order.resize_with(cells.len(), AtomicU32::default);
    parallel::map(
        cells.chunks(task_len).zip(cursors).enumerate(),
        |(task, (cells, mut cursors))| {
            let (order, first) = (&order[..], task * task_len);
            deal(
                cells,
                &mut cursors,
                |cell| cell as usize,
                |from, to, _| order[to].store((first + from) as u32, Relaxed),
            );
        },
    );
    (order.into_iter().map(AtomicU32::into_inner).collect(), starts)
}

/// Sorts the items whose `cells` are given, by telling `put` each one's old and new position. Returns
/// where each cell of the grid starts, and where the last one ends.
#[inline]
pub(super) fn counting_sort(
    cells: &[u32],
    grid: &Quantiser,
    mut put: impl FnMut(usize, usize),
) -> Vec<u32> {
    let mut cursors = [count(cells, grid)];
    let starts = accumulate(&mut cursors, grid);
    deal(cells, &mut cursors[0], |cell| cell as usize, |from, to, _| put(from, to));
    starts
}

fn count(cells: &[u32], grid: &Quantiser) -> Vec<u32> {
    let mut counts = vec![0; grid.cell_count()];
    cells.iter().for_each(|&cell| counts[cell as usize] += 1);
    counts
}

/// Turns each task's counts into where its items of each cell go, and returns the cells' starts.
#[inline]
fn accumulate(counts: &mut [Vec<u32>], grid: &Quantiser) -> Vec<u32> {
    let (mut starts, mut total) = (vec![0; grid.cell_count() + 1], 0);
    for (cell, end) in starts[1..].iter_mut().enumerate() {
        for counts in counts.iter_mut() {
            total += mem::replace(&mut counts[cell], total);
        }
        *end = total;
    }
    starts
}
