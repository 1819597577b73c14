//! How the input lies, judged by a few of its segments. A sample that misleads costs only time.

use alloc::vec::Vec;
use core::array;

use orthant_geom::{Scalar, Segment};

use crate::edge::Edge;
use crate::input::{Input, is_supported};
use crate::keys::{Extent, sample};

/// So many segments of one layer are tried against as many of the other.
const TRIED: usize = u64::BITS as usize;
/// With a smaller layer than this, the trial would cost more than a wrong choice does.
const LEAST_TRIED_LAYER: usize = 8 * TRIED;
/// Boxes that meet fewer segments of either sample than this could be the doing of a few huge ones.
const LEAST_INVOLVED: u32 = 4;
/// The partition is quicker than the scan where so many boxes meet for each pair that does, and so
/// many for each segment.
const BOXES_PER_PAIR: u32 = 16;
const BOXES_PER_SEGMENT: f64 = 16.0;

/// Whether many boxes of two large layers meet, and seldom their segments, which must be supported.
pub(crate) fn boxes_meet_in_vain<T: Scalar>(layers: [&[Segment<T, 2>]; 2]) -> bool {
    if layers.iter().any(|layer| layer.len() < LEAST_TRIED_LAYER) {
        return false;
    }
    let [first, second] = layers.map(|layer| {
        let step = layer.len() / TRIED;
        let tried: [_; TRIED] = array::from_fn(|turn| layer[turn * step + turn % step]);
        tried.map(|segment| (segment, segment.bounds()))
    });
    let (mut boxes, mut pairs, mut involved) = (0, 0, [0u64; 2]);
    for (row, (one, bounds)) in first.iter().enumerate() {
        for (column, (other, their_bounds)) in second.iter().enumerate() {
            if bounds.intersects(their_bounds) {
                involved = [involved[0] | 1 << row, involved[1] | 1 << column];
                (boxes, pairs) = (boxes + 1, pairs + u32::from(one.contact(other).is_some()));
            }
        }
    }
    let [n, m] = layers.map(|layer| layer.len() as f64);
    involved.iter().all(|segments| segments.count_ones() >= LEAST_INVOLVED)
        && boxes > BOXES_PER_PAIR * pairs
        && f64::from(boxes) / (TRIED * TRIED) as f64 * n * m > BOXES_PER_SEGMENT * (n + m)
}

pub(super) struct Sample(Vec<Edge>);

/// How the input lies along an axis.
#[derive(Clone, Copy)]
pub(super) struct Spread {
    pub extent: Extent,
    /// The mean share of the extent that a segment covers.
    pub reach: f64,
}

impl Sample {
    pub fn of<T: Scalar>(input: Input<'_, T>) -> Self {
        let sampled = input.layers().iter().flat_map(|layer| sample(layer));
        Self(sampled.filter(|one| is_supported(one)).map(Edge::new).collect())
    }

    /// Along x, and along y.
    pub fn spreads(&self) -> [Spread; 2] {
        [0, 1].map(|axis| {
            let ends = self.0.iter().flat_map(|edge| [edge.start[axis], edge.end[axis]]);
            let extent = Extent::of(ends.collect());
            // Where the extent has no length, `min` drops the NaN.
            let share =
                |edge: &Edge| ((edge.end[axis] - edge.start[axis]).abs() / extent.length).min(1.0);
            let reach = self.0.iter().map(share).sum::<f64>() / self.0.len().max(1) as f64;
            Spread { extent, reach }
        })
    }

    /// The share of all segments that start within the x range of one, on average.
    pub fn crowding(mut self) -> f64 {
        self.0.sort_unstable_by(|one, other| one.start[0].total_cmp(&other.start[0]));
        let reached = |(index, edge): (usize, &Edge)| {
            self.0[index + 1..].partition_point(|other| other.start[0] <= edge.end[0])
        };
        let pairs: usize = self.0.iter().enumerate().map(reached).sum();
        pairs as f64 / self.0.len().max(1).pow(2) as f64
    }
}
