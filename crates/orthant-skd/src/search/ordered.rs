//! Branch and bound: depth first, the nearest child first, skipping what is beyond the best so far.

use fearless_simd::{Simd, dispatch, f32x8};
use orthant_geom::internal::{prefetch, simd_level};

use super::Reached;
use crate::frame::Frame;
use crate::kernels::{Cutoff, Ranking};
use crate::node::{Boxes, LANES, Link, MAX_HEIGHT, Source};

/// Elements of up to this many bytes are fetched with every leaf that may be visited. Larger ones
/// would crowd out the nodes, and wait until their leaf is chosen.
const SMALL_ELEMENT: usize = 32;

/// A search for the elements with the least scores, which their boxes bound from below.
pub(super) trait Quest<E, const D: usize> {
    /// The query in a frame.
    type Local;

    fn in_frame(&self, frame: &Frame<D>) -> Self::Local;

    /// A key for each box, which grows with the least score that an element in it can have.
    fn keys<S: Simd>(simd: S, local: &Self::Local, boxes: &Boxes<D>) -> f32x8<S>;

    /// The greatest key that can still lead to an answer. It is finite.
    fn limit(&self, local: &Self::Local) -> f32;

    fn offer(&mut self, reached: Reached, element: &E);
}

/// Offers the quest every element that it could want.
#[inline]
pub(super) fn search<T, const D: usize, Tree: Source<T, D>>(
    tree: &mut Tree,
    quest: &mut impl Quest<Tree::Element, D>,
) {
    if let Some((root, _)) = tree.summary().root {
        dispatch!(simd_level(tree.summary().vector_level), simd => descend(simd, tree, root, quest));
    }
}

/// A node, with the lanes that have not been tried yet.
#[derive(Clone, Copy)]
struct Visit<S: Simd> {
    untried: Ranking<S>,
    link: Link,
    frame: u32,
}

#[inline(always)]
fn descend<S: Simd, T, const D: usize, Tree: Source<T, D>, Q: Quest<Tree::Element, D>>(
    simd: S,
    tree: &mut Tree,
    root: Link,
    quest: &mut Q,
) {
    tree.open(root);
    let mut frame = tree.node(root).frame;
    let mut local = quest.in_frame(tree.frame(frame));
    let mut cutoff = Cutoff::new(quest.limit(&local));
    let untried = Ranking::new(simd, Q::keys(simd, &local, &tree.node(root).boxes));
    let mut visit = Visit { untried, link: root, frame };
    let (mut waiting, mut depth) = ([visit; MAX_HEIGHT], 0);

    let are_small = size_of::<Tree::Element>() <= SMALL_ELEMENT;

    // Small elements take less time to test than to fetch. So once the first have set a cutoff, a
    // branch of leaves is held while they arrive, and the search goes on to find the next.
    let (mut held, mut has_met_elements) = (None, false);

    macro_rules! enter_frame {
        ($frame:expr) => {
            if $frame != frame {
                frame = $frame;
                local = quest.in_frame(tree.frame(frame));
                cutoff = Cutoff::new(quest.limit(&local));
            }
        };
    }

    loop {
        while visit.untried.within(cutoff).0 == 0 {
            if depth > 0 {
                depth -= 1;
                visit = waiting[depth];
            } else if let Some(last) = held.take() {
                visit = last;
            } else {
                return;
            }
            enter_frame!(visit.frame);
        }
        let lane = visit.untried.take_least(simd);
        let entry = tree.node(visit.link).entries[lane];
        if visit.link.is_leaf() {
            let slot = tree.slot(visit.link, lane);
            quest.offer(Reached { id: entry, slot: slot as u32 }, &tree.elements()[slot]);
            cutoff = Cutoff::new(quest.limit(&local));
            has_met_elements = true;
            continue;
        }

        waiting[depth] = visit;
        depth += usize::from(visit.untried.within(cutoff).0 != 0);
        let link = Link(entry);
        if link.is_leaf() && !are_small {
            prefetch_elements(tree, link);
        }
        tree.open(link);
        let node = tree.node(link);
        enter_frame!(node.frame);
        visit =
            Visit { untried: Ranking::new(simd, Q::keys(simd, &local, &node.boxes)), link, frame };
        if !link.is_leaf() {
            for lane in visit.untried.within(cutoff) {
                let child = node.child(lane);
                prefetch(tree.node(child));
                if are_small && child.is_leaf() {
                    prefetch_elements(tree, child);
                }
            }
            let is_wanted = visit.untried.within(cutoff).0 != 0;
            if are_small && has_met_elements && is_wanted && node.has_only_leaves() {
                let finished = Visit { untried: Ranking::empty(simd), ..visit };
                visit = held.replace(visit).unwrap_or(finished);
                enter_frame!(visit.frame);
            }
        }
    }
}

/// Asks for a leaf's elements along with the leaf, so that the two cache misses overlap.
#[inline(always)]
fn prefetch_elements<T, const D: usize>(tree: &impl Source<T, D>, leaf: Link) {
    let rest = tree.first_slot(leaf).and_then(|first| tree.elements().get(first..));
    if let Some(elements) = rest.and_then(<[_]>::first_chunk::<LANES>) {
        prefetch(elements);
    }
}
