//! The distances from a point to a branch's plates.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;

use super::{ROUNDING, Spot, load};
use crate::node::Boxes;
use crate::plate::Plates;

/// The rounding of the plate, the box, the point and every step here, over the sum of the
/// coordinates' magnitudes, comes to less than this.
pub(super) const SLACK: f32 = 8.0 * ROUNDING as f32;
/// Below this distance, in the frame, products underflow and a plate shows nothing.
pub(super) const LEAST_DISTANCE: f32 = 1e-15;

impl<const D: usize> Spot<D> {
    /// The [`squares`](Self::squares), or those of how far each child is along the way to its centre
    /// if they are greater. That is the lower of `Plate::heights`, less all rounding.
    #[inline(always)]
    pub fn plate_squares<S: Simd>(
        &self,
        simd: S,
        boxes: &Boxes<D>,
        plates: &Plates<D>,
    ) -> f32x8<S> {
        let to_boxes = self.squares(simd, boxes);
        if self.shrink != 1.0 {
            return to_boxes;
        }
        let zero = f32x8::splat(simd, 0.0);
        let (mut way, mut half) = ([zero; D], [zero; D]);
        let (mut square, mut along, mut size) = (zero, zero, zero);
        for axis in 0..D {
            let (min, max) = (load(simd, &boxes.min[axis]), load(simd, &boxes.max[axis]));
            half[axis] = (max - min) * 0.5;
            way[axis] = min - self.min[axis] + half[axis];
            square += way[axis] * way[axis];
            along += way[axis] * load(simd, &plates.normals[axis]);
            size += max.max(-min) + self.min[axis].abs();
        }
        let mut least = square + along * load(simd, &plates.middles)
            - along.abs() * load(simd, &plates.reaches);
        for axis in 0..D {
            least -= (way[axis] - along * load(simd, &plates.normals[axis])).abs() * half[axis];
        }
        let length = square.sqrt() + LEAST_DISTANCE;
        let distance = least / length - (size * SLACK + LEAST_DISTANCE);
        // An unused lane has a NaN.
        let to_plates = distance * distance.abs();
        to_plates.simd_gt(to_boxes).select(to_plates, to_boxes)
    }
}
