//! Placing every point afresh: to give back memory, or in cells of another shape.

use alloc::vec::Vec;
use core::mem;

use orthant_geom::{Point, Scalar};

use super::Quadtree;
use crate::builder::Settings;
use crate::tree::Aspect;

/// The aspect is judged again after half as many new positions as there are points, which pays for
/// a rebuild, and this many more, which pays for the sample.
const LEAST_ARRIVALS_PER_REVIEW: usize = 64;
/// An aspect that is out by at most this many doublings stays, or chance would change it often.
const TOLERATED_DOUBLINGS: u32 = 1;

impl<V, T: Scalar> Quadtree<V, T> {
    /// Gives back the memory that removed points have left, by placing the others afresh. Their ids
    /// stay, and so do the ids that later inserts will return.
    ///
    /// Queries and iteration never pay for that memory, but `clone`, `clear` and dropping do.
    ///
    /// ```
    /// let mut tree = orthant_quadtree::Quadtree::new();
    /// for x in 0..10_000 {
    ///     tree.insert([f64::from(x), 0.0], x)?;
    /// }
    /// tree.retain(|id, _, _| id == 9_000);
    /// tree.shrink_to_fit();
    /// assert!(tree[9_000] == 9_000 && tree.heap_bytes() < 1_000);
    /// # Ok::<(), orthant_geom::Error>(())
    /// ```
    pub fn shrink_to_fit(&mut self) {
        self.rebuild(self.tree.settings);
        self.ids.shrink_to_fit();
        self.frames.shrink_to_fit();
        // A copy has no spare capacity.
        self.tree = self.tree.clone();
    }

    /// Keeps the cells of a tree with `mixed_units` in the shape of its points' spread. It is called
    /// before each point arrives.
    #[inline(never)]
    pub(super) fn review_aspect(&mut self) {
        self.arrivals_since_review += 1;
        if self.arrivals_since_review < self.tree.len / 2 + LEAST_ARRIVALS_PER_REVIEW {
            return;
        }
        self.arrivals_since_review = 0;
        let points: Vec<Point<T, 2>> = self.placed_points().map(|(_, point)| point).collect();
        let (settings, aspect) = (self.tree.settings, Aspect::of(&points));
        if aspect.0.abs_diff(settings.aspect.0) > TOLERATED_DOUBLINGS {
            self.rebuild(Settings { aspect, ..settings });
        }
    }

    fn rebuild(&mut self, settings: Settings) {
        // No review may start another rebuild in the middle of this one.
        let fresh = Self::with_settings(Settings { mixed_units: false, ..settings });
        let mut old = mem::replace(self, fresh);
        mem::swap(&mut self.ids, &mut old.ids);
        old.placed_points().for_each(|(id, point)| self.attach(id, point));
        self.tree.settings = settings;
    }

    /// The points in the leaves, with their ids.
    pub(super) fn placed_points(&self) -> impl Iterator<Item = (u32, Point<T, 2>)> {
        self.cells().flat_map(|cell| cell.points())
    }
}
