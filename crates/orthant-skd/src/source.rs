//! A tree as a search sees it, so that each search is written once for both trees.

use orthant_geom::{Aabb, Scalar, VectorLevel};

use crate::frame::Frame;
use crate::geometry::Extent;
use crate::margin::Margin;
use crate::node::{Link, Node};
use crate::plate::Plates;

/// What every search needs to know of a tree as a whole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Summary<T, const D: usize> {
    /// The root and its safety box, unless the tree is empty.
    pub root: Option<(Link, Aabb<T, D>)>,
    pub epsilon: T,
    /// How far the safety boxes reach beyond the nodes' boxes.
    pub margin: Margin,
    pub vector_level: VectorLevel,
}

impl<T: Scalar, const D: usize> Summary<T, D> {
    /// For a tree whose elements lie in `whole`.
    pub fn new(root: Option<Link>, whole: &Extent<D>, epsilon: T, level: VectorLevel) -> Self {
        let root = root.map(|root| (root, whole.to_aabb().grown(epsilon)));
        let margin = root.map_or(Margin::NONE, |(_, all)| Margin::of_safety_boxes(epsilon, &all));
        Self { root, epsilon, margin, vector_level: level }
    }
}

pub(crate) trait Source<T, const D: usize> {
    type Element;

    fn summary(&self) -> &Summary<T, D>;

    /// Makes a node ready to be read.
    fn open(&mut self, link: Link);

    /// A node. Until it has been opened, only its address means anything.
    fn node(&self, link: Link) -> &Node<D>;

    /// The plates of a branch's children, if the tree has any.
    #[inline(always)]
    fn plates(&self, _branch: Link) -> Option<&Plates<D>> {
        None
    }

    fn frame(&self, index: u32) -> &Frame<D>;

    /// Where the element in a lane of an opened leaf is kept.
    fn slot(&self, leaf: Link, lane: usize) -> usize;

    /// Where a leaf's elements start, if leaves are eight in a row. The leaf need not be open.
    fn first_slot(&self, leaf: Link) -> Option<usize>;

    fn slot_of_id(&self, id: u32) -> Option<usize>;

    fn elements(&self) -> &[Self::Element];
}
