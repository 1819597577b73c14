//! The boxes of a tree whose shape is settled. Building and refitting both end here.
//!
//! Boxes are gathered upwards at full precision. Frames are then chosen downwards, and each
//! node's boxes are mapped into its frame. A leaf has the frame of its parent. That is nearly always
//! the root's, so leaves are made in it on the way up, and the elements are read only once.
//!
//! In 256 dimensions a node takes 16 KB. The steps are kept out of line, so that the room which each
//! needs on the stack does not add up.

use alloc::vec;
use alloc::vec::Vec;

use orthant_geom::internal::parallel;

use super::arrange::Links;
use super::leaves::Hull;
use crate::frame::{Frame, choose_frame};
use crate::geometry::Extent;
use crate::node::{LANES, Link, Node, PerNode};
use crate::plate::{Plate, Plates};
use crate::split::LEAST_PER_TASK;

/// Fewer nodes than this are not worth handing to another thread.
const LEAST_NODES_PER_TASK: usize = LEAST_PER_TASK / LANES;

/// Makes the leaf with a number, in one of the frames. Behind it, fitting and its threads are
/// compiled once for each dimension.
type MakeLeaf<'a, const D: usize> =
    &'a (dyn Fn(usize, &[Frame<D>], u32) -> (Node<D>, Hull<D>) + Sync);

#[derive(Default)]
pub(super) struct Fitted<const D: usize> {
    pub leaves: Vec<Node<D>>,
    pub branches: Vec<Node<D>>,
    pub plates: Vec<Plates<D>>,
    pub frames: Vec<Frame<D>>,
}

pub(super) fn fit<const D: usize>(
    leaf_count: usize,
    make_leaf: MakeLeaf<D>,
    links: &[Links],
    roots_frame: Frame<D>,
    has_plates: bool,
) -> Fitted<D> {
    let mut frames = vec![roots_frame];
    let (mut leaves, hulls) = parallel::tabulate_both(leaf_count, LEAST_NODES_PER_TASK, &|leaf| {
        make_leaf(leaf, &frames, 0)
    });
    let hulls = gather_hulls(links, hulls, has_plates);
    let chosen = choose_frames(links, &hulls, &mut frames);
    if frames.len() > 1 {
        remake(&mut leaves, make_leaf, &frames, &chosen.leaves);
    }
    let branches = parallel::tabulate(links.len(), LEAST_NODES_PER_TASK, |index| {
        let children = links[index].iter().map(|&link| (link, &hulls.at(Link(link)).0));
        Node::branch(&frames, chosen.branches[index], children)
    });
    let plates = if has_plates { plates(&branches, &hulls, &frames) } else { Vec::new() };
    frames.shrink_to_fit();
    Fitted { leaves, branches, plates, frames }
}

#[inline(never)]
fn plates<const D: usize>(
    branches: &[Node<D>],
    hulls: &PerNode<Hull<D>>,
    frames: &[Frame<D>],
) -> Vec<Plates<D>> {
    parallel::tabulate(branches.len(), LEAST_NODES_PER_TASK, |index| {
        let children = branches[index].used_entries().iter().map(|&link| hulls.at(Link(link)).1);
        Plates::new(&frames[branches[index].frame as usize], children)
    })
}

/// Makes again each leaf whose chosen frame is not the root's.
#[inline(never)]
fn remake<const D: usize>(
    leaves: &mut [Node<D>],
    make_leaf: MakeLeaf<D>,
    frames: &[Frame<D>],
    chosen: &[u32],
) {
    let task_len = parallel::task_len(leaves.len(), LEAST_NODES_PER_TASK);
    let tasks = leaves.chunks_mut(task_len).zip((0..).step_by(task_len));
    parallel::map(tasks, |(nodes, first)| {
        for (node, leaf) in nodes.iter_mut().zip(first..).filter(|(_, at)| chosen[*at] != 0) {
            *node = make_leaf(leaf, frames, chosen[leaf]).0;
        }
    });
}

#[inline(never)]
fn gather_hulls<const D: usize>(
    links: &[Links],
    leaves: Vec<Hull<D>>,
    has_plates: bool,
) -> PerNode<Hull<D>> {
    let mut hulls = PerNode { leaves, branches: Vec::with_capacity(links.len()) };
    for links in links {
        let children = links.iter().map(|&link| *hulls.at(Link(link)));
        let extent = Extent::union(children.clone().map(|(extent, _)| extent));
        let plate = if has_plates { Plate::around(&extent, children) } else { Plate::NONE };
        hulls.branches.push((extent, plate));
    }
    hulls
}

/// The frame of each node. `frames` starts with the root's.
#[inline(never)]
fn choose_frames<const D: usize>(
    links: &[Links],
    hulls: &PerNode<Hull<D>>,
    frames: &mut Vec<Frame<D>>,
) -> PerNode<u32> {
    let mut chosen =
        PerNode { leaves: vec![0; hulls.leaves.len()], branches: vec![0; links.len()] };
    for (index, links) in links.iter().enumerate().rev() {
        let mut frame = chosen.branches[index];
        if frames[frame as usize].blurs(&hulls.branches[index].0) {
            let children: Vec<_> = links.iter().map(|&link| hulls.at(Link(link)).0).collect();
            frame = choose_frame(frames, None, &children);
        }
        if frame != 0 {
            chosen.branches[index] = frame;
            links.iter().for_each(|&link| *chosen.at_mut(Link(link)) = frame);
        }
    }
    chosen
}
