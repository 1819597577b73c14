//! Rounding the segments' boxes to cells. Boxes that meet have cells that meet, and cells sort
//! without comparisons.

use core::ptr;

use orthant_geom::internal::prefetch_line;
use orthant_geom::{Scalar, Segment};

use super::Level;
use super::kernels::{CellBox, Ends, Kernels, with_kernels};
use crate::keys::Cells;

/// The segments that are rounded at once. They and their boxes stay in the nearest cache.
const BLOCK: usize = 64;

/// A coordinate is NaN, infinite or too large.
pub(super) struct Unsupported;

#[derive(Clone, Copy)]
pub(super) struct Grid {
    /// Along x, and along y.
    pub cells: [Cells; 2],
    pub level: Level,
}

impl Grid {
    /// Shows `visit` the boxes of one block of segments after another.
    #[inline]
    pub fn visit_boxes<T: Scalar>(
        &self,
        segments: &[Segment<T, 2>],
        mut visit: impl FnMut(&[CellBox]),
    ) -> Result<(), Unsupported> {
        let (mut ends, mut boxes) = ([[0.0; 4]; BLOCK], [[0; 4]; BLOCK]);
        for block in segments.chunks(BLOCK) {
            for (ends, segment) in ends.iter_mut().zip(block) {
                prefetch_line(ptr::from_ref(segment).wrapping_add(2 * BLOCK).cast());
                *ends = widened(segment);
            }
            let boxes = &mut boxes[..block.len()];
            if !self.round(&ends[..block.len()], T::MAX_COORDINATE.into(), boxes) {
                return Err(Unsupported);
            }
            visit(boxes);
        }
        Ok(())
    }

    /// As [`Kernels::round`].
    pub fn round(&self, ends: &[Ends], limit: f64, boxes: &mut [CellBox]) -> bool {
        with_kernels!(self.level, kernels => kernels.round(ends, self.cells, limit, boxes))
    }
}

#[inline]
pub(super) fn widened<T: Scalar>(segment: &Segment<T, 2>) -> Ends {
    let (start, end) = (segment.start(), segment.end());
    [start.x().into(), start.y().into(), end.x().into(), end.y().into()]
}
