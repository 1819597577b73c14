//! How far a walk has got. It is the same type for every shape, so that an iterator can hold it.

use orthant_geom::Scalar;
use smallvec::SmallVec;

use super::probes::{Parts, Probe, Scope};

/// A walk that needs a taller stack than this allocates.
const INLINE_NODES: usize = 96;

/// A node that has yet to be opened.
#[derive(Clone, Copy)]
pub(super) struct Pending {
    pub node: u32,
    /// Whether it is known to be inside. A packed tree takes such a branch without opening it.
    pub is_covered: bool,
}

#[derive(Clone, Default)]
pub(super) struct Progress<T> {
    pub has_started: bool,
    pub pending: SmallVec<[Pending; INLINE_NODES]>,
    /// For a shape with parts, each pending node's scope, and a height of `parts` above which neither
    /// it nor any node before it reads.
    pub scopes: SmallVec<[(Scope<T>, usize); INLINE_NODES]>,
    pub parts: Parts,
}

impl<T: Scalar> Progress<T> {
    #[inline(always)]
    pub fn push<P: Probe<T>>(&mut self, node: Pending, scope: Scope<T>) {
        self.pending.push(node);
        if P::HAS_PARTS {
            self.scopes.push((scope, self.parts.height()));
        }
    }
}
