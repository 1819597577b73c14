//! The probe for polygons and triangles. Each cell keeps only the edges that may touch it.
//!
//! A point is inside if the ray from it towards +x crosses an odd number of edges. Within a cell,
//! count for each edge its crossing, plus one for each of its ends that is east of the cell and
//! higher than the point. Every vertex ends two edges, so these extra *steps* leave the parity as it
//! was. But now an edge that does not touch the cell counts the same for every point there: as the
//! point rises past an end, its crossing and its step change together. So such an edge is counted
//! once, at the cell's lower corner, into [`Scope::is_odd`], and dropped.
//!
//! A chain of edges whose box misses a cell counts as the one edge between its ends would. So a list
//! holds whole chains until they are larger than the cells.

mod edge;
mod sketched;
mod sketched_chain;

use core::ops::Range;

use fearless_simd::prelude::*;
use orthant_geom::internal::{Chain, RayCrossing, ray_crossing};
use orthant_geom::{Aabb, Point, Scalar, Segment};

use super::{BoxTests, ConvexProbe, Parts, Preview, Probe, Scope, Verdict, Writer};
use crate::kernels::{Bits, BoxLanes, Mask, SketchLanes, X4, X8, load};
use crate::tree::{Boxes, LANES, Ruler, Run};
use edge::Edge;
use sketched::{Vertex, test_edge};
use sketched_chain::{Vertices, test_chain};

/// A part is the position of an edge or, with this bit, of a chain.
const CHAIN: u32 = 1 << 31;
/// Without sketches, a leaf tests its points against every edge of a chain that it keeps. So a chain
/// stays whole only up to this share of a cell's size, where most of its edges would be kept anyway.
const UNSKETCHED_CHAIN_SHARE: f64 = 0.5;

pub(crate) struct PolygonProbe<'a, T> {
    /// Closed rings of finite points, end to end. Edge `i` runs from point `i` to the next.
    pub path: &'a [Point<T, 2>],
    pub ring_ends: &'a [u32],
    /// Empty, or they hold every edge.
    pub chains: &'a [Chain<T>],
    /// Whether the tree has them.
    pub has_sketches: bool,
    pub bounds: Aabb<T, 2>,
}

/// The parity at the lower corners of four cells, as it is counted over their parent's list.
struct Tally<T: Scalar, S: Simd> {
    cells: BoxLanes<T, S>,
    parent_east: X4<T, S>,
    is_odd: Mask<X4<T, S>, S>,
    touched: u64,
}

impl<T: Scalar, S: Simd> Tally<T, S> {
    /// Counts an edge, given the cells that keep it and those that are wholly to its west. Returns
    /// the first.
    #[inline(always)]
    fn count(&mut self, edge: &Edge<T>, [kept, west]: [Mask<X4<T, S>, S>; 2]) -> u64 {
        // Take back the parent's steps. A kept edge gets the cell's own; a dropped one is settled by
        // its crossing at the lower corner.
        let BoxLanes { max_x, min_y, .. } = self.cells;
        let settled = kept.select(edge.steps(max_x, min_y), edge.straddles(min_y) & west);
        self.is_odd ^= edge.steps(self.parent_east, min_y) ^ settled;
        self.touched |= kept.to_bitmask();
        kept.to_bitmask()
    }
}

