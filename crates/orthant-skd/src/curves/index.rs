//! The indexes of curves and of surfaces, and the queries on them.

use alloc::vec::Vec;
use core::fmt;

use orthant_geom::{Error, Groups, Item};

use super::batch::batch;
use super::map::{CurveMap, Map, Place, SurfaceMap};
use super::piece_tree::PieceTree;
use super::pieces::Pieces;
use super::{Curve, Intersection, ParametricSurface, Tolerance};

/// The most pieces in one index, which then takes about 2 GB.
const MAX_PIECES: usize = 1 << 23;

/// Curves in `D` dimensions, to be met by other curves. A curve's id is its position in the input.
///
/// ```
/// use orthant_geom::Segment;
/// use orthant_skd::curves::{Bezier, Curve, CurveIndex};
///
/// let arch = Bezier::new([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
/// let beam = Segment::new([0.0, 0.75], [2.0, 0.75]);
/// let index = CurveIndex::new([&arch as &(dyn Curve<2> + Sync), &beam], 0.01)?;
/// let found = index.mutual_intersections()?;
/// assert_eq!(found[0].len(), 2);
/// assert!(found[0][0].start().point.distance([0.5, 0.75]) < 1e-12);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[derive(Clone)]
pub struct CurveIndex<C, const D: usize> {
    curves: Vec<C>,
    pieces: PieceTree<D>,
}

impl<C: Curve<D> + Sync, const D: usize> CurveIndex<C, D> {
    /// Cuts the curves into pieces and indexes those. With the `rayon` feature it uses the current
    /// thread pool, as the batches do.
    ///
    /// # Errors
    ///
    /// A tolerance that is not positive; more than 2²⁰ pieces for one curve, or 2²³ for all; or a
    /// curve whose domain, points or derivatives are not finite, or disagree.
    pub fn new(
        curves: impl IntoIterator<Item = C>,
        tolerance: impl Into<Tolerance>,
    ) -> Result<Self, Error> {
        let curves: Vec<C> = curves.into_iter().collect();
        let map_of = |id: usize| CurveMap(&curves[id], Item::Curve(id));
        let pieces = PieceTree::new(curves.len(), map_of, tolerance.into(), MAX_PIECES)?;
        Ok(Self { curves, pieces })
    }

    /// The curves, in the order of their ids.
    pub fn curves(&self) -> &[C] {
        &self.curves
    }

    /// The tolerance that it was made with.
    pub fn tolerance(&self) -> Tolerance {
        self.pieces.tolerance
    }

    /// Each visit of `curve` to an indexed curve, in the order of `t` and then of id.
    ///
    /// # Errors
    ///
    /// Those of [`new`](Self::new) for a curve, and
    /// [`NoConvergence`](orthant_geom::Cause::NoConvergence).
    pub fn intersections(
        &self,
        curve: &(impl Curve<D> + ?Sized),
    ) -> Result<Vec<Intersection<f64, D>>, Error> {
        self.meet(&CurveMap(&curve, Item::QueryCurve(0)))
    }

    /// The [`intersections`](Self::intersections) of each of many curves.
    ///
    /// # Errors
    ///
    /// That of the first curve that has one.
    pub fn intersections_batch<Q: Curve<D> + Sync>(
        &self,
        curves: impl AsRef<[Q]>,
    ) -> Result<Groups<Intersection<f64, D>>, Error> {
        batch(curves.as_ref(), Item::QueryCurve, |curve, _| self.meet(curve))
    }

    /// For each indexed curve, its [`intersections`](Self::intersections) with those of higher id.
    /// Where a curve crosses itself is not among them.
    ///
    /// # Errors
    ///
    /// That of the first curve that has one.
    pub fn mutual_intersections(&self) -> Result<Groups<Intersection<f64, D>>, Error> {
        batch(&self.curves, Item::Curve, |curve, id| {
            self.meet_from(curve, self.pieces.of(id), id + 1)
        })
    }

    fn meet(&self, curve: &dyn Map<D>) -> Result<Vec<Intersection<f64, D>>, Error> {
        self.meet_from(curve, &self.pieces.cut(curve)?, 0)
    }

