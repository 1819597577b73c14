//! Scanning a strip: each box, a row, against those that start between its sides.
//!
//! Pairs whose boxes meet are gathered first and tested in batches. So the vectors are full, and no
//! branch depends on a single pair.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use fearless_simd::{Simd, dispatch};
use orthant_geom::internal::simd_level;
use orthant_geom::{Contact, Segment, VectorLevel};

use super::Work;
use super::columns::{Columns, Strip};
use super::kernels::{EdgeLanes, Ends, LANES, Verdicts, boxes_meeting, positions};
use crate::Pair;
use crate::edge::Edge;

/// The cost of testing one pair in a vector, and of testing it again exactly.
const PLAIN_TEST: Work = 3;
const EXACT_TEST: Work = 24;
/// The candidates that are gathered before they are tested: a few masks' worth.
const BATCH: usize = 256;
const MASK_BITS: usize = u64::BITS as usize;

/// The pairs found so far, and the work that may still be spent.
pub(super) struct Findings {
    pub pairs: Vec<Pair>,
    pub allowance: Work,
    /// What each pair adds to the allowance.
    pub reward: Work,
    pub level: VectorLevel,
}

/// The rows of one layer, and the layer that they are scanned against.
#[derive(Clone, Copy)]
struct Pass<'a> {
    own: &'a Columns,
    others: &'a Columns,
    kind: Kind,
    floor: i32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Within,
    FromFirst,
    FromSecond,
}

/// Rows, and the others whose boxes they meet.
type Candidates = [[u32; BATCH + LANES]; 2];

impl Findings {
    /// Scans rows until they or the allowance run out, and returns the first row not scanned. A
    /// second layer's rows are numbered after the first's.
    pub fn scan(&mut self, strip: &Strip<'_>, rows: Range<usize>) -> usize {
        let mut offset = 0;
        for (layer, own) in strip.layers.iter().enumerate() {
            let others = &strip.layers[strip.layers.len() - 1 - layer];
            let kind =
                [Kind::Within, Kind::FromFirst, Kind::FromSecond][strip.layers.len() - 1 + layer];
            let pass = Pass { own, others, kind, floor: strip.floor };
            let [start, stop] =
                [rows.start, rows.end].map(|row| row.saturating_sub(offset).min(own.ids.len()));
            let reached =
                dispatch!(simd_level(self.level), simd => self.scan_rows(simd, pass, start..stop));
            if reached < stop {
                return offset + reached;
            }
            offset += own.ids.len();
        }
        rows.end
    }

    #[inline(always)]
    fn scan_rows<S: Simd>(&mut self, simd: S, pass: Pass<'_>, rows: Range<usize>) -> usize {
        let [left, low, right, high] = pass.own.sides.each_ref().map(|side| &side[..rows.end]);
        let [their_left, their_low, _, their_high] =
            pass.others.sides.each_ref().map(|side| &side[..pass.others.ids.len() + LANES]);
        let mut candidates: Candidates = [[0; BATCH + LANES]; 2];
        let (mut len, mut from, mut allowance, mut row) = (0, 0, self.allowance, rows.start);

        while row < rows.end && allowance >= 0 {
            let own = [left[row], low[row], right[row], high[row]];
            let floor = select_unpredictable(own[1] >= pass.floor, 0, pass.floor);
            if pass.kind == Kind::Within {
                from = row + 1;
            } else {
                // Two boxes that start in one cell are paired by the first layer's.
                while their_left[from] < own[0] + i32::from(pass.kind == Kind::FromSecond) {
                    from += 1;
                }
            }
            let mut block = from..from + LANES;
            loop {
                let boxes = [
                    &their_left[block.clone()],
                    &their_low[block.clone()],
                    &their_high[block.clone()],
                ];
                let meeting = boxes_meeting(simd, own, floor, boxes);
                let partners = positions(simd, meeting, block.start as u32);
                candidates[0][len..len + LANES].copy_from_slice(&[row as u32; LANES]);
                candidates[1][len..len + LANES].copy_from_slice(&partners);
                (len, allowance) = (len + meeting.count_ones() as usize, allowance - 1);
                if len > BATCH - LANES {
                    (len, allowance) = (0, allowance + self.test(simd, pass, &mut candidates, len));
                }
                if boxes[0][LANES - 1] > own[2] {
                    break;
                }
                block = block.end..block.end + LANES;
            }
            row += 1;
        }
        self.allowance = allowance + self.test(simd, pass, &mut candidates, len);
        row
    }