impl<T: Scalar> PolygonProbe<'_, T> {
    #[inline(always)]
    fn chain(&self, part: u32) -> Option<&Chain<T>> {
        // Without the bit, this is beyond every chain.
        self.chains.get((part ^ CHAIN) as usize)
    }

    /// `None` also for a last chain that is too short to load.
    #[inline(always)]
    fn chain_in_one_vector(&self, part: u32) -> Option<(&Chain<T>, &Vertices<T>)> {
        let chain = self.chain(part)?;
        Some((chain, self.path[chain.edges.start as usize..].first_chunk()?))
    }

    #[inline(always)]
    fn edges(&self, part: u32) -> Range<u32> {
        self.chain(part).map_or(part..part + 1, |chain| chain.edges.clone())
    }

    /// The two or more points of a part.
    #[inline(always)]
    fn vertices(&self, part: u32) -> &[Point<T, 2>] {
        let edges = self.edges(part);
        &self.path[edges.start as usize..edges.end as usize + 1]
    }

    /// The one edge between the ends of some consecutive ones.
    #[inline(always)]
    fn chord(&self, edges: Range<u32>) -> Edge<T> {
        Edge::new(&self.path[edges.start as usize], &self.path[edges.end as usize])
    }

    /// The scalar twin of `select`, in exact arithmetic.
    #[cold]
    fn contains_exactly(&self, point: Point<T, 2>, scope: Scope<T>, parts: &Parts) -> bool {
        let (mut is_odd, mut reader) = (scope.is_odd, scope.list.reader());
        while let Some(part) = reader.next(parts) {
            for ends in self.vertices(part).windows(2) {
                match ray_crossing(Segment::new(ends[0], ends[1]), point) {
                    RayCrossing::HoldsPoint => return true,
                    crossing => is_odd ^= crossing == RayCrossing::Crosses,
                }
                for end in ends {
                    is_odd ^= end.x() > scope.corner[0] && end.y() > point.y();
                }
            }
        }
        is_odd
    }
}

