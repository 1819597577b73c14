//! Curves against a triangle mesh, whose own tree gives the candidates.

use alloc::vec::Vec;

use orthant_geom::{Aabb, Error, Groups, Item, Polygon, Scalar, Triangle, Vector};

use super::batch::batch;
use super::cell::Cell;
use super::map::{CurveMap, Map, Place, TriangleMap};
use super::pieces::{Pieces, blur_at};
use super::solver::{Pair, Precision, Visits};
use super::{Curve, Intersection, Tolerance};
use crate::Surface;
use crate::built_in::corners;
use crate::margin::Margin;
use crate::search::region::Region;
use crate::search::walk;

/// # Curves
impl<T: Scalar> Surface<T> {
    /// Each visit of `curve` to the mesh, in the order of `t`. One at an edge or a vertex is given
    /// once, with one of the triangles there, and a stretch may run over many triangles.
    ///
    /// ```
    /// use orthant_skd::Surface;
    /// use orthant_skd::curves::Bezier;
    ///
    /// let corners = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [4.0, 4.0, 0.0], [0.0, 4.0, 0.0]];
    /// let floor = Surface::new(corners, [[0, 1, 2], [0, 2, 3]])?;
    /// let dive = Bezier::new([[0.0, 0.0, 3.0], [2.0, 2.0, -5.0], [4.0, 4.0, 3.0]])?;
    /// let found = floor.curve_intersections(&dive, 0.01)?;
    /// assert_eq!(found.len(), 2);
    /// assert!(found[1].start().point.distance([3.0, 3.0, 0.0]) < 1e-12);
    /// # Ok::<(), orthant_geom::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A tolerance that is not positive, and those of
    /// [`CurveIndex::intersections`](super::CurveIndex::intersections).
    pub fn curve_intersections(
        &self,
        curve: &(impl Curve<3> + ?Sized),
        tolerance: impl Into<Tolerance>,
    ) -> Result<Vec<Intersection<[f64; 2], 3>>, Error> {
        self.meet(&CurveMap(&curve, Item::QueryCurve(0)), tolerance.into().checked()?)
    }

    /// The [`curve_intersections`](Self::curve_intersections) of each of many curves. With the
    /// `rayon` feature they are found on the current thread pool.
    ///
    /// # Errors
    ///
    /// That of the first curve that has one.
    pub fn curve_intersections_batch<Q: Curve<3> + Sync>(
        &self,
        curves: impl AsRef<[Q]>,
        tolerance: impl Into<Tolerance>,
    ) -> Result<Groups<Intersection<[f64; 2], 3>>, Error> {
        let tolerance = tolerance.into().checked()?;
        batch(curves.as_ref(), Item::QueryCurve, |curve, _| self.meet(curve, tolerance))
    }

    fn meet(
        &self,
        curve: &dyn Map<3>,
        tolerance: Tolerance,
    ) -> Result<Vec<Intersection<Place, 3>>, Error> {
        let spans = Pieces::of(curve, tolerance)?;
        let half = Polygon::new([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]])?;
        let map_of = |id: u32| TriangleMap { id, triangle: self.widened(id), half: &half };
        let search = |bounds: &Aabb<f64, 3>, limit: usize, ids: &mut Vec<u32>| {
            ids.extend(self.triangles_near(*bounds).take(limit));
        };
        let size_of = |id: u32| 0.5 * self.widened(id).bounds().size().length();

        let (mut zones, mut greatest_blur) = (Vec::new(), spans.blur);
        spans.candidates(curve, tolerance.gap_above(spans.blur), search, size_of, |id, span| {
            let (target, before) = (map_of(id), zones.len());
            let cell = Cell::new(&target, target.domain())?;
            let blur = spans.blur.max(blur_at(cell.magnitude()));
            let pair =
                Pair { curve, target: &target, id, precision: Precision::new(tolerance, blur) };
            pair.find_zones(span, &cell, &mut zones)?;
            if zones.len() > before {
                greatest_blur = greatest_blur.max(blur);
            }
            Ok(())
        })?;

        let mut ids: Vec<u32> = zones.iter().map(|zone| zone.id).collect();
        ids.sort_unstable();
        ids.dedup();
        let targets: Vec<TriangleMap<'_>> = ids.into_iter().map(map_of).collect();
        let target_of = |id: u32| &targets[targets.partition_point(|it| it.id < id)] as &dyn Map<3>;
        let precision = Precision::new(tolerance, greatest_blur);
        let is_by_mesh = |t: f64, distance: f64| {
            let (point, reach) = (curve.jet([t, 0.0])?.point, Vector::new([distance; 3]));
            for id in self.triangles_near(Aabb::new(point - reach, point + reach)) {
                if (Pair { curve, target: &map_of(id), id, precision }).distance(t)? <= distance {
                    return Ok(true);
                }
            }
            Ok(false)
        };
        Visits { curve, target_of: &target_of, is_by_mesh: Some(&is_by_mesh), precision }
            .among(&mut zones)
    }

    /// The triangles whose own boxes meet this one. Safety boxes would only add work.
    fn triangles_near(&self, bounds: Aabb<f64, 3>) -> impl Iterator<Item = u32> {
        let bounds = narrowed::<T>(bounds);
        let is_near = move |triangle: &Triangle<T, 3>| triangle.bounds().intersects(&bounds);
        walk::passing(self.tree(), Region::meeting(&bounds), Margin::NONE, is_near)
    }

    fn widened(&self, id: u32) -> Triangle<f64, 3> {
        let triangle = self.tree().get(id).expect("the tree gave this id");
        let [a, b, c] = corners(triangle);
        Triangle::new(a, b, c)
    }
}

/// Rounding keeps order, so this meets every box of `T` that the original meets.
fn narrowed<T: Scalar>(bounds: Aabb<f64, 3>) -> Aabb<T, 3> {
    Aabb::new(bounds.min().coords().map(T::from_f64), bounds.max().coords().map(T::from_f64))
}
