//! The scan's inner steps: eight boxes, or eight pairs of segments, at a time.
//!
//! Each is written twice, in vectors and in scalars, and the two agree to the last bit. The scalar
//! twins also take the odd items at the end of a list.

mod scalar;
#[cfg(test)]
mod tests;
mod vector;

use orthant_geom::VectorLevel;

pub(super) use scalar::Scalars;
pub(super) use vector::Vectors;

use super::hull::Hull;
use crate::edge::SIGN_ERROR;
use crate::keys::Cells;
pub(super) use crate::lanes::{Ends, LANES};

/// A box in cells: its least x and y, then its greatest.
pub(super) type CellBox = [i32; 4];

/// Eight boxes, side by side: a column for each part of a [`CellBox`].
pub(super) type BoxLanes = [[i32; LANES]; 4];

/// What plain arithmetic can tell of some pairs, a bit for each. A pair in no mask does not meet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Verdicts {
    pub cross: u64,
    pub touch: u64,
    pub unsure: u64,
}

impl Verdicts {
    /// Adds the verdicts on eight more pairs, from bit `first` on.
    #[inline(always)]
    pub fn add(&mut self, more: Self, first: usize) {
        self.cross |= more.cross << first;
        self.touch |= more.touch << first;
        self.unsure |= more.unsure << first;
    }
}

pub(super) trait Kernels: Copy {
    /// Rounds each segment's box to cells, and returns whether no coordinate is beyond `limit`. If
    /// one is, the boxes mean nothing.
    fn round(self, ends: &[Ends], cells: [Cells; 2], limit: f64, boxes: &mut [CellBox]) -> bool;

    /// Lane by lane, where the other box starts no further right than the own box stops; and where
    /// they also meet in y, and one has a least y of at least `floor`.
    fn compare(self, own: &BoxLanes, others: &BoxLanes, floor: i32) -> [u8; 2];

    /// The positions, counted from `first`, of the lanes of a mask. What follows is unspecified.
    fn positions(self, mask: u8, first: u32) -> [u32; LANES];

    /// How the segments at eight positions meet those at eight others.
    fn test_pairs(self, ends: [&[Ends]; 2], at: [&[u32; LANES]; 2]) -> Verdicts;

    /// How one segment meets each of eight.
    fn test_block(self, own: &Ends, others: &[Ends; LANES]) -> Verdicts;

    /// Which of the segments at eight positions may meet one within the hull: their boxes meet its
    /// box, and their lines do not surely pass it by. None may end to the left of its start.
    fn may_meet(self, hull: &Hull, ends: &[Ends], at: &[u32; LANES]) -> u8;

    /// Sets a mask for each of some segments within the hull: which of those at eight positions may
    /// meet it, as their lines do not surely pass it by. Returns the union of the masks.
    fn may_cut(
        self,
        hull: &Hull,
        within: &[Ends],
        ends: &[Ends],
        at: &[u32; LANES],
        masks: &mut [u8],
    ) -> u8;
}

/// The error of the side of a point in a hull's box, over a bound on its two products' magnitudes.
/// The factor of two covers the rounding of that bound. It holds if the line's segment has a box that
/// meets the hull's; if not, nothing in the hull meets it, and no verdict can lose a pair.
const HULL_ERROR: f64 = 2.0 * SIGN_ERROR;

/// Which kernels to run.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Level {
    Vector(VectorLevel),
    Scalar,
}

/// Evaluates an expression with the kernels of a level. Only what is inlined into it gets the
/// wider instructions.
macro_rules! with_kernels {
    ($level:expr, $kernels:ident => $work:expr) => {
        match $level {
            $crate::scan::Level::Vector(level) => {
                fearless_simd::dispatch!(orthant_geom::internal::simd_level(level), simd => {
                    let $kernels = $crate::scan::kernels::Vectors(simd);
                    $work
                })
            }
            $crate::scan::Level::Scalar => {
                let $kernels = $crate::scan::kernels::Scalars;
                $work
            }
        }
    };
}
pub(super) use with_kernels;
