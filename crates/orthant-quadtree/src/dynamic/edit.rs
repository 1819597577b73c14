//! How the tree changes shape as points come and go.
//!
//! A node is the least [`Region`] that held its points when it was made, so there are no chains of
//! single children, and no bounds to outgrow: a point outside a node's region gets a new node above
//! it. A pile of more than a bucket of equal points sits alone in a node whose region is that point,
//! so that no later neighbour has to move it.

use alloc::vec::Vec;

use fearless_simd::dispatch;
use orthant_geom::{Aabb, Point, Scalar};
use smallvec::SmallVec;

use super::Quadtree;
use super::arena::{Arena, Size};
use super::ids::Location;
use super::region::{Keys, Region, quadrant};
use crate::builder::DYNAMIC_BUCKET_SIZE;
use crate::kernels::span_bounds;
use crate::tree::{Child, LANES, Node, Place, Span, TOP};

/// What only changes need to know about a node.
#[derive(Clone)]
#[repr(C, align(64))]
pub(super) struct Frame {
    pub region: Region,
    /// The cell that this node divides.
    pub parent: Place,
    /// The room that each leaf has.
    pub sizes: [Size; 4],
}

impl Frame {
    pub fn new(region: Region, parent: Place) -> Self {
        Self { region, parent, sizes: [Size::default(); 4] }
    }
}

impl<V, T: Scalar> Quadtree<V, T> {
    /// Puts a point in the leaf where it belongs, which is likely to be the cell `leaf`.
    #[inline]
    pub(super) fn place(&mut self, id: u32, point: Point<T, 2>, keys: Keys, mut leaf: Place) {
        // Most points fall within their leaf's box, and so within every box and region above it.
        let node = self.tree.node(leaf.node());
        if !node.boxes.holds(leaf.quadrant(), point) || node.branch(leaf.quadrant()).is_some() {
            leaf = self.make_way(leaf.node(), point, keys);
        }
        let is_full = self.span(leaf).len as usize >= self.tree.settings.bucket_size;
        if is_full && !self.frame(leaf.node()).region.is_point() {
            leaf = self.split(leaf, point, keys);
        }
        self.push(leaf, id, point);
        if is_full && self.tree.is_pile(self.span(leaf)) {
            self.order_pile(leaf);
        }
    }

    /// Takes a point out of the tree. Its leaf's last point fills the gap.
    #[inline]
    pub(super) fn detach(&mut self, location: Location) {
        let span = self.span_mut(location.leaf);
        span.len -= 1;
        let Span { start, len } = *span;
        if location.offset < len {
            let last = self.tree.points.get((start + len) as usize);
            self.tree.points.set((start + location.offset) as usize, last);
            self.ids.set_location(last.0, location);
        }
        self.tree.len -= 1;
        if self.tree.is_pile(Span { start, len }) {
            return self.mend_pile(location);
        }
        if len == 0 {
            self.clear_leaf(location.leaf);
        }
        if len as usize <= self.merge_size() {
            self.shrink(location.leaf.node());
        }
    }

    /// Only a pile can have grown to any size, so only a pile gives back room as it drains.
    #[cold]
    fn mend_pile(&mut self, vacated: Location) {
        let len = self.span(vacated.leaf).len;
        if vacated.offset < len {
            self.reorder_pile(vacated);
        }
        if self.size_mut(vacated.leaf).capacity() / 4 >= len as usize
            && Arena::has_room(&self.tree.points, self.tree.len)
        {
            self.rehouse(vacated.leaf, 2 * len as usize);
        }
    }

    /// Follows the split lines, without asking whether the regions hold the point.
    #[inline]
    pub(super) fn leaf_towards(&self, keys: Keys) -> Place {
        let mut index = TOP;
        loop {
            let node = self.tree.node(index);
            let way = quadrant(node.middle, keys);
            match node.branch(way) {
                Some(branch) => index = branch,
                None => return Place::new(index, way),
            }
        }
    }

    /// The leaf where a point belongs, found from any node, with the boxes grown to hold it.
    fn make_way(&mut self, mut node: u32, point: Point<T, 2>, keys: Keys) -> Place {
        while !self.frame(node).region.contains(keys) {
            node = self.frame(node).parent.node();
        }
        let leaf = self.leaf_around(node, keys);
        let mut cell = leaf;
        while !self.tree.node(cell.node()).boxes.holds(cell.quadrant(), point) {
            self.node_mut(cell.node()).boxes.grow(cell.quadrant(), point);
            cell = self.frame(cell.node()).parent;
        }
        leaf
    }

