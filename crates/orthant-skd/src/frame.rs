//! The local coordinates in which nodes keep their boxes as `f32`.
//!
//! A frame has an origin among its boxes and a scale to suit them, so a small model far from zero
//! prunes as well as one at zero. Most trees have one frame. A subtree that its parent's frame
//! would blur, such as a tight cluster, gets its own.
//!
//! The map into a frame rounds to nearest and never reverses an order. So comparing mapped
//! coordinates decides a box test exactly unless they tie, which rounding outwards would not.

use alloc::vec::Vec;
use core::array;

use smallvec::SmallVec;

use crate::geometry::{Coords, Extent, greater, lesser, magnitude, minus};
use crate::node::LANES;

/// The size of a frame's first box, in the frame: 2⁵⁰. Squared distances still fit an `f32`, and
/// nearly all of its exponents are left for small things beside a distant outlier.
pub(crate) const SPAN: f64 = (1u64 << 50) as f64;
/// Queries are drawn in to this distance, which no box reaches.
pub(crate) const HORIZON: f64 = SPAN * 64.0;
/// A node smaller than this share of its distance from the origin has too few digits left. A larger
/// share would prune a little better, and make queries change frame more often.
pub(crate) const LEAST_SHARE: f64 = 1.0 / 4096.0;
/// A node smaller than this, in the frame, is too near to where squares underflow.
const LEAST_LOCAL_SIZE: f64 = 1e-12;
/// Smaller boxes are scaled as if they had this size, so that ratios of scales stay finite.
const LEAST_SIZE: f64 = 1e-200;
/// A box of no size is scaled as if it were this share of its coordinates. At the least size, every
/// ray would start too far away to be aimed.
const POINT_SHARE: f64 = 1e-12;
/// Only an element whose box has changed since it was checked comes near this. Its frame must still
/// be finite, or a search would find something in a node's unused lanes.
const GREATEST_SIZE: f64 = 1e100;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame<const D: usize> {
    pub origin: Coords<D>,
    pub scale: f64,
}

impl<const D: usize> Frame<D> {
    /// The origin is a median of the sides of some boxes in it, so that an outlier cannot draw it
    /// away. Of the two medians it is the one nearer to zero, where floats are denser.
    pub fn around(whole: &Extent<D>, children: &[Extent<D>]) -> Self {
        let origin = array::from_fn(|axis| {
            let mut sides: SmallVec<[f64; 2 * LANES]> =
                children.iter().flat_map(|child| [child.min[axis], child.max[axis]]).collect();
            sides.sort_unstable_by(f64::total_cmp);
            let (low, high) = (sides[children.len() - 1], sides[children.len()]);
            let nearer = if low.abs() < high.abs() { low } else { high };
            if nearer.abs() <= GREATEST_SIZE { nearer } else { 0.0 }
        });
        let size = match whole.size() {
            0.0 => POINT_SHARE * greater(1.0, whole.magnitude()),
            size => size,
        };
        Self { origin, scale: SPAN / lesser(GREATEST_SIZE, greater(LEAST_SIZE, size)) }
    }

    #[inline]
    pub fn blurs(&self, extent: &Extent<D>) -> bool {
        let (size, distance) = (extent.size(), magnitude(&minus(&extent.min, &self.origin)));
        size > LEAST_SIZE && (size < distance * LEAST_SHARE || size * self.scale < LEAST_LOCAL_SIZE)
    }

    /// A coordinate in this frame, before it is rounded to `f32`.
    #[inline(always)]
    pub fn precise(&self, axis: usize, coordinate: f64) -> f64 {
        (coordinate - self.origin[axis]) * self.scale
    }

    /// A query's coordinate in this frame.
    #[inline(always)]
    pub fn local(&self, axis: usize, coordinate: f64) -> f32 {
        lesser(HORIZON, greater(-HORIZON, self.precise(axis, coordinate))) as f32
    }
}

/// The frame for a node with these children: its parent's, or else one that is added.
pub(crate) fn choose_frame<const D: usize>(
    frames: &mut Vec<Frame<D>>,
    parents: Option<u32>,
    children: &[Extent<D>],
) -> u32 {
    let whole = Extent::union(children.iter().copied());
    parents.filter(|&frame| !frames[frame as usize].blurs(&whole)).unwrap_or_else(|| {
        frames.push(Frame::around(&whole, children));
        frames.len() as u32 - 1
    })
}
