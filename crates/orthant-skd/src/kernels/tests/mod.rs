//! Each kernel against its scalar twin, bit for bit, at every vector level.

mod elements;

use alloc::vec::Vec;
use core::array;

use fearless_simd::dispatch;
use orthant_geom::VectorLevel;
use orthant_geom::internal::simd_level;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use super::*;
use crate::frame::{Frame, SPAN};
use crate::geometry::path::Path;
use crate::geometry::{Coords, Extent};
use crate::margin::Margin;
use crate::node::{Boxes, Node};

const FRAME: Frame<3> = Frame { origin: [0.1, 0.0, -0.3], scale: SPAN };

/// Tenths, which tie often and round always.
fn point(rng: &mut StdRng) -> Coords<3> {
    [0; 3].map(|_| f64::from(rng.random_range(-4..=4)) * 0.1)
}

fn margin(rng: &mut StdRng) -> f64 {
    *[0.0, 0.0, 0.1, 1e60].choose(rng).unwrap()
}

/// Some of its lanes may be unused.
fn node(rng: &mut StdRng) -> Node<3> {
    let extents = (0..rng.random_range(1..12)).map(|_| Extent::around(&[point(rng), point(rng)]));
    Node::new(&[FRAME], 0, Vec::from_iter(extents).iter().map(|extent| (0, extent)))
}

fn lanes_where(test: impl Fn(usize) -> bool) -> LaneSet {
    LaneSet((0..LANES).map(|lane| u64::from(test(lane)) << lane).sum())
}

fn plain_window(window: &Window<3>, boxes: &Boxes<3>, in_order: fn(&f32, &f32) -> bool) -> LaneSet {
    lanes_where(|lane| {
        (0..3).all(|axis| {
            in_order(&boxes.min[axis][lane], &window.start_by[axis])
                && in_order(&window.end_from[axis], &boxes.max[axis][lane])
        })
    })
}

fn plain_square(spot: &Spot<3>, boxes: &Boxes<3>, lane: usize) -> f32 {
    let gap = |axis: usize| {
        let before = boxes.min[axis][lane] * spot.shrink - spot.max[axis];
        before.max(spot.min[axis] - boxes.max[axis][lane] * spot.shrink).max(0.0)
    };
    (0..3).map(|axis| gap(axis) * gap(axis)).sum()
}

fn plain_entry(slabs: &Slabs<3>, boxes: &Boxes<3>, lane: usize) -> f32 {
    let (mut enters, mut leaves) = (0.0, f32::MAX);
    for (axis, slab) in slabs.axes.iter().enumerate() {
        let (min, max) = (boxes.min[axis][lane], boxes.max[axis][lane]);
        let (near, far) = if slab.is_falling { (max, min) } else { (min, max) };
        enters = f32::max(enters, (near - slab.entry_origin) * slab.entry_rate);
        leaves = f32::min(leaves, (far - slab.exit_origin) * slab.exit_rate);
    }
    if enters > leaves { f32::INFINITY } else { enters }
}

/// The widest gap between the box in a row and that in a column, and the column's widest margin.
fn plain_gap(
    transform: &Transform<3>,
    (rows, row): (&Boxes<3>, usize),
    (columns, column): (&Boxes<3>, usize),
) -> (f32, f32) {
    (0..3).fold((f32::NEG_INFINITY, 0.0), |(gap, widest), axis| {
        let [min, max] = [columns.min, columns.max].map(|it| it[axis][column] * transform.ratio);
        let margin = max.max(-min) * ROUNDING as f32 + transform.shift_error[axis];
        let before = min + transform.shift[axis] - margin - rows.max[axis][row];
        let after = rows.min[axis][row] - (max + transform.shift[axis] + margin);
        (gap.max(before).max(after), margin.max(widest))
    })
}

fn query_kernels<S: Simd>(simd: S, rng: &mut StdRng) {
    let (boxes, margin) = (&node(rng).boxes, margin(rng));
    let window = Window::new(&FRAME, &point(rng), &point(rng), margin);
    assert_eq!(window.possible(simd, boxes), plain_window(&window, boxes, f32::le));
    assert_eq!(window.certain(simd, boxes), plain_window(&window, boxes, f32::lt));

    let distance = [1.0, 1.0, 1e3, 1e200][rng.random_range(0..4)];
    let spot = Spot::new(&FRAME, &point(rng).map(|value| value * distance), margin);
    let squares = array::from_fn(|lane| plain_square(&spot, boxes, lane));
    assert_eq!(spot.squares(simd, boxes).to_array(), squares);

    let slabs = Slabs::new(&FRAME, &Path::ray(point(rng), point(rng)), margin);
    let entries = array::from_fn(|lane| plain_entry(&slabs, boxes, lane));
    assert_eq!(slabs.entries(simd, boxes).to_array(), entries);
}

