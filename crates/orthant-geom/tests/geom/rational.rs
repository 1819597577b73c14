//! Geometry in rationals, by other methods than the crate's, so that the two share no mistake.

use std::cmp::Ordering;

use num_rational::BigRational;
use num_traits::{One, Zero};
use orthant_geom::{Contact, Scalar};

pub type Exact<const D: usize> = [BigRational; D];

pub fn exact<T: Scalar, const D: usize>(point: [T; D]) -> Exact<D> {
    point.map(|coordinate| BigRational::from_float(coordinate.into()).unwrap())
}

fn minus<const D: usize>(a: &Exact<D>, b: &Exact<D>) -> Exact<D> {
    std::array::from_fn(|axis| &a[axis] - &b[axis])
}

fn dot<const D: usize>(u: &Exact<D>, v: &Exact<D>) -> BigRational {
    u.iter().zip(v).map(|(a, b)| a * b).sum()
}

fn cross(u: &Exact<2>, v: &Exact<2>) -> BigRational {
    &u[0] * &v[1] - &u[1] * &v[0]
}

/// By the shoelace formula.
pub fn area_sign([a, b, c]: &[Exact<2>; 3]) -> Ordering {
    (cross(a, b) + cross(b, c) + cross(c, a)).cmp(&Zero::zero())
}

/// By the rule of Sarrus.
pub fn volume_sign([a, b, c, d]: &[Exact<3>; 4]) -> Ordering {
    let [u, v, w] = [b, c, d].map(|point| minus(point, a));
    let diagonals = |turn: usize| -> BigRational {
        (0..3).map(|i| &u[i] * &v[(i + turn) % 3] * &w[(i + 2 * turn) % 3]).sum()
    };
    diagonals(1).cmp(&diagonals(2))
}

pub fn squared_distance<const D: usize>([a, b]: [&Exact<D>; 2], point: &Exact<D>) -> BigRational {
    let (along, offset) = (minus(b, a), minus(point, a));
    let t = if a == b { Zero::zero() } else { dot(&offset, &along) / dot(&along, &along) };
    let t = t.clamp(Zero::zero(), One::one());
    let gap = minus(&offset, &along.map(|step| step * &t));
    dot(&gap, &gap)
}

/// The two ends are seen in opposite directions.
pub fn is_on([a, b]: [&Exact<2>; 2], point: &Exact<2>) -> bool {
    let (u, v) = (minus(a, point), minus(b, point));
    cross(&u, &v).is_zero() && dot(&u, &v) <= Zero::zero()
}

pub fn contact([a, b, c, d]: &[Exact<2>; 4]) -> Option<Contact> {
    let ends = [(a, [c, d]), (b, [c, d]), (c, [a, b]), (d, [a, b])];
    let shared: Vec<_> = ends.into_iter().filter(|&(end, other)| is_on(other, end)).collect();
    if let Some((first, _)) = shared.first() {
        let is_one_point = shared.iter().all(|(end, _)| end == first);
        return Some(if is_one_point { Contact::Touch } else { Contact::Overlap });
    }
    let (u, v, offset) = (minus(b, a), minus(d, c), minus(c, a));
    let turn = cross(&u, &v);
    let is_inner = |t: BigRational| BigRational::zero() < t && t < One::one();
    let meet = !turn.is_zero() && [v, u].iter().all(|way| is_inner(cross(&offset, way) / &turn));
    meet.then_some(Contact::Cross)
}

/// Counts the edges straight above the point.
pub fn rings_contain(rings: &[Vec<Exact<2>>], point: &Exact<2>) -> bool {
    let edges = || rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let is_above = |&(a, b): &(&Exact<2>, &Exact<2>)| {
        (a[0] > point[0]) != (b[0] > point[0])
            && &a[1] + (&point[0] - &a[0]) * (&b[1] - &a[1]) / (&b[0] - &a[0]) > point[1]
    };
    edges().any(|(a, b)| is_on([a, b], point)) || edges().filter(is_above).count() % 2 == 1
}
