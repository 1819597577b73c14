//! Eight segments side by side, in vectors.

use fearless_simd::prelude::*;
use fearless_simd::{f64x2, f64x4, f64x8};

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
        if S::f64s::LEN < LANES {
            let at = |lane: usize| ends[at[lane] as usize].as_chunks().0;
            let [a, b, c, d, e, f, g, h] = [at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)];
            let start = columns(simd, [&a[0], &b[0], &c[0], &d[0], &e[0], &f[0], &g[0], &h[0]]);
            let end = columns(simd, [&a[1], &b[1], &c[1], &d[1], &e[1], &f[1], &g[1], &h[1]]);
            return Self { start, end };
        }
        let (front_x, front_y) = two(simd, &ends[at[0] as usize], &ends[at[1] as usize])
            .deinterleave(two(simd, &ends[at[2] as usize], &ends[at[3] as usize]));
        let (back_x, back_y) = two(simd, &ends[at[4] as usize], &ends[at[5] as usize])
            .deinterleave(two(simd, &ends[at[6] as usize], &ends[at[7] as usize]));
        let ((start_x, end_x), (start_y, end_y)) =
            (front_x.deinterleave(back_x), front_y.deinterleave(back_y));
        Self { start: [start_x, start_y], end: [end_x, end_y] }
    }
}

/// The x and the y of eight points. No value crosses the middle of a register, which AVX2 is slow at.
#[inline(always)]
fn columns<S: Simd>(simd: S, [a, b, c, d, e, f, g, h]: [&[f64; 2]; LANES]) -> Points<S> {
    #[inline(always)]
    fn four<S: Simd>(simd: S, [a, b, c, d]: [&[f64; 2]; 4]) -> [f64x4<S>; 2] {
        let even = f64x2::load_array_ref(simd, a).combine(f64x2::load_array_ref(simd, c));
        let odd = f64x2::load_array_ref(simd, b).combine(f64x2::load_array_ref(simd, d));
        let ([ax, ay, cx, cy], [bx, by, dx, dy]) = (even.to_array(), odd.to_array());
        [f64x4::load_array(simd, [ax, bx, cx, dx]), f64x4::load_array(simd, [ay, by, cy, dy])]
    }
    let ([front_x, front_y], [back_x, back_y]) =
        (four(simd, [a, b, c, d]), four(simd, [e, f, g, h]));
    [front_x.combine(back_x), front_y.combine(back_y)]
}

/// Two segments, end to end.
#[inline(always)]
pub(crate) fn two<S: Simd>(simd: S, first: &Ends, second: &Ends) -> f64x8<S> {
    f64x4::load_array_ref(simd, first).combine(f64x4::load_array_ref(simd, second))
}
