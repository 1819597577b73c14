//! All elements in order of distance, best first.

use alloc::collections::BinaryHeap;
use core::cmp::Reverse;

use fearless_simd::dispatch;
use fearless_simd::prelude::*;
use orthant_geom::internal::{axis_reach, simd_level};
use orthant_geom::{Point, Scalar};

use super::nearest::is_answerable;
use super::{Reached, Scored};
use crate::geometry::widen;
use crate::kernels::Spot;
use crate::node::Link;
use crate::source::Source;
use crate::{Nearest, Proximity};

/// Distances are queued as their bits, which are in the same order for numbers from 0 up.
type Bits = u64;

pub(crate) struct NearestIter<Tree, T, const D: usize> {
    tree: Tree,
    point: Point<T, D>,
    max_distance: T,
    /// Nodes, by a lower bound on their distance.
    nodes: BinaryHeap<Reverse<(Bits, Link)>>,
    /// Distance, id and slot.
    elements: BinaryHeap<Reverse<(Bits, u32, u32)>>,
}

impl<T: Scalar, const D: usize, Tree: Source<T, D, Element: Proximity<T, D>>>
    NearestIter<Tree, T, D>
{
    pub fn new(tree: Tree, point: Point<T, D>, max_distance: T) -> Self {
        let root = tree.summary().root.filter(|_| is_answerable(point, max_distance));
        let nodes = root.map(|(root, _)| Reverse((0, root))).into_iter().collect();
        Self { tree, point, max_distance, nodes, elements: BinaryHeap::new() }
    }

    fn expand(&mut self, link: Link) {
        self.tree.open(link);
        let (tree, node) = (&self.tree, self.tree.node(link));
        if link.is_leaf() {
            for (lane, &id) in node.used_entries().iter().enumerate() {
                let slot = tree.slot(link, lane);
                let distance = tree.elements()[slot].distance_to(self.point);
                if distance <= self.max_distance {
                    self.elements.push(Reverse((distance.abs().into().to_bits(), id, slot as u32)));
                }
            }
        } else {
            let spot = Spot::new(tree.frame(node.frame), &widen(self.point));
            let level = simd_level(tree.summary().vector_level);
            let squares = dispatch!(level, simd => spot.squares(simd, &node.boxes).to_array());
            for (&child, square) in node.used_entries().iter().zip(squares) {
                self.nodes.push(Reverse((spot.least_distance(square).to_bits(), Link(child))));
            }
        }
    }

    /// The distance of the nearest element in the queue, or else the greatest that is wanted.
    fn front(&self) -> T {
        let queued = self.elements.peek().map(|&Reverse((bits, ..))| f64::from_bits(bits));
        queued.map_or(self.max_distance, T::from_f64)
    }
}

impl<T: Scalar, const D: usize, Tree: Source<T, D, Element: Proximity<T, D>>> Iterator
    for NearestIter<Tree, T, D>
{
    type Item = Nearest<T, D>;

    fn next(&mut self) -> Option<Nearest<T, D>> {
        // A node that is no farther than the front may hold a tie with a lower id.
        while let Some(&Reverse((bits, link))) = self.nodes.peek()
            && f64::from_bits(bits) <= axis_reach(self.front()).into()
        {
            self.nodes.pop();
            self.expand(link);
        }
        let score = self.front();
        let Reverse((_, id, slot)) = self.elements.pop()?;
        Some(
            Scored { score, element: Reached { id, slot } }
                .nearest_to(self.point, self.tree.elements()),
        )
    }
}
