//! Every pair of segments tested in integers, and every point as a pair of rationals.

use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use orthant_geom::{Contact, Scalar, Segment};
use orthant_sweep::Pair;

pub type Exact = [BigRational; 2];

/// The ids at a point, ascending: starting, ending and passing.
pub type Roles = [Vec<u32>; 3];

pub fn rational<T: Scalar>(value: T) -> BigRational {
    BigRational::from_float(value.into()).expect("the value is finite")
}

/// A segment's ends in the sweep's order.
pub fn ends<T: Scalar>(segment: &Segment<T, 2>) -> [Exact; 2] {
    let mut ends = [segment.start(), segment.end()].map(|end| end.coords().map(rational));
    ends.sort();
    ends
}

/// Twice the signed area of three points with whole coordinates.
fn area(a: &Exact, b: &Exact, c: &Exact) -> BigRational {
    let step = |to: &Exact, axis: usize| to[axis].numer() - a[axis].numer();
    (step(b, 0) * step(c, 1) - step(b, 1) * step(c, 0)).into()
}

/// How two segments with whole coordinates meet, and the one or two points that they give.
fn meet([a, b]: &[Exact; 2], [c, d]: &[Exact; 2]) -> Option<(Contact, Vec<Exact>)> {
    let areas = [area(c, d, a), area(c, d, b), area(a, b, c), area(a, b, d)];
    if areas.iter().all(Zero::is_zero) {
        let (first, last) = (a.max(c).clone(), b.min(d).clone());
        return match first.cmp(&last) {
            std::cmp::Ordering::Less => Some((Contact::Overlap, vec![first, last])),
            std::cmp::Ordering::Equal => Some((Contact::Touch, vec![first])),
            std::cmp::Ordering::Greater => None,
        };
    }
    if areas.chunks(2).any(|two| two[0].numer().sign() == two[1].numer().sign()) {
        return None;
    }
    if let Some(on_line) = areas.iter().position(Zero::is_zero) {
        return Some((Contact::Touch, vec![[a, b, c, d][on_line].clone()]));
    }
    let (before, after) = (areas[0].numer().abs(), areas[1].numer().abs());
    let mix = |axis: usize| {
        BigRational::new(a[axis].numer() * &after + b[axis].numer() * &before, &before + &after)
    };
    Some((Contact::Cross, vec![[mix(0), mix(1)]]))
}

pub struct Oracle {
    /// Ascending.
    pub pairs: Vec<Pair>,
    /// In the sweep's order, with the segments of each layer whose pairs give the point.
    pub points: Vec<(Exact, [Roles; 2])>,
}

impl Oracle {
    /// Both lists of roles are the same.
    pub fn within<T: Scalar>(segments: &[Segment<T, 2>]) -> Self {
        Self::new([segments, segments], true)
    }

    pub fn between<T: Scalar>(first: &[Segment<T, 2>], second: &[Segment<T, 2>]) -> Self {
        Self::new([first, second], false)
    }

    fn new<T: Scalar>(layers: [&[Segment<T, 2>]; 2], is_within: bool) -> Self {
        // Every denominator is a power of two, so the greatest makes all coordinates whole.
        let mut layers = layers.map(|layer| layer.iter().map(ends).collect::<Vec<_>>());
        let denominators = layers.iter().flatten().flatten().flatten().map(BigRational::denom);
        let scale = denominators.max().cloned().unwrap_or_else(One::one);
        for value in layers.iter_mut().flatten().flatten().flatten() {
            *value = (value.numer() * (&scale / value.denom())).into();
        }

        let mut pairs = Vec::new();
        let mut through: BTreeMap<Exact, [BTreeSet<u32>; 2]> = BTreeMap::new();
        for (first, one) in (0..).zip(&layers[0]) {
            for (second, other) in (0..).zip(&layers[1]).filter(|&(id, _)| !is_within || first < id)
            {
                let Some((contact, points)) = meet(one, other) else { continue };
                pairs.push(Pair { first, second, contact });
                for point in points {
                    let ids = through.entry(point).or_default();
                    ids[0].extend([first].into_iter().chain(is_within.then_some(second)));
                    ids[1].extend([second].into_iter().chain(is_within.then_some(first)));
                }
            }
        }
        let describe = |(point, ids): (Exact, [BTreeSet<u32>; 2])| {
            let roles = [0, 1].map(|layer| roles(&point, &ids[layer], &layers[layer]));
            (point.map(|value| value / &scale), roles)
        };
        Self { pairs, points: through.into_iter().map(describe).collect() }
    }
}

fn roles(point: &Exact, ids: &BTreeSet<u32>, segments: &[[Exact; 2]]) -> Roles {
    let with = |test: &dyn Fn(&[Exact; 2]) -> bool| {
        ids.iter().copied().filter(|&id| test(&segments[id as usize])).collect()
    };
    [
        with(&|ends| ends[0] == *point),
        with(&|ends| ends[1] == *point),
        with(&|ends| !ends.contains(point)),
    ]
}
