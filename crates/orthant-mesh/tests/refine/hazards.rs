//! Cases whose answers can be worked out by hand.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicUsize, Ordering};

use orthant_geom::{Aabb, Polygon, Segment, Triangle};
use orthant_mesh::refine::Class::{Cut, Inside, Outside};
use orthant_mesh::refine::{Balance, CutRule, Grid, Refinement};
use orthant_skd::{Element, Meets, SkdTree};

use crate::inputs::{BALANCES, cube, even_grid, flipped, square, surface};

fn volumes<const D: usize>(cells: &Refinement<D>) -> [f64; 3] {
    [Inside, Cut, Outside].map(|class| cells.volume(class))
}

#[test]
fn a_face_on_the_grid_cuts_the_cells_on_both_sides() {
    let cells = Refinement::new(&even_grid(0.0, 16.0, 4), &surface(cube(4.0, 12.0)), 2).unwrap();
    assert_eq!(volumes(&cells), [216.0, 1000.0 - 216.0, 4096.0 - 1000.0]);
}

#[test]
fn an_edge_or_a_corner_on_the_grid_cuts_every_cell_round_it() {
    let cut_volume = |a: [f64; 3], b: [f64; 3]| {
        let sliver = surface([Triangle::new(a, b, b)]);
        Refinement::new(&even_grid(0.0, 8.0, 2), &sliver, 2).unwrap().volume(Cut)
    };
    assert_eq!(cut_volume([4.0; 3], [4.0; 3]), 8.0);
    assert_eq!(cut_volume([4.0, 4.0, 0.5], [4.0, 4.0, 2.5]), 12.0);
    assert_eq!(cut_volume([8.0; 3], [9.0; 3]), 1.0);
    assert_eq!(cut_volume([8.0_f64.next_up(); 3], [9.0; 3]), 0.0);
}

/// The plane x + y + z = 48 meets the unit cells whose least corners sum to 45, 46, 47 or 48.
#[test]
fn a_slanted_face_through_corners_is_told_from_one_a_rounding_away() {
    let cut_volume = |reach: f64| {
        let face =
            Triangle::new([reach, -32.0, -32.0], [-32.0, reach, -32.0], [-32.0, -32.0, reach]);
        Refinement::new(&even_grid(0.0, 32.0, 1), &surface([face]), 5).unwrap().volume(Cut)
    };
    let with_sums = |sums: RangeInclusive<u32>| {
        (0..32 * 32 * 32).filter(|at| sums.contains(&(at % 32 + at / 32 % 32 + at / 1024))).count()
            as f64
    };
    assert_eq!(cut_volume(112.0), with_sums(45..=48));
    assert_eq!(cut_volume(112.0_f64.next_up()), with_sums(46..=48));
    assert_eq!(cut_volume(112.0_f64.next_down()), with_sums(45..=47));
}

#[test]
fn a_geometry_that_is_off_the_grid_splits_nothing_but_may_hold_it() {
    let grid = even_grid(0.0, 2.0, 2);
    for (facets, expected) in [
        (cube(-1.0, 3.0), [8.0, 0.0, 0.0]),
        (cube(3.0, 4.0), [0.0, 0.0, 8.0]),
        (Vec::new(), [0.0, 0.0, 8.0]),
    ] {
        let builder = Refinement::builder().balance(Balance::Corners);
        let cells = builder.build(&grid, &surface(facets), 30).unwrap();
        assert_eq!((cells.leaf_count(), volumes(&cells)), (8, expected));
    }
    let partly = Refinement::new(&grid, &surface(cube(-9.0, 1.1)), 2).unwrap();
    assert_eq!(volumes(&partly)[..2], [1.0, 1.25_f64.powi(3) - 1.0]);
}

#[test]
fn holes_and_islands_alternate() {
    let sizes = [[0.5, 15.5], [3.5, 12.5], [6.5, 9.5]];
    let rings = Polygon::from_rings(sizes.map(|[min, max]| square(min, max))).unwrap();
    let cells = Refinement::new(&even_grid(0.0, 16.0, 1), &rings, 4).unwrap();
    assert_eq!(cells.volume(Inside), (196.0 - 100.0) + 4.0);

    let [outer, cavity, island] = sizes.map(|[min, max]| cube(min, max));
    let inside = |cavity| {
        let solid = surface([outer.clone(), cavity, island.clone()].concat());
        Refinement::new(&even_grid(0.0, 16.0, 1), &solid, 4).unwrap().volume(Inside)
    };
    let hollow = (2744.0 - 1000.0) + 8.0;
    assert_eq!(inside(cavity.iter().map(flipped).collect()), hollow);
    assert_eq!(inside(cavity), hollow + (512.0 - 64.0));
}

#[test]
fn a_hole_within_one_leaf_cuts_it() {
    let pierced = Polygon::from_rings([square(-1.0, 9.0), square(2.4, 2.400001)]).unwrap();
    let cells = Refinement::new(&even_grid(0.0, 8.0, 2), &pierced, 2).unwrap();
    assert_eq!(volumes(&cells), [63.0, 1.0, 0.0]);
}

