//! Whether a winding number is above a level, without a visit to every triangle.
//!
//! Each node of the tree is a patch of the surface. From afar a patch covers the same solid angle as
//! its area gathered at its centre, to within a known bound. So patches are opened only until the
//! bounds together are too small to change the answer.

use alloc::vec::Vec;
use core::array;
use core::f64::consts::TAU;
use core::ops::Range;

use num_traits::Float;
use orthant_geom::{Scalar, Triangle};

use super::Facets;
use crate::built_in::corners;
use crate::geometry::{Coords, Extent, cross, dot, greater, length, lesser, minus};
use crate::node::Link;
use crate::source::Source;

/// The error allowed to each patch, in steradians, on each attempt. The first settles most points.
const ALLOWANCES: [f64; 4] = [2e-2, 2e-3, 1e-4, 2e-6];
/// The time that a patch takes, as a share of that of one angle.
const PATCH_COST: f64 = 0.2;
/// More than the rounding of the sum, in steradians.
const SUM_ROUNDING: f64 = 1e-6;
/// More than the rounding of a triangle's angle, where that is well conditioned.
const ANGLE_ROUNDING: f64 = 1e-13;
/// Nearer than this, products of lengths may underflow.
const LEAST_DISTANCE: f64 = 1e-60;

/// A patch for each node, before those of its children.
#[derive(Clone)]
pub(super) struct Patches(Vec<Patch>);

#[derive(Clone, Default)]
struct Patch {
    center: Coords<3>,
    radius: f64,
    /// The sum of each triangle's area times its unit normal.
    area: Coords<3>,
    /// A bound on the integral of the distance from the centre.
    moment: f64,
    slots: Range<u32>,
    /// The first patch that is not a part of this one.
    next: usize,
}

/// A solid angle, and a bound on its error.
#[derive(Clone, Copy, Default)]
struct Estimate {
    angle: f64,
    doubt: f64,
}

impl Patches {
    pub fn of<T: Scalar>(tree: &Facets<T>) -> Self {
        let mut patches = Self(Vec::new());
        if let Some((root, _)) = tree.summary().root {
            patches.add(tree, root);
        }
        patches.0.shrink_to_fit();
        patches
    }

    /// Adds a subtree, and returns where its triangles are. It recurses once for each level.
    fn add<T: Scalar>(&mut self, tree: &Facets<T>, link: Link) -> Range<usize> {
        let (place, entries) = (self.0.len(), tree.node(link).used_entries());
        self.0.push(Patch::default());
        let slots = if link.is_leaf() {
            tree.slot(link, 0)..tree.slot(link, entries.len())
        } else {
            let children = entries.iter().map(|&child| self.add(tree, Link(child)));
            children
                .reduce(|all, next| all.start.min(next.start)..all.end.max(next.end))
                .unwrap_or_default()
        };
        self.0[place] = Patch::of(tree.elements(), slots.clone(), self.0.len());
        slots
    }

    /// Whether the winding number is above `level`. `None` if it is too close to tell for the cost of
    /// `budget` angles.
    pub fn winds_above<T: Scalar>(
        &self,
        tree: &Facets<T>,
        point: &Coords<3>,
        level: f64,
        mut budget: f64,
    ) -> Option<bool> {
        for allowance in ALLOWANCES {
            let estimate = self.estimate(tree.elements(), point, allowance, &mut budget)?;
            let excess = estimate.angle - 2.0 * TAU * level;
            if excess.abs() > estimate.doubt + SUM_ROUNDING {
                return Some(excess > 0.0);
            }
        }
        None
    }

    /// `None` once the budget is spent.
    fn estimate<T: Scalar>(
        &self,
        triangles: &[Triangle<T, 3>],
        point: &Coords<3>,
        allowance: f64,
        budget: &mut f64,
    ) -> Option<Estimate> {
        let (mut total, mut place) = (Estimate::default(), 0);
        let mut spend = |cost: f64| {
            *budget -= cost;
            (*budget >= 0.0).then_some(())
        };
        while let Some(patch) = self.0.get(place) {
            spend(PATCH_COST)?;
            if let Some(whole) = patch.whole_from(point, allowance) {
                total.add(whole);
                place = patch.next;
                continue;
            }
            place += 1;
            if place == patch.next {
                let leaf = &triangles[patch.slots.start as usize..patch.slots.end as usize];
                spend(leaf.len() as f64)?;
                leaf.iter().for_each(|triangle| total.add(Estimate::of(corners(triangle), point)));
            }
        }
        Some(total)
    }
}

