//! Some nodes that are opened together, and what became of their cells.

use orthant_geom::Scalar;
use smallvec::SmallVec;

use super::probes::{Probe, Scope, Verdict};
use crate::tree::{Node, Span, Tree};

/// The most nodes in a round: their cells fill a `u64`.
pub(super) const ROUND_LEN: usize = 16;

/// In its masks, bit `4 * n + q` is quadrant `q` of its `n`th node. A loop over such a mask ends
/// once a round, where one for each node would end unpredictably sixteen times.
pub(super) struct Round<'a, T> {
    nodes: [&'a Node<T>; ROUND_LEN],
    /// Empty unless the shape has parts.
    scopes: SmallVec<[[Scope<T>; 4]; ROUND_LEN]>,
    len: usize,
    pub inside: u64,
    cut: u64,
    branches: u64,
    is_packed: bool,
}

impl<'a, T: Scalar> Round<'a, T> {
    #[inline(always)]
    pub fn new(tree: &'a Tree<T>) -> Self {
        let (nodes, scopes) = ([&tree.nodes[0]; ROUND_LEN], SmallVec::new());
        Self { nodes, scopes, len: 0, inside: 0, cut: 0, branches: 0, is_packed: tree.is_packed }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        (self.len, self.inside, self.cut, self.branches) = (0, 0, 0, 0);
        self.scopes.clear();
    }

    /// Adds a node, with its cells that are branches.
    #[inline(always)]
    pub fn push<P: Probe<T>>(&mut self, node: &'a Node<T>, branches: u64, verdict: Verdict<T>) {
        self.nodes[self.len % ROUND_LEN] = node;
        if P::HAS_PARTS {
            self.scopes.push(verdict.scopes);
        }
        self.inside |= verdict.inside << (4 * self.len);
        self.cut |= verdict.cut << (4 * self.len);
        self.branches |= branches << (4 * self.len);
        self.len += 1;
    }

    /// The cells that are inside, but whose points are not one span: a changing tree's branches.
    #[inline(always)]
    fn scattered(&self) -> u64 {
        if self.is_packed { 0 } else { self.inside & self.branches }
    }

    /// The branches to open.
    #[inline(always)]
    pub fn deeper(&self) -> u64 {
        self.cut & self.branches | self.scattered()
    }

    /// The cells to take whole.
    #[inline(always)]
    pub fn covered(&self) -> u64 {
        self.inside & !self.scattered()
    }

    /// The leaves to test.
    #[inline(always)]
    pub fn leaves(&self) -> u64 {
        self.cut & !self.branches
    }

    /// Whether it has any cells to take or to test.
    #[inline(always)]
    pub fn has_points(&self) -> bool {
        self.covered() | self.leaves() != 0
    }

    /// A cell's parent, and its quadrant there.
    #[inline(always)]
    pub fn place(&self, cell: usize) -> (&'a Node<T>, usize) {
        (self.nodes[cell / 4 % ROUND_LEN], cell % 4)
    }

    #[inline(always)]
    pub fn span(&self, cell: usize) -> Span {
        let (node, quadrant) = self.place(cell);
        node.spans[quadrant]
    }

    #[inline(always)]
    pub fn scope<P: Probe<T>>(&self, cell: usize) -> Scope<T> {
        if P::HAS_PARTS { self.scopes[cell / 4][cell % 4] } else { Scope::default() }
    }
}
