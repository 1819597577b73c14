//! What queries rely on, checked in full. Tests call it after every build and refit.

use alloc::vec;
use alloc::vec::Vec;
use core::array;

use orthant_geom::Scalar;

use crate::built_in::corners;
use crate::form::{are_duplicates, as_triangle};
use crate::geometry::{Coords, Extent, dot};
use crate::node::{Link, MAX_HEIGHT, Node};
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
        assert_eq!(self.sound_extent(root, 1, &mut depths).to_aabb().grown(self.epsilon()), bounds);
        assert!(!depths.contains(&0), "a leaf is out of reach");
        self.sound_duplicates(root);
        if !self.plates.is_empty() {
            self.plated_vertices(root);
        }
        if self.settings.split_rule == SplitRule::Median {
            assert!(depths.iter().all(|&depth| depth == depths[0]), "the tree is not balanced");
        }
    }

    /// Checks a subtree, notes the depths of its leaves, and returns its box.
    fn sound_extent(&self, link: Link, depth: usize, depths: &mut [usize]) -> Extent<D> {
        assert!(depth <= MAX_HEIGHT);
        let node = self.node(link);
        let entries = node.used_entries().iter().copied();
        let extents: Vec<Extent<D>> = if link.is_leaf() {
            assert_eq!(core::mem::replace(&mut depths[link.index()], depth), 0);
            assert!((1..=self.settings.leaf_size).contains(&entries.len()));
            let elements = (0..entries.len()).map(|lane| &self.elements[self.slot(link, lane)]);
            elements.map(|element| Extent::of(&element.bounds())).collect()
        } else {
            assert!(entries.len() > 1);
            entries.clone().map(|child| self.sound_extent(Link(child), depth + 1, depths)).collect()
        };
        let right = Node::new(&self.frames, node.frame, entries.zip(&extents));
        assert_eq!((node.boxes.min, node.boxes.max), (right.boxes.min, right.boxes.max));
        Extent::union(extents)
    }

    /// Checks that the branches of duplicates in a subtree are those marked, and returns its ids.
    fn sound_duplicates(&self, link: Link) -> Vec<u32> {
        let node = self.node(link);
        if link.is_leaf() {
            return node.used_entries().into();
        }
        let children = node.used_entries().iter();
        let ids: Vec<u32> =
            children.flat_map(|&child| self.sound_duplicates(Link(child))).collect();
        let is_marked = are_duplicates(ids.iter().map(|&id| &self[id]));
        assert_eq!(node.least_duplicate, ids.iter().copied().min().filter(|_| is_marked));
        ids
    }

    /// Checks that a subtree's plates hold its vertices, and returns those.
    fn plated_vertices(&self, link: Link) -> Vec<Coords<D>> {
        let node = self.node(link);
        let lanes = 0..node.used_entries().len();
        if link.is_leaf() {
            let triangles = lanes.map(|lane| as_triangle(&self.elements[self.slot(link, lane)]));
            return triangles.flat_map(corners).collect();
        }
        let (frame, plates) = (&self.frames[node.frame as usize], &self.plates[link.index()]);
        let checked = |lane: usize| {
            let [min, max, normal] = [node.boxes.min, node.boxes.max, plates.normals]
                .map(|axes| axes.map(|lanes| f64::from(lanes[lane])));
            let rounding = 1e-6 * Extent { min, max }.magnitude() + 1e-30;
            let vertices = self.plated_vertices(node.child(lane));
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
