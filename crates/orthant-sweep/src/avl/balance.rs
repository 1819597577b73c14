//! Keeping the heights of every two sibling subtrees within one. Rotations move inner nodes only,
//! so they touch no link and no handle.

use super::LinkedAvl;
use super::slot::{Node, Side};

impl<T> LinkedAvl<T> {
    /// The subtree at `node` is one taller than the one that it replaced.
    #[inline]
    pub(super) fn rebalance_after_growth(&mut self, mut node: Node) {
        while let Some((parent, side)) = self.hook(node) {
            let tilt = &mut self.at_mut(parent).tilt;
            *tilt += side.sign();
            match tilt.abs() {
                0 => return,
                1 => node = Node::inner(parent),
                _ => {
                    self.level(parent, side);
                    return;
                }
            }
        }
    }

    /// The subtree at `node` is one shorter than the one that it replaced.
    #[inline]
    pub(super) fn rebalance_after_shrinking(&mut self, mut node: Node) {
        while let Some((parent, side)) = self.hook(node) {
            let tilt = &mut self.at_mut(parent).tilt;
            *tilt -= side.sign();
            let top = if tilt.abs() == 2 { self.level(parent, !side) } else { parent };
            if self.at(top).tilt != 0 {
                return;
            }
            node = Node::inner(top);
        }
    }

    /// Mends a node that is two taller on the `heavy` side, and returns the one now in its place.
    #[inline]
    fn level(&mut self, top: u32, heavy: Side) -> u32 {
        let sign = heavy.sign();
        let child = self.at(top).children[heavy].slot();
        let child_tilt = self.at(child).tilt;
        if child_tilt != -sign {
            self.rotate(top, heavy);
            self.at_mut(top).tilt = sign - child_tilt;
            self.at_mut(child).tilt = child_tilt - sign;
            return child;
        }
        let grandchild = self.rotate(child, !heavy);
        self.rotate(top, heavy);
        let tilt = core::mem::take(&mut self.at_mut(grandchild).tilt);
        self.at_mut(top).tilt = if tilt == sign { -sign } else { 0 };
        self.at_mut(child).tilt = if tilt == -sign { sign } else { 0 };
        grandchild
    }

    /// Lifts the child on one side above its parent, and returns it.
    #[inline(always)]
    fn rotate(&mut self, top: u32, side: Side) -> u32 {
        let child = self.at(top).children[side];
        self.hang(child, self.hook(Node::inner(top)));
        self.hang(self.at(child.slot()).children[!side], Some((top, side)));
        self.hang(Node::inner(top), Some((child.slot(), !side)));
        child.slot()
    }
}
