//! Runs the snippets of the README and of `docs/` as tests.

#[doc = include_str!("../../../README.md")]
mod readme {}

#[doc = include_str!("../../../docs/geometry.md")]
mod geometry {}

#[doc = include_str!("../../../docs/quadtree.md")]
mod quadtree {}

#[doc = include_str!("../../../docs/sweep.md")]
mod sweep {}
