//! The map from coordinates to the cells of a square grid.
//!
//! It rounds, and that does no harm, because it never reverses an order: every point within a box
//! lands between the cells of the box's corners. Whatever is off the grid lands in an edge cell.

use orthant_geom::{Aabb, Point, Scalar};

/// Adding this leaves a small number's nearest integer in the low bits. Unlike a cast, it becomes
/// one vector instruction.
const ROUNDER: f64 = (1u64 << 52) as f64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Quantiser {
    origin: [f64; 2],
    /// Cells in a unit of length.
    scale: f64,
    last_cell: f64,
    levels: u32,
}

impl Quantiser {
    /// The grid of `4^levels` cells over the least square that holds `bounds` and shares its lower
    /// corner.
    pub fn fitted<T: Scalar>(bounds: &Aabb<T, 2>, levels: u32) -> Self {
        let [origin, far] = [bounds.min(), bounds.max()].map(|p| p.coords().map(Into::<f64>::into));
        let side = f64::from(1u32 << levels);
        let scale = side / (far[0] - origin[0]).max(far[1] - origin[1]);
        Self { origin, scale, last_cell: side - 1.0, levels }
    }

    /// The four quadrants about `pivot`, which itself is in the south-west one.
    pub fn about(pivot: [f64; 2]) -> Self {
        Self { origin: pivot, scale: f64::INFINITY, last_cell: 1.0, levels: 1 }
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
    pub fn cell_side(&self) -> f64 {
        self.scale.recip()
    }

    /// The column and the row.
    #[inline(always)]
    pub fn cell<T: Scalar>(&self, point: Point<T, 2>) -> [u32; 2] {
        [self.along(0, point.x().into()), self.along(1, point.y().into())]
    }

    /// The cell's position along the Z-order curve, on which each quadrant is one stretch.
    #[inline(always)]
    pub fn z_order<T: Scalar>(&self, point: Point<T, 2>) -> u32 {
        let [column, row] = self.cell(point);
        spread(column) | spread(row) << 1
    }

    #[inline(always)]
    fn along(&self, axis: usize, coordinate: f64) -> u32 {
        let cell = (coordinate - self.origin[axis]) * self.scale - 0.5;
        // Zero times an infinite scale is NaN, which this comparison sends to cell 0.
        let cell = if cell > 0.0 { cell } else { 0.0 };
        let cell = if cell < self.last_cell { cell } else { self.last_cell };
        (cell + ROUNDER).to_bits() as u32
    }
}

/// Moves bit `i` of a 16-bit number to bit `2 * i`.
#[inline(always)]
fn spread(bits: u32) -> u32 {
    let bits = (bits | bits << 8) & 0x00ff_00ff;
    let bits = (bits | bits << 4) & 0x0f0f_0f0f;
    let bits = (bits | bits << 2) & 0x3333_3333;
    (bits | bits << 1) & 0x5555_5555
}

/// The column and the row of a position along the Z-order curve.
#[inline]
pub(crate) fn deinterleave(z_order: u32) -> [u32; 2] {
    [z_order, z_order >> 1].map(|bits| {
        let bits = bits & 0x5555_5555;
        let bits = (bits | bits >> 1) & 0x3333_3333;
        let bits = (bits | bits >> 2) & 0x0f0f_0f0f;
        let bits = (bits | bits >> 4) & 0x00ff_00ff;
        (bits | bits >> 8) & 0xffff
    })
}
