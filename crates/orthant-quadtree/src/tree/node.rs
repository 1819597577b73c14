//! Four sibling cells, laid out so that one vector operation tests all their boxes.

use orthant_geom::{Aabb, Point, Scalar};

use super::Span;

/// The node above the root. It is nobody's child, so as a child it marks a leaf.
pub(crate) const TOP: u32 = 0;

/// Four boxes, by coordinate. An empty one runs from +∞ to -∞.
#[derive(Clone)]
#[repr(C)]
pub(crate) struct Boxes<T> {
    pub min_x: [T; 4],
    pub min_y: [T; 4],
    pub max_x: [T; 4],
    pub max_y: [T; 4],
}

impl<T: Scalar> Boxes<T> {
    #[inline]
    pub fn get(&self, i: usize) -> Option<Aabb<T, 2>> {
        let (min, max) = ([self.min_x[i], self.min_y[i]], [self.max_x[i], self.max_y[i]]);
        (min[0] <= max[0]).then(|| Aabb::new(min, max))
    }

    pub fn union(&self) -> Option<Aabb<T, 2>> {
        (0..4).filter_map(|i| self.get(i)).reduce(|all, next| all.union(&next))
    }

    /// A box that is known not to be empty.
    #[inline(always)]
    pub fn corners(&self, i: usize) -> [Point<T, 2>; 2] {
        [Point::new([self.min_x[i], self.min_y[i]]), Point::new([self.max_x[i], self.max_y[i]])]
    }

    #[inline]
    pub fn set(&mut self, i: usize, bounds: Option<Aabb<T, 2>>) {
        let empty = ([T::infinity(); 2], [T::neg_infinity(); 2]);
        ([self.min_x[i], self.min_y[i]], [self.max_x[i], self.max_y[i]]) =
            bounds.map_or(empty, |bounds| (bounds.min().coords(), bounds.max().coords()));
    }

    #[inline]
    pub fn holds(&self, i: usize, point: Point<T, 2>) -> bool {
        (self.min_x[i] <= point.x())
            & (point.x() <= self.max_x[i])
            & (self.min_y[i] <= point.y())
            & (point.y() <= self.max_y[i])
    }

    #[inline]
    pub fn grow(&mut self, i: usize, point: Point<T, 2>) {
        // No coordinate is NaN, so these can be single instructions, which `min` and `max` cannot.
        let (least, most) = (|a, b| if a < b { a } else { b }, |a, b| if a > b { a } else { b });
        (self.min_x[i], self.max_x[i]) =
            (least(self.min_x[i], point.x()), most(self.max_x[i], point.x()));
        (self.min_y[i], self.max_y[i]) =
            (least(self.min_y[i], point.y()), most(self.max_y[i], point.y()));
    }
}

#[derive(Clone)]
#[repr(C, align(64))]
pub(crate) struct Node<T> {
    pub boxes: Boxes<T>,
    /// Each leaf's points and, in a packed tree, each branch's.
    pub spans: [Span; 4],
    /// Each branch's node, or [`TOP`] for a leaf.
    pub branches: [u32; 4],
    /// Where a changing tree divides this node. Queries ignore it. It is here, in what would be
    /// padding, so that a step towards a leaf reads one cache line.
    pub middle: [u64; 2],
}

/// One cell, as a value.
#[derive(Clone, Copy, Default)]
pub(crate) struct Child<T> {
    /// `None` for an empty leaf.
    pub bounds: Option<Aabb<T, 2>>,
    pub span: Span,
    pub branch: Option<u32>,
}

impl<T: Scalar> Node<T> {
    pub fn empty() -> Self {
        let (min, max) = ([T::infinity(); 4], [T::neg_infinity(); 4]);
        Self {
            boxes: Boxes { min_x: min, min_y: min, max_x: max, max_y: max },
            spans: [Span::default(); 4],
            branches: [TOP; 4],
            middle: [u64::MAX; 2],
        }
    }

    #[inline]
    pub fn branch(&self, quadrant: usize) -> Option<u32> {
        Some(self.branches[quadrant]).filter(|&node| node != TOP)
    }

    #[inline]
    pub fn child(&self, quadrant: usize) -> Child<T> {
        Child {
            bounds: self.boxes.get(quadrant),
            span: self.spans[quadrant],
            branch: self.branch(quadrant),
        }
    }

    #[inline]
    pub fn set_child(&mut self, quadrant: usize, child: Child<T>) {
        self.boxes.set(quadrant, child.bounds);
        self.spans[quadrant] = child.span;
        self.branches[quadrant] = child.branch.unwrap_or(TOP);
    }
}

/// Names a cell by its parent's node and its quadrant there. In a changing tree bit 0 is for east and
/// bit 1 for north; a packed one only keeps that order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Place(u32);

impl Place {
    pub const ROOT: Self = Self::new(TOP, 0);
    /// A leaf beside the root, for the newest points of a changing tree.
    pub const INBOX: Self = Self::new(TOP, 1);
    /// The most nodes that places can name.
    pub const MAX_NODES: usize = 1 << 30;

    #[inline]
    pub const fn new(node: u32, quadrant: usize) -> Self {
        Self(node << 2 | quadrant as u32)
    }

    #[inline]
    pub fn node(self) -> u32 {
        self.0 >> 2
    }

    #[inline]
    pub fn quadrant(self) -> usize {
        (self.0 & 3) as usize
    }
}
