//! The probe for a band. Each cell keeps only the segments that may reach it.

use fearless_simd::prelude::*;
use orthant_geom::internal::{band_path, segment_distance_slack, squared_reach};
use orthant_geom::{Aabb, Band, Point, Scalar, Segment};

use super::{Parts, Probe, Scope, Verdict, Writer};
use crate::kernels::{BoxLanes, X4, load};
use crate::tree::{Boxes, LANES, Run};

pub(crate) struct BandProbe<'a, T> {
    polyline: &'a [Point<T, 2>],
    radius: T,
    /// The greatest squared distance that is inside.
    reach: T,
    bounds: Aabb<T, 2>,
}

impl<'a, T: Scalar> BandProbe<'a, T> {
    /// `None` for a band that contains nothing.
    pub fn new(band: &'a Band<T>) -> Option<Self> {
        let (bounds, radius) = (band.bounds()?, band.radius());
        Some(Self { polyline: band_path(band), radius, reach: squared_reach(radius), bounds })
    }

    #[inline(always)]
    fn segment(&self, part: u32) -> Segment<T, 2> {
        Segment::new(self.polyline[part as usize], self.polyline[part as usize + 1])
    }

    /// A segment nearer to a cell's centre than the first result covers the cell, and one beyond the
    /// second does not reach it. The rounding that is due to its own length is yet to be allowed for.
    #[inline(always)]
    fn thresholds(&self, cell: Aabb<T, 2>) -> [T; 2] {
        let half_diagonal = orthant_geom::Distance::max_distance(&cell.center(), &cell);
        // No two supported points are further apart, so a radius beyond it is as good as infinite.
        let far = T::MAX_COORDINATE * T::from_f64(4.0);
        let radius = self.radius.min(far);
        let spread = half_diagonal + segment_distance_slack(radius + half_diagonal);
        [radius - spread, radius + spread]
    }
}

/// The twin of [`Segment::distance_to_point`], squared.
#[inline(always)]
fn segment_squares<T: Scalar, S: Simd, V>(segment: Segment<T, 2>, x: V, y: V) -> V
where
    V: SimdBase<S, Element = T> + core::ops::Div<Output = V>,
{
    let (start, step) = (segment.start(), segment.direction());
    let (x, y) = (x - start.x(), y - start.y());
    let t = (x * step[0] + y * step[1]) / V::splat(x.token(), step.length_squared());
    let t = t.max_precise(T::zero()).min(T::one());
    let (dx, dy) = (x - t * step[0], y - t * step[1]);
    dx * dx + dy * dy
}

impl<T: Scalar> Probe<T> for BandProbe<'_, T> {
    const HAS_PARTS: bool = true;

    #[inline(always)]
    fn whole_scope(&self, parts: &mut Parts) -> Scope<T> {
        Scope { list: parts.push_list(0..self.polyline.len() as u32 - 1), ..Scope::default() }
    }

    #[inline(always)]
    fn classify<S: Simd>(
        &self,
        simd: S,
        cells: &Boxes<T>,
        scope: Scope<T>,
        parts: &mut Parts,
    ) -> Verdict<T> {
        let near = BoxLanes::load(simd, cells).meeting(&self.bounds);
        let [mut x, mut y, mut covering, mut reaching] = [X4::<T, S>::splat(simd, -T::one()); 4];
        for quadrant in 0..4 {
            if let Some(cell) = cells.get(quadrant) {
                [x[quadrant], y[quadrant]] = cell.center().coords();
                [covering[quadrant], reaching[quadrant]] = self.thresholds(cell);
            }
        }

        let (mut inside, mut reached) = (0, 0);
        let (mut reader, mut writer) = (scope.list.reader(), Writer::new(parts));
        while let Some(part) = reader.next(parts) {
            let segment = self.segment(part);
            let [dx, dy] = [0, 1].map(|axis| segment.direction()[axis].abs());
            let (squares, slack) =
                (segment_squares(segment, x, y), segment_distance_slack(dx + dy));
            let (covering, reaching) = ((covering - slack).max(T::zero()), reaching + slack);
            let reaches = squares.simd_le(reaching * reaching).to_bitmask() & near;
            inside |= squares.simd_lt(covering * covering).to_bitmask();
            reached |= reaches;
            writer.push(parts, part, reaches);
        }
        let (mut verdict, list) = (Verdict::new(inside, reached), writer.finish(parts));
        for (quadrant, scope) in verdict.scopes.iter_mut().enumerate() {
            scope.list = list.of_quadrant(quadrant);
        }
        verdict
    }

    #[inline(always)]
    fn select<S: Simd>(&self, simd: S, run: Run<'_, T>, scope: Scope<T>, parts: &Parts) -> u64 {
        let (mut chosen, mut reader) = (0, scope.list.reader());
        while let Some(part) = reader.next(parts) {
            let segment = self.segment(part);
            for (index, block) in run.blocks.iter().enumerate() {
                let (x, y) = load(simd, block);
                let near = segment_squares(segment, x, y).simd_le(self.reach);
                chosen |= near.to_bitmask() << (index * LANES);
            }
        }
        chosen
    }
}
