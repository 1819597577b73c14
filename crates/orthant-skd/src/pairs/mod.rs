//! Tree against tree, and a tree against itself.

mod corridor;
mod join;

use alloc::vec::Vec;

use orthant_geom::Scalar;

use crate::margin::safety_box;
use crate::node::Link;
use crate::source::Source;
use crate::{Element, Meets, SkdTree};
use join::Join;

/// # Pairs
///
/// The order of the pairs is unspecified, but the same on every run. With the `rayon` feature they
/// are found on the current thread pool.
impl<E: Element<T, D> + Sync, T: Scalar, const D: usize> SkdTree<E, T, D> {
    /// The ids, here and in `other`, of every two elements whose safety boxes meet.
    pub fn candidate_pairs<F: Element<T, D> + Sync>(
        &self,
        other: &SkdTree<F, T, D>,
    ) -> Vec<(u32, u32)> {
        let mut pairs = Vec::new();
        self.candidate_pairs_into(other, &mut pairs);
        pairs
    }

    /// Appends the [`candidate_pairs`](Self::candidate_pairs), so that a buffer can be used again.
    pub fn candidate_pairs_into<F: Element<T, D> + Sync>(
        &self,
        other: &SkdTree<F, T, D>,
        pairs: &mut Vec<(u32, u32)>,
    ) {
        Join { first: self, second: other, is_self: false, test: BoxesMeet::of(self, other) }
            .run_into(pairs);
    }

    /// The ids, here and in `other`, of every two elements that have a point in common. For those
    /// within one tree, see [`self_intersecting_pairs`](Self::self_intersecting_pairs).
    ///
    /// ```
    /// use orthant_geom::{Circle, Segment};
    /// use orthant_skd::SkdTree;
    ///
    /// let roads = SkdTree::new([Segment::new([0.0, 0.0], [9.0, 9.0])])?;
    /// let ponds = SkdTree::new([Circle::new([8.0, 1.0], 1.0), Circle::new([5.0, 4.0], 1.0)])?;
    /// assert_eq!(roads.candidate_pairs(&ponds).len(), 2);
    /// assert_eq!(roads.intersecting_pairs(&ponds), [(0, 1)]);
    /// # Ok::<(), orthant_geom::Error>(())
    /// ```
    pub fn intersecting_pairs<F: Element<T, D> + Sync>(
        &self,
        other: &SkdTree<F, T, D>,
    ) -> Vec<(u32, u32)>
    where
        E: Meets<F>,
    {
        Join { first: self, second: other, is_self: false, test: E::meets }.run()
    }

    /// The ids, lower first, of every two of this tree's elements whose safety boxes meet.
    pub fn self_candidate_pairs(&self) -> Vec<(u32, u32)> {
        Join { first: self, second: self, is_self: true, test: BoxesMeet::of(self, self) }.run()
    }

    /// The ids, lower first, of every two of this tree's elements that have a point in common.
    pub fn self_intersecting_pairs(&self) -> Vec<(u32, u32)>
    where
        E: Meets<E>,
    {
        self.self_pairs_passing(E::meets)
    }

    /// The pairs of this tree's elements that pass a test which only those that meet can pass.
    pub(crate) fn self_pairs_passing(&self, test: impl PairTest<E, E, D>) -> Vec<(u32, u32)> {
        Join { first: self, second: self, is_self: true, test }.run()
    }
}

/// What two elements whose boxes may meet must pass.
pub(crate) trait PairTest<E, F, const D: usize>: Sync {
    /// Whether it is enough that the safety boxes do meet.
    const BOXES_SUFFICE: bool = false;
    /// Whether a long, thin element is to search the other tree by itself.
    const SEARCHES_ALONG: bool = !Self::BOXES_SUFFICE;

    /// False if no two elements under these nodes pass, though their boxes meet.
    #[inline(always)]
    fn may_pass(&self, _first: Link, _second: Link) -> bool {
        true
    }

    fn passes(&self, first: &E, second: &F) -> bool;
}

impl<E, F, Test: Fn(&E, &F) -> bool + Sync, const D: usize> PairTest<E, F, D> for Test {
    #[inline(always)]
    fn passes(&self, first: &E, second: &F) -> bool {
        self(first, second)
    }
}

/// The ε of each tree.
struct BoxesMeet<T>(T, T);

impl<T: Scalar> BoxesMeet<T> {
    fn of<E, F, const D: usize>(first: &SkdTree<E, T, D>, second: &SkdTree<F, T, D>) -> Self {
        Self(first.summary().epsilon, second.summary().epsilon)
    }
}

impl<E: Element<T, D>, F: Element<T, D>, T: Scalar, const D: usize> PairTest<E, F, D>
    for BoxesMeet<T>
{
    const BOXES_SUFFICE: bool = true;

    #[inline]
    fn passes(&self, first: &E, second: &F) -> bool {
        safety_box(first, self.0).intersects(&safety_box(second, self.1))
    }
}
