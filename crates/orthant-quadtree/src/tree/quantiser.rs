//! The map from coordinates to the cells of a grid with as many rows as columns.
//!
//! It rounds, and that does no harm, because it never reverses an order: every point within a box
//! lands between the cells of the box's corners. Whatever is off the grid lands in an edge cell.

use orthant_geom::internal::{spread_bits, widened};
use orthant_geom::{Aabb, Point, Scalar};

use super::Aspect;

/// Adding this leaves a small number's nearest integer in the low bits. Unlike a cast, it becomes
/// one vector instruction.
pub(super) const ROUNDER: f64 = (1u64 << 52) as f64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Quantiser {
    origin: [f64; 2],
    /// Cells in a unit of length, along each axis.
    scales: [f64; 2],
    last_cell: f64,
    levels: u32,
}

impl Quantiser {
    /// The grid of `4^levels` cells over the least box of this aspect that holds `bounds` and shares
    /// its lower corner.
    pub fn fitted<T: Scalar>(bounds: &Aabb<T, 2>, levels: u32, aspect: Aspect) -> Self {
        let [origin, far] = [bounds.min(), bounds.max()].map(widened);
        let side = f64::from(1u32 << levels);
        let stretch = aspect.stretch();
        let [width, height] = [0, 1].map(|axis| (far[axis] - origin[axis]) * stretch[axis]);
        let scales = stretch.map(|stretch| side / width.max(height) * stretch);
        Self { origin, scales, last_cell: side - 1.0, levels }
    }

    /// The four quadrants about `pivot`, which itself is in the south-west one.
    pub fn about(pivot: [f64; 2]) -> Self {
        Self { origin: pivot, scales: [f64::INFINITY; 2], last_cell: 1.0, levels: 1 }
    }

    #[inline]
    pub fn levels(&self) -> u32 {
        self.levels
    }

    #[inline]
    pub fn cell_count(&self) -> usize {
        1 << (2 * self.levels)
    }

    #[inline]
    pub fn cell_area(&self) -> f64 {
        (self.scales[0] * self.scales[1]).recip()
    }

    /// The column and the row.
    #[inline(always)]
    pub fn cell<T: Scalar>(&self, point: Point<T, 2>) -> [u32; 2] {
        let [x, y] = self.place(point);
        [self.line_at(x), self.line_at(y)]
    }

    /// The lowest and the highest cell within `margin` sides of a cell from a point.
    #[inline(always)]
    pub fn cells_about<T: Scalar>(&self, point: Point<T, 2>, margin: f64) -> ([u32; 2], [u32; 2]) {
        let [x, y] = self.place(point);
        (
            [self.line_at(x - margin), self.line_at(y - margin)],
            [self.line_at(x + margin), self.line_at(y + margin)],
        )
    }

    /// The cell's position along the Z-order curve, on which each quadrant is one stretch.
    #[inline(always)]
    pub fn z_order<T: Scalar>(&self, point: Point<T, 2>) -> u32 {
        interleave(self.cell(point))
    }

    /// In sides of a cell, from the middle of the first.
    #[inline(always)]
    fn place<T: Scalar>(&self, point: Point<T, 2>) -> [f64; 2] {
        let [x, y] = widened(point);
        [(x - self.origin[0]) * self.scales[0] - 0.5, (y - self.origin[1]) * self.scales[1] - 0.5]
    }

    /// The column or row at a place.
    #[inline(always)]
    fn line_at(&self, place: f64) -> u32 {
        // Zero times an infinite scale is NaN, which this comparison sends to cell 0.
        let line = if place > 0.0 { place } else { 0.0 };
        let line = if line < self.last_cell { line } else { self.last_cell };
        (line + ROUNDER).to_bits() as u32
    }
}

/// The bits of a position along the Z-order curve that come from its column.
pub(super) const COLUMN_BITS: u32 = 0x5555_5555;

/// The position along the Z-order curve of a column and a row.
#[inline(always)]
pub(super) fn interleave([column, row]: [u32; 2]) -> u32 {
    spread_bits(column) | spread_bits(row) << 1
}

/// Adds one to the number that lies in some bits of a position, and clears the other bits.
#[inline(always)]
pub(super) fn next_along(position: u32, bits: u32) -> u32 {
    (position | !bits).wrapping_add(1) & bits
}
