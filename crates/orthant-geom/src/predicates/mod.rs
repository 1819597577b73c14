//! Predicates that are decided as in real arithmetic, for all finite floats.

mod contact;
mod crossing;
mod orientation;

pub use contact::Contact;
pub(crate) use contact::contact;
pub(crate) use crossing::even_odd_contains;
pub use crossing::{RayCrossing, ray_crossing};
pub use orientation::{Orientation, orient2d, orient3d};
