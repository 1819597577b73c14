//! Counting sorts. A target has a handful of donors, and comparing so few is mostly wrong guesses of
//! a branch.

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
        items = grouped(items.iter().copied(), 1 << DIGIT_BITS, digit).0;
    }
    items
}

/// The items group by group, otherwise as they came, and where each group ends.
pub(super) fn grouped<Item: Copy + Default>(
    items: impl ExactSizeIterator<Item = Item> + Clone,
    groups: usize,
    group_of: impl Fn(&Item) -> usize,
) -> (Vec<Item>, Vec<usize>) {
    let (mut next, mut total) = (vec![0; groups], 0);
    items.clone().for_each(|item| next[group_of(&item)] += 1);
    for place in &mut next {
        (*place, total) = (total, total + *place);
    }
    let mut sorted = vec![Item::default(); items.len()];
    for item in items {
        let place = &mut next[group_of(&item)];
        sorted[*place] = item;
        *place += 1;
    }
    (sorted, next)
}