impl<T: Scalar> Probe<T> for PolygonProbe<'_, T> {
    const HAS_PARTS: bool = true;
    const READS_SKETCHES: bool = true;

    #[inline(always)]
    fn window(&self) -> Option<Aabb<T, 2>> {
        Some(self.bounds)
    }

    #[inline(always)]
    fn whole_scope(&self, parts: &mut Parts) -> Scope<T> {
        let list = if self.chains.is_empty() {
            let starts = [0].iter().chain(self.ring_ends);
            parts.push_list(starts.zip(self.ring_ends).flat_map(|(&start, &end)| start..end - 1))
        } else {
            parts.push_list((0..self.chains.len() as u32).map(|chain| chain | CHAIN))
        };
        Scope { list, corner: [T::infinity(); 2], is_odd: false }
    }

    #[inline(always)]
    fn classify<S: Simd>(
        &self,
        simd: S,
        cells: &Boxes<T>,
        scope: Scope<T>,
        parts: &mut Parts,
    ) -> Verdict<T> {
        let lanes = BoxLanes::load(simd, cells);
        let near = lanes.meeting(&self.bounds);
        // For a cell that holds the whole polygon, reading the edges would drop none of them.
        if near == 0 || (near.is_power_of_two() && is_around(cells, near, &self.bounds)) {
            return Verdict { inside: 0, cut: near, scopes: [scope; 4] };
        }

        let mut tally = Tally::<T, S> {
            cells: lanes,
            parent_east: SimdBase::splat(simd, scope.corner[0]),
            is_odd: SimdMask::splat(simd, scope.is_odd),
            touched: 0,
        };
        let cell_size = (lanes.max_x - lanes.min_x + (lanes.max_y - lanes.min_y)).reduce_max();
        let share = T::from_f64(if self.has_sketches { 1.0 } else { UNSKETCHED_CHAIN_SHARE });
        let is_small =
            |chain: &&Chain<T>| chain.bounds.size()[0] + chain.bounds.size()[1] < share * cell_size;
        let (mut reader, mut writer) = (scope.list.reader(), Writer::new(parts));
        while let Some(part) = reader.next(parts) {
            if let Some(chain) = self.chain(part).filter(is_small) {
                let west = lanes.max_x.simd_lt(chain.bounds.min().x());
                let tests = [lanes.meeting_lanes(&chain.bounds), west];
                writer.push(parts, part, tally.count(&self.chord(chain.edges.clone()), tests));
                continue;
            }
            for part in self.edges(part) {
                let edge = self.chord(part..part + 1);
                writer.push(parts, part, tally.count(&edge, edge.test_cells(&lanes)));
            }
        }

        let (list, is_odd) = (writer.finish(parts), tally.is_odd.to_bitmask());
        let mut verdict = Verdict::new(is_odd & !tally.touched & near, tally.touched & near);
        for (quadrant, scope) in verdict.scopes.iter_mut().enumerate() {
            *scope = Scope {
                list: list.of_quadrant(quadrant),
                corner: [cells.max_x[quadrant], cells.max_y[quadrant]],
                is_odd: is_odd >> quadrant & 1 == 1,
            };
        }
        verdict
    }

    #[inline(always)]
    fn select<S: Simd>(&self, simd: S, run: Run<'_, T>, scope: Scope<T>, parts: &Parts) -> u64 {
        let (east, mut reader) = (X8::<T, S>::splat(simd, scope.corner[0]), scope.list.reader());
        let (mut inside, mut doubtful) = (if scope.is_odd { u64::MAX } else { 0 }, 0);
        while let Some(part) = reader.next(parts) {
            let vertices = self.vertices(part);
            let chord = [vertices[0], vertices[vertices.len() - 1]];
            // A chain whose box holds none of the points counts as its chord.
            let is_clear = match self.chain(part) {
                Some(chain) => {
                    let chain_box = ConvexProbe(BoxTests(chain.bounds));
                    chain_box.select(simd, run, scope, parts) & run.live == 0
                }
                None => false,
            };
            for ends in if is_clear { &chord } else { vertices }.windows(2) {
                let edge = Edge::new(&ends[0], &ends[1]);
                for (index, block) in run.blocks.iter().enumerate() {
                    let (x, y) = load(simd, block);
                    let side = edge.side(x, y);
                    let crosses = edge.straddles(y) & side.simd_gt(T::zero());
                    let level = y.simd_ge(edge.low.y()) & y.simd_le(edge.high.y());
                    let is_near = level & !side.abs().simd_gt(edge.doubt);
                    inside ^= (crosses ^ edge.steps(east, y)).to_bitmask() << (index * LANES);
                    doubtful |= is_near.to_bitmask() << (index * LANES);
                }
            }
        }
        for bit in Bits(doubtful & run.live) {
            let exact = self.contains_exactly(run.point(bit), scope, parts);
            inside = inside & !(1 << bit) | u64::from(exact) << bit;
        }
        inside
    }

    #[inline(always)]
    fn preview<S: Simd>(
        &self,
        ruler: &Ruler,
        sketches: &SketchLanes<S>,
        scope: Scope<T>,
        parts: &Parts,
    ) -> Preview {
        let (mut is_odd, mut doubtful) = (if scope.is_odd { u64::MAX } else { 0 }, 0);
        let mut reader = scope.list.reader();
        while let Some(part) = reader.next(parts) {
            let vertices = self.vertices(part);
            let mut start = Vertex::new(vertices[0], ruler, scope.corner, sketches);
            if let Some(chain) = self.chain_in_one_vector(part) {
                let end = Vertex::new(vertices[vertices.len() - 1], ruler, scope.corner, sketches);
                let [crossing, near] =
                    test_chain(chain, [&start, &end], ruler, scope.corner[1], sketches);
                is_odd ^= crossing ^ start.steps ^ end.steps;
                doubtful |= near;
                continue;
            }
            for &vertex in &vertices[1..] {
                let end = Vertex::new(vertex, ruler, scope.corner, sketches);
                let [crossing, near] = test_edge(&start, &end, sketches);
                is_odd ^= crossing ^ start.steps ^ end.steps;
                doubtful |= near;
                start = end;
            }
        }
        Preview { inside: is_odd & !doubtful, outside: !is_odd & !doubtful }
    }
}

/// Whether the one cell in `only` holds all of `bounds`.
#[inline(always)]
fn is_around<T: Scalar>(cells: &Boxes<T>, only: u64, bounds: &Aabb<T, 2>) -> bool {
    let quadrant = only.trailing_zeros() as usize % 4;
    cells.holds(quadrant, bounds.min()) & cells.holds(quadrant, bounds.max())
}
