//! Each tier against rationals.

use alloc::vec::Vec;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f64x2};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use orthant_geom::internal::simd_level;
use orthant_geom::{Contact, Segment};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

use super::double::Doubles;
use super::*;

fn rational(value: f64) -> BigRational {
    BigRational::from_float(value).unwrap()
}

fn whole<S: Simd>(value: Doubles<f64x2<S>>) -> BigRational {
    rational(value.high[1]) + rational(value.low[1])
}

/// By Cramer's rule, which none of the tiers uses.
fn truth([one, other]: &[Edge; 2]) -> [BigRational; 2] {
    let [[ax, ay], [bx, by], [cx, cy], [dx, dy]] =
        [one.start, one.end, other.start, other.end].map(|point| point.map(rational));
    let (first, second) = (&ax * &by - &ay * &bx, &cx * &dy - &cy * &dx);
    let (ux, uy, vx, vy) = (ax - bx, ay - by, cx - dx, cy - dy);
    let determinant = &ux * &vy - &uy * &vx;
    [(&first * vx - ux * &second) / &determinant, (first * vy - uy * second) / determinant]
}

/// Crossings of one kind, in coordinates that `draw` makes from the position of the coordinate.
fn crossings(count: usize, scale: f64, draw: fn(&mut StdRng, &[f64]) -> f64) -> Vec<[Edge; 2]> {
    let mut rng = StdRng::seed_from_u64(5);
    let pair = core::iter::repeat_with(|| {
        let mut values = Vec::new();
        (0..8).for_each(|_| values.push(draw(&mut rng, &values)));
        let point = |index: usize| [values[index] * scale, values[index + 1] * scale];
        [0, 4].map(|index| Edge::new(&Segment::new(point(index), point(index + 2))))
    });
    pair.filter(|[one, other]| one.contact(other) == Some(Contact::Cross)).take(count).collect()
}

fn lattice(rng: &mut StdRng, _: &[f64]) -> f64 {
    f64::from(rng.random_range(-3..4))
}

/// Each kind at each scale.
fn families(count: usize) -> impl Iterator<Item = Vec<[Edge; 2]>> {
    let kinds: [fn(&mut StdRng, &[f64]) -> f64; 6] = [
        lattice,
        |rng, _| lattice(rng, &[]) * 0.1,
        |rng, _| rng.random_range(-1.0..1.0),
        |rng, _| 1.0 + rng.random_range(0.0..1e-14),
        |rng, _| rng.random_range(-1.0..1.0) * f64::from(rng.random_range(-60..0)).exp2(),
        // All four points are within rounding of one line.
        |rng, before| {
            if before.len() % 2 == 1 { 0.3 * before[before.len() - 1] } else { rng.random() }
        },
    ];
    let scales = [0, 190, -500, -530, -1015].map(|exponent| f64::from(exponent).exp2());
    kinds.into_iter().flat_map(move |kind| scales.map(|scale| crossings(count, scale, kind)))
}

fn assert_stated_errors<S: Simd>(simd: S) {
    let mut rng = StdRng::seed_from_u64(6);
    let mut draw = || {
        let [a, b] = [2.0, 1e-3].map(|size| rng.random_range(-size..size));
        let difference = Doubles::difference(f64x2::splat(simd, a), f64x2::splat(simd, b));
        assert_eq!(whole(difference), rational(a) - rational(b));
        difference
    };
    let limit = |units: f64, size: BigRational| rational(units * UNIT * UNIT * 1.001) * size.abs();
    for _ in 0..300 {
        let (a, b) = (draw(), draw());
        let (x, y, square, product, quotient) =
            (whole(a), whole(b), whole(a * a), whole(a * b), whole(a / b));
        assert!((&product - &x * &y).abs() <= limit(8.0, &x * &y));
        assert!((&quotient - &x / &y).abs() <= limit(12.0, &x / y));
        assert!((whole(a / b * a) - &quotient * &x).abs() <= limit(16.0, quotient * x));
        let error = whole(a * a - a * b) - (&square - &product);
        assert!(error.abs() <= limit(7.0, square + product.abs()));
    }
}

#[test]
fn double_double_keeps_its_stated_errors() {
    for level in VectorLevel::available() {
        dispatch!(simd_level(level), simd => assert_stated_errors(simd));
    }
}

/// The scalar twin of the second tier's position: one coordinate, as its high and its low part.
fn position_in_scalars([one, other]: &[Edge; 2], axis: usize) -> [f64; 2] {
    let sum = |a: f64, b: f64| [a + b, (a - (a + b - (a + b - a))) + (b - (a + b - a))];
    let add = |a: [f64; 2], b: [f64; 2]| sum(a[0] + b[0], sum(a[0], b[0])[1] + (a[1] + b[1]));
    let times = |a: [f64; 2], b: [f64; 2]| {
        [a[0] * b[0], a[0].mul_add(b[0], -a[0] * b[0]) + (a[0] * b[1] + a[1] * b[0])]
    };
    let step = |from: Xy, to: Xy| [0, 1].map(|axis| sum(to[axis], -from[axis]));
    let across = step(other.start, other.end);
    let cross = |[x, y]: [[f64; 2]; 2]| add(times(x, across[1]), times(y, across[0]).map(|it| -it));
    let along = step(one.start, one.end);
    let (part, whole) = (cross(step(one.start, other.start)), cross(along));
    let share = part[0] / whole[0];
    let remainder = share.mul_add(-whole[0], part[0]) + (part[1] - share * whole[1]);
    add(times([share, remainder / whole[0]], along[axis]), [one.start[axis], 0.0])
}

