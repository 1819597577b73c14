//! What must hold of an index, for tests and fuzzing.

use orthant_geom::Aabb;

use super::MeshIndex;

impl MeshIndex<'_> {
    /// Panics if an invariant is broken. For tests and fuzzing.
    #[doc(hidden)]
    pub fn assert_sound(&self) {
        self.tree.assert_sound();
        for (element, id) in self.mesh.elements().iter().zip(0..) {
            let patch_of = |node: u32| self.patches.holding([node].into_iter()).next().unwrap().0;
            let owner = patch_of(element.nodes()[0]);
            assert!(self.patches.owned(owner).binary_search(&id).is_ok(), "{id} has no owner");
            for &node in element.nodes() {
                let host = patch_of(node);
                let is_listed = host == owner || self.patches.guests(host).contains(&id);
                assert!(is_listed, "{id} is not listed at its node {node}");

                let (point, mut is_reached) = (self.mesh.point(node), false);
                let holds = |reach: Aabb<f64, 2>| reach.contains_point(point);
                self.reach.search(holds, |patch| is_reached |= patch == owner);
                assert!(is_reached, "the owner of {id} does not reach its node {node}");
            }
        }
    }
}
