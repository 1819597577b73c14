//! Coordinates as small integers, so that they can be sorted without comparing.

use alloc::vec::Vec;

/// How many items are looked at to learn how the input is spread. Each costs a share of a sort.
const ITEMS_PER_SAMPLE: usize = 8;
const MIN_SAMPLE: usize = 4;
const MAX_SAMPLE: usize = 256;
/// One value in this many, at each end of a sample, may be an outlier.
const OUTLIER_ODDS: usize = 32;
/// Adding this leaves the nearest integer in the low bits, which is quicker than a cast.
pub(crate) const ROUNDER: f64 = (1u64 << 52) as f64;

/// A few of the items, evenly spaced. The step is odd, so as not to fall in with a pattern of two.
pub(crate) fn sample<E>(items: &[E]) -> impl Iterator<Item = &E> {
    let len = (items.len() / ITEMS_PER_SAMPLE).clamp(MIN_SAMPLE, MAX_SAMPLE);
    items.iter().step_by(items.len().div_ceil(len) | 1)
}

/// The stretch of an axis in which nearly all values lie.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    low: f64,
    pub length: f64,
}

impl Extent {
    pub fn new(low: f64, length: f64) -> Self {
        Self { low, length }
    }

    /// The range of the values, less any that are far from the rest.
    pub fn of(mut values: Vec<f64>) -> Self {
        values.sort_unstable_by(f64::total_cmp);
        Self::of_sorted(&values)
    }

    /// [`of`](Self::of), for values that are in order.
    pub fn of_sorted(values: &[f64]) -> Self {
        let Some(last) = values.len().checked_sub(1) else { return Self::new(0.0, 0.0) };
        let tail = values.len() / OUTLIER_ODDS;
        let (low, high) = (values[tail], values[last - tail]);
        let margin = (high - low) / 2.0;
        let (low, high) = (values[0].max(low - margin), values[last].min(high + margin));
        Self { low, length: high - low }
    }

    /// The whole range of some values, of which there is at least one.
    pub fn around(values: &[f64]) -> Self {
        // Several ranges at once, so that a comparison need not wait for the last.
        let (groups, rest) = values.as_chunks::<8>();
        let (mut lows, mut highs) = ([values[0]; 8], [values[0]; 8]);
        let mut widen = |group: &[f64]| {
            for ((low, high), &value) in lows.iter_mut().zip(&mut highs).zip(group) {
                *low = if *low < value { *low } else { value };
                *high = if *high > value { *high } else { value };
            }
        };
        groups.iter().for_each(|group| widen(group));
        widen(rest);
        let low = lows.into_iter().fold(values[0], f64::min);
        Self { low, length: highs.into_iter().fold(low, f64::max) - low }
    }

    /// Cuts the stretch into equal cells.
    pub fn cells(self, count: u32) -> Cells {
        let scale = (f64::from(count) / self.length).min(f64::MAX);
        Cells { low: self.low, scale, last: f64::from(count - 1) }
    }
}

/// Numbers the cells of an axis. A greater value never has a lower cell, which is all that
/// correctness needs; the outer cells take whatever lies beyond them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cells {
    pub low: f64,
    pub scale: f64,
    pub last: f64,
}

impl Cells {
    #[inline]
    pub fn of(&self, value: f64) -> u32 {
        let cell = (value - self.low) * self.scale;
        let cell = if cell > 0.0 { cell } else { 0.0 };
        ((if cell < self.last { cell } else { self.last }) + ROUNDER).to_bits() as u32
    }
}
