//! What changes rely on, checked in full.

use orthant_geom::Scalar;

use super::ids::Location;
use super::region::Keys;
use crate::Quadtree;
use crate::tree::{LANES, Place, TOP};

impl<V, T: Scalar> Quadtree<V, T> {
    /// Panics if an invariant is broken. For tests and fuzzing.
    #[doc(hidden)]
    pub fn assert_sound(&self) {
        let cells = self.tree.assert_sound();
        assert_eq!(cells.len() / 4 + self.spare_nodes.len(), self.frames.len(), "no node leaks");
        assert_eq!(self.ids.iter(None).count(), self.len());

        let mut room = 0;
        for place in cells {
            let (cell, frame) = (self.tree.child(place), &self.frames[place.node() as usize]);
            let capacity = frame.sizes[place.quadrant()].capacity();
            assert!(
                cell.span.len as usize <= capacity
                    && (cell.span.start as usize).is_multiple_of(LANES)
            );
            room += capacity;
            for (position, offset) in cell.span.positions().zip(0..) {
                let stored =
                    self.ids.get(self.tree.points.ids[position]).map(|(location, _)| location);
                assert_eq!(stored, Some(Location { leaf: place, offset }));
            }
            for corner in cell.bounds.iter().flat_map(|bounds| bounds.corners()).map(Keys::of) {
                let is_at_home = frame.region.contains(corner)
                    && frame.region.quadrant(corner) == place.quadrant();
                assert!(is_at_home || place.node() == TOP, "a box lies within its quadrant");
            }
            if let Some(node) = cell.branch {
                assert_eq!(self.frames[node as usize].parent, place);
                self.assert_node_is_needed(node);
            }
        }
        assert_eq!(room + self.arena.free_room(), self.tree.points.ids.len(), "no room leaks");
    }

    fn assert_node_is_needed(&self, node: u32) {
        let children = [0, 1, 2, 3].map(|quadrant| self.tree.child(Place::new(node, quadrant)));
        let branches = children.iter().filter(|child| child.branch.is_some()).count();
        let points: usize = children.iter().map(|child| child.span.len as usize).sum();
        assert!(
            branches > 1 || points > if branches == 1 { 0 } else { self.bucket_size().div_ceil(2) }
        );
    }
}
