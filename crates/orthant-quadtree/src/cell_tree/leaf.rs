//! A leaf of the cell tree, and the way to its neighbours.

use core::{fmt, iter};

use orthant_geom::{Aabb, Scalar};
use smallvec::SmallVec;

use super::{CellTree, QUADRANTS, ROOT, Role};

/// A move of -1, 0 or 1 cells along each axis.
type Step = [i8; 2];

/// A side or a corner of a cell. North is towards greater y, and east towards greater x.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Direction {
    North,
    East,
    South,
    West,
    NorthEast,
    SouthEast,
    SouthWest,
    NorthWest,
}

impl Direction {
    /// The four sides, clockwise from the north.
    pub const SIDES: [Self; 4] = [Self::North, Self::East, Self::South, Self::West];
    /// The four corners, clockwise from the north-east.
    pub const CORNERS: [Self; 4] =
        [Self::NorthEast, Self::SouthEast, Self::SouthWest, Self::NorthWest];

    pub(super) fn step(self) -> Step {
        match self {
            Self::North => [0, 1],
            Self::East => [1, 0],
            Self::South => [0, -1],
            Self::West => [-1, 0],
            Self::NorthEast => [1, 1],
            Self::SouthEast => [1, -1],
            Self::SouthWest => [-1, -1],
            Self::NorthWest => [-1, 1],
        }
    }
}

/// A cell of a [`CellTree`] that is not split.
#[derive(Clone, Copy)]
pub struct Leaf<'a, T = f64> {
    tree: &'a CellTree<T>,
    cell: u32,
    id: u32,
}

impl<'a, T: Scalar> Leaf<'a, T> {
    /// A number of its own below [`CellTree::leaf_count`], for keeping data about leaves in a list.
    pub fn id(&self) -> u32 {
        self.id
    }

    /// Its part of the domain.
    pub fn bounds(&self) -> Aabb<T, 2> {
        self.tree.cell(self.cell).bounds
    }

    /// How many times the domain was halved to make it.
    pub fn level(&self) -> u8 {
        self.tree.cell(self.cell).level
    }

    /// The ids of its points, ascending: none or one, unless they are too close to part.
    pub fn point_ids(&self) -> &'a [u32] {
        self.tree.ids_in(self.cell)
    }

    /// The leaves across a side, or the leaf diagonally across a corner; none at the edge of the
    /// domain. A larger leaf may lie across both a side and a corner.
    pub fn neighbors_to(&self, direction: Direction) -> impl Iterator<Item = Self> + use<'a, T> {
        let step = direction.step();
        self.tree.leaves_under(self.tree.cell_across(self.cell, step), step)
    }

    /// Every leaf that shares a side or a corner with this one, once each.
    pub fn neighbors(&self) -> impl Iterator<Item = Self> + use<'a, T> {
        let leaf = *self;
        let shares_only_a_corner = move |other: &Self| {
            let (a, b) = (leaf.bounds(), other.bounds());
            (0..2).all(|axis| a.max()[axis] == b.min()[axis] || b.max()[axis] == a.min()[axis])
        };
        let across = move |direction| leaf.neighbors_to(direction);
        let diagonal = Direction::CORNERS.into_iter().flat_map(across).filter(shares_only_a_corner);
        Direction::SIDES.into_iter().flat_map(across).chain(diagonal)
    }
}

impl<T: Scalar> CellTree<T> {
    pub(super) fn leaf(&self, cell: u32) -> Option<Leaf<'_, T>> {
        match self.cell(cell).role {
            Role::Leaf { id } => Some(Leaf { tree: self, cell, id }),
            Role::Branch { .. } => None,
        }
    }

    /// The cell of the same level one step away, or the larger leaf that covers its place. This
    /// recurses at most once for each level, and twice on average.
    pub(super) fn cell_across(&self, cell: u32, step: Step) -> Option<u32> {
        if step == [0, 0] {
            return Some(cell);
        }
        let quadrant = QUADRANTS[cell.checked_sub(ROOT + 1)? as usize % 4];
        let place = [0, 1].map(|axis| quadrant[axis] + step[axis]);
        let host = self.cell_across(self.cell(cell).parent, place.map(|at| at.div_euclid(2)))?;
        Some(self.child(host, place.map(|at| at.rem_euclid(2))).unwrap_or(host))
    }

    /// The leaves of `top` that one meets on entering it by `step`: all of them for no step.
    pub(super) fn leaves_under(
        &self,
        top: Option<u32>,
        step: Step,
    ) -> impl Iterator<Item = Leaf<'_, T>> {
        let mut pending: SmallVec<[u32; 8]> = top.into_iter().collect();
        iter::from_fn(move || {
            loop {
                let cell = pending.pop()?;
                if let Some(leaf) = self.leaf(cell) {
                    return Some(leaf);
                }
                let near = QUADRANTS.into_iter().rev().filter(|quadrant| {
                    (0..2).all(|axis| step[axis] == 0 || quadrant[axis] == i8::from(step[axis] < 0))
                });
                pending.extend(near.filter_map(|quadrant| self.child(cell, quadrant)));
            }
        })
    }
}

impl<T: Scalar> fmt::Debug for Leaf<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Leaf")
            .field("id", &self.id)
            .field("bounds", &self.bounds())
            .field("level", &self.level())
            .field("point_ids", &self.point_ids())
            .finish()
    }
}
