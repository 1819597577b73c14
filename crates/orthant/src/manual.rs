//! Runs the snippets of the README and of `docs/` as tests.

#[doc = include_str!("../../../README.md")]
mod readme {}

#[doc = include_str!("../../../docs/geometry.md")]
mod geometry {}

#[cfg(feature = "gpu")]
#[doc = include_str!("../../../docs/gpu.md")]
mod gpu {}

#[doc = include_str!("../../../docs/quadtree.md")]
mod quadtree {}

#[cfg(feature = "mesh")]
#[doc = include_str!("../../../docs/point-clouds.md")]
mod point_clouds {}

#[cfg(feature = "mesh")]
#[doc = include_str!("../../../docs/subdomains.md")]
mod subdomains {}
#[doc = include_str!("../../../docs/skd-tree.md")]
mod skd_tree {}

#[doc = include_str!("../../../docs/surfaces.md")]
mod surfaces {}
