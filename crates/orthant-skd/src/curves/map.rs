//! Curves, surfaces and triangles as the solver sees them: maps from a rectangle, with every value
//! checked. A curve's rectangle has no height, and its second derivative by v is zero.

use orthant_geom::{Aabb, Cause, Error, Item, Point, Polygon, Triangle, Vector};

use super::{Curve, ParametricSurface};

/// The parameters u and v.
pub(super) type Place = [f64; 2];
/// A rectangle of parameters.
pub(super) type Window = Aabb<f64, 2>;

/// Beyond this, the square of a derivative could overflow.
const MAX_DERIVATIVE: f64 = 1e150;

/// A point, with the derivatives there.
#[derive(Clone, Copy)]
pub(super) struct Jet<const D: usize> {
    pub point: Point<f64, D>,
    pub derivatives: [Vector<f64, D>; 2],
}

pub(super) trait Map<const D: usize> {
    /// What errors call it.
    fn item(&self) -> Item;

    fn unchecked_domain(&self) -> Window;

    fn unchecked_jet(&self, at: Place) -> Jet<D>;

    /// Of the second derivatives by uu, uv and vv.
    fn unchecked_bounds(&self, window: Window) -> [f64; 3];

    fn rounding_error(&self) -> f64 {
        0.0
    }

    fn region(&self) -> Option<&Polygon> {
        None
    }

    fn error(&self, cause: Cause) -> Error {
        Error::new(self.item(), cause)
    }

    fn checked_domain(&self) -> Result<Window, Error> {
        let (domain, expected) = (
            self.unchecked_domain(),
            "defined on a finite range of parameters, the lower end first",
        );
        match domain.min().validate().and(domain.max().validate()) {
            Ok(_) => Ok(domain),
            Err(_) => Err(self.error(Cause::OutOfRange { expected })),
        }
    }

    /// The domain of a shape that has been checked. It is a range even if the shape has changed since.
    fn domain(&self) -> Window {
        self.checked_domain().unwrap_or(interval(0.0, 0.0))
    }

    fn jet(&self, at: Place) -> Result<Jet<D>, Error> {
        let jet = self.unchecked_jet(at);
        jet.point.validate().map_err(|cause| self.error(cause))?;
        let mut components = jet.derivatives.iter().flat_map(|derivative| derivative.coords());
        match components.all(|component| component.abs() <= MAX_DERIVATIVE) {
            true => Ok(jet),
            false => Err(self.error(Cause::BadDerivative)),
        }
    }

    fn bounds(&self, window: Window) -> Result<[f64; 3], Error> {
        let bounds = self.unchecked_bounds(window);
        match bounds.iter().all(|bound| (0.0..=MAX_DERIVATIVE).contains(bound)) {
            true => Ok(bounds),
            false => Err(self.error(Cause::BadDerivative)),
        }
    }
}

/// The window of a curve's parameters.
pub(super) fn interval(start: f64, end: f64) -> Window {
    Aabb::new([start, 0.0], [end, 0.0])
}

/// The least and the greatest u of a window.
pub(super) fn ends(window: Window) -> [f64; 2] {
    [window.min().x(), window.max().x()]
}

/// The nearest place in a window.
pub(super) fn clamped(at: Place, window: Window) -> Place {
    [0, 1].map(|axis| at[axis].max(window.min()[axis]).min(window.max()[axis]))
}

pub(super) struct CurveMap<'a, const D: usize>(pub &'a dyn Curve<D>, pub Item);

impl<const D: usize> Map<D> for CurveMap<'_, D> {
    fn item(&self) -> Item {
        self.1
    }

    fn unchecked_domain(&self) -> Window {
        // A box would put a reversed range in order, and hide the mistake.
        let (start, end) = self.0.domain().into_inner();
        interval(start, if start <= end { end } else { f64::NAN })
    }

    fn unchecked_jet(&self, [t, _]: Place) -> Jet<D> {
        Jet { point: self.0.point(t), derivatives: [self.0.derivative(t), Vector::default()] }
    }

    fn unchecked_bounds(&self, window: Window) -> [f64; 3] {
        let [start, end] = ends(window);
        [self.0.second_derivative_bound(start..=end), 0.0, 0.0]
    }

    fn rounding_error(&self) -> f64 {
        self.0.rounding_error()
    }
}

pub(super) struct SurfaceMap<'a>(pub &'a dyn ParametricSurface, pub Item);

impl Map<3> for SurfaceMap<'_> {
    fn item(&self) -> Item {
        self.1
    }

    fn unchecked_domain(&self) -> Window {
        self.0.domain()
    }

    fn unchecked_jet(&self, at: Place) -> Jet<3> {
        Jet { point: self.0.point(at), derivatives: self.0.derivatives(at) }
    }

    fn unchecked_bounds(&self, window: Window) -> [f64; 3] {
        self.0.second_derivative_bounds(window)
    }

    fn rounding_error(&self) -> f64 {
        self.0.rounding_error()
    }

    fn region(&self) -> Option<&Polygon> {
        self.0.trimming_region()
    }
}

/// A triangle, as a parallelogram trimmed to the half at its first corner.
pub(super) struct TriangleMap<'a> {
    pub id: u32,
    pub triangle: Triangle<f64, 3>,
    pub half: &'a Polygon,
}

impl Map<3> for TriangleMap<'_> {
    fn item(&self) -> Item {
        Item::Face(self.id as usize)
    }

    fn unchecked_domain(&self) -> Window {
        Aabb::new([0.0, 0.0], [1.0, 1.0])
    }

    fn unchecked_jet(&self, [u, v]: Place) -> Jet<3> {
        let [a, b, c] = self.triangle.vertices();
        Jet { point: a + ((b - a) * u + (c - a) * v), derivatives: [b - a, c - a] }
    }

    /// The mesh has checked its vertices, and the fourth corner may be beyond their limit.
    fn jet(&self, at: Place) -> Result<Jet<3>, Error> {
        Ok(self.unchecked_jet(at))
    }

    fn unchecked_bounds(&self, _: Window) -> [f64; 3] {
        [0.0; 3]
    }

    fn region(&self) -> Option<&Polygon> {
        Some(self.half)
    }
}
