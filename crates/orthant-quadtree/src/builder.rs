//! The settings of both trees.

use core::fmt;
use core::marker::PhantomData;

use orthant_geom::{Cause, Error, Item, VectorLevel};

use crate::tree::Aspect;

/// Larger buckets make builds quicker and trees smaller; smaller ones test fewer points a query.
const PACKED_BUCKET_SIZE: usize = 192;
/// Larger than the packed tree's: splits and cache misses are most of an insert.
pub(crate) const DYNAMIC_BUCKET_SIZE: usize = 256;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub bucket_size: usize,
    pub vector_level: VectorLevel,
    pub mixed_units: bool,
    /// Square, unless `mixed_units` has fitted it to the points.
    pub aspect: Aspect,
}

impl Settings {
    pub fn packed_defaults() -> Self {
        Self {
            bucket_size: PACKED_BUCKET_SIZE,
            vector_level: VectorLevel::best(),
            mixed_units: false,
            aspect: Aspect::SQUARE,
        }
    }

    pub fn dynamic_defaults() -> Self {
        Self { bucket_size: DYNAMIC_BUCKET_SIZE, ..Self::packed_defaults() }
    }
}

/// Makes a tree with settings other than the defaults. None of them changes an answer.
///
/// ```
/// use orthant_quadtree::{PackedQuadtree, Quadtree};
///
/// let packed = PackedQuadtree::builder().bucket_size(16).build([[0.0, 0.0], [1.0, 1.0]])?;
/// let live: Quadtree<&str> = Quadtree::builder().bucket_size(16).build()?;
/// assert_eq!(packed.bucket_size(), live.bucket_size());
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[must_use]
pub struct QuadtreeBuilder<Tree> {
    settings: Settings,
    tree: PhantomData<fn() -> Tree>,
}

impl<Tree> QuadtreeBuilder<Tree> {
    pub(crate) fn new(settings: Settings) -> Self {
        Self { settings, tree: PhantomData }
    }

    /// The most points that a leaf holds, unless they are all equal. The default is 192 for a packed
    /// tree and 256 for a changing one, and `build` refuses 0.
    pub fn bucket_size(mut self, points: usize) -> Self {
        self.settings.bucket_size = points;
        self
    }

    /// Whether x and y are in different units, such as seconds and volts. The default is false.
    ///
    /// Each axis is then measured against the points' own spread along it, so cells have the shape
    /// of the data and are not squares. That suits windows. Distances stay Euclidean, so where the
    /// spreads differ greatly, circles and nearest queries meet more cells.
    ///
    /// ```
    /// use orthant_geom::Aabb;
    /// use orthant_quadtree::PackedQuadtree;
    ///
    /// let readings = [[0.0, 0.25], [1e7, 0.5], [3e7, 0.75]];
    /// let tree = PackedQuadtree::builder().mixed_units(true).build(readings)?;
    /// assert_eq!(tree.count(&Aabb::new([0.0, 0.49], [3e7, 0.51])), 1);
    /// # Ok::<(), orthant_geom::Error>(())
    /// ```
    pub fn mixed_units(mut self, mixed: bool) -> Self {
        self.settings.mixed_units = mixed;
        self
    }

    /// The vector instructions to use. The default is the best that the processor has.
    pub fn vector_level(mut self, level: VectorLevel) -> Self {
        self.settings.vector_level = level;
        self
    }

    pub(crate) fn checked(self) -> Result<Settings, Error> {
        if self.settings.bucket_size == 0 {
            let cause = Cause::OutOfRange { expected: "at least 1" };
            return Err(Error::new(Item::Setting("bucket_size"), cause));
        }
        Ok(self.settings)
    }
}

impl<Tree> Clone for QuadtreeBuilder<Tree> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Tree> Copy for QuadtreeBuilder<Tree> {}

impl<Tree> fmt::Debug for QuadtreeBuilder<Tree> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("QuadtreeBuilder")
            .field("bucket_size", &self.settings.bucket_size)
            .field("mixed_units", &self.settings.mixed_units)
            .field("vector_level", &self.settings.vector_level)
            .finish()
    }
}
