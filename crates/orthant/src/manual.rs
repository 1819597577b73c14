//! Runs the snippets of the README and of `docs/` as tests.

#[doc = include_str!("../../../README.md")]
mod readme {}

#[doc = include_str!("../../../docs/curves.md")]
mod curves {}

#[doc = include_str!("../../../docs/geometry.md")]
mod geometry {}

#[cfg(feature = "gpu")]
#[doc = include_str!("../../../docs/gpu.md")]
mod gpu {}

#[doc = include_str!("../../../docs/performance.md")]
mod performance {}

#[cfg(feature = "mesh")]
#[doc = include_str!("../../../docs/point-clouds.md")]
mod point_clouds {}

#[doc = include_str!("../../../docs/quadtree.md")]
mod quadtree {}

#[cfg(feature = "mesh")]
#[doc = include_str!("../../../docs/refinement.md")]
mod refinement {}

#[cfg(feature = "mesh")]
#[doc = include_str!("../../../docs/remapping.md")]
mod remapping {}

#[doc = include_str!("../../../docs/skd-tree.md")]
mod skd_tree {}

#[cfg(feature = "mesh")]
#[doc = include_str!("../../../docs/subdomains.md")]
mod subdomains {}

#[doc = include_str!("../../../docs/surfaces.md")]
mod surfaces {}

#[doc = include_str!("../../../docs/sweep.md")]
mod sweep {}
