//! Taking the lanes of a vector in the order of their keys.

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, i32x8};

use crate::node::LANES;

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
