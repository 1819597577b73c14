//! Shapes made ready for the range walk, each with a vector test for cells and one for points.
//!
//! A probe's point test is the twin of its shape's `contains_point`, and its cell test never
//! contradicts it: a cell is inside or outside only if that test would say so of every point there.

mod band;
mod convex;
mod custom;
mod polygon;

use core::ops::Range;

use fearless_simd::Simd;
use orthant_geom::{Aabb, Scalar};
use smallvec::SmallVec;

pub(crate) use band::BandProbe;
pub(crate) use convex::{BoxTests, CircleTests, ConvexProbe, EllipseTests};
pub(crate) use custom::CustomProbe;
pub(crate) use polygon::PolygonProbe;

use crate::kernels::Bits;
use crate::tree::{Boxes, Run};

pub(crate) trait Probe<T: Scalar> {
    /// A box that holds the shape, if it is worth asking the jump table about.
    #[inline(always)]
    fn jump_window(&self) -> Option<Aabb<T, 2>> {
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

/// For a shape made of many edges or segments: a stack of lists of those that matter to a cell.
/// Cells are opened last in, first out, so the lists above a cell's own are finished with by then.
pub(crate) type Parts = SmallVec<[u32; 384]>;

/// What is known about a shape within one cell.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scope<T> {
    /// Where the cell's list is in [`Parts`].
    start: usize,
    end: usize,
    /// For a polygon, the cell's greatest x.
    east: T,
    /// For a polygon, what the edges that are not listed add to the crossings of every point here.
    is_odd: bool,
}

impl<T> Scope<T> {
    #[inline(always)]
    pub fn list(&self) -> Range<usize> {
        self.start..self.end
    }
}

/// For each part in a list, the mask of the four cells that it matters to.
type Relevance = SmallVec<[u8; 128]>;

/// Pushes a list for each cut cell, of the parts in `parent` that matter to it.
#[inline(always)]
fn narrow<T>(parts: &mut Parts, parent: Scope<T>, relevance: &[u8], verdict: &mut Verdict<T>) {
    for quadrant in Bits(verdict.cut) {
        let start = parts.len();
        parts.resize(start + relevance.len(), 0);
        let (lists, new_list) = parts.split_at_mut(start);
        let mut len = 0;
        for (&part, &cells) in lists[parent.list()].iter().zip(relevance) {
            new_list[len] = part;
            len += usize::from(cells >> quadrant & 1);
        }
        parts.truncate(start + len);
        (verdict.scopes[quadrant].start, verdict.scopes[quadrant].end) = (start, start + len);
    }
}
