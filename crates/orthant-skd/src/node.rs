//! A node: three levels of the paper's binary tree in one, with eight safety boxes laid out by axis.
//!
//! A branch's boxes are those of its children. A leaf's are those of its elements, one each.

use orthant_geom::{Aabb, Scalar};
use smallvec::SmallVec;

use crate::Element;
use crate::element::sound_bounds;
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
}

impl<const D: usize> Node<D> {
    pub const EMPTY: Self = Self {
        boxes: Boxes { min: [[f32::INFINITY; LANES]; D], max: [[f32::NEG_INFINITY; LANES]; D] },
        entries: [0; LANES],
        frame: 0,
        len: 0,
    };

    /// A node of up to eight entries, each with its safety box.
    #[inline(always)]
    pub fn new(
        frames: &[Frame<D>],
        frame: u32,
        lanes: impl Iterator<Item = (u32, Extent<D>)>,
    ) -> Self {
        let mut node = Self { frame, ..Self::EMPTY };
        for (lane, (entry, extent)) in (0..LANES).zip(lanes) {
            node.set(lane, entry, &frames[frame as usize], &extent);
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
    pub fn branch(
        frames: &[Frame<D>],
        frame: u32,
        lanes: impl Iterator<Item = (u32, Extent<D>)> + Clone,
    ) -> Self {
        if !lanes.clone().any(|(_, extent)| frames[frame as usize].blurs(&extent)) {
            return Self::new(frames, frame, lanes);
        }
        let mut lanes: SmallVec<[_; LANES]> = lanes.collect();
        lanes.sort_by(|(_, a), (_, b)| b.size().total_cmp(&a.size()));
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

#[inline(always)]
pub(crate) fn safety_box<T: Scalar, const D: usize>(
    element: &impl Element<T, D>,
    epsilon: T,
) -> Aabb<T, D> {
    sound_bounds(element).grown(epsilon)
}
