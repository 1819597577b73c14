//! Faces that a mesh gives more than once.

use alloc::vec::Vec;

use orthant_geom::Scalar;

use super::Facets;
use crate::built_in::corners;

/// The first of each set of faces with the same vertices, paired with each of the others.
pub(super) fn faces<T: Scalar>(tree: &Facets<T>) -> Vec<(u32, u32)> {
    let key = |(id, triangle)| {
        // Adding 0 makes -0 into 0.
        let mut vertices = corners(triangle).map(|vertex| vertex.map(|it| (it + 0.0).to_bits()));
        vertices.sort_unstable();
        (vertices, id)
    };
    let mut faces: Vec<([[u64; 3]; 3], u32)> = tree.iter().map(key).collect();
    faces.sort_unstable();
    let sets = faces.chunk_by(|a, b| a.0 == b.0);
    let mut pairs: Vec<(u32, u32)> =
        sets.flat_map(|set| set[1..].iter().map(|copy| (set[0].1, copy.1))).collect();
    pairs.sort_unstable_by_key(|&(_, copy)| copy);
    pairs
}
