//! Double-double arithmetic: a number as the sum of two floats, good to about 106 bits.
//!
//! Numbers go side by side, in the lanes of vectors. The bounds are in u = 2⁻⁵³, and
//! `docs/sweep.md` derives them. Everything is always inlined, because only code inlined into
//! `dispatch!` gets the wider instructions.

use core::ops::{Add, Div, Mul, Sub};

use fearless_simd::prelude::*;
use fearless_simd::{f64x2, f64x8};

/// A vector of `f64`.
pub(super) trait Floats: SimdFloat<<Self as Floats>::Level, Element = f64> {
    type Level: Simd;
}

impl<S: Simd> Floats for f64x2<S> {
    type Level = S;
}

impl<S: Simd> Floats for f64x8<S> {
    type Level = S;
}

/// Numbers, each `high + low`. After a sum or a difference `high` is that value rounded, so `low`
/// is at most u of it. After a product or a quotient `low` may be a few times more: tidying up
/// would lengthen the chain of dependent operations, and the next sum does it anyway.
#[derive(Clone, Copy, Debug)]
pub(super) struct Doubles<V> {
    pub high: V,
    pub low: V,
}

impl<V: Floats> Doubles<V> {
    /// `a + b`, exactly (Knuth).
    #[inline(always)]
    pub fn sum(a: V, b: V) -> Self {
        let high = a + b;
        let b_share = high - a;
        Self { high, low: (a - (high - b_share)) + (b - b_share) }
    }

    /// `a - b`, exactly.
    #[inline(always)]
    pub fn difference(a: V, b: V) -> Self {
        let high = a - b;
        let b_share = a - high;
        Self { high, low: (a - (high + b_share)) + (b_share - b) }
    }

    /// `a * b`, exactly unless it underflows: by a fused multiply-add, or else as Dekker does.
    #[inline(always)]
    fn product(a: V, b: V) -> Self {
        let high = a * b;
        if can_fuse(a.token()) {
            return Self { high, low: a.mul_sub_precise(b, high) };
        }
        let ([a1, a2], [b1, b2]) = (halves(a), halves(b));
        Self { high, low: a1 * b1 - high + a1 * b2 + a2 * b1 + a2 * b2 }
    }

    /// The number in one lane, in all.
    #[inline(always)]
    pub fn lane(self, lane: usize) -> Self {
        let simd = self.high.token();
        Self { high: V::splat(simd, self.high[lane]), low: V::splat(simd, self.low[lane]) }
    }
}

/// Whether a fused multiply-add is one instruction. In software it is slower than Dekker's product.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
#[inline(always)]
fn can_fuse<S: Simd>(simd: S) -> bool {
    simd.level().as_avx2().is_some()
}

#[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
#[inline(always)]
fn can_fuse<S: Simd>(_: S) -> bool {
    cfg!(target_arch = "aarch64")
}

/// Two floats of 26 bits each that add up to `value`.
#[inline(always)]
fn halves<V: Floats>(value: V) -> [V; 2] {
    let spread = value * f64::from((1 << 27) + 1);
    let upper = spread - (spread - value);
    [upper, value - upper]
}

/// Rounds only once: by u² of the sum, and u of the low part.
impl<V: Floats> Add<V> for Doubles<V> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: V) -> Self {
        let highs = Self::sum(self.high, other);
        Self::sum(highs.high, highs.low + self.low)
    }
}

/// For two products of sums, within 7u² of the sum of their magnitudes.
impl<V: Floats> Sub for Doubles<V> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        let highs = Self::difference(self.high, other.high);
        Self::sum(highs.high, highs.low + (self.low - other.low))
    }
}

/// Within 8u² of the product of two sums, and 16u² of that of a quotient and a sum.
impl<V: Floats> Mul for Doubles<V> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let Self { high, low } = Self::product(self.high, other.high);
        Self { high, low: low + (self.high * other.low + self.low * other.high) }
    }
}

/// Within 12u² of the quotient of two sums.
impl<V: Floats> Div for Doubles<V> {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        let high = self.high / other.high;
        let taken = Self::product(high, other.high);
        let remainder = (self.high - taken.high - taken.low) + (self.low - high * other.low);
        Self { high, low: remainder / other.high }
    }
}
