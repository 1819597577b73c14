//! From bodies to a cloud: split, refine, balance, and drop what is inside.

use std::fmt;
use std::sync::Arc;

use orthant_geom::{Aabb, Band, Polygon};
use orthant_quadtree::{CellTree, Leaf, PackedQuadtree, Shape};

use super::vertices::{Vertex, exposed_vertices};
use super::{PointCloud, PointKind, Site};
use crate::{Error, Xy};

/// The side of the default domain over the longer side of the bodies' box.
const DEFAULT_DOMAIN_SCALE: f64 = 4.0;
/// More than a plane problem needs, and few enough that a mistyped level fails within seconds.
const DEFAULT_MAX_LEAVES: usize = 10_000_000;
/// Vertices that share a leaf are one vertex if they are within this share of the bodies' size.
const SAME_VERTEX: f64 = 1e-9;

/// The options of a [`PointCloud`]. With none, it is the plain method.
#[derive(Clone)]
#[must_use]
pub struct PointCloudBuilder<'a> {
    domain: Option<Aabb<f64, 2>>,
    refinements: Vec<(Region<'a>, u8)>,
    gap: f64,
    max_leaves: usize,
}

#[derive(Clone)]
enum Region<'a> {
    NearBodies { distance: f64 },
    Within(Arc<dyn Shape + Send + Sync + 'a>),
}

impl<'a> PointCloudBuilder<'a> {
    /// The box to fill. The default is a square round the bodies, four times as wide as they are.
    pub fn domain(mut self, domain: Aabb<f64, 2>) -> Self {
        self.domain = Some(domain);
        self
    }

    /// Splits each cell within `distance` of an outline down to `level`, at which a cell is the
    /// domain halved so many times. Refinements add up.
    pub fn refine_near_bodies(mut self, distance: f64, level: u8) -> Self {
        self.refinements.push((Region::NearBodies { distance }, level));
        self
    }

    /// Splits each cell that a shape touches down to `level`.
    pub fn refine_within(mut self, shape: impl Shape + Send + Sync + 'a, level: u8) -> Self {
        self.refinements.push((Region::Within(Arc::new(shape)), level));
        self
    }

    /// Drops the field points at `gap` from an outline or nearer. The default is 0.
    pub fn min_gap(mut self, gap: f64) -> Self {
        self.gap = gap;
        self
    }

    /// The most leaves that the tree may have. The default is ten million.
    pub fn max_leaves(mut self, leaves: usize) -> Self {
        self.max_leaves = leaves;
        self
    }

    /// Makes the cloud. Bodies may have holes and may overlap: a vertex inside another body gives no
    /// point.
    ///
    /// # Errors
    ///
    /// A vertex outside the domain; a domain with no area, or so large that its cells cannot part the
    /// vertices; a distance or gap that is negative or NaN; a level beyond
    /// [`CellTree::max_level`]; or more than [`max_leaves`](Self::max_leaves).
    pub fn build(self, bodies: impl AsRef<[Polygon]>) -> Result<PointCloud, Error> {
        let bodies = bodies.as_ref();
        check_distance(self.gap, "the gap")?;
        let vertices = exposed_vertices(bodies)?;
        let mut cells = self.split(&vertices)?;
        self.check_refinements(&cells, bodies)?;
        self.refine(&mut cells, bodies)?;
        cells.balance(self.max_leaves).map_err(|_| self.too_many("balancing"))?;

        let leaves: Vec<Leaf<'_>> = cells.leaves().collect();
        let centers: Vec<Xy> = leaves.iter().map(|leaf| leaf.bounds().center()).collect();
        let (tree, mut covered) = (PackedQuadtree::new(&centers)?, Vec::new());
        bodies.iter().for_each(|body| tree.range_into(body, &mut covered));
        if self.gap > 0.0 {
            for ring in bodies.iter().flat_map(Polygon::rings) {
                tree.range_into(&Band::new(ring, self.gap)?, &mut covered);
            }
        }
        let mut is_clear = vec![true; leaves.len()];
        covered.into_iter().for_each(|position| is_clear[position as usize] = false);

        let (mut sites, mut ids_by_leaf) = (Vec::new(), vec![None; leaves.len()]);
        for ((leaf, center), is_clear) in leaves.iter().zip(centers).zip(is_clear) {
            let (position, kind) = match leaf.point_ids().first().map(|&id| vertices[id as usize]) {
                Some(Vertex { position, body, index }) => {
                    (position, PointKind::Boundary { body, vertex: index })
                }
                None if is_clear => (center, PointKind::Field),
                None => continue,
            };
            ids_by_leaf[leaf.id() as usize] = Some(sites.len() as u32);
            sites.push(Site { position, kind, level: leaf.level() });
        }
        let (neighbors, neighbor_starts) = neighbor_lists(&leaves, &ids_by_leaf);
        Ok(PointCloud { cells, sites, neighbors, neighbor_starts })
    }