#[test]
fn the_second_tier_equals_its_twin_at_every_level() {
    for edges in crossings(500, 1.0, |rng, _| rng.random_range(-1.0..1.0)) {
        for level in VectorLevel::available() {
            let found = refined::estimates(&edges, level).map(|it| [it.high, it.low]);
            assert_eq!(found, [0, 1].map(|axis| position_in_scalars(&edges, axis)), "{level}");
        }
    }
}

#[test]
fn every_tier_holds_the_true_position() {
    for edges in families(40).flatten() {
        let (site, truth) = (Site::Crossing(edges), truth(&edges));
        let [low, high] = interval::bounds(&edges[0], &edges[1]);
        assert!(rational(low) <= truth[0] && truth[0] <= rational(high), "{edges:?}");
        for (axis, truth) in truth.iter().enumerate() {
            for level in VectorLevel::available() {
                let refined::Estimate { high, low, error } =
                    refined::estimates(&edges, level)[axis];
                let miss = || (rational(high) + rational(low) - truth).abs();
                assert!(error.is_infinite() || miss() <= rational(error), "{edges:?} at {level}");
            }
            let nearest = truth.to_f64().unwrap();
            assert_eq!(integer::rounded::<f64>(&site, axis), nearest, "{edges:?}");
            assert_eq!(site.position::<f64>()[axis], nearest, "{edges:?}");
        }
    }
}

#[test]
fn eight_crossings_at_once_are_rounded_as_one_is() {
    let mut known = 0;
    for family in families(40) {
        for eight in family.as_chunks::<8>().0 {
            let ends = [0, 1].map(|which| eight.map(|edges| edges[which].ends()));
            for level in VectorLevel::available() {
                for (nearest, &edges) in Nearest::of_eight(&ends, level).iter().zip(eight) {
                    let (wide, narrow) = (nearest.rounded::<f64>(), nearest.rounded::<f32>());
                    let site = Site::Crossing(edges);
                    assert!(wide.is_none_or(|it| it == site.position().coords()), "{edges:?}");
                    let fits = edges.iter().flat_map(Edge::ends).all(|it| it.abs() < 1e18);
                    assert!(!fits || narrow.is_none_or(|it| it == site.position().coords()));
                    let [one, other] = &edges;
                    let alone =
                        dispatch!(simd_level(level), it => formula::estimate(it, one, other));
                    assert_eq!(
                        wide.map(<(f64, f64)>::from),
                        alone[0].rounded().zip(alone[1].rounded())
                    );
                    known += usize::from(wide.is_some());
                }
            }
        }
    }
    assert!(known > 0);
}

#[test]
fn every_tier_that_answers_gives_the_true_order() {
    for family in families(10) {
        let mut sites = Vec::new();
        for edges in family {
            let (site, mirrored) = (Site::Crossing(edges), Site::Crossing([edges[1], edges[0]]));
            let rounded = site.position().coords();
            sites.extend([site, mirrored].map(|site| (site, truth(&edges))));
            sites.push((Site::Vertex(rounded), rounded.map(rational)));
        }
        let levels = VectorLevel::available().into_iter().cycle();
        for ((index, (one, here)), level) in sites.iter().enumerate().zip(levels) {
            for (other, there) in &sites[..index] {
                assert_eq!(one.order(other, level), here.cmp(there), "{one:?} and {other:?}");
                for axis in 0..2 {
                    let order = here[axis].cmp(&there[axis]);
                    let refined =
                        Refined::of(one, level).order_along(&Refined::of(other, level), axis);
                    assert!(refined.is_none_or(|refined| refined == order));
                    assert_eq!(integer::order_along(&[*one, *other], axis), order);
                }
            }
        }
    }
}

#[test]
fn a_small_lattice_needs_no_big_integers() {
    let refined = |edges| Refined::of(&Site::Crossing(edges), VectorLevel::best());
    let points: Vec<Refined> = crossings(200, 1.0, lattice).into_iter().map(refined).collect();
    for (one, other) in points.iter().flat_map(|one| points.iter().map(move |other| (one, other))) {
        assert!(one.order_along(other, 0).and(one.order_along(other, 1)).is_some());
    }
}

#[test]
fn an_f32_position_is_rounded_once() {
    // The crossing is 2⁻⁶¹ above the midpoint of two floats, and in `f64` would round onto it.
    let (next, tiny) = (1f32.next_up(), (-37f32).exp2());
    let edges = [Segment::new([1.0, -1.0], [next, 1.0]), Segment::new([0.0, tiny], [2.0, tiny])];
    let edges = edges.map(|edge| Edge::new(&edge));
    assert_eq!(Site::Crossing(edges).position::<f32>().x(), next);
    let [nearest, ..] = Nearest::of_eight(&edges.map(|edge| [edge.ends(); 8]), VectorLevel::best());
    assert!(nearest.rounded::<f64>().is_some() && nearest.rounded::<f32>().is_none());
}
