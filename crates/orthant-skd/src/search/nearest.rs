//! The nearest element, the few nearest, and the paper's candidates for the nearest.

use alloc::vec::Vec;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f64x8};
use orthant_geom::internal::axis_reach;
use orthant_geom::{Limit, Point, Scalar};

use super::best::{Best, Pool, Several};
use super::measure::{Measure, ToElement, ToFarthestCorner};
use super::ordered::search;
use super::quest::{Quest, Row};
use super::region::Region;
use super::{Reached, Scored};
use crate::frame::Frame;
use crate::geometry::widen;
use crate::kernels::{LaneSet, Spot};
use crate::margin::Margin;
use crate::node::{Boxes, LANES};
use crate::plate::Plates;
use crate::source::Source;
use crate::{Element, Nearest, NearestOptions, Proximity};

/// Up to this many neighbours are kept sorted, on the stack. For this many, a pool is as quick.
const FEW: usize = 32;
/// A query close to a surface ends within so many leaves, and plates would only cost it cache misses.
const LEAVES_BEFORE_PLATES: usize = 8;

/// Whether a query could find anything at all.
#[inline(always)]
pub(super) fn is_answerable<T: Scalar, const D: usize>(
    point: Point<T, D>,
    max_distance: T,
) -> bool {
    max_distance >= T::zero() && !point.coords().iter().any(|value| value.is_nan())
}

impl<T: Scalar> Scored<T> {
    #[inline(always)]
    pub(super) fn nearest_to<const D: usize>(
        &self,
        point: Point<T, D>,
        elements: &[impl Proximity<T, D>],
    ) -> Nearest<T, D> {
        let point = elements[self.element.slot as usize].nearest_point(point);
        Nearest { id: self.element.id, distance: self.score, point }
    }
}

#[inline]
pub(crate) fn nearest<T: Scalar, const D: usize>(
    mut tree: impl Source<T, D, Element: Element<T, D> + Proximity<T, D>>,
    point: Point<T, D>,
    options: NearestOptions<T>,
) -> Option<Nearest<T, D>> {
    if !is_answerable(point, options.max_distance) {
        return None;
    }
    let mut quest = Closest::to_elements(&tree, point, Scored::bar(options.max_distance));
    if let Some((hint, element)) = options.hint.and_then(|id| Reached::by_id(&tree, id)) {
        quest.offer(hint, element);
    }
    search(&mut tree, &mut quest);
    quest.best.is_element().then(|| quest.best.nearest_to(point, tree.elements()))
}

#[inline]
pub(crate) fn k_nearest_into<T: Scalar, const D: usize>(
    mut tree: impl Source<T, D, Element: Element<T, D> + Proximity<T, D>>,
    point: Point<T, D>,
    limit: Limit<T>,
    found: &mut Vec<Nearest<T, D>>,
) {
    let (count, max_distance) = (limit.count().min(tree.elements().len()), limit.max_distance());
    if count == 0 || !is_answerable(point, max_distance) {
        return;
    }
    let mut fill = |best: Several<T>| {
        let mut quest = Closest::to_elements(&tree, point, best);
        search(&mut tree, &mut quest);
    };
    let (mut few, many);
    let best: &[Scored<T>] = if count <= FEW {
        few = [Scored::bar(max_distance); FEW];
        fill(Several::Sorted(&mut few[..count]));
        &few[..count]
    } else {
        let mut pool = Pool::new(count, max_distance);
        fill(Several::Unsorted(&mut pool));
        many = pool.into_sorted();
        &many
    };
    let len = best.partition_point(Scored::is_element);
    found.extend(best[..len].iter().map(|best| best.nearest_to(point, tree.elements())));
}

/// Algorithm 5.1: the boxes whose optimistic distance is within ε of the least pessimistic one.
pub(crate) fn candidate_region<T: Scalar, const D: usize>(
    tree: &mut impl Source<T, D, Element: Element<T, D>>,
    point: Point<T, D>,
) -> Region<T, D> {
    if !is_answerable(point, T::zero()) {
        return Region::Nothing;
    }
    let epsilon = tree.summary().epsilon;
    // A safety box's farthest corner is no nearer than the element's own box.
    let (best, measure) = (Scored::bar(T::infinity()), ToFarthestCorner { epsilon });
    let mut quest = Closest { point, best, measure, margin: 0.0, scanned: 0 };
    search(tree, &mut quest);
    Region::around(point, quest.best.score + epsilon)
}

