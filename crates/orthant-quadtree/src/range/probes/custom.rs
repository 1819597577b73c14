//! The probe for a user's shape, which knows it only through the [`Shape`] trait.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;
use orthant_geom::Scalar;

use super::{Parts, Probe, Scope, Verdict};
use crate::tree::{Boxes, LANES, RUN_LEN, Run};
use crate::{Coverage, Shape};

pub(crate) struct CustomProbe<'a, U: ?Sized>(pub &'a U);

impl<T: Scalar, U: Shape<T> + ?Sized> Probe<T> for CustomProbe<'_, U> {
    #[inline(always)]
    fn classify<S: Simd>(&self, _: S, cells: &Boxes<T>, _: Scope<T>, _: &mut Parts) -> Verdict<T> {
        let (mut inside, mut cut) = (0, 0);
        for quadrant in 0..4 {
            match cells.get(quadrant).map(|cell| self.0.classify(cell)) {
                Some(Coverage::Inside) => inside |= 1 << quadrant,
                Some(Coverage::Partial) => cut |= 1 << quadrant,
                Some(Coverage::Outside) | None => {}
            }
        }
        Verdict::new(inside, cut)
    }

    #[inline(always)]
    fn select<S: Simd>(&self, simd: S, run: Run<'_, T>, _: Scope<T>, _: &Parts) -> u64 {
        let (mut xs, mut ys) =
            ([[T::zero(); LANES]; RUN_LEN / LANES], [[T::zero(); LANES]; RUN_LEN / LANES]);
        for (block, (x, y)) in run.blocks.iter().zip(xs.iter_mut().zip(&mut ys)) {
            [*x, *y] = *block;
        }
        let live = run.live.trailing_zeros() as usize..RUN_LEN - run.live.leading_zeros() as usize;
        let (xs, ys) = (&xs.as_flattened()[live.clone()], &ys.as_flattened()[live.clone()]);
        let mut inside = [false; RUN_LEN];
        self.0.contains_points(xs, ys, &mut inside[live]);
        u8x64::load_array(simd, inside.map(u8::from)).simd_gt(0).to_bitmask()
    }
}
