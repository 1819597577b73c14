//! The kernels on a leaf's elements, and on plates.

use orthant_geom::{Point, Scalar, Triangle};

use super::*;
use crate::Proximity;
use crate::built_in::corners;
use crate::geometry::offset::Offset;
use crate::geometry::{dot, minus, narrow, widen};
use crate::plate::{Plate, Plates};

type Leaf<T> = [Triangle<T, 3>; LANES];

/// Often collapsed, and sometimes all in one tilted plane.
fn triangles<T: Scalar>(rng: &mut StdRng, size: f64) -> Leaf<T> {
    let is_flat: bool = rng.random();
    let mut vertex = || {
        let [x, y, z] = point(rng);
        narrow::<T, 3>([x, y, if is_flat { x - y } else { z }].map(|value| value * size))
    };
    array::from_fn(|_| Triangle::new(vertex(), vertex(), vertex()))
}

#[inline(always)]
fn fitted<S: Simd, T: Scalar>(simd: S, leaf: &Leaf<T>) -> (Boxes<3>, Extent<3>, Plate<3>) {
    let mut boxes = Node::EMPTY.boxes;
    let (extent, plate) = fit_leaf(simd, leaf, &FRAME, &mut boxes);
    (boxes, extent, plate)
}

fn square_kernels<S: Simd, T: Scalar>(simd: S, rng: &mut StdRng) {
    let size = *[1.0, 1.0, 1e17, 1e-22, 1e-160].choose(rng).unwrap();
    let reach = *[size, size, size * 1e9, 1e300].choose(rng).unwrap();
    let (leaf, from) = (triangles::<T>(rng, size), narrow::<T, 3>(point(rng).map(|it| it * reach)));
    let right = leaf.map(|it| Offset::to_triangle(&corners(&it), &widen(from)).square);
    assert_eq!(triangle_squares(simd, &leaf, &widen(from)).to_array(), right);

    let points: [Point<T, 3>; LANES] = leaf.map(|it| it.vertices()[0]);
    let roots = point_squares(simd, &points, from).to_array().map(|it| T::from_f64(it.sqrt()));
    assert_eq!(roots, points.map(|it| it.distance_to(from)));
}

fn leaf_kernel<S: Simd, T: Scalar>(simd: S, rng: &mut StdRng) {
    let leaf = triangles::<T>(rng, 1.0);
    let (boxes, extent, plate) = fitted(simd, &leaf);
    let extents = leaf.map(|it| Extent::of(&it.bounds()));
    let right = Node::new(&[FRAME], 0, extents.iter().map(|it| (0, it))).boxes;
    assert_eq!((boxes.min, boxes.max), (right.min, right.max));
    assert_eq!(extent.to_aabb::<f64>(), Extent::union(extents).to_aabb());

    let height = |vertex| dot(&minus(&vertex, &extent.min), &plate.normal.map(f64::from));
    let heights = leaf.iter().flat_map(corners).map(height);
    let range = [heights.clone().fold(f64::MAX, f64::min), heights.fold(f64::MIN, f64::max)];
    let right = Plate::between(plate.normal, range, &extent);
    assert_eq!((plate.middle, plate.reach), (right.middle, right.reach));
}

fn plain_plate_square(spot: &Spot<3>, boxes: &Boxes<3>, plates: &Plates<3>, lane: usize) -> f32 {
    let (min, max) = (boxes.min.map(|it| it[lane]), boxes.max.map(|it| it[lane]));
    let normal = plates.normals.map(|it| it[lane]);
    let half = [0, 1, 2].map(|axis| (max[axis] - min[axis]) * 0.5);
    let way = [0, 1, 2].map(|axis| min[axis] - spot.min[axis] + half[axis]);
    let sum = |term: &dyn Fn(usize) -> f32| (0..3).map(term).sum::<f32>();
    let (square, along) = (sum(&|at| way[at] * way[at]), sum(&|at| way[at] * normal[at]));
    let size = sum(&|axis| max[axis].max(-min[axis]) + spot.min[axis].abs());

    let by_plate = square + along * plates.middles[lane] - along.abs() * plates.reaches[lane];
    let across = |axis: usize| (way[axis] - along * normal[axis]).abs() * half[axis];
    let least = (0..3).fold(by_plate, |least, axis| least - across(axis));
    let distance = least / (square.sqrt() + plates::LEAST_DISTANCE)
        - (size * plates::SLACK + plates::LEAST_DISTANCE);
    let to_plate = if spot.shrink == 1.0 { distance * distance.abs() } else { 0.0 };
    to_plate.max(plain_square(spot, boxes, lane))
}

/// The keys of a branch whose first child is a leaf, and whose second is a branch over that leaf
/// and another.
#[inline(always)]
fn plate_keys<S: Simd>(simd: S, leaves: &[Leaf<f64>; 2], spot: &Spot<3>) -> [f32; LANES] {
    let hulls = leaves.map(|leaf| fitted(simd, &leaf)).map(|(_, extent, plate)| (extent, plate));
    let both = hulls[0].0.with(&hulls[1].0);
    let lanes = [hulls[0], (both, Plate::around(&both, hulls.into_iter()))];
    let boxes = Node::new(&[FRAME], 0, lanes.iter().map(|lane| (0, &lane.0))).boxes;
    let plates = Plates::new(&FRAME, lanes.iter().map(|lane| lane.1));
    let keys = spot.plate_squares(simd, &boxes, &plates).to_array();
    assert_eq!(keys, array::from_fn(|lane| plain_plate_square(spot, &boxes, &plates, lane)));
    keys
}

fn plate_kernel<S: Simd>(simd: S, rng: &mut StdRng) {
    let leaves = [triangles(rng, 1.0), triangles(rng, 1.0)];
    let reach = *[1.0, 3.0, 50.0, 1e5].choose(rng).unwrap();
    let from = point(rng).map(|value| value * reach);
    let spot = Spot::new(&FRAME, &from, 0.0);
    let keys = plate_keys(simd, &leaves, &spot);
    for (key, triangles) in keys.into_iter().zip([&leaves[0], leaves.as_flattened()]) {
        assert!(triangles.iter().all(|it| key <= spot.limit(it.distance_to(from.into()))));
    }
}

#[test]
fn kernels_on_elements_equal_their_scalar_twins() {
    for level in VectorLevel::available() {
        let rng = &mut StdRng::seed_from_u64(2);
        for _ in 0..1000 {
            dispatch!(simd_level(level), simd => {
                square_kernels::<_, f64>(simd, rng);
                square_kernels::<_, f32>(simd, rng);
                leaf_kernel::<_, f64>(simd, rng);
                leaf_kernel::<_, f32>(simd, rng);
                plate_kernel(simd, rng);
            });
        }
    }
}

#[test]
fn a_plate_shows_the_distance_of_a_tilted_patch_whose_box_holds_the_point() {
    let patch = Triangle::new([0.5, -0.5, 0.0], [0.0, 0.5, -0.5], [-0.5, 0.0, 0.5]);
    let (spot, distance) = (Spot::new(&FRAME, &[0.4; 3], 0.0), 0.4 * 3f64.sqrt());
    let level = simd_level(VectorLevel::best());
    let keys = dispatch!(level, simd => plate_keys(simd, &[[patch; LANES]; 2], &spot));
    assert!(keys[..2].iter().all(|&key| key > spot.limit(distance * 0.999)), "{keys:?}");
}
