//! Holds a join on the GPU to the CPU's.

use orthant_geom::Scalar;
use orthant_gpu::{Gpu, GpuShape, JoinStats};
use orthant_quadtree::PackedQuadtree;

pub type AnyShape<T> = Box<dyn GpuShape<T>>;

pub fn sorted(ids: &[u32]) -> Vec<u32> {
    let mut ids = ids.to_vec();
    ids.sort_unstable();
    ids
}

/// Checks the ids and the counts, and returns the counts and the work of finding the ids.
pub fn check<T: Scalar>(
    gpu: &Gpu,
    tree: &PackedQuadtree<T>,
    shapes: &[impl GpuShape<T>],
) -> (Vec<usize>, JoinStats) {
    let (uploaded, expected) = (gpu.upload(tree).unwrap(), tree.join(shapes));
    let (joined, counts) = (uploaded.join(shapes).unwrap(), uploaded.count_each(shapes).unwrap());
    assert_eq!([joined.found.len(), counts.found.len()], [shapes.len(); 2]);
    for (shape, expected) in expected.iter().enumerate() {
        let sizes = [joined.found[shape].len(), counts.found[shape]];
        assert_eq!(sizes, [expected.len(); 2], "shape {shape}");
        assert!(sorted(&joined.found[shape]) == sorted(expected), "shape {shape}");
    }
    (counts.found, joined.stats)
}
