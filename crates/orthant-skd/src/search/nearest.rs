//! The nearest element, the few nearest, and the paper's candidates for the nearest.

use alloc::vec::Vec;

use fearless_simd::prelude::*;
use fearless_simd::{f32x8, f64x8};
use orthant_geom::internal::axis_reach;
use orthant_geom::{Limit, Point, Scalar};

use super::measure::{Measure, ToElement, ToFarthestCorner};
use super::nearest_iter::NearestIter;
use super::ordered::search;
use super::quest::{Quest, Row};
use super::region::Region;
use super::{Reached, Scored};
use crate::element::Form;
use crate::frame::Frame;
use crate::geometry::widen;
use crate::kernels::{LaneSet, Spot};
use crate::node::{Boxes, LANES};
use crate::plate::Plates;
use crate::source::Source;
use crate::{Element, Nearest, NearestOptions, Proximity};

/// Up to this many neighbours are kept in a sorted list on the stack. More come from a queue.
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
    let mut quest = Closest::new(point, [Scored::bar(options.max_distance)], ToElement);
    if let Some((id, slot)) = options.hint.and_then(|id| Some((id, tree.slot_of_id(id)?))) {
        quest.offer(Reached { id, slot: slot as u32 }, &tree.elements()[slot]);
    }
    search(&mut tree, &mut quest);
    let [best] = quest.best;
    best.is_element().then(|| best.nearest_to(point, tree.elements()))
}

#[inline]
pub(crate) fn k_nearest_into<T: Scalar, const D: usize>(
    mut tree: impl Source<T, D, Element: Element<T, D> + Proximity<T, D>>,
    point: Point<T, D>,
    limit: Limit<T>,
    found: &mut Vec<Nearest<T, D>>,
) {
    let count = limit.count().min(tree.elements().len());
    if count > FEW {
        found.extend(NearestIter::new(tree, point, limit.max_distance()).take(count));
    } else if count > 0 && is_answerable(point, limit.max_distance()) {
        let best = &mut [Scored::bar(limit.max_distance()); FEW][..count];
        search(&mut tree, &mut Closest::new(point, &mut *best, ToElement));
        let len = best.partition_point(Scored::is_element);
        found.extend(best[..len].iter().map(|best| best.nearest_to(point, tree.elements())));
    }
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
    let measure = ToFarthestCorner { epsilon };
    let mut quest = Closest::new(point, [Scored::bar(T::infinity())], measure);
    search(tree, &mut quest);
    Region::around(point, quest.best[0].score + epsilon)
}

/// Fills `best`, which is sorted and not empty, with the closest elements.
struct Closest<T, List, M, const D: usize> {
    point: Point<T, D>,
    best: List,
    measure: M,
    /// How many leaves it has scanned.
    scanned: usize,
}

impl<T, List, M, const D: usize> Closest<T, List, M, D> {
    #[inline(always)]
    fn new(point: Point<T, D>, best: List, measure: M) -> Self {
        Self { point, best, measure, scanned: 0 }
    }
}

impl<T, List, M, E, const D: usize> Quest<E, D> for Closest<T, List, M, D>
where
    T: Scalar,
    List: AsRef<[Scored<T>]> + AsMut<[Scored<T>]>,
    M: Measure<T, E, D>,
{
    type Local = Spot<D>;

    const LOOKAHEAD: usize = 4;

    #[inline(always)]
    fn in_frame(&self, frame: &Frame<D>) -> Spot<D> {
        Spot::new(frame, &widen(self.point))
    }

    #[inline(always)]
    fn keys<S: Simd>(simd: S, spot: &Spot<D>, boxes: &Boxes<D>) -> f32x8<S> {
        spot.squares(simd, boxes)
    }

    #[inline(always)]
    fn limit(&self, spot: &Spot<D>) -> f32 {
        let best = self.best.as_ref();
        spot.limit(axis_reach(best[best.len() - 1].score).into())
    }

    #[inline(always)]
    fn offer(&mut self, reached: Reached, element: &E) {
        let best = self.best.as_mut();
        if let Some(score) = self.measure.distance(self.point, element, best[best.len() - 1].score)
        {
            insert(best, Scored { score, element: reached });
        }
    }

    #[inline(always)]
    fn wants_plates(&self) -> bool {
        D == 3 && matches!(M::form(&[]), Form::Triangles(_)) && self.scanned >= LEAVES_BEFORE_PLATES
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
    fn scans() -> bool {
        !matches!(M::form(&[]), Form::Other)
    }

    #[inline(always)]
    fn scan<S: Simd>(&mut self, simd: S, row: Row<E>) {
        let Some(squares) = M::squares(simd, self.point, row.elements) else { return };
        let best = self.best.as_mut();
        self.scanned += 1;
        let mut lanes = within(squares, best[best.len() - 1].score);
        if lanes.0 != 0 && best.len() == 1 {
            lanes = within(squares, root::<T>(squares.reduce_min()));
        }
        for lane in lanes {
            insert(best, Scored { score: root(squares[lane % LANES]), element: row.reached(lane) });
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

/// Puts `new` in its place in a sorted list, if it beats the last.
#[inline(always)]
fn insert<T: Scalar>(best: &mut [Scored<T>], new: Scored<T>) {
    let mut place = best.len() - 1;
    if new.beats(&best[place]) {
        while place > 0 && new.beats(&best[place - 1]) {
            best[place] = best[place - 1];
            place -= 1;
        }
        best[place] = new;
    }
}
