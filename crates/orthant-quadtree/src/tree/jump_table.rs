//! From coordinates straight to the points near them, without walking down from the root.
//!
//! The build sorts the points by the cells of a grid that is finer than the leaves, and sorts each
//! crowded cell again by a grid fitted to it. This table keeps those grids, with each cell's span.

use alloc::vec::Vec;

use orthant_geom::{Aabb, Point, Scalar};
use smallvec::SmallVec;

use super::{Quantiser, Span, TOP, vec_bytes};

/// The most cells of one grid to scan for a window. Beyond it the tree is quicker, since it takes
/// covered cells untested and skips empty ones.
const MAX_WINDOW_CELLS: u32 = 20;

#[derive(Clone, Default)]
pub(crate) struct JumpTable {
    /// The outermost grid comes first.
    pub grids: Vec<Grid>,
    pub cells: Vec<GridCell>,
}

#[derive(Clone)]
pub(crate) struct Grid {
    pub quantiser: Quantiser,
    /// Where its cells start in the table. They are stored row by row.
    pub first_cell: usize,
    /// The node whose children hold exactly this grid's points.
    pub node: u32,
}

impl Grid {
    #[inline(always)]
    pub fn index(&self, [column, row]: [u32; 2]) -> usize {
        self.first_cell + (row << self.quantiser.levels() | column) as usize
    }
}

/// A span of at most a bucket of points, or else the index of a nested grid.
#[derive(Clone, Copy, Default)]
pub(crate) struct GridCell(Span);

impl GridCell {
    const NESTED: u32 = u32::MAX;

    pub fn of_points(span: Span) -> Self {
        Self(span)
    }

    pub fn of_grid(grid: usize) -> Self {
        Self(Span { start: grid as u32, len: Self::NESTED })
    }

    #[inline(always)]
    fn nested_grid(self) -> Option<u32> {
        (self.0.len == Self::NESTED).then_some(self.0.start)
    }
}

/// Where a search starts. No point is in two of these places.
#[derive(Default)]
pub(crate) struct Seeds {
    pub spans: SmallVec<[Span; 32]>,
    pub nodes: SmallVec<[u32; 8]>,
}

/// The innermost cell under a point.
pub(crate) struct Home<'a> {
    table: &'a JumpTable,
    grid: &'a Grid,
    cell: [u32; 2],
    pub span: Span,
}

impl Home<'_> {
    /// The area for each point in this cell and its three siblings. A crowded one counts as full.
    #[inline(always)]
    pub fn area_per_point(&self, bucket_size: usize) -> f64 {
        let [column, row] = self.cell;
        let mut points = 0;
        for cell in [[column, row], [column ^ 1, row], [column, row ^ 1], [column ^ 1, row ^ 1]] {
            points += (self.table.cells[self.grid.index(cell)].0.len as usize).min(bucket_size);
        }
        let side = 2.0 * self.grid.quantiser.cell_side();
        side * side / points as f64
    }
}

impl JumpTable {
    /// `None` if there is no table, or the point leads to a pile of equal points.
    #[inline(always)]
    pub fn home<T: Scalar>(&self, point: Point<T, 2>) -> Option<Home<'_>> {
        let mut grid = self.grids.first()?;
        while grid.quantiser.levels() > 0 {
            let cell = grid.quantiser.cell(point);
            let content = self.cells[grid.index(cell)];
            match content.nested_grid() {
                Some(nested) => grid = &self.grids[nested as usize],
                None => return Some(Home { table: self, grid, cell, span: content.0 }),
            }
        }
        None
    }

    /// Adds spans and nodes that together hold every point in `window`, which must have no NaN.
    #[inline(always)]
    pub fn seed<T: Scalar>(&self, window: &Aabb<T, 2>, seeds: &mut Seeds) {
        let Some(mut grid) = self.grids.first() else { return seeds.nodes.push(TOP) };
        let mut nested_grids = SmallVec::<[u32; 32]>::new();
        loop {
            let [left, bottom] = grid.quantiser.cell(window.min());
            let [right, top] = grid.quantiser.cell(window.max());
            let cells = (right - left + 1) * (top - bottom + 1);
            if cells > MAX_WINDOW_CELLS || cells as usize == grid.quantiser.cell_count() {
                seeds.nodes.push(grid.node);
            } else {
                // One loop rather than two, for one unpredictable exit rather than one a row.
                let (mut column, mut row) = (left, bottom);
                for _ in 0..cells {
                    let content = self.cells[grid.index([column, row])];
                    match content.nested_grid() {
                        Some(nested) => nested_grids.push(nested),
                        None => seeds.spans.push(content.0),
                    }
                    row += u32::from(column == right);
                    column = core::hint::select_unpredictable(column == right, left, column + 1);
                }
            }
            match nested_grids.pop() {
                Some(nested) => grid = &self.grids[nested as usize],
                None => return,
            }
        }
    }

    pub fn heap_bytes(&self) -> usize {
        vec_bytes(&self.grids) + vec_bytes(&self.cells)
    }
}
