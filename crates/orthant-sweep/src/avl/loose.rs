//! Leaves that are linked to their neighbours, but do not yet hang in the tree.
//!
//! Most of a sweep's items are found from a neighbour, and are gone before a search from the root
//! comes their way. Left loose, they cost no rebalancing. A search that has to pass loose leaves
//! hangs some of them, so it takes O(log n) amortised. No public method makes a loose leaf, and no
//! public search sees one.

use core::cmp::Ordering;

use super::{Handle, LinkedAvl, Side};

/// A search hangs one in this many of the loose leaves that it passes. More means longer walks and
/// less rebalancing.
const STRIDE: usize = 3;

/// The end of a search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    /// Any place that is `Equal`, or else the first that is `Greater`.
    pub place: Option<Handle>,
    pub is_equal: bool,
}

impl<T> LinkedAvl<T> {
    /// Inserts a loose leaf before the live place `next`, or at the end.
    #[inline(always)]
    pub(crate) fn attach_loosely(&mut self, item: T, next: Option<Handle>) -> Handle {
        let new = self.occupy(item);
        self.link(new, next);
        Handle { slot: new, generation: self.at(new).generation }
    }

    /// Searches along the links from a live slot. Returns what it found within `limit` steps, and
    /// how many it took beyond the one that any search needs.
    #[inline(always)]
    pub(crate) fn walk(
        &self,
        mut slot: u32,
        limit: usize,
        mut locate: impl FnMut(usize, &T) -> Ordering,
    ) -> Option<(Found, usize)> {
        let first = locate(slot as usize, self.slots.get(slot as usize)?.item.as_ref()?);
        if first.is_eq() {
            return Some((Found { place: self.handle(slot), is_equal: true }, 0));
        }
        let side = if first.is_lt() { Side::Right } else { Side::Left };
        for steps in 0..limit {
            let ahead = self.at(slot).links[side];
            let order = match self.slots.get(ahead as usize) {
                Some(next) => locate(ahead as usize, next.item.as_ref()?),
                None => first.reverse(),
            };
            if order != first {
                let place = self.handle(if order.is_lt() { slot } else { ahead });
                return Some((Found { place, is_equal: order.is_eq() }, steps));
            }
            slot = ahead;
        }
        None
    }

    /// Searches from the root, and then back through the loose leaves before the place it reaches.
    #[inline]
    pub(crate) fn seek(&mut self, mut locate: impl FnMut(usize, &T) -> Ordering) -> Found {
        let mut order = Ordering::Greater;
        let mut place = self.descend(|slot, item| {
            order = locate(slot, item);
            order
        });
        let (mut hung, mut passed) = (place, 0);
        while order.is_ne()
            && let Some(previous) = place.map_or(self.last(), |place| self.previous(place))
            && self.at(previous.slot).is_loose
        {
            order = locate(previous.slot(), &self[previous]);
            if order.is_lt() {
                break;
            }
            (place, passed) = (Some(previous), passed + 1);
            if passed % STRIDE == 0 {
                self.hang_leaf(previous.slot, hung);
                hung = place;
            }
        }
        Found { place, is_equal: order.is_eq() }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use rand::rngs::StdRng;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn searches_see_loose_and_hung_leaves_alike() {
        let (mut rng, mut tree) = (StdRng::seed_from_u64(1), LinkedAvl::<u32>::new());
        let mut model: Vec<(u32, Handle)> = Vec::new();
        for round in 0..6_000 {
            let key = rng.random_range(0..400);
            let index = model.partition_point(|entry| entry.0 < key);
            let next = model.get(index).map(|entry| entry.1);
            let expected = (next, next.is_some_and(|next| tree[next] == key));
            if round % 7 == 0 {
                let found = tree.seek(|_, item| item.cmp(&key));
                assert_eq!((found.place, found.is_equal), expected);
            }
            if let Some(start) = model.get(key as usize % model.len().max(1)) {
                let walked = tree.walk(start.1.slot, model.len(), |_, item| item.cmp(&key));
                assert_eq!(walked.map(|(found, _)| (found.place, found.is_equal)), Some(expected));
            }
            // The tree fills and empties by turns.
            if round / 500 % 2 == 0 && !expected.1 {
                model.insert(index, (key, tree.attach_loosely(key, next)));
            } else if !model.is_empty() {
                let (key, place) = model.remove(index % model.len());
                assert_eq!(tree.remove(place), Some(key));
            }
            assert_eq!(tree.check(), Ok(()));
        }
    }

    #[test]
    fn loose_leaves_are_walked_past_only_once() {
        let (mut tree, mut comparisons) = (LinkedAvl::new(), 0);
        (0..4_096).for_each(|key| _ = tree.attach_loosely(key, None));
        for key in 0..4_096 {
            tree.seek(|_, item| {
                comparisons += 1;
                item.cmp(&key)
            });
        }
        assert!(comparisons < 4_096 * 16, "{comparisons}");
    }
}
