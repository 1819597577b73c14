//! Holding every method to the oracle.

use num_traits::Signed;
use orthant_geom::{Point, Scalar, Segment, VectorLevel};
use orthant_sweep::internal::{check_sweep, partition_within, scan_in_scalars};
use orthant_sweep::{Intersector, Method, Pair, Sweep, SweepPoint, any_intersecting_pair};

use crate::generate::Float;
use crate::oracle::{Exact, Oracle, Roles, rational};

/// Every method at every vector level.
pub fn intersectors() -> Vec<Intersector> {
    let methods = [Method::StripScan, Method::Sweep, Method::Automatic];
    let at = |level| methods.map(|method| Intersector::new().method(method).vector_level(level));
    VectorLevel::available().into_iter().flat_map(at).collect()
}

/// The sorted pairs by the partition alone, which must be the same at every vector level.
pub fn partitioned<T: Scalar>(first: &[Segment<T, 2>], second: &[Segment<T, 2>]) -> Vec<Pair> {
    let at = |level| partition_within([first, second], level, u32::MAX).unwrap().unwrap();
    let mut answers: Vec<_> = VectorLevel::available().into_iter().map(at).collect();
    answers.dedup();
    assert_eq!(answers.len(), 1);
    sorted(answers.remove(0))
}

pub fn sorted<E: Ord>(items: impl Into<Vec<E>>) -> Vec<E> {
    let mut items = items.into();
    items.sort_unstable();
    items
}

fn assert_roles<T: Scalar>(point: &SweepPoint<T>, expected: &Roles) {
    assert_eq!(&[point.starting(), point.ending(), point.passing()].map(sorted), expected);
    let mut all = sorted(expected.concat());
    all.dedup();
    assert_eq!(sorted(point.segments()), all);
}

fn assert_nearest<T: Float>(position: Point<T, 2>, exact: &Exact) {
    for (rounded, exact) in position.coords().into_iter().zip(exact) {
        let error = |value: T| (rational(value) - exact).abs();
        for neighbor in [rounded.nudged(-1), rounded.nudged(1)] {
            let is_even = rounded.integer_decode().0 % 2 == 0 || !rounded.is_normal();
            let order = error(rounded).cmp(&error(neighbor));
            assert!(
                order.is_lt() || order.is_eq() && is_even,
                "{rounded:?} is not nearest to {exact}"
            );
        }
    }
}

/// Checks every query on one layer. Returns the number of pairs and of points.
pub fn within<T: Float>(segments: &[Segment<T, 2>]) -> (usize, usize) {
    let oracle = Oracle::within(segments);
    for intersector in intersectors() {
        assert_eq!(sorted(intersector.pairs(segments).unwrap()), oracle.pairs, "{intersector:?}");
    }
    assert_eq!(sorted(scan_in_scalars(segments).unwrap()), oracle.pairs);
    let any: Option<Pair> = any_intersecting_pair(segments).unwrap();
    assert!(any.map_or(oracle.pairs.is_empty(), |pair| oracle.pairs.contains(&pair)));

    let points: Vec<SweepPoint<T>> = Sweep::new(segments).unwrap().collect();
    assert_eq!(points.len(), oracle.points.len());
    for (point, (exact, [roles, _])) in points.iter().zip(&oracle.points) {
        assert_roles(point, roles);
        assert_nearest(point.position(), exact);
    }

    let mut stepped = Sweep::new(segments).unwrap();
    while stepped.step().is_some() {
        assert_eq!(check_sweep(&stepped), Ok(()));
    }
    (oracle.pairs.len(), points.len())
}

/// Checks every query on two layers.
pub fn between<T: Float>(first: &[Segment<T, 2>], second: &[Segment<T, 2>]) {
    let oracle = Oracle::between(first, second);
    assert_eq!(partitioned(first, second), oracle.pairs);
    for intersector in intersectors() {
        let pairs = intersector.pairs_between(first, second).unwrap();
        assert_eq!(sorted(pairs), oracle.pairs, "{intersector:?}");
        let points = intersector.points_between(first, second).unwrap();
        assert_eq!(points.len(), oracle.points.len(), "{intersector:?}");
        for (point, (exact, roles)) in points.iter().zip(&oracle.points) {
            assert_roles(point.first(), &roles[0]);
            assert_roles(point.second(), &roles[1]);
            assert_nearest(point.position(), exact);
        }
    }
}
