//! What an [ordered search](super::ordered) asks of the query that it serves.

use fearless_simd::{Simd, f32x8};

use super::Reached;
use crate::frame::Frame;
use crate::node::{Boxes, LANES, Link};
use crate::plate::Plates;
use crate::source::Source;

/// A search for the elements with the least scores, which their boxes bound from below.
pub(super) trait Quest<E, const D: usize> {
    /// The query in a frame.
    type Local;

    /// How many leaves to have on their way. More overlap better, but are chosen by a staler limit.
    const LOOKAHEAD: usize;

    fn in_frame(&self, frame: &Frame<D>) -> Self::Local;

    /// A key for each box, which grows with the least score that an element in it can have.
    fn keys<S: Simd>(simd: S, local: &Self::Local, boxes: &Boxes<D>) -> f32x8<S>;

    /// The greatest key that can still lead to an answer. It is finite.
    fn limit(&self, local: &Self::Local) -> f32;

    fn offer(&mut self, reached: Reached, element: &E);

    /// Whether to go into a branch of duplicates, given the one with the least id. It may take that
    /// one as an offer.
    fn wants_duplicates(&mut self, least: Reached, element: &E) -> bool;

    /// Whether a branch's plates are worth fetching by now, in a tree of these elements.
    #[inline(always)]
    fn wants_plates(&self, _: &[E]) -> bool {
        false
    }

    /// The [`keys`](Self::keys), raised by what the plates show.
    #[inline(always)]
    fn plate_keys<S: Simd>(
        simd: S,
        local: &Self::Local,
        boxes: &Boxes<D>,
        _: &Plates<D>,
    ) -> f32x8<S> {
        Self::keys(simd, local, boxes)
    }

    /// Whether a leaf is quicker to [`scan`](Self::scan) than to sift by its boxes.
    #[inline(always)]
    fn scans(_: &Row<E>) -> bool {
        false
    }

    /// Offers all the elements of a leaf at once.
    #[inline(always)]
    fn scan<S: Simd>(&mut self, _: S, _: Row<E>) {}
}

/// A full leaf whose elements lie side by side.
pub(super) struct Row<'a, E> {
    pub elements: &'a [E; LANES],
    pub ids: &'a [u32; LANES],
    first_slot: usize,
}

impl<'a, E> Row<'a, E> {
    #[inline(always)]
    pub fn of<T, const D: usize>(
        tree: &'a impl Source<T, D, Element = E>,
        leaf: Link,
    ) -> Option<Self> {
        let first_slot = tree.first_slot(leaf)?;
        let elements = tree.elements().get(first_slot..)?.first_chunk()?;
        Some(Self { elements, ids: &tree.node(leaf).entries, first_slot })
    }

    #[inline(always)]
    pub fn reached(&self, lane: usize) -> Reached {
        Reached { id: self.ids[lane % LANES], slot: (self.first_slot + lane) as u32 }
    }
}
