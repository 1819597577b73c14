//! From what the workgroups found for a shape to its exact answer.

use orthant_geom::internal::Bits;
use orthant_geom::{Point, Scalar};
use orthant_quadtree::{PackedQuadtree, Shape};

use crate::cells::positions;
use crate::layout::Finding;

/// Some points, by their positions in the tree's order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Run {
    first: u32,
    /// This many from `first`, or else those of `bits`.
    points: u32,
    bits: u64,
}

impl Run {
    fn marked(self) -> impl Iterator<Item = usize> {
        Bits(self.bits).map(move |bit| self.first as usize + bit)
    }
}

/// All that was found for one shape, in the order that it arrived in.
#[derive(Clone, Default)]
pub(crate) struct Findings {
    inside: Vec<Run>,
    doubtful: Vec<Run>,
    unlisted: usize,
}

/// A tree's points in its own order, which the exact test needs.
#[derive(Clone)]
pub(crate) struct Originals<T> {
    pub ids: Vec<u32>,
    pub points: Vec<Point<T, 2>>,
}

impl Findings {
    pub fn add(&mut self, finding: Finding) {
        match finding {
            Finding::Covered { first, points } => self.inside.push(Run { first, points, bits: 0 }),
            Finding::Inside { first, bits } => self.inside.push(Run { first, points: 0, bits }),
            Finding::Doubtful { first, bits } => self.doubtful.push(Run { first, points: 0, bits }),
            Finding::Done { unlisted, .. } => self.unlisted += unlisted as usize,
            Finding::Left { .. } => {}
        }
    }

    /// Puts the findings in an order that is the same on every run. For a polygon that went in
    /// several outlines, it keeps the points that are in an odd number and doubtful in none.
    pub fn settle(&mut self, is_in_pieces: bool) {
        self.doubtful.sort_unstable();
        if is_in_pieces {
            // Every outline finds a point doubtful through the same leaf.
            self.doubtful.dedup_by(|next, kept| {
                kept.bits |= if next.first == kept.first { next.bits } else { 0 };
                next.first == kept.first
            });
            let whole = self.inside.iter().map(|run| positions(run.first, run.points));
            let marked = self.inside.iter().flat_map(|run| run.marked()).map(|at| at..at + 1);
            let doubtful = self.doubtful.iter().flat_map(|run| run.marked());
            self.inside = odd_runs(whole.chain(marked), doubtful);
        }
        self.inside.sort_unstable();
    }

    pub fn count<T: Scalar>(&self, shape: &impl Shape<T>, originals: &Originals<T>) -> usize {
        let listed = self.inside.iter().map(|run| (run.points + run.bits.count_ones()) as usize);
        self.unlisted + listed.sum::<usize>() + self.decide_doubts(shape, originals).len()
    }

    pub fn list<T: Scalar>(
        &self,
        shape: &impl Shape<T>,
        originals: &Originals<T>,
        ids: &mut Vec<u32>,
    ) {
        for run in &self.inside {
            ids.extend_from_slice(&originals.ids[positions(run.first, run.points)]);
            ids.extend(run.marked().map(|at| originals.ids[at]));
        }
        ids.extend(self.decide_doubts(shape, originals));
    }

    /// The ids of the doubtful points that are inside. They get a tree of their own, so that many
    /// doubts about a polygon of many edges do not cost the product of the two.
    fn decide_doubts<T: Scalar>(
        &self,
        shape: &impl Shape<T>,
        originals: &Originals<T>,
    ) -> Vec<u32> {
        let doubtful: Vec<usize> = self.doubtful.iter().flat_map(|run| run.marked()).collect();
        if doubtful.is_empty() {
            return Vec::new();
        }
        let points: Vec<Point<T, 2>> = doubtful.iter().map(|&at| originals.points[at]).collect();
        let tree = PackedQuadtree::new(points).expect("these points come from a tree");
        tree.range(shape).map(|index| originals.ids[doubtful[index as usize]]).collect()
    }
}

/// The positions that are in an odd number of `ranges`, except those of `excluded`, which ascend.
fn odd_runs(
    ranges: impl Iterator<Item = std::ops::Range<usize>>,
    excluded: impl Iterator<Item = usize>,
) -> Vec<Run> {
    // Each end of a range flips the parity of everything after it.
    let mut flips: Vec<usize> = ranges.flat_map(|range| [range.start, range.end]).collect();
    flips.sort_unstable();
    let is_odd = |at: &usize| flips.partition_point(|flip| flip <= at) % 2 == 1;
    let cuts: Vec<usize> = excluded.filter(is_odd).flat_map(|at| [at, at + 1]).collect();
    flips.extend(cuts);
    flips.sort_unstable();
    let run = |&[start, end]: &[usize; 2]| {
        (start < end).then(|| Run { first: start as u32, points: (end - start) as u32, bits: 0 })
    };
    flips.as_chunks().0.iter().filter_map(run).collect()
}
