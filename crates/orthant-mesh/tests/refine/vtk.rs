//! The VTK file, as meshio reads it.

use std::collections::BTreeSet;
use std::process::Command;
use std::{array, env, fs, io};

use orthant_geom::Polygon;
use orthant_mesh::ErrorKind;
use orthant_mesh::refine::{Balance, Class, Grid, Refinement};

use crate::inputs::{even_grid, spindle, square, surface};

fn frame() -> Refinement<2> {
    let grid = Grid::new([vec![-0.3, 0.1, 1.0], vec![-0.0, 0.7, 0.9, 1.1]]).unwrap();
    let frame = Polygon::from_rings([square(0.05, 0.95), square(0.4, 0.6)]).unwrap();
    Refinement::new(&grid, &frame, 4).unwrap()
}

/// Has meshio read the file, and compares all that it found with the leaves.
fn check_with_meshio<const D: usize>(cells: &Refinement<D>, cell_type: &str) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cells.vtk");
    cells.write_vtk(&path).unwrap();
    let python = env::var_os("ORTHANT_PYTHON").unwrap_or_else(|| "python3".into());
    let output = Command::new(python).args(["-c", include_str!("read_vtk.py")]).arg(&path).output();
    let output = output.expect("ORTHANT_PYTHON, or else python3, runs");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    let text = String::from_utf8(output.stdout).unwrap();
    let (header, rows) = text.split_once('\n').unwrap();
    assert_eq!(rows.lines().count(), cells.leaf_count());
    let (classes, mut corners) = ([Class::Outside, Class::Inside, Class::Cut], BTreeSet::new());
    let mut volumes = [0.0; 3];
    for (row, leaf) in rows.lines().zip(cells.leaves()) {
        let numbers: Vec<f64> = row.split_whitespace().map(|it| it.parse().unwrap()).collect();
        let [class, level, volume, ref coordinates @ ..] = numbers[..] else { panic!("{row}") };
        assert_eq!((classes[class as usize], level), (leaf.class(), f64::from(leaf.level())));
        assert!((volume / leaf.volume() - 1.0).abs() < 1e-12, "{leaf:?} has volume {volume}");
        let ends = [leaf.bounds().min(), leaf.bounds().max()];
        assert_eq!(coordinates, ends.map(|end| end.coords()).as_flattened());
        volumes[class as usize] += volume;
        corners.extend((0..1 << D).map(|corner: usize| -> [u64; D] {
            array::from_fn(|axis| ends[corner >> axis & 1][axis].to_bits())
        }));
    }
    assert_eq!(header.trim_end(), format!("{cell_type} {}", corners.len()));
    for (class, volume) in classes.into_iter().zip(volumes) {
        assert!((volume / cells.volume(class) - 1.0).abs() < 1e-11, "{class:?} has {volume}");
    }
}

#[test]
#[ignore = "needs meshio, in the Python that ORTHANT_PYTHON names or else in python3"]
fn meshio_reads_the_same_cells_volumes_and_classes() {
    check_with_meshio(&frame(), "quad");
    let (grid, solid) = (Grid::new([[-1.3, -0.2, 1.1]; 3]).unwrap(), surface(spindle(7).0));
    let builder = Refinement::builder().balance(Balance::Faces);
    check_with_meshio(&builder.build(&grid, &solid, 3).unwrap(), "hexahedron");
}

#[test]
fn neighbors_share_their_corners() {
    let speck = Polygon::new([[0.1, 0.1]]).unwrap();
    let mut bytes = Vec::new();
    Refinement::new(&even_grid(0.0, 2.0, 2), &speck, 1).unwrap().write_vtk_to(&mut bytes).unwrap();
    let text = String::from_utf8_lossy(&bytes);
    assert!(text.contains("\nPOINTS 14 double\n") && text.contains("\nCELLS 7 35\n"));
}

#[test]
fn a_write_that_fails_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("absent/cells.vtk");
    let error = frame().write_vtk(&path).unwrap_err();
    assert_eq!(
        (error.kind(), error.path()),
        (ErrorKind::Io(io::ErrorKind::NotFound), Some(&*path))
    );
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 0);

    let mut whole = Vec::new();
    frame().write_vtk_to(&mut whole).unwrap();
    assert!(frame().write_vtk_to(&mut whole[1..]).is_err());
}
