//! What a quadtree promises of its cells.

use std::collections::BTreeMap;

use orthant_geom::{Aabb, Scalar};
use orthant_quadtree::Cells;

/// Panics unless the boxes nest, and the leaves hold just these points and are not overfull.
pub fn assert_cells_hold<T: Scalar>(
    cells: Cells<T>,
    bucket_size: usize,
    points: &BTreeMap<u32, [T; 2]>,
) {
    let (mut ancestors, mut held) = (Vec::<Aabb<T, 2>>::new(), Vec::new());
    for cell in cells {
        ancestors.truncate(cell.depth());
        assert_eq!(ancestors.len(), cell.depth(), "a cell comes after its parent");
        assert!(ancestors.last().is_none_or(|parent| parent.contains(&cell.bounds())), "{cell:?}");
        if !cell.is_leaf() {
            ancestors.push(cell.bounds());
        } else if let Some(tight) = Aabb::around(cell.points().map(|(_, point)| point)) {
            assert!(cell.bounds().contains(&tight), "{cell:?}");
            assert!(cell.points().len() <= bucket_size || tight.min() == tight.max(), "{cell:?}");
            held.extend(cell.points().map(|(id, point)| (id, point.coords())));
        }
    }
    held.sort_unstable_by_key(|&(id, _)| id);
    assert!(held.iter().map(|(id, point)| (id, point)).eq(points), "the leaves hold other points");
}
