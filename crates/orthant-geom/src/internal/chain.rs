//! A polygon's edges in short stretches, each with a box that lets a search pass it over whole.

use alloc::vec::Vec;
use core::ops::Range;

use crate::scalar::ordered;
use crate::{Aabb, Point, Scalar};

/// The most edges in a chain: one vector of them. Longer chains are fewer to test, but more edges
/// are read for each that is near.
pub const CHAIN_EDGES: usize = 8;
/// A polygon with no more vertices than this is quicker to search than to divide.
const MAX_PLAIN_VERTICES: usize = 48;

/// Consecutive edges of one ring.
#[derive(Clone, Debug, PartialEq)]
pub struct Chain<T> {
    /// Edge `i` runs from point `i` of the path to the next.
    pub edges: Range<u32>,
    /// The least box that holds them.
    pub bounds: Aabb<T, 2>,
}

impl<T: Scalar> Chain<T> {
    /// The chains of closed rings that lie end to end in `path`.
    pub(crate) fn along(path: &[Point<T, 2>], ring_ends: &[u32]) -> Vec<Self> {
        if path.len() <= MAX_PLAIN_VERTICES {
            return Vec::new();
        }
        let mut chains = Vec::with_capacity(path.len() / CHAIN_EDGES + ring_ends.len());
        let mut start = 0;
        for &end in ring_ends {
            let firsts = (start..end - 1).step_by(CHAIN_EDGES);
            chains.extend(
                firsts
                    .map(|first| Self::of(path, first..(first + CHAIN_EDGES as u32).min(end - 1))),
            );
            start = end;
        }
        chains
    }

    #[inline]
    fn of(path: &[Point<T, 2>], edges: Range<u32>) -> Self {
        let mut min = path[edges.end as usize].coords();
        let mut max = min;
        for point in &path[edges.start as usize..edges.end as usize] {
            for axis in 0..2 {
                min[axis] = ordered(min[axis], point[axis]).0;
                max[axis] = ordered(max[axis], point[axis]).1;
            }
        }
        Self { edges, bounds: Aabb::new(min, max) }
    }
}
