//! The shape of a whole tree: the order of its elements, and the links of its branches.

use alloc::vec::Vec;

use orthant_geom::Scalar;
use orthant_geom::internal::parallel;
use smallvec::SmallVec;

use crate::Element;
use crate::node::{LANES, Link};
use crate::split::{Key, LEAST_PER_TASK, Part, Splitter};

/// A branch's children.
pub(super) type Links = SmallVec<[u32; LANES]>;

/// Puts the keys in leaf order, and returns the branches, each after its children.
pub(super) fn arrange<T: Scalar, const D: usize>(
    keys: &mut [Key<D>],
    splitter: Splitter<impl Element<T, D> + Sync, D>,
) -> Vec<Links> {
    let mut branches = Vec::new();
    Arranger(splitter).subtree(keys, 0, 0, &mut branches);
    branches
}

struct Arranger<'a, E, const D: usize>(Splitter<'a, E, D>);

impl<E: Sync, const D: usize> Arranger<'_, E, D> {
    /// Arranges the keys that begin at position `start`. It recurses once for each level.
    fn subtree<T: Scalar>(
        &self,
        mut keys: &mut [Key<D>],
        mut start: usize,
        depth: usize,
        branches: &mut Vec<Links>,
    ) -> Link
    where
        E: Element<T, D>,
    {
        let leaf_size = self.0.settings.leaf_size;
        if keys.len() <= leaf_size {
            return Link::leaf(start / leaf_size);
        }
        let is_shared = is_shared(keys.len());
        let shares = self.0.divide(keys, depth, |part| self.bisect(part));
        let children = shares.into_iter().map(|share| {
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

    fn bisect<T: Scalar>(&self, part: Part<D>)
    where
        E: Element<T, D>,
    {
        if part.1.len() > 2 && is_shared(part.0.len()) {
            parallel::map(self.0.halve(part), |half| self.bisect(half));
        } else {
            self.0.bisect(part);
        }
    }
}

/// Whether so many keys are worth sharing among threads.
fn is_shared(len: usize) -> bool {
    parallel::task_len(len, LEAST_PER_TASK) < len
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
