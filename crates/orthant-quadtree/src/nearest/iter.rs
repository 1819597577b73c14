//! All the points in order of distance, best first.

use alloc::collections::BinaryHeap;
use core::cmp::Reverse;
use core::fmt;
use core::iter::FusedIterator;

use orthant_geom::{Distance, Neighbor, Point, Scalar};

use super::has_nan;
use crate::tree::{Place, Tree};

/// Every point of a tree, nearest first. See
/// [`PackedQuadtree::nearest_iter`](crate::PackedQuadtree::nearest_iter).
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct NearestIter<'a, T> {
    tree: &'a Tree<T>,
    query: Point<T, 2>,
    /// By the bits of the distance, which order as it does since it is not negative.
    queue: BinaryHeap<Reverse<(u64, Entry)>>,
    remaining: usize,
}

/// At one distance cells come first, since they may hold a point with a lower id.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Entry {
    Cell(Place),
    /// Of a pile, only the top of the heap is queued at first. Each point then has its pile and its
    /// offset there, and brings in those below it.
    Point(u32, Option<(Place, u32)>),
}

impl<'a, T: Scalar> NearestIter<'a, T> {
    pub(crate) fn new(tree: &'a Tree<T>, query: Point<T, 2>) -> Self {
        let mut iter = Self { tree, query, queue: BinaryHeap::new(), remaining: 0 };
        if !has_nan(query) {
            iter.remaining = tree.len;
            iter.enqueue_cell(Place::ROOT);
            iter.enqueue_cell(Place::INBOX);
        }
        iter
    }

    fn enqueue_cell(&mut self, place: Place) {
        if let Some(bounds) = self.tree.child(place).bounds {
            self.queue.push(keyed(self.query.min_distance(&bounds), Entry::Cell(place)));
        }
    }

    fn open(&mut self, place: Place) {
        let cell = self.tree.child(place);
        match cell.branch {
            Some(node) => (0..4).for_each(|quadrant| self.enqueue_cell(Place::new(node, quadrant))),
            None if self.tree.is_pile(cell.span) => self.enqueue_piled(place, 0),
            None => self.queue.extend(cell.span.positions().map(|position| {
                let (id, point) = self.tree.points.get(position);
                keyed(self.query.distance(point), Entry::Point(id, None))
            })),
        }
    }

    fn enqueue_piled(&mut self, pile: Place, offset: u32) {
        let (id, point) =
            self.tree.points.get((self.tree.child(pile).span.start + offset) as usize);
        self.queue.push(keyed(self.query.distance(point), Entry::Point(id, Some((pile, offset)))));
    }
}

fn keyed<T: Scalar>(distance: T, entry: Entry) -> Reverse<(u64, Entry)> {
    Reverse((distance.into().to_bits(), entry))
}

impl<T: Scalar> Iterator for NearestIter<'_, T> {
    type Item = Neighbor<T>;

    fn next(&mut self) -> Option<Neighbor<T>> {
        loop {
            match self.queue.pop()?.0 {
                (_, Entry::Cell(place)) => self.open(place),
                (bits, Entry::Point(id, piled)) => {
                    if let Some((pile, offset)) = piled {
                        let below = self.tree.child(pile).span.heap_children(offset);
                        below.for_each(|offset| self.enqueue_piled(pile, offset));
                    }
                    self.remaining -= 1;
                    return Some(Neighbor { id, distance: T::from_f64(f64::from_bits(bits)) });
                }
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<T: Scalar> ExactSizeIterator for NearestIter<'_, T> {}

impl<T: Scalar> FusedIterator for NearestIter<'_, T> {}

impl<T: Scalar> fmt::Debug for NearestIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NearestIter")
            .field("query", &self.query)
            .field("remaining", &self.remaining)
            .finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use crate::{PackedQuadtree, Quadtree};

    #[test]
    fn a_pile_is_queued_only_as_it_is_read() {
        let (packed, mut live) =
            (PackedQuadtree::new([[1.0, 2.0]; 5000]).unwrap(), Quadtree::new());
        packed.iter().for_each(|(_, point)| _ = live.insert(point, ()));
        for mut iter in [packed.nearest_iter([0.0, 0.0]), live.nearest_iter([0.0, 0.0])] {
            assert_eq!(iter.nth(9).map(|found| found.id), Some(9));
            assert!(iter.queue.len() < 50);
        }
    }
}
