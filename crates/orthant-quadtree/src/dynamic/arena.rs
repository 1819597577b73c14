//! Room for leaves in the store of points, in stretches whose sizes are powers of two.

use alloc::vec::Vec;

use orthant_geom::Scalar;

use crate::tree::{LANES, Points, vec_bytes};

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
        points.ids.len() as u64 + 8 * len as u64 + (1 << 16) <= u64::from(u32::MAX)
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

    #[cfg(test)]
    pub fn free_room(&self) -> usize {
        self.free.iter().zip(0..).map(|(starts, size)| starts.len() * Size(size).capacity()).sum()
    }

    pub fn heap_bytes(&self) -> usize {
        vec_bytes(&self.free) + self.free.iter().map(vec_bytes).sum::<usize>()
    }
}
