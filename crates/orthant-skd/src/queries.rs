//! The public queries, given to both trees by one macro so that they cannot drift apart.

use alloc::vec::Vec;

use orthant_geom::{Limit, Point, Scalar};

use crate::form::is_built_in;
use crate::margin::{Margin, safety_box};
use crate::search::nearest_iter::NearestIter;
use crate::search::region::Region;
use crate::search::{cast, nearest, walk};
use crate::source::{Source, Summary};
use crate::{
    AdjacentTo, ContainedIn, Element, Encloses, Hit, HitBy, LazySkdTree, Locate, Location, Matches,
    Meets, Nearest, NearestOptions, Proximity, Query, Relation, SkdTree, Trace,
};

/// The getters, for a tree with the fields `elements` and `summary` and the method `get`.
macro_rules! contents {
    () => {
        /// The number of elements.
        pub fn len(&self) -> usize {
            self.elements.len()
        }

        /// Whether there are no elements.
        pub fn is_empty(&self) -> bool {
            self.elements.is_empty()
        }

        /// The least box that holds every safety box, or `None` if there are no elements.
        pub fn bounds(&self) -> Option<orthant_geom::Aabb<T, D>> {
            self.summary.root.map(|(_, bounds)| bounds)
        }

        /// How far each safety box reaches beyond its element's box.
        pub fn epsilon(&self) -> T {
            self.summary.epsilon
        }

        /// The most elements in a leaf.
        pub fn leaf_size(&self) -> usize {
            self.settings.leaf_size
        }

        /// The box of the element with this id, grown by ε.
        pub fn safety_box(&self, id: u32) -> Option<orthant_geom::Aabb<T, D>> {
            self.get(id).map(|element| crate::margin::safety_box(element, self.epsilon()))
        }

        fn describe(&self, mut out: core::fmt::DebugStruct<'_, '_>) -> core::fmt::Result {
            out.field("len", &self.len()).field("bounds", &self.bounds());
            out.field("epsilon", &self.epsilon()).finish_non_exhaustive()
        }
    };
}
pub(crate) use contents;

/// The start of an example.
macro_rules! example {
    () => {
        "```
# use orthant_geom::*;
# use orthant_skd::*;
# let square = |x: f64, side: f64| Aabb::new([x, 0.0], [x + side, side]);
# let tree = SkdTree::new([square(0.0, 2.0), square(2.0, 1.0), square(6.0, 4.0)]).unwrap();
// The tree holds three squares on the x axis: from 0 to 2, from 2 to 3 and from 6 to 10."
    };
}

