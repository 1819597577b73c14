//! A leaf, and the walk through them all. Leaves are not stored, but made as they are asked for.

use std::fmt;

use orthant_geom::Aabb;

use super::Refinement;
use super::cell::Cell;
use super::tree::Branch;

/// Where a leaf is, with respect to the [`Geometry`](super::Geometry).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    /// Within it, and clear of its elements.
    Inside,
    /// Beyond it, and clear of its elements.
    Outside,
    /// Met by an element, or under [`CutRule::Quick`](super::CutRule::Quick) by a safety box.
    Cut,
}

/// A cell of a [`Refinement`] that is not split.
#[derive(Clone, Copy, PartialEq)]
pub struct Leaf<const D: usize> {
    pub(super) cell: Cell<D>,
    pub(super) level: u8,
    pub(super) class: Class,
}

impl<const D: usize> Leaf<D> {
    /// Its box.
    #[inline]
    pub fn bounds(&self) -> Aabb<f64, D> {
        self.cell.bounds()
    }

    /// How many times its base cell was halved to make it.
    #[inline]
    pub fn level(&self) -> u8 {
        self.level
    }

    /// Whether it is inside, outside or cut.
    #[inline]
    pub fn class(&self) -> Class {
        self.class
    }

    /// Its volume, which in the plane is its area.
    #[inline]
    pub fn volume(&self) -> f64 {
        (0..D).map(|axis| self.cell.max[axis] - self.cell.min[axis]).product()
    }

    /// A child of this cell, which turned out to be split.
    #[inline]
    pub(super) fn child(&self, child: usize, branch: &Branch) -> Self {
        Self { cell: self.cell.child(child), level: self.level + 1, class: branch.class_of(child) }
    }
}

impl<const D: usize> fmt::Debug for Leaf<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Leaf")
            .field("bounds", &self.bounds())
            .field("level", &self.level)
            .field("class", &self.class)
            .finish()
    }
}

#[derive(Clone)]
pub(super) struct Leaves<'a, const D: usize> {
    tree: &'a Refinement<D>,
    next_base_cell: u32,
    next_root: u32,
    /// The split cells on the way down, each with its next child.
    path: Vec<(Leaf<D>, Branch, usize)>,
    remaining: usize,
}

impl<'a, const D: usize> Leaves<'a, D> {
    pub fn new(tree: &'a Refinement<D>) -> Self {
        let remaining = tree.leaf_count();
        Self { tree, next_base_cell: 0, next_root: 0, path: Vec::new(), remaining }
    }

    /// The next cell, with its position among the branches if it is split.
    #[inline]
    fn next_cell(&mut self) -> (Leaf<D>, Option<u32>) {
        let Some((parent, branch, child)) = self.path.last_mut() else { return self.next_base() };
        let found = (parent.child(*child, branch), branch.child(*child));
        *child += 1;
        if *child == 1 << D {
            self.path.pop();
        }
        found
    }

    fn next_base(&mut self) -> (Leaf<D>, Option<u32>) {
        let (tree, number, root) = (self.tree, self.next_base_cell, self.next_root);
        let is_split = tree.roots.get(root as usize) == Some(&number);
        self.next_base_cell += 1;
        self.next_root += u32::from(is_split);
        let cell = tree.grid.cell(tree.grid.place(number));
        let class = tree.base_classes[number as usize];
        (Leaf { cell, level: 0, class }, is_split.then_some(root))
    }
}

impl<const D: usize> Iterator for Leaves<'_, D> {
    type Item = Leaf<D>;

    #[inline]
    fn next(&mut self) -> Option<Leaf<D>> {
        self.remaining = self.remaining.checked_sub(1)?;
        loop {
            match self.next_cell() {
                (cell, Some(at)) => self.path.push((cell, self.tree.branches[at as usize], 0)),
                (leaf, None) => return Some(leaf),
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.remaining, Some(self.remaining))
    }
}

impl<const D: usize> ExactSizeIterator for Leaves<'_, D> {}
