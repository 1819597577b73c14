//! Walking along the leaves.

use core::fmt;
use core::iter::FusedIterator;

use super::{Handle, LinkedAvl, Side};

/// Neighbouring places of a [`LinkedAvl`] with their items, from either end.
#[must_use]
pub struct LinkedAvlIter<'a, T> {
    tree: &'a LinkedAvl<T>,
    /// The first and the last place still to come.
    ends: Option<[Handle; 2]>,
}

impl<'a, T> LinkedAvlIter<'a, T> {
    pub(super) fn new(tree: &'a LinkedAvl<T>, ends: Option<[Handle; 2]>) -> Self {
        Self { tree, ends }
    }

    #[inline]
    fn take_from(&mut self, side: Side) -> Option<(Handle, &'a T)> {
        let mut ends = self.ends.take()?;
        let place = ends[side];
        if place != ends[!side]
            && let Some(inward) = self.tree.neighbor(place, !side)
        {
            ends[side] = inward;
            self.ends = Some(ends);
        }
        Some((place, &self.tree[place]))
    }
}

impl<'a, T> Iterator for LinkedAvlIter<'a, T> {
    type Item = (Handle, &'a T);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.take_from(Side::Left)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::from(self.ends.is_some()), Some(self.tree.len()))
    }
}

impl<T> DoubleEndedIterator for LinkedAvlIter<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.take_from(Side::Right)
    }
}

impl<T> FusedIterator for LinkedAvlIter<'_, T> {}

impl<T> Clone for LinkedAvlIter<'_, T> {
    fn clone(&self) -> Self {
        Self::new(self.tree, self.ends)
    }
}

impl<T: fmt::Debug> fmt::Debug for LinkedAvlIter<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<'a, T> IntoIterator for &'a LinkedAvl<T> {
    type Item = (Handle, &'a T);
    type IntoIter = LinkedAvlIter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
