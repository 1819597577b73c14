//! The kernels, one lane at a time.

use super::{BoxLanes, CellBox, Ends, HULL_ERROR, Hull, Kernels, LANES, Verdicts};
use crate::edge::{Edge, SIGN_ERROR, Xy};
use crate::keys::Cells;

#[derive(Clone, Copy)]
pub(in crate::scan) struct Scalars;

impl Kernels for Scalars {
    #[inline]
    fn round(self, ends: &[Ends], [x, y]: [Cells; 2], limit: f64, boxes: &mut [CellBox]) -> bool {
        let mut all_fit = true;
        for (ends, rounded) in ends.iter().zip(boxes) {
            ends.iter().for_each(|coordinate| all_fit &= coordinate.abs() <= limit);
            let [x1, y1, x2, y2] = [x.of(ends[0]), y.of(ends[1]), x.of(ends[2]), y.of(ends[3])];
            *rounded = [x1.min(x2), y1.min(y2), x1.max(x2), y1.max(y2)].map(|cell| cell as i32);
        }
        all_fit
    }

    #[inline]
    fn compare(self, own: &BoxLanes, others: &BoxLanes, floor: i32) -> [u8; 2] {
        let ([_, low, right, high], [their_left, their_low, _, their_high]) = (own, others);
        let (mut reaching, mut meeting) = (0, 0);
        for lane in 0..LANES {
            let reaches = their_left[lane] <= right[lane];
            let (bottom, top) = (low[lane].max(their_low[lane]), high[lane].min(their_high[lane]));
            reaching |= u8::from(reaches) << lane;
            meeting |= u8::from(reaches & (floor <= bottom) & (bottom <= top)) << lane;
        }
        [reaching, meeting]
    }

    #[inline]
    fn positions(self, mask: u8, first: u32) -> [u32; LANES] {
        let (mut positions, mut len) = ([0; LANES], 0);
        for lane in 0..LANES as u32 {
            positions[len % LANES] = first + lane;
            len += usize::from(mask >> lane & 1);
        }
        positions
    }

    #[inline]
    fn test_pairs(self, ends: [&[Ends]; 2], at: [&[u32; LANES]; 2]) -> Verdicts {
        let mut all = Verdicts::default();
        for (lane, (&one, &other)) in at[0].iter().zip(at[1]).enumerate() {
            all.add(verdict(&ends[0][one as usize], &ends[1][other as usize]), lane);
        }
        all
    }

    #[inline]
    fn test_block(self, own: &Ends, others: &[Ends; LANES]) -> Verdicts {
        let mut all = Verdicts::default();
        others.iter().enumerate().for_each(|(lane, other)| all.add(verdict(own, other), lane));
        all
    }

    #[inline]
    fn may_meet(self, hull: &Hull, ends: &[Ends], at: &[u32; LANES]) -> u8 {
        let ([left, bottom, right, top], Hull { low, high }) = (hull.bounds(), hull);
        let corners = [0, 2].map(|x| {
            let y = x + 1;
            [[low[x], low[y]], [low[x], high[y]], [high[x], low[y]], [high[x], high[y]]]
        });
        mask_of(ends, at, |&line @ [x1, y1, x2, y2]| {
            let boxes_meet = x1 <= right && x2 >= left && y1.min(y2) <= top && y1.max(y2) >= bottom;
            boxes_meet && !passes_by(line, hull, corners.as_flattened())
        })
    }

    #[inline]
    fn may_cut(
        self,
        hull: &Hull,
        within: &[Ends],
        ends: &[Ends],
        at: &[u32; LANES],
        masks: &mut [u8],
    ) -> u8 {
        let mut union = 0;
        for (segment, mask) in within.iter().zip(masks) {
            *mask = mask_of(ends, at, |&line| !passes_by(line, hull, segment.as_chunks().0));
            union |= *mask;
        }
        union
    }
}

#[inline]
fn mask_of(ends: &[Ends], at: &[u32; LANES], test: impl Fn(&Ends) -> bool) -> u8 {
    (0..LANES).map(|lane| u8::from(test(&ends[at[lane] as usize])) << lane).sum()
}

/// Whether some points in a hull's box are all surely on one side of a line.
#[inline]
fn passes_by([x1, y1, x2, y2]: Ends, hull: &Hull, points: &[Xy]) -> bool {
    let (dx, dy, [width, height]) = (x2 - x1, y2 - y1, hull.size());
    let magnitude = dx * (dy.abs() + height) + dy.abs() * (dx + width);
    let error = magnitude * HULL_ERROR + f64::MIN_POSITIVE;
    let mut areas = points.iter().map(|[x, y]| dx * (y - y1) - dy * (x - x1));
    areas.clone().all(|area| area > error) || areas.all(|area| area < -error)
}

#[inline]
fn verdict(one: &Ends, other: &Ends) -> Verdicts {
    let points = |&[x1, y1, x2, y2]: &Ends| [[x1, y1], [x2, y2]];
    let (one, other) = (points(one), points(other));
    let (mine, theirs) = (one.map(|end| side(other, end)), other.map(|end| side(one, end)));
    let is_open = (mine[0] * mine[1] <= 0) & (theirs[0] * theirs[1] <= 0);
    let crosses = is_open & (mine[0] * mine[1] * theirs[0] * theirs[1] != 0);
    // Segments with a common end touch, unless they are on one line.
    let touches = is_open && theirs != [0; 2] && one.iter().any(|end| other.contains(end));
    let is_unsure = is_open & !crosses & !touches;
    Verdicts { cross: crosses.into(), touch: touches.into(), unsure: is_unsure.into() }
}

/// The side of a line that a point is on, or 0 if plain arithmetic is not sure.
#[inline]
fn side([start, end]: [Xy; 2], point: Xy) -> i32 {
    let [left, right] = Edge { start, end }.area_terms(point);
    let error = (left.abs() + right.abs()) * SIGN_ERROR + f64::MIN_POSITIVE;
    i32::from(left - right > error) - i32::from(right - left > error)
}
