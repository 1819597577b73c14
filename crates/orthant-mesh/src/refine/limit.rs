//! The limit on leaves.
//!
//! A level far too deep is refused from the sizes of the elements alone. Any other is found out by
//! counting, at one byte for each cell that is split. Neither refuses a result that would fit.

use std::array;
use std::sync::atomic::{AtomicUsize, Ordering};

use fixedbitset::FixedBitSet;
use orthant_geom::{Aabb, Point, Segment, Triangle, Vector};
use orthant_skd::Element;

use super::builder::Plan;
use super::geometry::Pieces;
use super::{CutRule, Grid};
use crate::Error;

/// The estimate gives up after meeting each element this often. Where many large boxes hold many
/// small ones, it would otherwise take quadratic time.
const VISITS_PER_ELEMENT: usize = 32;

/// How many cells may be split, and how many have been.
#[derive(Debug)]
pub(super) struct Allowance {
    level: u8,
    leaves: usize,
    branches: usize,
    spent: AtomicUsize,
}

impl Allowance {
    pub fn new<const D: usize>(grid: &Grid<D>, level: u8, leaves: usize) -> Result<Self, Error> {
        let cells = grid.cell_count();
        let spare = (leaves as u64).checked_sub(cells).ok_or_else(|| {
            Error::too_many(format_args!("the grid has {cells} cells, over the limit of {leaves}"))
        })?;
        let branches = spare as usize / ((1 << D) - 1);
        Ok(Self { level, leaves, branches, spent: AtomicUsize::new(0) })
    }

    /// Whether so many cells may be split in all.
    pub fn check(&self, branches: usize) -> Result<(), Error> {
        if branches <= self.branches { Ok(()) } else { Err(self.refusal()) }
    }

    /// Counts so many more.
    pub fn spend(&self, branches: usize) -> Result<(), Error> {
        self.check(self.spent.fetch_add(branches, Ordering::Relaxed) + branches)
    }

    fn refusal(&self) -> Error {
        let Self { level, leaves, .. } = self;
        Error::too_many(format_args!("level {level} needs more leaves than the limit of {leaves}"))
    }
}

/// Refuses a plan if some elements, too far apart to share a leaf, cut more leaves than it allows.
pub(super) fn refuse_if_hopeless<E: Element<f64, D>, const D: usize>(
    plan: &Plan<'_, D>,
    pieces: &Pieces<'_, E, D>,
) -> Result<(), Error> {
    let (tree, limit) = (pieces.tree, plan.allowance.leaves as f64);
    let all_split =
        plan.grid.cell_count() as f64 * (1_u128 << (D * usize::from(plan.level))) as f64;
    if all_split <= limit {
        return Ok(());
    }
    let (domain, widths) = (plan.grid.bounds(), plan.grid.widest_at(plan.level));
    let least_cells = |element: &E| match plan.rule {
        CutRule::Quick => cells_of_overlap(&element.bounds(), &domain, widths),
        CutRule::Exact if domain.contains(&element.bounds()) => {
            (pieces.least_cells)(element, widths)
        }
        CutRule::Exact => 0.0,
    };
    if tree.iter().map(|(_, element)| least_cells(element)).sum::<f64>() <= limit {
        return Ok(());
    }
    let (margin, mut near) = (Vector::new(widths) * 2.0, Vec::new());
    let mut visits_left = VISITS_PER_ELEMENT.saturating_mul(tree.len());
    let (mut is_too_near, mut total) = (FixedBitSet::with_capacity(tree.len()), 0.0);
    for (id, element) in tree.iter() {
        let cells = if is_too_near[id as usize] { 0.0 } else { least_cells(element) };
        if cells > 0.0 && visits_left > 0 {
            total += cells;
            if total > limit {
                return Err(plan.allowance.refusal());
            }
            let around =
                Aabb::new(element.bounds().min() - margin, element.bounds().max() + margin);
            tree.candidates_into(&around, &mut near);
            visits_left = visits_left.saturating_sub(near.len());
            is_too_near.extend(near.drain(..).map(|id| id as usize));
        }
    }
    Ok(())
}

/// The step between two points, counted in cells.
fn in_cells<const D: usize>([from, to]: [Point<f64, D>; 2], widths: [f64; D]) -> [f64; D] {
    array::from_fn(|axis| (to[axis] - from[axis]) / widths[axis])
}

fn greatest_magnitude(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).fold(0.0, f64::max)
}

/// The cells must cover its shadow on each axis.
pub(super) fn cells_of_segment(segment: &Segment<f64, 2>, widths: [f64; 2]) -> f64 {
    greatest_magnitude(in_cells([segment.start(), segment.end()], widths))
}

/// The cells must cover its shadow on each axis, and on each plane of two.
pub(super) fn cells_of_triangle(triangle: &Triangle<f64, 3>, widths: [f64; 3]) -> f64 {
    let [a, b, c] = triangle.vertices();
    let (u, v) = (in_cells([a, b], widths), in_cells([a, c], widths));
    let areas = [(0, 1), (0, 2), (1, 2)].map(|(i, j)| 0.5 * (u[i] * v[j] - u[j] * v[i]));
    greatest_magnitude(areas.into_iter().chain(u).chain(v))
}

fn cells_of_overlap<const D: usize>(a: &Aabb<f64, D>, b: &Aabb<f64, D>, widths: [f64; D]) -> f64 {
    let length = |axis: usize| a.max()[axis].min(b.max()[axis]) - a.min()[axis].max(b.min()[axis]);
    let along = |axis: usize| (length(axis) / widths[axis]).max(1.0);
    if a.intersects(b) { (0..D).map(along).product() } else { 0.0 }
}
