//! Nearest queries.
//!
//! Neighbours are ordered by their reported distance, then by id. Several squares can share one
//! root, so pruning compares squares with a *reach* that admits every square of a tying distance.
//!
//! Each query first tries a short cut from the points round it, and proves the result or gives up.
//! The [`descent`] from the root then answers whatever is left.

mod closest;
mod descent;
mod guess;
mod iter;
mod order;
mod several;
mod single;

use alloc::vec::Vec;
use core::cmp::Ordering;

use fearless_simd::dispatch;
use orthant_geom::{Limit, Neighbor, Point, Scalar};

pub use iter::NearestIter;

use crate::tree::Tree;
use guess::{CAPACITY, MAX_K, SMALL_CAPACITY, SMALL_K};
use single::Guess;

impl<T: Scalar> Tree<T> {
    pub fn nearest(&self, query: Point<T, 2>) -> Option<Neighbor<T>> {
        if has_nan(query) {
            return None;
        }
        match dispatch!(self.level(), simd => single::guess(simd, self, query)) {
            Guess::Proved(found) => Some(found),
            Guess::Within(square) => {
                dispatch!(self.level(), simd => single::nearest(simd, self, query, square))
            }
        }
    }

    pub fn k_nearest_into(
        &self,
        query: Point<T, 2>,
        limit: Limit<T>,
        found: &mut Vec<Neighbor<T>>,
    ) {
        let (k, max_distance) = (limit.count().min(self.len), limit.max_distance());
        if k == 0 || has_nan(query) || max_distance.is_nan() || max_distance < T::zero() {
            return;
        }
        if k == 1 {
            return found.extend(self.nearest(query).filter(|one| one.distance <= max_distance));
        }
        let limit = Limit::new(k).within(max_distance);
        let is_done = if k <= SMALL_K {
            self.guess_k_nearest::<SMALL_CAPACITY>(query, limit, found)
        } else {
            k <= MAX_K && self.guess_k_nearest::<CAPACITY>(query, limit, found)
        };
        if !is_done {
            dispatch!(self.level(), simd => several::k_nearest(simd, self, query, limit, found));
        }
    }

    #[inline(always)]
    fn guess_k_nearest<const ROOM: usize>(
        &self,
        query: Point<T, 2>,
        limit: Limit<T>,
        found: &mut Vec<Neighbor<T>>,
    ) -> bool {
        dispatch!(self.level(), simd => {
            guess::k_nearest::<T, _, ROOM>(simd, self, query, limit, found)
        })
    }
}

#[inline]
fn has_nan<T: Scalar>(query: Point<T, 2>) -> bool {
    query.x().is_nan() || query.y().is_nan()
}

/// The order of results. No distance is NaN.
#[inline]
fn by_distance_then_id<T: Scalar>(a: &Neighbor<T>, b: &Neighbor<T>) -> Ordering {
    (a.distance, a.id).partial_cmp(&(b.distance, b.id)).unwrap_or(Ordering::Equal)
}
