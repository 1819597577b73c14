//! Walks over the points and their values.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use orthant_geom::{Point, Scalar};

use super::ids::{Entries, EntriesMut};
use super::{Quadtree, point_at};
use crate::tree::Tree;

impl<V, T: Scalar> Quadtree<V, T> {
    /// Every id with its point and value, in no particular order.
    pub fn iter(&self) -> QuadtreeIter<'_, V, T> {
        let entries = self.ids.iter(self.ids_if_sparse());
        QuadtreeIter { tree: &self.tree, entries, len: self.tree.len }
    }

    /// Every id with its point and its value to change, in no particular order.
    pub fn iter_mut(&mut self) -> QuadtreeIterMut<'_, V, T> {
        let entries = self.ids.iter_mut(self.ids_if_sparse());
        QuadtreeIterMut { tree: &self.tree, entries, len: self.tree.len }
    }

    /// The live ids, if the leaves are a quicker way to them than the table is. Cells merge as
    /// points leave, but the table keeps its size.
    fn ids_if_sparse(&self) -> Option<Vec<u32>> {
        self.ids.is_slow_to_scan().then(|| self.placed_points().map(|(id, _)| id).collect())
    }
}

macro_rules! iterator {
    ($(#[$docs:meta])* $Iter:ident, $Entries:ident, $method:ident $(, $mut:ident)?) => {
        $(#[$docs])*
        #[must_use = "iterators are lazy"]
        pub struct $Iter<'a, V, T> {
            tree: &'a Tree<T>,
            entries: $Entries<'a, V>,
            len: usize,
        }

        impl<'a, V, T: Scalar> Iterator for $Iter<'a, V, T> {
            type Item = (u32, Point<T, 2>, &'a $($mut)? V);

            #[inline]
            fn next(&mut self) -> Option<Self::Item> {
                let entry = self.entries.next()?;
                self.len -= 1;
                Some((entry.id, point_at(self.tree, entry.location()), &$($mut)? entry.value))
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (self.len, Some(self.len))
            }
        }

        impl<V, T: Scalar> ExactSizeIterator for $Iter<'_, V, T> {}

        impl<V, T: Scalar> FusedIterator for $Iter<'_, V, T> {}

        impl<V, T> fmt::Debug for $Iter<'_, V, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($Iter)).field("len", &self.len).finish_non_exhaustive()
            }
        }

        impl<'a, V, T: Scalar> IntoIterator for &'a $($mut)? Quadtree<V, T> {
            type Item = (u32, Point<T, 2>, &'a $($mut)? V);
            type IntoIter = $Iter<'a, V, T>;

            fn into_iter(self) -> Self::IntoIter {
                self.$method()
            }
        }
    };
}

iterator! {
    /// The iterator of [`Quadtree::iter`].
    QuadtreeIter, Entries, iter
}

iterator! {
    /// The iterator of [`Quadtree::iter_mut`].
    QuadtreeIterMut, EntriesMut, iter_mut, mut
}

impl<V, T> Clone for QuadtreeIter<'_, V, T> {
    fn clone(&self) -> Self {
        Self { entries: self.entries.clone(), ..*self }
    }
}
