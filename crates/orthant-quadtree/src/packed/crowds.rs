//! Sorting the cells that a pass left with more than a bucket of points.
//!
//! Each is sorted again by a grid fitted to its own points, so an outlier costs one pass rather than
//! all the resolution. The work goes depth first and in place, so a crowd is still in the cache for
//! the passes within it.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use fearless_simd::dispatch;
use orthant_geom::internal::{parallel, simd_level};
use orthant_geom::{Point, Scalar};

use super::LEAST_POINTS_PER_TASK;
use super::counting::counting_sort;
use super::sort::{Pass, fitted_grid};
use crate::builder::Settings;
use crate::kernels::span_bounds;
use crate::tree::{Block, LANES, Points, Quantiser, Span};

/// A pass stalls if it leaves over half its points in one cell. Once stalls outnumber other passes
/// by this many, the next pass splits at the median. Points at ever smaller scales would otherwise
/// take a pass for each scale.
const MAX_STALLS: u8 = 2;

/// A span that has yet to be sorted.
#[derive(Clone, Copy)]
struct Crowd {
    span: Span,
    stalls: u8,
}

impl Crowd {
    /// The crowd in one of this one's cells.
    fn part(self, span: Span) -> Self {
        let is_stall = span.len > self.span.len / 2;
        let stalls = self.stalls.min(MAX_STALLS);
        Self { span, stalls: if is_stall { stalls + 1 } else { stalls.saturating_sub(1) } }
    }
}

/// Sorts the crowded cells of the first pass, and returns every pass that this takes.
pub(super) fn sort_crowds<T: Scalar>(
    points: &mut Points<T>,
    first: &Pass<T>,
    settings: Settings,
) -> Vec<Pass<T>> {
    let all = Crowd { span: first.span(0, first.quantiser.cell_count()), stalls: 0 };
    let task_len = parallel::task_len(all.span.len as usize, LEAST_POINTS_PER_TASK);
    let mut crowds = first.crowds(settings.bucket_size).map(|span| all.part(span)).peekable();
    let ((mut blocks, mut ids), mut offset) = (points.blocks_and_ids_mut(), 0);

    // Two crowds that share a block go to one task.
    let (mut tasks, mut share) = (Vec::new(), Vec::new());
    while let Some(crowd) = crowds.next() {
        share.push(crowd);
        let len = crowd.span.blocks().end * LANES - offset;
        let is_apart = |next: &Crowd| next.span.blocks().start >= crowd.span.blocks().end;
        if crowds.peek().is_none_or(|next| len >= task_len && is_apart(next)) {
            let (own_blocks, own_ids);
            (own_blocks, blocks) = mem::take(&mut blocks).split_at_mut(len / LANES);
            (own_ids, ids) = mem::take(&mut ids).split_at_mut(len);
            let (cells, sorted) = (Vec::new(), Vec::new());
            let sorter =
                Sorter { blocks: own_blocks, ids: own_ids, offset, settings, cells, sorted };
            tasks.push((sorter, mem::take(&mut share)));
            offset += len;
        }
    }
    parallel::map(tasks, |(sorter, crowds)| sorter.sort_all(crowds)).into_iter().flatten().collect()
}

/// A stretch of the store, and room to sort it in.
struct Sorter<'a, T> {
    blocks: &'a mut [Block<T>],
    ids: &'a mut [u32],
    /// The position of its first point.
    offset: usize,
    settings: Settings,
    cells: Vec<[u32; LANES]>,
    /// A point and its id are together, so that moving them misses the cache once.
    sorted: Vec<([T; 2], u32)>,
}

impl<T: Scalar> Sorter<'_, T> {
    fn sort_all(mut self, mut pending: Vec<Crowd>) -> Vec<Pass<T>> {
        let mut passes = Vec::new();
        pending.reverse();
        while let Some(crowd) = pending.pop() {
            let pass = self.sort(crowd);
            pending
                .extend(pass.crowds(self.settings.bucket_size).rev().map(|span| crowd.part(span)));
            passes.push(pass);
        }
        passes
    }

    fn sort(&mut self, crowd: Crowd) -> Pass<T> {
        let level = simd_level(self.settings.vector_level);
        let span = Span { start: crowd.span.start - self.offset as u32, ..crowd.span };
        let bounds = dispatch!(level, simd => span_bounds(simd, self.blocks, span));
        let bounds = bounds.expect("a crowd has points");
        let mut quantiser = fitted_grid(&bounds, span.len as usize, self.settings);
        if crowd.stalls >= MAX_STALLS && quantiser.levels() > 0 {
            let pivot = |axis| self.median_pivot(span, axis, bounds.max()[axis].into());
            quantiser = Quantiser::about([0, 1].map(pivot));
        }

        let blocks = &self.blocks[span.blocks()];
        self.cells.resize(blocks.len(), [0; LANES]);
        dispatch!(level, _ => write_cells(blocks, quantiser, &mut self.cells));
        let mut starts = self.rearrange(span, &quantiser);
        starts.iter_mut().for_each(|start| *start += crowd.span.start);
        Pass { bounds, quantiser, starts }
    }

    /// Puts a span in the order of `self.cells`, and returns where each cell starts within it.
    fn rearrange(&mut self, span: Span, grid: &Quantiser) -> Vec<u32> {
        let (first, len) = (span.start as usize, span.len as usize);
        if self.sorted.len() < len {
            self.sorted = vec![([T::zero(); 2], 0); len];
        }
        let (blocks, ids) = (&mut *self.blocks, &mut self.ids[span.positions()]);
        let (cells, sorted) =
            (&self.cells.as_flattened()[first % LANES..][..len], &mut self.sorted[..len]);
        let starts = counting_sort(cells, grid, |from, to| {
            let ([x, y], lane) = (&blocks[(first + from) / LANES], (first + from) % LANES);
            sorted[to] = ([x[lane], y[lane]], ids[from]);
        });
        for ((position, id), &item) in span.positions().zip(ids).zip(&*sorted) {
            let ([x, y], lane) = (&mut blocks[position / LANES], position % LANES);
            ([x[lane], y[lane]], *id) = item;
        }
        starts
    }

    /// The median along an axis, lowered if nothing would lie above it.
    fn median_pivot(&self, span: Span, axis: usize, max: f64) -> f64 {
        let coordinate =
            |position: usize| self.blocks[position / LANES][axis][position % LANES].into();
        let mut values: Vec<f64> = span.positions().map(coordinate).collect();
        let middle = (values.len() - 1) / 2;
        values.select_nth_unstable_by(middle, f64::total_cmp).1.min(max.next_down())
    }
}

/// The compiler turns the inner loop into vectors of the caller's level.
#[inline(always)]
fn write_cells<T: Scalar>(blocks: &[Block<T>], grid: Quantiser, cells: &mut [[u32; LANES]]) {
    for ([x, y], cells) in blocks.iter().zip(cells) {
        *cells = core::array::from_fn(
            #[inline(always)]
            |lane| grid.z_order(Point::new([x[lane], y[lane]])),
        );
    }
}
