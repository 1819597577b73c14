//! Marking the branches whose elements are all duplicates.
//!
//! Duplicates tie in every search by distance, so no box can prune them. Ties go to the lower id,
//! and the least id under a branch can.

use orthant_geom::Scalar;
use smallvec::SmallVec;

use crate::form::are_duplicates;
use crate::node::{LANES, Link};
use crate::source::Source;
use crate::{Element, SkdTree};

impl<E: Element<T, D>, T: Scalar, const D: usize> SkdTree<E, T, D> {
    pub(super) fn mark_duplicates(&mut self) {
        for index in 0..self.branches.len() {
            let Some(mut children) = self.duplicate_children(index) else { continue };
            // Lower lanes win ties. The children have one box, so only their links need move.
            children.sort_unstable();
            let branch = &mut self.branches[index];
            branch.entries.iter_mut().zip(&children).for_each(|(entry, (_, link))| *entry = link.0);
            branch.least_duplicate = Some(children[0].0);
        }
    }

    /// Each child with its least id, if all the elements under a branch are duplicates.
    fn duplicate_children(&self, index: usize) -> Option<SmallVec<[(u32, Link); LANES]>> {
        let branch = &self.branches[index];
        if branch.boxes.min.iter().any(|lanes| lanes[0] != lanes[1]) {
            return None;
        }
        let links = branch.used_entries().iter().map(|&entry| Link(entry));
        let children: SmallVec<[_; LANES]> =
            links.map(|link| Some((self.least_duplicate(link)?, link))).collect::<Option<_>>()?;
        are_duplicates(children.iter().map(|&(id, _)| &self[id])).then_some(children)
    }

    fn least_duplicate(&self, link: Link) -> Option<u32> {
        let node = self.node(link);
        if !link.is_leaf() {
            return node.least_duplicate;
        }
        let elements = &self.elements[self.slot(link, 0)..self.slot(link, node.len as usize)];
        node.used_entries().iter().copied().min().filter(|_| are_duplicates(elements.iter()))
    }
}
