//! Keeps each pile, a leaf of more than a bucket of equal points, a binary heap by id.
//!
//! Ties go to the lower id, so a nearest query then need not read the whole pile.

use orthant_geom::Scalar;

use super::Quadtree;
use super::ids::Location;
use crate::tree::Place;

impl<V, T: Scalar> Quadtree<V, T> {
    /// Restores the order of a leaf whose newest point has left it overfull.
    #[cold]
    pub(super) fn order_pile(&mut self, leaf: Place) {
        let len = self.span(leaf).len;
        let is_new = len as usize == self.tree.settings.bucket_size + 1;
        for offset in if is_new { 1 } else { len - 1 }..len {
            self.raise(Location { leaf, offset });
        }
    }

    /// Restores the order of a pile in which one point has taken another's place.
    #[cold]
    pub(super) fn reorder_pile(&mut self, changed: Location) {
        let mut at = self.raise(changed);
        loop {
            let below = self.span(at.leaf).heap_children(at.offset);
            let below = below.map(|offset| Location { offset, ..at });
            match below.min_by_key(|&child| self.id_at(child)) {
                Some(child) if self.id_at(child) < self.id_at(at) => at = self.swap(at, child),
                _ => return,
            }
        }
    }

    fn raise(&mut self, mut at: Location) -> Location {
        while let Some(offset) = at.offset.checked_sub(1).map(|before| before / 2)
            && self.id_at(at) < self.id_at(Location { offset, ..at })
        {
            at = self.swap(at, Location { offset, ..at });
        }
        at
    }

    /// Returns `to`. Coordinates move too, since equal ones may differ in the sign of a zero.
    fn swap(&mut self, from: Location, to: Location) -> Location {
        let entries = [to, from].map(|at| self.tree.points.get(at.position(&self.tree)));
        for (at, entry) in [from, to].into_iter().zip(entries) {
            self.tree.points.set(at.position(&self.tree), entry);
            self.ids.set_location(entry.0, at);
        }
        to
    }

    fn id_at(&self, at: Location) -> u32 {
        self.tree.points.ids[at.position(&self.tree)]
    }
}
