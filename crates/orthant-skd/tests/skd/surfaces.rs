//! Inside and outside, winding numbers, self-intersections and parts.

use std::collections::BTreeSet;

use orthant_geom::{Point, Triangle};
use orthant_skd::{Meets, Parts, Side, SkdTree, Surface};
use proptest::prelude::*;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::inputs::{Inputs, config, uniform};
use crate::meshes::{
    Cell, Facet, block, cube, flipped, loosened, mapped, skin, sphere, surface, winding_number,
};
use crate::oracle::{all_pairs, sorted};
use crate::rational::{Convex, coords, dot, minus};

fn some_cells(rng: &mut StdRng) -> BTreeSet<Cell> {
    let share = rng.random_range(0.2..0.9);
    block(0..3).filter(|_| rng.random_bool(share)).collect()
}

/// Where a point at half of `doubled` is, going by the cells that touch it.
fn side_among(cells: &BTreeSet<Cell>, doubled: Cell) -> Side {
    let touching = block(-1..1).map(|step| [0, 1, 2].map(|at| (doubled[at] + step[at]) >> 1));
    match touching.filter(|cell| cells.contains(cell)).count() {
        0 => Side::Outside,
        8 => Side::Inside,
        _ => Side::Boundary,
    }
}

fn check_winding(triangles: &[Facet], points: impl IntoIterator<Item = [f64; 3]>) {
    let surface = surface(triangles);
    for point in points {
        let (found, side) = (surface.winding_number(point), surface.side(point));
        if triangles.iter().any(|triangle| triangle.meets(&point)) {
            assert_eq!((found, side), (None, Side::Boundary));
            continue;
        }
        let right = winding_number(triangles, point);
        assert!((found.unwrap() - right).abs() < 1e-9, "{found:?} for {right} at {point:?}");
        if !surface.is_closed() && (right - 0.5).abs() > 1e-9 {
            assert_eq!(side == Side::Inside, right > 0.5, "{right} at {point:?}");
        }
    }
}

fn has_area(triangle: &Facet) -> bool {
    let [a, b, c] = triangle.vertices().map(coords);
    let (u, v) = (minus(&b, &a), minus(&c, &a));
    dot(&u, &u) * dot(&v, &v) != dot(&u, &v).pow(2)
}

/// Whether two triangles have a point in common beyond the hull of the vertices that they share. It
/// would be in the interior of a side of each, the triangle itself counting as a side.
fn meet_beyond_what_they_share(a: &Facet, b: &Facet) -> bool {
    let (ours, theirs) = (a.vertices(), b.vertices());
    let shared = ours.iter().filter(|vertex| theirs.contains(vertex)).count();
    if shared == 0 {
        return Convex::hull(&ours).meets(&Convex::hull(&theirs));
    }
    let sides = |own: [Point<f64, 3>; 3], other: [Point<f64, 3>; 3]| {
        let side = |choice: usize| (0..3).filter(move |at| choice >> at & 1 == 1).map(|at| own[at]);
        let unshared = (1..8).map(side).filter(|side| side.clone().any(|it| !other.contains(&it)));
        Vec::from_iter(unshared.map(|side| Convex::hull(&Vec::from_iter(side))))
    };
    let interiors_meet = || {
        !all_pairs(&sides(ours, theirs), &sides(theirs, ours), &Convex::interior_meets).is_empty()
    };
    has_area(a) && has_area(b) && (shared == 3 || interiors_meet())
}

proptest! {
    #![proptest_config(config(30))]

    /// Every ray from these points runs through vertices, along edges or within faces.
    #[test]
    fn a_closed_surface_is_decided_exactly(seed: u64) {
        let rng = &mut StdRng::seed_from_u64(seed);
        let (cells, lean) = (some_cells(rng), [0; 3].map(|_| f64::from(rng.random_range(-1..=1))));
        let scale = 2f64.powi(*[0, 0, 0, 190, -400, -1000].choose(rng).unwrap());
        let shear = |[x, y, z]: [f64; 3]| {
            [x + lean[0] * z, y + lean[1] * (x + lean[0] * z) + lean[2] * z, z].map(|it| it * scale)
        };
        let mut triangles = mapped(&skin(&cells), shear);
        let flips = *[0.0, 0.3, 1.0].choose(rng).unwrap();
        triangles.iter_mut().filter(|_| rng.random_bool(flips)).for_each(|it| *it = flipped(it));
        let solid = surface(&triangles);
        assert!(solid.is_closed());
        assert_eq!(solid.self_intersections(), []);
        for doubled in block(-1..8) {
            let point = shear(doubled.map(|value| f64::from(value) / 2.0));
            assert_eq!(solid.side(point), side_among(&cells, doubled), "{doubled:?}");
        }
    }

    #[test]
    fn the_winding_number_equals_the_sum_over_every_triangle(seed: u64) {
        let rng = &mut StdRng::seed_from_u64(seed);
        let (mut triangles, kept) = (skin(&some_cells(rng)), rng.random_range(0.5..1.0));
        triangles.retain(|_| rng.random_bool(kept));
        triangles.extend_from_within(..triangles.len() / 20);
        triangles.iter_mut().filter(|_| rng.random_bool(0.03)).for_each(|it| *it = flipped(it));
        check_winding(&triangles, block(-1..8).map(|at| at.map(|value| f64::from(value) / 2.0)));
    }

    #[test]
    fn self_intersections_are_exact(seed: u64) {
        let mut inputs = Inputs::<f64, 3>::crowded(seed);
        let vertices: [Point<f64, 3>; 6] = inputs.vertices();
        let triangles = [0; 5].map(|_| {
            let [a, b, c] = vertices.sample_array(&mut inputs.rng).unwrap();
            Triangle::new(a, b, c)
        });
        let mut right = all_pairs(&[0, 1, 2, 3, 4], &[0, 1, 2, 3, 4], &usize::lt);
        right.retain(|&(i, j)| meet_beyond_what_they_share(&triangles[i as usize], &triangles[j as usize]));
        assert_eq!(sorted(surface(&triangles).self_intersections()), right, "{triangles:?}");
    }
}

