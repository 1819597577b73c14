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
mod rows;
#[cfg(feature = "skd")]
pub mod skd;
#[cfg(feature = "sweep")]
pub mod sweep;
mod threads;
pub mod workloads;

pub use race::{Contender, Row};
pub use rows::rows;
pub use threads::{on_one_thread, pool};
