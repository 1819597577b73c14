//! Shapes that users write, and the checker of their contract.

use std::cell::Cell;

use orthant_geom::{Aabb, Band, Circle, Ellipse, Point, Polygon, Scalar, Segment, Triangle};
use orthant_quadtree::{Coverage, PackedQuadtree, Shape, ShapeFault, check_shape};

use crate::inputs::{Inputs, lattice, uniform};
use crate::oracle::{AnyShape, Forest};

type Xy = Point<f64, 2>;

/// Hides a shape's overrides, so that a search has only its three methods, its further edge points
/// and its convexity to go by.
struct Plain<S>(S);

impl<T: Scalar, S: Shape<T>> Shape<T> for Plain<S> {
    fn contains_point(&self, point: Point<T, 2>) -> bool {
        self.0.contains_point(point)
    }

    fn intersects_segment(&self, segment: Segment<T, 2>) -> bool {
        self.0.intersects_segment(segment)
    }

    fn edge_point(&self) -> Point<T, 2> {
        self.0.edge_point()
    }

    fn for_each_edge_point(&self, visit: &mut dyn FnMut(Point<T, 2>)) {
        self.0.for_each_edge_point(visit);
    }

    fn is_convex(&self) -> bool {
        self.0.is_convex()
    }
}

#[derive(Clone, Copy, PartialEq, Default)]
enum Flaw {
    #[default]
    None,
    OnlyOuterEdgePoint,
    OnlyInnerEdgePoint,
    EdgePointsOffTheBoundary,
    SegmentTestIgnoresHole,
    SegmentTestLooksOnlyAtEnds,
    HoleTestLooksOnlyAtEnds,
    BoundsTooSmall,
    ClaimsConvexity,
    ClassifiesByCorners,
    BatchSkipsRemainder,
}

/// A ring of radius 0.4 in the middle of the unit square, or with no hole a disc. It counts calls.
#[derive(Default)]
struct Annulus {
    hole: Option<f64>,
    flaw: Flaw,
    point_tests: Cell<usize>,
    segment_tests: Cell<usize>,
}

const CENTER: [f64; 2] = [0.5, 0.5];

impl Annulus {
    fn new(hole: Option<f64>, flaw: Flaw) -> Self {
        Self { hole, flaw, ..Self::default() }
    }

    fn circles(&self) -> impl Iterator<Item = Circle> {
        [0.4].into_iter().chain(self.hole).map(|radius| Circle::new(CENTER, radius))
    }
}

impl Shape for Annulus {
    fn contains_point(&self, point: Xy) -> bool {
        self.point_tests.update(|calls| calls + 1);
        (self.hole.unwrap_or(0.0)..=0.4).contains(&point.distance(CENTER))
    }

    fn intersects_segment(&self, segment: Segment<f64, 2>) -> bool {
        self.segment_tests.update(|calls| calls + 1);
        if self.flaw == Flaw::SegmentTestLooksOnlyAtEnds {
            return self.contains_point(segment.start()) != self.contains_point(segment.end());
        }
        if self.flaw == Flaw::HoleTestLooksOnlyAtEnds {
            let in_hole = |end: Xy| end.distance(CENTER) < self.hole.unwrap_or(0.0);
            return in_hole(segment.start()) != in_hole(segment.end())
                || Circle::new(CENTER, 0.4).intersects_segment(segment);
        }
        let pieces = if self.flaw == Flaw::SegmentTestIgnoresHole { 1 } else { 2 };
        self.circles().take(pieces).any(|circle| circle.intersects_segment(segment))
    }

    fn edge_point(&self) -> Xy {
        Point::new([0.9, 0.5])
    }

    fn for_each_edge_point(&self, visit: &mut dyn FnMut(Xy)) {
        let points = self.circles().map(|circle| circle.edge_point());
        match self.flaw {
            Flaw::OnlyOuterEdgePoint => points.take(1).for_each(visit),
            Flaw::OnlyInnerEdgePoint => points.skip(1).for_each(visit),
            Flaw::EdgePointsOffTheBoundary => visit(Point::new([0.8, 0.5])),
            _ => points.for_each(visit),
        }
    }

