//! What Jadhav's sweep assumes away: each test fails if its assumption is made.

use orthant_geom::{Contact, Segment};
use orthant_sweep::{Pair, Sweep, SweepPoint, intersecting_pairs};

use crate::generate::segment;
use crate::verify::sorted;

fn points(rows: &[[f64; 4]]) -> Vec<SweepPoint> {
    Sweep::new(rows.iter().copied().map(segment).collect::<Vec<_>>()).unwrap().collect()
}

#[test]
fn parallel_segments_may_overlap() {
    let rows = [[0.0, 0.0, 4.0, 4.0], [1.0, 1.0, 6.0, 6.0], [0.0, 1.0, 4.0, 5.0]];
    let positions: Vec<_> = points(&rows).iter().map(|point| point.position().coords()).collect();
    assert_eq!(positions, [[1.0, 1.0], [4.0, 4.0]]);
    let overlap = Pair { first: 0, second: 1, contact: Contact::Overlap };
    assert_eq!(intersecting_pairs(rows.map(segment)).unwrap(), [overlap]);
}

#[test]
fn many_segments_through_one_point_give_it_once() {
    // Each line y = slope * (x - 1/3) + 1/3 is whole at x = -1 and x = 1 for these slopes.
    let line = |step: i32| {
        let slope = f64::from(3 * step + 1);
        [-1.0, (1.0 - 4.0 * slope) / 3.0, 1.0, (1.0 + 2.0 * slope) / 3.0]
    };
    let found = points(&(-20..20).map(line).collect::<Vec<_>>());
    assert_eq!(found.len(), 1);
    assert_eq!(sorted(found[0].passing()), (0..40).collect::<Vec<_>>());
}

#[test]
fn crossings_that_round_to_one_position_stay_apart() {
    let above = (1.0f64 / 3.0).next_up();
    let below = 1.0 / 3.0;
    let found = points(&[[0.0, 0.0, 1.0, 1.0], [0.0, 1.0, 1.0, -1.0], [below, 0.0, above, 2.0]]);
    assert_eq!(found.len(), 3);
    assert!(found.iter().all(|point| point.position().x() == below));
    assert!(found[0] != found[1] && found[1] != found[2]);
}

#[test]
fn a_crossing_that_rounds_onto_an_end_is_still_a_crossing() {
    let steep = Segment::new([1.0, -1.0], [1f64.next_up(), 1e9]);
    let point = Sweep::new([Segment::new([1.0, 0.0], [2.0, 0.0]), steep]).unwrap().next().unwrap();
    assert_eq!(point.position().coords(), [1.0, 0.0]);
    assert_eq!(sorted(point.passing()), [0, 1]);
}
