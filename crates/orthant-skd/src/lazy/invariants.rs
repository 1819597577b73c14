//! What queries rely on, checked in full. Tests call it after they have built part of the tree.

use alloc::vec::Vec;

use orthant_geom::Scalar;

use super::LazySkdTree;
use crate::Element;
use crate::form::are_duplicates;
use crate::geometry::Extent;
use crate::node::{Link, MAX_HEIGHT, Node};

impl<E: Element<T, D>, T: Scalar, const D: usize> LazySkdTree<E, T, D> {
    /// Panics if the tree's structure is wrong. For this crate's tests.
    #[doc(hidden)]
    pub fn assert_sound(&self) {
        let mut ids = Vec::new();
        if let Some((root, _)) = self.summary.root {
            self.sound_ids(root, &mut ids);
        }
        ids.sort_unstable();
        assert!(ids.into_iter().eq(0..self.len() as u32), "an element is lost or repeated");
    }

    /// Checks as much of a subtree as is built, appends its ids, and returns its box.
    fn sound_ids(&self, link: Link, ids: &mut Vec<u32>) -> Extent<D> {
        let plan = &self.plans[link.index()];
        let (keys, node) = (&self.keys[plan.keys.clone()], &self.nodes[plan.node]);
        assert!(plan.depth < MAX_HEIGHT);
        assert_eq!(link.is_leaf(), keys.len() <= self.settings.leaf_size);
        let entries = node.used_entries().iter().copied();
        let extents: Vec<Extent<D>> = if link.is_leaf() || plan.node == 0 {
            ids.extend(keys.iter().map(|key| key.id));
            assert!(plan.node == 0 || entries.clone().eq(keys.iter().map(|key| key.id)));
            keys.chunks(1).map(|key| self.extent_of(key)).collect()
        } else {
            entries.clone().map(|child| self.sound_ids(Link(child), ids)).collect()
        };
        let right = Node::new(&self.frames, node.frame, entries.zip(&extents));
        assert_eq!((node.boxes.min, node.boxes.max), (right.boxes.min, right.boxes.max));
        if let Some(least) = node.least_duplicate {
            assert!(are_duplicates(keys.iter().map(|key| &self[key.id])));
            assert_eq!(keys.iter().map(|key| key.id).min(), Some(least));
        }
        Extent::union(extents)
    }
}
