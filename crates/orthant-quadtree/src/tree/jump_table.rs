//! From coordinates straight to the points near them, without walking down from the root.
//!
//! The build sorts the points by the cells of a grid that is finer than the leaves, and sorts each
//! crowded cell again by a grid fitted to it. This table keeps those grids, with where each cell
//! starts. Cells are in Z-order, so one ends where the next starts.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use orthant_geom::{Aabb, Point, Scalar};
use smallvec::SmallVec;

use super::quantiser::{COLUMN_BITS, interleave, next_along};
use super::{Quantiser, Span, TOP, vec_bytes};

/// Seeds kept on the stack: those of the small windows that a jump is for.
const INLINE_SPANS: usize = 32;
const INLINE_NODES: usize = 8;

/// The most cells of one grid to scan for a window. Beyond it the tree is quicker, since it takes
/// covered cells untested and skips empty ones.
const MAX_WINDOW_CELLS: u32 = 20;
/// The same for the points of more than four cells, since the tree has their sketches.
const MAX_WINDOW_POINTS: u32 = 320;
/// An entry with this bit is the index of a crowded cell's grid. No position has it.
const NESTED: u32 = 1 << 31;

#[derive(Clone, Default)]
pub(crate) struct JumpTable<T> {
    /// The outermost grid comes first.
    grids: Vec<Grid<T>>,
    /// For each grid, where each cell starts and where the last one ends.
    entries: Vec<u32>,
}

#[derive(Clone)]
struct Grid<T> {
    quantiser: Quantiser,
    /// Every point of the tree that is in this box is in this grid.
    territory: Aabb<T, 2>,
    first_entry: usize,
    /// Where its points start.
    start: u32,
    /// The node whose children hold exactly its points.
    node: u32,
}

enum Content {
    /// At most a bucket of them.
    Points(Span),
    Grid(u32),
}

/// Where a search starts. No point is in two of these places.
#[derive(Default)]
pub(crate) struct Seeds {
    pub spans: SmallVec<[Span; INLINE_SPANS]>,
    pub nodes: SmallVec<[u32; INLINE_NODES]>,
}

impl<T: Scalar> JumpTable<T> {
    pub fn with_room(grids: usize, entries: usize) -> Self {
        Self { grids: Vec::with_capacity(grids), entries: Vec::with_capacity(entries) }
    }

    /// Adds the grid of the points within `bounds`.
    pub fn push(&mut self, quantiser: Quantiser, bounds: Aabb<T, 2>, starts: &[u32]) {
        let territory = if self.grids.is_empty() { Aabb::everything() } else { bounds };
        let first_entry = self.entries.len();
        self.grids.push(Grid { quantiser, territory, first_entry, start: starts[0], node: TOP });
        self.entries.extend_from_slice(starts);
    }

    pub fn set_node(&mut self, grid: usize, node: u32) {
        self.grids[grid].node = node;
    }

    /// Makes a crowded cell lead to its own grid.
    pub fn nest(&mut self, grid: usize, cell: usize, nested: usize) {
        self.entries[self.grids[grid].first_entry + cell] = nested as u32 | NESTED;
    }

    /// Where a cell starts, or for the one past the last, where that ends.
    #[inline(always)]
    fn start(&self, grid: &Grid<T>, cell: u32) -> u32 {
        let entry = self.entries[grid.first_entry + cell as usize];
        if entry & NESTED == 0 { entry } else { self.grids[(entry ^ NESTED) as usize].start }
    }

    #[inline(always)]
    fn content(&self, grid: &Grid<T>, cell: u32) -> Content {
        match self.entries[grid.first_entry + cell as usize] {
            start if start & NESTED == 0 => {
                Content::Points(Span::between(start, self.start(grid, cell + 1)))
            }
            entry => Content::Grid(entry ^ NESTED),
        }
    }

