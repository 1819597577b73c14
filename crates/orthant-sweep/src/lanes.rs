//! Eight segments side by side, in vectors.

use fearless_simd::prelude::*;
use fearless_simd::{f64x4, f64x8};

pub(crate) const LANES: usize = 8;

/// A segment's coordinates, x and y of one end and then of the other.
pub(crate) type Ends = [f64; 4];

/// The x of eight points, and their y.
pub(crate) type Points<S> = [f64x8<S>; 2];

#[derive(Clone, Copy)]
pub(crate) struct EdgeLanes<S: Simd> {
    pub start: Points<S>,
    pub end: Points<S>,
}

impl<S: Simd> EdgeLanes<S> {
    #[inline(always)]
    pub fn load(simd: S, ends: &[Ends; LANES]) -> Self {
        Self::gather(simd, ends, &[0, 1, 2, 3, 4, 5, 6, 7])
    }

    /// The segments at eight positions.
    #[inline(always)]
    pub fn gather(simd: S, ends: &[Ends], at: &[u32; LANES]) -> Self {
        let (front_x, front_y) = two(simd, &ends[at[0] as usize], &ends[at[1] as usize])
            .deinterleave(two(simd, &ends[at[2] as usize], &ends[at[3] as usize]));
        let (back_x, back_y) = two(simd, &ends[at[4] as usize], &ends[at[5] as usize])
            .deinterleave(two(simd, &ends[at[6] as usize], &ends[at[7] as usize]));
        let ((start_x, end_x), (start_y, end_y)) =
            (front_x.deinterleave(back_x), front_y.deinterleave(back_y));
        Self { start: [start_x, start_y], end: [end_x, end_y] }
    }
}

/// Two segments, end to end.
#[inline(always)]
pub(crate) fn two<S: Simd>(simd: S, first: &Ends, second: &Ends) -> f64x8<S> {
    f64x4::load_array_ref(simd, first).combine(f64x4::load_array_ref(simd, second))
}
