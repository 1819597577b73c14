//! A rough copy of a packed tree's points, at an eighth of the size of `f64` coordinates.
//!
//! A point's sketch is its place in its leaf's box, in steps of which the longer side has 255. That
//! settles the points that are over a step from a shape's boundary, and only the few others have
//! their coordinates read. It pays because waiting for memory is most of a search.

use orthant_geom::internal::widened;
use orthant_geom::{Point, Scalar};

use super::quantiser::ROUNDER;
use super::{RUN_LEN, Span, Tree};

/// The step along x in the low byte, and along y in the high one.
pub(crate) type Sketch = u16;

/// Measures in the steps of one leaf's sketches.
#[derive(Clone, Copy)]
pub(crate) struct Ruler {
    origin: [f64; 2],
    /// Steps in a unit of length. It is NaN for a leaf too small to measure, and every comparison
    /// with a result is then false, which leaves every point in doubt.
    scale: f64,
}

impl Ruler {
    /// How far a sketch can be from its point along one axis, in steps. The excess over a half
    /// covers the rounding to `f32` of anything that is measured within the leaf.
    pub const BLUR: f32 = 0.501;
    /// Far more than the relative error of a few operations in `f32`.
    pub const ROUNDING: f32 = 16.0 * f32::EPSILON;

    /// The ruler of a leaf whose box has these corners.
    #[inline(always)]
    pub fn over<T: Scalar>([min, max]: [Point<T, 2>; 2]) -> Self {
        let (origin, far) = (widened(min), widened(max));
        let (width, height) = (far[0] - origin[0], far[1] - origin[1]);
        let scale = f64::from(u8::MAX) / if width > height { width } else { height };
        Self { origin, scale: if scale < f64::INFINITY { scale } else { f64::NAN } }
    }

    /// Any point's place, in steps.
    #[inline(always)]
    pub fn place<T: Scalar>(&self, point: Point<T, 2>) -> [f32; 2] {
        let [x, y] = self.steps_to(point);
        [x as f32, y as f32]
    }

    /// A length in steps.
    #[inline(always)]
    pub fn length<T: Scalar>(&self, length: T) -> f32 {
        (length.into() * self.scale) as f32
    }

    /// The sketch of one of the leaf's points.
    #[inline(always)]
    pub fn sketch<T: Scalar>(&self, point: Point<T, 2>) -> Sketch {
        let [x, y] = self.steps_to(point);
        ((x + ROUNDER).to_bits() | (y + ROUNDER).to_bits() << 8) as Sketch
    }

    #[inline(always)]
    fn steps_to<T: Scalar>(&self, point: Point<T, 2>) -> [f64; 2] {
        let [x, y] = widened(point);
        [(x - self.origin[0]) * self.scale, (y - self.origin[1]) * self.scale]
    }
}

/// Consecutive points, one for each bit of a mask. Unlike a [`Run`](super::Run) it may start
/// anywhere and has a fixed length, so that no branch depends on either.
#[derive(Clone, Copy)]
pub(crate) struct Strip<'a> {
    /// The position of bit 0.
    pub start: u32,
    pub sketches: &'a [Sketch; RUN_LEN],
    pub ids: &'a [u32; RUN_LEN],
    /// The points that were asked for.
    pub live: u64,
}

impl<T> Tree<T> {
    /// A changing tree has none, since its boxes grow; nor has one that is shorter than a strip,
    /// or whose cells are far from square.
    #[inline(always)]
    pub fn has_sketches(&self) -> bool {
        !self.sketches.is_empty()
    }

    /// The strip that holds a span of 1 to [`RUN_LEN`] points of a leaf. It stays within the leaf if it
    /// can, since the memory beyond has not been asked for.
    #[inline(always)]
    pub fn strip(&self, span: Span, leaf: Span) -> Strip<'_> {
        let start = span.positions().end.saturating_sub(RUN_LEN).max(leaf.start as usize);
        let start = start.min(self.sketches.len() - RUN_LEN);
        Strip {
            start: start as u32,
            sketches: &self.sketches[start..start + RUN_LEN].as_chunks().0[0],
            ids: &self.points.ids[start..start + RUN_LEN].as_chunks().0[0],
            live: u64::MAX >> (RUN_LEN - span.len as usize) << (span.start as usize - start),
        }
    }
}
