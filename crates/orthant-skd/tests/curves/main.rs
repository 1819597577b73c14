//! Curves against curves, surfaces and meshes, through the public API.

mod bad_input;
mod closed_forms;
mod oracle;
mod properties;
mod ripples;
mod shapes;
mod surfaces;
