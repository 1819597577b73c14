//! Making one leaf. It is the only part of fitting that depends on the type of the elements.

use alloc::vec::Vec;

use fearless_simd::dispatch;
use orthant_geom::Scalar;
use orthant_geom::internal::simd_level;

use crate::Element;
use crate::builder::Settings;
use crate::form::{are_triangles, sound_bounds};
use crate::frame::Frame;
use crate::geometry::Extent;
use crate::kernels::fit_leaf;
use crate::node::{LANES, Node};
use crate::plate::Plate;
use crate::split::prefetch_ahead;

/// What holds a node's elements, at full precision.
pub(super) type Hull<const D: usize> = (Extent<D>, Plate<D>);

/// `elements` and `ids` are in leaf order.
pub(super) struct LeafMaker<'a, E> {
    pub elements: &'a [E],
    pub ids: &'a [u32],
    pub settings: &'a Settings,
}

impl<E> LeafMaker<'_, E> {
    /// The root's frame, going by a box from the middle of each eighth of the elements.
    #[inline(never)]
    pub fn roots_frame<T: Scalar, const D: usize>(&self, whole: &Extent<D>) -> Frame<D>
    where
        E: Element<T, D>,
    {
        let eighth = self.elements.len() as f64 / LANES as f64;
        let middle = |at: usize| &self.elements[((at as f64 + 0.5) * eighth) as usize];
        Frame::around(whole, &Vec::from_iter((0..LANES).map(|at| Extent::of(&middle(at).bounds()))))
    }

    pub fn make<T: Scalar, const D: usize>(
        &self,
        leaf: usize,
        frames: &[Frame<D>],
        frame: u32,
    ) -> (Node<D>, Hull<D>)
    where
        E: Element<T, D>,
    {
        let Self { elements, ids, settings } = *self;
        let slots = leaf * settings.leaf_size..ids.len().min((leaf + 1) * settings.leaf_size);
        let (mut node, map) = (Node::EMPTY, frames[frame as usize]);
        node.frame = frame;
        slots.clone().for_each(|slot| prefetch_ahead(elements, slot));
        if const { D == 3 }
            && let Some(triangles) = self.triangles(leaf)
        {
            let hull = dispatch!(simd_level(settings.vector_level), simd => {
                fit_leaf(simd, triangles, &map, &mut node.boxes)
            });
            (node.entries, node.len) = (ids.as_chunks().0[leaf], LANES as u32);
            return (node, hull);
        }
        let mut all = Extent::EMPTY;
        for (lane, slot) in (0..LANES).zip(slots) {
            let extent = Extent::of(&sound_bounds(&elements[slot]));
            node.set(lane, ids[slot], &map, &extent);
            all = all.with(&extent);
        }
        (node, (all, Plate::NONE))
    }

    /// A leaf's triangles, if it is to have a plate.
    #[inline(always)]
    pub fn triangles<T: Scalar, const D: usize>(&self, leaf: usize) -> Option<&[E; LANES]>
    where
        E: Element<T, D>,
    {
        let has_plates = D == 3 && self.settings.leaf_size == LANES && are_triangles(self.elements);
        self.elements.as_chunks().0.get(leaf).filter(|_| has_plates)
    }
}
