//! Parting nodes of long, thin triangles, whose boxes cannot.
//!
//! The boxes of tilted slivers overlap though the slivers are apart, and all the triangles of a fan
//! meet at its hub. Either would make the search for self-intersections quadratic. So each node gets
//! a capsule, and one whose triangles share a vertex gets a cone from there.

use alloc::vec::Vec;

use orthant_geom::{Scalar, Triangle};
use smallvec::SmallVec;

use super::Facets;
use super::capsule::{Capsule, Cone};
use super::self_intersection::are_more_than_neighbors;
use crate::built_in::corners;
use crate::geometry::{Coords, greater, magnitude, minus};
use crate::node::{LANES, Link, PerNode};
use crate::pairs::PairTest;
use crate::source::Source;

/// The test of [`are_more_than_neighbors`], for one tree.
pub(super) struct SelfIntersection(PerNode<Bounds>);

#[derive(Clone, Copy)]
struct Bounds {
    capsule: Capsule,
    fan: Option<Cone>,
}

impl SelfIntersection {
    pub fn in_tree<T: Scalar>(tree: &Facets<T>) -> Self {
        let leaves = tree.elements().chunks(tree.leaf_size()).map(Bounds::of_leaf).collect();
        let mut all = PerNode { leaves, branches: Vec::new() };
        for branch in tree.branches() {
            let children: SmallVec<[Bounds; LANES]> =
                branch.used_entries().iter().map(|&child| *all.at(Link(child))).collect();
            all.branches.push(Bounds::of_branch(&children));
        }
        Self(all)
    }
}

impl<T: Scalar> PairTest<Triangle<T, 3>, Triangle<T, 3>, 3> for SelfIntersection {
    /// That search would bypass the capsules and cones.
    const SEARCHES_ALONG: bool = false;

    #[inline]
    fn may_pass(&self, first: Link, second: Link) -> bool {
        let (a, b) = (self.0.at(first), self.0.at(second));
        let are_parts_of_a_fan = a.fan.zip(b.fan).is_some_and(|(a, b)| a.shares_only_apex_with(&b));
        let is_worth_trying = a.capsule.is_slender() || b.capsule.is_slender();
        !(are_parts_of_a_fan || (is_worth_trying && a.capsule.is_apart_from(&b.capsule)))
    }

    #[inline(always)]
    fn passes(&self, first: &Triangle<T, 3>, second: &Triangle<T, 3>) -> bool {
        are_more_than_neighbors(first, second)
    }
}

impl Bounds {
    fn of_leaf<T: Scalar>(triangles: &[Triangle<T, 3>]) -> Self {
        let triangles: SmallVec<[[Coords<3>; 3]; LANES]> = triangles.iter().map(corners).collect();
        let edges = triangles.iter().flat_map(|[a, b, c]| [minus(b, a), minus(c, b), minus(a, c)]);
        let vertices = triangles.as_flattened();

        // A leaf of one or two triangles has several shared vertices. A hub faces a short edge.
        let [a, b, c] = triangles[0];
        let shared = [(a, minus(&b, &c)), (b, minus(&c, &a)), (c, minus(&a, &b))]
            .into_iter()
            .filter(|(vertex, _)| triangles.iter().all(|triangle| triangle.contains(vertex)));
        let hub = shared.min_by(|one, other| magnitude(&one.1).total_cmp(&magnitude(&other.1)));
        Self {
            capsule: Capsule::around(vertices, 0.0, &longest(edges)),
            fan: hub.and_then(|(hub, _)| Cone::through(hub, vertices)),
        }
    }

    fn of_branch(children: &[Self]) -> Self {
        let capsules = children.iter().map(|child| child.capsule);
        let ends: SmallVec<[_; 2 * LANES]> = capsules.clone().flat_map(|it| it.ends()).collect();
        let reach = capsules.clone().map(|capsule| capsule.radius).fold(0.0, greater);
        let hub_of = |child: &Self| child.fan.map(|cone| cone.apex);
        let hub =
            hub_of(&children[0]).filter(|&hub| children.iter().all(|it| hub_of(it) == Some(hub)));
        Self {
            capsule: Capsule::around(&ends, reach, &longest(capsules.map(|it| it.axis))),
            fan: hub.map(|hub| Cone::around(hub, children.iter().filter_map(|child| child.fan))),
        }
    }
}

fn longest(steps: impl Iterator<Item = Coords<3>>) -> Coords<3> {
    steps.fold([0.0; 3], |best, step| if magnitude(&step) > magnitude(&best) { step } else { best })
}
