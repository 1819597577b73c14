//! Node values at other points: find the simplex that holds each, and weigh its corners.

use std::array;

use orthant_geom::internal::parallel;
use orthant_geom::{Point, Vector};
use orthant_skd::{Element, Locate, Meets, NearestOptions, Proximity, SkdTree};

use super::weights::{Block, block_ranges};
use super::wrap::{self, Wrap};
use super::{PlaneMesh, SolidMesh, Weights};
use crate::mesh::checked_points;
use crate::seam::TURN;
use crate::{Error, Xy};

/// What becomes of a target that no element of the donor holds. That is decided exactly, so a point
/// meant to be on a slanted boundary is often outside by a rounding.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Outside {
    /// It is an error, which names the first such target.
    Refuse,
    /// It has no donors, and so no value.
    Skip,
    /// It takes the value at the donor's nearest point.
    Nearest,
    /// As `Nearest` if that point is within this distance, and otherwise as `Skip`.
    NearestWithin(f64),
}

impl PlaneMesh {
    /// The weights that interpolate values on this mesh's nodes to `targets`, linearly in each
    /// triangle.
    ///
    /// A target on an edge has only that edge's nodes as donors, and one on a node has only that
    /// node. Of several elements that hold a target, the one with the lowest id is used.
    ///
    /// # Errors
    ///
    /// The first target that an index would refuse, or that is outside under [`Outside::Refuse`]; or
    /// a distance for [`Outside::NearestWithin`] that is not positive.
    pub fn node_weights<P: Into<[f64; 2]> + Copy>(
        &self,
        targets: impl AsRef<[P]>,
        outside: Outside,
    ) -> Result<Weights, Error> {
        self.weights_at(checked_targets(targets.as_ref(), outside)?, outside)
    }

    fn weights_at(&self, mut targets: Vec<Xy>, outside: Outside) -> Result<Weights, Error> {
        let (tree, points, wrap) = (self.tree()?, self.corners(), self.wrap.as_ref());
        if wrap.is_some() {
            targets.iter_mut().for_each(|target| *target = wrap::on_map(*target));
        }
        let nodes_of = |piece: u32| self.pieces[piece as usize].nodes;
        Donor { tree, points, nodes_of, nodes: self.points.len(), wrap }.weights(&targets, outside)
    }
}

impl SolidMesh {
    /// As [`PlaneMesh::node_weights`], linearly in each tetrahedron.
    ///
    /// ```
    /// use orthant_mesh::remap::{Outside, SolidMesh};
    ///
    /// let corners = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0], [0.0, 0.0, 4.0]];
    /// let solid = SolidMesh::new(corners, [[0, 1, 2, 3]])?;
    /// let weights = solid.node_weights([[1.0, 1.0, 1.0]], Outside::Refuse)?;
    /// assert_eq!(weights.apply(&[0.0, 4.0, 8.0, 12.0])?, [6.0]);
    /// # Ok::<(), orthant_mesh::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`PlaneMesh::node_weights`].
    pub fn node_weights<P: Into<[f64; 3]> + Copy>(
        &self,
        targets: impl AsRef<[P]>,
        outside: Outside,
    ) -> Result<Weights, Error> {
        self.weights_at(&checked_targets(targets.as_ref(), outside)?, outside)
    }

    fn weights_at(&self, targets: &[Point<f64, 3>], outside: Outside) -> Result<Weights, Error> {
        let nodes_of = |piece: u32| self.pieces[piece as usize];
        let (tree, points) = (self.tree()?, &self.points);
        Donor { tree, points, nodes_of, nodes: points.len(), wrap: None }.weights(targets, outside)
    }
}

fn checked_targets<P: Into<[f64; D]> + Copy, const D: usize>(
    targets: &[P],
    outside: Outside,
) -> Result<Vec<Point<f64, D>>, Error> {
    match outside {
        Outside::NearestWithin(distance) if distance.is_nan() || distance <= 0.0 => {
            Err(Error::invalid(format_args!(
                "the distance of NearestWithin is {distance}, not positive"
            )))
        }
        _ => checked_points(targets, "target"),
    }
}

/// Simplices in `D` dimensions, and the nodes of each by its id in the tree.
struct Donor<'a, Simplex, NodesOf, const D: usize> {
    tree: &'a SkdTree<Simplex, f64, D>,
    points: &'a [Point<f64, D>],
    nodes_of: NodesOf,
    /// How many nodes there are. A mesh that wraps has more points than that.
    nodes: usize,
    wrap: Option<&'a Wrap>,
}

