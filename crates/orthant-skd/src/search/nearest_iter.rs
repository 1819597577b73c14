//! All elements in order of distance, best first.

use alloc::collections::BinaryHeap;
use core::cmp::Reverse;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use orthant_geom::internal::{axis_reach, simd_level};
use orthant_geom::{Point, Scalar};

use super::measure::{Measure, ToElement};
use super::nearest::is_answerable;
use super::{Reached, Scored};
use crate::geometry::widen;
use crate::kernels::Spot;
use crate::margin::Margin;
use crate::node::Link;
use crate::source::Source;
use crate::{Element, Nearest, Proximity};

/// Distances are queued as their bits, which are in the same order for numbers from 0 up.
type Bits = u64;

pub(crate) struct NearestIter<Tree, T, const D: usize> {
    tree: Tree,
    point: Point<T, D>,
    /// Nodes, by a lower bound on their distance.
    nodes: BinaryHeap<Reverse<(Bits, Link)>>,
    /// Elements and branches of duplicates, by distance and id. An element's slot is kept as the
    /// link to a leaf.
    measured: BinaryHeap<Reverse<(Bits, u32, Link)>>,
}

impl<T: Scalar, const D: usize, Tree: Source<T, D, Element: Element<T, D> + Proximity<T, D>>>
    NearestIter<Tree, T, D>
{
    pub fn new(tree: Tree, point: Point<T, D>) -> Self {
        let root = tree.summary().root.filter(|_| is_answerable(point, T::zero()));
        let nodes = root.map(|(root, _)| Reverse((0, root))).into_iter().collect();
        Self { tree, point, nodes, measured: BinaryHeap::new() }
    }

    fn visit(&mut self, link: Link) {
        self.tree.open(link);
        let (tree, node) = (&self.tree, self.tree.node(link));
        let mut push = |distance: T, id: u32, entry: Link| {
            if !distance.is_nan() {
                self.measured.push(Reverse((distance.abs().into().to_bits(), id, entry)));
            }
        };
        if link.is_leaf() {
            for (lane, &id) in node.used_entries().iter().enumerate() {
                let slot = tree.slot(link, lane);
                push(tree.elements()[slot].distance_to(self.point), id, Link::leaf(slot));
            }
        } else if let Some((least, element)) =
            node.least_duplicate.and_then(|id| Reached::by_id(tree, id))
        {
            push(ToElement.to_duplicates(self.point, element), least.id, link);
        } else {
            self.queue_children(link);
        }
    }

    fn queue_children(&mut self, branch: Link) {
        let (tree, node) = (&self.tree, self.tree.node(branch));
        let margin = Margin::for_answers(tree, true).most;
        let spot = Spot::new(tree.frame(node.frame), &widen(self.point), margin);
        let level = simd_level(tree.summary().vector_level);
        let squares = dispatch!(level, simd => spot.squares(simd, &node.boxes).to_array());
        for (&child, square) in node.used_entries().iter().zip(squares) {
            self.nodes.push(Reverse((spot.least_distance(square).to_bits(), Link(child))));
        }
    }

    /// The least distance that has been measured, or else infinity.
    fn front(&self) -> T {
        let queued = self.measured.peek().map(|&Reverse((bits, ..))| f64::from_bits(bits));
        queued.map_or(T::infinity(), T::from_f64)
    }
}

impl<T: Scalar, const D: usize, Tree: Source<T, D, Element: Element<T, D> + Proximity<T, D>>>
    Iterator for NearestIter<Tree, T, D>
{
    type Item = Nearest<T, D>;

    fn next(&mut self) -> Option<Nearest<T, D>> {
        loop {
            // A node that is no farther than the front may hold a tie with a lower id.
            while let Some(&Reverse((bits, link))) = self.nodes.peek()
                && f64::from_bits(bits) <= axis_reach(self.front()).into()
            {
                self.nodes.pop();
                self.visit(link);
            }
            let score = self.front();
            let Reverse((_, id, entry)) = self.measured.pop()?;
            if entry.is_leaf() {
                let found = Scored { score, element: Reached { id, slot: entry.index() as u32 } };
                return Some(found.nearest_to(self.point, self.tree.elements()));
            }
            self.queue_children(entry);
        }
    }
}