    fn search_box(&self) -> Aabb<f64, 2> {
        Circle::new(CENTER, if self.flaw == Flaw::BoundsTooSmall { 0.39 } else { 0.4 }).bounds()
    }

    fn is_convex(&self) -> bool {
        self.flaw == Flaw::ClaimsConvexity
    }

    fn classify(&self, cell: Aabb<f64, 2>) -> Coverage {
        match self.flaw {
            Flaw::ClassifiesByCorners
                if !cell.corners().iter().any(|&at| self.contains_point(at)) =>
            {
                Coverage::Outside
            }
            _ => Plain(self).classify(cell),
        }
    }

    fn contains_points(&self, xs: &[f64], ys: &[f64], inside: &mut [bool]) {
        let len = if self.flaw == Flaw::BatchSkipsRemainder { xs.len() / 4 * 4 } else { xs.len() };
        Plain(self).contains_points(&xs[..len], &ys[..len], &mut inside[..len]);
    }
}

fn unit_square() -> Aabb<f64, 2> {
    Aabb::new([0.0, 0.0], [1.0, 1.0])
}

/// Boxes, triangles and polygons have exact tests, so they are owed brute force even on the boundary.
#[test]
fn exact_methods_alone_give_exact_answers() {
    fn check<T: Scalar>(seed: u64) {
        let mut inputs = Inputs::<T>::new(seed);
        let forest = Forest::new(&inputs.points(200), inputs.bucket_size());
        let exact = inputs
            .shapes()
            .into_iter()
            .zip([true, true, false, true, true])
            .filter(|&(_, exact)| exact);
        forest.check_ranges(
            &exact.map(|(shape, _)| Box::new(Plain(shape)) as AnyShape<T>).collect::<Vec<_>>(),
        );
    }
    (0..150).for_each(|seed| _ = (check::<f32>(seed), check::<f64>(seed)));
}

fn built_in_shapes() -> Vec<AnyShape<f64>> {
    let loop_with_a_hole = [[0.2, 0.2], [0.8, 0.25], [0.7, 0.8], [0.25, 0.7], [0.3, 0.1]];
    let rings = [
        &loop_with_a_hole[..],
        &[[0.4, 0.4], [0.6, 0.4], [0.5, 0.6]],
        &[[0.85, 0.85], [0.95, 0.9], [0.9, 0.95]],
    ];
    vec![
        Box::new(Aabb::new([0.25, 0.25], [0.75, 0.5])),
        Box::new(Aabb::new([0.25, f64::NEG_INFINITY], [f64::INFINITY, 0.5])),
        Box::new(Circle::new(CENTER, 0.3)),
        Box::new(Triangle::new([0.1, 0.1], [0.9, 0.5], [0.9, 0.52])),
        Box::new(Ellipse::new(CENTER, [0.45, 0.02], 0.7)),
        Box::new(Ellipse::new(CENTER, [f64::INFINITY, 0.1], 2.0)),
        Box::new(Polygon::from_rings(rings).unwrap()),
        Box::new(Band::new(loop_with_a_hole, 0.05).unwrap()),
    ]
}

#[test]
fn the_built_in_shapes_keep_the_contract() {
    let forest = Forest::new(&uniform(20_000), 16);
    for shape in built_in_shapes() {
        assert_eq!(check_shape(&shape, unit_square()), Ok(()));
        assert!(forest.range(Plain(shape)).len() > 100);
    }
    let circle = Circle::new([1.0f32, 2.0], 3.0);
    assert_eq!(check_shape(&circle, circle.bounds()), Ok(()));
}

#[test]
fn a_segment_wholly_inside_does_not_meet_the_boundary() {
    let segment = Segment::new([0.49, 0.49], [0.51, 0.5]);
    assert!(!Circle::new(CENTER, 0.3).intersects_segment(segment));
    assert!(!Ellipse::new(CENTER, [0.3, 0.1], 1.0).intersects_segment(segment));
    assert!(!Band::new([[0.0, 0.5], [1.0, 0.5]], 0.1).unwrap().intersects_segment(segment));
    assert!(!unit_square().intersects_segment(segment));
}

