//! Refinement against brute force, and what must hold of any.

use std::f64::consts::PI;

use orthant_geom::{Aabb, Point, Polygon, Segment, Triangle};
use orthant_mesh::refine::{Balance, Class, CutRule, Geometry, Grid, Refinement};
use orthant_skd::{Element, Meets, SkdTree, Surface};
use rand::RngExt;

use crate::inputs::{Facet, Inputs, cube, even_grid, flipped, for_seeds, spindle, square, surface};
use crate::oracle::Oracle;

/// Refines a geometry that has the elements of `tree`, and checks the result and its limit.
fn check<E: Element<f64, D> + Meets<Aabb<f64, D>>, const D: usize>(
    (grid, level): (Grid<D>, u8),
    (rule, balance): (CutRule, Balance),
    (geometry, tree): (&impl Geometry<D>, &SkdTree<E, f64, D>),
    holds: &dyn Fn([f64; D]) -> bool,
) {
    let is_cut = |cell: &Aabb<f64, D>| {
        tree.iter().any(|(id, element)| match rule {
            CutRule::Quick => tree.safety_box(id).unwrap().intersects(cell),
            _ => element.meets(cell),
        })
    };
    let builder = Refinement::builder().cut_rule(rule).balance(balance);
    let found = builder.build(&grid, geometry, level).unwrap();
    Oracle { is_cut: &is_cut, holds }.check(&found, level, balance);

    let within = |leaves| builder.max_leaves(leaves).build(&grid, geometry, level);
    assert!(within(found.leaf_count() - 1).is_err());
    assert_eq!(within(found.leaf_count()), Ok(found));
}

fn check_surface(layout: (Grid<3>, u8), options: (CutRule, Balance), solid: &Surface) {
    check(layout, options, (solid, solid.tree()), &|point| solid.contains_point(point));
}

fn small_layout(inputs: &mut Inputs) -> (Grid<3>, u8) {
    match inputs.rng.random_range(0..8) {
        0 => (inputs.grid(1), 4),
        1 => (inputs.grid(16), inputs.rng.random_range(0..2)),
        _ => (inputs.grid(2), inputs.rng.random_range(0..4)),
    }
}

#[test]
fn polygons_are_refined_as_by_brute_force() {
    for_seeds(150, |mut inputs| {
        let (polygon, options) = (inputs.polygon(), inputs.options());
        let layout = (inputs.grid(4), inputs.rng.random_range(0..6));
        let edges = SkdTree::new(polygon.edges().collect::<Vec<_>>()).unwrap();
        check(layout, options, (&polygon, &edges), &|point| polygon.contains_point(point));
    });
}

#[test]
fn closed_surfaces_are_refined_as_by_brute_force() {
    for_seeds(60, |mut inputs| {
        let mut facets = inputs.shells();
        if inputs.rng.random_bool(0.2) {
            facets[0] = flipped(&facets[0]);
        }
        check_surface(small_layout(&mut inputs), inputs.options(), &surface(facets));
    });
}

#[test]
fn open_surfaces_are_refined_as_by_brute_force() {
    for_seeds(30, |mut inputs| {
        let mut facets = inputs.shells();
        facets.retain(|_| inputs.rng.random_bool(0.85));
        check_surface(small_layout(&mut inputs), inputs.options(), &surface(facets));
    });
}

/// Deep enough that elements are handed down through several levels, and corners passed back up.
#[test]
fn deep_refinements_are_as_by_brute_force() {
    for_seeds(4, |mut inputs| {
        let (polygon, options) = (inputs.polygon(), (CutRule::Exact, Balance::None));
        let edges = SkdTree::new(polygon.edges().collect::<Vec<_>>()).unwrap();
        check((inputs.grid(3), 10), options, (&polygon, &edges), &|at| polygon.contains_point(at));
        check_surface((inputs.grid(1), 6), options, &surface(inputs.shells()));
    });
}

/// So many base cells that elements are handed down to them, not searched for.
#[test]
fn fine_base_grids_are_refined_as_by_brute_force() {
    for_seeds(16, |mut inputs| {
        let (polygon, level) = (inputs.polygon(), inputs.rng.random_range(0..3));
        let edges = SkdTree::new(polygon.edges().collect::<Vec<_>>()).unwrap();
        let (grid, options) =
            (inputs.fine_grid(&[1, 32, 45, 128]), (inputs.options().0, Balance::None));
        check((grid, level), options, (&polygon, &edges), &|at| polygon.contains_point(at));
        check_surface(
            (inputs.fine_grid(&[1, 8, 11, 16]), level),
            options,
            &surface(inputs.shells()),
        );
    });
}

/// Far from the gap, leaves take their class from their neighbours. Near it they must not.
#[test]
fn a_box_with_no_lid_ends_where_its_winding_number_is_a_half() {
    let open = surface(&cube(0.1, 0.83)[..10]);
    check_surface((even_grid(0.0, 1.0, 1), 6), (CutRule::Exact, Balance::None), &open);
    check_surface((even_grid(0.0, 1.0, 3), 3), (CutRule::Exact, Balance::Corners), &open);
}

