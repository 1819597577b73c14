//! Testing the segments whose boxes meet.
//!
//! They are gathered first and tested in batches. So the vectors are full, and no branch depends on
//! a single pair.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::mem;

use orthant_geom::{Contact, Segment};

use super::columns::{Columns, NEAR};
use super::kernels::{Ends, Kernels, LANES, Verdicts, with_kernels};
use super::{Level, Pay, Work};
use crate::Pair;
use crate::edge::Edge;

/// The cost of testing one pair in a vector, a block of eight, and one pair again exactly.
const PLAIN_TEST: Work = 1;
const BLOCK_TEST: Work = 5;
const EXACT_TEST: Work = 24;
/// The pairs, or the blocks, that are gathered before they are tested.
const PAIR_BATCH: usize = 256;
const BLOCK_BATCH: usize = 64;
/// With this many boxes that meet a row, eight neighbours are quicker to test where they lie.
const DENSE: u32 = 7;
const MASK_BITS: usize = u64::BITS as usize;

/// The pairs found so far, and the work that may still be spent.
pub(super) struct Findings {
    pub pairs: Vec<Pair>,
    pub allowance: Work,
    pub pay: Pay,
    pub level: Level,
}

/// The rows of one layer, and the layer that they are scanned against.
#[derive(Clone, Copy)]
pub(super) struct Pass<'a> {
    pub own: &'a Columns,
    pub others: &'a Columns,
    pub kind: Kind,
    pub floor: i32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Within,
    FromFirst,
    FromSecond,
}

/// A row, and those of eight neighbours whose boxes it meets.
#[derive(Clone, Copy, Default)]
struct Block {
    row: u32,
    first: u32,
    meeting: u8,
}

/// Rows, and the others whose boxes they meet.
pub(super) struct Candidates {
    /// There is room to go over a batch by what eight rows find nearby, and to fill a last mask.
    pairs: [[u32; PAIR_BATCH + NEAR * LANES + MASK_BITS]; 2],
    pub len: usize,
    blocks: [Block; BLOCK_BATCH],
    blocks_len: usize,
}

impl Candidates {
    pub fn new() -> Self {
        let blocks = [Block::default(); BLOCK_BATCH];
        Self { pairs: [[0; _]; 2], len: 0, blocks, blocks_len: 0 }
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        (self.len >= PAIR_BATCH) | (self.blocks_len == BLOCK_BATCH)
    }

    /// Writes eight pairs, of which `len` says how many count.
    #[inline(always)]
    pub fn put(&mut self, at: usize, rows: [u32; LANES], others: [u32; LANES]) {
        self.pairs[0][at..at + LANES].copy_from_slice(&rows);
        self.pairs[1][at..at + LANES].copy_from_slice(&others);
    }

    /// Adds a row's `hits` among eight neighbours, as a block or as pairs.
    #[inline(always)]
    pub fn add_block(&mut self, row: u32, first: u32, meeting: u8, hits: [u32; LANES]) {
        let (count, len, blocks_len) = (meeting.count_ones(), self.len, self.blocks_len);
        self.put(len, [row; LANES], hits);
        self.blocks[blocks_len % BLOCK_BATCH] = Block { row, first, meeting };
        self.len = len + select_unpredictable(count >= DENSE, 0, count as usize);
        self.blocks_len = blocks_len + usize::from(count >= DENSE);
    }
}

impl Findings {
    /// Keeps the candidates that meet, and empties the list.
    #[inline(never)]
    pub fn test(&mut self, pass: Pass<'_>, candidates: &mut Candidates) {
        let (len, blocks) = (mem::take(&mut candidates.len), mem::take(&mut candidates.blocks_len));
        // The last vector is filled up with any valid position.
        candidates.put(len, [0; LANES], [0; LANES]);
        let found_before = self.pairs.len();
        with_kernels!(self.level, kernels => {
            self.test_pairs(kernels, pass, [&candidates.pairs[0], &candidates.pairs[1]], len);
            self.test_blocks(kernels, pass, &candidates.blocks[..blocks]);
        });
        self.allowance += (self.pairs.len() - found_before) as Work * self.pay.per_pair;
        self.allowance -= len as Work * PLAIN_TEST + blocks as Work * BLOCK_TEST;
    }