    /// `None` if there is no table, or the point leads to a pile of equal points.
    #[inline(always)]
    pub fn home(&self, point: Point<T, 2>) -> Option<Home<'_, T>> {
        let mut grid = self.grids.first()?;
        while grid.quantiser.levels() > 0 {
            let cell = grid.quantiser.z_order(point);
            match self.content(grid, cell) {
                Content::Grid(nested) => grid = &self.grids[nested as usize],
                Content::Points(span) => return Some(Home { table: self, grid, cell, span }),
            }
        }
        None
    }

    /// Adds spans and nodes that together hold every point in `window`, which must have no NaN.
    #[inline(always)]
    pub fn seed(&self, window: &Aabb<T, 2>, seeds: &mut Seeds) {
        let Some(mut grid) = self.grids.first() else { return seeds.nodes.push(TOP) };
        let mut nested_grids = SmallVec::<[u32; INLINE_SPANS]>::new();
        loop {
            let (low, high) =
                (grid.quantiser.cell(window.min()), grid.quantiser.cell(window.max()));
            let cells = (high[0] - low[0] + 1) * (high[1] - low[1] + 1);
            if cells > MAX_WINDOW_CELLS || cells as usize == grid.quantiser.cell_count() {
                seeds.nodes.push(grid.node);
            } else {
                // One loop rather than two, for one unpredictable exit rather than one a row.
                let (mut cell, mut column) = (interleave(low), low[0]);
                let (left, mut points) = (cell & COLUMN_BITS, 0u32);
                let before = (seeds.spans.len(), nested_grids.len());
                for _ in 0..cells {
                    match self.content(grid, cell) {
                        Content::Grid(nested) => nested_grids.push(nested),
                        Content::Points(span) => {
                            seeds.spans.push(span);
                            points += span.len;
                        }
                    }
                    let east = next_along(cell, COLUMN_BITS) | cell & !COLUMN_BITS;
                    let next_row = next_along(cell, !COLUMN_BITS) | left;
                    cell = select_unpredictable(column == high[0], next_row, east);
                    column = select_unpredictable(column == high[0], low[0], column + 1);
                }
                if cells > 4 && points > MAX_WINDOW_POINTS {
                    seeds.spans.truncate(before.0);
                    nested_grids.truncate(before.1);
                    seeds.nodes.push(grid.node);
                }
            }
            match nested_grids.pop() {
                Some(nested) => grid = &self.grids[nested as usize],
                None => return,
            }
        }
    }

    pub fn heap_bytes(&self) -> usize {
        vec_bytes(&self.grids) + vec_bytes(&self.entries)
    }
}

/// The innermost cell under a point.
pub(crate) struct Home<'a, T> {
    table: &'a JumpTable<T>,
    grid: &'a Grid<T>,
    cell: u32,
    pub span: Span,
}

/// Up to two by two cells of one grid.
pub(crate) struct Vicinity<'a, T> {
    grid: &'a Grid<T>,
    low: [u32; 2],
    high: [u32; 2],
    /// Those to spare are empty.
    pub spans: [Span; 4],
}

impl<'a, T: Scalar> Home<'a, T> {
    /// The area for each point in this cell and its three siblings. A crowded one counts as full.
    #[inline(always)]
    pub fn area_per_point(&self, bucket_size: usize) -> f64 {
        let (first, area) = (self.cell & !3, 4.0 * self.grid.quantiser.cell_area());
        let points = self.table.start(self.grid, first + 4) - self.table.start(self.grid, first);
        area / (points as usize).min(bucket_size.saturating_mul(4)) as f64
    }

    /// The cells within `margin` of a point in this one, in sides of a cell and under a half. `None` if
    /// any is crowded.
    #[inline(always)]
    pub fn vicinity(&self, point: Point<T, 2>, margin: f64) -> Option<Vicinity<'a, T>> {
        let (low, high) = self.grid.quantiser.cells_about(point, margin);
        let (first, last) = (interleave(low), interleave(high));
        let (is_wide, is_tall) = (low[0] != high[0], low[1] != high[1]);
        let mixed = |x: u32, y: u32| x & COLUMN_BITS | y & !COLUMN_BITS;
        let cells = [
            (first, true),
            (mixed(last, first), is_wide),
            (mixed(first, last), is_tall),
            (last, is_wide & is_tall),
        ];
        let mut spans = [Span::default(); 4];
        for (span, (cell, is_new)) in spans.iter_mut().zip(cells) {
            let Content::Points(points) = self.table.content(self.grid, cell) else { return None };
            *span = Span { len: select_unpredictable(is_new, points.len, 0), ..points };
        }
        Some(Vicinity { grid: self.grid, low, high, spans })
    }
}

impl<T: Scalar> Vicinity<'_, T> {
    /// Whether its spans are known to hold every point in `window`.
    #[inline(always)]
    pub fn covers(&self, window: &Aabb<T, 2>) -> bool {
        let quantiser = &self.grid.quantiser;
        let (low, high) = (quantiser.cell(window.min()), quantiser.cell(window.max()));
        let within = |axis: usize| (self.low[axis] <= low[axis]) & (high[axis] <= self.high[axis]);
        within(0) & within(1) & self.grid.territory.contains(window)
    }
}
