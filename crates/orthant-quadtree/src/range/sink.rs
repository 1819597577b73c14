//! What becomes of the points that a walk finds.
//!
//! The kinds are an enum rather than a trait, so that a walk is compiled once for each shape and
//! not once more for each kind. The match is on a value that never changes during a walk.

use alloc::vec::Vec;

use fearless_simd::Simd;
use orthant_geom::Scalar;
use smallvec::SmallVec;

use super::round::ROUND_LEN;
use crate::kernels::{block_bits, compress_ids, compress_strip};
use crate::tree::{LANES, Points, RUN_LEN, Run, Span, Strip};

/// Finds kept within an iterator. More would spare an allocation, and make it slower to move.
const INLINE_FINDS: usize = 60;

/// The work of one search. See [`PackedQuadtree::search_stats`](crate::PackedQuadtree::search_stats).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SearchStats {
    /// The cells that the search entered, the root included: those that it could not rule out.
    pub cells_visited: usize,
    /// Those of them that lay inside the shape, and were taken whole.
    pub cells_covered: usize,
    /// Those of them that were leaves on the shape's boundary.
    pub leaves_scanned: usize,
    /// The points of the scanned leaves.
    pub points_tested: usize,
    /// The points in the shape.
    pub points_found: usize,
}

/// Some found points, by their positions in the store.
#[derive(Clone, Copy)]
pub(super) enum Found {
    All(Span),
    /// Bit `i` stands for position `start + i`.
    Chosen {
        start: u32,
        mask: u64,
    },
}

pub(super) type FoundQueue = SmallVec<[Found; INLINE_FINDS]>;

pub(super) enum Sink<'a> {
    Ids(&'a mut Vec<u32>),
    Count(&'a mut usize),
    /// Pauses the walk as soon as anything is found.
    Lazy(&'a mut FoundQueue),
    Stats(&'a mut SearchStats),
}

impl Sink<'_> {
    #[inline(always)]
    pub fn has_enough(&self) -> bool {
        matches!(self, Self::Lazy(queue) if !queue.is_empty())
    }

    #[inline(always)]
    pub fn may_pause(&self) -> bool {
        matches!(self, Self::Lazy(_))
    }

    /// How many nodes to open together. More overlap more waits, but make an iterator work further
    /// ahead of its caller.
    #[inline(always)]
    pub fn round_len(&self) -> usize {
        if self.may_pause() { ROUND_LEN / 4 } else { ROUND_LEN }
    }

    /// Statistics are about cells, which a jump goes round.
    #[inline(always)]
    pub fn allows_jump(&self) -> bool {
        !matches!(self, Self::Stats(_))
    }

    #[inline(always)]
    pub fn reads_ids(&self) -> bool {
        matches!(self, Self::Ids(_) | Self::Lazy(_))
    }

    #[inline(always)]
    pub fn note_cells(&mut self, inside: u64, cut: u64) {
        if let Self::Stats(stats) = self {
            stats.cells_visited += (inside | cut).count_ones() as usize;
            stats.cells_covered += inside.count_ones() as usize;
        }
    }

    #[inline(always)]
    pub fn note_scan(&mut self, span: Span) {
        if let Self::Stats(stats) = self {
            stats.leaves_scanned += 1;
            stats.points_tested += span.len as usize;
        }
    }

    #[inline(always)]
    pub fn take_all<T>(&mut self, points: &Points<T>, span: Span) {
        match self {
            Self::Ids(ids) => ids.extend_from_slice(&points.ids[span.positions()]),
            Self::Count(count) => **count += span.len as usize,
            Self::Lazy(queue) => queue.push(Found::All(span)),
            Self::Stats(stats) => stats.points_found += span.len as usize,
        }
    }

    /// Takes the `chosen` lanes of a run.
    #[inline(always)]
    pub fn take_chosen<T: Scalar, S: Simd>(&mut self, simd: S, run: Run<'_, T>, chosen: u64) {
        match self {
            Self::Ids(ids) => append_chosen(simd, run.ids, chosen, ids),
            _ => self.tally(run.start, chosen),
        }
    }

    /// Takes the `chosen` points of a strip.
    #[inline(always)]
    pub fn take_from_strip<S: Simd>(&mut self, simd: S, strip: Strip<'_>, chosen: u64) {
        let Self::Ids(ids) = self else { return self.tally(strip.start, chosen) };
        let len = ids.len();
        ids.extend_from_slice(&[0; RUN_LEN]);
        compress_strip(simd, strip.ids, chosen, &mut ids[len..len + RUN_LEN].as_chunks_mut().0[0]);
        ids.truncate(len + chosen.count_ones() as usize);
    }

    /// Takes points without reading their ids. Bit `i` stands for position `start + i`.
    #[inline(always)]
    fn tally(&mut self, start: u32, chosen: u64) {
        match self {
            Self::Count(count) => **count += chosen.count_ones() as usize,
            Self::Lazy(queue) if chosen != 0 => queue.push(Found::Chosen { start, mask: chosen }),
            Self::Lazy(_) | Self::Ids(_) => {}
            Self::Stats(stats) => stats.points_found += chosen.count_ones() as usize,
        }
    }
}

/// Stores a whole vector for each block and keeps only its front, so that no branch depends on
/// which points were chosen.
#[inline(always)]
fn append_chosen<S: Simd>(simd: S, blocks: &[[u32; LANES]], chosen: u64, ids: &mut Vec<u32>) {
    for (index, block) in blocks.iter().enumerate() {
        let bits = block_bits(chosen, index);
        let len = ids.len() + bits.count_ones() as usize;
        ids.extend_from_slice(&compress_ids(simd, block, bits));
        ids.truncate(len);
    }
}
