//! The end of a build: each leaf's box and sketches, and then the boxes above them.

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use fearless_simd::dispatch;
use orthant_geom::internal::parallel;
use orthant_geom::{Aabb, Scalar};

use super::LEAST_POINTS_PER_TASK;
use crate::kernels::{draw_sketches, span_bounds};
use crate::tree::{Place, RUN_LEN, Ruler, Sketch, Span, TOP, Tree};

/// A sketch has one step for both axes. In cells whose sides differ by more doublings than this, it
/// settles too few points to pay for reading it.
const MOST_SKETCHED_ASPECT: i32 = 3;

impl<T: Scalar> Tree<T> {
    /// Gives boxes and sketches to a tree that has only spans. Every node but the top must come after
    /// its children.
    pub(super) fn measure(&mut self) {
        let leaves = self.leaves();
        let mut sketches = vec![0; self.len];
        let mut rest = &mut sketches[..];
        let least = LEAST_POINTS_PER_TASK.div_ceil(self.len.div_ceil(leaves.len()).max(1));
        let tasks = leaves.chunks(parallel::task_len(leaves.len(), least)).map(|leaves| {
            let own;
            (own, rest) = mem::take(&mut rest)
                .split_at_mut(leaves.iter().map(|leaf| leaf.1.len as usize).sum());
            (leaves, own)
        });
        let boxes =
            parallel::map(tasks, |(leaves, sketches)| self.measure_leaves(leaves, sketches));
        for (&(place, _), bounds) in leaves.iter().zip(boxes.into_iter().flatten()) {
            self.nodes[place.node() as usize].boxes.set(place.quadrant(), bounds);
        }
        if self.len >= RUN_LEN && self.settings.aspect.0.abs() <= MOST_SKETCHED_ASPECT {
            self.sketches = sketches;
        }

        for index in (1..self.nodes.len()).chain([TOP as usize]) {
            for quadrant in 0..4 {
                let node = &self.nodes[index];
                let bounds = match node.branch(quadrant) {
                    Some(branch) => self.node(branch).boxes.union(),
                    // The node that a jump to a pile starts from is not below the root.
                    None if self.is_pile(node.spans[quadrant]) => {
                        Some(self.points.get(node.spans[quadrant].start as usize).1.into())
                    }
                    None => continue,
                };
                self.nodes[index].boxes.set(quadrant, bounds);
            }
        }
    }

    /// The leaves in the order of the store. Only the root can be an empty one.
    fn leaves(&self) -> Vec<(Place, Span)> {
        let (mut leaves, mut pending) =
            (Vec::with_capacity(3 * self.nodes.len()), vec![Place::ROOT]);
        while let Some(place) = pending.pop() {
            let parent = self.node(place.node());
            let Some(node) = parent.branch(place.quadrant()) else {
                leaves.push((place, parent.spans[place.quadrant()]));
                continue;
            };
            let occupied = (0..4).rev().filter(|&quadrant| self.node(node).spans[quadrant].len > 0);
            pending.extend(occupied.map(|quadrant| Place::new(node, quadrant)));
        }
        leaves
    }

    /// The boxes of consecutive leaves, whose sketches it draws.
    fn measure_leaves(
        &self,
        leaves: &[(Place, Span)],
        mut sketches: &mut [Sketch],
    ) -> Vec<Option<Aabb<T, 2>>> {
        let (blocks, mut boxes) = (self.points.blocks(), Vec::with_capacity(leaves.len()));
        dispatch!(self.level(), simd => for &(_, span) in leaves {
            let bounds = span_bounds(simd, blocks, span);
            if let Some(bounds) = bounds {
                draw_sketches(blocks, span, Ruler::over([bounds.min(), bounds.max()]), sketches);
            }
            sketches = &mut mem::take(&mut sketches)[span.len as usize..];
            boxes.push(bounds);
        });
        boxes
    }
}
