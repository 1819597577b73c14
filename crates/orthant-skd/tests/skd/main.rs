//! Both trees and surfaces, through the public API. One program, so that the kernels are compiled
//! once.

mod bad_input;
mod duplicates;
mod epsilon;
mod hazards;
mod inputs;
mod long_elements;
mod meshes;
mod oracle;
mod polygons;
mod predicates;
mod properties;
mod rational;
mod shape;
mod surfaces;
mod work;