    /// The leaf whose part of the plane has the point, below a node whose region does. If the way
    /// down leads into a region that does not, a new node goes above that one.
    fn leaf_around(&mut self, mut node: u32, keys: Keys) -> Place {
        loop {
            let cell = Place::new(node, self.frame(node).region.quadrant(keys));
            let Some(branch) = self.tree.node(node).branch(cell.quadrant()) else { return cell };
            let inner = self.frame(branch).region;
            if !inner.contains(keys) {
                let (old, region) = (self.tree.child(cell), self.joining(keys, inner.corner()));
                let above = self.add_node(region, cell);
                self.set_branch(Place::new(above, region.quadrant(inner.corner())), old);
                return Place::new(above, region.quadrant(keys));
            }
            node = branch;
        }
    }

    /// Divides a full leaf, and returns the new leaf where `point` belongs.
    #[inline(never)]
    fn split(&mut self, leaf: Place, point: Point<T, 2>, keys: Keys) -> Place {
        let (span, size) = (self.span(leaf), self.frame(leaf.node()).sizes[leaf.quadrant()]);
        self.ids.prefetch(&self.tree.points.ids[span.positions()]);
        let bounds = self.bounds_of(span).map_or(point.into(), |held| held.union(&point.into()));
        let region = self.joining(Keys::of(bounds.min()), Keys::of(bounds.max()));
        self.node_mut(leaf.node()).boxes.set(leaf.quadrant(), Some(bounds));
        let node = self.add_node(region, leaf);

        let mut ways = SmallVec::<[u8; DYNAMIC_BUCKET_SIZE]>::from_elem(0, span.len as usize);
        // A leaf starts at a block.
        let blocks = &self.tree.points.blocks()[span.start as usize / LANES..];
        for (ways, [x, y]) in ways.chunks_mut(LANES).zip(blocks) {
            for (way, (&x, &y)) in ways.iter_mut().zip(x.iter().zip(y)) {
                *way = region.quadrant(Keys::of(Point::new([x, y]))) as u8;
            }
        }
        let mut spans = [0, 1, 2, 3].map(|quadrant| {
            let leaf = Place::new(node, quadrant);
            self.start_leaf(leaf, ways.iter().filter(|&&way| usize::from(way) == quadrant).count());
            self.span(leaf)
        });
        for (position, &way) in span.positions().zip(&ways) {
            let to = &mut spans[usize::from(way) % 4];
            self.tree.points.set(to.positions().end, self.tree.points.get(position));
            to.len += 1;
        }
        self.node_mut(node).spans = spans;
        self.arena.give_back(span.start, size);

        for (leaf, span) in (0..4).map(|quadrant| Place::new(node, quadrant)).zip(spans) {
            for (&id, offset) in self.tree.points.ids[span.positions()].iter().zip(0..) {
                self.ids.set_location(id, Location { leaf, offset });
            }
        }
        (0..4).for_each(|quadrant| self.refit(Place::new(node, quadrant)));
        self.node_mut(node).boxes.grow(region.quadrant(keys), point);
        // The leaf may have been its node's only child.
        self.shrink(leaf.node());
        Place::new(node, region.quadrant(keys))
    }

    fn joining(&self, a: Keys, b: Keys) -> Region {
        Region::joining(a, b, self.tree.settings.aspect)
    }

    /// Siblings merge at half a bucket, so that a point that comes and goes at the limit does not
    /// split and merge them each time.
    #[inline]
    fn merge_size(&self) -> usize {
        self.tree.settings.bucket_size.div_ceil(2)
    }

    /// Removes `node`, and then the nodes above it, for as long as they have too little to divide.
    fn shrink(&mut self, mut index: u32) {
        while index != TOP {
            let (node, parent) = (self.tree.node(index), self.frame(index).parent);
            let points: usize = node.spans.iter().map(|span| span.len as usize).sum();
            let mut branches = (0..4).filter(|&quadrant| node.branch(quadrant).is_some());
            match (branches.next(), branches.next()) {
                (None, _)
                    if points <= self.merge_size()
                        && Arena::has_room(&self.tree.points, self.tree.len) =>
                {
                    self.merge(index, points);
                }
                (Some(only), None) if points == 0 => self.set_branch(parent, node.child(only)),
                _ => return,
            }
            self.remove_node(index);
            index = parent.node();
        }
    }

    /// Makes the cell that a node of four leaves divides into one leaf.
    fn merge(&mut self, node: u32, points: usize) {
        let merged = self.frame(node).parent;
        self.start_leaf(merged, points);
        for leaf in (0..4).map(|quadrant| Place::new(node, quadrant)) {
            for position in self.span(leaf).positions() {
                let (id, point) = self.tree.points.get(position);
                self.push(merged, id, point);
            }
            self.clear_leaf(leaf);
        }
        self.refit(merged);
    }