impl<Simplex, NodesOf, const D: usize, const N: usize> Donor<'_, Simplex, NodesOf, D>
where
    Simplex: Element<f64, D> + Meets<Point<f64, D>> + Proximity<f64, D> + Sync,
    Simplex: Locate<f64, D, Coordinates = [f64; N]>,
    NodesOf: Fn(u32) -> [u32; N] + Sync,
{
    fn weights(&self, targets: &[Point<f64, D>], outside: Outside) -> Result<Weights, Error> {
        let holders = self.tree.join(targets);
        if outside == Outside::Refuse
            && let Some(id) = holders.iter().position(<[u32]>::is_empty)
        {
            let at = targets[id].coords();
            return Err(Error::invalid(format_args!("target {id}: {at:?} is outside the donor")));
        }
        let blocks = parallel::map(block_ranges(targets.len()), |ids| {
            let mut block = Block::with_capacity(ids.len(), ids.len() * N);
            let add = |id: usize| {
                let holder = holders[id].iter().copied().min();
                let found = match holder {
                    Some(piece) => self.inside(piece, targets[id]),
                    None => self.outside(targets[id], outside),
                };
                let mut donors = found.unwrap_or([(0, 0.0); N]);
                if let Some(wrap) = self.wrap.filter(|_| found.is_some()) {
                    wrap.to_nodes(&mut donors);
                }
                donors.sort_unstable_by_key(|&(node, _)| node);
                block.push(donors.into_iter());
                f64::from(holder.is_some())
            };
            let coverage = ids.map(add).collect();
            (block, coverage)
        });
        Ok(Weights::from_blocks(blocks, self.nodes))
    }

    fn inside(&self, piece: u32, target: Point<f64, D>) -> Option<[(u32, f64); N]> {
        let (nodes, weights) =
            ((self.nodes_of)(piece), self.tree.get(piece)?.local_coordinates(target)?);
        Some(array::from_fn(|corner| (nodes[corner], weights[corner])))
    }

    fn outside(&self, target: Point<f64, D>, outside: Outside) -> Option<[(u32, f64); N]> {
        let options = match outside {
            Outside::Refuse | Outside::Skip => return None,
            Outside::Nearest => NearestOptions::new(),
            Outside::NearestWithin(distance) => NearestOptions::new().within(distance),
        };
        // The way across the nearer edge of the map may be shorter.
        let across = self.wrap.map(|_| {
            let mut coords = target.coords();
            coords[0] -= TURN.copysign(coords[0]);
            Point::new(coords)
        });
        let search = |from: Point<f64, D>| Some((self.tree.nearest_with(from, options)?, from));
        let found = [target].into_iter().chain(across).filter_map(search);
        let (nearest, target) = found.min_by(|a, b| a.0.distance.total_cmp(&b.0.distance))?;
        // The tree's nearest point is rounded, so it may be outside the simplex too.
        let nodes = (self.nodes_of)(nearest.id);
        let weights = nearest_on_boundary(nodes.map(|node| self.points[node as usize]), target);
        Some(array::from_fn(|corner| (nodes[corner], weights[corner])))
    }
}

/// The weights of a triangle's or a tetrahedron's corners at its point nearest to one outside it.
fn nearest_on_boundary<const D: usize, const N: usize>(
    corners: [Point<f64, D>; N],
    target: Point<f64, D>,
) -> [f64; N] {
    let mut best = [0.0; N];
    best[0] = 1.0;
    let position = |weights: &[f64; N]| {
        (1..N).fold(Vector::default(), |sum, i| sum + (corners[i] - corners[0]) * weights[i])
    };
    let mut offer = |shares: &[(usize, f64)]| {
        let mut weights = [0.0; N];
        shares.iter().for_each(|&(corner, share)| weights[corner] = share);
        // The difference of the two squared distances, which from afar would round to the same.
        let (old, new, aim) = (position(&best), position(&weights), target - corners[0]);
        if (new - old).dot((new - aim) + (old - aim)) < 0.0 {
            best = weights;
        }
    };
    for (a, b) in (0..N).flat_map(|a| (a + 1..N).map(move |b| (a, b))) {
        let (edge, aim) = (corners[b] - corners[a], target - corners[a]);
        let along = (aim.dot(edge) / edge.length_squared()).clamp(0.0, 1.0);
        offer(&[(a, 1.0 - along), (b, along)]);
        // A triangle's own face is not on its boundary.
        for c in (b + 1..N).filter(|_| N > 3) {
            if let Some([at_a, at_b, at_c]) = foot(edge, corners[c] - corners[a], aim) {
                offer(&[(a, at_a), (b, at_b), (c, at_c)]);
            }
        }
    }
    best
}

/// The weights of 0, `u` and `v` at the foot of the perpendicular from `aim`, if it is among them.
fn foot<const D: usize>(
    u: Vector<f64, D>,
    v: Vector<f64, D>,
    aim: Vector<f64, D>,
) -> Option<[f64; 3]> {
    let (along, lean) = (aim.dot(u) / u.length_squared(), v.dot(u) / u.length_squared());
    let upright = v - u * lean;
    let at_v = (aim - u * along).dot(upright) / upright.length_squared();
    let at_u = along - at_v * lean;
    let weights = [1.0 - at_u - at_v, at_u, at_v];
    weights.iter().all(|&weight| weight >= 0.0).then_some(weights)
}
