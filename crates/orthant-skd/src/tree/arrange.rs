//! The shape of a whole tree: the order of its elements, and the links of its branches.

use alloc::vec::Vec;

use orthant_geom::Scalar;
use orthant_geom::internal::parallel;
use smallvec::SmallVec;

use crate::Element;
use crate::builder::Settings;
use crate::node::{LANES, Link};
use crate::split::{Key, LEAST_PER_TASK, divide};

/// A branch's children.
pub(super) type Links = SmallVec<[u32; LANES]>;

/// Puts the keys in leaf order, and returns the branches, each after its children.
pub(super) fn arrange<T: Scalar, const D: usize>(
    keys: &mut [Key<T, D>],
    elements: &[impl Element<T, D> + Sync],
    settings: &Settings,
) -> Vec<Links> {
    let mut branches = Vec::new();
    Arranger { elements, settings }.subtree(keys, 0, 0, &mut branches);
    branches
}

struct Arranger<'a, E> {
    elements: &'a [E],
    settings: &'a Settings,
}

impl<E: Sync> Arranger<'_, E> {
    /// Arranges the keys that begin at position `start`. It recurses once for each level.
    fn subtree<T: Scalar, const D: usize>(
        &self,
        mut keys: &mut [Key<T, D>],
        mut start: usize,
        depth: usize,
        branches: &mut Vec<Links>,
    ) -> Link
    where
        E: Element<T, D>,
    {
        if keys.len() <= self.settings.leaf_size {
            return Link::leaf(start / self.settings.leaf_size);
        }
        let is_shared = parallel::task_len(keys.len(), LEAST_PER_TASK) < keys.len();
        let children = divide(keys, self.elements, self.settings, depth).into_iter().map(|share| {
            start += share;
            (keys.split_off_mut(..share).unwrap_or_default(), start - share)
        });
        let links = if is_shared {
            let subtrees = parallel::map(children, |(keys, start)| {
                let mut own = Vec::new();
                (self.subtree(keys, start, depth + 1, &mut own), own)
            });
            subtrees.into_iter().map(|(root, own)| graft(branches, root, own).0).collect()
        } else {
            children.map(|(keys, start)| self.subtree(keys, start, depth + 1, branches).0).collect()
        };
        branches.push(links);
        Link::branch(branches.len() - 1)
    }
}

/// Appends a subtree whose branches were numbered from 0, and returns the new link to its root.
fn graft(branches: &mut Vec<Links>, root: Link, subtree: Vec<Links>) -> Link {
    let offset = branches.len();
    let moved =
        |link: Link| if link.is_leaf() { link } else { Link::branch(link.index() + offset) };
    let renumber = |links: Links| links.into_iter().map(|link| moved(Link(link)).0).collect();
    branches.extend(subtree.into_iter().map(renumber));
    moved(root)
}
