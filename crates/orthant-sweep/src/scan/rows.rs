//! Scanning a strip: each edge, a row, against those that start between its ends.

use alloc::vec::Vec;
use core::ops::Range;

use fearless_simd::{Simd, dispatch};
use orthant_geom::internal::simd_level;
use orthant_geom::{Contact, VectorLevel};

use super::Work;
use super::columns::{Columns, Strip};
use super::kernels::{EdgeLanes, LANES};
use crate::Pair;

/// The cost of one exact test.
const EXACT_TEST: Work = 8;

/// The pairs found so far, and the work that may still be spent.
pub(super) struct Findings {
    pub pairs: Vec<Pair>,
    pub allowance: Work,
    /// What each pair adds to the allowance.
    pub reward: Work,
    pub level: VectorLevel,
}

impl Findings {
    /// Scans rows until they or the allowance run out, and returns the first row not scanned. A
    /// second layer's rows are numbered after the first's.
    pub fn scan(&mut self, strip: &Strip<'_>, rows: Range<usize>) -> usize {
        dispatch!(simd_level(self.level), simd => self.scan_with(simd, strip, rows))
    }

    #[inline(always)]
    fn scan_with<S: Simd>(&mut self, simd: S, strip: &Strip<'_>, rows: Range<usize>) -> usize {
        let mut offset = 0;
        for (layer, own) in strip.layers.iter().enumerate() {
            let others = &strip.layers[strip.layers.len() - 1 - layer];
            let mut from = 0;
            for row in rows.start.max(offset) - offset..rows.end.saturating_sub(offset).min(own.len)
            {
                if self.allowance < 0 {
                    return offset + row;
                }
                if strip.layers.len() == 1 {
                    from = row + 1;
                } else {
                    // Two edges that start in one cell are paired by the first layer's.
                    while others.cells[from] < own.cells[row] + layer as u32 {
                        from += 1;
                    }
                }
                self.scan_row(simd, strip, (layer, row), others, from);
            }
            offset += own.len;
        }
        rows.end
    }

    #[inline(always)]
    fn scan_row<S: Simd>(
        &mut self,
        simd: S,
        strip: &Strip<'_>,
        (layer, row): (usize, usize),
        others: &Columns,
        mut at: usize,
    ) {
        let (edge, id) = (strip.layers[layer].edge(row), strip.layers[layer].ids[row]);
        let is_native = edge.y_range()[0] >= strip.floor;
        let floor = [strip.floor, f64::NEG_INFINITY][usize::from(is_native)];
        // The ids below this come first in a pair.
        let threshold = if strip.layers.len() == 1 { id } else { [0, u32::MAX][layer] };
        let pair = |other: u32, contact: Contact| {
            let comes_first = other < threshold;
            let first = core::hint::select_unpredictable(comes_first, other, id);
            Pair { first, second: first ^ other ^ id, contact }
        };
        let (lanes, last_cell) = (EdgeLanes::splat(simd, &edge), strip.cells.of(edge.end[0]));
        let [start_x, start_y, end_x, end_y] = &others.coordinates;
        let (found_before, mut work) = (self.pairs.len(), 0);

        while others.cells[at] <= last_cell {
            let block = EdgeLanes::load(simd, [start_x, start_y, end_x, end_y], at);
            let candidates = lanes.boxes_meeting(&block, floor);
            if candidates != 0 {
                let verdicts = lanes.verdicts(&block, candidates);
                let ids = &others.ids[at..at + LANES];
                let mut sure = verdicts.cross | verdicts.touch;
                self.pairs.extend((0..sure.count_ones()).map(|_| {
                    let lane = take_lowest(&mut sure);
                    let touches = verdicts.touch >> lane & 1 == 1;
                    pair(ids[lane], if touches { Contact::Touch } else { Contact::Cross })
                }));
                let mut unsure = verdicts.unsure;
                while unsure != 0 {
                    let lane = take_lowest(&mut unsure);
                    let contact = edge.contact(&others.edge(at + lane));
                    self.pairs.extend(contact.map(|contact| pair(ids[lane], contact)));
                    work += EXACT_TEST;
                }
            }
            (at, work) = (at + LANES, work + 1);
        }
        self.allowance += (self.pairs.len() - found_before) as Work * self.reward - work;
    }
}

/// Clears the lowest set bit of a mask of lanes, and returns its lane.
#[inline(always)]
fn take_lowest(mask: &mut u64) -> usize {
    let lane = mask.trailing_zeros() as usize % LANES;
    *mask &= mask.wrapping_sub(1);
    lane
}
