//! The nearest element, the few nearest, and the paper's candidates for the nearest.

use alloc::vec::Vec;

use fearless_simd::{Simd, f32x8};
use orthant_geom::internal::axis_reach;
use orthant_geom::{Distance, Limit, Point, Scalar};

use super::nearest_iter::NearestIter;
use super::ordered::{Quest, search};
use super::region::Region;
use super::{Reached, Scored};
use crate::frame::Frame;
use crate::geometry::widen;
use crate::kernels::Spot;
use crate::node::{Boxes, Source, safety_box};
use crate::{Element, Nearest, NearestOptions, Proximity};

/// Up to this many neighbours are kept in a sorted list on the stack. More come from a queue.
const FEW: usize = 32;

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
    mut tree: impl Source<T, D, Element: Proximity<T, D>>,
    point: Point<T, D>,
    options: NearestOptions<T>,
) -> Option<Nearest<T, D>> {
    if !is_answerable(point, options.max_distance) {
        return None;
    }
    let mut quest =
        Closest { point, best: [Scored::bar(options.max_distance)], measure: ToElement };
    if let Some((id, slot)) = options.hint.and_then(|id| Some((id, tree.slot_of_id(id)?))) {
        quest.offer(Reached { id, slot: slot as u32 }, &tree.elements()[slot]);
    }
    search(&mut tree, &mut quest);
    let [best] = quest.best;
    best.is_element().then(|| best.nearest_to(point, tree.elements()))
}

#[inline]
pub(crate) fn k_nearest_into<T: Scalar, const D: usize>(
    mut tree: impl Source<T, D, Element: Proximity<T, D>>,
    point: Point<T, D>,
    limit: Limit<T>,
    found: &mut Vec<Nearest<T, D>>,
) {
    let count = limit.count().min(tree.elements().len());
    if count > FEW {
        found.extend(NearestIter::new(tree, point, limit.max_distance()).take(count));
    } else if count > 0 && is_answerable(point, limit.max_distance()) {
        let best = &mut [Scored::bar(limit.max_distance()); FEW][..count];
        search(&mut tree, &mut Closest { point, best: &mut *best, measure: ToElement });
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
    let mut quest = Closest { point, best: [Scored::bar(T::infinity())], measure };
    search(tree, &mut quest);
    Region::around(point, quest.best[0].score + epsilon)
}

/// A distance to an element that is no less than the distance to its safety box.
trait Measure<T, E, const D: usize> {
    /// It may be `None` instead, if it is above `limit`.
    fn distance(&self, point: Point<T, D>, element: &E, limit: T) -> Option<T>;
}

struct ToElement;

impl<T: Scalar, E: Proximity<T, D>, const D: usize> Measure<T, E, D> for ToElement {
    #[inline(always)]
    fn distance(&self, point: Point<T, D>, element: &E, limit: T) -> Option<T> {
        if element.is_beyond(point, limit) {
            return None;
        }
        Some(element.distance_to(point))
    }
}

/// The paper's pessimistic distance.
struct ToFarthestCorner<T> {
    epsilon: T,
}

impl<T: Scalar, E: Element<T, D>, const D: usize> Measure<T, E, D> for ToFarthestCorner<T> {
    #[inline(always)]
    fn distance(&self, point: Point<T, D>, element: &E, _: T) -> Option<T> {
        Some(point.max_distance(&safety_box(element, self.epsilon)))
    }
}

/// Fills `best`, which is sorted and not empty, with the closest elements.
struct Closest<T, List, M, const D: usize> {
    point: Point<T, D>,
    best: List,
    measure: M,
}

impl<T, List, M, E, const D: usize> Quest<E, D> for Closest<T, List, M, D>
where
    T: Scalar,
    List: AsRef<[Scored<T>]> + AsMut<[Scored<T>]>,
    M: Measure<T, E, D>,
{
    type Local = Spot<D>;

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
        let mut place = best.len() - 1;
        let Some(score) = self.measure.distance(self.point, element, best[place].score) else {
            return;
        };
        let new = Scored { score, element: reached };
        if new.beats(&best[place]) {
            while place > 0 && new.beats(&best[place - 1]) {
                best[place] = best[place - 1];
                place -= 1;
            }
            best[place] = new;
        }
    }
}
