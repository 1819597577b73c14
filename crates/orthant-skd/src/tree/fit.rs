//! The boxes of a tree whose shape is settled. Building and refitting both end here.
//!
//! Safety boxes are gathered upwards at full precision. Frames are then chosen downwards, and each
//! node's boxes are mapped into its frame. A leaf has the frame of its parent.

use alloc::vec;
use alloc::vec::Vec;

use orthant_geom::internal::parallel;
use orthant_geom::{Aabb, Scalar};
use smallvec::SmallVec;

use super::arrange::Links;
use crate::Element;
use crate::frame::{Frame, choose_frame};
use crate::geometry::Extent;
use crate::node::{LANES, Link, Node, safety_box};
use crate::split::LEAST_PER_TASK;

pub(super) struct Fitted<T, const D: usize> {
    pub leaves: Vec<Node<D>>,
    pub branches: Vec<Node<D>>,
    pub frames: Vec<Frame<D>>,
    pub root: Option<(Link, Aabb<T, D>)>,
}

/// `elements` and `ids` are in leaf order.
pub(super) fn fit<T: Scalar, const D: usize>(
    elements: &[impl Element<T, D> + Sync],
    ids: &[u32],
    links: &[Links],
    leaf_size: usize,
    epsilon: T,
) -> Fitted<T, D> {
    let (leaf_count, least) = (ids.len().div_ceil(leaf_size), LEAST_PER_TASK / leaf_size);
    let slots = |leaf: usize| leaf * leaf_size..ids.len().min((leaf + 1) * leaf_size);
    let boxes_in = |leaf: usize| {
        elements[slots(leaf)].iter().map(|element| Extent::of(&safety_box(element, epsilon)))
    };

    let mut extents = PerNode {
        leaves: parallel::tabulate(leaf_count, least, |leaf| Extent::union(boxes_in(leaf))),
        branches: Vec::with_capacity(links.len()),
    };
    for links in links {
        extents.branches.push(Extent::union(links.iter().map(|&link| *extents.at(Link(link)))));
    }

    let mut frames = Vec::new();
    let mut inherited =
        PerNode { leaves: vec![None; leaf_count], branches: vec![None; links.len()] };
    let mut branches = vec![Node::EMPTY; links.len()];
    for (index, links) in links.iter().enumerate().rev() {
        let children: SmallVec<[Extent<D>; LANES]> =
            links.iter().map(|&link| *extents.at(Link(link))).collect();
        let frame = choose_frame(&mut frames, inherited.branches[index], &children);
        links.iter().for_each(|&link| *inherited.at_mut(Link(link)) = Some(frame));
        branches[index] = Node::branch(&frames, frame, links.iter().copied().zip(children));
    }
    if leaf_count == 1 {
        choose_frame(&mut frames, None, &extents.leaves);
    }
    let leaves = parallel::tabulate(leaf_count, least, |leaf| {
        let lanes = ids[slots(leaf)].iter().copied().zip(boxes_in(leaf));
        Node::new(&frames, inherited.leaves[leaf].unwrap_or(0), lanes)
    });

    let root = links.len().checked_sub(1).map_or(Link::leaf(0), Link::branch);
    let root = (leaf_count > 0).then(|| (root, extents.at(root).to_aabb()));
    frames.shrink_to_fit();
    Fitted { leaves, branches, frames, root }
}

/// A value for each node.
struct PerNode<V> {
    leaves: Vec<V>,
    branches: Vec<V>,
}

impl<V> PerNode<V> {
    fn at(&self, link: Link) -> &V {
        &(if link.is_leaf() { &self.leaves } else { &self.branches })[link.index()]
    }

    fn at_mut(&mut self, link: Link) -> &mut V {
        &mut (if link.is_leaf() { &mut self.leaves } else { &mut self.branches })[link.index()]
    }
}
