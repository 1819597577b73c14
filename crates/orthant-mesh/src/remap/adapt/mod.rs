//! r-adaptation: the elements stay as they are joined, and the nodes move towards steep data.
//!
//! The paper gives the loop (take each element's mean from one tree, move the nodes, repeat) but no
//! rule for moving them. Here the mesh as given is a [`membrane`] held at its boundary, which pulls
//! harder where the means are [`steep`](slopes). So data that is level, or equally steep everywhere,
//! leaves the mesh as it was graded. The [`guard`] shortens any step that would spoil an element.

mod guard;
mod membrane;
mod slopes;
mod stars;

use orthant_geom::Point;

use super::weights::check_len;
use super::{PlaneMesh, Samples, wrap};
use crate::seam::TURN;
use crate::{Error, Xy};
use guard::Guard;
use membrane::Membrane;
use slopes::Survey;
use stars::Stars;

/// A higher contrast would only press elements against the guard's least area.
const MOST_CONTRAST: f64 = 100.0;
/// Keeps a mistyped number of rounds from running for days.
const MOST_ROUNDS: u32 = 10_000;

/// The options of [`Samples::adapt`].
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct AdaptOptions {
    contrast: f64,
    tolerance: f64,
    max_rounds: u32,
    fixed_nodes: Vec<u32>,
}

impl AdaptOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self { contrast: 5.0, tolerance: 0.02, max_rounds: 50, fixed_nodes: Vec::new() }
    }

    /// About how many times narrower an element becomes on the steepest data than it would on level
    /// data, from 1 to 100. The default is 5.
    pub fn contrast(self, contrast: f64) -> Self {
        Self { contrast, ..self }
    }

    /// The nodes have settled when none moves in a round by more than this share of its shortest
    /// edge in the mesh as given. The default is 0.02.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// The most rounds to take, from 1 to 10,000. The default is 50.
    pub fn max_rounds(self, max_rounds: u32) -> Self {
        Self { max_rounds, ..self }
    }

    /// Nodes that must not move, besides those of the boundary. Calls add up.
    pub fn fixed_nodes(mut self, nodes: impl IntoIterator<Item = u32>) -> Self {
        self.fixed_nodes.extend(nodes);
        self
    }

    fn check(&self, nodes: usize) -> Result<(), Error> {
        let Self { contrast, tolerance, max_rounds, .. } = self;
        let cause = if !(1.0..=MOST_CONTRAST).contains(contrast) {
            format!("the contrast is {contrast}, not from 1 to {MOST_CONTRAST}")
        } else if tolerance.is_nan() || *tolerance <= 0.0 {
            format!("the tolerance is {tolerance}, not positive")
        } else if !(1..=MOST_ROUNDS).contains(max_rounds) {
            format!("max_rounds is {max_rounds}, not from 1 to {MOST_ROUNDS}")
        } else if let Some(node) = self.fixed_nodes.iter().find(|&&node| node as usize >= nodes) {
            format!("there is no node {node} to fix")
        } else {
            return Ok(());
        };
        Err(Error::invalid(cause))
    }
}

impl Default for AdaptOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// Where [`Samples::adapt`] left the nodes. The mesh is sound whether or not they had settled.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Adapted {
    /// The position of each node.
    pub points: Vec<Point<f64, 2>>,
    /// How many rounds were taken.
    pub rounds: u32,
    /// False if the rounds ran out before the nodes had settled.
    pub converged: bool,
}

impl Samples {
    /// Moves a mesh's nodes so that its elements shrink where `values`, one for each sample, are
    /// steep.
    ///
    /// The nodes of the boundary stay where they are. No element is turned over or flattened, and no
    /// convex corner of a quadrilateral becomes concave: that is decided exactly. On a
    /// [wrapping](PlaneMesh::wrapping_longitude) mesh, the nodes of elements across the seam or at a
    /// pole stay too.
    ///
    /// ```
    /// use orthant_mesh::remap::{AdaptOptions, PlaneMesh, Samples};
    ///
    /// let lattice = |side: u32, step: f64| -> Vec<[f64; 2]> {
    ///     (0..side * side).map(|i| [i % side, i / side].map(|k| f64::from(k) * step)).collect()
    /// };
    /// let squares = (0..110).filter(|i| i % 11 < 10).map(|i| [i, i + 1, i + 12, i + 11]);
    /// let mesh = PlaneMesh::new(lattice(11, 1.0), Vec::from_iter(squares))?;
    /// let samples = Samples::new(lattice(101, 0.1))?;
    /// let cliff: Vec<f64> = samples.points().iter().map(|at| (at.x() - 5.0).tanh()).collect();
    ///
    /// let adapted = samples.adapt(&mesh, &cliff, &AdaptOptions::new())?;
    /// assert!(adapted.converged);
    /// // The node that was at (3, 5) has come nearer to the cliff.
    /// assert!(adapted.points[58].x() > 3.3);
    /// # Ok::<(), orthant_mesh::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// An option out of its range; not one value for each sample, or the first that is not finite;
    /// or no sample in any element.
    pub fn adapt(
        &self,
        mesh: &PlaneMesh,
        values: &[f64],
        options: &AdaptOptions,
    ) -> Result<Adapted, Error> {
        options.check(mesh.points.len())?;
        check_len(values, self.points.len(), "samples")?;
        if let Some(id) = values.iter().position(|value| !value.is_finite()) {
            return Err(Error::invalid(format_args!("sample {id}: the value is {}", values[id])));
        }

        if mesh.wrap.is_some() {
            let west = mesh.points.iter().map(|point| point.x()).reduce(f64::min).unwrap_or(0.0);
            let turn = |at: Xy| Xy::new([wrap::turned_from(west, at.x() % TURN), at.y()]);
            let (samples, clear) = (self.moved(turn), mesh.clear_of_seam());
            let any_in = |mesh| samples.element_weights(mesh).coverage().contains(&1.0);
            // Samples that are all in elements whose nodes are held move nothing, and are no fault.
            return match !any_in(&clear) && any_in(mesh) {
                true => Ok(Adapted { points: clear.points, rounds: 0, converged: true }),
                false => samples.adapt(&clear, values, options),
            };
        }

        let stars = Stars::new(mesh);
        let (survey, guard) = (Survey::new(self, values, mesh, &stars), Guard::new(mesh, &stars));
        let mut membrane = Membrane::new(mesh, &stars, &options.fixed_nodes);
        let (mut points, mut tensions) = (mesh.points.clone(), vec![1.0; mesh.pieces.len()]);
        let reaches = stars.shortest_edges(mesh);
        for round in 1..=options.max_rounds {
            let steepness = survey.steepness(&points)?;
            // A mean jumps whenever a sample changes element, so each round counts for less than
            // the last, or the nodes would never settle.
            let trust = 2.0 / f64::from(round + 1);
            for (tension, steepness) in tensions.iter_mut().zip(steepness) {
                *tension += trust * (1.0 + (options.contrast - 1.0) * steepness - *tension);
            }

            let moved = guard.step(&points, membrane.relax(&tensions));
            let is_settled = |((from, &to), reach): ((&Xy, &Xy), &f64)| {
                from.distance(to) <= options.tolerance * reach
            };
            let converged = points.iter().zip(&moved).zip(&reaches).all(is_settled);
            points = moved;
            if converged {
                return Ok(Adapted { points, rounds: round, converged });
            }
        }
        Ok(Adapted { points, rounds: options.max_rounds, converged: false })
    }
}
