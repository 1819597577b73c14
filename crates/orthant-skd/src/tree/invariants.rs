//! What queries rely on, checked in full. Tests call it after every build and refit.

use alloc::vec;
use alloc::vec::Vec;
use core::array;

use orthant_geom::{Scalar, Triangle};

use crate::built_in::corners;
use crate::element::Form;
use crate::geometry::{Coords, Extent, dot};
use crate::node::{Link, MAX_HEIGHT, Node, safety_box};
use crate::source::Source;
use crate::{Element, SkdTree, SplitRule};

impl<E: Element<T, D>, T: Scalar, const D: usize> SkdTree<E, T, D> {
    /// Panics if the tree's structure is wrong. For this crate's tests.
    #[doc(hidden)]
    pub fn assert_sound(&self) {
        assert_eq!(self.ids().count(), self.len());
        assert!((0..).zip(self.ids()).all(|(slot, id)| self.slots[id as usize] == slot));
        let Some((root, bounds)) = self.summary.root else { return assert!(self.is_empty()) };

        let mut depths = vec![0; self.leaves.len()];
        assert_eq!(self.sound_extent(root, 1, &mut depths).to_aabb(), bounds);
        assert!(!depths.contains(&0), "a leaf is out of reach");
        if let Form::Triangles(triangles) = E::built_in_form(&self.elements)
            && !self.plates.is_empty()
        {
            self.plated_vertices(root, triangles);
        }
        if self.settings.split_rule == SplitRule::Median {
            assert!(depths.iter().all(|&depth| depth == depths[0]), "the tree is not balanced");
        }
    }

    /// Checks a subtree, notes the depths of its leaves, and returns its safety box.
    fn sound_extent(&self, link: Link, depth: usize, depths: &mut [usize]) -> Extent<D> {
        assert!(depth <= MAX_HEIGHT);
        let node = self.node(link);
        let entries = node.used_entries().iter().copied();
        let extents: Vec<Extent<D>> = if link.is_leaf() {
            assert_eq!(core::mem::replace(&mut depths[link.index()], depth), 0);
            assert!((1..=self.settings.leaf_size).contains(&entries.len()));
            let elements = (0..entries.len()).map(|lane| &self.elements[self.slot(link, lane)]);
            elements.map(|element| Extent::of(&safety_box(element, self.epsilon()))).collect()
        } else {
            assert!(entries.len() > 1);
            entries.clone().map(|child| self.sound_extent(Link(child), depth + 1, depths)).collect()
        };
        let right = Node::new(&self.frames, node.frame, entries.zip(extents.iter().copied()));
        assert_eq!((node.boxes.min, node.boxes.max), (right.boxes.min, right.boxes.max));
        Extent::union(extents)
    }

    /// Checks that a subtree's plates hold its vertices, and returns those.
    fn plated_vertices(&self, link: Link, triangles: &[Triangle<T, D>]) -> Vec<Coords<D>> {
        let node = self.node(link);
        let lanes = 0..node.used_entries().len();
        if link.is_leaf() {
            return lanes.flat_map(|lane| corners(&triangles[self.slot(link, lane)])).collect();
        }
        let (frame, plates) = (&self.frames[node.frame as usize], &self.plates[link.index()]);
        let checked = |lane: usize| {
            let [min, max, normal] = [node.boxes.min, node.boxes.max, plates.normals]
                .map(|axes| axes.map(|lanes| f64::from(lanes[lane])));
            let rounding = 1e-6 * Extent { min, max }.magnitude() + 1e-30;
            let vertices = self.plated_vertices(node.child(lane), triangles);
            for vertex in &vertices {
                let from_center = |at| frame.precise(at, vertex[at]) - (min[at] + max[at]) / 2.0;
                let height = dot(&normal, &array::from_fn(from_center));
                let (middle, reach) = (plates.middles[lane], plates.reaches[lane]);
                assert!((height - f64::from(middle)).abs() <= f64::from(reach) + rounding);
            }
            vertices
        };
        lanes.flat_map(checked).collect()
    }
}
