//! The crate through its public API. One program, so that the quadtree is compiled once.

mod airfoils;
mod boundaries;
mod clouds;
mod files;
mod fort14_faults;
mod fort14_forms;
mod inputs;
mod loops;
mod selecting;
