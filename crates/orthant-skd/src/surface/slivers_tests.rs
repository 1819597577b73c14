//! Capsules and cones lose no self-intersection, and spare most tests.

use alloc::vec::Vec;
use core::f64::consts::TAU;
use core::sync::atomic::{AtomicUsize, Ordering};

use num_traits::Float;
use orthant_geom::Triangle;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::self_intersection::are_more_than_neighbors;
use super::slivers::SelfIntersection;
use super::{Facets, Surface};
use crate::built_in::corners;
use crate::geometry::Coords;
use crate::node::Link;
use crate::pairs::PairTest;

type Facet = Triangle<f64, 3>;

/// Counts the pairs of nodes and of triangles that are tested.
struct Counted<'a>(SelfIntersection, &'a AtomicUsize);

impl PairTest<Facet, Facet, 3> for Counted<'_> {
    const SEARCHES_ALONG: bool = false;

    fn may_pass(&self, first: Link, second: Link) -> bool {
        self.1.fetch_add(1, Ordering::Relaxed);
        PairTest::<Facet, Facet, 3>::may_pass(&self.0, first, second)
    }

    fn passes(&self, first: &Facet, second: &Facet) -> bool {
        self.1.fetch_add(1, Ordering::Relaxed);
        self.0.passes(first, second)
    }
}

/// Its caps are fans from the point `hub` along the x axis, and its top has the radius `top`.
fn cylinder(sectors: u32, [hub, top, tilt]: [f64; 3]) -> Vec<Facet> {
    let place = |x: f64, y: f64, z: f64| [x + tilt * z, y - tilt * z, z + tilt * x];
    let rim = |sector: u32, radius: f64, z: f64| {
        let (sine, cosine) = Float::sin_cos(TAU * f64::from(sector % sectors) / f64::from(sectors));
        place(radius * cosine, radius * sine, z)
    };
    let sector = |at: u32| {
        let [a, b] = [at, at + 1].map(|it| rim(it, 1.0, 0.0));
        let [c, d] = [at, at + 1].map(|it| rim(it, top, 2.0));
        [[a, b, d], [a, d, c], [place(hub, 0.0, 0.0), b, a], [place(hub * top, 0.0, 2.0), c, d]]
    };
    (0..sectors).flat_map(sector).map(|[a, b, c]| Triangle::new(a, b, c)).collect()
}

/// Upright, tilted, fanned from the rim, tapered, and a cone with collapsed triangles at its tip.
const SHAPES: [[f64; 3]; 5] =
    [[0.0, 1.0, 0.0], [0.0, 1.0, 0.7], [1.0, 1.0, 0.3], [0.3, 0.2, 0.5], [0.0, 0.0, 0.3]];

#[test]
fn ten_times_the_slivers_take_about_ten_times_the_tests() {
    for shape in SHAPES {
        let [few, many] = [300, 3000].map(|sectors| {
            let (tree, tests) = (Facets::new(cylinder(sectors, shape)).unwrap(), 0.into());
            assert_eq!(
                tree.self_pairs_passing(Counted(SelfIntersection::in_tree(&tree), &tests)),
                []
            );
            tests.into_inner()
        });
        assert!(many < 20 * few && many < 200 * 12_000, "{many} against {few} for {shape:?}");
    }
}

#[test]
fn the_self_intersections_of_damaged_cylinders_equal_brute_force() {
    let (rng, mut total) = (&mut StdRng::seed_from_u64(1), 0);
    for _ in 0..80 {
        let whole = cylinder(rng.random_range(20..70), *SHAPES.choose(rng).unwrap());
        let (scale, shift) =
            *[(1.0, 0.0), (1.0, 0.0), (1.0, 1e13), (1e55, 0.0), (1e-160, 0.0)].choose(rng).unwrap();
        let mut faces: Vec<[Coords<3>; 3]> = whole.iter().map(corners).collect();
        // A vertex moves on to another, or half way to it, so that triangles touch, fold and cross.
        for _ in 0..rng.random_range(1..6) {
            let (face, corner) = (rng.random_range(0..faces.len()), rng.random_range(0..3));
            let (from, to) = (faces[face][corner], *faces.as_flattened().choose(rng).unwrap());
            let halfway = [0, 1, 2].map(|axis| (from[axis] + to[axis]) / 2.0);
            faces[face][corner] = if rng.random() { to } else { halfway };
        }
        let placed = faces.iter().map(|face| face.map(|at| at.map(|it| it * scale + shift)));
        let triangles: Vec<Facet> = placed.map(|[a, b, c]| Triangle::new(a, b, c)).collect();

        let len = triangles.len() as u32;
        let mut right: Vec<_> = (0..len).flat_map(|i| (i + 1..len).map(move |j| (i, j))).collect();
        right.retain(|&(i, j)| {
            are_more_than_neighbors(&triangles[i as usize], &triangles[j as usize])
        });
        let builder = Facets::builder().leaf_size(*[1, 2, 8].choose(rng).unwrap());
        let mut found = Surface::from(builder.build(triangles).unwrap()).self_intersections();
        found.sort_unstable();
        assert_eq!(found, right);
        total += right.len();
    }
    assert!(total > 500, "{total}");
}