#[test]
fn a_surface_with_a_gap_at_every_edge_still_has_an_inside() {
    // The smaller the triangles, the nearer the winding number within is to one half.
    for share in [0.999, 0.75, 0.7] {
        let triangles = loosened(&sphere(8), share);
        let around = uniform(150).into_iter().map(|at| at.map(|value| 2.4 * value - 1.2));
        let vertices = triangles.iter().step_by(50).map(|it| it.vertices()[0].coords());
        let close = vertices.zip([1.0, 0.9999, 1.0001, 0.99].into_iter().cycle());
        check_winding(&triangles, around.chain(close.map(|(at, by)| at.map(|value| value * by))));
    }
}

/// A vote of random rays, as in the paper, would differ from run to run here.
#[test]
fn the_inside_of_an_open_box_ends_at_its_missing_lid() {
    let mut triangles = cube(2);
    triangles.retain(|triangle| triangle.bounds().min()[0] < 2.0);
    let open = surface(&triangles);
    assert!(!open.is_closed());
    assert_eq!([1.99, 2.01].map(|x| open.side([x, 0.0, 0.0])), [Side::Inside, Side::Outside]);
    assert!((open.winding_number([0.0; 3]).unwrap() - 5.0 / 6.0).abs() < 1e-15);
}

#[test]
fn the_side_of_a_surface_with_a_few_large_gaps_goes_by_its_winding_number() {
    let mut triangles = sphere(8);
    triangles.retain(|it| it.bounds().center().coords().iter().all(|&value| value < 0.85));
    let twice = [&triangles[..], &mapped(&triangles[..900], |at| at.map(|it| 0.7 * it))].concat();
    for triangles in [triangles, twice] {
        check_winding(&triangles, uniform(400).iter().map(|at| at.map(|it| 2.4 * it - 1.2)));
    }
}

#[test]
fn faces_that_are_given_again_are_named() {
    let mut triangles = cube(1);
    assert_eq!(surface(&triangles).doubled_faces(), []);
    let negative_zeros =
        mapped(&triangles[9..10], |at| at.map(|it| if it == 0.0 { -0.0 } else { it }));
    triangles.extend([negative_zeros[0], flipped(&triangles[2]), triangles[2]]);
    assert_eq!(surface(&triangles).doubled_faces(), [(9, 48), (2, 49), (2, 50)]);
}

#[test]
fn distance_is_negative_inside_in_both_scalars() {
    let solid = surface(&cube(2));
    let places = [[0.0, 0.5, 0.0], [2.0, 0.3, 0.1], [5.0, 6.0, 0.0]];
    assert_eq!(places.map(|at| solid.signed_distance(at)), [-1.5, 0.0, 5.0].map(Some));

    let narrow = |at: [f64; 3]| at.map(|value| value as f32);
    let corners = cube(2).into_iter().map(|it| it.vertices().map(|at| narrow(at.coords())));
    let triangles: Vec<_> = corners.map(|[a, b, c]| Triangle::new(a, b, c)).collect();
    let solid = Surface::from(SkdTree::new(triangles).unwrap());
    assert_eq!(places.map(|at| solid.signed_distance(narrow(at))), [-1.5, 0.0, 5.0].map(Some));
}

#[test]
fn a_cavity_is_outside_and_an_overlap_is_inside() {
    let hollow = [cube(3), cube(1).iter().map(flipped).collect()].concat();
    assert_eq!([0.0, 2.0].map(|x| surface(&hollow).contains_point([x, 0.0, 0.0])), [false, true]);
    let twins = [cube(2), mapped(&cube(2), |at| at.map(|value| value + 0.5))].concat();
    assert_eq!(surface(&twins).winding_number([0.0; 3]), Some(2.0));
    assert_eq!(surface(&twins).side([0.0; 3]), Side::Inside);
}

#[test]
fn a_point_is_in_the_parts_that_hold_it() {
    let beside = mapped(&cube(1), |[x, y, z]| [x + 4.0, y, z]);
    let open = mapped(&cube(2)[1..], |[x, y, z]| [x + 10.0, y, z]);
    let parts =
        Parts::new([cube(3), Vec::new(), cube(1), beside, open].map(|it| surface(&it))).unwrap();
    let cases: [(f64, &[u32], _); 6] = [
        (0.0, &[0, 2], Some(2)),
        (2.0, &[0], Some(0)),
        (3.0, &[0, 3], Some(3)),
        (6.0, &[], None),
        (10.0, &[4], Some(4)),
        (f64::NAN, &[], None),
    ];
    for (x, holding, innermost) in cases {
        assert_eq!(sorted(parts.containing([x, 0.0, 0.0])), holding);
        assert_eq!(parts.innermost([x, 0.0, 0.0]), innermost);
    }
}
