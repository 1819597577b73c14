//! Making one leaf. It is the only part of fitting that depends on the type of the elements.

use core::array;

use fearless_simd::dispatch;
use orthant_geom::internal::simd_level;
use orthant_geom::{Scalar, Triangle};

use crate::Element;
use crate::builder::Settings;
use crate::element::Form;
use crate::frame::Frame;
use crate::geometry::Extent;
use crate::kernels::fit_leaf;
use crate::node::{LANES, Node, safety_box};
use crate::plate::Plate;
use crate::split::prefetch_ahead;

/// What holds a node's elements, at full precision.
pub(super) type Hull<const D: usize> = (Extent<D>, Plate<D>);

/// `elements` and `ids` are in leaf order.
pub(super) struct LeafMaker<'a, E, T> {
    pub elements: &'a [E],
    pub ids: &'a [u32],
    pub settings: &'a Settings,
    pub epsilon: T,
}

impl<E, T: Scalar> LeafMaker<'_, E, T> {
    /// A safety box from the middle of each eighth of the elements.
    pub fn sample<const D: usize>(&self) -> [Extent<D>; LANES]
    where
        E: Element<T, D>,
    {
        let eighth = self.elements.len() as f64 / LANES as f64;
        let middle = |at: usize| &self.elements[((at as f64 + 0.5) * eighth) as usize];
        array::from_fn(|at| Extent::of(&safety_box(middle(at), self.epsilon)))
    }

    pub fn make<const D: usize>(
        &self,
        leaf: usize,
        frames: &[Frame<D>],
        frame: u32,
    ) -> (Node<D>, Hull<D>)
    where
        E: Element<T, D>,
    {
        let Self { elements, ids, settings, epsilon } = *self;
        let slots = leaf * settings.leaf_size..ids.len().min((leaf + 1) * settings.leaf_size);
        let (mut node, map) = (Node { frame, ..Node::EMPTY }, frames[frame as usize]);
        slots.clone().for_each(|slot| prefetch_ahead(elements, slot));
        if let Some(triangles) = self.triangles(leaf) {
            let hull = dispatch!(simd_level(settings.vector_level), simd => {
                fit_leaf(simd, triangles, epsilon, &map, &mut node.boxes)
            });
            (node.entries, node.len) = (ids.as_chunks().0[leaf], LANES as u32);
            return (node, hull);
        }
        let mut all = Extent::EMPTY;
        for (lane, slot) in (0..LANES).zip(slots) {
            let extent = Extent::of(&safety_box(&elements[slot], epsilon));
            node.set(lane, ids[slot], &map, &extent);
            all = all.with(&extent);
        }
        (node, (all, Plate::NONE))
    }

    /// A leaf's triangles, if it is to have a plate.
    #[inline(always)]
    pub fn triangles<const D: usize>(&self, leaf: usize) -> Option<&[Triangle<T, D>; LANES]>
    where
        E: Element<T, D>,
    {
        match E::built_in_form(self.elements) {
            Form::Triangles(all) if D == 3 && self.settings.leaf_size == LANES => {
                all.as_chunks().0.get(leaf)
            }
            _ => None,
        }
    }
}
