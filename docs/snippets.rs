//! Runs the snippets of the README and of `docs/` as tests.

#![cfg(doctest)]

#[doc = include_str!("../README.md")]
mod readme {}

#[doc = include_str!("architecture.md")]
mod architecture {}

#[doc = include_str!("choosing.md")]
mod choosing {}

#[doc = include_str!("coming-from.md")]
mod coming_from {}

#[doc = include_str!("curves.md")]
mod curves {}

#[doc = include_str!("examples.md")]
mod examples {}

#[doc = include_str!("geometry.md")]
mod geometry {}

#[cfg(feature = "gpu")]
#[doc = include_str!("gpu.md")]
mod gpu {}

#[doc = include_str!("limits.md")]
mod limits {}

#[doc = include_str!("papers.md")]
mod papers {}

#[doc = include_str!("performance.md")]
mod performance {}

#[doc = include_str!("point-clouds.md")]
mod point_clouds {}

#[doc = include_str!("quadtree.md")]
mod quadtree {}

#[doc = include_str!("refinement.md")]
mod refinement {}

#[doc = include_str!("remapping.md")]
mod remapping {}

#[doc = include_str!("saving.md")]
mod saving {}

#[doc = include_str!("skd-tree.md")]
mod skd_tree {}

#[doc = include_str!("subdomains.md")]
mod subdomains {}

#[doc = include_str!("surfaces.md")]
mod surfaces {}

#[doc = include_str!("sweep.md")]
mod sweep {}
