//! Many queries at once.
//!
//! They are answered in Z-order rather than as given, so that each finds in the cache what the one
//! before it loaded.

use alloc::vec::Vec;

use orthant_geom::internal::parallel;
use orthant_geom::{Groups, Limit, Point, Scalar};

use crate::geometry::{Coords, Extent, widen};
use crate::{Element, Hit, HitBy, Meets, Nearest, Proximity, Query, SkdTree, Trace};

/// Fewer queries than this are not worth handing to another thread.
const LEAST_QUERIES_PER_TASK: usize = 128;
/// The same for finding their places in the order, which is quicker.
const LEAST_PLACES_PER_TASK: usize = 2048;
/// The halvings of space that order a batch. More would cost more than they save.
const ORDER_BITS: usize = 15;

/// # Batches
///
/// A batch answers its queries in an order that suits the cache, and with the `rayon` feature on
/// the current thread pool. Its results are in the order of the queries.
impl<E: Element<T, D> + Sync, T: Scalar, const D: usize> SkdTree<E, T, D> {
    /// [`nearest`](Self::nearest) for each of many points.
    pub fn nearest_batch<P: Into<[T; D]> + Copy + Sync>(
        &self,
        points: impl AsRef<[P]>,
    ) -> Vec<Option<Nearest<T, D>>>
    where
        E: Proximity<T, D>,
    {
        let place = |&point: &P| widen(point);
        firsts(
            self.batch(points.as_ref(), place, 1, |&point, found| {
                found.extend(self.nearest(point))
            }),
        )
    }

    /// [`k_nearest`](Self::k_nearest) for each of many points.
    ///
    /// ```
    /// let tree = orthant_skd::SkdTree::new([[0.0, 0.0], [3.0, 4.0], [9.0, 9.0]])?;
    /// let found = tree.k_nearest_batch([[8.0, 8.0], [1.0, 1.0]], 2);
    /// assert_eq!([found[0][0].id, found[1][0].id], [2, 0]);
    /// # Ok::<(), orthant_geom::Error>(())
    /// ```
    pub fn k_nearest_batch<P: Into<[T; D]> + Copy + Sync>(
        &self,
        points: impl AsRef<[P]>,
        limit: impl Into<Limit<T>>,
    ) -> Groups<Nearest<T, D>>
    where
        E: Proximity<T, D>,
    {
        let limit: Limit<T> = limit.into();
        let expected = if limit.max_distance() == T::infinity() { limit.count() } else { 0 };
        self.batch(
            points.as_ref(),
            |&point| widen(point),
            expected.min(self.len()),
            |&point, found| self.k_nearest_into(Point::new(point), limit, found),
        )
    }

    /// [`first_hit`](Self::first_hit) for each of many rays or segments.
    pub fn first_hit_batch<P: Trace<T, D> + Sync>(
        &self,
        traces: impl AsRef<[P]>,
    ) -> Vec<Option<Hit<T>>>
    where
        E: HitBy<T, P>,
    {
        let place = |trace: &P| trace.path().map_or([0.0; D], |path| path.origin);
        firsts(
            self.batch(traces.as_ref(), place, 1, |trace, hits| hits.extend(self.first_hit(trace))),
        )
    }

    /// The elements [`intersecting`](Self::intersecting) each of many queries.
    pub fn join<Q: Query<T, D> + Sync>(&self, queries: impl AsRef<[Q]>) -> Groups<u32>
    where
        E: Meets<Q>,
    {
        let place = |query: &Q| widen(query.search_box().center());
        self.batch(queries.as_ref(), place, 0, |query, ids| self.intersecting_into(query, ids))
    }

    fn batch<Q: Sync, R: Send>(
        &self,
        queries: &[Q],
        place: impl Fn(&Q) -> Coords<D> + Sync,
        expected: usize,
        answer: impl Fn(&Q, &mut Vec<R>) + Sync,
    ) -> Groups<R> {
        let space = self.bounds().map_or(Extent::EMPTY, |bounds| Extent::of(&bounds));
        let mut cells = parallel::tabulate(queries.len(), LEAST_PLACES_PER_TASK, |query| {
            (z_order(&space, &place(&queries[query])), query)
        });
        cells.sort_unstable_by_key(|&(cell, _)| cell);
        let schedule: Vec<usize> = cells.into_iter().map(|(_, query)| query).collect();
        parallel::answer_all(&schedule, LEAST_QUERIES_PER_TASK, expected, |query, results| {
            answer(&queries[query], results);
        })
    }
}

fn firsts<R: Copy>(groups: Groups<R>) -> Vec<Option<R>> {
    groups.iter().map(|results| results.first().copied()).collect()
}

/// The place on the Z curve of the cell of `space` that is nearest to the point.
fn z_order<const D: usize>(space: &Extent<D>, point: &Coords<D>) -> u16 {
    let cell: [u16; D] = core::array::from_fn(|axis| {
        ((point[axis] - space.min[axis]) / (space.max[axis] - space.min[axis]) * 65536.0) as u16
    });
    (0..ORDER_BITS).fold(0, |code, bit| code << 1 | cell[bit % D] >> (15 - bit / D) & 1)
}