/// Fills `best` with the closest elements.
struct Closest<T, List, M, const D: usize> {
    point: Point<T, D>,
    best: List,
    measure: M,
    /// How far beyond its box an element may seem to be.
    margin: f64,
    /// How many leaves it has scanned.
    scanned: usize,
}

impl<T: Scalar, List, const D: usize> Closest<T, List, ToElement, D> {
    #[inline(always)]
    fn to_elements(
        tree: &impl Source<T, D, Element: Element<T, D>>,
        point: Point<T, D>,
        best: List,
    ) -> Self {
        let margin = Margin::for_answers(tree, true).most;
        Self { point, best, measure: ToElement, margin, scanned: 0 }
    }
}

impl<T: Scalar, List: Best<T>, M: Measure<T, E, D>, E, const D: usize> Quest<E, D>
    for Closest<T, List, M, D>
{
    type Local = Spot<D>;

    const LOOKAHEAD: usize = 4;

    #[inline(always)]
    fn in_frame(&self, frame: &Frame<D>) -> Spot<D> {
        Spot::new(frame, &widen(self.point), self.margin)
    }

    #[inline(always)]
    fn keys<S: Simd>(simd: S, spot: &Spot<D>, boxes: &Boxes<D>) -> f32x8<S> {
        spot.squares(simd, boxes)
    }

    #[inline(always)]
    fn limit(&self, spot: &Spot<D>) -> f32 {
        spot.limit(axis_reach(self.best.worst().score).into())
    }

    #[inline(always)]
    fn offer(&mut self, reached: Reached, element: &E) {
        if let Some(score) = self.measure.distance(self.point, element, self.best.worst().score) {
            self.best.insert(Scored { score, element: reached });
        }
    }

    fn wants_duplicates(&mut self, least: Reached, element: &E) -> bool {
        let score = self.measure.to_duplicates(self.point, element);
        let is_wanted = |best: &List| Scored { score, element: least }.beats(&best.worst());
        // A list would take it a second time from its leaf.
        if self.best.is_single() && is_wanted(&self.best) {
            self.offer(least, element);
        }
        is_wanted(&self.best)
    }

    #[inline(always)]
    fn wants_plates(&self, elements: &[E]) -> bool {
        D == 3 && M::is_to_triangles(elements) && self.scanned >= LEAVES_BEFORE_PLATES
    }

    #[inline(always)]
    fn plate_keys<S: Simd>(
        simd: S,
        spot: &Spot<D>,
        boxes: &Boxes<D>,
        plates: &Plates<D>,
    ) -> f32x8<S> {
        spot.plate_squares(simd, boxes, plates)
    }

    #[inline(always)]
    fn scans(row: &Row<E>) -> bool {
        M::has_squares(row.elements)
    }

    #[inline(always)]
    fn scan<S: Simd>(&mut self, simd: S, row: Row<E>) {
        let Some(squares) = M::squares(simd, self.point, row.elements) else { return };
        self.scanned += 1;
        let mut lanes = within(squares, self.best.worst().score);
        if lanes.0 != 0 && self.best.is_single() {
            lanes = within(squares, root::<T>(squares.reduce_min()));
        }
        for lane in lanes {
            let score = root(squares[lane % LANES]);
            self.best.insert(Scored { score, element: row.reached(lane) });
        }
    }
}

#[inline(always)]
fn root<T: Scalar>(square: f64) -> T {
    T::from_f64(num_traits::Float::sqrt(square))
}

/// The lanes whose roots may be `distance` or less.
#[inline(always)]
fn within<S: Simd, T: Scalar>(squares: f64x8<S>, distance: T) -> LaneSet {
    let reach: f64 = axis_reach(distance).into();
    LaneSet(squares.simd_le(reach * reach).to_bitmask())
}
