//! Element values by overlap: tree against tree for the pairs of triangles, then the area that each
//! pair shares.
//!
//! The target is taken in [`tiles`], each with a small tree of its own. So a tile's pairs become
//! weights while they are in the cache, and those of the whole mesh are never in memory.

mod clip;
mod kernel;
mod sketch;
mod sort;
#[cfg(test)]
mod tests;
mod tiles;

use std::mem;

use orthant_geom::internal::{parallel, prefetch_line};
use orthant_geom::{Triangle, VectorLevel};
use orthant_skd::SkdTree;

use super::area::doubled_area;
use super::meshes::Piece;
use super::weights::{BLOCK_LEN, Block};
use super::{PlaneMesh, Weights, wrap};
use crate::Error;
use crate::lists::Lists;
pub(super) use sketch::Sketch;
use tiles::tile_order;

/// How far ahead to ask for a donor's nodes: one batch of the kernel.
const PAIRS_AHEAD: usize = 64;

/// Positions among the donor's [`triangles`] and among a tile's, which include all that overlap.
pub type Pairs = Vec<(u32, u32)>;

/// What a triangle of a donor shares with one of a target.
#[derive(Clone, Copy, Default)]
struct Overlap {
    /// The target's place in its tile.
    row: u32,
    donor: u32,
    area: f64,
}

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
    /// This mesh has more than 2³⁰ triangles, each quadrilateral being two; or only one of the
    /// meshes is [wrapping](Self::wrapping_longitude).
    pub fn element_weights(&self, target: &Self) -> Result<Weights, Error> {
        if self.wrap.is_some() != target.wrap.is_some() {
            return Err(Error::invalid("only one mesh wraps: call wrapping_longitude on both"));
        }
        if let Some(sketch) = self.sketch()? {
            return overlap_weights(self, target, |tile| Ok(sketch.candidate_pairs(tile)?));
        }
        let tree = self.tree()?;
        overlap_weights(self, target, |tile| Ok(tree.candidate_pairs(&SkdTree::new(tile)?)))
    }
}

/// The triangles of a mesh that have area.
pub fn triangles(mesh: &PlaneMesh) -> impl Iterator<Item = Triangle<f64, 2>> {
    mesh.pieces.iter().map(|piece| piece.triangle(mesh.corners()))
}

/// The weights from the pairs that `search` finds for each tile, in any order.
///
/// # Errors
///
/// Those of `search`.
pub fn overlap_weights(
    donor: &PlaneMesh,
    target: &PlaneMesh,
    search: impl Fn(&[Triangle<f64, 2>]) -> Result<Pairs, Error> + Sync,
) -> Result<Weights, Error> {
    let order = tile_order(target);
    let blocks = parallel::map(order.chunks(BLOCK_LEN), |elements| {
        let tile = Tile::new(target, elements);
        let mut pairs = search(&tile.triangles)?;
        if donor.wrap.is_some() {
            // What two copies share, their originals share too.
            pairs.retain(|&(piece, triangle)| {
                !(wrap::is_copy(tile.triangles[triangle as usize].vertices())
                    && donor.is_copy(&donor.pieces[piece as usize]))
            });
        }
        let overlaps = tile.overlaps(donor, &pairs);
        Ok(tile.weights(sort::by_id(overlaps, donor.elements.len(), |overlap| overlap.donor)))
    });
    let blocks = blocks.into_iter().collect::<Result<_, Error>>()?;
    Ok(Weights::from_blocks(blocks, donor.elements.len()).with_targets(order))
}

/// Some of the target's elements, a row for each.
struct Tile {
    /// Counter-clockwise.
    triangles: Vec<Triangle<f64, 2>>,
    /// The row of each triangle.
    rows: Vec<u32>,
    /// The area of each row.
    areas: Vec<f64>,
}

impl Tile {
    fn new(mesh: &PlaneMesh, elements: &[u32]) -> Self {
        let len = elements.len();
        let (mut triangles, mut rows) = (Vec::with_capacity(len), Vec::with_capacity(len));
        let mut areas = vec![0.0; len];
        if let Some(wrap) = &mesh.wrap {
            for (&element, row) in elements.iter().zip(0..) {
                for piece in mesh.pieces_of(element) {
                    if !mesh.is_copy(piece) {
                        areas[row as usize] += doubled_area(piece.corners(&wrap.points)) / 2.0;
                    }
                    triangles.push(piece.triangle(&wrap.points));
                    rows.push(row);
                }
            }
            return Self { triangles, rows, areas };
        }
        // In a loop of their own, the loads from all over the mesh overlap.
        let shapes: Vec<_> = elements.iter().map(|&id| mesh.elements[id as usize]).collect();
        for (shape, row) in shapes.iter().zip(0..) {
            Piece::all_of(shape, row, &mesh.points).for_each(|piece| {
                areas[row as usize] += doubled_area(piece.corners(&mesh.points)) / 2.0;
                triangles.push(piece.triangle(&mesh.points));
                rows.push(row);
            });
        }
        Self { triangles, rows, areas }
    }

    fn overlaps(&self, donor: &PlaneMesh, pairs: &[(u32, u32)]) -> Vec<Overlap> {
        let mut overlaps = Vec::with_capacity(pairs.len());
        let (pieces, points) = (&donor.pieces[..], donor.corners());
        // As in `new`: a donor numbered at random is scattered all over memory.
        let met: Vec<Piece> = pairs.iter().map(|&(piece, _)| pieces[piece as usize]).collect();
        kernel::shared_areas(
            VectorLevel::best(),
            pairs.len(),
            #[inline(always)]
            |pair| {
                if let Some(ahead) = met.get(pair + PAIRS_AHEAD) {
                    ahead.nodes.iter().for_each(|&node| {
                        prefetch_line(points.as_ptr().wrapping_add(node as usize).cast())
                    });
                }
                [met[pair].corners(points), self.triangles[pairs[pair].1 as usize].vertices()]
            },
            #[inline(always)]
            |pair, area| {
                let (row, donor) = (self.rows[pairs[pair].1 as usize], met[pair].element);
                overlaps.push(Overlap { row, donor, area });
            },
        );
        overlaps
    }

    /// The weights and the coverage of each row, from overlaps in the order of their donors.
    fn weights(&self, overlaps: Vec<Overlap>) -> (Block, Vec<f64>) {
        let rows = self.areas.len();
        let Lists { items: mut overlaps, ends } =
            Lists::new(rows, overlaps.iter().map(|&overlap| (overlap.row as usize, overlap)));
        gather_halves(&mut overlaps);
        let (mut block, mut start) = (Block::with_capacity(rows, overlaps.len()), 0);
        let add = |(end, area): (usize, &f64)| {
            let covered =
                block.push(overlaps[start..end].iter().map(|part| (part.donor, part.area)));
            start = end;
            if covered > 0.0 { covered / area } else { 0.0 }
        };
        let coverage = ends.into_iter().zip(&self.areas).map(add).collect();
        (block, coverage)
    }
}

/// Elements of several pieces share several areas. This leaves all in one overlap, and none in the others.
fn gather_halves(overlaps: &mut [Overlap]) {
    let runs = overlaps.chunk_by_mut(|a, b| (a.donor, a.row) == (b.donor, b.row));
    for run in runs.filter(|run| run.len() > 1) {
        // The sum must not depend on the order in which the pairs were found.
        run.sort_unstable_by(|a, b| a.area.total_cmp(&b.area));
        run[0].area = run.iter_mut().map(|part| mem::take(&mut part.area)).sum();
    }
}
