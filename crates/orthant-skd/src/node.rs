//! A node: three levels of the paper's binary tree in one, with eight boxes laid out by axis.
//!
//! A branch's boxes are those of its children. A leaf's are those of its elements, one each.

use alloc::vec::Vec;

use smallvec::SmallVec;

use crate::frame::Frame;
use crate::geometry::Extent;

/// The boxes in a node.
pub(crate) const LANES: usize = 8;
/// It leaves a link room for its flag, even with one element to a leaf.
pub(crate) const MAX_ELEMENTS: usize = 1 << 30;
/// The most nodes from the root to a leaf. Medians need 11 at most, and the surface-area rule
/// gives way to them in time.
pub(crate) const MAX_HEIGHT: usize = 20;

/// Which node, and whether it is a leaf.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Link(pub u32);

impl Link {
    const LEAF: u32 = 1 << 31;

    pub fn leaf(index: usize) -> Self {
        Self(index as u32 | Self::LEAF)
    }

    pub fn branch(index: usize) -> Self {
        Self(index as u32)
    }

    #[inline(always)]
    pub fn is_leaf(self) -> bool {
        self.0 & Self::LEAF != 0
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        (self.0 & !Self::LEAF) as usize
    }
}

/// Eight boxes. A lane that is not in use runs from +∞ to -∞.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(crate) struct Boxes<const D: usize> {
    pub min: [[f32; LANES]; D],
    pub max: [[f32; LANES]; D],
}

#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub(crate) struct Node<const D: usize> {
    pub boxes: Boxes<D>,
    /// A branch's links, or a leaf's ids.
    pub entries: [u32; LANES],
    /// The frame that the boxes are in.
    pub frame: u32,
    /// The lanes in use, which come first.
    pub len: u32,
    /// Set on a branch whose elements are all [duplicates](crate::form::are_duplicates): the least
    /// of their ids. Its children are then in the order of theirs.
    pub least_duplicate: Option<u32>,
}

impl<const D: usize> Node<D> {
    pub const EMPTY: Self = Self {
        boxes: Boxes { min: [[f32::INFINITY; LANES]; D], max: [[f32::NEG_INFINITY; LANES]; D] },
        entries: [0; LANES],
        frame: 0,
        len: 0,
        least_duplicate: None,
    };

    /// A node of up to eight entries, each with its box.
    #[inline]
    pub fn new<'a>(
        frames: &[Frame<D>],
        frame: u32,
        lanes: impl Iterator<Item = (u32, &'a Extent<D>)>,
    ) -> Self {
        let mut node = Self::EMPTY;
        node.frame = frame;
        for (lane, (entry, extent)) in (0..LANES).zip(lanes) {
            node.set(lane, entry, &frames[frame as usize], extent);
        }
        node
    }

    /// Fills the first lane that is not in use.
    #[inline(always)]
    pub fn set(&mut self, lane: usize, entry: u32, frame: &Frame<D>, extent: &Extent<D>) {
        for axis in 0..D {
            self.boxes.min[axis][lane] = frame.precise(axis, extent.min[axis]) as f32;
            self.boxes.max[axis][lane] = frame.precise(axis, extent.max[axis]) as f32;
        }
        (self.entries[lane], self.len) = (entry, lane as u32 + 1);
    }

    /// A branch. Children that its frame blurs tie in every search, and lower lanes win ties. So the
    /// largest go first: from a large one's distance, all of a tiny one would have to be measured.
    pub fn branch<'a>(
        frames: &[Frame<D>],
        frame: u32,
        lanes: impl Iterator<Item = (u32, &'a Extent<D>)>,
    ) -> Self {
        let mut lanes: SmallVec<[_; LANES]> = lanes.collect();
        if lanes.iter().any(|(_, extent)| frames[frame as usize].blurs(extent)) {
            lanes.sort_by(|(_, a), (_, b)| b.size().total_cmp(&a.size()));
        }
        Self::new(frames, frame, lanes.into_iter())
    }

    #[inline(always)]
    pub fn child(&self, lane: usize) -> Link {
        Link(self.entries[lane % LANES])
    }

    #[inline(always)]
    pub fn used_entries(&self) -> &[u32] {
        &self.entries[..self.len as usize]
    }
}

/// A value for each node of a tree that is built whole.
pub(crate) struct PerNode<V> {
    pub leaves: Vec<V>,
    pub branches: Vec<V>,
}

impl<V> PerNode<V> {
    pub fn at(&self, link: Link) -> &V {
        &(if link.is_leaf() { &self.leaves } else { &self.branches })[link.index()]
    }

    pub fn at_mut(&mut self, link: Link) -> &mut V {
        &mut (if link.is_leaf() { &mut self.leaves } else { &mut self.branches })[link.index()]
    }
}
