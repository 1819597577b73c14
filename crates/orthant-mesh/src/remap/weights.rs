//! The sparse matrix that every job of remapping gives.

use std::fmt;
use std::ops::Range;

use orthant_geom::internal::parallel;

use super::LEAST_PER_TASK;
use crate::Error;

/// Targets are kept in blocks of this many, which threads make and apply each by itself. It is a
/// constant, so that nothing depends on the threads, and small enough to sort a block in the cache.
pub(super) const BLOCK_LEN: usize = 4096;

/// For each target, the donors that it takes its value from and the weight of each. It borrows
/// nothing, so it can outlive both meshes.
///
/// A target's weights are positive and add up to 1, to within rounding. A target that the donor does
/// not reach has none.
///
/// ```
/// use orthant_mesh::remap::{Outside, PlaneMesh};
///
/// let donor = PlaneMesh::new([[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]], [[0, 1, 2]])?;
/// let weights = donor.node_weights([[1.0, 0.0], [9.0, 9.0]], Outside::Skip)?;
/// assert_eq!(weights.donors_of(0).collect::<Vec<_>>(), [(0, 0.75), (1, 0.25)]);
/// assert_eq!(weights.coverage(), [1.0, 0.0]);
///
/// let mut levels = [-99.0; 2];
/// weights.apply_over(&[4.0, 8.0, f64::NAN], &mut levels)?;
/// assert_eq!(levels, [5.0, -99.0]);
/// # Ok::<(), orthant_mesh::Error>(())
/// ```
#[derive(Clone)]
pub struct Weights {
    blocks: Vec<Block>,
    /// Unless the blocks have a row for each target in turn.
    order: Option<Order>,
    coverage: Vec<f64>,
    donor_count: usize,
}

/// Which row of the blocks is which target's.
#[derive(Clone)]
struct Order {
    target_of_row: Vec<u32>,
    row_of_target: Vec<u32>,
}

/// The weights of [`BLOCK_LEN`] targets, or of fewer at the end.
#[derive(Clone)]
pub(super) struct Block {
    /// Where each target's donors and weights start, and where the last one's end.
    starts: Vec<usize>,
    donors: Vec<u32>,
    weights: Vec<f64>,
}

impl Block {
    pub fn with_capacity(targets: usize, weights: usize) -> Self {
        let mut starts = Vec::with_capacity(targets + 1);
        starts.push(0);
        Self { starts, donors: Vec::with_capacity(weights), weights: Vec::with_capacity(weights) }
    }

    /// Adds the next target, from its donors in ascending order, each with an amount to which its
    /// weight is in proportion. Returns the sum of the amounts.
    #[inline]
    pub fn push(&mut self, amounts: impl Iterator<Item = (u32, f64)> + Clone) -> f64 {
        let total = amounts.clone().fold(0.0, |total, (_, amount)| total + amount);
        for (donor, amount) in amounts {
            let weight = amount / total;
            if weight > 0.0 {
                self.donors.push(donor);
                self.weights.push(weight);
            }
        }
        self.starts.push(self.donors.len());
        total
    }

    #[inline]
    fn row(&self, row: usize) -> impl ExactSizeIterator<Item = (u32, f64)> + Clone {
        let places = self.starts[row]..self.starts[row + 1];
        self.donors[places.clone()].iter().copied().zip(self.weights[places].iter().copied())
    }

    fn apply(&self, field: &[f64], results: &mut [f64]) {
        for (row, result) in results.iter_mut().enumerate() {
            let (mut mean, mut least, mut most) = (0.0, f64::INFINITY, f64::NEG_INFINITY);
            let donors = self.row(row);
            if donors.len() == 0 {
                continue;
            }
            for (donor, weight) in donors {
                let value = field[donor as usize];
                mean += weight * value;
                least = if value < least { value } else { least };
                most = if value > most { value } else { most };
            }
            // Rounding must not make a new extreme, nor ripples in a constant field.
            *result = if mean.is_nan() { mean } else { mean.max(least).min(most) };
        }
    }
}

/// The targets of each block.
pub(super) fn block_ranges(targets: usize) -> impl Iterator<Item = Range<usize>> {
    (0..targets).step_by(BLOCK_LEN).map(move |start| start..targets.min(start + BLOCK_LEN))
}

impl Weights {
    /// From the block of each of the [`block_ranges`], with its targets' coverage.
    pub(super) fn from_blocks(blocks: Vec<(Block, Vec<f64>)>, donor_count: usize) -> Self {
        let (blocks, coverage): (Vec<Block>, Vec<Vec<f64>>) = blocks.into_iter().unzip();
        Self { blocks, order: None, coverage: coverage.concat(), donor_count }
    }

