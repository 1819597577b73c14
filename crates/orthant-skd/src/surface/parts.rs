//! Several solids, and which of them holds a point.

use alloc::vec::Vec;
use core::fmt;

use orthant_geom::{Aabb, Error, Point, Scalar, Triangle};

use super::Surface;
use crate::SkdTree;
use crate::built_in::corners;
use crate::geometry::{Extent, cross, dot, minus, widen};

/// The parts of a model, each bounded by a [`Surface`]. They may nest or overlap. A part's id is its
/// position in the input.
///
/// ```
/// use orthant_skd::{Parts, Surface};
///
/// let solid = |near: f64, far: f64| {
///     let vertices = [[near; 3], [far, near, near], [near, far, near], [near, near, far]];
///     Surface::new(vertices, [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])
/// };
/// let parts = Parts::new([solid(0.0, 9.0)?, solid(1.0, 3.0)?])?;
/// assert_eq!(parts.containing([1.5; 3]).count(), 2);
/// assert_eq!([1.5, 0.5, -1.0].map(|at| parts.innermost([at; 3])), [Some(1), Some(0), None]);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[derive(Clone)]
pub struct Parts<T = f64> {
    surfaces: Vec<Surface<T>>,
    volumes: Vec<f64>,
    boxes: SkdTree<Aabb<T, 3>, T, 3>,
}

impl<T: Scalar> Parts<T> {
    /// Indexes the parts by their boxes.
    ///
    /// # Errors
    ///
    /// More than 2³⁰ parts.
    pub fn new(surfaces: impl IntoIterator<Item = Surface<T>>) -> Result<Self, Error> {
        let surfaces: Vec<Surface<T>> = surfaces.into_iter().collect();
        let boxes: Vec<Aabb<T, 3>> = surfaces.iter().map(tight_bounds).collect();
        let volumes =
            surfaces.iter().zip(&boxes).map(|(part, aabb)| volume(part, aabb.center())).collect();
        Ok(Self { boxes: SkdTree::builder().epsilon(0.0).build(boxes)?, surfaces, volumes })
    }

    /// The surfaces, in the order of their ids.
    pub fn surfaces(&self) -> &[Surface<T>] {
        &self.surfaces
    }

    /// The ids of the parts that [contain](Surface::contains_point) the point. An open part holds
    /// nothing beyond its box.
    pub fn containing(&self, point: impl Into<[T; 3]>) -> impl Iterator<Item = u32> {
        let point = Point::new(point);
        let near = self.boxes.candidates(&point);
        near.filter(move |&id| self.surfaces[id as usize].contains_point(point))
    }

    /// Of the parts that hold the point, the one of least volume, and of several the one with the
    /// lowest id. A volume is right only if the part's triangles all face one way.
    pub fn innermost(&self, point: impl Into<[T; 3]>) -> Option<u32> {
        let volume = |id: u32| self.volumes[id as usize];
        self.containing(point).min_by(|&a, &b| volume(a).total_cmp(&volume(b)).then(a.cmp(&b)))
    }
}

impl<T: Scalar> fmt::Debug for Parts<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Parts").field(&self.surfaces).finish()
    }
}

/// A surface with no triangles holds nothing, so any box will do for it.
fn tight_bounds<T: Scalar>(surface: &Surface<T>) -> Aabb<T, 3> {
    let boxes = surface.tree.iter().map(|(_, triangle)| Extent::of(&triangle.bounds()));
    boxes.reduce(|all, next| all.with(&next)).map_or(Point::default().into(), Extent::to_aabb)
}

/// Six times the volume of the cones from `apex` to the triangles.
fn volume<T: Scalar>(surface: &Surface<T>, apex: Point<T, 3>) -> f64 {
    let cone = |triangle: &Triangle<T, 3>| {
        let [a, b, c] = corners(triangle).map(|vertex| minus(&vertex, &widen(apex)));
        dot(&a, &cross(&b, &c))
    };
    surface.tree.iter().map(|(_, triangle)| cone(triangle)).sum::<f64>().abs()
}
