//! What a tree asks of its elements: one method to be indexed, and one more for each exact query.

use orthant_geom::{Aabb, Cause, Point, Scalar};

use crate::form::Form;

/// Anything with a bounding box. This is enough for a tree to hold it and to give candidates.
///
/// Points (also as plain arrays), segments, boxes, balls, triangles, tetrahedra and polygons are built
/// in. A reference, a `Box` or an `Arc` stands for the element that it points to.
///
/// ```
/// use orthant_geom::{Aabb, Point};
/// use orthant_skd::{Element, Meets, SkdTree};
///
/// #[derive(Clone)]
/// struct Diamond([f64; 2]);
///
/// impl Element<f64, 2> for Diamond {
///     fn bounds(&self) -> Aabb<f64, 2> {
///         Aabb::new(self.0, self.0).grown(1.0)
///     }
/// }
///
/// impl Meets<Point<f64, 2>> for Diamond {
///     fn meets(&self, point: &Point<f64, 2>) -> bool {
///         (point.x() - self.0[0]).abs() + (point.y() - self.0[1]).abs() <= 1.0
///     }
/// }
///
/// let tree = SkdTree::new([Diamond([0.0, 0.0]), Diamond([1.0, 1.0])])?;
/// let place = Point::new([0.9, 0.9]);
/// assert_eq!(tree.candidates(&place).count(), 2);
/// assert_eq!(tree.intersecting(&place).collect::<Vec<_>>(), [1]);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
pub trait Element<T: Scalar, const D: usize> {
    /// A box that holds all of the element, the same on every call. For the containment and
    /// exact-match queries to find the element, it must be the least such box to within ε.
    fn bounds(&self) -> Aabb<T, D>;

    /// Refuses an element for a fault that its box does not show. The tree checks the box itself.
    ///
    /// # Errors
    ///
    /// What is wrong. The tree adds which element it is.
    #[inline]
    fn check(&self) -> Result<(), Cause> {
        Ok(())
    }

    /// Lets a tree use its own code for a built-in shape.
    #[doc(hidden)]
    #[inline(always)]
    fn built_in_form(&self) -> Form<'_, T, D> {
        Form::Custom
    }

    /// A clone, or for a built-in shape a plain copy: its derived clone goes field by field.
    #[doc(hidden)]
    #[inline(always)]
    fn copy_for_tree(&self) -> Self
    where
        Self: Clone,
    {
        self.clone()
    }

    /// Adds a built-in shape's numbers to the checksum of a saved index.
    #[cfg(feature = "serde")]
    #[doc(hidden)]
    fn add_to_checksum(&self, _: &mut orthant_geom::internal::saved::Checksum) {}
}

/// The intersection relation. [`Element`] has an example.
pub trait Meets<Q: ?Sized> {
    /// Whether the two have a point in common.
    fn meets(&self, query: &Q) -> bool;
}

/// The enclosure relation.
pub trait Encloses<Q: ?Sized> {
    /// Whether every point of the query is a point of this element.
    fn encloses(&self, query: &Q) -> bool;
}

/// The containment relation.
pub trait ContainedIn<Q: ?Sized> {
    /// Whether every point of this element is a point of the query.
    fn is_contained_in(&self, query: &Q) -> bool;
}

/// The exact-match relation.
pub trait Matches<Q: ?Sized> {
    /// Whether the two are the same set of points, however their vertices are ordered.
    fn matches(&self, query: &Q) -> bool;
}

/// The adjacency relation.
pub trait AdjacentTo<Q: ?Sized> {
    /// Whether the two meet but their interiors do not.
    ///
    /// A built-in shape's interior is taken within the line, plane or space that it spans: a point
    /// is its own interior, a segment's lacks its ends, and a triangle's lacks its edges.
    fn is_adjacent_to(&self, query: &Q) -> bool;
}

/// An element whose distance from a point is known, for the nearest queries.
pub trait Proximity<T: Scalar, const D: usize> {
    /// The element's point nearest to `point`, which is `point` itself if the element holds it.
    fn nearest_point(&self, point: Point<T, D>) -> Point<T, D>;

    /// The distance that queries report and order by. It must be no less than the distance to the
    /// element's safety box. An element at a NaN distance is never found.
    #[inline]
    fn distance_to(&self, point: Point<T, D>) -> T {
        point.distance(self.nearest_point(point))
    }

    /// A shortcut for an element whose distance is costly: true only if it is surely above
    /// `distance`. The default never says so.
    #[inline]
    fn is_beyond(&self, point: Point<T, D>, distance: T) -> bool {
        let _ = (point, distance);
        false
    }
}

/// An element that a [`Trace`](crate::Trace), which is a ray or a segment, can hit.
///
/// ```
/// use orthant_geom::{Aabb, Ray, Segment};
/// use orthant_skd::{Element, HitBy, SkdTree, Trace};
///
/// /// The level line at this height, from x = -9 to 9.
/// #[derive(Clone)]
/// struct Shelf(f64);
///
/// impl Element<f64, 2> for Shelf {
///     fn bounds(&self) -> Aabb<f64, 2> {
///         Aabb::new([-9.0, self.0], [9.0, self.0])
///     }
/// }
///
/// impl<P: Trace<f64, 2>> HitBy<f64, P> for Shelf {
///     fn hit_by(&self, trace: &P) -> Option<f64> {
///         let t = (self.0 - trace.origin().y()) / trace.direction().y();
///         let x = trace.origin().x() + t * trace.direction().x();
///         ((0.0..=trace.max_t()).contains(&t) && x.abs() <= 9.0).then_some(t)
///     }
/// }
///
/// let tree = SkdTree::new([Shelf(4.0)])?;
/// assert_eq!(tree.first_hit(&Ray::new([0.0, 0.0], [1.0, 2.0])).map(|hit| hit.t), Some(2.0));
/// assert_eq!(tree.first_hit(&Segment::new([0.0, 0.0], [1.0, 8.0])).map(|hit| hit.t), Some(0.5));
/// # Ok::<(), orthant_geom::Error>(())
/// ```
pub trait HitBy<T: Scalar, P> {
    /// The least parameter at which the trace is in the element, so 0 if it starts there. It counts
    /// in lengths of a ray's direction, and from 0 to 1 along a segment.
    fn hit_by(&self, trace: &P) -> Option<T>;
}

/// An element with local coordinates.
pub trait Locate<T: Scalar, const D: usize> {
    /// For a triangle or a tetrahedron, the weight of each vertex: none negative, and 1 in all.
    type Coordinates;

    /// The point's local coordinates, if the element holds it.
    fn local_coordinates(&self, point: Point<T, D>) -> Option<Self::Coordinates>;
}
