//! [`Shape`] for the regions of `orthant-geom`.
//!
//! A search goes straight to each one's probe. The other methods serve users who build their own
//! shapes out of these.

use orthant_geom::internal::{ellipse_map, polygon_chains, polygon_path};
use orthant_geom::{
    Aabb, Band, Circle, Ellipse, Point, Polygon, Scalar, Segment, Triangle, Vector,
};

use super::Shape;
use crate::range::Search;
use crate::range::probes::{
    BandProbe, BoxTests, CircleTests, ConvexProbe, EllipseTests, PolygonProbe,
};

/// An ellipse's segment test takes a thinner radius as this, which can only add a needless `true`.
const LEAST_RADIUS_IN_ROUNDINGS: f64 = 16.0;

/// The edge point of a shape that has no boundary. No cell holds it, and no box meets its box.
fn nowhere<T: Scalar>() -> Point<T, 2> {
    Point::new([T::nan(); 2])
}

/// The methods that only pass on what a convex shape already says of itself.
macro_rules! convex_methods {
    (|$shape:ident| $bounds:expr) => {
        #[inline]
        fn contains_point(&self, point: Point<T, 2>) -> bool {
            Self::contains_point(self, point)
        }

        fn search_box(&self) -> Aabb<T, 2> {
            let $shape = self;
            $bounds
        }

        fn is_convex(&self) -> bool {
            true
        }
    };
}

impl<T: Scalar> Shape<T> for Aabb<T, 2> {
    convex_methods!(|aabb| *aabb);

    fn intersects_segment(&self, segment: Segment<T, 2>) -> bool {
        let (min, max, reach) = (self.min(), self.max(), segment.bounds());
        let is_interior = (0..2).all(|i| min[i] < reach.min()[i] && reach.max()[i] < max[i]);
        if is_interior || !self.intersects(&reach) {
            return false;
        }
        // Clipping to the segment's own box makes an infinite box finite.
        let clipped = Aabb::new(
            [0, 1].map(|i| min[i].max(reach.min()[i])),
            [0, 1].map(|i| max[i].min(reach.max()[i])),
        );
        clipped.sides().iter().any(|side| side.intersects(&segment))
    }

    fn edge_point(&self) -> Point<T, 2> {
        if self.intersects(self) { self.min() } else { nowhere() }
    }

    #[inline]
    fn search(&self, search: Search<'_, T>) {
        search.run(&ConvexProbe(BoxTests(*self)));
    }
}

impl<T: Scalar> Shape<T> for Circle<T> {
    convex_methods!(|circle| Circle::bounds(circle));

    fn intersects_segment(&self, segment: Segment<T, 2>) -> bool {
        let [start, end] = [segment.start(), segment.end()].map(|end| self.center().distance(end));
        let nearest = segment.distance_to_point(self.center()).min(start).min(end);
        nearest <= self.radius() && self.radius() <= start.max(end)
    }

    fn edge_point(&self) -> Point<T, 2> {
        let east = self.center() + Vector::new([self.radius(), T::zero()]);
        if self.radius() >= T::zero() { east } else { nowhere() }
    }

    #[inline]
    fn search(&self, search: Search<'_, T>) {
        search.run(&ConvexProbe(CircleTests::new(*self)));
    }
}

impl<T: Scalar> Shape<T> for Ellipse<T> {
    convex_methods!(|ellipse| Ellipse::bounds(ellipse));

    fn intersects_segment(&self, segment: Segment<T, 2>) -> bool {
        let ends = [segment.start(), segment.end()];
        if self.contains_point(ends[0]) != self.contains_point(ends[1]) {
            return true;
        }
        // A radius far below the rounding of the offsets would map them to noise or infinity.
        let offsets = ends.map(|end| end - self.center());
        let magnitude = offsets.iter().fold(T::zero(), |sum, to| sum + to[0].abs() + to[1].abs());
        let least_radius = magnitude * T::epsilon() * T::from_f64(LEAST_RADIUS_IN_ROUNDINGS);
        let (axes, scales) = ellipse_map(self);
        let scales =
            scales.map(
                |scale| if scale * least_radius > T::one() { least_radius.recip() } else { scale },
            );
        let [start, end] = offsets.map(|offset| [0, 1].map(|i| offset.dot(axes[i]) * scales[i]));
        Circle::new(Point::default(), T::one()).intersects_segment(Segment::new(start, end))
    }