impl Patch {
    fn of<T: Scalar>(all: &[Triangle<T, 3>], slots: Range<usize>, next: usize) -> Self {
        let triangles = all[slots.clone()].iter().map(corners);
        let Extent { min, max } = Extent::union(triangles.clone().map(|it| Extent::around(&it)));
        let center = array::from_fn(|axis| (min[axis] + max[axis]) / 2.0);
        let slots = slots.start as u32..slots.end as u32;
        let mut patch = Self { center, radius: 0.0, area: [0.0; 3], moment: 0.0, slots, next };
        for [a, b, c] in triangles {
            let area = cross(&minus(&b, &a), &minus(&c, &a)).map(|twice| twice / 2.0);
            let reaches = [a, b, c].map(|vertex| length(&minus(&vertex, &center)));
            patch.area = array::from_fn(|axis| patch.area[axis] + area[axis]);
            patch.radius = reaches.into_iter().fold(patch.radius, greater);
            patch.moment += length(&area) * reaches.iter().sum::<f64>() / 3.0;
        }
        patch
    }

    /// The patch taken whole, unless that could err by more than the allowance.
    ///
    /// A unit of area at `x` covers `x / |x|³`, which changes by at most `2 / |x|³` for a unit step.
    #[inline]
    fn whole_from(&self, point: &Coords<3>, allowance: f64) -> Option<Estimate> {
        let step = minus(&self.center, point);
        let distance = length(&step);
        let gap = distance - self.radius;
        let doubt = 2.0 * self.moment / (gap * gap * gap);
        (gap > self.radius + LEAST_DISTANCE && doubt <= allowance).then(|| Estimate {
            angle: dot(&self.area, &step) / (distance * distance * distance),
            doubt,
        })
    }
}

impl Estimate {
    /// One triangle, by the formula of Van Oosterom and Strackee. The doubt grows without bound as
    /// the point nears the triangle.
    fn of(vertices: [Coords<3>; 3], point: &Coords<3>) -> Self {
        let [a, b, c] = vertices.map(|vertex| minus(&vertex, point));
        let [la, lb, lc] = [length(&a), length(&b), length(&c)];
        if lesser(la, lesser(lb, lc)) < LEAST_DISTANCE {
            return Self { angle: 0.0, doubt: f64::INFINITY };
        }
        let sine = dot(&a, &cross(&b, &c));
        let cosine = la * lb * lc + dot(&a, &b) * lc + dot(&b, &c) * la + dot(&c, &a) * lb;
        Self {
            angle: 2.0 * Float::atan2(sine, cosine),
            doubt: ANGLE_ROUNDING * la * lb * lc / greater(sine.abs(), cosine),
        }
    }

    fn add(&mut self, other: Self) {
        self.angle += other.angle;
        self.doubt += other.doubt;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Loose triangles on a wavy unit square, all facing up.
    fn sheet(side: u32) -> Facets<f64> {
        let vertex = |x: f64, y: f64| {
            let [x, y] = [x, y].map(|steps| steps / f64::from(side));
            [x, y, 0.01 * Float::sin(20.0 * x) * Float::cos(30.0 * y)]
        };
        let triangle = |at: u32| {
            let [x, y] = [at % side, at / side].map(f64::from);
            Triangle::new(vertex(x, y), vertex(x + 0.99, y), vertex(x, y + 0.99))
        };
        Facets::new((0..side * side).map(triangle).collect::<Vec<_>>()).unwrap()
    }

    #[test]
    fn an_estimate_is_within_its_doubt() {
        let tree = &sheet(100);
        let (patches, triangles) = (Patches::of(tree), tree.elements());
        for point in [[0.5, 0.49, -0.012], [0.02, 0.03, 0.02], [-0.3, 0.1, -0.5]] {
            let right: f64 =
                triangles.iter().map(|it| Estimate::of(corners(it), &point).angle).sum();
            for allowance in ALLOWANCES {
                let estimate = patches.estimate(triangles, &point, allowance, &mut 1e9);
                let Estimate { angle, doubt } = estimate.unwrap();
                assert!((angle - right).abs() <= doubt + SUM_ROUNDING, "{angle} for {right}");
            }
            assert_eq!(patches.winds_above(tree, &point, 0.5, 1e9), Some(false));
        }
    }

    #[test]
    fn eight_times_the_triangles_open_few_more_patches() {
        let [few, many] = [181, 512].map(|side| {
            let is_opened = |it: &&Patch| it.whole_from(&[0.5, 0.4, -0.1], ALLOWANCES[1]).is_none();
            Patches::of(&sheet(side)).0.iter().filter(is_opened).count()
        });
        assert!(many < 2 * few, "{many} against {few}");
    }
}
