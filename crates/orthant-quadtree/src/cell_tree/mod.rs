//! A quadtree whose cells tile a domain, after Srivastava (2017).
//!
//! Two things differ from the paper. A point on a split line belongs to one cell, not to both, and
//! balancing follows each split to the further splits that it calls for.

mod leaf;
#[cfg(feature = "serde")]
mod saved;
mod split;

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use core::iter;
use core::ops::Range;

use orthant_geom::{Aabb, Cause, Error, Item, Point, Scalar, Vector};

pub use leaf::{Direction, Leaf};

/// With a third as many branches, this many leaves keep every index within a `u32`.
const MAX_LEAVES: usize = 1 << 31;
/// The finest cells are at least this many roundings wide, so each has a centre strictly inside.
const LEAST_WIDTH_IN_ROUNDINGS: f64 = 4.0;
const ROOT: u32 = 0;

/// A box divided into quarters, and those again, until no leaf holds two points.
///
/// Unlike the search trees it keeps its empty cells, so the leaves tile the domain and each knows
/// its [neighbours](Leaf::neighbors). A point on a split line belongs to the cell above it or to
/// its right.
///
/// ```
/// use orthant_geom::Aabb;
/// use orthant_quadtree::{CellTree, Direction};
///
/// let mut tree = CellTree::new(Aabb::new([0.0, 0.0], [8.0, 8.0]), [[2.5, 2.5], [3.5, 3.5]])?;
/// assert_eq!(tree.leaf_count(), 10);
///
/// tree.balance(1000)?;
/// assert_eq!(tree.leaf_count(), 16);
/// let leaf = tree.leaf_at([5.0, 3.0]).unwrap();
/// assert_eq!((leaf.level(), leaf.neighbors_to(Direction::West).count()), (2, 2));
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[derive(Clone)]
pub struct CellTree<T = f64> {
    /// The root, and then the four children of each branch together.
    cells: Vec<TreeCell<T>>,
    points: Vec<Point<T, 2>>,
    /// The points' ids, with those of each cell together.
    order: Vec<u32>,
    max_level: u8,
    /// The size of a cell at that level.
    finest: Vector<T, 2>,
}

#[derive(Clone)]
struct TreeCell<T> {
    bounds: Aabb<T, 2>,
    /// Its part of [`CellTree::order`].
    points: Range<u32>,
    parent: u32,
    role: Role,
    level: u8,
}

#[derive(Clone, Copy)]
enum Role {
    Leaf { id: u32 },
    Branch { first_child: u32 },
}

/// A child's column from the west and row from the south, each 0 or 1.
type Quadrant = [i8; 2];

/// The order in which children are stored and visited: north-west first, as one reads.
const QUADRANTS: [Quadrant; 4] = [[0, 1], [1, 1], [0, 0], [1, 0]];

fn rank([column, row]: Quadrant) -> u32 {
    (column + 2 * (1 - row)) as u32
}

fn quadrant_of<T: Scalar>(point: Point<T, 2>, center: Point<T, 2>) -> Quadrant {
    [0, 1].map(|axis| i8::from(point[axis] >= center[axis]))
}

impl<T: Scalar> CellTree<T> {
    /// Splits `domain` until no leaf holds two points, other than points that are equal or too
    /// close for cells of the [deepest level](Self::max_level) to part.
    ///
    /// # Errors
    ///
    /// A domain with no area, or a corner of it that is NaN, infinite or beyond
    /// [`Scalar::MAX_COORDINATE`]; the first point that is such or is outside the domain; or more
    /// than 2³¹ points or leaves.
    pub fn new<P: Into<[T; 2]> + Copy>(
        domain: Aabb<T, 2>,
        points: impl AsRef<[P]>,
    ) -> Result<Self, Error> {
        Self::unsplit(domain, points.as_ref())?.with_points_parted()
    }

