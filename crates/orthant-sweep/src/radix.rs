//! Sorting small integer keys by their digits.

use alloc::vec::Vec;
use core::mem;

use orthant_geom::internal::deal;

/// The widest digit of a sort. Its counters, and the ends of its runs, stay in the nearest cache.
pub(crate) const MAX_DIGIT_BITS: u32 = 11;
/// The narrowest. With fewer counters, a pass would be all overhead.
const MIN_DIGIT_BITS: u32 = 4;

/// A key to sort by, and what it stands for.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Keyed {
    pub key: u32,
    pub value: u32,
}

/// The width of digit that suits a sort of so many items.
pub(crate) fn digit_bits(len: usize) -> u32 {
    len.max(1).ilog2().clamp(MIN_DIGIT_BITS, MAX_DIGIT_BITS)
}

/// The buffers of a radix sort.
#[derive(Clone, Default)]
pub(crate) struct Sorter {
    spare: Vec<Keyed>,
    starts: Vec<u32>,
}

impl Sorter {
    /// Sorts stably by keys of `DIGITS` digits, each `bits` wide.
    pub fn sort<const DIGITS: usize>(&mut self, items: &mut Vec<Keyed>, bits: u32) {
        let digit = |item: &Keyed, place: usize| {
            (item.key >> (place as u32 * bits)) as usize & ((1 << bits) - 1)
        };
        self.starts.clear();
        self.starts.resize(DIGITS << bits, 0);
        for item in items.iter() {
            (0..DIGITS).for_each(|place| self.starts[(place << bits) + digit(item, place)] += 1);
        }
        self.spare.resize(items.len(), Keyed::default());
        for (place, starts) in self.starts.chunks_exact_mut(1 << bits).enumerate() {
            starts.iter_mut().fold(0, |start, count| start + mem::replace(count, start));
            let sorted = self.spare.as_mut_slice();
            deal(items, starts, |item| digit(&item, place), |_, to, item| sorted[to] = item);
            mem::swap(items, &mut self.spare);
        }
    }
}