    fn edge_point(&self) -> Point<T, 2> {
        let (axes, scales) = ellipse_map(self);
        if scales[0].is_nan() { nowhere() } else { self.center() + axes[0] * self.radii()[0] }
    }

    fn search(&self, search: Search<'_, T>) {
        if let Some(tests) = EllipseTests::new(self) {
            search.run(&ConvexProbe(tests));
        }
    }
}

impl<T: Scalar> Shape<T> for Triangle<T, 2> {
    convex_methods!(|triangle| Triangle::bounds(triangle));

    fn intersects_segment(&self, segment: Segment<T, 2>) -> bool {
        self.is_finite() && self.edges().iter().any(|edge| edge.intersects(&segment))
    }

    fn edge_point(&self) -> Point<T, 2> {
        if self.is_finite() { self.vertices()[0] } else { nowhere() }
    }

    fn search(&self, search: Search<'_, T>) {
        let [a, b, c] = self.vertices();
        if self.is_finite() {
            let has_sketches = search.has_sketches();
            search.run(&PolygonProbe {
                path: &[a, b, c, a],
                ring_ends: &[4],
                chains: &[],
                has_sketches,
                bounds: self.bounds(),
            });
        }
    }
}

impl<T: Scalar> Shape<T> for Polygon<T> {
    fn contains_point(&self, point: Point<T, 2>) -> bool {
        Self::contains_point(self, point)
    }

    fn intersects_segment(&self, segment: Segment<T, 2>) -> bool {
        self.edges().any(|edge| edge.intersects(&segment))
    }

    fn edge_point(&self) -> Point<T, 2> {
        self.rings().next().map_or(nowhere(), |ring| ring[0])
    }

    fn for_each_edge_point(&self, visit: &mut dyn FnMut(Point<T, 2>)) {
        self.rings().for_each(|ring| visit(ring[0]));
    }

    fn search_box(&self) -> Aabb<T, 2> {
        self.bounds().unwrap_or(nowhere().into())
    }

    fn search(&self, search: Search<'_, T>) {
        let (path, ring_ends) = polygon_path(self);
        if let Some(bounds) = self.bounds() {
            let (chains, has_sketches) = (polygon_chains(self), search.has_sketches());
            search.run(&PolygonProbe { path, ring_ends, chains, has_sketches, bounds });
        }
    }
}

/// A polyline that loops gives its band holes, which are hard to find. So the outline round each
/// segment counts as a piece of the boundary, even where it runs inside the band.
impl<T: Scalar> Shape<T> for Band<T> {
    fn contains_point(&self, point: Point<T, 2>) -> bool {
        Self::contains_point(self, point)
    }

    fn intersects_segment(&self, segment: Segment<T, 2>) -> bool {
        self.segments().any(|spine| {
            let [start, end] = [segment.start(), segment.end()].map(|p| spine.distance_to_point(p));
            let [first, last] = [spine.start(), spine.end()].map(|p| segment.distance_to_point(p));
            let reaches =
                start.min(end).min(first).min(last) <= self.radius() || spine.intersects(&segment);
            reaches && T::zero() <= self.radius() && self.radius() <= start.max(end)
        })
    }

    fn edge_point(&self) -> Point<T, 2> {
        let line = Aabb::around(self.polyline().iter().copied());
        let eastmost =
            self.polyline().iter().find(|point| Some(point.x()) == line.map(|b| b.max().x()));
        eastmost.map_or(nowhere(), |&point| Circle::new(point, self.radius()).edge_point())
    }

    fn for_each_edge_point(&self, visit: &mut dyn FnMut(Point<T, 2>)) {
        for spine in self.segments() {
            let eastmost =
                if spine.start().x() > spine.end().x() { spine.start() } else { spine.end() };
            visit(Circle::new(eastmost, self.radius()).edge_point());
        }
    }

    fn search_box(&self) -> Aabb<T, 2> {
        self.bounds().unwrap_or(nowhere().into())
    }

    fn search(&self, search: Search<'_, T>) {
        if let Some(probe) = BandProbe::new(self) {
            search.run(&probe);
        }
    }
}
