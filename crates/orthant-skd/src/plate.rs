//! Plates: for each child of a branch, two parallel planes that have its triangles between them.
//!
//! The box of a tilted patch of surface juts out towards a distant point by about the patch's size.
//! So by boxes alone, a nearest query visits every patch within the geometric mean of that size and
//! its distance. A plate is as thin as the patch is flat, and leaves only the nearest few.
//!
//! Only a whole tree of triangles in three dimensions has them.

use core::array;

use num_traits::Float;

use crate::frame::Frame;
use crate::geometry::{Coords, Extent, dot, greater, lesser, magnitude, minus};
use crate::node::LANES;

/// Every point of a node's triangles, taken from the centre of its box, has a product with `normal`
/// that is within `reach` of `middle`, but for rounding.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plate<const D: usize> {
    /// Of length 1, to rounding, or else all 0.
    pub normal: [f32; D],
    pub middle: f64,
    pub reach: f64,
}

impl<const D: usize> Plate<D> {
    /// Says nothing that the box does not.
    pub const NONE: Self = Self { normal: [0.0; D], middle: 0.0, reach: 0.0 };

    /// The plate of points whose heights along `normal` run from `low` to `high`. Heights are from
    /// the least corner of the box, which unlike its centre is exact.
    #[inline(always)]
    pub fn between(normal: [f32; D], [low, high]: [f64; 2], extent: &Extent<D>) -> Self {
        let center = dot(&normal.map(f64::from), &minus(&extent.max, &extent.min));
        Self { normal, middle: (low + high - center) / 2.0, reach: (high - low) / 2.0 }
    }

    /// The plate of a branch with this box, given its children's.
    pub fn around(
        extent: &Extent<D>,
        children: impl Iterator<Item = (Extent<D>, Self)> + Clone,
    ) -> Self {
        let sum = children.clone().fold([0.0; D], |sum, (_, child)| {
            let normal = child.normal.map(f64::from);
            let way = 1.0.copysign(dot(&sum, &normal));
            array::from_fn(|axis| sum[axis] + way * normal[axis])
        });
        let normal = unit(&sum);
        let heights = children.fold([f64::INFINITY, f64::NEG_INFINITY], |all, (own, child)| {
            let [low, high] = child.heights(&own, &normal.map(f64::from), &extent.min);
            [lesser(all[0], low), greater(all[1], high)]
        });
        Self::between(normal, heights, extent)
    }

    /// Bounds on the heights from `base` along `up` of all that is in both this plate and its box.
    /// The plate bounds the part of `up` that is along its normal, and the box the rest.
    #[inline(always)]
    pub fn heights(&self, extent: &Extent<D>, up: &Coords<D>, base: &Coords<D>) -> [f64; 2] {
        let normal = self.normal.map(f64::from);
        let half = minus(&extent.max, &extent.min).map(|side| side / 2.0);
        let center = array::from_fn(|axis| extent.min[axis] - base[axis] + half[axis]);
        let along = dot(up, &normal);
        let across = array::from_fn(|axis| (up[axis] - along * normal[axis]).abs());
        let middle = dot(up, &center) + along * self.middle;
        let reach = along.abs() * self.reach + dot(&across, &half);
        [middle - reach, middle + reach]
    }
}

/// The direction of a vector, or all 0 if it has none.
#[inline(always)]
pub(crate) fn unit<const D: usize>(vector: &Coords<D>) -> [f32; D] {
    /// The square of a shorter one could underflow.
    const SHORTEST: f64 = 1e-140;
    let scale =
        if magnitude(vector) > SHORTEST { Float::sqrt(dot(vector, vector)).recip() } else { 0.0 };
    vector.map(|part| (part * scale) as f32)
}

/// The plates of a branch's children, lane by lane and in its frame.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
pub(crate) struct Plates<const D: usize> {
    pub normals: [[f32; LANES]; D],
    pub middles: [f32; LANES],
    pub reaches: [f32; LANES],
}

impl<const D: usize> Plates<D> {
    #[inline]
    pub fn new(frame: &Frame<D>, lanes: impl Iterator<Item = Plate<D>>) -> Self {
        let zeros = [0.0; LANES];
        let mut plates = Self { normals: [zeros; D], middles: zeros, reaches: zeros };
        for (lane, plate) in (0..LANES).zip(lanes) {
            for axis in 0..D {
                plates.normals[axis][lane] = plate.normal[axis];
            }
            plates.middles[lane] = (plate.middle * frame.scale) as f32;
            plates.reaches[lane] = (plate.reach * frame.scale) as f32;
        }
        plates
    }
}
