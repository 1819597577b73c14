//! A walk over the cells, for drawing a tree or copying its structure.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;

use orthant_geom::{Aabb, Point, Scalar};

use crate::tree::{Place, Points, Span, Tree};

/// A cell that holds at least one point: a leaf, or a branch with up to four children.
#[derive(Clone, Copy)]
pub struct Cell<'a, T> {
    store: &'a Points<T>,
    bounds: Aabb<T, 2>,
    depth: usize,
    /// Empty for a branch.
    span: Span,
}

impl<'a, T: Scalar> Cell<'a, T> {
    /// The box that searches test. It fits the cell's points tightly, except that in a
    /// [`Quadtree`](crate::Quadtree) it may still cover points that have left.
    pub fn bounds(&self) -> Aabb<T, 2> {
        self.bounds
    }

    /// The number of cells above this one. Unlike a [`CellTree`](crate::CellTree)'s level, it does
    /// not give the cell's size.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Whether it has points rather than children.
    pub fn is_leaf(&self) -> bool {
        self.span.len > 0
    }

    /// A leaf's points with their ids. A branch has none of its own.
    pub fn points(&self) -> impl ExactSizeIterator<Item = (u32, Point<T, 2>)> + Clone + use<'a, T> {
        let store = self.store;
        self.span.positions().map(|position| store.get(position))
    }
}

impl<T: Scalar> fmt::Debug for Cell<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cell")
            .field("bounds", &self.bounds)
            .field("depth", &self.depth)
            .field("points", &self.span.len)
            .finish()
    }
}

/// The cells of a tree, each before its children. See
/// [`PackedQuadtree::cells`](crate::PackedQuadtree::cells).
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Cells<'a, T> {
    tree: &'a Tree<T>,
    /// Each with its depth.
    pending: Vec<(Place, usize)>,
}

impl<'a, T> Cells<'a, T> {
    pub(crate) fn new(tree: &'a Tree<T>) -> Self {
        Self { tree, pending: vec![(Place::INBOX, 0), (Place::ROOT, 0)] }
    }
}

impl<'a, T: Scalar> Iterator for Cells<'a, T> {
    type Item = Cell<'a, T>;

    fn next(&mut self) -> Option<Cell<'a, T>> {
        loop {
            let (place, depth) = self.pending.pop()?;
            let child = self.tree.child(place);
            let Some(bounds) = child.bounds else { continue };
            let mut span = child.span;
            if let Some(node) = child.branch {
                self.pending
                    .extend((0..4).rev().map(|quadrant| (Place::new(node, quadrant), depth + 1)));
                span = Span::default();
            }
            return Some(Cell { store: &self.tree.points, bounds, depth, span });
        }
    }
}

impl<T: Scalar> FusedIterator for Cells<'_, T> {}

impl<T> fmt::Debug for Cells<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cells").finish_non_exhaustive()
    }
}