    /// The same rows, now standing for these targets.
    pub(super) fn with_targets(self, target_of_row: Vec<u32>) -> Self {
        let mut row_of_target = vec![0; target_of_row.len()];
        (0..).zip(&target_of_row).for_each(|(row, &target)| row_of_target[target as usize] = row);
        let coverage = picked(&self.coverage, &row_of_target);
        Self { order: Some(Order { target_of_row, row_of_target }), coverage, ..self }
    }

    /// How many values a field has on the donor.
    pub fn donor_count(&self) -> usize {
        self.donor_count
    }

    /// How many values it has on the target.
    pub fn target_count(&self) -> usize {
        self.coverage.len()
    }

    /// The ids of a target's donors, ascending, each with its weight. There are none if there is no
    /// such target.
    pub fn donors_of(&self, target: u32) -> impl Iterator<Item = (u32, f64)> + Clone {
        let target = target as usize;
        let row = (target < self.target_count()).then(|| match &self.order {
            Some(order) => order.row_of_target[target] as usize,
            None => target,
        });
        row.into_iter().flat_map(|row| self.blocks[row / BLOCK_LEN].row(row % BLOCK_LEN))
    }

    /// How much of each target the donor covers.
    ///
    /// | For | It is |
    /// |---|---|
    /// | A point | 1 in the donor and 0 outside, even if it takes the nearest value |
    /// | An element, from elements | The covered share of its area; 0 if it has no area |
    /// | An element, from samples | 1 if it holds a sample, else 0 |
    ///
    /// A share is not rounded to 1, and goes above 1 where the donor's elements overlap each other.
    pub fn coverage(&self) -> &[f64] {
        &self.coverage
    }

    /// A field's value at each target, and NaN where a target has no donors.
    ///
    /// No result is below the least of its donors' values, or above the greatest. A NaN reaches
    /// just the targets that have it as a donor.
    ///
    /// # Errors
    ///
    /// Not one value for each donor.
    pub fn apply(&self, field: &[f64]) -> Result<Vec<f64>, Error> {
        let mut results = vec![f64::NAN; self.target_count()];
        self.apply_over(field, &mut results)?;
        Ok(results)
    }

    /// As [`apply`](Self::apply), but over the values in `results`, which stay as they are where a
    /// target has no donors.
    ///
    /// # Errors
    ///
    /// Not one value for each donor, or not one result for each target.
    pub fn apply_over(&self, field: &[f64], results: &mut [f64]) -> Result<(), Error> {
        check_len(field, self.donor_count, "donors")?;
        check_len(results, self.target_count(), "targets")?;
        let Some(Order { target_of_row, row_of_target }) = &self.order else {
            self.apply_by_row(field, results);
            return Ok(());
        };
        let mut by_row = picked(results, target_of_row);
        self.apply_by_row(field, &mut by_row);
        let tasks = results.chunks_mut(BLOCK_LEN).zip(row_of_target.chunks(BLOCK_LEN));
        parallel::map(tasks, |(results, rows)| {
            results.iter_mut().zip(rows).for_each(|(result, &row)| *result = by_row[row as usize]);
        });
        Ok(())
    }

    fn apply_by_row(&self, field: &[f64], results: &mut [f64]) {
        let tasks = self.blocks.iter().zip(results.chunks_mut(BLOCK_LEN));
        parallel::map(tasks, |(block, results)| block.apply(field, results));
    }
}

fn picked(values: &[f64], places: &[u32]) -> Vec<f64> {
    parallel::tabulate(places.len(), LEAST_PER_TASK, |at| values[places[at] as usize])
}

/// Refuses a field that has not one value for each of `count` things.
pub(super) fn check_len(field: &[f64], count: usize, things: &str) -> Result<(), Error> {
    match field.len() {
        len if len == count => Ok(()),
        len => Err(Error::invalid(format_args!("a field of {len} values for {count} {things}"))),
    }
}

impl PartialEq for Weights {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |target| self.donors_of(target).eq(other.donors_of(target));
        self.donor_count == other.donor_count
            && self.coverage == other.coverage
            && (0..self.target_count() as u32).all(is_same)
    }
}

impl fmt::Debug for Weights {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Weights")
            .field("donors", &self.donor_count)
            .field("targets", &self.target_count())
            .field("weights", &self.blocks.iter().map(|block| block.weights.len()).sum::<usize>())
            .finish_non_exhaustive()
    }
}