/// Too many edges are open to bound their effect, so each leaf is asked about.
#[test]
fn loose_triangles_are_refined_as_by_brute_force() {
    let shrunk = |facet: &Facet| {
        let [a, b, c] = facet.vertices();
        Triangle::new(a, a + (b - a) * 0.99, a + (c - a) * 0.99)
    };
    let loose = surface(spindle(700).0.iter().map(shrunk).collect::<Vec<_>>());
    check_surface((even_grid(-1.1, 1.2, 2), 2), (CutRule::Exact, Balance::None), &loose);
}

#[test]
fn lines_and_points_are_refined_as_by_brute_force_and_have_no_inside() {
    for_seeds(40, |mut inputs| {
        let wires = [(); 2].map(|()| Segment::new(inputs.point(), inputs.point()));
        let tree = SkdTree::new(wires).unwrap();
        check((inputs.grid::<3>(3), 3), inputs.options(), (&tree, &tree), &|_| false);

        // Balance ripples furthest round a point.
        let specks = [(); 2].map(|()| Point::new(inputs.point())).map(|at| Segment::new(at, at));
        let tree = SkdTree::new(specks).unwrap();
        check((inputs.grid::<3>(4), 7), inputs.options(), (&tree, &tree), &|_| false);
    });
}

#[test]
fn the_leaf_at_a_point_is_the_first_that_holds_it() {
    for_seeds(30, |mut inputs| {
        let cells = Refinement::new(&inputs.grid(4), &inputs.polygon(), 4).unwrap();
        for _ in 0..30 {
            let point = inputs.point();
            let first = cells.leaves().find(|leaf| leaf.bounds().contains_point(point));
            assert_eq!(cells.leaf_at(point), first);
        }
        assert_eq!(cells.leaf_at([f64::NAN, 0.0]), None);
    });
}

#[test]
fn inside_and_cut_volumes_bracket_a_solid_and_close_in_on_it() {
    let (facets, volume) = spindle(40);
    let (solid, lines) = (surface(facets), [-1.3, -0.9, 0.2, 1.1]);
    let grid = Grid::new([lines; 3]).unwrap();
    let mut before = (0.0, f64::INFINITY);
    for level in 0..=6 {
        let [exact, quick] = [CutRule::Exact, CutRule::Quick].map(|rule| {
            let cells = Refinement::builder().cut_rule(rule).build(&grid, &solid, level).unwrap();
            let [inside, cut, outside] =
                [Class::Inside, Class::Cut, Class::Outside].map(|class| cells.volume(class));
            assert!((inside + cut + outside - 2.4_f64.powi(3)).abs() < 1e-13);
            (inside, inside + cut)
        });
        assert!([quick.0, exact.0, volume, exact.1, quick.1].is_sorted());
        assert!(before.0 <= exact.0 && exact.1 < before.1);
        // The gap halves once the cells are small beside the solid.
        let shrinkage = (exact.1 - exact.0) / (before.1 - before.0);
        assert!(level < 3 || shrinkage < 0.55, "{shrinkage} at level {level}");
        before = exact;
    }
    // Along each axis, the cut cells cover the solid's shadow twice, at most the widest cell deep.
    let (shadows, widest) = (2.0 + 2.0 + PI, 1.1 / 64.0);
    assert!(before.1 - before.0 < 2.0 * shadows * widest);
}

#[test]
fn inside_and_cut_areas_bracket_a_polygon_and_close_in_on_it() {
    let wedge = [[0.1, 0.1], [6.1, 0.1], [2.3, 5.1]];
    let pierced = Polygon::from_rings([&wedge[..], &square(2.0, 3.0)]).unwrap();
    for level in 0..=12 {
        let cells = Refinement::new(&even_grid(0.0, 7.0, 7), &pierced, level).unwrap();
        let (inside, cut) = (cells.volume(Class::Inside), cells.volume(Class::Cut));
        assert!(inside < 14.0 && 14.0 < inside + cut);
        // The outline is 30 long in steps along the axes, counting twice what lies on the grid.
        assert!(cut < 31.0 / f64::from(1 << level), "{cut} at level {level}");
    }
}

#[test]
#[cfg(feature = "rayon")]
fn the_result_is_the_same_on_any_number_of_threads() {
    let facets = spindle(40).0;
    for solid in [surface(&facets), surface(&facets[1..])] {
        let on_threads = |threads: usize| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let builder = Refinement::builder().balance(Balance::Edges);
            pool.install(|| builder.build(&even_grid(-1.1, 1.2, 3), &solid, 5)).unwrap()
        };
        let alone = on_threads(1);
        assert_eq!([on_threads(2), on_threads(5)], [alone.clone(), alone]);
    }
}
