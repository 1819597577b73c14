//! A whole chain of edges against sketches.
//!
//! Where edges are much shorter than a leaf, few of its points are within a chain's box. Each of those
//! meets all the edges in one vector, by the rule of [`test_edge`](super::sketched::test_edge). For
//! the others, only the chain's ends count.

use fearless_simd::f32x8;
use fearless_simd::prelude::*;
use orthant_geom::internal::{CHAIN_EDGES, Chain};
use orthant_geom::{Point, Scalar};

use super::sketched::{Vertex, blur_at};
use crate::kernels::{Bits, SKETCH_LANES, SketchLanes, StripBits};
use crate::tree::Ruler;

/// A chain's vertices, and after those of a short one, any others.
pub(super) type Vertices<T> = [Point<T, 2>; CHAIN_EDGES + 1];

/// The points whose rays cross a chain an odd number of times, and those that are in doubt.
#[inline(always)]
pub(super) fn test_chain<T: Scalar, S: Simd>(
    (chain, vertices): (&Chain<T>, &Vertices<T>),
    [first, last]: [&Vertex; 2],
    ruler: &Ruler,
    top: T,
    sketches: &SketchLanes<S>,
) -> [u64; 2] {
    let (min, max) = (ruler.place(chain.bounds.min()), ruler.place(chain.bounds.max()));
    let magnitude = 2.0 * (min[0].abs() + min[1].abs() + max[0].abs() + max[1].abs());
    let Some(blur) = blur_at(magnitude) else { return [0, u64::MAX] };
    let (mut west, mut within) = (StripBits::default(), StripBits::default());
    for (index, &[x, y]) in sketches.iter().enumerate() {
        let is_west = x.simd_lt(min[0] - blur);
        let is_level = y.simd_ge(min[1] - blur) & y.simd_le(max[1] + blur);
        let is_within = is_level & x.simd_le(max[0] + blur) & !is_west;
        west.add(index, is_west);
        within.add(index, is_within);
    }

    let (mut is_odd, mut doubtful) = (west.get() & (first.lower ^ last.lower), 0);
    let edges = Edges::new(sketches[0][0].simd, vertices, chain.edges.len(), ruler, top, blur);
    for bit in Bits(within.get()) {
        let [x, y] = &sketches[bit / SKETCH_LANES];
        let [crossed, near] = edges.test([x[bit % SKETCH_LANES], y[bit % SKETCH_LANES]]);
        is_odd |= u64::from(crossed.count_ones() & 1) << bit;
        doubtful |= u64::from(near != 0) << bit;
    }
    [is_odd, doubtful]
}

/// A chain's edges in a leaf's steps, one to a lane.
struct Edges<S: Simd> {
    start: [f32x8<S>; 2],
    step: [f32x8<S>; 2],
    /// The heights of the starts and of the ends, infinite for those above the leaf.
    heights: [f32x8<S>; 2],
    doubt: f32x8<S>,
    half_height: f32x8<S>,
    live: u64,
}

impl<S: Simd> Edges<S> {
    #[inline(always)]
    fn new<T: Scalar>(
        simd: S,
        vertices: &Vertices<T>,
        len: usize,
        ruler: &Ruler,
        top: T,
        blur: f32,
    ) -> Self {
        let ([starts @ .., _], [_, ends @ ..]) = (vertices, vertices);
        let [x0, y0, start_height] = places(simd, starts, ruler, top);
        let [x1, y1, end_height] = places(simd, ends, ruler, top);
        let (dx, dy) = (x1 - x0, y1 - y0);
        Self {
            start: [x0, y0],
            step: [dx, dy],
            heights: [start_height, end_height],
            doubt: (dx.abs() + dy.abs()) * blur + f32::MIN_POSITIVE,
            half_height: dy.abs() * 0.5 + blur,
            live: (1 << len) - 1,
        }
    }

    /// The edges that a sketch's ray crosses, and those that leave it in doubt.
    #[inline(always)]
    fn test(&self, [x, y]: [f32; 2]) -> [u64; 2] {
        let [dx, dy] = self.step;
        let (under_start, under_end) = (self.heights[0].simd_gt(y), self.heights[1].simd_gt(y));
        let (x, y) = (x - self.start[0], y - self.start[1]);
        let side = y * dx - x * dy;
        let is_near =
            side.abs().simd_le(self.doubt) & (y - dy * 0.5).abs().simd_le(self.half_height);
        let crosses = (under_start ^ under_end) & (side.simd_gt(0.0) ^ under_start);
        [crosses.to_bitmask() & self.live, is_near.to_bitmask() & self.live]
    }
}

/// The x, the y and the height of some vertices.
#[inline(always)]
fn places<T: Scalar, S: Simd>(
    simd: S,
    vertices: &[Point<T, 2>; CHAIN_EDGES],
    ruler: &Ruler,
    top: T,
) -> [f32x8<S>; 3] {
    // The compiler turns this into vectors of the caller's level.
    let [mut x, mut y, mut height] = [[0.0; CHAIN_EDGES]; 3];
    for (lane, &vertex) in vertices.iter().enumerate() {
        [x[lane], y[lane]] = ruler.place(vertex);
        height[lane] = if vertex.y() > top { f32::INFINITY } else { y[lane] };
    }
    [f32x8::load_array(simd, x), f32x8::load_array(simd, y), f32x8::load_array(simd, height)]
}
