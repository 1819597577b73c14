//! The relations of two shapes, which brute force shares with the trees, against exact fractions.

use orthant_fuzz::{Dice, Lattice, Queries};
use orthant_skd::{AdjacentTo, ContainedIn, Encloses, Meets};

use crate::rational::Convex;
use crate::shape::{Shape, as_itself};
use crate::trees::{EXACT_KINDS, shape};

fn convex<const D: usize>(shape: &Shape<f64, D>) -> Convex {
    match shape {
        Shape::Point(point) => Convex::hull(&[*point]),
        Shape::Box(aabb) => Convex::aabb(aabb),
        Shape::Segment(segment) => Convex::hull(&[segment.start(), segment.end()]),
        Shape::Triangle(triangle) => Convex::hull(&triangle.vertices()),
        Shape::Ball(_) => unreachable!("a ball is not exact"),
    }
}

pub fn run<const D: usize>(dice: &mut Dice) {
    let lattice = &Lattice::<f64, D>::new(dice);
    let stored = [0; 3].map(|_| lattice.point(dice));
    let (element, queries) =
        (shape(dice.below(EXACT_KINDS), stored), Queries { lattice, stored: &stored });
    let is_finite = |numbers: &[[f64; D]]| numbers.as_flattened().iter().all(|it| it.is_finite());

    if dice.chance(64) {
        let ray = queries.ray(dice);
        if is_finite(&[ray.origin().coords(), ray.direction().coords()]) {
            let right = convex(&element).meets(&Convex::ray(&ray));
            assert_eq!(element.meets(&ray), right, "{element:?} {ray:?}");
        }
        return;
    }
    let vertices = [0; 3].map(|_| queries.point(dice));
    if !is_finite(&vertices) {
        return;
    }
    let query = shape(dice.below(EXACT_KINDS), vertices);
    let (ours, theirs) = (convex(&element), convex(&query));
    let (relation, found, right) = as_itself!(&query, |it| match dice.below(4) {
        0 => ("meets", element.meets(it), ours.meets(&theirs)),
        1 => (
            "touches",
            element.is_adjacent_to(it),
            ours.meets(&theirs) && !ours.interior_meets(&theirs)
        ),
        2 => ("encloses", element.encloses(it), ours.encloses(&theirs)),
        _ => ("lies within", element.is_contained_in(it), theirs.encloses(&ours)),
    });
    assert_eq!(found, right, "{element:?} {relation} {query:?}");
}
