//! An exact sweep line and segment intersection, on a leaf-linked AVL tree.
//!
//! [`intersecting_pairs`] says which segments meet, and [`Sweep`] says where. Both decide as real
//! arithmetic would, with no tolerance: vertical, zero-length, duplicate and overlapping segments,
//! and any number through one point, are ordinary input. [`LinkedAvl`] is the tree under the sweep,
//! for sweeps of your own.
//!
//! ```
//! use orthant_geom::{Contact, Segment};
//! use orthant_sweep::{Sweep, intersecting_pairs};
//!
//! let cross = [Segment::new([0.0, 0.0], [2.0, 2.0]), Segment::new([0.0, 2.0], [2.0, 0.0])];
//! assert_eq!(intersecting_pairs(cross)?[0].contact, Contact::Cross);
//! for point in Sweep::new(cross)? {
//!     assert_eq!(point.position().coords(), [1.0, 1.0]);
//!     assert_eq!(point.passing().len(), 2);
//! }
//! # Ok::<(), orthant_geom::Error>(())
//! ```

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod avl;
mod edge;
mod exact;
mod fault;
mod input;
#[doc(hidden)]
pub mod internal;
mod keys;
mod lanes;
mod pairs;
mod radix;
mod scan;
mod simple;
mod sweep;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

pub use avl::{Handle, LinkedAvl, LinkedAvlIntoIter, LinkedAvlIter, LinkedAvlRange, StaleHandle};
pub use pairs::{
    Intersector, LayerPoint, Method, Pair, any_intersecting_pair, intersecting_pairs,
    intersecting_pairs_between, intersection_points_between,
};
pub use simple::{is_simple_polyline, is_simple_ring};
pub use sweep::{PendingEvent, Sweep, SweepPoint};
