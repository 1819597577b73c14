//! Many queries at once.
//!
//! They are answered in Z-order rather than as given, so that each finds in the cache what the one
//! before it loaded.

use alloc::vec::Vec;

use orthant_geom::internal::parallel;
use orthant_geom::{Groups, Limit, Neighbor, Point, Scalar};

use crate::Shape;
use crate::packed::{cells_of, grid_levels, sorted_positions};
use crate::tree::{Quantiser, Tree};

/// Fewer nearest queries than this are not worth handing to another thread.
const LEAST_QUERIES_PER_TASK: usize = 512;
/// About this many queries share a cell of the schedule. A finer order costs more than it saves.
const QUERIES_PER_CELL: usize = 24;

impl<T: Scalar> Tree<T> {
    pub fn nearest_batch<P: Into<[T; 2]> + Copy + Sync>(
        &self,
        queries: &[P],
    ) -> Vec<Option<Neighbor<T>>> {
        let groups = self.k_nearest_batch(queries, Limit::new(1));
        groups.iter().map(|found| found.first().copied()).collect()
    }

    pub fn k_nearest_batch<P: Into<[T; 2]> + Copy + Sync>(
        &self,
        queries: &[P],
        limit: Limit<T>,
    ) -> Groups<Neighbor<T>> {
        // Without a greatest distance, the size of the answer is known.
        let expected =
            if limit.max_distance() == T::infinity() { limit.count().min(self.len) } else { 0 };
        let schedule = self.schedule(queries);
        // Gathered apart from the searches, so that these scattered reads overlap.
        let in_order: Vec<[T; 2]> =
            parallel::tabulate(queries.len(), LEAST_QUERIES_PER_TASK, |turn| {
                queries[schedule[turn]].into()
            });
        parallel::answer_in_turn(&schedule, LEAST_QUERIES_PER_TASK, expected, |turn, found| {
            self.k_nearest_into(Point::new(in_order[turn]), limit, found);
        })
    }

    pub fn join(&self, shapes: &[impl Shape<T> + Sync]) -> Groups<u32> {
        let centers: Vec<Point<T, 2>> =
            shapes.iter().map(|shape| shape.search_box().center()).collect();
        let schedule = self.schedule(&centers);
        // One shape can be any amount of work, so even two are worth sharing.
        parallel::answer_all(&schedule, 1, 0, |shape, ids| self.range_into(&shapes[shape], ids))
    }

    /// The positions of the queries, in Z-order.
    fn schedule<P: Into<[T; 2]> + Copy + Sync>(&self, queries: &[P]) -> Vec<usize> {
        let Some(bounds) = self.bounds().filter(|_| u32::try_from(queries.len()).is_ok()) else {
            return (0..queries.len()).collect();
        };
        let levels = grid_levels(queries.len(), QUERIES_PER_CELL);
        let grid = Quantiser::fitted(&bounds, levels, self.settings.aspect);
        let (order, _) = sorted_positions(&cells_of(queries, &grid, self.level()), &grid);
        order.into_iter().map(|query| query as usize).collect()
    }
}
