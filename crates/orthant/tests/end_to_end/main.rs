//! The examples as their users run them, and the libraries on real data. One program, so that the
//! kernels are compiled once.

mod curves;
mod gpu;
mod limits;
mod mesh;
mod obj;
mod pictures;
mod quadtree;
#[path = "../../examples/support/mod.rs"]
mod readers;
mod real_data;
mod refine;
mod remap;
mod skd;
mod support;
mod sweep;
