//! Shapes made ready for the range walk, each with a vector test for cells and one for points.
//!
//! A probe's point test is the twin of its shape's `contains_point`, and its cell test never
//! contradicts it: a cell is inside or outside only if that test would say so of every point there.

mod band;
mod convex;
mod custom;
mod parts;
mod polygon;

use fearless_simd::Simd;
use orthant_geom::{Aabb, Scalar};

pub(crate) use band::BandProbe;
pub(crate) use convex::{BoxTests, CircleTests, ConvexProbe, EllipseTests};
pub(crate) use custom::CustomProbe;
pub(crate) use parts::Parts;
use parts::{List, Writer};
pub(crate) use polygon::PolygonProbe;

use crate::kernels::SketchLanes;
use crate::tree::{Boxes, Ruler, Run};

pub(crate) trait Probe<T: Scalar> {
    /// Whether it uses [`Parts`] and [`Scope`].
    const HAS_PARTS: bool = false;
    /// Whether [`preview`](Self::preview) settles anything.
    const READS_SKETCHES: bool = false;

    /// A box that holds the shape, and has no NaN, if one is known.
    #[inline(always)]
    fn window(&self) -> Option<Aabb<T, 2>> {
        None
    }

    /// The scope of the whole plane.
    #[inline(always)]
    fn whole_scope(&self, _: &mut Parts) -> Scope<T> {
        Scope::default()
    }

    /// Classifies four cells that lie within `scope`.
    fn classify<S: Simd>(
        &self,
        simd: S,
        cells: &Boxes<T>,
        scope: Scope<T>,
        parts: &mut Parts,
    ) -> Verdict<T>;

    /// The mask of the run's points that are in the shape. Only its live lanes need be right.
    fn select<S: Simd>(&self, simd: S, run: Run<'_, T>, scope: Scope<T>, parts: &Parts) -> u64;

    /// What the sketches of some of a leaf's points settle. It never contradicts `select`.
    #[inline(always)]
    fn preview<S: Simd>(&self, _: &Ruler, _: &SketchLanes<S>, _: Scope<T>, _: &Parts) -> Preview {
        Preview::default()
    }
}

/// Masks over a strip. A point that is in neither is in doubt.
#[derive(Default)]
pub(crate) struct Preview {
    pub inside: u64,
    pub outside: u64,
}

/// Masks over four cells. One that is in neither is outside, and an empty one may be in either.
pub(crate) struct Verdict<T> {
    pub inside: u64,
    pub cut: u64,
    /// The scope of each cut cell.
    pub scopes: [Scope<T>; 4],
}

impl<T: Scalar> Verdict<T> {
    #[inline(always)]
    pub fn new(inside: u64, reached: u64) -> Self {
        Self { inside, cut: reached & !inside, scopes: [Scope::default(); 4] }
    }
}

/// What is known about a shape within one cell.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scope<T> {
    list: List,
    /// For a polygon, the cell's greatest x and y.
    corner: [T; 2],
    /// For a polygon, what the edges that are not listed add to the crossings of every point here.
    is_odd: bool,
}
