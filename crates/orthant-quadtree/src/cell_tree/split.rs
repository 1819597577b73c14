//! The three reasons to split a cell: to part points, to refine a region, and to balance.

use alloc::vec;
use alloc::vec::Vec;

use orthant_geom::{Aabb, Cause, Error, Item, Scalar};

use super::{CellTree, Direction, MAX_LEAVES, QUADRANTS, ROOT, Role, TreeCell, quadrant_of, rank};
use crate::{Coverage, Shape};

impl<T: Scalar> CellTree<T> {
    /// Splits every leaf that the shape touches, until each such leaf is at `level` or deeper. A
    /// leaf that the shape cannot [classify](Shape::classify) as outside counts as touched.
    ///
    /// # Errors
    ///
    /// A level beyond [`max_level`](Self::max_level), or a split that would give the tree more than
    /// `max_leaves` leaves. Each level takes four times the leaves of the last, so this bound is
    /// what stands between a mistyped level and all the machine's memory.
    pub fn refined(
        mut self,
        shape: &(impl Shape<T> + ?Sized),
        level: u8,
        max_leaves: usize,
    ) -> Result<Self, Error> {
        if level > self.max_level {
            let expected = "shallow enough for the coordinates to tell its cells apart";
            return Err(Error::new(Item::Setting("level"), Cause::OutOfRange { expected }));
        }
        // Each cell comes with its parent's coverage, since a covered cell's children need no test.
        let mut pending = vec![(ROOT, Coverage::Partial)];
        while let Some((cell, inherited)) = pending.pop() {
            let coverage = match inherited {
                _ if self.cell(cell).level >= level => continue,
                Coverage::Inside => Coverage::Inside,
                _ => shape.classify(self.cell(cell).bounds),
            };
            if coverage != Coverage::Outside {
                pending.extend(self.split(cell, max_leaves)?.map(|child| (child, coverage)));
            }
        }
        Ok(self)
    }

    /// Makes the fewest splits after which leaves that share a side differ by at most one level.
    /// Leaves that share only a corner then differ by at most two.
    ///
    /// # Errors
    ///
    /// More than 2³¹ leaves.
    pub fn balanced(mut self) -> Result<Self, Error> {
        // The tree is balanced exactly when every branch has a cell of its own level on each side.
        let cells = 0..self.cells.len() as u32;
        let mut branches: Vec<u32> = cells.filter(|&cell| self.leaf(cell).is_none()).collect();
        while let Some(branch) = branches.pop() {
            for side in Direction::SIDES {
                while let Some(beside) = self.cell_across(branch, side.step())
                    && self.cell(beside).level < self.cell(branch).level
                {
                    self.split(beside, MAX_LEAVES)?;
                    branches.push(beside);
                }
            }
        }
        Ok(self)
    }

    pub(super) fn with_points_parted(mut self) -> Result<Self, Error> {
        let finest = self.domain().size() * T::from_f64(0.5).powi(self.max_level.into());
        let mut pending = vec![ROOT];
        while let Some(cell) = pending.pop() {
            let spread = Aabb::around(self.ids_in(cell).iter().map(|&id| self.points[id as usize]));
            let can_part = |spread: Aabb<T, 2>| (0..2).any(|i| spread.size()[i] >= finest[i]);
            if self.cell(cell).level < self.max_level && spread.is_some_and(can_part) {
                pending.extend(self.split(cell, MAX_LEAVES)?);
            }
        }
        Ok(self)
    }

    /// The children of a cell, which are made if it is a leaf.
    fn split(&mut self, cell: u32, max_leaves: usize) -> Result<[u32; 4], Error> {
        let first_child = match self.cell(cell).role {
            Role::Branch { first_child } => first_child,
            Role::Leaf { id } => {
                let limit = max_leaves.min(MAX_LEAVES);
                if self.leaf_count() + 3 > limit {
                    return Err(Error::new(Item::Input, Cause::TooMany { limit }));
                }
                self.add_children(cell, id)
            }
        };
        Ok(QUADRANTS.map(|quadrant| first_child + rank(quadrant)))
    }

    /// Returns the first child. It inherits the leaf's id, which keeps the ids free of gaps.
    fn add_children(&mut self, parent: u32, leaf_id: u32) -> u32 {
        let (first_child, next_id) = (self.cells.len() as u32, self.leaf_count() as u32);
        let TreeCell { bounds, points, level, .. } = self.cell(parent).clone();
        let center = bounds.center();
        let rank_of = |id: &u32| rank(quadrant_of(self.points[*id as usize], center));
        let ids = &mut self.order[points.start as usize..points.end as usize];
        ids.sort_by_key(rank_of);

        let mut start = points.start;
        for (quadrant, id) in
            QUADRANTS.into_iter().zip([leaf_id, next_id, next_id + 1, next_id + 2])
        {
            let end = points.start + ids.partition_point(|id| rank_of(id) <= rank(quadrant)) as u32;
            let corner = [0, 1].map(|i| [bounds.min(), bounds.max()][quadrant[i] as usize][i]);
            self.cells.push(TreeCell {
                bounds: Aabb::new(center, corner),
                points: start..end,
                parent,
                role: Role::Leaf { id },
                level: level + 1,
            });
            start = end;
        }
        self.cells[parent as usize].role = Role::Branch { first_child };
        first_child
    }
}
