//! What is refused, and in what words.

use std::fmt::Debug;
use std::sync::atomic::{AtomicUsize, Ordering};

use orthant_geom::{Aabb, Polygon};
use orthant_mesh::refine::{Balance, CutRule, Grid, Refinement};
use orthant_mesh::{Error, ErrorKind};
use orthant_skd::{Element, Meets, SkdTree};

use crate::inputs::{cube, even_grid, spindle, square, surface};

fn refusal(outcome: Result<impl Debug, Error>) -> String {
    message(outcome, ErrorKind::InvalidInput)
}

fn message(outcome: Result<impl Debug, Error>, kind: ErrorKind) -> String {
    let error = outcome.unwrap_err();
    assert_eq!(error.kind(), kind);
    error.to_string()
}

#[test]
fn a_faulty_line_is_named() {
    for (lines, cause) in [
        (&[][..], "there must be 1 to 1048576 cells, not 0"),
        (&[1.0], "there must be 1 to 1048576 cells, not 0"),
        (&[0.0, f64::NAN], "line 1 is at NaN, which is not within ±1e60"),
        (&[f64::NEG_INFINITY, 0.0], "line 0 is at -inf, which is not within ±1e60"),
        (&[0.0, 1e61], "line 1 is at 1e61, which is not within ±1e60"),
        (&[0.0, 2.0, 1.0], "line 2 is at 1.0, not above the one before, 2.0"),
        (&[-0.0, 0.0], "line 1 is at 0.0, not above the one before, -0.0"),
    ] {
        assert_eq!(
            refusal(Grid::new([&[0.0, 1.0][..], lines])),
            format!("the grid along y: {cause}")
        );
    }
}

#[test]
fn a_box_that_cannot_be_filled_is_refused() {
    let fill =
        |top: f64, layers| refusal(Grid::uniform(Aabb::new([1.0; 2], [2.0, top]), [1, layers]));
    assert_eq!(fill(f64::NAN, 1), "the grid's box: y is NaN");
    assert_eq!(fill(f64::INFINITY, 1), "the grid's box: y is infinite");
    assert!(fill(1.0, 1).contains("along y: line 1 is at 1.0, not above"));
    assert!(fill(1.0 + 1e-15, 100).contains("not above"));
    assert!(fill(2.0, 0).ends_with("cells, not 0"));
    assert!(fill(2.0, usize::MAX).ends_with(&format!("cells, not {}", usize::MAX)));
}

#[test]
fn a_level_that_the_floats_cannot_reach_is_refused() {
    let nothing = Polygon::new([[0.0; 2]; 0]).unwrap();
    for (min, max, deepest) in
        [(0.0, 1.0, 32), (1e9, 1e9 + 1.0, 20), (1.0, 1.0 + f64::EPSILON, 0), (0.0, 1e-305, 6)]
    {
        let grid = even_grid(min, max, 1);
        assert!(Refinement::new(&grid, &nothing, deepest).is_ok());
        for level in [deepest + 1, u8::MAX] {
            let expected = format!("level {level} is beyond this grid's deepest, {deepest}");
            assert_eq!(refusal(Refinement::new(&grid, &nothing, level)), expected);
        }
    }
}

#[test]
fn a_grid_that_is_over_the_limit_is_refused() {
    let outcome = Refinement::new(&even_grid(0.0, 1.0, 100_000), &surface(cube(0.2, 0.7)), 0);
    assert_eq!(
        message(outcome, ErrorKind::TooMany),
        "the grid has 1000000000000000 cells, over the limit of 20000000"
    );
}

/// Counting to this limit would take minutes.
#[test]
fn a_level_far_too_deep_is_refused_without_counting() {
    let (solid, outline) = (surface(spindle(500).0), Polygon::new(square(-0.9, 0.9)).unwrap());
    for rule in [CutRule::Exact, CutRule::Quick] {
        let builder = Refinement::builder().cut_rule(rule).max_leaves(usize::MAX);
        let outcome = builder.build(&even_grid(-1.0, 1.0, 4), &solid, 20);
        assert_eq!(
            message(outcome, ErrorKind::TooMany),
            "level 20 needs more leaves than the limit of 4294967295"
        );
    }
    let outcome =
        Refinement::builder().max_leaves(usize::MAX).build(&even_grid(-1.0, 1.0, 4), &outline, 32);
    assert_eq!(
        message(outcome, ErrorKind::TooMany),
        "level 32 needs more leaves than the limit of 4294967295"
    );
}

#[test]
fn copies_of_an_element_do_not_count_against_the_limit() {
    let (grid, once) = (even_grid(0.0, 1.0, 1), cube(0.1, 0.9));
    let leaves = Refinement::new(&grid, &surface(&once), 4).unwrap().leaf_count();
    let outcome =
        Refinement::builder().max_leaves(leaves).build(&grid, &surface(once.repeat(21)), 4);
    assert_eq!(outcome.unwrap().leaf_count(), leaves);
}

/// It fills the plane, and counts how often it is asked.
#[derive(Clone)]
struct Everywhere<'a>(&'a AtomicUsize);

impl Element<f64, 2> for Everywhere<'_> {
    fn bounds(&self) -> Aabb<f64, 2> {
        Aabb::new([-9.0; 2], [9.0; 2])
    }
}

impl Meets<Aabb<f64, 2>> for Everywhere<'_> {
    fn meets(&self, _: &Aabb<f64, 2>) -> bool {
        self.0.fetch_add(1, Ordering::Relaxed);
        true
    }
}

#[test]
fn counting_stops_soon_after_the_limit() {
    let tests = AtomicUsize::new(0);
    let tree = SkdTree::new([Everywhere(&tests)]).unwrap();
    let builder = Refinement::builder().balance(Balance::Faces).max_leaves(100_000);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    let outcome = pool.install(|| builder.build(&even_grid(0.0, 1.0, 1), &tree, 32));
    assert_eq!(
        message(outcome, ErrorKind::TooMany),
        "level 32 needs more leaves than the limit of 100000"
    );
    assert!(tests.into_inner() < 200_000);
}
