//! The second half of a counting sort.

/// Items placed at once. With more, their places no longer stay in registers.
const GROUP: usize = 4;

/// Tells `put` the old and the new position of each item, and the item. It goes where the cursor of
/// its key is, and moves that on.
///
/// A few cursors are read before any item is put, so that those reads do not wait for the writes.
#[inline(always)]
pub fn deal<E: Copy>(
    items: &[E],
    cursors: &mut [u32],
    key: impl Fn(E) -> usize,
    mut put: impl FnMut(usize, usize, E),
) {
    let mut place = |item: E| {
        let cursor = &mut cursors[key(item)];
        core::mem::replace(cursor, *cursor + 1) as usize
    };
    let (groups, rest) = items.as_chunks::<GROUP>();
    for (index, &[a, b, c, d]) in groups.iter().enumerate() {
        let placed = [(place(a), a), (place(b), b), (place(c), c), (place(d), d)];
        for (offset, (to, item)) in placed.into_iter().enumerate() {
            put(GROUP * index + offset, to, item);
        }
    }
    for (from, &item) in (GROUP * groups.len()..).zip(rest) {
        put(from, place(item), item);
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec;
    use alloc::vec::Vec;

    use super::*;

    #[test]
    fn it_is_a_stable_sort_at_every_length() {
        for len in 0..3 * GROUP {
            let keys: Vec<usize> = (0..len).map(|index| index * index % 3).collect();
            let mut cursors =
                [0, 1, 2].map(|key| keys.iter().filter(|&&it| it < key).count() as u32);
            let mut dealt = vec![(0, 0); len];
            deal(&keys, &mut cursors, |key| key, |from, to, key| dealt[to] = (key, from));
            let mut sorted: Vec<_> = keys.into_iter().zip(0..).collect();
            sorted.sort_unstable();
            assert_eq!(dealt, sorted);
        }
    }
}
