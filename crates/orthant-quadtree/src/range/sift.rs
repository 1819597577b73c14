//! Settling the points of a round's cut leaves by their sketches, as far as that goes.
//!
//! How many strips a leaf has, and whether a strip leaves any doubt, cannot be predicted. So the first
//! strips of all the leaves are read, then the second ones, and masks say which have more to do.

use core::mem;

use fearless_simd::Simd;
use orthant_geom::Scalar;
use smallvec::SmallVec;

use super::Search;
use super::probes::Probe;
use super::round::{ROUND_LEN, Round};
use crate::kernels::{Bits, load_sketches, prefetch_point, prefetch_span};
use crate::tree::{RUN_LEN, Ruler, Span};

/// Doubts kept on the stack. A round seldom has more.
const INLINE_DOUBTS: usize = 128;

/// With more doubtful points than this, testing a whole strip is quicker than testing each.
const MAX_SINGLE_DOUBTS: u32 = 4;

/// Points whose coordinates must be tested, each span with its cell in the round.
pub(super) type Doubts = SmallVec<[(Span, usize); INLINE_DOUBTS]>;

impl<'a, T: Scalar> Search<'a, T> {
    /// Takes the points that their sketches show to be inside, and lists those that are left in doubt.
    #[inline(always)]
    pub(super) fn sift<S: Simd, P: Probe<T>>(
        &mut self,
        simd: S,
        probe: &P,
        round: &Round<'a, T>,
        doubts: &mut Doubts,
    ) {
        let (tree, mut leaves, mut done) = (self.tree, round.leaves(), 0);
        // Each leaf's doubtful points, counted from the first that is not done.
        let mut doubtful = [0; 4 * ROUND_LEN];
        while leaves != 0 {
            let mut in_doubt = 0;
            for cell in Bits(mem::take(&mut leaves)) {
                let ((parent, quadrant), leaf) = (round.place(cell), round.span(cell));
                let piece =
                    Span { start: leaf.start + done, len: (leaf.len - done).min(RUN_LEN as u32) };
                leaves |= u64::from(leaf.len - done > piece.len) << cell;

                let (ruler, strip) =
                    (Ruler::over(parent.boxes.corners(quadrant)), tree.strip(piece, leaf));
                let (sketches, scope) =
                    (load_sketches(simd, strip.sketches), round.scope::<P>(cell));
                let preview = probe.preview(&ruler, &sketches, scope, &self.progress.parts);
                let unsettled = strip.live & !(preview.inside | preview.outside);
                if unsettled.count_ones() > MAX_SINGLE_DOUBTS {
                    prefetch_span(&tree.points, piece, false);
                    doubts.push((piece, cell));
                    continue;
                }
                self.sink.take_from_strip(simd, strip, preview.inside & strip.live);
                doubtful[cell % doubtful.len()] = unsettled >> (piece.start - strip.start);
                in_doubt |= u64::from(unsettled != 0) << cell;
            }
            for cell in Bits(in_doubt) {
                for bit in Bits(doubtful[cell % doubtful.len()]) {
                    let start = round.span(cell).start + done + bit as u32;
                    prefetch_point(&tree.points, start);
                    doubts.push((Span { start, len: 1 }, cell));
                }
            }
            done += RUN_LEN as u32;
        }
    }
}
