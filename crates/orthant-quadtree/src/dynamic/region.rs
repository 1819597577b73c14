//! The fixed hierarchy of squares in which the changing tree places its nodes.
//!
//! A square's side is a power of two and its corner a multiple of that, so any two squares nest or
//! are apart, whatever order the points came in. They are found on the bits of the coordinates, and
//! so are exact at every scale.
//!
//! Squares alone would nest two thousand deep towards zero. So the plane is first divided by sign
//! and by bands of 32 powers of two, and squares are cut to those bands. No path is then longer
//! than 7 steps among bands and 85 for each axis within one.
//!
//! With an [`Aspect`] they are squares after one axis has been stretched by a power of two, which
//! only shifts that axis's levels.

use orthant_geom::{Point, Scalar};

use crate::tree::Aspect;

const MANTISSA_BITS: u32 = 52;
/// Keys that differ only in this many low bits are in one band.
const BAND_BITS: u32 = MANTISSA_BITS + 5;
/// The level of one whole band. Level `l` below it has side `2^(l - 1075)`, and each level above it
/// joins two groups of bands.
const BAND_LEVEL: u32 = 4096;
const SIGN: u64 = 1 << 63;

/// A point as integers that order as its coordinates do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Keys([u64; 2]);

impl Keys {
    #[inline]
    pub fn of<T: Scalar>(point: Point<T, 2>) -> Self {
        Self(point.coords().map(|coordinate| {
            // Adding zero turns -0 into 0.
            let bits = (coordinate.into() + 0.0).to_bits();
            // A negative number has every bit flipped, and any other only its sign.
            bits ^ ((bits as i64 >> 63) as u64 | SIGN)
        }))
    }
}

/// A square of the hierarchy, as closed ranges of keys.
#[derive(Clone, Copy, Debug)]
pub(super) struct Region {
    /// The first key of the upper half of each axis.
    pub middle: [u64; 2],
    low: [u64; 2],
    high: [u64; 2],
}

impl Region {
    /// The whole plane, all in quadrant 0.
    pub const EVERYTHING: Self = Self { middle: [u64::MAX; 2], low: [0; 2], high: [u64::MAX; 2] };

    pub const NOTHING: Self = Self { middle: [u64::MAX; 2], low: [u64::MAX; 2], high: [0; 2] };

    /// The least square that holds both points. Unless they are equal, they are in different
    /// quadrants of it.
    pub fn joining(Keys(a): Keys, Keys(b): Keys, aspect: Aspect) -> Self {
        // Neither a point nor a group of bands is stretched.
        let shift = |level: u32, axis: usize| match level {
            1..BAND_LEVEL => aspect.doublings()[axis],
            _ => 0,
        };
        let needed = |axis: usize| {
            let level = joining_level(a[axis], b[axis]);
            level + shift(level, axis)
        };
        let common = needed(0).max(needed(1));
        let [x, y] = [0, 1].map(|axis| {
            let (key, level) = (a[axis], common.saturating_sub(shift(common, axis)));
            let ((low, high), half) = (range(key, level), range(key, level.saturating_sub(1)));
            (low, if half.0 > low { half.0 } else { half.1 + 1 }, high)
        });
        Self { low: [x.0, y.0], middle: [x.1, y.1], high: [x.2, y.2] }
    }

    #[inline]
    pub fn quadrant(&self, keys: Keys) -> usize {
        quadrant(self.middle, keys)
    }

    #[inline]
    pub fn contains(&self, Keys(keys): Keys) -> bool {
        (0..2).all(|axis| (self.low[axis]..=self.high[axis]).contains(&keys[axis]))
    }

    pub fn corner(&self) -> Keys {
        Keys(self.low)
    }

    pub fn is_point(&self) -> bool {
        self.low == self.high
    }
}

/// The quadrant of a point about a region's middle.
#[inline]
pub(super) fn quadrant(middle: [u64; 2], Keys([x, y]): Keys) -> usize {
    usize::from(x >= middle[0]) | usize::from(y >= middle[1]) << 1
}

/// The bits of a key's coordinate without its sign.
fn magnitude(key: u64) -> u64 {
    if key & SIGN == 0 { !key & !SIGN } else { key & !SIGN }
}

/// The level at which a square is one step between floats wide, at this magnitude.
fn finest_level(magnitude: u64) -> u32 {
    ((magnitude >> MANTISSA_BITS) as u32).max(1)
}

/// The least level at which two keys share a range.
fn joining_level(a: u64, b: u64) -> u32 {
    let differing_bits = u64::BITS - (a ^ b).leading_zeros();
    let finest = finest_level(magnitude(a).max(magnitude(b)));
    match differing_bits {
        0 => 0,
        1..=BAND_BITS => finest + differing_bits.min(MANTISSA_BITS + 1),
        _ => BAND_LEVEL + differing_bits - BAND_BITS,
    }
}

/// The first and last keys of the range at `level` that holds `key`.
fn range(key: u64, level: u32) -> (u64, u64) {
    if level >= BAND_LEVEL {
        return with_free_bits(key, BAND_BITS + level - BAND_LEVEL);
    }
    let free_bits = level.saturating_sub(finest_level(magnitude(key)));
    if free_bits <= MANTISSA_BITS {
        return with_free_bits(key, free_bits);
    }
    // The square reaches down to zero, so it spans whole powers of two, up to the ends of the band.
    let (band_low, band_high) = with_free_bits(key, BAND_BITS);
    let greatest = (u64::from(level - MANTISSA_BITS) << MANTISSA_BITS) - 1;
    match key & SIGN {
        0 => ((!greatest & !SIGN).max(band_low), band_high),
        _ => (band_low, (greatest | SIGN).min(band_high)),
    }
}

fn with_free_bits(key: u64, bits: u32) -> (u64, u64) {
    let free = u64::MAX.checked_shr(u64::BITS - bits).unwrap_or(0);
    (key & !free, key | free)
}
