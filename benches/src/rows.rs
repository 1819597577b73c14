//! The rows of the scoreboard.

use crate::Row;

/// Every row that can run here, in the scoreboard's order.
pub fn rows() -> Vec<Row> {
    let groups: &[fn() -> Vec<Row>] = &[
        #[cfg(feature = "quadtree")]
        crate::quadtree::rows,
        #[cfg(feature = "skd")]
        crate::skd::rows,
        #[cfg(feature = "sweep")]
        crate::sweep::rows,
    ];
    groups.iter().flat_map(|rows| rows()).collect()
}
