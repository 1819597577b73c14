//! Room for leaves in the store of points, in stretches whose sizes are powers of two.

use alloc::vec::Vec;

use orthant_geom::Scalar;

use crate::tree::{LANES, Points, vec_bytes};

/// Unit tests fill a tree, so theirs is small.
const MAX_POSITIONS: u64 = if cfg!(test) { 1 << 20 } else { u32::MAX as u64 };
/// Far more than the few blocks by which one change rounds up its leaves.
const SPARE_POSITIONS: u64 = 1 << 16;

/// The size of a stretch: none, or one block doubled some number of times.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Size(u8);

impl Size {
    pub fn holding(points: usize) -> Self {
        Self(if points == 0 {
            0
        } else {
            points.div_ceil(LANES).next_power_of_two().ilog2() as u8 + 1
        })
    }

    #[inline]
    pub fn capacity(self) -> usize {
        (1 << self.0) / 2 * LANES
    }
}

#[derive(Clone, Default)]
pub(super) struct Arena {
    /// For each size, where the free stretches start.
    free: Vec<Vec<u32>>,
}

impl Arena {
    /// Whether positions stay within `u32` through any one change to a tree of `len` points. A
    /// merge, a split or a doubling takes at most twice the points that it moves, and a few blocks.
    #[inline]
    pub fn has_room<T>(points: &Points<T>, len: usize) -> bool {
        points.ids.len() as u64 + 8 * len as u64 + SPARE_POSITIONS <= MAX_POSITIONS
    }

    /// The start of a free stretch.
    pub fn take<T: Scalar>(&mut self, points: &mut Points<T>, size: Size) -> u32 {
        self.free.get_mut(usize::from(size.0)).and_then(Vec::pop).unwrap_or_else(|| {
            let start = points.ids.len();
            points.grow(size.capacity());
            start as u32
        })
    }

    pub fn give_back(&mut self, start: u32, size: Size) {
        let class = usize::from(size.0);
        if class > 0 {
            self.free.resize_with(self.free.len().max(class + 1), Vec::new);
            self.free[class].push(start);
        }
    }

    pub fn free_room(&self) -> usize {
        self.free.iter().zip(0..).map(|(starts, size)| starts.len() * Size(size).capacity()).sum()
    }

    pub fn heap_bytes(&self) -> usize {
        vec_bytes(&self.free) + self.free.iter().map(vec_bytes).sum::<usize>()
    }
}

#[cfg(test)]
mod tests {
    use orthant_geom::{Aabb, Cause};

    use crate::Quadtree;

    #[test]
    fn a_full_tree_refuses_a_point_and_still_gives_up_its_own() {
        let mut tree = Quadtree::new();
        let refusal = (0..).find_map(|i| tree.insert([f64::from(i % 999), f64::from(i)], ()).err());
        let len = tree.len();
        assert_eq!(refusal.unwrap().cause(), Cause::TooMany { limit: len });
        assert_eq!(tree.count(&Aabb::everything()), len);
        tree.retain(|id, _, ()| id % 2 == 1);
        assert_eq!((tree.len(), tree.insert([0.0; 2], ()).is_ok()), (len / 2, true));
    }
}
