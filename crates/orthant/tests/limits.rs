//! Input past a limit gets an error that names it, without spending memory on the way.

#![cfg(target_os = "linux")]

use std::env;
use std::fmt::{Debug, Display};
use std::process::Command;

use orthant::quadtree::CellTree;
use orthant::skd::curves::{Bezier, CircularArc, CurveIndex};
use orthant::*;
use orthant_mesh::refine::{Grid, Refinement};
use orthant_mesh::remap::Samples;
use orthant_mesh::{ErrorKind, Mesh, PointCloud};

/// Of address space. An index of any of the inputs below would take many times as much.
const CAP_KIBIBYTES: u32 = 500_000;
const IS_CAPPED: &str = "ORTHANT_TEST_IS_CAPPED";

/// Runs a test in a process of its own, under the cap.
fn under_cap(test: fn()) {
    if env::var_os(IS_CAPPED).is_some() {
        return test();
    }
    let name = std::thread::current().name().unwrap().to_owned();
    let output = Command::new("sh")
        .args(["-c", &format!(r#"ulimit -v {CAP_KIBIBYTES} && exec "$0" --exact {name}"#)])
        .arg(env::current_exe().unwrap())
        // Each thread reserves address space, so their number must not follow the machine's.
        .envs([(IS_CAPPED, "1"), ("RAYON_NUM_THREADS", "2"), ("MALLOC_ARENA_MAX", "1")])
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(
        printed.contains("ok. 1 passed"),
        "{printed}{}",
        String::from_utf8_lossy(&output.stderr)
    );
}

#[track_caller]
fn assert_says<V: Debug>(outcome: Result<V, impl Display>, words: &str) {
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

/// A point, an element or a face that takes no memory, so that there can be billions.
#[derive(Clone, Copy)]
struct Nothing;

impl From<Nothing> for [f64; 2] {
    fn from(_: Nothing) -> Self {
        [0.0; 2]
    }
}

impl From<Nothing> for orthant_mesh::MeshElement {
    fn from(_: Nothing) -> Self {
        Self::Triangle([0; 3])
    }
}

impl Element<f64, 2> for Nothing {
    fn bounds(&self) -> Aabb<f64, 2> {
        Point::default().into()
    }
}

fn more_than(limit: usize) -> &'static [Nothing] {
    &[Nothing; 1 << 33][..=limit]
}

fn square() -> Aabb<f64, 2> {
    Aabb::new([0.0; 2], [1.0; 2])
}

#[test]
fn too_many_items_are_refused() {
    under_cap(|| {
        let (most, words) = (1 << 30, "room for only 1073741824 items");
        assert_says(PackedQuadtree::new(more_than(most)), words);
        assert_says(LazySkdTree::new(more_than(most)), words);
        assert_says(SkdTree::new(more_than(most)), words);
        assert_says(sweep::is_simple_polyline(more_than(most)), words);
        assert_says(CellTree::new(square(), more_than(1 << 31)), "room for only 2147483648 items");
        assert_says(Polygon::new(more_than((1 << 31) - 2)), "room for only 2147483647 items");
        assert_says(Band::new(more_than(u32::MAX as usize), 1.0), "room for only 4294967295 items");

        assert_says(Samples::new(more_than(most)), "over 1073741824 samples");
        assert_says(Mesh::new(more_than(most), Vec::new(), more_than(0)), "over 1073741824 nodes");
        let error = Mesh::new(more_than(0), vec![0.0], more_than(most)).unwrap_err();
        assert_eq!(
            (error.kind(), error.to_string()),
            (ErrorKind::TooMany, "over 1073741824 elements".into())
        );
    });
}

#[test]
fn too_many_cells_or_levels_are_refused() {
    under_cap(|| {
        let body = Polygon::new([[0.2, 0.2], [0.8, 0.3], [0.5, 0.9]]).unwrap();
        let grid = Grid::uniform(square(), [1, 1]).unwrap();
        assert_eq!(Refinement::new(&grid, &body, 30).unwrap_err().kind(), ErrorKind::TooMany);
        assert_says(
            Refinement::new(&grid, &body, 33),
            "level 33 is beyond this grid's deepest, 32",
        );
        let widest = Grid::uniform(square(), [1 << 20; 2]).unwrap();
        assert_says(
            Refinement::new(&widest, &body, 0),
            "1099511627776 cells, over the limit of 20000000",
        );
        assert_says(Grid::uniform(square(), [1, (1 << 20) + 1]), "1048576");

        let cloud =
            |level| PointCloud::builder().refine_within(square(), level).build([body.clone()]);
        assert_says(cloud(40), "refining to level 40 takes over 10000000 leaves");
        let outlined = PointCloud::builder().refine_near_bodies(0.0, 28).build([body.clone()]);
        assert_says(outlined, "refining to level 28 takes over 10000000 leaves");
        assert_says(cloud(60), "level 60 is beyond this domain's deepest");
    });
}

#[test]
fn too_many_pieces_of_a_curve_are_refused() {
    under_cap(|| {
        assert_says(
            CurveIndex::new([CircularArc::circle([0.0; 2], 1e9)], 1e-9),
            "more than 1048576 pieces",
        );
        let circles = vec![CircularArc::circle([0.0; 2], 1.0); 1000];
        assert_says(CurveIndex::new(circles, 1e-8), "more than 8388608 pieces");
        assert!(Bezier::new(more_than(31)).is_ok());
        assert_says(Bezier::new(more_than(32)), "from 1 to 32");
    });
}

#[cfg(feature = "serde")]
#[test]
fn a_saved_list_that_claims_to_be_huge_costs_nothing() {
    under_cap(|| {
        let index = "PackedQuadtree<f64, 2>";
        for claim in [1_u64 << 31, u64::MAX] {
            let file = postcard::to_allocvec(&(1_u32, index, 8_u64, claim, [0.5; 20])).unwrap();
            assert_says(postcard::from_bytes::<PackedQuadtree>(&file), "Hit the end");
        }
        let mut file = rmp_serde::to_vec(&(1, index, (8, [0_u8; 0]), 0)).unwrap();
        file.splice(file.len() - 2.., [0xdd, 0xff, 0xff, 0xff, 0xff]);
        assert_says(rmp_serde::from_slice::<PackedQuadtree>(&file), "failed to fill");
    });
}

#[test]
fn a_tree_works_in_the_fewest_dimensions_and_in_the_most() {
    fn find_in<const D: usize>() {
        let points: Vec<[f32; D]> = (0..300).map(|i| [i as f32; D]).collect();
        let tree =
            SkdTree::builder().split_rule(skd::SplitRule::SurfaceArea).build(points).unwrap();
        assert_eq!(tree.nearest([41.8; D]).map(|found| found.id), Some(42));
    }
    find_in::<1>();
    find_in::<256>();
}