    /// Appends a point to a leaf, leaving its box as it is.
    #[inline(always)]
    pub(super) fn push(&mut self, leaf: Place, id: u32, point: Point<T, 2>) {
        // Room comes in powers of two, so the frame, another cache line, is seldom read.
        let len = self.span(leaf).len as usize;
        if len & len.wrapping_sub(1) == 0 && len == self.size_mut(leaf).capacity() {
            self.rehouse(leaf, len + 1);
        }
        let span = self.span_mut(leaf);
        let Span { start, len: offset } = *span;
        span.len += 1;
        self.tree.points.set((start + offset) as usize, (id, point));
        self.ids.set_location(id, Location { leaf, offset });
    }

    /// Moves a leaf into room for so many points.
    #[inline(never)]
    fn rehouse(&mut self, leaf: Place, points: usize) {
        let old = self.span(leaf);
        let size = Size::holding(points);
        let start = self.arena.take(&mut self.tree.points, size) as usize;
        let ((blocks, ids), from) = (self.tree.points.blocks_and_ids_mut(), old.positions());
        blocks.copy_within(from.start / LANES..from.end.div_ceil(LANES), start / LANES);
        ids.copy_within(from, start);
        self.span_mut(leaf).start = start as u32;
        let old_size = core::mem::replace(self.size_mut(leaf), size);
        self.arena.give_back(old.start, old_size);
    }

    /// Makes a cell that owns no room an empty leaf with room for so many points.
    fn start_leaf(&mut self, leaf: Place, points: usize) {
        let size = Size::holding(points);
        let span = Span { start: self.arena.take(&mut self.tree.points, size), len: 0 };
        self.node_mut(leaf.node()).set_child(leaf.quadrant(), Child { span, ..Child::default() });
        *self.size_mut(leaf) = size;
    }

    fn clear_leaf(&mut self, leaf: Place) {
        let size = core::mem::take(self.size_mut(leaf));
        self.arena.give_back(self.span(leaf).start, size);
        self.node_mut(leaf.node()).set_child(leaf.quadrant(), Child::default());
    }

    fn refit(&mut self, leaf: Place) {
        let bounds = self.bounds_of(self.span(leaf));
        self.node_mut(leaf.node()).boxes.set(leaf.quadrant(), bounds);
    }

    fn bounds_of(&self, span: Span) -> Option<Aabb<T, 2>> {
        dispatch!(self.tree.level(), simd => span_bounds(simd, self.tree.points.blocks(), span))
    }

    /// Makes `parent` a branch to a new, empty node. The cell keeps its box.
    fn add_node(&mut self, region: Region, parent: Place) -> u32 {
        let index = self.spare_nodes.pop().unwrap_or(self.frames.len() as u32);
        put(&mut self.tree.nodes, index, Node { middle: region.middle, ..Node::empty() });
        put(&mut self.frames, index, Frame::new(region, parent));
        let bounds = self.tree.child(parent).bounds;
        self.set_branch(parent, Child { bounds, span: Span::default(), branch: Some(index) });
        index
    }

    /// A shortcut may still lead here, and must then lead back to the top.
    fn remove_node(&mut self, index: u32) {
        *self.node_mut(index) = Node::empty();
        self.frames[index as usize] = Frame::new(Region::NOTHING, Place::ROOT);
        self.spare_nodes.push(index);
    }

    fn set_branch(&mut self, place: Place, cell: Child<T>) {
        self.node_mut(place.node()).set_child(place.quadrant(), cell);
        *self.size_mut(place) = Size::default();
        if let Some(node) = cell.branch {
            self.frames[node as usize].parent = place;
        }
    }

    #[inline]
    pub(super) fn span(&self, leaf: Place) -> Span {
        self.tree.node(leaf.node()).spans[leaf.quadrant()]
    }

    #[inline]
    fn span_mut(&mut self, leaf: Place) -> &mut Span {
        &mut self.node_mut(leaf.node()).spans[leaf.quadrant()]
    }

    #[inline]
    fn size_mut(&mut self, leaf: Place) -> &mut Size {
        &mut self.frames[leaf.node() as usize].sizes[leaf.quadrant()]
    }

    #[inline]
    fn node_mut(&mut self, node: u32) -> &mut Node<T> {
        &mut self.tree.nodes[node as usize]
    }

    #[inline]
    fn frame(&self, node: u32) -> &Frame {
        &self.frames[node as usize]
    }
}

/// Replaces an element, or adds one at the end.
fn put<E>(elements: &mut Vec<E>, index: u32, element: E) {
    match elements.get_mut(index as usize) {
        Some(old) => *old = element,
        None => elements.push(element),
    }
}