    #[inline(always)]
    fn test_pairs(&mut self, kernels: impl Kernels, pass: Pass<'_>, at: [&[u32]; 2], len: usize) {
        let (own_ids, other_ids) = (pass.own.ids.as_slice(), pass.others.ids.as_slice());
        let ends = [pass.own.ends.as_slice(), pass.others.ends.as_slice()];
        let masks = at[0].as_chunks::<MASK_BITS>().0.iter().zip(at[1].as_chunks::<MASK_BITS>().0);
        for (first, (rows, others)) in (0..len).step_by(MASK_BITS).zip(masks) {
            let (count, mut all) = ((len - first).min(MASK_BITS), Verdicts::default());
            let vectors = rows.as_chunks().0.iter().zip(others.as_chunks().0);
            for (lane, (rows, others)) in (0..count).step_by(LANES).zip(vectors) {
                all.add(kernels.test_pairs(ends, [rows, others]), lane);
            }
            let live = u64::MAX >> (MASK_BITS - count);
            self.keep_sure(all, live, |bit| {
                pass.kind.ids(own_ids[rows[bit] as usize], other_ids[others[bit] as usize])
            });
            if all.unsure & live != 0 {
                self.test_exactly(pass, all.unsure & live, &|bit| [rows[bit], others[bit]]);
            }
        }
    }

    #[inline(always)]
    fn test_blocks(&mut self, kernels: impl Kernels, pass: Pass<'_>, blocks: &[Block]) {
        let mut ids = [[0; MASK_BITS]; 2];
        for blocks in blocks.chunks(MASK_BITS / LANES) {
            let (mut all, mut live) = (Verdicts::default(), 0);
            for (bit, block) in (0..MASK_BITS).step_by(LANES).zip(blocks) {
                let (row, first) = (block.row as usize, block.first as usize);
                let others =
                    pass.others.ends[first..].first_chunk().expect("the columns are padded");
                all.add(kernels.test_block(&pass.own.ends[row], others), bit);
                live |= u64::from(block.meeting) << bit;

                ids[0][bit..bit + LANES].fill(pass.own.ids[row]);
                ids[1][bit..bit + LANES].copy_from_slice(&pass.others.ids[first..first + LANES]);
            }
            let [firsts, seconds] = pass.kind.all_ids(&mut ids);
            self.keep_sure(all, live, |bit| [firsts[bit], seconds[bit]]);
            if all.unsure & live != 0 {
                let at = |bit: usize| {
                    [blocks[bit / LANES].row, blocks[bit / LANES].first + (bit % LANES) as u32]
                };
                self.test_exactly(pass, all.unsure & live, &at);
            }
        }
    }

    #[inline(always)]
    fn keep_sure(&mut self, all: Verdicts, live: u64, ids: impl Fn(usize) -> [u32; 2]) {
        let mut sure = (all.cross | all.touch) & live;
        self.pairs.extend((0..sure.count_ones()).map(move |_| {
            let bit = take_lowest(&mut sure);
            let contact = if all.touch >> bit & 1 == 1 { Contact::Touch } else { Contact::Cross };
            let [first, second] = ids(bit);
            Pair { first, second, contact }
        }));
    }

    /// `at` gives the positions of the pair that a bit stands for.
    #[inline(never)]
    fn test_exactly(&mut self, pass: Pass<'_>, mut unsure: u64, at: &dyn Fn(usize) -> [u32; 2]) {
        let edge = |[x1, y1, x2, y2]: Ends| Edge::new(&Segment::new([x1, y1], [x2, y2]));
        self.allowance -= Work::from(unsure.count_ones()) * EXACT_TEST;
        while unsure != 0 {
            let [row, other] = at(take_lowest(&mut unsure)).map(|at| at as usize);
            if let Some(contact) = edge(pass.own.ends[row]).contact(&edge(pass.others.ends[other]))
            {
                let [first, second] = pass.kind.ids(pass.own.ids[row], pass.others.ids[other]);
                self.pairs.push(Pair { first, second, contact });
            }
        }
    }
}

impl Kind {
    /// The ids in the order of a [`Pair`].
    #[inline(always)]
    fn ids(self, own: u32, other: u32) -> [u32; 2] {
        match self {
            Self::Within => [own.min(other), own.max(other)],
            Self::FromFirst => [own, other],
            Self::FromSecond => [other, own],
        }
    }

    /// [`ids`](Self::ids) for a whole mask, in a loop that the compiler turns into vectors.
    #[inline(always)]
    fn all_ids(self, [own, others]: &mut [[u32; MASK_BITS]; 2]) -> [&[u32; MASK_BITS]; 2] {
        if self == Self::Within {
            for (own, other) in own.iter_mut().zip(others.iter_mut()) {
                [*own, *other] = Self::Within.ids(*own, *other);
            }
        }
        if self == Self::FromSecond { [others, own] } else { [own, others] }
    }
}

/// Clears the lowest set bit of a mask, and returns its position.
#[inline(always)]
fn take_lowest(mask: &mut u64) -> usize {
    let bit = mask.trailing_zeros() as usize % MASK_BITS;
    *mask &= mask.wrapping_sub(1);
    bit
}
