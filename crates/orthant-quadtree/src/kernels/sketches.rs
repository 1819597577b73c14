//! Drawing sketches, and reading them into vectors.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16, u16x32, u32x16};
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

/// A bit for each point of a strip, gathered a vector at a time.
#[derive(Clone, Copy, Default)]
pub(crate) struct StripBits {
    /// The bits of the vectors' front halves, and of their back halves. Were neighbouring masks joined
    /// at once, the compiler would do it by a long chain of shuffles.
    halves: [u64; 2],
}

impl StripBits {
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, vector: usize, mask: mask32x16<S>) {
        if S::f32s::LEN >= SKETCH_LANES {
            self.halves[0] |= mask.to_bitmask() << (vector * SKETCH_LANES);
        } else {
            let (front, back) = mask.token().split_mask32x16(mask);
            self.halves[0] |= front.to_bitmask() << (vector * SKETCH_LANES);
            self.halves[1] |= back.to_bitmask() << (vector * SKETCH_LANES);
        }
    }

    #[inline(always)]
    pub fn get(self) -> u64 {
        self.halves[0] | self.halves[1] << (SKETCH_LANES / 2)
    }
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
