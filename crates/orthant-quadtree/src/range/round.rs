//! Some nodes that are opened together, and what became of their cells.

use orthant_geom::Scalar;

use super::probes::{Probe, Scope, Verdict};
use crate::tree::{Node, Span, Tree};

/// The most nodes in a round: their cells fill a `u64`.
pub(super) const ROUND_LEN: usize = 16;

/// In its masks, bit `4 * n + q` is quadrant `q` of its `n`th node. A loop over such a mask ends
/// once a round, where one for each node would end unpredictably sixteen times.
pub(super) struct Round<'a, T> {
    nodes: [&'a Node<T>; ROUND_LEN],
    scopes: [[Scope<T>; 4]; ROUND_LEN],
    len: usize,
    pub inside: u64,
    pub cut: u64,
    pub branches: u64,
}

impl<'a, T: Scalar> Round<'a, T> {
    #[inline(always)]
    pub fn new(tree: &'a Tree<T>) -> Self {
        let (nodes, scopes) = ([&tree.nodes[0]; ROUND_LEN], [[Scope::default(); 4]; ROUND_LEN]);
        Self { nodes, scopes, len: 0, inside: 0, cut: 0, branches: 0 }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        (self.len, self.inside, self.cut, self.branches) = (0, 0, 0, 0);
    }

    /// Adds a node, with its cells that are branches.
    #[inline(always)]
    pub fn push<P: Probe<T>>(&mut self, node: &'a Node<T>, branches: u64, verdict: Verdict<T>) {
        self.nodes[self.len % ROUND_LEN] = node;
        if P::HAS_PARTS {
            self.scopes[self.len % ROUND_LEN] = verdict.scopes;
        }
        self.inside |= verdict.inside << (4 * self.len);
        self.cut |= verdict.cut << (4 * self.len);
        self.branches |= branches << (4 * self.len);
        self.len += 1;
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
        if P::HAS_PARTS { self.scopes[cell / 4 % ROUND_LEN][cell % 4] } else { Scope::default() }
    }
}
