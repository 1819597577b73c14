//! What a search needs to know about a region.

mod built_in;
mod check;
mod classify;
mod pointers;

use orthant_geom::{Aabb, Point, Scalar, Segment};

pub use check::{ShapeFault, check_shape};

use crate::range::Search;
use crate::range::probes::CustomProbe;

/// A closed region of the plane that a quadtree can search.
///
/// The three required methods are enough for any region whose boundary is in one piece. If the
/// boundary meets no side of a cell and the edge point is not in it, the cell is wholly inside or
/// wholly outside, and none of its points is tested. A region with holes or islands must also
/// override [`for_each_edge_point`](Self::for_each_edge_point). The other methods only add speed.
///
/// A search gives what [`contains_point`](Self::contains_point) gives, except perhaps within
/// rounding of the boundary. Test an implementation with [`check_shape`].
///
/// [`Aabb`], [`Circle`](orthant_geom::Circle), [`Triangle`](orthant_geom::Triangle),
/// [`Polygon`](orthant_geom::Polygon), [`Ellipse`](orthant_geom::Ellipse) and
/// [`Band`](orthant_geom::Band) are built in, and their searches have no such exception.
///
/// A reference, a `Box`, an `Rc` or an `Arc` is the shape that it points to. So with this trait in
/// scope, `contains_point` on a `&&Circle` is the trait's, which takes a [`Point`] and no array.
///
/// ```
/// use orthant_geom::{Point, Segment};
/// use orthant_quadtree::{PackedQuadtree, Shape};
///
/// /// Everything on or above the line y = x.
/// struct UpperLeft;
///
/// impl Shape for UpperLeft {
///     fn contains_point(&self, point: Point<f64, 2>) -> bool {
///         point.y() >= point.x()
///     }
///
///     fn intersects_segment(&self, segment: Segment<f64, 2>) -> bool {
///         let [a, b] = [segment.start(), segment.end()].map(|end| end.y() - end.x());
///         a.min(b) <= 0.0 && a.max(b) >= 0.0
///     }
///
///     fn edge_point(&self) -> Point<f64, 2> {
///         Point::new([0.0, 0.0])
///     }
/// }
///
/// let tree = PackedQuadtree::new([[0.0, 1.0], [2.0, 2.0], [5.0, 1.0]])?;
/// assert_eq!(tree.count(&UpperLeft), 2);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
pub trait Shape<T: Scalar = f64> {
    /// Whether the point is inside or on the boundary.
    fn contains_point(&self, point: Point<T, 2>) -> bool;

    /// True if the segment touches the boundary. One that lies wholly inside does not. A needless
    /// `true` costs a search only time.
    fn intersects_segment(&self, segment: Segment<T, 2>) -> bool;

    /// Any point on the boundary.
    fn edge_point(&self) -> Point<T, 2>;

    /// Gives a point on each piece of the boundary: the outline, and every hole and island. Further
    /// points of the shape cost only time.
    fn for_each_edge_point(&self, visit: &mut dyn FnMut(Point<T, 2>)) {
        visit(self.edge_point());
    }

    /// A box that holds the shape. Cells outside it are dropped without a test. By default it is
    /// the whole plane.
    fn search_box(&self) -> Aabb<T, 2> {
        Aabb::everything()
    }

    /// Whether the shape is convex, so that a cell whose corners are inside needs no segment test.
    fn is_convex(&self) -> bool {
        false
    }

    /// How much of a cell the shape covers. [`Coverage::Partial`] is always a safe answer. The
    /// default works it out from the methods above.
    fn classify(&self, cell: Aabb<T, 2>) -> Coverage {
        classify::from_boundary(self, cell)
    }

    /// Tests many points of one leaf at once: sets `inside[i]` to whether the shape contains
    /// `(xs[i], ys[i])`. The slices have one length.
    #[inline(always)]
    fn contains_points(&self, xs: &[T], ys: &[T], inside: &mut [bool]) {
        for ((&x, &y), inside) in xs.iter().zip(ys).zip(inside) {
            *inside = self.contains_point(Point::new([x, y]));
        }
    }

    /// How the built-in shapes reach their vector kernels, also from behind `dyn`.
    #[doc(hidden)]
    fn search(&self, search: Search<'_, T>) {
        search.run(&CustomProbe(self));
    }
}

/// How much of a cell a [`Shape`] covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Coverage {
    /// None of it.
    Outside,
    /// Some of it, or it is not known.
    Partial,
    /// All of it, its sides included.
    Inside,
}
