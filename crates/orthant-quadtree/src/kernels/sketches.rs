//! Drawing sketches, and reading them into vectors.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, u16x32, u32x16};
use orthant_geom::{Point, Scalar};

use crate::tree::{Block, LANES, RUN_LEN, Ruler, Sketch, Span};

/// Sketches in a vector.
pub(crate) const SKETCH_LANES: usize = 16;

/// The steps along x and along y of a strip's points.
pub(crate) type SketchLanes<S> = [[f32x16<S>; 2]; RUN_LEN / SKETCH_LANES];

/// The twin of [`Sketch::to_le_bytes`].
#[inline(always)]
pub(crate) fn load_sketches<S: Simd>(simd: S, sketches: &[Sketch; RUN_LEN]) -> SketchLanes<S> {
    let halves = sketches.as_chunks().0;
    let (a, b) = u16x32::load_array_ref(simd, &halves[0]).widen();
    let (c, d) = u16x32::load_array_ref(simd, &halves[1]).widen();
    [steps(a), steps(b), steps(c), steps(d)]
}

#[inline(always)]
fn steps<S: Simd>(sketches: u32x16<S>) -> [f32x16<S>; 2] {
    // Only AVX-512 converts unsigned numbers in one instruction.
    let sketches: i32x16<S> = sketches.bitcast();
    [f32x16::float_from(sketches & 0xff), f32x16::float_from(sketches >> 8)]
}

/// Sets the sketches of a leaf, which are the first of `sketches`. It may spoil some that follow.
#[inline(always)]
pub(crate) fn draw_sketches<T: Scalar>(
    blocks: &[Block<T>],
    leaf: Span,
    ruler: Ruler,
    sketches: &mut [Sketch],
) {
    let (mut skipped, mut at) = (leaf.start as usize % LANES, 0);
    for [x, y] in &blocks[leaf.blocks()] {
        // The compiler turns this into vectors of the caller's level.
        let mut drawn = [0; LANES];
        for lane in 0..LANES {
            drawn[lane] = ruler.sketch(Point::new([x[lane], y[lane]]));
        }
        match sketches[at..].first_chunk_mut() {
            Some(room) if skipped == 0 => *room = drawn,
            _ => {
                sketches[at..].iter_mut().zip(&drawn[skipped..]).for_each(|(to, &from)| *to = from)
            }
        }
        (at, skipped) = (at + LANES - skipped, 0);
    }
}
