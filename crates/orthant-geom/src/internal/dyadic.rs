//! Exact sums and products of floats.

use alloc::vec::Vec;
use core::array;
use core::cmp::Ordering;
use core::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_traits::{Float, ToPrimitive, Zero};

/// An integer times a power of two, which every finite float is.
#[derive(Clone, Debug, Default)]
pub struct Dyadic {
    integer: BigInt,
    exponent: i32,
}

impl Dyadic {
    /// The determinant whose two or three rows are each `head - tail`. All must be finite.
    #[cold]
    pub fn determinant<const N: usize>(tails: [[f64; N]; N], heads: [[f64; N]; N]) -> Self {
        let rows: [[Self; N]; N] = array::from_fn(|row| {
            array::from_fn(|axis| Self::from(heads[row][axis]) - Self::from(tails[row][axis]))
        });
        let minor = |j: usize, k: usize| &rows[0][j] * &rows[1][k] - &rows[0][k] * &rows[1][j];
        if N == 2 {
            return minor(0, 1);
        }
        let term = |i: usize| &minor((i + 1) % N, (i + 2) % N) * &rows[N - 1][i];
        term(0) + term(1) + term(2)
    }

    /// How it compares with zero.
    pub fn sign(&self) -> Ordering {
        self.integer.cmp(&BigInt::ZERO)
    }

    /// The quotient, to a few roundings.
    pub fn over(&self, divisor: &Self) -> f64 {
        let ((top, up), (bottom, down)) = (self.leading_digits(), divisor.leading_digits());
        // In three steps, because the power alone may be out of range where the result is not.
        let third = ((up - down) / 3).clamp(-1000, 1000);
        let rest = (up - down - 2 * third).clamp(-1000, 1000);
        top / bottom * Float::powi(2.0, third) * Float::powi(2.0, third) * Float::powi(2.0, rest)
    }

    /// Integers in the same ratios as the numbers.
    pub fn in_proportion(numbers: Vec<Self>) -> Vec<BigInt> {
        let nonzero = numbers.iter().filter(|number| !number.integer.is_zero());
        let unit = nonzero.map(|number| number.exponent).min().unwrap_or(0);
        numbers
            .into_iter()
            .map(|number| number.integer << (number.exponent - unit).max(0))
            .collect()
    }

    /// A float below 2⁶⁴, and the power of two to multiply it by.
    fn leading_digits(&self) -> (f64, i32) {
        let dropped = self.integer.bits().saturating_sub(64);
        ((&self.integer >> dropped).to_f64().unwrap_or(0.0), self.exponent + dropped as i32)
    }
}

impl From<f64> for Dyadic {
    fn from(value: f64) -> Self {
        if value == 0.0 {
            return Self::default();
        }
        let (digits, exponent, sign) = value.integer_decode();
        let zeros = digits.trailing_zeros();
        Self {
            integer: BigInt::from((digits >> zeros) as i64 * i64::from(sign)),
            exponent: i32::from(exponent) + zeros as i32,
        }
    }
}

impl Add for Dyadic {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (fine, coarse) =
            if self.exponent <= other.exponent { (self, other) } else { (other, self) };
        let integer = fine.integer + (coarse.integer << (coarse.exponent - fine.exponent));
        Self { integer, exponent: fine.exponent }
    }
}

impl Neg for Dyadic {
    type Output = Self;

    fn neg(self) -> Self {
        Self { integer: -self.integer, ..self }
    }
}

impl Sub for Dyadic {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;

    fn mul(self, other: Self) -> Dyadic {
        Dyadic { integer: &self.integer * &other.integer, exponent: self.exponent + other.exponent }
    }
}
