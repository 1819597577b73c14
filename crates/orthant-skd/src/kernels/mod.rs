//! The vector kernels: a query against a node's eight boxes or a leaf's eight elements, and the
//! inner steps of a build.
//!
//! Those on boxes work in `f32`, in the node's frame, and only ever err towards keeping a box. Each
//! kernel takes the same steps as its scalar twin in the tests, and never fuses a multiply with an
//! add, so all vector levels agree. Kernels are always inlined, because only code inlined into
//! `dispatch!` gets the wider instructions.

mod leaf;
mod overlap;
mod plates;
mod ranks;
mod slabs;
mod spot;
mod squares;
#[cfg(test)]
mod tests;
mod vectors;
mod window;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8, u32x8};

pub(crate) use leaf::fit_leaf;
pub(crate) use overlap::{Cells, FIRST_COLUMN, Overlaps, Transform};
pub(crate) use ranks::{GROUP, MOST_RANKED, ranks};
pub(crate) use slabs::Slabs;
pub(crate) use spot::Spot;
pub(crate) use squares::{point_squares, triangle_squares};
pub(crate) use window::Window;

use crate::node::LANES;

/// Eight times the relative error of rounding to `f32`: enough for the few steps of any kernel.
const ROUNDING: f64 = 4.0 * f32::EPSILON as f64;
/// More than the error of a coordinate that underflows `f32`, and far less than any node.
const TINY: f64 = 1e-25;

#[inline(always)]
fn load<S: Simd>(simd: S, lanes: &[f32; LANES]) -> f32x8<S> {
    f32x8::load_array_ref(simd, lanes)
}

/// A set of lanes, which yields the lowest first.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Lanes(pub u64);

impl Lanes {
    #[inline(always)]
    pub fn has(self, lane: usize) -> bool {
        self.0 >> lane & 1 == 1
    }

    /// The entries in these lanes, moved to the front. What follows them is unspecified.
    #[inline(always)]
    pub fn gather<S: Simd>(self, simd: S, entries: &[u32; LANES]) -> [u32; LANES] {
        // Before AVX2, the library's stand-in is slower than a loop.
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if simd.level().as_avx2().is_none() {
            let mut front = *entries;
            front.iter_mut().zip(self).for_each(|(place, lane)| *place = entries[lane % LANES]);
            return front;
        }
        u32x8::load_array_ref(simd, entries)
            .compress(SimdMask::from_bitmask(simd, self.0))
            .to_array()
    }
}

impl Iterator for Lanes {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let lane = core::num::NonZero::new(self.0)?.trailing_zeros();
        self.0 &= self.0 - 1;
        Some(lane as usize)
    }
}

/// Eight keys to be taken least first. Each has its lane in its last three bits, so one minimum
/// finds both, and no two tie.
#[derive(Clone, Copy)]
pub(crate) struct Ranking<S: Simd>(i32x8<S>);

/// A key that was taken from a [`Ranking`]. The default is within every cutoff.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rank(i32);

/// The greatest key to take from a [`Ranking`].
#[derive(Clone, Copy)]
pub(crate) struct Cutoff(i32);

const LANE_BITS: i32 = LANES as i32 - 1;

impl Rank {
    #[inline(always)]
    pub fn lane(self) -> usize {
        (self.0 & LANE_BITS) as usize
    }
}

impl Cutoff {
    #[inline(always)]
    pub fn admits(self, rank: Rank) -> bool {
        rank.0 <= self.0
    }

    /// Lets through all keys up to `limit`, which is finite, and perhaps the next seven floats.
    #[inline(always)]
    pub fn new(limit: f32) -> Self {
        Self(limit.to_bits() as i32 | LANE_BITS)
    }
}

impl<S: Simd> Ranking<S> {
    /// The keys are not negative, so they are ordered as their bits are.
    #[inline(always)]
    pub fn new(simd: S, keys: f32x8<S>) -> Self {
        let lanes = i32x8::load_array(simd, [0, 1, 2, 3, 4, 5, 6, 7]);
        Self(keys.bitcast::<i32x8<S>>() & (i32::MAX - LANE_BITS) | lanes)
    }

    /// With no key left to take.
    #[inline(always)]
    pub fn empty(simd: S) -> Self {
        Self(i32x8::splat(simd, i32::MAX))
    }

    #[inline(always)]
    pub fn take_least(&mut self, simd: S) -> Rank {
        let least = self.0.reduce_min();
        self.0 = self.0.simd_eq(least).select(i32x8::splat(simd, i32::MAX), self.0);
        Rank(least)
    }
}
