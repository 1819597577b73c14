//! A radix sort. A target has a handful of donors, and comparing so few is mostly wrong guesses of
//! a branch.

use crate::lists::Lists;

/// The bits of an id that one pass sorts by. More would need counters beyond the nearest cache.
const DIGIT_BITS: u32 = 11;

/// The items by their ids, which are below `id_count`.
pub(super) fn by_id<Item: Copy + Default>(
    mut items: Vec<Item>,
    id_count: usize,
    id_of: impl Fn(&Item) -> u32,
) -> Vec<Item> {
    for shift in (0..id_count.next_power_of_two().ilog2()).step_by(DIGIT_BITS as usize) {
        let digit = |item: &Item| (id_of(item) >> shift) as usize % (1 << DIGIT_BITS);
        items = Lists::new(1 << DIGIT_BITS, items.iter().map(|item| (digit(item), *item))).items;
    }
    items
}
