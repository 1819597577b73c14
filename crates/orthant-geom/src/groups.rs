//! The results of many queries.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Index, Range};

/// The results of a batch or a join: one slice for each query, in the order of the queries.
///
/// The slices lie end to end in a few large buffers, so there is no allocation for each query.
#[derive(Clone)]
pub struct Groups<R> {
    /// One buffer for each task that answered queries. Joining them would cost a parallel batch
    /// much of its gain.
    pub(crate) buffers: Vec<Vec<R>>,
    pub(crate) places: Vec<Place>,
}

/// Where one query's results are.
#[derive(Clone, Default)]
pub(crate) struct Place {
    pub buffer: usize,
    pub results: Range<usize>,
}

impl<R> Groups<R> {
    /// The number of queries.
    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// Whether there were no queries.
    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    /// The number of results of all queries together.
    pub fn total_len(&self) -> usize {
        self.buffers.iter().map(Vec::len).sum()
    }

    /// The results of the query at this position, or `None` if there was no such query.
    #[inline]
    pub fn get(&self, query: usize) -> Option<&[R]> {
        (query < self.len()).then(|| &self[query])
    }

    /// The results of each query in turn.
    pub fn iter(&self) -> GroupsIter<'_, R> {
        GroupsIter { groups: self, queries: 0..self.len() }
    }

    /// Every result, with the position of its query, which indexes the slice of queries.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, &R)> {
        self.iter().enumerate().flat_map(|(query, group)| group.iter().map(move |r| (query, r)))
    }
}

impl<R> Default for Groups<R> {
    fn default() -> Self {
        Self { buffers: Vec::new(), places: Vec::new() }
    }
}

impl<R> Index<usize> for Groups<R> {
    type Output = [R];

    #[inline]
    fn index(&self, query: usize) -> &[R] {
        let place = &self.places[query];
        &self.buffers[place.buffer][place.results.clone()]
    }
}

impl<R: PartialEq> PartialEq for Groups<R> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other)
    }
}

impl<R: Eq> Eq for Groups<R> {}

impl<R: fmt::Debug> fmt::Debug for Groups<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}

impl<'a, R> IntoIterator for &'a Groups<R> {
    type Item = &'a [R];
    type IntoIter = GroupsIter<'a, R>;

    fn into_iter(self) -> GroupsIter<'a, R> {
        self.iter()
    }
}

/// The iterator of [`Groups::iter`].
#[derive(Clone, Debug)]
pub struct GroupsIter<'a, R> {
    groups: &'a Groups<R>,
    queries: Range<usize>,
}

impl<'a, R> Iterator for GroupsIter<'a, R> {
    type Item = &'a [R];

    #[inline]
    fn next(&mut self) -> Option<&'a [R]> {
        self.queries.next().map(|query| &self.groups[query])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.queries.size_hint()
    }
}

impl<R> DoubleEndedIterator for GroupsIter<'_, R> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.queries.next_back().map(|query| &self.groups[query])
    }
}

impl<R> ExactSizeIterator for GroupsIter<'_, R> {}

impl<R> FusedIterator for GroupsIter<'_, R> {}
