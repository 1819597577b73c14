//! Every query, on trees of mixed shapes and of the two elements that have kernels of their own.

use std::fmt::Debug;

use orthant_fuzz::{Dice, Float, Lattice, Queries, first_fault, points, simplices, spoil};
use orthant_geom::{Aabb, Ball, Error, Item, Point, Segment, Triangle};
use orthant_skd::{Element, LazySkdTree, Locate, SkdTree, SplitRule};

use crate::oracle::{Forest, Settings};
use crate::shape::Shape;

/// The shapes of [`shape`] that are exact come first.
pub const EXACT_KINDS: usize = 4;
const KINDS: usize = 5;
/// The test of every pair takes the square of this.
const MOST_PAIRED: usize = 70;

pub fn shape<T: Float, const D: usize>(kind: usize, [a, b, c]: [[T; D]; 3]) -> Shape<T, D> {
    match kind {
        0 => Shape::Triangle(Triangle::new(a, b, c)),
        1 => Shape::Segment(Segment::new(a, b)),
        2 => Shape::Box(Aabb::new(a, b)),
        3 => Shape::Point(a.into()),
        _ => Shape::Ball(Ball::new(a, Point::new(a).distance(b))),
    }
}

fn settings<T: Float, const D: usize>(dice: &mut Dice, lattice: &Lattice<T, D>) -> Settings {
    let epsilon = match dice.below(8) {
        0..5 => None,
        5 | 6 => Some(lattice.length(dice.pick(&[0.0, 0.5, 1.0]))),
        _ => Some(T::wild(dice).abs()),
    };
    Settings {
        epsilon: epsilon.map(|epsilon| epsilon.supported().abs().into()),
        leaf_size: dice.pick(&[8, 8, 8, 1, 2, 3, 5, 7]),
        rule: dice.pick(&[SplitRule::Median, SplitRule::SurfaceArea]),
        mixed_units: dice.pick(&[false, false, false, true]),
    }
}

/// The trees, built or refitted to hold these elements.
fn forest<E: Element<T, D> + Copy + Send + Sync + Debug, T: Float, const D: usize>(
    dice: &mut Dice,
    lattice: &Lattice<T, D>,
    elements: Vec<E>,
) -> Forest<E, T, D> {
    let (settings, level) = (settings(dice, lattice), dice.vector_level());
    if elements.is_empty() || !dice.chance(40) {
        return Forest::at_levels(elements, settings, &[level]);
    }
    let (before, seeded) = (&elements[..=dice.below(elements.len())], &mut dice.seeded());
    let before = elements.iter().map(|_| seeded.pick(before)).collect();
    let mut forest = Forest::at_levels(before, settings, &[level]);
    forest.refit(elements, settings);
    forest
}

/// Whether there is a fault. If so, both trees must name it.
fn is_refused<E: Element<T, D> + Copy + Send + Sync, T: Float, const D: usize>(
    elements: &[E],
    vertices: &[[T; D]],
) -> bool {
    let Some((vertex, cause)) = first_fault(vertices) else { return false };
    let right = Error::new(Item::Element(vertex / (vertices.len() / elements.len())), cause);
    let errors = [SkdTree::new(elements).err(), LazySkdTree::new(elements).err()];
    assert_eq!(errors[0], errors[1]);
    assert_eq!(errors[0].as_ref().map(Error::item), Some(right.item()));
    // Of several faults in one element, any may be named.
    assert!(vertices.len() > elements.len() || errors[0] == Some(right));
    true
}

/// Shapes, and the points that made them.
fn shapes<T: Float, const D: usize>(
    dice: &mut Dice,
    lattice: &Lattice<T, D>,
    most: usize,
) -> (Vec<Shape<T, D>>, Vec<[T; D]>) {
    let vertices = simplices(dice, lattice, most);
    let (kinds, seeded) = ([0; 3].map(|_| dice.below(KINDS)), &mut dice.seeded());
    let shapes = vertices.iter().map(|&vertices| shape(seeded.pick(&kinds), vertices));
    // A ball may reach beyond the supported range, though its centre is within it.
    let fits = |it: &Shape<T, D>| {
        first_fault(&[it.bounds().min().coords(), it.bounds().max().coords()]).is_none()
    };
    (shapes.filter(fits).collect(), vertices.into_flattened())
}

pub fn of_shapes<T: Float, const D: usize>(dice: &mut Dice) {
    let lattice = &Lattice::<T, D>::new(dice);
    if dice.chance(50) {
        let [ours, theirs] = [0; 2].map(|_| {
            let (elements, _) = shapes(dice, lattice, MOST_PAIRED);
            forest(dice, lattice, elements)
        });
        return ours.check_pairs(&theirs);
    }
    let most = dice.pick(&[20, 100, 600]);
    let (elements, stored) = shapes(dice, lattice, most);
    let (mut forest, queries) =
        (forest(dice, lattice, elements), Queries { lattice, stored: &stored });
    for _ in 0..=dice.below(3) {
        let point = queries.point(dice);
        match dice.below(8) {
            0 | 1 => forest.check_nearest(point.into(), &[queries.limit(dice, point)]),
            2 | 3 => forest.check_ray(&queries.ray(dice)),
            4 => forest.check_shape(&Shape::Ball(Ball::new(point, queries.radius(dice, point)))),
            5 => dice.pick_any(&forest.elements).iter().for_each(|it| forest.check_shape(it)),
            _ => {
                let vertices = [point, queries.point(dice), queries.point(dice)];
                forest.check_shape(&shape(dice.below(EXACT_KINDS), vertices));
            }
        }
    }
}

pub fn of_points<T: Float, const D: usize>(dice: &mut Dice) {
    let lattice = &Lattice::<T, D>::new(dice);
    let most = dice.pick(&[100, 600, 5000]);
    let mut stored = points(dice, lattice, most);
    spoil(dice, &mut stored);
    if is_refused(&stored, &stored) {
        return;
    }
    let mut forest = forest(dice, lattice, stored.clone());
    let queries = Queries { lattice, stored: &stored };
    for _ in 0..=dice.below(3) {
        let point = queries.point(dice);
        forest.check_nearest(point.into(), &[queries.limit(dice, point)]);
    }
}

pub fn of_triangles(dice: &mut Dice) {
    let lattice = &Lattice::<f64, 3>::new(dice);
    let most = dice.pick(&[100, 600, 2000]);
    let mut vertices = simplices(dice, lattice, most);
    spoil(dice, vertices.as_flattened_mut());
    let triangles = Vec::from_iter(vertices.iter().map(|&[a, b, c]| Triangle::new(a, b, c)));
    if is_refused(&triangles, vertices.as_flattened()) {
        return;
    }
    let mut forest = forest(dice, lattice, triangles);
    let queries = Queries { lattice, stored: vertices.as_flattened() };
    for _ in 0..=dice.below(3) {
        let point = Point::new(queries.point(dice));
        match dice.below(4) {
            0 | 1 => forest.check_nearest(point, &[queries.limit(dice, point.coords())]),
            2 => forest.check_hits(&queries.ray(dice)),
            _ => {
                let found = forest.built[0].locate(point).map(|it| (it.id, it.coordinates));
                let mut found = Vec::from_iter(found);
                found.sort_by_key(|&(id, _)| id);
                let weights = forest.elements.iter().map(|it| it.local_coordinates(point));
                let right = (0..).zip(weights).filter_map(|(id, weights)| Some((id, weights?)));
                assert_eq!(found, Vec::from_iter(right), "{point:?}");
            }
        }
    }
}
