//! The closest point of some blocks, found with no branch that depends on a coordinate.
//!
//! The coordinates are what a query waits for. As nothing is decided by them until the end, the
//! processor starts on the next query meanwhile.

use core::ops::Range;

use fearless_simd::prelude::*;
use orthant_geom::internal::squared_reach_bound;
use orthant_geom::{Point, Scalar};

use crate::kernels::{X8, squares};
use crate::tree::{Block, LANES};

/// An `f32` counts exactly up to this.
pub(super) const MAX_BLOCKS: usize = 1 << f32::MANTISSA_DIGITS;

/// For each lane, the two least squared distances, and the block of the first.
pub(super) struct Closest<T: Scalar, S: Simd> {
    least: X8<T, S>,
    second: X8<T, S>,
    block: X8<T, S>,
}

impl<T: Scalar, S: Simd> Closest<T, S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let far = X8::<T, S>::splat(simd, T::infinity());
        Self { least: far, second: far, block: far }
    }

    /// Considers every lane of some blocks. One that is shown twice does not tie with itself.
    #[inline(always)]
    pub fn consider(
        &mut self,
        simd: S,
        blocks: &[Block<T>],
        some: Range<usize>,
        query: Point<T, 2>,
    ) {
        let mut index = X8::<T, S>::splat(simd, T::from_f64(f64::from(some.start as u32)));
        for block in &blocks[some] {
            let squares = squares(simd, block, query);
            let second = self.second.min(self.least.max(squares));
            self.second = index.simd_eq(self.block).select(self.second, second);
            self.block = squares.simd_lt(self.least).select(index, self.block);
            self.least = self.least.min(squares);
            index += T::one();
        }
    }

    #[inline(always)]
    pub fn least_square(&self) -> T {
        self.least.reduce_min()
    }

    /// The closest point's position, unless another's distance may round to the same.
    #[inline(always)]
    pub fn sole_position(&self) -> Option<usize> {
        let reach = squared_reach_bound(self.least_square());
        let (firsts, seconds) = (self.least.simd_le(reach), self.second.simd_le(reach));
        if firsts.to_bitmask().count_ones() + seconds.to_bitmask().count_ones() != 1 {
            return None;
        }
        let lane = firsts.to_bitmask().trailing_zeros() as usize % LANES;
        Some(self.block[lane].into() as u32 as usize * LANES + lane)
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use fearless_simd::dispatch;
    use orthant_geom::VectorLevel;
    use orthant_geom::internal::simd_level;
    use rand::rngs::StdRng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn it_equals_a_plain_search_at_every_level() {
        let (rng, query) = (&mut StdRng::seed_from_u64(1), Point::new([0.0f32, 0.0]));
        for level in VectorLevel::available().repeat(300) {
            let blocks: Vec<Block<f32>> = (0..4)
                .map(|_| {
                    [[0; LANES]; 2].map(|axis| axis.map(|_| f32::from(rng.random_range(-6i8..=6))))
                })
                .collect();
            let square =
                |at: usize| query.distance_squared(blocks[at / LANES].map(|axis| axis[at % LANES]));
            let least = (0..4 * LANES).map(square).fold(f32::INFINITY, f32::min);
            let winners: Vec<usize> = (0..4 * LANES).filter(|&at| square(at) == least).collect();
            let found = dispatch!(simd_level(level), simd => {
                let mut closest = Closest::new(simd);
                closest.consider(simd, &blocks, 1..4, query);
                closest.consider(simd, &blocks, 0..3, query);
                (closest.least_square(), closest.sole_position())
            });
            assert_eq!(found, (least, Some(winners[0]).filter(|_| winners.len() == 1)));
        }
    }
}
