//! How the input lies, judged by a few of its segments. A sample that misleads costs only time.

use alloc::vec::Vec;

use orthant_geom::Scalar;

use crate::edge::Edge;
use crate::input::{Input, is_supported};
use crate::keys::{Extent, sample};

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
