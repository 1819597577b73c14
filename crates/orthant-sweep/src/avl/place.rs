//! The sweep's way into a tree. It never keeps a place that it has removed, so it need not pay for
//! a handle's check of the generation.

use super::slot::NONE;
use super::{LinkedAvl, Side};

/// The slot of a live item, or [`Place::END`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place(pub u32);

impl Place {
    /// Beyond the last item, and before the first.
    pub const END: Self = Self(NONE);

    /// A small number that no other live item of the tree has.
    #[inline]
    pub fn slot(self) -> usize {
        self.0 as usize
    }
}

impl<T> LinkedAvl<T> {
    #[inline]
    pub(crate) fn item(&self, place: Place) -> &T {
        self.at(place.0).item.as_ref().expect("the place is live")
    }

    #[inline]
    pub(crate) fn item_mut(&mut self, place: Place) -> &mut T {
        self.at_mut(place.0).item.as_mut().expect("the place is live")
    }

    /// The first place or the last.
    #[inline]
    pub(crate) fn outermost(&self, side: Side) -> Place {
        Place(self.ends[side])
    }

    /// The neighbour of a live place.
    #[inline]
    pub(crate) fn beside(&self, place: Place, side: Side) -> Place {
        Place(self.at(place.0).links[side])
    }
}
