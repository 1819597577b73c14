//! Finding the pairs between two layers by divide and conquer, where boxes say too little.
//!
//! A long slanted segment has a box that meets nearly everything. So one layer is halved again and
//! again, and each half keeps only those of the other layer whose lines pass through its [`Hull`].
//! That is a descent of a bounding volume hierarchy by all the queries at once, with no tree stored.
//! The halves share no segment, so no pair is found twice, and a layer's own crossings cost nothing.

use alloc::vec;
use alloc::vec::Vec;
use core::{array, mem};

use orthant_geom::internal::parallel;
use orthant_geom::{Scalar, Segment};

use super::columns::Columns;
use super::findings::{Candidates, Findings, Kind, Pass};
use super::halves::{Samples, halves};
use super::hull::Hull;
use super::kernels::{Ends, Kernels, LANES, with_kernels};
use super::{Level, Pay, Work};
use crate::Pair;
use crate::edge::Edge;

/// The cost of testing a segment against a hull, and against eight lines; of putting it in a half;
/// and of setting up a job.
const HULL_TEST: Work = 2;
const LINES_TEST: Work = 2;
const HALVING: Work = 12;
const SETUP: Work = 256;
/// Halving a layer spares about one unit of work for this many of a job's pairs.
const PAIRS_PER_SAVING: Work = 14;
/// The jobs that threads share at a time, and the work that each may do before its rest is shared
/// again. Neither depends on the threads, and so nor does the order of the pairs.
const JOBS_PER_BATCH: usize = 32;
const WORK_PER_JOB: Work = 1 << 16;

/// Some segments of each layer, whose pairs are still to be found. Neither list is empty.
type Job = [Vec<u32>; 2];

pub(crate) struct Partition {
    /// Only their ends and ids are used.
    layers: [Columns; 2],
    level: Level,
    per_pair: Work,
    pending: Vec<Job>,
    pairs: Vec<Pair>,
}

impl Partition {
    /// The segments must be supported. It earns `per_pair` for each pair that it finds.
    pub fn new<T: Scalar>(layers: [&[Segment<T, 2>]; 2], level: Level, per_pair: Work) -> Self {
        let layers = layers.map(|segments| Columns {
            ends: segments.iter().map(|segment| Edge::new(segment).ends()).collect(),
            ids: (0..segments.len() as u32).collect(),
            ..Columns::default()
        });
        let all = layers.each_ref().map(|layer| layer.ids.clone());
        let pending = if all.iter().any(Vec::is_empty) { Vec::new() } else { vec![all] };
        Self { layers, level, per_pair, pending, pairs: Vec::new() }
    }

    /// Works on, and returns all the pairs if the allowance is enough to finish.
    pub fn resume(&mut self, mut allowance: Work) -> Option<Vec<Pair>> {
        while !self.pending.is_empty() {
            if allowance < 0 {
                return None;
            }
            let batch = self.pending.split_off(self.pending.len().saturating_sub(JOBS_PER_BATCH));
            let share = (allowance / batch.len() as Work).min(WORK_PER_JOB);
            for (mut findings, rest) in parallel::map(batch, |job| self.run(job, share)) {
                allowance += findings.allowance - share;
                self.pairs.append(&mut findings.pairs);
                self.pending.extend(rest);
            }
        }
        Some(mem::take(&mut self.pairs))
    }

    /// Works on a job depth first, and returns what was found and the jobs that are left.
    fn run(&self, job: Job, allowance: Work) -> (Findings, Vec<Job>) {
        let pay = Pay { per_row: 0, per_pair: self.per_pair };
        let mut findings = Findings { pairs: Vec::new(), allowance, pay, level: self.level };
        let (mut pending, mut candidates) = (vec![job], Candidates::new());
        let ends = self.layers.each_ref().map(|layer| layer.ends.as_slice());
        while findings.allowance >= 0
            && let Some(mut job) = pending.pop()
        {
            let samples = Samples::of(ends, &job);
            let own = samples.layer_to_halve(self.level);
            let [own_len, others_len] = [own, 1 - own].map(|layer| job[layer].len() as Work);
            let cost = SETUP + HALVING * own_len + 2 * HULL_TEST * others_len;
            if own_len * others_len <= PAIRS_PER_SAVING * cost {
                self.test_all(&mut job, own, &mut findings, &mut candidates);
                pending.extend(Some(job).filter(|rest| !rest[1 - own].is_empty()));
                continue;
            }
            findings.allowance -= cost;
            for half in halves(ends[own], mem::take(&mut job[own]), samples.extents(1 - own)) {
                let kept = self.select(Hull::around(ends[own], &half), 1 - own, &job[1 - own]);
                if !kept.is_empty() {
                    pending.push(if own == 0 { [half, kept] } else { [kept, half] });
                }
            }
        }
        (findings, pending)
    }

