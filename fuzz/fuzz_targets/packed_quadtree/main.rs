//! Holds every query of a [`PackedQuadtree`], and the leaves of a cell tree, to brute force.

#![no_main]

mod cell_tree;
#[expect(dead_code, unused_imports, reason = "the tests use the rest")]
#[path = "../../../crates/orthant-quadtree/tests/quadtree/oracle.rs"]
mod oracle;

use libfuzzer_sys::fuzz_target;
use oracle::{Forest, Model};
use orthant_fuzz::{
    Dice, Float, Lattice, Queries, Region, assert_cells_hold, first_fault, points, spoil,
};
use orthant_geom::{Aabb, Error, Item};
use orthant_quadtree::PackedQuadtree;

fn run<T: Float>(dice: &mut Dice) {
    let lattice = &Lattice::<T, 2>::new(dice);
    if dice.chance(24) {
        return cell_tree::run(dice, lattice);
    }
    let most = if dice.chance(8) { 20_000 } else { 1000 };
    let mut stored = points(dice, lattice, most);
    spoil(dice, &mut stored);

    let builder =
        PackedQuadtree::builder().bucket_size(dice.bucket_size()).mixed_units(dice.chance(64));
    let built = builder.vector_level(dice.vector_level()).build(&stored);
    let fault = first_fault(&stored).map(|(index, cause)| Error::new(Item::Point(index), cause));
    assert_eq!(built.as_ref().err(), fault.as_ref());
    let Ok(tree) = built else { return };

    let model = Model((0..).zip(stored.iter().copied()).collect());
    assert_eq!((tree.len(), tree.bounds()), (stored.len(), Aabb::around(stored.iter().copied())));
    tree.assert_sound();
    assert_cells_hold(tree.cells(), tree.bucket_size(), &model.0);
    assert!(tree.iter().eq(tree.cells().flat_map(|cell| cell.points())));

    let forest = Forest { model, packed: vec![tree], dynamic: vec![] };
    let queries = Queries { lattice, stored: &stored };
    let shapes = Vec::from_iter((0..dice.below(5)).map(|_| Region::new(dice, queries).boxed()));
    forest.check_ranges(&shapes);

    let mut centers = Vec::from_iter((0..dice.below(4)).map(|_| queries.point(dice)));
    // Only a long batch is answered out of turn.
    if stored.len() < 100 && dice.chance(16) {
        let seeded = &mut dice.seeded();
        centers.extend((0..120).map(|_| queries.point(seeded)));
    }
    let limits = Vec::from_iter(centers.iter().take(2).map(|&center| queries.limit(dice, center)));
    forest.check_nearest(&centers, &limits);
}

fuzz_target!(|bytes: &[u8]| {
    let dice = &mut Dice::new(bytes);
    if dice.chance(128) { run::<f32>(dice) } else { run::<f64>(dice) }
});