    /// One leaf that holds all the points.
    fn unsplit<P: Into<[T; 2]> + Copy>(domain: Aabb<T, 2>, points: &[P]) -> Result<Self, Error> {
        check_domain(domain).map_err(|cause| Error::new(Item::Setting("domain"), cause))?;
        if points.len() > MAX_LEAVES {
            return Err(Error::new(Item::Input, Cause::TooMany { limit: MAX_LEAVES }));
        }
        let check = |(index, &point): (usize, &P)| {
            let inside = Point::new(point).validate().and_then(|point| {
                let outside = Cause::OutOfRange { expected: "inside the domain" };
                domain.contains_point(point).then_some(point).ok_or(outside)
            });
            inside.map_err(|cause| Error::new(Item::Point(index), cause))
        };
        let all = 0..points.len() as u32;
        let role = Role::Leaf { id: 0 };
        let root = TreeCell { bounds: domain, points: all.clone(), parent: ROOT, role, level: 0 };
        let max_level = deepest_level(domain);
        Ok(Self {
            cells: vec![root],
            points: points.iter().enumerate().map(check).collect::<Result<_, _>>()?,
            order: all.collect(),
            max_level,
            finest: domain.size() * T::from_f64(0.5).powi(max_level.into()),
        })
    }

    /// The box that the leaves tile.
    pub fn domain(&self) -> Aabb<T, 2> {
        self.cell(ROOT).bounds
    }

    /// The deepest level at which the scalar can still tell cells apart anywhere in the domain:
    /// about 50 for an `f64` domain that holds the origin, and 21 for `f32`.
    pub fn max_level(&self) -> u8 {
        self.max_level
    }

    /// The number of leaves.
    pub fn leaf_count(&self) -> usize {
        1 + self.cells.len() / 4 * 3
    }

    /// The leaves, depth first, with quadrants in the order north-west, north-east, south-west,
    /// south-east.
    pub fn leaves(&self) -> impl Iterator<Item = Leaf<'_, T>> {
        self.leaves_under(Some(ROOT), [0, 0])
    }

    /// The leaf to which a point belongs, or `None` outside the domain.
    pub fn leaf_at(&self, point: impl Into<[T; 2]>) -> Option<Leaf<'_, T>> {
        let point = Point::new(point);
        let root = self.domain().contains_point(point).then_some(ROOT);
        let down =
            |&cell: &u32| self.child(cell, quadrant_of(point, self.cell(cell).bounds.center()));
        self.leaf(iter::successors(root, down).last()?)
    }

    fn cell(&self, index: u32) -> &TreeCell<T> {
        &self.cells[index as usize]
    }

    fn child(&self, cell: u32, quadrant: Quadrant) -> Option<u32> {
        match self.cell(cell).role {
            Role::Branch { first_child } => Some(first_child + rank(quadrant)),
            Role::Leaf { .. } => None,
        }
    }

    fn ids_in(&self, cell: u32) -> &[u32] {
        let Range { start, end } = self.cell(cell).points;
        &self.order[start as usize..end as usize]
    }
}

fn check_domain<T: Scalar>(domain: Aabb<T, 2>) -> Result<(), Cause> {
    let size = domain.max().validate()? - domain.min().validate()?;
    let has_area = size[0] > T::zero() && size[1] > T::zero();
    has_area.then_some(()).ok_or(Cause::OutOfRange { expected: "a box with a width and a height" })
}

fn deepest_level<T: Scalar>(domain: Aabb<T, 2>) -> u8 {
    let halvings = |axis: usize| {
        let magnitude = domain.min()[axis].abs().max(domain.max()[axis].abs());
        let rounding = (magnitude * T::epsilon()).max(T::min_positive_value());
        let least = rounding * T::from_f64(LEAST_WIDTH_IN_ROUNDINGS);
        let widths = iter::successors(Some(domain.size()[axis]), |&w| Some(w * T::from_f64(0.5)));
        widths.skip(1).take_while(|&width| width >= least).count() as u8
    };
    halvings(0).min(halvings(1))
}

impl<T: Scalar> fmt::Debug for CellTree<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CellTree")
            .field("domain", &self.domain())
            .field("leaf_count", &self.leaf_count())
            .finish_non_exhaustive()
    }
}
