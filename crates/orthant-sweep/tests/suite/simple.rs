//! Simple polylines and rings.

use orthant_geom::{Contact, Segment};
use orthant_sweep::{is_simple_polyline, is_simple_ring};
use proptest::prelude::*;

use crate::generate::{Float, lattice_points, seeded};
use crate::oracle::Oracle;

/// Simple if only neighbours meet, and they only touch.
fn is_simple_by_pairs<T: Float>(path: &[[T; 2]]) -> bool {
    let mut path = path.to_vec();
    path.dedup();
    let edges: Vec<_> = path.windows(2).map(|ends| Segment::new(ends[0], ends[1])).collect();
    let is_closed = path.first() == path.last();
    Oracle::within(&edges).pairs.iter().all(|pair| {
        let apart = (pair.second - pair.first) as usize;
        pair.contact == Contact::Touch && (apart == 1 || is_closed && apart == edges.len() - 1)
    })
}

fn assert_as_by_pairs<T: Float>(vertices: &[[T; 2]]) {
    assert_eq!(is_simple_polyline(vertices), Ok(is_simple_by_pairs(vertices)));
    let closed: Vec<_> = vertices.iter().chain(vertices.first()).copied().collect();
    let has_length = vertices.iter().any(|vertex| *vertex != vertices[0]);
    assert_eq!(is_simple_ring(vertices), Ok(has_length && is_simple_by_pairs(&closed)));
    assert_eq!(is_simple_ring(&closed), is_simple_ring(vertices));
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn simplicity_in_f64_equals_the_oracle(vertices in lattice_points::<f64>(7)) {
        assert_as_by_pairs(&vertices);
    }

    #[test]
    fn simplicity_in_f32_equals_the_oracle(vertices in lattice_points::<f32>(7)) {
        assert_as_by_pairs(&vertices);
    }
}

#[test]
fn a_ring_that_touches_itself_is_not_simple() {
    let pinched = |y: f64| [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [2.0, y], [0.0, 4.0]];
    assert_eq!(is_simple_ring(pinched(0.0)), Ok(false));
    assert_eq!(is_simple_ring(pinched(0f64.next_up())), Ok(true));
}
