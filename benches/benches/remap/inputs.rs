//! The meshes and the samples.

use orthant::mesh::Mesh;
use orthant::mesh::remap::SolidMesh;
use orthant_benches::mesh::{Numbering, lattice};
use orthant_benches::workloads::rng;
use rand::RngExt;

/// A donor and a target of about so many triangles each. The target is a little finer and is
/// mirrored, so that no edges line up.
pub fn meshes(triangles: usize, numbering: Numbering) -> (Mesh, Mesh) {
    let mut target = lattice(triangles * 52 / 100, numbering);
    let mirrored: Vec<[f64; 2]> = target.points().iter().map(|at| [1.0 - at.x(), at.y()]).collect();
    target.set_points(mirrored).expect("they are as many");
    (lattice(triangles / 2, numbering), target)
}

/// The unit cube in about so many tetrahedra, six to each small cube.
pub fn cube(tetrahedra: usize) -> SolidMesh {
    let cubes = (tetrahedra as f64 / 6.0).cbrt().round() as u32;
    let (side, steps) = (cubes + 1, [1, cubes + 1, (cubes + 1).pow(2)]);
    let place = |node: u32| steps.map(|step| node / step % side);
    let points: Vec<[f64; 3]> =
        (0..side.pow(3)).map(|node| place(node).map(|i| f64::from(i) / f64::from(cubes))).collect();
    let paths = |node: u32| {
        [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)].map(|(i, j): (usize, usize)| {
            [0, steps[i], steps[i] + steps[j], steps.iter().sum()].map(|step| node + step)
        })
    };
    let origins = (0..side.pow(3)).filter(|&node| !place(node).contains(&cubes));
    SolidMesh::new(points, Vec::from_iter(origins.flat_map(paths))).expect("the cube is sound")
}

/// Points in the unit square or cube, in no order.
pub fn scattered<const D: usize>(count: usize) -> Vec<[f64; D]> {
    let mut rng = rng(9);
    (0..count).map(|_| [(); D].map(|()| rng.random())).collect()
}

/// A ridge that winds across the unit square.
pub fn ridge(&[x, y]: &[f64; 2]) -> f64 {
    (-((y - 0.5 - 0.2 * (6.0 * x).sin()) / 0.05).powi(2)).exp()
}
