//! Leaves that are linked to their neighbours, but do not yet hang in the tree.
//!
//! Most of a sweep's items are found from a neighbour, and are gone before a search from the root
//! comes their way. Left loose, they cost no rebalancing. A search that has to pass loose leaves
//! hangs some of them, so it takes O(log n) amortised. No public method makes a loose leaf, and no
//! public search sees one.

use core::cmp::Ordering;

use super::{LinkedAvl, Place, Side};

/// The longest walk, which costs about as much as a search from the root.
pub(crate) const MAX_WALK: usize = 8;

/// A search hangs one in this many of the loose leaves that it passes. More means longer walks and
/// less rebalancing.
const STRIDE: usize = 3;

/// The end of a search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Found {
    /// Any place that is `Equal`, or else the first that is `Greater`.
    pub place: Place,
    pub is_equal: bool,
}

impl<T> LinkedAvl<T> {
    /// Inserts a loose leaf before a place.
    #[inline(always)]
    pub(crate) fn attach_loosely(&mut self, item: T, next: Place) -> Place {
        let new = self.occupy(item);
        self.link(new, next);
        Place(new)
    }

    /// Searches along the links from a live place. Returns what it found within `limit` steps, and
    /// how many it took beyond the one that any search needs.
    #[inline(always)]
    pub(crate) fn walk(
        &self,
        mut place: Place,
        limit: usize,
        mut locate: impl FnMut(&T) -> Ordering,
    ) -> Option<(Found, usize)> {
        let first = locate(self.item(place));
        if first.is_eq() {
            return Some((Found { place, is_equal: true }, 0));
        }
        let side = if first.is_lt() { Side::Right } else { Side::Left };
        for steps in 0..limit {
            let ahead = self.beside(place, side);
            let order =
                if ahead == Place::END { first.reverse() } else { locate(self.item(ahead)) };
            if order != first {
                let place = if order.is_lt() { place } else { ahead };
                return Some((Found { place, is_equal: order.is_eq() }, steps));
            }
            place = ahead;
        }
        None
    }

    /// Searches from the root, and then back through the loose leaves before the place it reaches.
    #[inline(never)]
    pub(crate) fn seek(&mut self, mut locate: impl FnMut(&T) -> Ordering) -> Found {
        let mut order = Ordering::Greater;
        let mut place = self.descend(|item| {
            order = locate(item);
            order
        });
        let (mut hung, mut passed) = (place, 0);
        while order.is_ne() {
            let previous = match place {
                Place::END => self.outermost(Side::Right),
                _ => self.beside(place, Side::Left),
            };
            if previous == Place::END || !self.at(previous.0).is_loose {
                break;
            }
            order = locate(self.item(previous));
            if order.is_lt() {
                break;
            }
            (place, passed) = (previous, passed + 1);
            if passed % STRIDE == 0 {
                self.hang_leaf(previous.0, hung);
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
        let mut model: Vec<(u32, Place)> = Vec::new();
        for round in 0..6_000 {
            let key = rng.random_range(0..400);
            let index = model.partition_point(|entry| entry.0 < key);
            let next = model.get(index).map_or(Place::END, |entry| entry.1);
            let expected = (next, next != Place::END && *tree.item(next) == key);
            if round % 7 == 0 {
                let found = tree.seek(|item| item.cmp(&key));
                assert_eq!((found.place, found.is_equal), expected);
            }
            if let Some(start) = model.get(key as usize % model.len().max(1)) {
                let walked = tree.walk(start.1, model.len(), |item| item.cmp(&key));
                assert_eq!(walked.map(|(found, _)| (found.place, found.is_equal)), Some(expected));
            }
            // The tree fills and empties by turns.
            if round / 500 % 2 == 0 && !expected.1 {
                model.insert(index, (key, tree.attach_loosely(key, next)));
            } else if !model.is_empty() {
                let (key, place) = model.remove(index % model.len());
                assert_eq!(tree.detach(place), Some(key));
            }
            assert_eq!(tree.check(), Ok(()));
        }
    }

    #[test]
    fn loose_leaves_are_walked_past_only_once() {
        let (mut tree, mut comparisons) = (LinkedAvl::new(), 0);
        (0..4_096).for_each(|key| _ = tree.attach_loosely(key, Place::END));
        for key in 0..4_096 {
            tree.seek(|item| {
                comparisons += 1;
                item.cmp(&key)
            });
        }
        assert!(comparisons < 4_096 * 16, "{comparisons}");
    }
}
