//! Walking along the leaves.

use core::fmt;
use core::iter::FusedIterator;

use super::{Handle, LinkedAvl, Side};

/// Neighbouring places of a [`LinkedAvl`] with their items, from either end.
#[must_use = "iterators are lazy"]
pub struct LinkedAvlRange<'a, T> {
    tree: &'a LinkedAvl<T>,
    /// The first and the last place still to come.
    ends: Option<[Handle; 2]>,
}

impl<'a, T> LinkedAvlRange<'a, T> {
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

impl<'a, T> Iterator for LinkedAvlRange<'a, T> {
    type Item = (Handle, &'a T);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.take_from(Side::Left)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::from(self.ends.is_some()), Some(self.tree.len()))
    }
}

impl<T> DoubleEndedIterator for LinkedAvlRange<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.take_from(Side::Right)
    }
}

impl<T> FusedIterator for LinkedAvlRange<'_, T> {}

impl<T> Clone for LinkedAvlRange<'_, T> {
    fn clone(&self) -> Self {
        Self::new(self.tree, self.ends)
    }
}

impl<T: fmt::Debug> fmt::Debug for LinkedAvlRange<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// All the places of a [`LinkedAvl`] with their items, from either end.
#[derive(Debug)]
#[must_use = "iterators are lazy"]
pub struct LinkedAvlIter<'a, T> {
    range: LinkedAvlRange<'a, T>,
    len: usize,
}

impl<'a, T> LinkedAvlIter<'a, T> {
    pub(super) fn new(tree: &'a LinkedAvl<T>) -> Self {
        let ends = tree.first().zip(tree.last()).map(Into::into);
        Self { range: LinkedAvlRange::new(tree, ends), len: tree.len() }
    }
}

impl<'a, T> Iterator for LinkedAvlIter<'a, T> {
    type Item = (Handle, &'a T);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.range.next().inspect(|_| self.len -= 1)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.len, Some(self.len))
    }
}

impl<T> DoubleEndedIterator for LinkedAvlIter<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.range.next_back().inspect(|_| self.len -= 1)
    }
}

impl<T> ExactSizeIterator for LinkedAvlIter<'_, T> {}

impl<T> FusedIterator for LinkedAvlIter<'_, T> {}

impl<T> Clone for LinkedAvlIter<'_, T> {
    fn clone(&self) -> Self {
        Self { range: self.range.clone(), len: self.len }
    }
}

impl<'a, T> IntoIterator for &'a LinkedAvl<T> {
    type Item = (Handle, &'a T);
    type IntoIter = LinkedAvlIter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// The items of a [`LinkedAvl`], taken from either end.
#[derive(Clone, Debug)]
#[must_use = "iterators are lazy"]
pub struct LinkedAvlIntoIter<T>(LinkedAvl<T>);

impl<T> Iterator for LinkedAvlIntoIter<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.0.pop_first()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.len(), Some(self.0.len()))
    }
}

impl<T> DoubleEndedIterator for LinkedAvlIntoIter<T> {
    fn next_back(&mut self) -> Option<T> {
        self.0.pop_last()
    }
}

impl<T> ExactSizeIterator for LinkedAvlIntoIter<T> {}

impl<T> FusedIterator for LinkedAvlIntoIter<T> {}

impl<T> IntoIterator for LinkedAvl<T> {
    type Item = T;
    type IntoIter = LinkedAvlIntoIter<T>;

    fn into_iter(self) -> Self::IntoIter {
        LinkedAvlIntoIter(self)
    }
}
