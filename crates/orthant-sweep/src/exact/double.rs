//! Double-double arithmetic: a number as the sum of two floats, good to about 106 bits.
//!
//! Nothing here fuses a multiply with an add, which many targets do only in software.

use core::ops::{Add, Div, Mul, Neg, Sub};

/// `high + low`, where `high` is that sum rounded.
#[derive(Clone, Copy, Debug)]
pub(super) struct Double {
    pub high: f64,
    pub low: f64,
}

impl Double {
    /// `a + b`, exactly (Knuth).
    #[inline]
    pub fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let b_share = high - a;
        Self { high, low: (a - (high - b_share)) + (b - b_share) }
    }

    /// `a * b`, exactly unless it underflows (Dekker).
    #[inline]
    fn product(a: f64, b: f64) -> Self {
        let ([a1, a2], [b1, b2], high) = (halves(a), halves(b), a * b);
        Self { high, low: a1 * b1 - high + a1 * b2 + a2 * b1 + a2 * b2 }
    }

    #[inline]
    pub fn abs(self) -> Self {
        let sign = 1f64.copysign(self.high);
        Self { high: self.high * sign, low: self.low * sign }
    }
}

/// Two floats of 26 bits each that add up to `value`.
#[inline]
fn halves(value: f64) -> [f64; 2] {
    let spread = value * f64::from((1 << 27) + 1);
    let upper = spread - (spread - value);
    [upper, value - upper]
}

impl From<f64> for Double {
    #[inline]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

impl Neg for Double {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

/// Within 3u² of the sum of the magnitudes, u being 2⁻⁵³.
impl Add for Double {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let highs = Self::sum(self.high, other.high);
        Self::sum(highs.high, highs.low + (self.low + other.low))
    }
}

impl Sub for Double {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

/// Within 8u² of the product.
impl Mul for Double {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let highs = Self::product(self.high, other.high);
        let rest = highs.low + (self.high * other.low + self.low * other.high);
        // The rest is far the smaller, so this shorter sum is exact.
        let high = highs.high + rest;
        Self { high, low: rest - (high - highs.high) }
    }
}

/// Within 16u² of the quotient.
impl Div for Double {
    type Output = Self;

    #[inline]
    fn div(self, other: Self) -> Self {
        let first = self.high / other.high;
        let taken = Self::product(first, other.high);
        let remainder = (self.high - taken.high - taken.low) + (self.low - first * other.low);
        Self::sum(first, remainder / other.high)
    }
}