fn pair_kernels<S: Simd>(simd: S, rng: &mut StdRng) {
    let (ours, theirs) = (node(rng), node(rng));
    let (frame, least) = (Frame { origin: point(rng), scale: SPAN * 0.7 }, margin(rng));
    let transform = Transform::new(&FRAME, &frame, Margin { least, most: 2.0 * least });
    let (mut right, mut transposed) = (Overlaps::default(), Overlaps::default());
    for row in 0..ours.len as usize {
        for column in 0..theirs.len as usize {
            let (gap, margin) = plain_gap(&transform, (&ours.boxes, row), (&theirs.boxes, column));
            for (all, cell) in [(&mut right, 8 * row + column), (&mut transposed, 8 * column + row)]
            {
                all.possible |= u64::from(gap <= transform.possible_gap) << cell;
                let sure = margin * -overlap::SURE_MARGINS + transform.certain_gap;
                all.certain |= u64::from(gap <= sure) << cell;
            }
        }
    }
    let found = transform.overlaps(simd, &ours.boxes, &theirs.boxes);
    assert_eq!((found, found.transposed()), (right, transposed));

    let Boxes { min, max } = ours.boxes;
    let size = |lane: usize| (0..3).map(|at| max[at][lane] - min[at][lane]).fold(0.0, f32::max);
    let sizes = (0..ours.len as usize).map(size);
    let range = [sizes.clone().fold(f32::MAX, f32::min), sizes.fold(0.0, f32::max)];
    assert_eq!(size_range(simd, &ours.boxes), range);
}

fn lane_kernels<S: Simd>(simd: S, rng: &mut StdRng) {
    let (lanes, entries): (_, [u32; LANES]) = (LaneSet(rng.random_range(0..256)), rng.random());
    let chosen: Vec<u32> = lanes.map(|lane| entries[lane]).collect();
    assert_eq!(lanes.gather(simd, &entries)[..chosen.len()], chosen);

    let keys = [0; LANES].map(|_| [-0.0, 0.0, 1.0, 2.5, f32::INFINITY][rng.random_range(0..5)]);
    let mut ranking = Ranking::new(simd, load(simd, &keys));
    let mut order: Vec<usize> = (0..LANES).collect();
    order.sort_by(|&a, &b| keys[a].abs().total_cmp(&keys[b].abs()));
    for lane in order {
        let rank = ranking.take_least(simd);
        assert_eq!((rank.lane(), Cutoff::new(1.0).admits(rank)), (lane, keys[lane] <= 1.0));
    }
    assert!(!Cutoff::new(f32::MAX).admits(ranking.take_least(simd)));
}

fn rank_kernel<S: Simd, const GROUPS: usize>(simd: S, rng: &mut StdRng) {
    let (size, steps) = (*[0.0, 1e-40, 1.0, 1e37].choose(rng).unwrap(), rng.random_range(1..3000));
    let mut number = || rng.random_range(-steps..=steps) as f32 / steps as f32 * size;
    let numbers = [[(); GROUP]; GROUPS].map(|group| group.map(|()| number()));
    let (all, len) = (numbers.as_flattened(), rng.random_range(1..=GROUPS * GROUP));

    let least = all.iter().copied().fold(f32::INFINITY, f32::min);
    let range = all.iter().copied().fold(least, f32::max) - least + ranks::LEAST_RANGE;
    let mut order: Vec<usize> = (0..len).collect();
    order.sort_by_key(|&at| ((all[at] - least) * (ranks::STEPS / range)) as i32);
    let found = ranks(simd, &numbers, len);
    assert!(order.iter().map(|&at| found.as_flattened()[at] as usize).eq(0..len));
}

#[test]
fn kernels_equal_their_scalar_twins() {
    for level in VectorLevel::available() {
        let rng = &mut StdRng::seed_from_u64(1);
        for _ in 0..3000 {
            dispatch!(simd_level(level), simd => {
                query_kernels(simd, rng);
                pair_kernels(simd, rng);
                lane_kernels(simd, rng);
                rank_kernel::<_, 1>(simd, rng);
                rank_kernel::<_, 4>(simd, rng);
            });
        }
    }
}