    /// Tests each of one layer's segments against the lines of the other, and in full against those
    /// that do not pass it by. Lines leave the job as they are done, until the allowance is spent.
    fn test_all(
        &self,
        job: &mut Job,
        own: usize,
        findings: &mut Findings,
        candidates: &mut Candidates,
    ) {
        let (layers, kind) = (&self.layers, [Kind::FromFirst, Kind::FromSecond][own]);
        let pass = Pass { own: &layers[own], others: &layers[1 - own], kind, floor: 0 };
        let (ids, others) = (&job[own], &job[1 - own]);
        let hull = Hull::around(&pass.own.ends, ids);
        let segments: Vec<Ends> = ids.iter().map(|&id| pass.own.ends[id as usize]).collect();
        let (mut masks, mut left) = (vec![0; ids.len()], others.len());
        with_kernels!(self.level, kernels => for some in others.rchunks(LANES) {
            let eight = padded(some);
            if kernels.may_cut(&hull, &segments, &pass.others.ends, &eight, &mut masks) != 0 {
                for (&id, &mask) in ids.iter().zip(&masks).filter(|(_, mask)| **mask != 0) {
                    let mask = mask & live(some);
                    candidates.put(candidates.len, [id; LANES], chosen(kernels, &eight, mask));
                    candidates.len += mask.count_ones() as usize;
                    if candidates.is_full() {
                        findings.test(pass, candidates);
                    }
                }
            }
            left -= some.len();
            findings.allowance -= LANES as Work * HULL_TEST + ids.len() as Work * LINES_TEST;
            if findings.allowance < 0 {
                break;
            }
        });
        findings.test(pass, candidates);
        findings.allowance -= SETUP;
        job[1 - own].truncate(left);
    }

    /// Those of a layer's `ids` that may meet a segment within the hull.
    fn select(&self, hull: Hull, layer: usize, ids: &[u32]) -> Vec<u32> {
        let (mut kept, mut masks) =
            (vec![0; ids.len() + LANES], vec![0; ids.len().div_ceil(LANES)]);
        let (ends, room) = (self.layers[layer].ends.as_slice(), kept.as_mut_slice());
        let len = with_kernels!(self.level, kernels => {
            // All the masks come first, so that no test waits to learn where an id was stored.
            for (mask, some) in masks.iter_mut().zip(ids.chunks(LANES)) {
                *mask = kernels.may_meet(&hull, ends, &padded(some)) & live(some);
            }
            let mut len = 0;
            for (&mask, some) in masks.iter().zip(ids.chunks(LANES)) {
                room[len..len + LANES].copy_from_slice(&chosen(kernels, &padded(some), mask));
                len += mask.count_ones() as usize;
            }
            len
        });
        kept.truncate(len);
        kept
    }
}

/// The ids in the lanes of a mask. What follows them is unspecified.
#[inline(always)]
fn chosen(kernels: impl Kernels, ids: &[u32; LANES], mask: u8) -> [u32; LANES] {
    kernels.positions(mask, 0).map(|lane| ids[lane as usize % LANES])
}

/// The lanes that one to eight ids fill.
#[inline(always)]
fn live(ids: &[u32]) -> u8 {
    u8::MAX >> (LANES - ids.len())
}

/// One to eight ids, with the first repeated to fill a vector.
#[inline(always)]
fn padded(ids: &[u32]) -> [u32; LANES] {
    ids.try_into().unwrap_or_else(|_| array::from_fn(|lane| *ids.get(lane).unwrap_or(&ids[0])))
}