    /// Keeps the first `len` candidates that meet, and returns the change in the allowance.
    #[inline(always)]
    fn test<S: Simd>(
        &mut self,
        simd: S,
        pass: Pass<'_>,
        candidates: &mut Candidates,
        len: usize,
    ) -> Work {
        // The last vector is filled up with any valid position.
        candidates[1][len..len + LANES].fill(0);
        candidates[0][len..len + LANES].fill(0);
        let (rows, others) = (candidates[0].as_chunks().0, candidates[1].as_chunks().0);
        let (found_before, mut work) = (self.pairs.len(), len as Work * PLAIN_TEST);
        for first in (0..len).step_by(MASK_BITS) {
            let (count, mut all) = ((len - first).min(MASK_BITS), Verdicts::default());
            for lane in (0..count).step_by(LANES) {
                let mine = EdgeLanes::gather(simd, &pass.own.ends, &rows[(first + lane) / LANES]);
                let theirs =
                    EdgeLanes::gather(simd, &pass.others.ends, &others[(first + lane) / LANES]);
                let Verdicts { cross, touch, unsure } = mine.verdicts(&theirs);
                all.cross |= cross << lane;
                all.touch |= touch << lane;
                all.unsure |= unsure << lane;
            }
            let live = u64::MAX >> (MASK_BITS - count);
            let batch =
                [&candidates[0][first..][..MASK_BITS], &candidates[1][first..][..MASK_BITS]];
            self.keep_sure(pass, batch, (all.cross | all.touch) & live, all.touch);
            if all.unsure & live != 0 {
                work += self.test_exactly(pass, batch, all.unsure & live);
            }
        }
        (self.pairs.len() - found_before) as Work * self.reward - work
    }

    #[inline(always)]
    fn keep_sure(&mut self, pass: Pass<'_>, batch: [&[u32]; 2], mut sure: u64, touch: u64) {
        let (own_ids, other_ids, kind) = (&pass.own.ids[..], &pass.others.ids[..], pass.kind);
        self.pairs.extend((0..sure.count_ones()).map(move |_| {
            let bit = take_lowest(&mut sure);
            let contact = if touch >> bit & 1 == 1 { Contact::Touch } else { Contact::Cross };
            kind.pair(own_ids[batch[0][bit] as usize], other_ids[batch[1][bit] as usize], contact)
        }));
    }

    #[inline(never)]
    fn test_exactly(&mut self, pass: Pass<'_>, batch: [&[u32]; 2], mut unsure: u64) -> Work {
        let edge = |[x1, y1, x2, y2]: Ends| Edge::new(&Segment::new([x1, y1], [x2, y2]));
        let work = Work::from(unsure.count_ones()) * EXACT_TEST;
        while unsure != 0 {
            let bit = take_lowest(&mut unsure);
            let (row, other) = (batch[0][bit] as usize, batch[1][bit] as usize);
            if let Some(contact) = edge(pass.own.ends[row]).contact(&edge(pass.others.ends[other]))
            {
                self.pairs.push(pass.kind.pair(pass.own.ids[row], pass.others.ids[other], contact));
            }
        }
        work
    }
}

impl Kind {
    #[inline(always)]
    fn pair(self, own: u32, other: u32, contact: Contact) -> Pair {
        let (first, second) = match self {
            Self::Within => (own.min(other), own.max(other)),
            Self::FromFirst => (own, other),
            Self::FromSecond => (other, own),
        };
        Pair { first, second, contact }
    }
}

/// Clears the lowest set bit of a mask, and returns its position.
#[inline(always)]
fn take_lowest(mask: &mut u64) -> usize {
    let bit = mask.trailing_zeros() as usize % MASK_BITS;
    *mask &= mask.wrapping_sub(1);
    bit
}
