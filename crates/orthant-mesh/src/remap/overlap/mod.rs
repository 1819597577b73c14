//! Element values by overlap: tree against tree for the pairs of triangles, then the area that each
//! pair shares.

mod clip;
mod kernel;
#[cfg(test)]
mod tests;

use std::ops::Range;

use orthant_geom::internal::parallel;
use orthant_geom::{Triangle, VectorLevel};

use super::weights::{BLOCK_LEN, Block, block_ranges};
use super::{LEAST_PER_TASK, PlaneMesh, Weights};
use crate::Error;

impl PlaneMesh {
    /// The weights that carry values on this mesh's elements to those of `target`, in proportion to
    /// the areas that they share.
    ///
    /// A target gets the mean over the part of it that this mesh covers, so the sum of each result
    /// times its element's area and [coverage](Weights::coverage) is the field's integral over the
    /// ground that both meshes cover. Elements that only touch get no weight: that is decided
    /// exactly.
    ///
    /// ```
    /// use orthant_mesh::remap::PlaneMesh;
    ///
    /// let square = |x: f64| {
    ///     PlaneMesh::new([[x, 0.0], [x + 4.0, 0.0], [x + 4.0, 4.0], [x, 4.0]], [[0, 1, 2, 3]])
    /// };
    /// let weights = square(0.0)?.element_weights(&square(3.0)?)?;
    /// assert_eq!(weights.apply(&[7.0])?, [7.0]);
    /// assert!((weights.coverage()[0] - 0.25).abs() < 1e-14);
    /// # Ok::<(), orthant_mesh::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A mesh has more than 2³⁰ triangles, each quadrilateral being two.
    pub fn element_weights(&self, target: &Self) -> Result<Weights, Error> {
        let pairs = self.tree()?.candidate_pairs(target.tree()?);
        let tasks = pairs.chunks(parallel::task_len(pairs.len(), LEAST_PER_TASK));
        let parts = parallel::map(tasks, |pairs| {
            let mut overlaps = Overlaps::new(self, target);
            overlaps.measure(pairs);
            overlaps
        });
        drop(pairs);
        Ok(Overlaps::weights(self, target, parts))
    }
}

/// The triangles whose positions [`Overlaps::measure`] takes.
pub fn triangles(mesh: &PlaneMesh) -> impl Iterator<Item = Triangle<f64, 2>> {
    mesh.pieces.iter().map(|piece| piece.triangle(&mesh.points))
}

/// The overlaps that one thread has found.
#[derive(Debug)]
pub struct Overlaps<'a> {
    donor: &'a PlaneMesh,
    target: &'a PlaneMesh,
    /// A list for each block of the target's elements.
    by_block: Vec<Vec<Overlap>>,
}

/// What a triangle of one element shares with a triangle of another.
#[derive(Clone, Copy, Debug, Default)]
struct Overlap {
    target: u32,
    donor: u32,
    area: f64,
}

impl<'a> Overlaps<'a> {
    /// None yet.
    pub fn new(donor: &'a PlaneMesh, target: &'a PlaneMesh) -> Self {
        let by_block = vec![Vec::new(); target.elements.len().div_ceil(BLOCK_LEN)];
        Self { donor, target, by_block }
    }

    /// Adds the overlaps of pairs of [`triangles`], the donor's first.
    pub fn measure(&mut self, pairs: &[(u32, u32)]) {
        let Self { donor, target, by_block } = self;
        let pieces = |pair: usize| {
            let (ours, theirs) = pairs[pair];
            (&donor.pieces[ours as usize], &target.pieces[theirs as usize])
        };
        kernel::shared_areas(
            VectorLevel::best(),
            pairs.len(),
            #[inline(always)]
            |pair| {
                let (ours, theirs) = pieces(pair);
                [ours.corners(&donor.points), theirs.corners(&target.points)]
            },
            #[inline(always)]
            |pair, area| {
                let (ours, theirs) = pieces(pair);
                let overlap = Overlap { target: theirs.element, donor: ours.element, area };
                by_block[overlap.target as usize / BLOCK_LEN].push(overlap);
            },
        );
    }

    /// The weights, which do not depend on how the pairs were ordered or shared out.
    pub fn weights(donor: &PlaneMesh, target: &PlaneMesh, parts: Vec<Self>) -> Weights {
        let areas = target.areas();
        let mut lists: Vec<_> = parts.into_iter().map(|part| part.by_block.into_iter()).collect();
        let tasks = block_ranges(areas.len())
            .map(|ids| (ids, lists.iter_mut().filter_map(Iterator::next).collect::<Vec<_>>()));
        let blocks = parallel::map(tasks, |(ids, lists)| {
            let (mut overlaps, ends) = grouped(&ids, lists);
            let (mut block, mut start) = (Block::with_capacity(ids.len(), overlaps.len()), 0);
            let add = |(end, area): (usize, &f64)| {
                let covered = block.push(by_donor(&mut overlaps[start..end]));
                start = end;
                if covered > 0.0 { covered / area } else { 0.0 }
            };
            let coverage = ends.into_iter().zip(&areas[ids]).map(add).collect();
            (block, coverage)
        });
        Weights::from_blocks(blocks, donor.elements.len())
    }
}

/// A block's overlaps in the order of its targets, and where each target's end.
fn grouped(targets: &Range<usize>, lists: Vec<Vec<Overlap>>) -> (Vec<Overlap>, Vec<usize>) {
    let row = |overlap: &Overlap| overlap.target as usize - targets.start;
    let mut next = vec![0; targets.len()];
    lists.iter().flatten().for_each(|overlap| next[row(overlap)] += 1);
    let mut total = 0;
    for place in &mut next {
        (*place, total) = (total, total + *place);
    }
    let mut overlaps = vec![Overlap::default(); total];
    lists.iter().flatten().for_each(|overlap| {
        let place = &mut next[row(overlap)];
        overlaps[*place] = *overlap;
        *place += 1;
    });
    (overlaps, next)
}

/// One target's donors, ascending, each with all the area that it shares.
fn by_donor(overlaps: &mut [Overlap]) -> impl Iterator<Item = (u32, f64)> + Clone {
    // Quadrilaterals share up to four areas, whose sum must not depend on their order.
    overlaps.sort_unstable_by_key(|overlap| (overlap.donor, overlap.area.to_bits()));
    let parts = overlaps.chunk_by(|a, b| a.donor == b.donor);
    parts.map(|parts| (parts[0].donor, parts.iter().map(|part| part.area).sum()))
}