/// The query for one of the paper's relations.
macro_rules! relation {
    ($(#[$docs:meta])* $name:ident($($mut:ident)?): $relation:ident, $Trait:ident::$test:ident) => {
        $(#[$docs])*
        #[inline]
        pub fn $name<Q: Query<T, D> + ?Sized>(&$($mut)? self, query: &Q) -> impl Iterator<Item = u32>
        where
            E: $Trait<Q>,
        {
            let region = Region::of_answers(Relation::$relation, query, &self);
            let margin = Margin::for_answers(&self, is_built_in(query));
            walk::passing(self, region, margin, move |element| element.$test(query))
        }
    };
}

macro_rules! queries {
    ($($mut:ident)?) => {
        /// The ids of the elements whose safety boxes meet the query, found as they are asked for.
        ///
        /// A safety box is tested against a ball, a segment or a ray itself, and against the box of
        /// any other query. The order is unspecified, but the same on every run.
        ///
        #[doc = example!()]
        /// assert_eq!(tree.candidates(&Aabb::new([2.5, 0.0], [7.0, 1.0])).count(), 2);
        /// ```
        #[inline]
        pub fn candidates<'t, Q: Query<T, D> + ?Sized>(
            &'t $($mut)? self,
            query: &Q,
        ) -> impl Iterator<Item = u32> + use<'t, Q, E, T, D> {
            walk::admitted(self, Region::meeting(query))
        }

        /// Appends the [`candidates`](Self::candidates). This is the fastest way to get them all.
        #[inline]
        pub fn candidates_into<Q: Query<T, D> + ?Sized>(&$($mut)? self, query: &Q, ids: &mut Vec<u32>) {
            walk::admitted_into(self, Region::meeting(query), ids);
        }

        /// The ids of the elements whose safety boxes allow them to stand in a relation to the
        /// query. They always include the final answers.
        ///
        #[doc = example!()]
        /// let window = Aabb::new([1.0, 0.0], [7.0, 7.0]);
        /// assert_eq!(tree.candidates_for(Relation::Containment, &window).collect::<Vec<_>>(), [1]);
        /// ```
        pub fn candidates_for<'t, Q: Query<T, D> + ?Sized>(
            &'t $($mut)? self,
            relation: Relation,
            query: &Q,
        ) -> impl Iterator<Item = u32> + use<'t, Q, E, T, D> {
            let (region, room) = Region::of(relation, query, Source::summary(&self));
            let Summary { epsilon, margin, .. } = *Source::summary(&self);
            walk::passing(self, region, margin, move |element| {
                let aabb = safety_box(element, epsilon);
                region.admits(&aabb) && room.contains(&aabb)
            })
        }

        /// The ids of the elements that have a point in common with the query, found as they are
        /// asked for. The iterator borrows the query.
        ///
        #[doc = example!()]
        /// assert_eq!(tree.intersecting(&Circle::new([5.0, 0.0], 2.0)).count(), 2);
        /// ```
        #[inline]
        pub fn intersecting<Q: Query<T, D> + ?Sized>(&$($mut)? self, query: &Q) -> impl Iterator<Item = u32>
        where
            E: Meets<Q>,
        {
            let margin = Margin::for_answers(&self, is_built_in(query));
            walk::passing(self, Region::meeting(query), margin, move |element| element.meets(query))
        }

        /// The ids of the elements that hold a point, which may be any crate's.
        ///
        #[doc = example!()]
        /// assert_eq!(tree.containing((7.0, 1.0)).collect::<Vec<_>>(), [2]);
        /// ```
        #[inline]
        pub fn containing(&$($mut)? self, point: impl Into<[T; D]>) -> impl Iterator<Item = u32>
        where
            E: Meets<Point<T, D>>,
        {
            let (point, margin) = (Point::new(point), Margin::for_answers(&self, true));
            walk::passing(self, Region::meeting(&point), margin, move |element| element.meets(&point))
        }

        /// Appends what [`intersecting`](Self::intersecting) yields.
        #[inline]
        pub fn intersecting_into<Q: Query<T, D> + ?Sized>(&$($mut)? self, query: &Q, ids: &mut Vec<u32>)
        where
            E: Meets<Q>,
        {
            ids.extend(self.intersecting(query));
        }

        relation! {
            /// The ids of the elements that are the same set of points as the query.
            matching($($mut)?): ExactMatch, Matches::matches
        }

        relation! {
            /// The ids of the elements that hold all of the query.
            enclosing($($mut)?): Enclosure, Encloses::encloses
        }

        relation! {
            /// The ids of the elements that lie wholly in the query.
            contained_in($($mut)?): Containment, ContainedIn::is_contained_in
        }

        relation! {
            /// The ids of the elements that meet the query, but whose interiors do not meet its
            /// interior.
            ///
            #[doc = example!()]
            /// let second = Aabb::new([2.0, 0.0], [3.0, 1.0]);
            /// assert_eq!(tree.adjacent_to(&second).collect::<Vec<_>>(), [0]);
            /// ```
            adjacent_to($($mut)?): Adjacency, AdjacentTo::is_adjacent_to
        }

        /// The elements that hold a point, each with the point's local coordinates in it.
        ///
        /// ```
        /// # use orthant_geom::Triangle;
        /// let tree = orthant_skd::SkdTree::new([Triangle::new([0.0, 0.0], [4.0, 0.0], [0.0, 4.0])])?;
        /// let found = tree.locate([1.0, 2.0]).next().unwrap();
        /// assert_eq!((found.id, found.coordinates), (0, [0.25, 0.25, 0.5]));
        /// # Ok::<(), orthant_geom::Error>(())
        /// ```
        #[inline]
        pub fn locate(&$($mut)? self, point: impl Into<[T; D]>) -> impl Iterator<Item = Location<E::Coordinates>>
        where
            E: Locate<T, D>,
        {
            let (point, margin) = (Point::new(point), Margin::for_answers(&self, true));
            walk::answers(self, Region::meeting(&point), margin, move |id, element, _| {
                element.local_coordinates(point).map(|coordinates| Location { id, coordinates })
            })
        }

        /// The first element that a ray or a segment meets, and of several the one with the lowest
        /// id. `None` if there is none, or the query has a NaN or an infinity.
        ///
        #[doc = example!()]
        /// let hit = tree.first_hit(&Ray::new([4.0, 0.5], [-0.5, 0.0])).unwrap();
        /// assert_eq!((hit.id, hit.t), (1, 2.0));
        /// ```
        #[inline]
        pub fn first_hit<P: Trace<T, D>>(&$($mut)? self, trace: &P) -> Option<Hit<T>>
        where
            E: HitBy<T, P>,
        {
            cast::first_hit(self, trace)
        }

        /// Whichever hit is found first, which is enough to tell whether a line of sight is blocked.
        #[inline]
        pub fn any_hit<P: Trace<T, D>>(&$($mut)? self, trace: &P) -> Option<Hit<T>>
        where
            E: HitBy<T, P>,
        {
            self.hits(trace).next()
        }

        /// Every element that a ray or a segment meets, each once, found as it is asked for. They
        /// are not in order along the ray.
        #[inline]
        pub fn hits<P: Trace<T, D>>(&$($mut)? self, trace: &P) -> impl Iterator<Item = Hit<T>>
        where
            E: HitBy<T, P>,
        {
            let margin = Margin::for_answers(&self, true);
            walk::answers(self, Region::meeting(trace), margin, move |id, element, _| {
                element.hit_by(trace).map(|t| Hit { id, t })
            })
        }

        /// The nearest element, and of several the one with the lowest id. `None` if there are no
        /// elements or the query has a NaN.
        ///
        #[doc = example!()]
        /// let found = tree.nearest([5.0, 3.0]).unwrap();
        /// assert_eq!((found.id, found.distance, found.point.coords()), (2, 1.0, [6.0, 3.0]));
        /// ```
        #[inline]
        pub fn nearest(&$($mut)? self, point: impl Into<[T; D]>) -> Option<Nearest<T, D>>
        where
            E: Proximity<T, D>,
        {
            self.nearest_with(point, NearestOptions::new())
        }

        /// [`nearest`](Self::nearest), with a hint or a greatest distance.
        ///
        #[doc = example!()]
        /// let options = NearestOptions::new().hint(0);
        /// assert_eq!(tree.nearest_with([5.0, 3.0], options).map(|found| found.id), Some(2));
        /// assert_eq!(tree.nearest_with([5.0, 3.0], options.within(0.5)), None);
        /// ```
        #[inline]
        pub fn nearest_with(
            &$($mut)? self,
            point: impl Into<[T; D]>,
            options: NearestOptions<T>,
        ) -> Option<Nearest<T, D>>
        where
            E: Proximity<T, D>,
        {
            nearest::nearest(self, Point::new(point), options)
        }

        /// The nearest elements, by distance and then id. `limit` is their number, or a [`Limit`]
        /// that also gives a greatest distance.
        ///
        #[doc = example!()]
        /// assert_eq!(tree.k_nearest([4.0, 0.0], 10).len(), 3);
        /// assert_eq!(tree.k_nearest([4.0, 0.0], Limit::new(10).within(1.0)).len(), 1);
        /// ```
        pub fn k_nearest(
            &$($mut)? self,
            point: impl Into<[T; D]>,
            limit: impl Into<Limit<T>>,
        ) -> Vec<Nearest<T, D>>
        where
            E: Proximity<T, D>,
        {
            let mut found = Vec::new();
            self.k_nearest_into(point, limit, &mut found);
            found
        }

        /// Appends what [`k_nearest`](Self::k_nearest) returns.
        #[inline]
        pub fn k_nearest_into(
            &$($mut)? self,
            point: impl Into<[T; D]>,
            limit: impl Into<Limit<T>>,
            found: &mut Vec<Nearest<T, D>>,
        ) where
            E: Proximity<T, D>,
        {
            nearest::k_nearest_into(self, Point::new(point), limit.into(), found);
        }

        /// Every element, by distance and then id, found as it is asked for. Use it when which
        /// elements count depends on a filter. It keeps a queue on the heap.
        pub fn nearest_iter(&$($mut)? self, point: impl Into<[T; D]>) -> impl Iterator<Item = Nearest<T, D>>
        where
            E: Proximity<T, D>,
        {
            NearestIter::new(self, Point::new(point))
        }

        /// The ids of the elements that may be nearest, going by safety boxes alone.
        ///
        /// Some element is no farther than the least distance to a safety box's farthest corner.
        /// The candidates are those whose safety boxes come within that distance plus ε.
        ///
        #[doc = example!()]
        /// assert_eq!(tree.nearest_candidates([3.0, 0.5]).count(), 2);
        /// ```
        pub fn nearest_candidates(&$($mut)? self, point: impl Into<[T; D]>) -> impl Iterator<Item = u32> {
            let mut tree = self;
            let region = nearest::candidate_region(&mut tree, Point::new(point));
            walk::admitted(tree, region)
        }
    };
}

/// # Queries
impl<E: Element<T, D>, T: Scalar, const D: usize> SkdTree<E, T, D> {
    queries!();
}

/// # Queries
impl<E: Element<T, D>, T: Scalar, const D: usize> LazySkdTree<E, T, D> {
    queries!(mut);
}
