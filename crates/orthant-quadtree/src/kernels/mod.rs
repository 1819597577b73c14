//! The vector kernels that several queries share.
//!
//! A kernel takes the same steps in the same order as its scalar twin, and never fuses a multiply
//! with an add, so the two agree to the last bit at every vector level. Kernels are always inlined,
//! and use loops rather than closures, because only code inlined into `dispatch!` gets the wider
//! instructions.

mod bounds;
mod compress;
mod prefetch;
mod sketches;

use fearless_simd::prelude::*;
use fearless_simd::u32x4;
use orthant_geom::internal::Lanes;
use orthant_geom::{Aabb, Point, Scalar};

pub(crate) use bounds::{span_bounds, survey};
pub(crate) use compress::{compress_ids, compress_strip};
pub(crate) use orthant_geom::internal::Bits;
pub(crate) use prefetch::{
    prefetch, prefetch_ends, prefetch_ids, prefetch_point, prefetch_sketches, prefetch_span,
};
pub(crate) use sketches::{SKETCH_LANES, SketchLanes, StripBits, draw_sketches, load_sketches};

use crate::tree::{Block, Boxes, LANES, Node, TOP};

pub(crate) type X4<T, S> = <T as Lanes>::X4<S>;
pub(crate) type X8<T, S> = <T as Lanes>::X8<S>;
pub(crate) type Mask<V, S> = <V as SimdBase<S>>::Mask;

/// A node's four boxes in vectors.
#[derive(Clone, Copy)]
pub(crate) struct BoxLanes<T: Scalar, S: Simd> {
    pub min_x: X4<T, S>,
    pub min_y: X4<T, S>,
    pub max_x: X4<T, S>,
    pub max_y: X4<T, S>,
}

impl<T: Scalar, S: Simd> BoxLanes<T, S> {
    #[inline(always)]
    pub fn load(simd: S, boxes: &Boxes<T>) -> Self {
        Self {
            min_x: SimdBase::load_array_ref(simd, &boxes.min_x),
            min_y: SimdBase::load_array_ref(simd, &boxes.min_y),
            max_x: SimdBase::load_array_ref(simd, &boxes.max_x),
            max_y: SimdBase::load_array_ref(simd, &boxes.max_y),
        }
    }

    /// The boxes that are not empty. The other results mean nothing for those that are.
    #[inline(always)]
    pub fn occupied(&self) -> u64 {
        self.min_x.simd_le(self.max_x).to_bitmask()
    }

    /// The twin of [`Aabb::intersects`].
    #[inline(always)]
    pub fn meeting(&self, window: &Aabb<T, 2>) -> u64 {
        self.meeting_lanes(window).to_bitmask()
    }

    #[inline(always)]
    pub fn meeting_lanes(&self, window: &Aabb<T, 2>) -> Mask<X4<T, S>, S> {
        let (min, max) = (window.min(), window.max());
        let along_x = self.min_x.simd_le(max.x()) & self.max_x.simd_ge(min.x());
        along_x & self.min_y.simd_le(max.y()) & self.max_y.simd_ge(min.y())
    }

    /// The twin of [`Aabb::contains`].
    #[inline(always)]
    pub fn within(&self, window: &Aabb<T, 2>) -> u64 {
        let (min, max) = (window.min(), window.max());
        let along_x = self.min_x.simd_ge(min.x()) & self.max_x.simd_le(max.x());
        (along_x & self.min_y.simd_ge(min.y()) & self.max_y.simd_le(max.y())).to_bitmask()
    }

    /// The twin of `Distance::min_distance`, squared.
    #[inline(always)]
    pub fn least_squares(&self, point: Point<T, 2>) -> X4<T, S> {
        let dx = self.max_x.min(self.min_x.max(point.x())) - point.x();
        let dy = self.max_y.min(self.min_y.max(point.y())) - point.y();
        dx * dx + dy * dy
    }

    /// The twin of `Distance::max_distance`, squared.
    #[inline(always)]
    pub fn greatest_squares(&self, point: Point<T, 2>) -> X4<T, S> {
        let dx = (self.min_x - point.x()).abs().max((self.max_x - point.x()).abs());
        let dy = (self.min_y - point.y()).abs().max((self.max_y - point.y()).abs());
        dx * dx + dy * dy
    }
}

/// The twin of [`Node::branch`]: the cells that have one.
#[inline(always)]
pub(crate) fn branches_of<T, S: Simd>(simd: S, node: &Node<T>) -> u64 {
    u32x4::load_array_ref(simd, &node.branches).simd_eq(TOP).to_bitmask() ^ 0xf
}

/// A block's x and y in vectors.
#[inline(always)]
pub(crate) fn load<T: Scalar, S: Simd>(simd: S, block: &Block<T>) -> (X8<T, S>, X8<T, S>) {
    (SimdBase::load_array_ref(simd, &block[0]), SimdBase::load_array_ref(simd, &block[1]))
}

/// The twin of [`Point::distance_squared`].
#[inline(always)]
pub(crate) fn squares<T: Scalar, S: Simd>(simd: S, block: &Block<T>, to: Point<T, 2>) -> X8<T, S> {
    let (x, y) = load(simd, block);
    let (dx, dy) = (x - to.x(), y - to.y());
    dx * dx + dy * dy
}

/// One block's share of a mask over a run.
#[inline(always)]
pub(crate) fn block_bits(mask: u64, block: usize) -> u64 {
    mask >> (block * LANES) & 0xff
}

#[cfg(test)]
mod tests;