#[test]
fn the_quick_rule_cuts_all_of_a_safety_box() {
    let cut_area = |rule, epsilon: f64| {
        let line =
            SkdTree::builder().epsilon(epsilon).build([Segment::new([2.5, 2.6], [5.5, 5.6])]);
        let cells =
            Refinement::builder().cut_rule(rule).build(&even_grid(0.0, 8.0, 1), &line.unwrap(), 3);
        cells.unwrap().volume(Cut)
    };
    assert_eq!([0.0, 1.0].map(|epsilon| cut_area(CutRule::Exact, epsilon)), [7.0, 7.0]);
    assert_eq!([0.0, 1.0].map(|epsilon| cut_area(CutRule::Quick, epsilon)), [16.0, 36.0]);
}

#[test]
fn balance_reaches_into_other_base_cells() {
    // In the corner that all eight base cells share: 3 by a face, 3 by an edge and 1 by a point.
    let speck = surface(cube(0.99999, 0.999999));
    let counts = BALANCES.map(|balance| {
        let cells =
            Refinement::builder().balance(balance).build(&even_grid(0.0, 2.0, 2), &speck, 2);
        cells.unwrap().leaf_count()
    });
    assert_eq!(counts, [2, 5, 8, 9].map(|branches| 8 + 7 * branches));
}

#[test]
fn balance_holds_at_the_deepest_level() {
    let speck = surface([Triangle::new([1.0; 3], [1.0; 3], [1.0; 3])]);
    let builder = Refinement::builder().balance(Balance::Corners);
    let cells = builder.build(&even_grid(0.0, 2.0, 2), &speck, 32).unwrap();
    assert_eq!(cells.leaf_count(), 8 + 7 * 8 * 32);
}

#[test]
fn the_narrowest_cells_have_width_and_agree_on_their_corners() {
    let grid = Grid::new([vec![1e12, 1e12 + 0.7, 1e12 + 1.0], vec![-0.0, 0.1, 0.3]]).unwrap();
    assert_eq!(grid.max_level(), 8);
    let strip = Polygon::new([[1e12, 0.1], [1e12 + 1.0, 0.1]]).unwrap();
    let cells = Refinement::new(&grid, &strip, 8).unwrap();
    assert!(cells.leaves().all(|leaf| leaf.volume() > 0.0));
    let distinct = |axis: usize| {
        let ends = cells.leaves().flat_map(|leaf| [leaf.bounds().min(), leaf.bounds().max()]);
        ends.map(|end| end[axis].to_bits()).collect::<BTreeSet<u64>>().len()
    };
    assert_eq!([distinct(0), distinct(1)], [2 * 256 + 1, 2 * 9 + 1]);
}

/// A segment that counts how often it is looked at.
#[derive(Clone)]
struct Watched<'a>(Segment<f64, 2>, &'a AtomicUsize);

impl Element<f64, 2> for Watched<'_> {
    fn bounds(&self) -> Aabb<f64, 2> {
        self.1.fetch_add(1, Ordering::Relaxed);
        self.0.bounds()
    }
}

impl Meets<Aabb<f64, 2>> for Watched<'_> {
    fn meets(&self, cell: &Aabb<f64, 2>) -> bool {
        self.1.fetch_add(1, Ordering::Relaxed);
        self.0.meets(cell)
    }
}

/// Each box holds a million of the finest cells, and a search for each cell would meet them all.
#[test]
fn long_slanted_elements_cost_their_length_and_not_their_boxes() {
    let looks = AtomicUsize::new(0);
    let diagonal = |index: u32| {
        let shift = f64::from(index) * 1e-5;
        Watched(Segment::new([shift, 0.0], [1.0, 1.0 - shift]), &looks)
    };
    let tree = SkdTree::new((0..100).map(diagonal).collect::<Vec<_>>()).unwrap();
    for (rule, cells, level) in
        [(CutRule::Exact, 1, 10), (CutRule::Exact, 1024, 0), (CutRule::Quick, 1, 10)]
    {
        looks.store(0, Ordering::Relaxed);
        Refinement::builder()
            .cut_rule(rule)
            .build(&even_grid(0.0, 1.0, cells), &tree, level)
            .unwrap();
        let looks = looks.load(Ordering::Relaxed);
        assert!(looks < 100 * 1024 * 50, "{looks} by the {rule:?} rule from {cells} cells");
    }
}

/// It claims every cell that is over 1 wide, as a test that errs on the safe side may.
#[derive(Clone)]
struct Blurred([f64; 2]);

impl Element<f64, 2> for Blurred {
    fn bounds(&self) -> Aabb<f64, 2> {
        Aabb::new(self.0, self.0).grown(9.0)
    }
}

impl Meets<Aabb<f64, 2>> for Blurred {
    fn meets(&self, cell: &Aabb<f64, 2>) -> bool {
        cell.size()[0] > 1.0 || cell.contains_point(self.0)
    }
}

#[test]
fn a_cut_cell_with_no_cut_child_upsets_nothing() {
    let tree = SkdTree::new([Blurred([5.3, 6.7])]).unwrap();
    for balance in BALANCES {
        let cells = Refinement::builder().balance(balance).build(&even_grid(0.0, 8.0, 2), &tree, 6);
        let cells = cells.unwrap();
        assert!(cells.leaves().all(|leaf| leaf.level() >= 2));
        assert_eq!(
            (cells.volume(Cut), cells.leaf_at([5.3, 6.7]).unwrap().class()),
            (1.0 / 256.0, Cut)
        );
    }
}
