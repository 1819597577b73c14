//! Where a large tree's new points wait, to be placed many at a time.
//!
//! Placing one point is a chain of cache misses that ends at a depth no branch predictor can guess.
//! Taken down together, a level at a time, many points overlap their misses and need no such guess.
//! Meanwhile the inbox is an ordinary leaf beside the root, so queries and removals see it as one.

use core::hint::select_unpredictable;

use orthant_geom::{Point, Scalar};

use super::Quadtree;
use super::region::{Keys, quadrant};
use crate::kernels::{Bits, prefetch};
use crate::tree::{LANES, Place, TOP};

/// More would overlap more misses, but every query scans them.
const INBOX_LEN: usize = 32;
/// A smaller tree is in the cache, and places each point at once. Unit tests grow only small ones.
const LEAST_TREE_LEN: usize = if cfg!(test) { 40 } else { 8192 };

#[derive(Clone, Copy, Default)]
struct Arrival<T: Scalar> {
    id: u32,
    point: Point<T, 2>,
    keys: Keys,
    leaf: Place,
}

impl<V, T: Scalar> Quadtree<V, T> {
    /// Puts a supported point in the tree, under a live id.
    #[inline]
    pub(super) fn attach(&mut self, id: u32, point: Point<T, 2>) {
        if self.tree.settings.mixed_units {
            self.review_aspect();
        }
        self.tree.len += 1;
        if self.tree.len < LEAST_TREE_LEN {
            return self.place(id, point, Keys::of(point), self.leaf_towards(Keys::of(point)));
        }
        self.tree.nodes[TOP as usize].boxes.grow(Place::INBOX.quadrant(), point);
        self.push(Place::INBOX, id, point);
        if self.span(Place::INBOX).len as usize >= INBOX_LEN.min(self.tree.settings.bucket_size) {
            self.empty_inbox();
        }
    }

    fn empty_inbox(&mut self) {
        let waiting = self.span(Place::INBOX);
        let count = waiting.len as usize;
        self.shortcuts.prepare(&self.tree, count);
        let mut arrivals = [Arrival::default(); INBOX_LEN];
        for (arrival, position) in arrivals.iter_mut().zip(waiting.positions()) {
            let (id, point) = self.tree.points.get(position);
            let leaf = Place::new(self.shortcuts.start(point), 0);
            *arrival = Arrival { id, point, keys: Keys::of(point), leaf };
        }
        self.find_leaves(&mut arrivals, count);
        self.prefetch_leaves(&arrivals[..count]);
        for &Arrival { id, point, keys, leaf } in &arrivals[..count] {
            self.place(id, point, keys, leaf);
        }
        // It keeps its room.
        let top = &mut self.tree.nodes[TOP as usize];
        top.spans[Place::INBOX.quadrant()].len = 0;
        top.boxes.set(Place::INBOX.quadrant(), None);
    }

    /// Follows the split lines for the first `count` points together, each from its cell's node.
    fn find_leaves(&self, arrivals: &mut [Arrival<T>; INBOX_LEN], count: usize) {
        let mut moving = u64::MAX >> (u64::BITS as usize - count);
        while moving != 0 {
            for turn in Bits(core::mem::take(&mut moving)) {
                let arrival = &mut arrivals[turn % INBOX_LEN];
                let node = self.tree.node(arrival.leaf.node());
                let way = quadrant(node.middle, arrival.keys);
                let goes_on = node.branches[way] != TOP;
                let index = select_unpredictable(goes_on, node.branches[way], arrival.leaf.node());
                arrival.leaf = Place::new(index, way);
                moving |= u64::from(goes_on) << turn;
            }
        }
    }

    /// Starts loading each leaf's box, and the memory where its next point goes.
    fn prefetch_leaves(&self, arrivals: &[Arrival<T>]) {
        let (blocks, ids) = (self.tree.points.blocks().as_ptr(), self.tree.points.ids.as_ptr());
        for &Arrival { leaf, .. } in arrivals {
            let end = self.span(leaf).positions().end;
            prefetch(&self.tree.node(leaf.node()).boxes);
            prefetch(blocks.wrapping_add(end / LANES));
            prefetch(ids.wrapping_add(end));
        }
    }
}