#[test]
fn covered_cells_are_taken_untested_and_convexity_spares_segment_tests() {
    let tree = PackedQuadtree::builder().bucket_size(32).build(uniform(200_000)).unwrap();
    let (plain, convex) =
        (Annulus::new(None, Flaw::None), Annulus::new(None, Flaw::ClaimsConvexity));
    let expected = tree.count(&Circle::new(CENTER, 0.4));
    assert_eq!([tree.count(&Plain(&plain)), tree.count(&convex as &dyn Shape)], [expected; 2]);
    assert!(plain.point_tests.get() < expected / 5);
    assert!(convex.segment_tests.get() < plain.segment_tests.get() * 2 / 3);
}

#[test]
fn the_iterator_works_only_as_far_as_it_is_read() {
    let tree = PackedQuadtree::builder().bucket_size(8).build(uniform(200_000)).unwrap();
    let [first, all] = [1, usize::MAX].map(|wanted| {
        let shape = Annulus::new(None, Flaw::None);
        tree.range(&shape).take(wanted).for_each(drop);
        shape.point_tests.get()
    });
    assert!(first * 20 < all, "{first} of {all}");
}

#[test]
fn a_hole_within_one_cell_needs_its_own_edge_point() {
    let points: Vec<_> =
        lattice(41).into_iter().map(|point| point.map(|steps| 0.45 + steps / 200.0)).collect();
    let tree = PackedQuadtree::new(&points).unwrap();
    assert_eq!(tree.count(&Annulus::new(Some(0.001), Flaw::None)), points.len() - 1);
    assert_eq!(tree.count(&Annulus::new(Some(0.001), Flaw::OnlyOuterEdgePoint)), points.len());
}

#[test]
fn the_checker_catches_an_annulus_with_one_edge_point() {
    for hole in [0.01, 0.2, 0.39] {
        assert_eq!(check_shape(&Annulus::new(Some(hole), Flaw::None), unit_square()), Ok(()));
        for (flaw, radius) in [(Flaw::OnlyOuterEdgePoint, hole), (Flaw::OnlyInnerEdgePoint, 0.4)] {
            let fault = check_shape(&Annulus::new(Some(hole), flaw), unit_square()).unwrap_err();
            let ShapeFault::PieceWithoutEdgePoint(near) = fault else { panic!("{fault}") };
            assert!((near.distance(CENTER) - radius).abs() < 0.004);
        }
    }
}

#[test]
fn the_checker_names_each_other_fault() {
    for (flaw, words) in [
        (Flaw::EdgePointsOffTheBoundary, "has no edge point"),
        (Flaw::SegmentTestIgnoresHole, "intersects_segment is false"),
        (Flaw::SegmentTestLooksOnlyAtEnds, "intersects_segment is false"),
        (Flaw::BoundsTooSmall, "outside its bounds"),
        (Flaw::ClaimsConvexity, "is_convex is true"),
        (Flaw::ClassifiesByCorners, "classify says Outside"),
        (Flaw::BatchSkipsRemainder, "contains_points and contains_point disagree"),
    ] {
        let fault = check_shape(&Annulus::new(Some(0.2), flaw), unit_square()).unwrap_err();
        assert!(fault.to_string().contains(words), "{fault}");
    }
    for window in [Aabb::everything(), Aabb::new([5.0, 5.0], [6.0, 6.0]), Aabb::new(CENTER, CENTER)]
    {
        assert_eq!(check_shape(&Annulus::default(), window), Err(ShapeFault::NoBoundaryInWindow));
    }
}

#[test]
fn the_checker_finds_a_hole_that_is_tested_only_at_the_ends_of_a_segment() {
    for hole in [0.012, 0.05, 0.162, 0.3] {
        let outcome =
            check_shape(&Annulus::new(Some(hole), Flaw::HoleTestLooksOnlyAtEnds), unit_square());
        assert!(matches!(outcome, Err(ShapeFault::MissedCrossing(_))), "{hole}: {outcome:?}");
    }
}

#[test]
fn the_checker_passes_a_sound_shape_that_is_only_some_floats_wide() {
    for circle in [Circle::<f32>::new([5e5, 4e6], 100.0), Circle::new([100.0, 40.0], 0.001)] {
        assert_eq!(check_shape(&circle, circle.bounds()), Ok(()));
    }
}
