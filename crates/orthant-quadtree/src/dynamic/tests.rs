//! Property tests that check the invariants after each change.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use orthant_geom::Point;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::region::{Keys, Region};
use crate::tree::Aspect;
use crate::{PackedQuadtree, Quadtree};

/// Lattice points, neighbouring floats, both zeros, and every scale in both signs.
fn coordinate() -> impl Strategy<Value = f64> {
    prop_oneof![
        4 => (-4..=4).prop_map(f64::from),
        2 => -4.0..4.0,
        1 => (0..4u64, prop::sample::select(&[0.0, -0.0, 1.0, -2.0, f64::MIN_POSITIVE][..]))
            .prop_map(|(steps, from)| f64::from_bits(from.to_bits() + steps)),
        1 => (-1074..190, -3..=3).prop_map(|(power, times)| f64::from(times) * f64::from(power).exp2()),
    ]
}

fn point() -> impl Strategy<Value = [f64; 2]> {
    prop_oneof![5 => [coordinate(), coordinate()], 1 => Just([1.0, 1.0])]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// The tree fills, churns and empties, twice over.
    #[test]
    fn every_change_keeps_the_tree_sound(
        bucket_size in prop::sample::select(&[1, 2, 3, 8, 17][..]),
        mixed_units: bool,
        steps in prop::collection::vec((point(), any::<prop::sample::Index>(), 0..10), 0..200),
    ) {
        let builder = Quadtree::builder().bucket_size(bucket_size).mixed_units(mixed_units);
        let mut tree = builder.build().unwrap();
        // Far from any aspect that a review will choose.
        tree.tree.settings.aspect = Aspect(if mixed_units { 20 } else { 0 });
        let mut model = BTreeMap::new();
        for inserts_in_ten in [8, 4, 0, 0, 8, 0, 0] {
            for &(point, pick, roll) in &steps {
                let picked = model.keys().copied().nth(pick.index(model.len().max(1)));
                match picked {
                    _ if roll < inserts_in_ten => {
                        prop_assert_eq!(model.insert(tree.insert(point, roll).unwrap(), (point, roll)), None);
                    }
                    Some(id) if roll == 9 => {
                        tree.relocate(id, point).unwrap();
                        model.get_mut(&id).unwrap().0 = point;
                    }
                    Some(id) => prop_assert_eq!(tree.remove(id), model.remove(&id).map(|(_, value)| value)),
                    None => {}
                }
                tree.assert_sound();
            }
            if inserts_in_ten == 4 {
                tree.shrink_to_fit();
                tree.assert_sound();
            }
            let held: BTreeMap<_, _> = tree.iter().map(|(id, at, &value)| (id, (at.coords(), value))).collect();
            prop_assert_eq!(&held, &model);
        }
    }

    #[test]
    fn every_build_is_sound(bucket_size in 1..20usize, points in prop::collection::vec(point(), 0..600)) {
        let tree = PackedQuadtree::builder().bucket_size(bucket_size).build(&points).unwrap();
        tree.assert_sound();
        let mut held: Vec<_> = tree.iter().collect();
        held.sort_by_key(|&(id, _)| id);
        prop_assert!(held.into_iter().eq((0..).zip(points.into_iter().map(Point::new))));
    }

    #[test]
    fn regions_nest_and_part_their_points(
        points in prop::collection::vec(point(), 30),
        aspect in prop_oneof![Just(0), -30..30, -800..=800].prop_map(Aspect),
    ) {
        let keys: Vec<Keys> = points.iter().map(|&point| Keys::of(Point::new(point))).collect();
        for (&a, &b) in keys.iter().zip(&keys[1..]) {
            let region = Region::joining(a, b, aspect);
            prop_assert!(region.contains(a) && region.contains(b));
            prop_assert_eq!(region.quadrant(a) == region.quadrant(b), a == b);
            for &stranger in keys.iter().filter(|&&other| !region.contains(other)) {
                let outer = Region::joining(stranger, region.corner(), aspect);
                prop_assert!(outer.contains(a) && outer.contains(b));
                prop_assert_eq!(outer.quadrant(a), outer.quadrant(b));
                prop_assert_ne!(outer.quadrant(a), outer.quadrant(stranger));
            }
        }
    }
}
