//! The range walk, resumed a round at a time.

use core::iter::FusedIterator;
use core::{fmt, slice};

use orthant_geom::Scalar;

use super::sink::{Found, FoundQueue, Sink};
use super::{Progress, Search};
use crate::Shape;
use crate::kernels::Bits;
use crate::tree::Tree;

/// The ids of the points in a shape, found as they are asked for. See
/// [`PackedQuadtree::range`](crate::PackedQuadtree::range).
#[must_use = "iterators are lazy"]
pub struct RangeIter<'a, T, S> {
    tree: &'a Tree<T>,
    shape: S,
    progress: Progress<T>,
    queue: FoundQueue,
    /// The rest of a covered cell.
    covered: slice::Iter<'a, u32>,
    /// The rest of a scanned run: where it starts, and which of its points remain.
    chosen: (usize, Bits),
}

impl<'a, T: Scalar, S: Shape<T>> RangeIter<'a, T, S> {
    #[inline]
    pub(crate) fn new(tree: &'a Tree<T>, shape: S) -> Self {
        let (progress, queue) = Default::default();
        Self { tree, shape, progress, queue, covered: [].iter(), chosen: (0, Bits(0)) }
    }

    /// Makes the next found points current, unless there are no more.
    fn advance(&mut self) -> Option<()> {
        if self.queue.is_empty() {
            let sink = Sink::Lazy(&mut self.queue);
            self.shape.search(Search { tree: self.tree, progress: &mut self.progress, sink });
        }
        match self.queue.pop()? {
            Found::All(span) => self.covered = self.tree.points.ids[span.positions()].iter(),
            Found::Chosen { start, mask } => self.chosen = (start as usize, Bits(mask)),
        }
        Some(())
    }
}

impl<T: Scalar, S: Shape<T>> Iterator for RangeIter<'_, T, S> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        loop {
            if let Some(&id) = self.covered.next() {
                return Some(id);
            }
            if let Some(bit) = self.chosen.1.next() {
                return Some(self.tree.points.ids[self.chosen.0 + bit]);
            }
            self.advance()?;
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.covered.len() + self.chosen.1.0.count_ones() as usize, Some(self.tree.len))
    }

    /// The same order as `next`, in tight loops.
    #[inline]
    fn fold<B, F: FnMut(B, u32) -> B>(mut self, mut folded: B, mut step: F) -> B {
        loop {
            let (start, bits) = &mut self.chosen;
            folded = self.covered.by_ref().copied().fold(folded, &mut step);
            folded = bits.map(|bit| self.tree.points.ids[*start + bit]).fold(folded, &mut step);
            self.chosen.1 = Bits(0);
            if self.advance().is_none() {
                return folded;
            }
        }
    }
}

impl<T: Scalar, S: Shape<T>> FusedIterator for RangeIter<'_, T, S> {}

impl<T: Scalar, S: Clone> Clone for RangeIter<'_, T, S> {
    fn clone(&self) -> Self {
        Self {
            shape: self.shape.clone(),
            progress: self.progress.clone(),
            queue: self.queue.clone(),
            covered: self.covered.clone(),
            ..*self
        }
    }
}

impl<T, S> fmt::Debug for RangeIter<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RangeIter").finish_non_exhaustive()
    }
}
