//! A walk over the points.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use orthant_geom::{Point, Scalar};

use super::PackedQuadtree;
use crate::tree::Points;

impl<T: Scalar> PackedQuadtree<T> {
    /// Every point with its id, cell by cell in the order of [`cells`](Self::cells).
    pub fn iter(&self) -> PackedQuadtreeIter<'_, T> {
        PackedQuadtreeIter { points: &self.tree.points, positions: 0..self.tree.len }
    }
}

/// The iterator of [`PackedQuadtree::iter`].
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct PackedQuadtreeIter<'a, T> {
    points: &'a Points<T>,
    positions: Range<usize>,
}

impl<T: Scalar> Iterator for PackedQuadtreeIter<'_, T> {
    type Item = (u32, Point<T, 2>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.positions.next().map(|position| self.points.get(position))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.positions.size_hint()
    }
}

impl<T: Scalar> ExactSizeIterator for PackedQuadtreeIter<'_, T> {}

impl<T: Scalar> FusedIterator for PackedQuadtreeIter<'_, T> {}

impl<T> fmt::Debug for PackedQuadtreeIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PackedQuadtreeIter")
            .field("len", &self.positions.len())
            .finish_non_exhaustive()
    }
}

impl<'a, T: Scalar> IntoIterator for &'a PackedQuadtree<T> {
    type Item = (u32, Point<T, 2>);
    type IntoIter = PackedQuadtreeIter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