    fn split(&self, vertices: &[Vertex]) -> Result<CellTree, Error> {
        let positions: Vec<Xy> = vertices.iter().map(|vertex| vertex.position).collect();
        let bounds = Aabb::around(positions.iter().copied());
        let width = bounds.map_or(0.0, |bounds| bounds.size()[0].max(bounds.size()[1]));
        let square = |bounds: Aabb<f64, 2>| {
            Aabb::from(bounds.center()).grown(0.5 * DEFAULT_DOMAIN_SCALE * width)
        };
        let domain = self.domain.or(bounds.map(square));
        let domain = domain.ok_or_else(|| Error::invalid("with no body, a domain is needed"))?;

        let cells = CellTree::new(domain, positions).map_err(|error| match error.item() {
            orthant_geom::Item::Point(id) => {
                Error::invalid(format_args!("{} is outside the domain", vertices[id]))
            }
            _ => error.into(),
        })?;
        if cells.leaf_count() > self.max_leaves {
            return Err(self.too_many("parting the vertices"));
        }
        for pair in cells.leaves().flat_map(|leaf| leaf.point_ids().windows(2)) {
            let [a, b] = [pair[0], pair[1]].map(|id| vertices[id as usize]);
            if a.position.distance(b.position) > SAME_VERTEX * width {
                return Err(Error::invalid(format_args!(
                    "the domain is too large to part {a} from {b}"
                )));
            }
        }
        Ok(cells)
    }

    fn check_refinements(&self, cells: &CellTree, bodies: &[Polygon]) -> Result<(), Error> {
        for (region, level) in &self.refinements {
            let deepest = cells.max_level();
            if *level > deepest {
                let cause =
                    format_args!("level {level} is beyond this domain's deepest, {deepest}");
                return Err(Error::invalid(cause));
            }
            if let Region::NearBodies { distance } = region {
                check_distance(*distance, "the distance to refine")?;
                let columns = widest_ring(bodies, cells.domain()) * 2_f64.powi((*level).into());
                if columns > self.max_leaves as f64 {
                    return Err(self.too_many(format_args!("refining to level {level}")));
                }
            }
        }
        Ok(())
    }

    fn refine(&self, cells: &mut CellTree, bodies: &[Polygon]) -> Result<(), Error> {
        for (region, level) in &self.refinements {
            let mut refine = |shape: &dyn Shape| {
                let refusal = |_| self.too_many(format_args!("refining to level {level}"));
                cells.refine(shape, *level, self.max_leaves).map_err(refusal)
            };
            match region {
                Region::Within(shape) => refine(shape)?,
                // Edge by edge, so that a cell is tested against only the edges near it.
                Region::NearBodies { distance } => {
                    for edge in bodies.iter().flat_map(Polygon::edges) {
                        refine(&Band::new([edge.start(), edge.end()], *distance)?)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn too_many(&self, step: impl fmt::Display) -> Error {
        Error::too_many(format_args!("{step} takes over {} leaves", self.max_leaves))
    }
}

/// The greatest share of the domain's width or height that one ring spans. The ring cuts a leaf in
/// each column or row of that share.
fn widest_ring(bodies: &[Polygon], domain: Aabb<f64, 2>) -> f64 {
    let rings = bodies.iter().flat_map(Polygon::rings);
    let boxes = rings.filter_map(|ring| Aabb::around(ring.iter().copied()));
    let shares = boxes.flat_map(|ring| [0, 1].map(|axis| ring.size()[axis] / domain.size()[axis]));
    shares.fold(0.0, f64::max).min(1.0)
}

fn check_distance(distance: f64, name: &str) -> Result<(), Error> {
    match distance >= 0.0 {
        true => Ok(()),
        false => Err(Error::invalid(format_args!("{name} must be 0 or more, not {distance}"))),
    }
}

/// The lists end to end, and where each starts.
fn neighbor_lists(leaves: &[Leaf<'_>], ids_by_leaf: &[Option<u32>]) -> (Vec<u32>, Vec<usize>) {
    let id_of = |leaf: Leaf<'_>| ids_by_leaf[leaf.id() as usize];
    let (mut neighbors, mut starts) = (Vec::new(), vec![0]);
    for leaf in leaves.iter().filter(|&&leaf| id_of(leaf).is_some()) {
        let start = neighbors.len();
        neighbors.extend(leaf.neighbors().filter_map(id_of));
        neighbors[start..].sort_unstable();
        starts.push(neighbors.len());
    }
    (neighbors, starts)
}

impl Default for PointCloudBuilder<'_> {
    fn default() -> Self {
        Self { domain: None, refinements: Vec::new(), gap: 0.0, max_leaves: DEFAULT_MAX_LEAVES }
    }
}

impl fmt::Debug for PointCloudBuilder<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PointCloudBuilder")
            .field("domain", &self.domain)
            .field("gap", &self.gap)
            .field("max_leaves", &self.max_leaves)
            .finish_non_exhaustive()
    }
}
