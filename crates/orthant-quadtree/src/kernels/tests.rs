//! Each shared kernel against its scalar twin, bit for bit, at every vector level.

use alloc::vec;
use alloc::vec::Vec;
use core::array;

use fearless_simd::dispatch;
use orthant_geom::internal::simd_level;
use orthant_geom::{Distance, VectorLevel};
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::tree::{Points, RUN_LEN, Ruler, Span};

/// Tenths, which tie often and round always.
fn point<T: Scalar>(rng: &mut StdRng) -> Point<T, 2> {
    Point::new([0; 2].map(|_| T::from_f64(f64::from(rng.random_range(-9..=9)) * 0.1)))
}

fn box_kernels<T: Scalar, S: Simd>(simd: S, rng: &mut StdRng) {
    let cells: [_; 4] =
        array::from_fn(|_| rng.random_bool(0.8).then(|| Aabb::new(point(rng), point(rng))));
    let mut boxes = Node::<T>::empty().boxes;
    cells.iter().enumerate().for_each(|(quadrant, &cell)| boxes.set(quadrant, cell));
    let (lanes, query) = (BoxLanes::load(simd, &boxes), point(rng));
    let window = Aabb::new(query, point(rng));
    for (quadrant, cell) in cells.into_iter().enumerate() {
        let has = |mask: u64| mask >> quadrant & 1 == 1;
        assert_eq!(has(lanes.occupied()), cell.is_some());
        let Some(cell) = cell else { continue };
        assert_eq!(has(lanes.meeting(&window)), window.intersects(&cell));
        assert_eq!(has(lanes.within(&window)), window.contains(&cell));
        assert_eq!(lanes.least_squares(query)[quadrant].sqrt(), query.min_distance(&cell));
        assert_eq!(lanes.greatest_squares(query)[quadrant].sqrt(), query.max_distance(&cell));
    }
}

fn point_kernels<T: Scalar, S: Simd>(simd: S, rng: &mut StdRng) {
    let points: Vec<Point<T, 2>> = (0..200).map(|_| point(rng)).collect();
    let mut store = Points::with_ids((0..200).collect());
    points.iter().zip(0..).for_each(|(&point, id)| store.set(id as usize, (id, point)));
    let span = Span {
        start: rng.random_range(0..50),
        len: rng.random_range(0..150) / rng.random_range(1..20),
    };
    assert_eq!(
        span_bounds(simd, store.blocks(), span),
        Aabb::around(points[span.positions()].iter().copied())
    );
    let mut surveyed = points[span.positions()].to_vec();
    assert_eq!(survey(simd, &surveyed), Aabb::around(surveyed.iter().copied()));
    let bad = *[T::nan(), T::neg_infinity(), T::MAX_COORDINATE.step_up()].choose(rng).unwrap();
    let bad = Point::new(if rng.random() { [bad, T::one()] } else { [T::one(), bad] });
    surveyed.insert(rng.random_range(0..=surveyed.len()), bad);
    assert_eq!(survey(simd, &surveyed), None);

    let (ruler, mut sketches) = (
        Ruler::over([-1.0, 1.0].map(|at| Point::new([T::from_f64(at); 2]))),
        vec![0; span.len as usize],
    );
    draw_sketches(store.blocks(), span, ruler, &mut sketches);
    assert!(sketches.into_iter().eq(points[span.positions()].iter().map(|&at| ruler.sketch(at))));

    let live = store.runs(span).flat_map(|run| Bits(run.live).map(move |bit| run.id(bit) as usize));
    assert!(live.eq(span.positions()));
    assert!(store.runs(span).all(|run| run.id(0) == run.start));

    let (query, chosen) = (point(rng), u64::from(rng.random::<u8>()));
    let twins = points[..LANES].iter().map(|&point| query.distance_squared(point));
    assert!(twins.eq(squares(simd, &store.blocks()[0], query).to_array()));
    let ids = compress_ids(simd, &array::from_fn(|lane| lane as u32), chosen);
    assert!(Bits(chosen).zip(ids).all(|(lane, id)| lane == id as usize));
}

fn strip_kernels<S: Simd>(simd: S, rng: &mut StdRng) {
    let sketches: [u16; RUN_LEN] = array::from_fn(|_| rng.random());
    let lanes = load_sketches(simd, &sketches);
    for (bit, sketch) in sketches.into_iter().enumerate() {
        let steps = lanes[bit / SKETCH_LANES].map(|axis| axis[bit % SKETCH_LANES]);
        assert_eq!(steps, sketch.to_le_bytes().map(f32::from));
    }

    let mut low = StripBits::default();
    lanes.iter().enumerate().for_each(|(vector, [x, _])| low.add(vector, x.simd_lt(128.0)));
    assert!(Bits(low.get()).eq((0..RUN_LEN).filter(|&bit| sketches[bit] & 0xff < 128)));

    let chosen = *[0, u64::MAX, rng.random(), rng.random()].choose(rng).unwrap();
    let mut front = [0; RUN_LEN];
    compress_strip(simd, &array::from_fn(|bit| bit as u32), chosen, &mut front);
    assert!(Bits(chosen).zip(front).all(|(bit, id)| bit == id as usize));

    let node =
        Node::<f32> { branches: array::from_fn(|_| rng.random_range(0..3)), ..Node::empty() };
    assert!(Bits(branches_of(simd, &node)).eq((0..4).filter(|&at| node.branch(at).is_some())));
}

#[test]
fn every_kernel_equals_its_twin_at_every_level() {
    for level in VectorLevel::available() {
        let rng = &mut StdRng::seed_from_u64(1);
        for _ in 0..1000 {
            dispatch!(simd_level(level), simd => {
                box_kernels::<f32, _>(simd, rng);
                box_kernels::<f64, _>(simd, rng);
                point_kernels::<f32, _>(simd, rng);
                point_kernels::<f64, _>(simd, rng);
                strip_kernels(simd, rng);
            });
        }
    }
}
