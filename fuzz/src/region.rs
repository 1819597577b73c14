//! The built-in shapes of the plane.

use orthant_geom::{Aabb, Band, Circle, Ellipse, Polygon, Triangle};
use orthant_quadtree::Shape;

use crate::{Dice, Float, Queries, first_fault, points};

/// Enough for a polygon to group its edges into chains, and for a cell's list to take many pages.
const MOST_VERTICES: usize = 200;

/// Any built-in shape.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Region<T> {
    Box(Aabb<T, 2>),
    Triangle(Triangle<T, 2>),
    Polygon(Polygon<T>),
    Circle(Circle<T>),
    Ellipse(Ellipse<T>),
    Band(Band<T>),
}

impl<T: Float> Region<T> {
    /// A shape whose boundary is likely to pass through stored points.
    pub fn new(dice: &mut Dice, queries: Queries<T, 2>) -> Self {
        let at = queries.point(dice);
        match dice.below(7) {
            0 => Self::Box(Aabb::new(at, queries.point(dice))),
            1 => Self::Triangle(Triangle::new(at, queries.point(dice), queries.point(dice))),
            2 => Self::Circle(Circle::new(at, queries.radius(dice, at))),
            3 => {
                let radii = [0; 2].map(|_| queries.radius(dice, at));
                let turn = T::from_f64(f64::from(dice.byte()) / 32.0 * std::f64::consts::TAU);
                let angle = if dice.chance(16) { T::wild(dice) } else { turn };
                Self::Ellipse(Ellipse::new(at, radii, angle))
            }
            4 => {
                let line = path(dice, queries);
                let radius = queries.radius(dice, line.first().copied().unwrap_or(at));
                Self::Band(Band::new(line, radius).expect("the path is supported"))
            }
            _ => {
                let rings: Vec<_> = (0..=dice.below(3)).map(|_| path(dice, queries)).collect();
                Self::Polygon(Polygon::from_rings(rings).expect("the paths are supported"))
            }
        }
    }

    /// The shape itself.
    pub fn boxed(&self) -> Box<dyn Shape<T> + Sync> {
        match self.clone() {
            Self::Box(shape) => Box::new(shape),
            Self::Triangle(shape) => Box::new(shape),
            Self::Polygon(shape) => Box::new(shape),
            Self::Circle(shape) => Box::new(shape),
            Self::Ellipse(shape) => Box::new(shape),
            Self::Band(shape) => Box::new(shape),
        }
    }

    /// The same set of points as a polygon, if there is one.
    pub fn as_polygon(&self) -> Option<Polygon<T>> {
        match self {
            Self::Box(aabb) => Polygon::new(aabb.corners()).ok(),
            Self::Triangle(triangle) => Polygon::new(triangle.vertices()).ok(),
            Self::Polygon(polygon) => Some(polygon.clone()),
            _ => None,
        }
    }
}

fn path<T: Float>(dice: &mut Dice, queries: Queries<T, 2>) -> Vec<[T; 2]> {
    if dice.chance(80) {
        return points(dice, queries.lattice, MOST_VERTICES);
    }
    let vertices = (0..dice.below(8)).map(|_| queries.point(dice));
    vertices.filter(|&vertex| first_fault(&[vertex]).is_none()).collect()
}
