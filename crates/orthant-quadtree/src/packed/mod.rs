//! The tree that is built once.

mod assemble;
mod counting;
mod crowds;
mod iter;
mod measure;
#[cfg(feature = "serde")]
mod saved;
mod sort;

use core::fmt;

use orthant_geom::{Error, Scalar};

pub(crate) use counting::{cells_of, grid_levels, sorted_positions};
pub use iter::PackedQuadtreeIter;

use crate::QuadtreeBuilder;
use crate::builder::Settings;
use crate::tree::{Aspect, Tree};

/// Fewer points than this are not worth handing to another thread.
const LEAST_POINTS_PER_TASK: usize = 1 << 14;

/// A quadtree over a fixed set of points. A point's id is its position in the input.
///
/// The points of every cell lie together in memory, so a cell that a shape covers is copied out, or
/// just counted, and small queries jump straight to the points near them.
///
/// ```
/// use orthant_geom::Aabb;
/// use orthant_quadtree::PackedQuadtree;
///
/// let towns = vec![(0.0, 0.0), (3.0, 4.0), (9.0, 9.0)];
/// let tree = PackedQuadtree::new(&towns)?;
/// for id in tree.range(&Aabb::new([2.0, 2.0], [5.0, 5.0])) {
///     assert_eq!(towns[id as usize], (3.0, 4.0));
/// }
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[derive(Clone)]
pub struct PackedQuadtree<T = f64> {
    pub(crate) tree: Tree<T>,
}

impl<T: Scalar> PackedQuadtree<T> {
    /// Indexes a copy of the points, in O(n log n) time at worst. With the `rayon` feature, a large
    /// build uses the current thread pool.
    ///
    /// # Errors
    ///
    /// The first point that is NaN, infinite or beyond [`Scalar::MAX_COORDINATE`]; or more than 2³⁰
    /// points.
    pub fn new<P: Into<[T; 2]> + Copy + Sync>(points: impl AsRef<[P]>) -> Result<Self, Error> {
        Self::builder().build(points)
    }

    /// Starts a tree with settings other than the defaults.
    pub fn builder() -> QuadtreeBuilder<Self> {
        QuadtreeBuilder::new(Settings::packed_defaults())
    }

    /// The heap memory that the tree holds, points included.
    pub fn heap_bytes(&self) -> usize {
        self.tree.heap_bytes()
    }

    /// Panics if an invariant is broken. For tests and fuzzing.
    #[doc(hidden)]
    pub fn assert_sound(&self) {
        self.tree.assert_sound();
    }
}

impl<T: Scalar> QuadtreeBuilder<PackedQuadtree<T>> {
    /// Indexes a copy of the points.
    ///
    /// # Errors
    ///
    /// Those of [`PackedQuadtree::new`], and a bucket size of 0.
    pub fn build<P: Into<[T; 2]> + Copy + Sync>(
        self,
        points: impl AsRef<[P]>,
    ) -> Result<PackedQuadtree<T>, Error> {
        let (points, mut settings) = (points.as_ref(), self.checked()?);
        if settings.mixed_units {
            settings.aspect = Aspect::of(points);
        }
        let sorted = sort::sort(points, settings)?;
        Ok(PackedQuadtree { tree: assemble::assemble(sorted, settings) })
    }
}

impl<T: Scalar> Default for PackedQuadtree<T> {
    fn default() -> Self {
        Self { tree: Tree::empty(Settings::packed_defaults()) }
    }
}

impl<T: Scalar> fmt::Debug for PackedQuadtree<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PackedQuadtree")
            .field("len", &self.len())
            .field("bounds", &self.bounds())
            .finish_non_exhaustive()
    }
}
