//! Where a large tree's new points wait, to be placed many at a time.
//!
//! Placing one point is a chain of cache misses that ends at a depth no branch predictor can guess.
//! Taken down together, a level at a time, many points overlap their misses and need no such guess.
//! Meanwhile the inbox is an ordinary leaf beside the root, so queries and removals see it as one.

use fearless_simd::dispatch;
use orthant_geom::{Point, Scalar};

use super::Quadtree;
use super::region::{Keys, quadrant};
use crate::kernels::prefetch;
use crate::tree::{LANES, Place, TOP};

/// More would overlap more misses, but every query scans them.
const INBOX_LEN: usize = 32;
/// A smaller tree is in the cache, and places each point at once. Unit tests grow only small ones.
const LEAST_TREE_LEN: usize = if cfg!(test) { 40 } else { 8192 };

impl<V, T: Scalar> Quadtree<V, T> {
    /// Puts a supported point in the tree, under a live id.
    #[inline]
    pub(super) fn attach(&mut self, id: u32, point: Point<T, 2>) {
        self.tree.len += 1;
        if self.tree.len < LEAST_TREE_LEN {
            return self.place(id, point, Keys::of(point), TOP);
        }
        self.tree.nodes[TOP as usize].boxes.grow(Place::INBOX.quadrant(), point);
        self.push(Place::INBOX, id, point);
        if self.span(Place::INBOX).len as usize >= INBOX_LEN.min(self.tree.settings.bucket_size) {
            self.empty_inbox();
        }
    }

    fn empty_inbox(&mut self) {
        let waiting = self.span(Place::INBOX);
        let mut keys = [Keys::default(); INBOX_LEN];
        let keys = &mut keys[..waiting.len as usize];
        for (keys, position) in keys.iter_mut().zip(waiting.positions()) {
            *keys = Keys::of(self.tree.points.get(position).1);
        }
        let leaves = self.leaves_towards(keys);
        self.prefetch_ends(&leaves[..keys.len()]);
        for ((position, &keys), leaf) in waiting.positions().zip(&*keys).zip(leaves) {
            let (id, point) = self.tree.points.get(position);
            self.place(id, point, keys, leaf.node());
        }
        // It keeps its room.
        let top = &mut self.tree.nodes[TOP as usize];
        top.spans[Place::INBOX.quadrant()].len = 0;
        top.boxes.set(Place::INBOX.quadrant(), None);
    }

    /// Follows the split lines for all the points together.
    fn leaves_towards(&self, keys: &[Keys]) -> [Place; INBOX_LEN] {
        let mut leaves = [Place::ROOT; INBOX_LEN];
        // The points still on their way, each with the node that it has reached.
        let mut moving: [(usize, u32); INBOX_LEN] = core::array::from_fn(|point| (point, TOP));
        let mut count = keys.len();
        while count > 0 {
            let mut still_moving = 0;
            for turn in 0..count {
                let (point, index) = moving[turn];
                let node = self.tree.node(index);
                let way = quadrant(node.middle, keys[point]);
                leaves[point % INBOX_LEN] = Place::new(index, way);
                moving[still_moving % INBOX_LEN] = (point, node.branches[way]);
                still_moving += usize::from(node.branches[way] != TOP);
            }
            count = still_moving;
        }
        leaves
    }

    /// Starts loading each leaf's box, and the memory where its next point goes.
    fn prefetch_ends(&self, leaves: &[Place]) {
        let (blocks, ids) = (self.tree.points.blocks().as_ptr(), self.tree.points.ids.as_ptr());
        dispatch!(self.tree.level(), simd => for &leaf in leaves {
            let end = self.span(leaf).positions().end;
            prefetch(simd, &self.tree.node(leaf.node()).boxes);
            prefetch(simd, blocks.wrapping_add(end / LANES));
            prefetch(simd, ids.wrapping_add(end));
        });
    }
}
