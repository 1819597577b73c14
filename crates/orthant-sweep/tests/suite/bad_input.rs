//! Bad input is an error that names the item and the cause.

use orthant_geom::{Cause, Error, Item, Segment};
use orthant_sweep::{
    Intersector, LayerPoint, LinkedAvl, Sweep, SweepPoint, any_intersecting_pair,
    intersecting_pairs, is_simple_polyline, is_simple_ring,
};

use crate::generate::{Float, segment};
use crate::verify::{self, intersectors};

fn assert_refused<T: Float>(bad: T, cause: impl Fn(usize) -> Cause) {
    let dash = |row: usize| [0.0, row as f64, 1.0, row as f64].map(T::from_f64);
    for (len, index) in [(1, 0), (3, 1), (2_000, 0), (2_000, 1_234), (2_000, 1_999)] {
        for coordinate in 0..4 {
            let mut rows: Vec<[T; 4]> = (0..len).map(dash).collect();
            let good: Vec<_> = rows.iter().copied().map(segment).collect();
            rows[len - 1][3] = if index + 1 < len { T::nan() } else { rows[len - 1][3] };
            rows[index][coordinate] = bad;
            let segments: Vec<_> = rows.into_iter().map(segment).collect();
            let about = |item: Item| Some(Error::new(item, cause(coordinate % 2)));
            let in_layer = |layer: usize| about(Item::LayerSegment { layer, index });

            assert_eq!(Sweep::new(&segments).err(), about(Item::Segment(index)));
            assert_eq!(any_intersecting_pair(&segments).err(), about(Item::Segment(index)));
            for search in intersectors() {
                assert_eq!(search.pairs(&segments).err(), about(Item::Segment(index)));
                assert_eq!(search.pairs_between(&segments, &good).err(), in_layer(0));
                assert_eq!(search.pairs_between([], &segments).err(), in_layer(1));
                assert_eq!(search.points_between(&good, &segments).err(), in_layer(1));
            }
        }
    }
    let path = [[T::zero(); 2], [T::zero(); 2], [T::one(), bad]];
    assert_eq!(is_simple_polyline(path), Err(Error::new(Item::Point(2), cause(1))));
    assert_eq!(is_simple_ring(path), Err(Error::new(Item::Vertex { ring: 0, index: 2 }, cause(1))));
}

fn assert_all_kinds_refused<T: Float>() {
    assert_refused(T::nan(), |axis| Cause::NotANumber { axis });
    assert_refused(T::infinity(), |axis| Cause::Infinite { axis });
    assert_refused(T::neg_infinity(), |axis| Cause::Infinite { axis });
    let (value, limit) = (-T::MAX_COORDINATE.nudged(1), T::MAX_COORDINATE);
    assert_refused(value, |axis| Cause::TooLarge {
        axis,
        value: value.into(),
        limit: limit.into(),
    });
    let cross = [[-limit, -limit, limit, limit], [-limit, limit, limit, -limit]];
    assert_eq!(verify::within(&cross.map(segment)), (1, 1));
}

#[test]
fn the_first_bad_f64_is_named() {
    assert_all_kinds_refused::<f64>();
}

#[test]
fn the_first_bad_f32_is_named() {
    assert_all_kinds_refused::<f32>();
}

#[test]
fn an_error_reads_as_a_sentence() {
    let error = intersecting_pairs([Segment::new([0.0, 0.0], [1.0, f64::NAN])]).unwrap_err();
    assert_eq!(error.to_string(), "segment 0: y is NaN");
}

#[test]
fn nothing_is_ordinary_input() {
    assert_eq!(verify::within::<f64>(&[]), (0, 0));
    verify::between(&[], &[segment([0.0, 0.0, 1.0, 1.0])]);
    assert_eq!(is_simple_polyline::<f64, [f64; 2]>([]), Ok(true));
    assert_eq!(is_simple_ring::<f64, [f64; 2]>([]), Ok(false));
}

const _: () = {
    const fn is_send_and_sync<T: Send + Sync>() {}
    is_send_and_sync::<(Sweep, SweepPoint<f32>, LayerPoint, Intersector, LinkedAvl<String>)>();
};
