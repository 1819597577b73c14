//! The pieces of many curves or surfaces in one tree, and the queries on them.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering};
use core::{array, fmt};

use orthant_geom::internal::parallel;
use orthant_geom::{Aabb, Cause, Error, Groups, Item, Scalar};

use super::cell::Cell;
use super::map::{CurveMap, Map, Place, SurfaceMap};
use super::pieces::Pieces;
use super::solver::{Pair, Precision, Visits, Zone};
use super::{Curve, Intersection, ParametricSurface, Tolerance};
use crate::SkdTree;

/// The most pieces in one index, which then takes about 2 GB.
const MAX_PIECES: usize = 1 << 23;
/// Fewer shapes or queries than this are not worth handing to another thread.
const LEAST_PER_TASK: usize = 4;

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
        let pieces = PieceTree::new(curves.len(), map_of, tolerance.into())?;
        Ok(Self { curves, pieces })
    }

    /// The curves, in the order of their ids.
    pub fn curves(&self) -> &[C] {
        &self.curves
    }

    /// Each visit of `curve` to an indexed curve, in the order of `t` and then of id.
    ///
    /// # Errors
    ///
    /// Those of [`new`](Self::new) for a curve, and [`Cause::NoConvergence`].
    pub fn intersections(&self, curve: &impl Curve<D>) -> Result<Vec<Intersection<f64, D>>, Error> {
        self.meet(&CurveMap(curve, Item::QueryCurve(0)), 0)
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
        batch(curves.as_ref(), Item::QueryCurve, |curve, _| self.meet(curve, 0))
    }

    /// For each indexed curve, its [`intersections`](Self::intersections) with those of higher id.
    /// Where a curve crosses itself is not among them.
    ///
    /// # Errors
    ///
    /// That of the first curve that has one.
    pub fn mutual_intersections(&self) -> Result<Groups<Intersection<f64, D>>, Error> {
        batch(&self.curves, Item::Curve, |curve, id| self.meet(curve, id + 1))
    }

    fn meet(&self, curve: &dyn Map<D>, from: usize) -> Result<Vec<Intersection<f64, D>>, Error> {
        let map_of = |id: usize| CurveMap(&self.curves[id], Item::Curve(id));
        let found = self.pieces.meet(curve, from, map_of)?;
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
        let pieces = PieceTree::new(surfaces.len(), map_of, tolerance.into())?;
        Ok(Self { surfaces, pieces })
    }

    /// The surfaces, in the order of their ids.
    pub fn surfaces(&self) -> &[S] {
        &self.surfaces
    }

    /// Each visit of `curve` to a surface, in the order of `t` and then of id.
    ///
    /// # Errors
    ///
    /// As for [`CurveIndex::intersections`].
    pub fn intersections(
        &self,
        curve: &impl Curve<3>,
    ) -> Result<Vec<Intersection<[f64; 2], 3>>, Error> {
        self.meet(&CurveMap(curve, Item::QueryCurve(0)))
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
        self.pieces.meet(curve, 0, |id| SurfaceMap(&self.surfaces[id], Item::Surface(id)))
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

/// Answers each curve, given with its position.
pub(super) fn batch<Q: Curve<D> + Sync, R: Copy + Send + Sync, const D: usize>(
    curves: &[Q],
    name: fn(usize) -> Item,
    answer: impl Fn(&dyn Map<D>, usize) -> Result<Vec<R>, Error> + Sync,
) -> Result<Groups<R>, Error> {
    let answer = |index: usize| answer(&CurveMap(&curves[index], name(index)), index);
    let answers = parallel::tabulate(curves.len(), LEAST_PER_TASK, answer);
    let answers = answers.into_iter().collect::<Result<Vec<_>, Error>>()?;
    let in_order: Vec<usize> = (0..curves.len()).collect();
    let copy = |index: usize, all: &mut Vec<R>| all.extend_from_slice(&answers[index]);
    Ok(parallel::answer_all(&in_order, curves.len().max(1), 0, copy))
}

#[derive(Clone)]
struct PieceTree<const D: usize> {
    /// The safety boxes.
    tree: SkdTree<Aabb<f64, D>, f64, D>,
    /// For each box, its shape's id and its position among that shape's pieces.
    owners: Vec<(u32, u32)>,
    shapes: Vec<Pieces<D>>,
    tolerance: Tolerance,
}

impl<const D: usize> PieceTree<D> {
    fn new<M: Map<D>>(
        len: usize,
        map_of: impl Fn(usize) -> M + Sync,
        tolerance: Tolerance,
    ) -> Result<Self, Error> {
        let (tolerance, total) = (tolerance.checked()?, AtomicUsize::new(0));
        let check_room = || match total.load(Ordering::Relaxed) {
            ..=MAX_PIECES => Ok(()),
            _ => Err(Error::new(Item::Input, Cause::TooManyPieces { limit: MAX_PIECES })),
        };
        // A task stops at its first error, so that a bad tolerance is refused at once.
        let task_len = parallel::task_len(len, LEAST_PER_TASK);
        let tasks = parallel::map((0..len).step_by(task_len), |first| {
            let cut = |id: usize| {
                check_room()?;
                let pieces = Pieces::of(&map_of(id), tolerance)?;
                total.fetch_add(pieces.cells.len(), Ordering::Relaxed);
                Ok(pieces)
            };
            (first..len.min(first + task_len)).map(cut).collect::<Result<Vec<_>, Error>>()
        });
        check_room()?;
        let mut shapes = Vec::with_capacity(len);
        tasks.into_iter().try_for_each(|task| task.map(|pieces| shapes.extend(pieces)))?;

        let owners = (0..).zip(&shapes).flat_map(|(id, shape): (u32, &Pieces<D>)| {
            (0..shape.cells.len() as u32).map(move |piece| (id, piece))
        });
        let owners: Vec<(u32, u32)> = owners.collect();
        let boxes = parallel::tabulate(owners.len(), 1024 * LEAST_PER_TASK, |index| {
            let (id, piece) = owners[index];
            let shape = &shapes[id as usize];
            supported_part(shape.cells[piece as usize].bounds(shape.blur))
        });
        Ok(Self { tree: SkdTree::new(boxes)?, owners, shapes, tolerance })
    }

    fn cell(&self, index: u32) -> &Cell<D> {
        let (id, piece) = self.owners[index as usize];
        &self.shapes[id as usize].cells[piece as usize]
    }

    /// The curve's intersections with the shapes whose ids are `from` or more.
    fn meet<M: Map<D>>(
        &self,
        curve: &dyn Map<D>,
        from: usize,
        map_of: impl Fn(usize) -> M,
    ) -> Result<Vec<Intersection<Place, D>>, Error> {
        let spans = Pieces::of(curve, self.tolerance)?;
        let owner = |index: u32| self.owners[index as usize].0;
        let precision =
            |id: u32| Precision::new(self.tolerance, spans.blur.max(self.shapes[id as usize].blur));
        let search = |bounds: &Aabb<f64, D>, limit: usize, indices: &mut Vec<u32>| {
            let candidates = self.tree.candidates(bounds);
            indices.extend(candidates.filter(|&index| owner(index) as usize >= from).take(limit));
        };

        let mut zones: Vec<Zone> = Vec::new();
        let (gap, size_of) =
            (self.tolerance.gap_above(spans.blur), |index| self.cell(index).size());
        spans.candidates(curve, gap, search, size_of, |index, span| {
            let (id, cell) = (owner(index), self.cell(index));
            let pair = Pair { curve, target: &map_of(id as usize), id, precision: precision(id) };
            pair.find_zones(span, cell, &mut zones)
        })?;

        zones.sort_by_key(|zone| zone.id);
        let mut found = Vec::new();
        for zones in zones.chunk_by_mut(|a, b| a.id == b.id) {
            let (target, precision) = (map_of(zones[0].id as usize), precision(zones[0].id));
            found.extend(Visits { curve, target_of: &|_| &target, precision }.among(zones)?);
        }
        found.sort_by(|a, b| a.start().t.total_cmp(&b.start().t));
        Ok(found)
    }

    fn describe(&self, mut out: fmt::DebugStruct<'_, '_>) -> fmt::Result {
        out.field("len", &self.shapes.len()).field("pieces", &self.owners.len());
        out.field("tolerance", &self.tolerance).finish_non_exhaustive()
    }
}

/// A safety box may reach past the largest coordinate though its shape does not.
fn supported_part<const D: usize>(bounds: Aabb<f64, D>) -> Aabb<f64, D> {
    let [min, max]: [[f64; D]; 2] = [bounds.min(), bounds.max()].map(|corner| {
        array::from_fn(|axis| corner[axis].clamp(-f64::MAX_COORDINATE, f64::MAX_COORDINATE))
    });
    Aabb::new(min, max)
}
