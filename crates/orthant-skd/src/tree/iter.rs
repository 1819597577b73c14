//! A walk over the elements.

use core::fmt;
use core::iter::{Enumerate, FusedIterator};
use core::slice;

use crate::SkdTree;
use crate::node::Node;

impl<E, T, const D: usize> SkdTree<E, T, D> {
    /// Every element with its id, leaf by leaf, so that neighbours mostly come together.
    pub fn iter(&self) -> SkdTreeIter<'_, E, D> {
        let elements = self.elements.iter().enumerate();
        SkdTreeIter { elements, leaves: &self.leaves, leaf_size: self.settings.leaf_size }
    }
}

/// The iterator of [`SkdTree::iter`].
#[must_use = "iterators are lazy"]
pub struct SkdTreeIter<'a, E, const D: usize> {
    elements: Enumerate<slice::Iter<'a, E>>,
    leaves: &'a [Node<D>],
    leaf_size: usize,
}

impl<'a, E, const D: usize> Iterator for SkdTreeIter<'a, E, D> {
    type Item = (u32, &'a E);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (slot, element) = self.elements.next()?;
        Some((self.leaves[slot / self.leaf_size].entries[slot % self.leaf_size], element))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.elements.size_hint()
    }
}

impl<E, const D: usize> ExactSizeIterator for SkdTreeIter<'_, E, D> {}

impl<E, const D: usize> FusedIterator for SkdTreeIter<'_, E, D> {}

impl<E, const D: usize> Clone for SkdTreeIter<'_, E, D> {
    fn clone(&self) -> Self {
        Self { elements: self.elements.clone(), ..*self }
    }
}

impl<E, const D: usize> fmt::Debug for SkdTreeIter<'_, E, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SkdTreeIter").field("len", &self.len()).finish_non_exhaustive()
    }
}

impl<'a, E, T, const D: usize> IntoIterator for &'a SkdTree<E, T, D> {
    type Item = (u32, &'a E);
    type IntoIter = SkdTreeIter<'a, E, D>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
