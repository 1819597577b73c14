//! Eight boxes against eight boxes that are in another frame.

use core::array;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f32x16};

use super::{ROUNDING, TINY, load};
use crate::frame::Frame;
use crate::geometry::lesser;
use crate::margin::Margin;
use crate::node::{Boxes, LANES};

/// A box that is moved this far meets none of the frame's own.
const FAR: f64 = 1e30;
/// More than the error of a coordinate times a ratio that underflows `f32`.
const FLOOR: f64 = TINY * 1e3;
/// Boxes that overlap by so many margins surely meet: one was added, one covers the rounding of the
/// sides, and one that of the overlap.
pub(super) const SURE_MARGINS: f32 = 3.0;

/// A set of the cells of an 8 by 8 matrix, in which bit `8 * row + column` stands for a cell.
pub(crate) type Cells = u64;

pub(crate) const FIRST_COLUMN: Cells = 0x0101_0101_0101_0101;

/// Which boxes of one node meet which of another.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Overlaps {
    pub possible: Cells,
    /// Those that meet at full precision too.
    pub certain: Cells,
}

impl Overlaps {
    #[inline(always)]
    pub fn transposed(self) -> Self {
        Self { possible: transposed(self.possible), certain: transposed(self.certain) }
    }
}

/// Swaps the corners of every block of 2 by 2, then of 4 by 4, then of the whole.
#[inline(always)]
fn transposed(cells: Cells) -> Cells {
    let corners = [(7, 0x00aa_00aa_00aa_00aa), (14, 0x0000_cccc_0000_cccc), (28, 0xf0f0_f0f0)];
    corners.iter().fold(cells, |cells, &(shift, corner)| {
        let differing = (cells ^ cells >> shift) & corner;
        cells ^ differing ^ differing << shift
    })
}

/// The map from a frame to one whose scale is no larger, so that it cannot overflow.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transform<const D: usize> {
    pub ratio: f32,
    pub(super) shift: [f32; D],
    pub(super) shift_error: [f32; D],
    /// Boxes that are farther apart than this do not meet, even when grown.
    pub(super) possible_gap: f32,
    /// Those that are no farther apart than this do.
    pub(super) certain_gap: f32,
}

impl<const D: usize> Transform<D> {
    /// For boxes that between them are grown by `margin`.
    #[inline]
    pub fn new(from: &Frame<D>, to: &Frame<D>, margin: Margin) -> Self {
        let shift: [f64; D] =
            array::from_fn(|axis| to.precise(axis, from.origin[axis]).clamp(-FAR, FAR));
        Self {
            ratio: (to.scale / from.scale) as f32,
            shift: shift.map(|shift| shift as f32),
            shift_error: shift.map(|shift| (shift.abs() * ROUNDING + FLOOR) as f32),
            // A gap near `FAR` may truly be any wider.
            possible_gap: lesser(2.0 * FAR, margin.most * to.scale * (1.0 + ROUNDING)) as f32,
            certain_gap: lesser(0.5 * FAR, margin.least * to.scale * (1.0 - ROUNDING)) as f32,
        }
    }

    /// `rows` are in the frame that this maps to. `columns` are mapped to it, and grown by a margin
    /// for all rounding. The widest gap between two boxes then tells both kinds of overlap.
    #[inline(always)]
    pub fn overlaps<S: Simd>(&self, simd: S, rows: &Boxes<D>, columns: &Boxes<D>) -> Overlaps {
        let mut gaps = [f32x16::splat(simd, 0.0); LANES / 2];
        let mut widest_margin = f32x8::splat(simd, 0.0);
        for axis in 0..D {
            let min = load(simd, &columns.min[axis]) * self.ratio;
            let max = load(simd, &columns.max[axis]) * self.ratio;
            let margin = max.max(-min) * ROUNDING as f32 + self.shift_error[axis];
            widest_margin = widest_margin.max(margin);
            let (min, max) = (min + self.shift[axis] - margin, max + self.shift[axis] + margin);
            for (pair, gaps) in gaps.iter_mut().enumerate() {
                let before = min.combine(min) - two_rows(simd, &rows.max[axis], pair);
                let after = two_rows(simd, &rows.min[axis], pair) - max.combine(max);
                *gaps = if axis == 0 { before.max(after) } else { gaps.max(before.max(after)) };
            }
        }
        let sure = widest_margin * -SURE_MARGINS + self.certain_gap;
        let mut found = Overlaps::default();
        for (pair, gaps) in gaps.iter().enumerate() {
            found.possible |= gaps.simd_le(self.possible_gap).to_bitmask() << (2 * LANES * pair);
            found.certain |= gaps.simd_le(sure.combine(sure)).to_bitmask() << (2 * LANES * pair);
        }
        // An unused row is infinitely far, but an unused column has NaNs.
        let used = load(simd, &columns.min[0]).simd_lt(f32::INFINITY).to_bitmask() * FIRST_COLUMN;
        Overlaps { possible: found.possible & used, certain: found.certain & used }
    }
}

/// The sizes of the smallest and the largest box in use. A size is the length of the longest side.
#[inline(always)]
pub(crate) fn size_range<S: Simd, const D: usize>(simd: S, boxes: &Boxes<D>) -> [f32; 2] {
    let mut sizes = f32x8::splat(simd, f32::NEG_INFINITY);
    for axis in 0..D {
        sizes = sizes.max(load(simd, &boxes.max[axis]) - load(simd, &boxes.min[axis]));
    }
    // An unused lane is at -∞.
    [sizes.abs().reduce_min(), sizes.reduce_max()]
}

#[inline(always)]
fn two_rows<S: Simd>(simd: S, sides: &[f32; LANES], pair: usize) -> f32x16<S> {
    f32x8::splat(simd, sides[2 * pair]).combine(f32x8::splat(simd, sides[2 * pair + 1]))
}
