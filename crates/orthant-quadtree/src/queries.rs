//! The public queries, given to both trees by one macro so that they cannot drift apart.

use alloc::vec::Vec;

use orthant_geom::{Aabb, Groups, Limit, Neighbor, Point, Scalar};

use crate::{Cells, NearestIter, PackedQuadtree, Quadtree, RangeIter, SearchStats, Shape};

/// The start of an example: `tree` holds (0, 0), (3, 4) and (9, 9), with ids 0, 1 and 2.
macro_rules! example {
    () => {
        "```
# use orthant_geom::*;
# let tree = orthant_quadtree::PackedQuadtree::new([[0.0, 0.0], [3.0, 4.0], [9.0, 9.0]]).unwrap();
// The tree holds (0, 0), (3, 4) and (9, 9)."
    };
}

macro_rules! queries {
    () => {
        /// The number of points.
        pub fn len(&self) -> usize {
            self.tree.len
        }

        /// Whether there are no points.
        pub fn is_empty(&self) -> bool {
            self.tree.len == 0
        }

        /// A box that holds the points, as [tight](crate::Cell::bounds) as a cell's, if there are any.
        pub fn bounds(&self) -> Option<Aabb<T, 2>> {
            self.tree.bounds()
        }

        /// The most points that a leaf holds, unless they are all equal.
        pub fn bucket_size(&self) -> usize {
            self.tree.settings.bucket_size
        }

        /// The ids of the points in a shape or on its boundary, found as they are asked for.
        ///
        /// The order is unspecified, but the same on every run. The shape may be borrowed or owned.
        ///
        #[doc = example!()]
        /// let east = Aabb::new([1.0, f64::NEG_INFINITY], [f64::INFINITY; 2]);
        /// assert_eq!(tree.range(&east).min(), Some(1));
        /// ```
        #[inline]
        pub fn range<S: Shape<T>>(&self, shape: S) -> RangeIter<'_, T, S> {
            RangeIter::new(&self.tree, shape)
        }

        /// Appends the ids of the points in a shape. This is the fastest way to get them all.
        ///
        #[doc = example!()]
        /// let mut ids = Vec::new();
        /// tree.range_into(&Circle::new([10.0, 10.0], 2.0), &mut ids);
        /// assert_eq!(ids, [2]);
        /// ```
        #[inline]
        pub fn range_into(&self, shape: &(impl Shape<T> + ?Sized), ids: &mut Vec<u32>) {
            self.tree.range_into(shape, ids);
        }

        /// The number of points in a shape. Points of covered cells are never read.
        #[inline]
        pub fn count(&self, shape: &(impl Shape<T> + ?Sized)) -> usize {
            self.tree.count(shape)
        }

        /// The ids of the points in each of many shapes. With the `rayon` feature it uses the
        /// current thread pool. For shapes of several kinds, pass `Box<dyn Shape + Sync>`.
        ///
        #[doc = example!()]
        /// let hits = tree.join([Circle::new([9.0, 8.0], 1.0), Circle::new([6.0, 6.0], 1.0)]);
        /// assert_eq!(hits[0], [2]);
        /// assert!(hits[1].is_empty());
        /// ```
        pub fn join<S: Shape<T> + Sync>(&self, shapes: impl AsRef<[S]>) -> Groups<u32> {
            self.tree.join(shapes.as_ref())
        }

        /// The nearest point, and of several the one with the lowest id. `None` if there are no
        /// points or the query has a NaN.
        ///
        #[doc = example!()]
        /// assert_eq!(tree.nearest([3.0, 6.0]), Some(Neighbor { id: 1, distance: 2.0 }));
        /// ```
        #[inline]
        pub fn nearest(&self, point: impl Into<[T; 2]>) -> Option<Neighbor<T>> {
            self.tree.nearest(Point::new(point))
        }

        /// The nearest points, by distance and then id. `limit` is their number, or a [`Limit`] that
        /// also gives a greatest distance.
        ///
        #[doc = example!()]
        /// assert_eq!(tree.k_nearest([0.0, 0.0], 10).len(), 3);
        /// assert_eq!(tree.k_nearest([0.0, 0.0], Limit::new(10).within(5.0)).len(), 2);
        /// ```
        pub fn k_nearest(
            &self,
            point: impl Into<[T; 2]>,
            limit: impl Into<Limit<T>>,
        ) -> Vec<Neighbor<T>> {
            let mut found = Vec::new();
            self.k_nearest_into(point, limit, &mut found);
            found
        }

        /// Appends what [`k_nearest`](Self::k_nearest) returns.
        #[inline]
        pub fn k_nearest_into(
            &self,
            point: impl Into<[T; 2]>,
            limit: impl Into<Limit<T>>,
            found: &mut Vec<Neighbor<T>>,
        ) {
            self.tree.k_nearest_into(Point::new(point), limit.into(), found);
        }

        /// Every point, by distance and then id, found as it is asked for. Use it when which points
        /// count depends on a filter. It keeps a queue on the heap.
        ///
        #[doc = example!()]
        /// let is_open = [false, false, true];
        /// let shop = tree.nearest_iter([1.0, 1.0]).find(|found| is_open[found.id as usize]);
        /// assert_eq!(shop.map(|found| found.id), Some(2));
        /// ```
        pub fn nearest_iter(&self, point: impl Into<[T; 2]>) -> NearestIter<'_, T> {
            NearestIter::new(&self.tree, Point::new(point))
        }

        /// [`nearest`](Self::nearest) for each of many points, as a
        /// [batch](Self::k_nearest_batch).
        pub fn nearest_batch<P: Into<[T; 2]> + Copy + Sync>(
            &self,
            points: impl AsRef<[P]>,
        ) -> Vec<Option<Neighbor<T>>> {
            self.tree.nearest_batch(points.as_ref())
        }

        /// [`k_nearest`](Self::k_nearest) for each of many points. It answers them in an order that
        /// suits the cache, and with the `rayon` feature on the current thread pool.
        ///
        #[doc = example!()]
        /// let found = tree.k_nearest_batch([[8.0, 8.0], [1.0, 1.0]], 2);
        /// assert_eq!([found[0][0].id, found[1][0].id], [2, 0]);
        /// ```
        pub fn k_nearest_batch<P: Into<[T; 2]> + Copy + Sync>(
            &self,
            points: impl AsRef<[P]>,
            limit: impl Into<Limit<T>>,
        ) -> Groups<Neighbor<T>> {
            self.tree.k_nearest_batch(points.as_ref(), limit.into())
        }

        /// The cells that hold points, depth first, each before its children. How points are
        /// divided among cells may change between releases. A large [`Quadtree`] keeps its few
        /// newest points in one more leaf at depth 0, which overlaps the others.
        ///
        #[doc = example!()]
        /// let leaves = tree.cells().filter(|cell| cell.is_leaf());
        /// assert_eq!(leaves.map(|leaf| leaf.points().len()).sum::<usize>(), 3);
        /// ```
        pub fn cells(&self) -> Cells<'_, T> {
            Cells::new(&self.tree)
        }

        /// Searches from the root, and reports the work done in place of the points.
        ///
        /// Other range queries do the same work, except that a small built-in shape other than a
        /// band skips the upper levels, or jumps straight to the points near it.
        ///
        #[doc = example!()]
        /// let stats = tree.search_stats(&Circle::new([5.0, 5.0], 20.0));
        /// assert_eq!((stats.points_found, stats.points_tested), (3, 0));
        /// ```
        pub fn search_stats(&self, shape: &(impl Shape<T> + ?Sized)) -> SearchStats {
            self.tree.search_stats(shape)
        }
    };
}

/// # Queries
impl<T: Scalar> PackedQuadtree<T> {
    queries!();
}

/// # Queries
impl<V, T: Scalar> Quadtree<V, T> {
    queries!();
}
