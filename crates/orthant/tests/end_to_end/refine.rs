//! `refine`, run as a user runs it, and refinement round real solids.

use crate::readers::obj;
use crate::readers::solids::Mesh;
use crate::support::{Folder, data};
use orthant::{Aabb, Side, Surface};
use orthant_mesh::refine::{Balance, Class, Grid, Refinement};

/// Its volume is 4.5.
const CORNER: &str = "v 0 0 0\nv 3 0 0\nv 0 3 0\nv 0 0 3\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n";

/// The numbers on the line of the output that starts with a word.
fn numbers(output: &str, word: &str) -> Vec<f64> {
    let line = output.lines().find(|line| line.starts_with(word)).unwrap();
    line.split(' ').filter_map(|word| word.parse().ok()).collect()
}

fn true_volume(mesh: &Mesh) -> f64 {
    let cone = |[a, b, c]: [[f64; 3]; 3]| {
        (0..3)
            .map(|i| a[i] * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]))
            .sum()
    };
    let corners = mesh.triangles().map(|triangle| triangle.vertices().map(Into::into));
    corners.map::<f64, _>(cone).sum::<f64>() / 6.0
}

#[test]
fn with_no_file_it_brackets_a_ring_and_draws_it() {
    let folder = Folder::new();
    let output = folder.output_of("refine", &["--level", "3", "--svg", "ring.svg"]);
    let bounds = numbers(&output, "volume");
    assert!([0.0, bounds[0], true_volume(&Mesh::ring(48)), bounds[1]].is_sorted());
    assert!(folder.read("ring.svg").starts_with("<svg"));
}

#[test]
fn its_options_change_the_leaves_and_keep_the_bounds() {
    let folder = Folder::new().with("corner.obj", CORNER);
    let leaves = |options: &[&str]| {
        let output = folder.output_of("refine", &[&["corner.obj", "--cells=2"], options].concat());
        let bounds = numbers(&output, "volume");
        assert!(bounds[0] < 4.5 && 4.5 < bounds[1]);
        let [inside, cut, outside, all] =
            ["inside", "cut", "outside", "leaves"].map(|word| numbers(&output, word)[0]);
        assert_eq!(inside + cut + outside, all);
        all
    };
    let options = ["--level=3", "--vtk=out.vtk", "--balance=faces", "--balance=corners", "--quick"];
    assert!(options.map(|option| leaves(&[option])).is_sorted_by(|a, b| a < b));
}

#[test]
fn bad_input_gets_one_line() {
    let folder = Folder::new()
        .with("corner.obj", CORNER)
        .with("point.obj", "v 1 1 1\nf 1 1 1")
        .with("broken.obj", "v 0 0 0\nv 1 0 nan\n");
    for (arguments, cause) in [
        (
            &["corner.obj", "--level=25"][..],
            "level 25 needs more leaves than the limit of 20000000",
        ),
        (&["corner.obj", "--level=200"], "level 200 is beyond this grid's deepest, 32"),
        (&["corner.obj", "--max-leaves=999"], "level 4 needs more leaves than the limit of 999"),
        (&["corner.obj", "--cells=9999"], "cells, over the limit of 20000000"),
        (
            &["corner.obj", "--level=0", "--vtk=./corner.obj"],
            "is an input: give --vtk another file",
        ),
        (&["corner.obj", "--level=0", "--svg=corner.obj"], "is an input: give --svg another file"),
        (&["corner.obj", "--vtk=out", "--svg=out"], "give --vtk and --svg a file each"),
        (&["point.obj"], "point.obj: the surface is a single point"),
        (&["broken.obj"], "broken.obj, line 2"),
    ] {
        let error = folder.error_of("refine", arguments);
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(folder.read("corner.obj"), CORNER);
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn real_solids_are_bracketed_ever_more_closely() {
    for name in ["spot", "wingnut", "koala"] {
        let mesh = obj::read(&data(&format!("solids/{name}.obj"))).unwrap();
        let (surface, grid) = with_grid(&mesh);
        let gaps = [3, 4, 5].map(|level| {
            let cells = Refinement::new(&grid, &surface, level).unwrap();
            let (inside, cut) = (cells.volume(Class::Inside), cells.volume(Class::Cut));
            assert!([inside, true_volume(&mesh), inside + cut].is_sorted(), "{name} at {level}");
            cut
        });
        assert!(gaps.is_sorted_by(|coarse, fine| *fine < 0.55 * coarse), "{name}: {gaps:?}");
    }
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn each_leaf_round_a_real_surface_has_the_class_that_a_query_of_its_own_gives() {
    for name in ["wingnut", "bunny"] {
        let (surface, grid) = with_grid(&obj::read(&data(&format!("solids/{name}.obj"))).unwrap());
        let cells =
            Refinement::builder().balance(Balance::Faces).build(&grid, &surface, 3).unwrap();
        for leaf in cells.leaves() {
            let class = match surface.tree().intersecting(&leaf.bounds()).next() {
                Some(_) => Class::Cut,
                None if surface.side(leaf.bounds().center()) == Side::Inside => Class::Inside,
                None => Class::Outside,
            };
            assert_eq!(leaf.class(), class, "{name}: {leaf:?}");
        }
    }
}

/// The grid is the least that holds the surface, so that they touch.
fn with_grid(mesh: &Mesh) -> (Surface, Grid<3>) {
    let grid = Grid::uniform(Aabb::around(mesh.vertices.iter().copied()).unwrap(), [5, 6, 4]);
    (Surface::new(&mesh.vertices, &mesh.faces).unwrap(), grid.unwrap())
}