    fn meet_from(
        &self,
        curve: &dyn Map<D>,
        spans: &Pieces<D>,
        from: usize,
    ) -> Result<Vec<Intersection<f64, D>>, Error> {
        let map_of = |id: usize| CurveMap(&self.curves[id], Item::Curve(id));
        let found = self.pieces.meet(curve, spans, from, map_of)?;
        Ok(found.into_iter().map(|found| found.map_parameter(|[u, _]| u)).collect())
    }
}

/// Parametric surfaces, to be met by curves. A surface's id is its position in the input.
///
/// ```
/// use orthant_geom::{Polygon, Segment};
/// use orthant_skd::curves::{BezierPatch, SurfaceIndex, Trimmed};
///
/// let saddle = BezierPatch::new([[[0.0, 0.0, 0.0], [1.0, 0.0, 0.0]], [[0.0, 1.0, 0.0], [1.0, 1.0, 1.0]]])?;
/// let half = Polygon::new([[0.0, 0.0], [1.0, 0.0], [1.0, 1.0]])?;
/// let index = SurfaceIndex::new([Trimmed::new(saddle, half)], 0.01)?;
///
/// let needle = |x: f64, y: f64| Segment::new([x, y, 0.0], [x, y, 1.0]);
/// assert!((index.intersections(&needle(0.8, 0.5))?[0].start().t - 0.4).abs() < 1e-12);
/// assert!(index.intersections(&needle(0.5, 0.8))?.is_empty());
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[derive(Clone)]
pub struct SurfaceIndex<S> {
    surfaces: Vec<S>,
    pieces: PieceTree<3>,
}

impl<S: ParametricSurface + Sync> SurfaceIndex<S> {
    /// Cuts the surfaces into pieces and indexes those.
    ///
    /// # Errors
    ///
    /// As for [`CurveIndex::new`].
    pub fn new(
        surfaces: impl IntoIterator<Item = S>,
        tolerance: impl Into<Tolerance>,
    ) -> Result<Self, Error> {
        let surfaces: Vec<S> = surfaces.into_iter().collect();
        let map_of = |id: usize| SurfaceMap(&surfaces[id], Item::Surface(id));
        let pieces = PieceTree::new(surfaces.len(), map_of, tolerance.into(), MAX_PIECES)?;
        Ok(Self { surfaces, pieces })
    }

    /// The surfaces, in the order of their ids.
    pub fn surfaces(&self) -> &[S] {
        &self.surfaces
    }

    /// The tolerance that it was made with.
    pub fn tolerance(&self) -> Tolerance {
        self.pieces.tolerance
    }

    /// Each visit of `curve` to a surface, in the order of `t` and then of id.
    ///
    /// # Errors
    ///
    /// As for [`CurveIndex::intersections`].
    pub fn intersections(
        &self,
        curve: &(impl Curve<3> + ?Sized),
    ) -> Result<Vec<Intersection<[f64; 2], 3>>, Error> {
        self.meet(&CurveMap(&curve, Item::QueryCurve(0)))
    }

    /// The [`intersections`](Self::intersections) of each of many curves.
    ///
    /// # Errors
    ///
    /// That of the first curve that has one.
    pub fn intersections_batch<Q: Curve<3> + Sync>(
        &self,
        curves: impl AsRef<[Q]>,
    ) -> Result<Groups<Intersection<[f64; 2], 3>>, Error> {
        batch(curves.as_ref(), Item::QueryCurve, |curve, _| self.meet(curve))
    }

    fn meet(&self, curve: &dyn Map<3>) -> Result<Vec<Intersection<Place, 3>>, Error> {
        let map_of = |id: usize| SurfaceMap(&self.surfaces[id], Item::Surface(id));
        self.pieces.meet(curve, &self.pieces.cut(curve)?, 0, map_of)
    }
}

impl<C, const D: usize> fmt::Debug for CurveIndex<C, D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces.describe(f.debug_struct("CurveIndex"))
    }
}

impl<S> fmt::Debug for SurfaceIndex<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pieces.describe(f.debug_struct("SurfaceIndex"))
    }
}
