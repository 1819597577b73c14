//! The mean of scattered samples over each element.

use std::fmt;

use orthant_geom::internal::parallel;
use orthant_geom::{Aabb, Orientation, Point, orient2d};
use orthant_skd::{Meets, Query, SkdTree};

use super::weights::{Block, block_ranges};
use super::{LEAST_PER_TASK, PlaneMesh, Weights, wrap};
use crate::mesh::checked_points;
use crate::{Error, Xy};

/// The places of scattered measurements, such as soundings, in one tree that serves every mesh.
///
/// ```
/// use orthant_mesh::remap::{PlaneMesh, Samples};
///
/// let square = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0]];
/// let mesh = PlaneMesh::new(square, [[0, 1, 2], [0, 2, 3]])?;
/// // The second is on the edge that the elements share, and so belongs to the first of them.
/// let soundings = Samples::new([[3.0, 1.0], [2.0, 2.0], [1.0, 3.0]])?;
/// assert_eq!(soundings.element_weights(&mesh).apply(&[10.0, 20.0, 70.0])?, [15.0, 70.0]);
/// # Ok::<(), orthant_mesh::Error>(())
/// ```
#[derive(Clone)]
pub struct Samples {
    pub(super) points: Vec<Xy>,
    tree: SkdTree<Xy, f64, 2>,
}

impl Samples {
    /// Indexes the places. A sample's id is its position among them.
    ///
    /// # Errors
    ///
    /// The first point that an index would refuse, or more than 2³⁰ of them.
    pub fn new<P: Into<[f64; 2]> + Copy>(points: impl AsRef<[P]>) -> Result<Self, Error> {
        Self::from_checked(checked_points(points.as_ref(), "sample")?)
    }

    fn from_checked(points: Vec<Xy>) -> Result<Self, Error> {
        Ok(Self { tree: SkdTree::new(&points)?, points })
    }

    /// The place of each sample.
    pub fn points(&self) -> &[Point<f64, 2>] {
        &self.points
    }

    /// The weights that give each element the mean of the samples in it, which is decided exactly.
    ///
    /// A sample counts once: of several elements that hold it, as on an edge or a node, it belongs
    /// to the one with the lowest id. An element that is left with none has no donors.
    ///
    /// For a [wrapping](PlaneMesh::wrapping_longitude) mesh, each call indexes the samples anew.
    pub fn element_weights(&self, mesh: &PlaneMesh) -> Weights {
        match &mesh.wrap {
            Some(wrap) => self.moved(wrap::on_map).weights_with_nodes_at(mesh, &wrap.points),
            None => self.weights_with_nodes_at(mesh, &mesh.points),
        }
    }

    /// The same samples, with each longitude moved by whole turns.
    pub(super) fn moved(&self, turn: impl Fn(Xy) -> Xy) -> Self {
        let points = self.points.iter().copied().map(turn).collect();
        Self::from_checked(points).expect("an index takes any longitude near zero")
    }

    /// The same for the mesh with its nodes moved, but no piece turned over.
    pub(super) fn weights_with_nodes_at(&self, mesh: &PlaneMesh, points: &[Xy]) -> Weights {
        let pieces = &mesh.pieces;
        let held = self.tree.join(parallel::tabulate(pieces.len(), LEAST_PER_TASK, |piece| {
            Catchment(pieces[piece].corners(points))
        }));
        // Backwards, so that each sample is left with the first piece that holds it.
        let mut owners = vec![0; self.points.len()];
        for piece in (0..pieces.len()).rev() {
            held[piece].iter().for_each(|&id| owners[id as usize] = piece as u32);
        }

        let blocks = parallel::map(block_ranges(mesh.elements.len()), |elements| {
            let first_of =
                |id: usize| pieces.partition_point(|piece| (piece.element as usize) < id);
            let mut next = first_of(elements.start);
            let most = (next..first_of(elements.end)).map(|piece| held[piece].len()).sum();
            let (mut block, mut ids) = (Block::with_capacity(elements.len(), most), Vec::new());
            let add = |element: usize| {
                ids.clear();
                while pieces.get(next).is_some_and(|piece| piece.element as usize == element) {
                    ids.extend(held[next].iter().filter(|&&id| owners[id as usize] == next as u32));
                    next += 1;
                }
                ids.sort_unstable();
                block.push(ids.iter().map(|&id| (id, 1.0)));
                f64::from(!ids.is_empty())
            };
            let coverage = elements.map(add).collect();
            (block, coverage)
        });
        Weights::from_blocks(blocks, self.points.len())
    }
}

/// A triangle that is known to be counter-clockwise, so that three turns tell what it holds.
struct Catchment([Xy; 3]);

impl Query<f64, 2> for Catchment {
    #[inline]
    fn search_box(&self) -> Aabb<f64, 2> {
        let [a, b, c] = self.0;
        Aabb::new(a, b).union(&c.into())
    }
}

impl Meets<Catchment> for Xy {
    #[inline]
    fn meets(&self, &Catchment([a, b, c]): &Catchment) -> bool {
        let is_within = |from: Xy, to: Xy| orient2d(from, to, *self) != Orientation::Clockwise;
        is_within(a, b) & is_within(b, c) & is_within(c, a)
    }
}

impl fmt::Debug for Samples {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Samples").field("len", &self.points.len()).finish_non_exhaustive()
    }
}
