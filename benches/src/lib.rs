//! The workloads on which Orthant races other crates, shared by the scoreboard and criterion.

pub mod data;
#[cfg(feature = "mesh")]
pub mod mesh;
#[cfg(feature = "quadtree")]
pub mod quadtree;
#[cfg_attr(
    not(all(feature = "quadtree", feature = "skd", feature = "sweep")),
    allow(dead_code, reason = "each index's rows use a part")
)]
mod race;
#[cfg(feature = "skd")]
pub mod skd;
#[cfg(feature = "sweep")]
pub mod sweep;
pub mod workloads;

pub use race::{Contender, Row, on_one_thread};

/// Every row that can run here, in the scoreboard's order.
pub fn rows() -> Vec<Row> {
    let groups: &[fn() -> Vec<Row>] = &[
        #[cfg(feature = "quadtree")]
        quadtree::rows,
        #[cfg(feature = "skd")]
        skd::rows,
        #[cfg(feature = "sweep")]
        sweep::rows,
    ];
    groups.iter().flat_map(|rows| rows()).collect()
}
