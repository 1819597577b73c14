//! The three reasons to split a cell: to part points, to refine a region, and to balance.

use alloc::collections::VecDeque;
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
    /// A level beyond [`max_level`](Self::max_level), or splits that would leave the tree more than
    /// `max_leaves` leaves. Each level takes four times the leaves of the last, so this bound is
    /// what stands between a mistyped level and all the machine's memory. The tree is then unchanged.
    pub fn refine(
        &mut self,
        shape: &(impl Shape<T> + ?Sized),
        level: u8,
        max_leaves: usize,
    ) -> Result<(), Error> {
        if level > self.max_level {
            let expected = "shallow enough for the coordinates to tell its cells apart";
            return Err(Error::new(Item::Setting("level"), Cause::OutOfRange { expected }));
        }
        self.all_or_nothing(|tree| tree.split_touched(shape, level, max_leaves))
    }

    fn split_touched(
        &mut self,
        shape: &(impl Shape<T> + ?Sized),
        level: u8,
        max_leaves: usize,
    ) -> Result<(), Error> {
        // Each cell comes with its parent's coverage, since a covered cell's children need no test.
        // Large cells go first, so that a level far too deep shows before any memory is spent.
        let (mut pending, mut covered_leaves) = (VecDeque::from([(ROOT, Coverage::Partial)]), 0);
        let leaves_before = self.leaf_count();
        while let Some((cell, inherited)) = pending.pop_front() {
            let to_go @ 1.. = level.saturating_sub(self.cell(cell).level) else { continue };
            let mut coverage = inherited;
            if inherited != Coverage::Inside {
                coverage = shape.classify(self.cell(cell).bounds);
                if coverage == Coverage::Inside {
                    covered_leaves =
                        4_usize.saturating_pow(to_go.into()).saturating_add(covered_leaves);
                    check_leaves(covered_leaves, max_leaves.max(leaves_before))?;
                }
            }
            if coverage != Coverage::Outside {
                let children = self.split(cell, max_leaves)?.map(|child| (child, coverage));
                pending.extend(children.into_iter().filter(|_| to_go > 1));
            }
        }
        Ok(())
    }

    /// Makes the fewest splits after which leaves that share a side differ by at most one level.
    /// Leaves that share only a corner then differ by at most two.
    ///
    /// # Errors
    ///
    /// That would give the tree more than `max_leaves` leaves. It is then unchanged.
    pub fn balance(&mut self, max_leaves: usize) -> Result<(), Error> {
        self.all_or_nothing(|tree| tree.split_beside_branches(max_leaves))
    }

    fn split_beside_branches(&mut self, max_leaves: usize) -> Result<(), Error> {
        // The tree is balanced exactly when every branch has a cell of its own level on each side.
        let cells = 0..self.cells.len() as u32;
        let mut branches: Vec<u32> = cells.filter(|&cell| self.leaf(cell).is_none()).collect();
        while let Some(branch) = branches.pop() {
            for side in Direction::SIDES {
                while let Some(beside) = self.cell_across(branch, side.step())
                    && self.cell(beside).level < self.cell(branch).level
                {
                    self.split(beside, max_leaves)?;
                    branches.push(beside);
                }
            }
        }
        Ok(())
    }

    /// Makes some splits, and undoes them if it fails.
    fn all_or_nothing(
        &mut self,
        splits: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let before = self.cells.len();
        splits(self).inspect_err(|_| {
            // Latest first, so that each first child is a leaf again, with its parent's id.
            while self.cells.len() > before {
                let first_child = self.cells.len() - QUADRANTS.len();
                let TreeCell { parent, role, .. } = self.cells[first_child];
                self.cells[parent as usize].role = role;
                self.cells.truncate(first_child);
                let ids = &self.cells[parent as usize].points;
                self.order[ids.start as usize..ids.end as usize].sort_unstable();
            }
            self.cells.shrink_to(2 * before);
        })
    }

    pub(super) fn with_points_parted(mut self) -> Result<Self, Error> {
        let mut pending = vec![ROOT];
        while let Some(cell) = pending.pop() {
            if self.can_part(cell) {
                pending.extend(self.split(cell, MAX_LEAVES)?);
            }
        }
        Ok(self)
    }

    /// Whether a cell holds points that cells of the deepest level would part.
    pub(super) fn can_part(&self, cell: u32) -> bool {
        let spread = Aabb::around(self.ids_in(cell).iter().map(|&id| self.points[id as usize]));
        let is_wide = |spread: Aabb<T, 2>| (0..2).any(|i| spread.size()[i] >= self.finest[i]);
        self.cell(cell).level < self.max_level && spread.is_some_and(is_wide)
    }

    /// The children of a cell, which are made if it is a leaf.
    pub(super) fn split(&mut self, cell: u32, max_leaves: usize) -> Result<[u32; 4], Error> {
        let first_child = match self.cell(cell).role {
            Role::Branch { first_child } => first_child,
            Role::Leaf { id } => {
                check_leaves(self.leaf_count() + 3, max_leaves)?;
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

fn check_leaves(leaves: usize, max_leaves: usize) -> Result<(), Error> {
    let limit = max_leaves.min(MAX_LEAVES);
    (leaves <= limit)
        .then_some(())
        .ok_or(Error::new(Item::Setting("the leaves"), Cause::TooMany { limit }))
}
