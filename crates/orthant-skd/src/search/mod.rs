//! The traversals that the queries wrap: every leaf in a region, and leaves in order of a distance.

mod best;
pub(crate) mod cast;
mod measure;
pub(crate) mod nearest;
pub(crate) mod nearest_iter;
mod ordered;
mod quest;
pub(crate) mod region;
pub(crate) mod walk;

use crate::source::Source;

/// An element that a search has reached.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reached {
    pub id: u32,
    /// Its place among the source's elements.
    pub slot: u32,
}

impl Reached {
    #[inline(always)]
    fn by_id<T, const D: usize, Tree: Source<T, D>>(
        tree: &Tree,
        id: u32,
    ) -> Option<(Self, &Tree::Element)> {
        tree.slot_of_id(id).map(|slot| (Self { id, slot: slot as u32 }, &tree.elements()[slot]))
    }
}

/// An element with its distance or its parameter. Orders by that, then by id.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scored<T> {
    pub score: T,
    pub element: Reached,
}

impl<T: PartialOrd> Scored<T> {
    /// No element has this id.
    const NOBODY: Reached = Reached { id: u32::MAX, slot: 0 };

    /// What any element with a score up to `limit` beats.
    #[inline(always)]
    fn bar(limit: T) -> Self {
        Self { score: limit, element: Self::NOBODY }
    }

    #[inline(always)]
    fn is_element(&self) -> bool {
        self.element.id != Self::NOBODY.id
    }

    /// False if either score is NaN.
    #[inline(always)]
    fn beats(&self, other: &Self) -> bool {
        (self.score < other.score)
            | ((self.score == other.score) & (self.element.id < other.element.id))
    }
}
