//! A tree of polygons, and the parts of a model, against testing each.

#![no_main]

use libfuzzer_sys::fuzz_target;
use orthant::skd::{Meets, Parts, Proximity};
use orthant::{Aabb, Point, Polygon, Segment, SkdTree, Surface};
use orthant_fuzz::{Dice, Lattice, points};

fn sorted<A: Ord>(items: impl IntoIterator<Item = A>) -> Vec<A> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items
}

fn polygons(dice: &mut Dice) {
    let lattice = &Lattice::<f64, 2>::new(dice);
    let polygon = |dice: &mut Dice| {
        let rings = Vec::from_iter((0..dice.below(3)).map(|_| points(dice, lattice, 6)));
        Polygon::from_rings(rings).unwrap()
    };
    let all = Vec::from_iter((0..dice.count(20)).map(|_| polygon(dice)));
    let builder = SkdTree::builder().epsilon(0.0).leaf_size(1 + dice.below(8));
    let (tree, ids) = (builder.build(&all).unwrap(), 0..all.len() as u32);
    let passing =
        |test: &dyn Fn(&Polygon) -> bool| Vec::from_iter(ids.clone().filter(|&id| test(&tree[id])));

    let (a, b, other) = (lattice.point(dice), lattice.point(dice), polygon(dice));
    assert_eq!(sorted(tree.containing(a)), passing(&|it| it.contains_point(a)));
    assert_eq!(sorted(tree.intersecting(&other)), passing(&|it| other.meets(it)));
    // A box and a segment, each against itself as a polygon.
    let (aabb, segment) = (Aabb::new(a, b), Segment::new(a, b));
    let [square, line] = [Polygon::new(aabb.corners()), Polygon::new([a, b])].map(Result::unwrap);
    assert_eq!(sorted(tree.intersecting(&aabb)), passing(&|it| it.meets(&square)));
    assert_eq!(sorted(tree.intersecting(&segment)), passing(&|it| it.meets(&line)));

    let pairs = ids.clone().flat_map(|one| (one + 1..ids.end).map(move |other| (one, other)));
    let meeting = pairs.filter(|&(one, other)| tree[one].meets(&tree[other]));
    assert_eq!(sorted(tree.self_intersecting_pairs()), Vec::from_iter(meeting));

    let measured =
        ids.map(|id| (tree[id].distance_to(Point::new(a)), id)).filter(|it| !it.0.is_nan());
    let nearest = measured.reduce(|best, next| if next < best { next } else { best });
    assert_eq!(tree.nearest(a).map(|found| (found.distance, found.id)), nearest);
}

fn parts(dice: &mut Dice) {
    let lattice = Lattice::<f64, 3>::new(dice);
    let solid = |dice: &mut Dice| {
        let faces = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];
        Surface::new([(); 4].map(|()| lattice.point(dice)), faces).unwrap()
    };
    let parts = Parts::new(Vec::from_iter((0..dice.count(20)).map(|_| solid(dice)))).unwrap();
    for _ in 0..4 {
        let point = lattice.point(dice);
        let holders = (0..).zip(parts.surfaces()).filter(|(_, it)| it.contains_point(point));
        let holders: Vec<u32> = holders.map(|(id, _)| id).collect();
        assert_eq!(sorted(parts.containing(point)), holders);
        assert!(parts.innermost(point).map_or(holders.is_empty(), |id| holders.contains(&id)));
    }
}

fuzz_target!(|bytes: &[u8]| {
    let dice = &mut Dice::new(bytes);
    if dice.chance(64) { parts(dice) } else { polygons(dice) }
});
