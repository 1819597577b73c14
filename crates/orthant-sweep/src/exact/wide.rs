//! Integers of a fixed width, which need no allocation. Arithmetic wraps, so a result is right
//! whenever it fits, whatever came before it.

use core::cmp::Ordering;
use core::ops::{Add, Mul, Sub};

/// Enough for most coordinates of full precision. The time of a product grows with the square.
const LIMBS: usize = 6;

/// In two's complement, lowest limb first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wide([u64; LIMBS]);

impl Wide {
    /// Beside the sign.
    pub const BITS: i32 = 64 * LIMBS as i32 - 1;

    #[inline]
    pub fn new(value: i128) -> Self {
        let mut limbs = [(value >> 127) as u64; LIMBS];
        (limbs[0], limbs[1]) = (value as u64, (value >> 64) as u64);
        Self(limbs)
    }

    /// The order of this and zero.
    #[inline]
    pub fn sign(self) -> Ordering {
        (self.0[LIMBS - 1] as i64).cmp(&0).then(self.0.iter().any(|&limb| limb != 0).cmp(&false))
    }

    #[inline(always)]
    fn sum(self, other: [u64; LIMBS], mut carry: u128) -> Self {
        Self(core::array::from_fn(|index| {
            let sum = u128::from(self.0[index]) + u128::from(other[index]) + carry;
            carry = sum >> 64;
            sum as u64
        }))
    }
}

impl Add for &Wide {
    type Output = Wide;

    #[inline]
    fn add(self, other: Self) -> Wide {
        self.sum(other.0, 0)
    }
}

impl Sub for &Wide {
    type Output = Wide;

    #[inline]
    fn sub(self, other: Self) -> Wide {
        self.sum(other.0.map(|limb| !limb), 1)
    }
}

impl Mul for &Wide {
    type Output = Wide;

    #[inline]
    fn mul(self, other: Self) -> Wide {
        let mut product = [0; LIMBS];
        for (shift, &factor) in self.0.iter().enumerate() {
            let mut carry = 0;
            for (limb, &term) in product[shift..].iter_mut().zip(&other.0) {
                let sum = u128::from(factor) * u128::from(term) + u128::from(*limb) + carry;
                (*limb, carry) = (sum as u64, sum >> 64);
            }
        }
        Wide(product)
    }
}
