//! Adaptive refinement through its public API.

mod bad_input;
mod hazards;
mod inputs;
mod oracle;
mod properties;
mod vtk;
