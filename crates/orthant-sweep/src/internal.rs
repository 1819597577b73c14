//! What the tests and the benchmarks need. This is not public API: it may change in any release.

use alloc::vec::Vec;

use orthant_geom::{Error, Scalar, Segment, VectorLevel};

pub use crate::fault::Fault;
use crate::input::Input;
use crate::scan::{Level, Partition, Pay, Scan, UNLIMITED};
use crate::sweep::{Halt, Line};
use crate::{Handle, LinkedAvl, Pair, Sweep};

/// Checks a tree's balance, parents, routing and links.
///
/// # Errors
///
/// The first fault found.
pub fn check_tree<T>(tree: &LinkedAvl<T>) -> Result<(), Fault> {
    tree.check()
}

/// Checks a sweep's status and queue against its segments.
///
/// # Errors
///
/// The first fault found.
pub fn check_sweep<T>(sweep: &Sweep<T>) -> Result<(), Fault> {
    sweep.line.check()
}

/// [`LinkedAvl::next`], found without the links.
#[inline]
pub fn next_through_tree<T>(tree: &LinkedAvl<T>, handle: Handle) -> Option<Handle> {
    tree.next_through_tree(handle)
}

/// The number of points of a [`Sweep`] that finds neighbours by the links, or through the tree.
/// Either way it hangs every leaf and searches from the root, so that only the links differ.
///
/// # Errors
///
/// As for [`Sweep::new`].
pub fn count_points<const LINKED: bool>(segments: &[Segment<f64, 2>]) -> Result<usize, Error> {
    let edges = Input::Within(segments).edges()?;
    let mut line = Line::<LINKED>::with_status(edges, VectorLevel::best(), true);
    Ok(core::iter::from_fn(|| line.run(Halt::AtMeeting)).count())
}

/// The strip scan, with the scalar twins of its kernels.
///
/// # Errors
///
/// As for [`intersecting_pairs`](crate::intersecting_pairs).
pub fn scan_in_scalars<T: Scalar>(segments: &[Segment<T, 2>]) -> Result<Vec<Pair>, Error> {
    let mut scan = Scan::new(Input::Within(segments), Level::Scalar, Pay::default())?;
    Ok(scan.resume(UNLIMITED).unwrap_or_default())
}

/// The pairs between two layers by the partition alone, if it finds them within so much work. A unit
/// of work is about one test of a segment against a group's hull.
///
/// # Errors
///
/// As for [`intersecting_pairs_between`](crate::intersecting_pairs_between).
pub fn partition_within<T: Scalar>(
    layers: [&[Segment<T, 2>]; 2],
    level: VectorLevel,
    work: u32,
) -> Result<Option<Vec<Pair>>, Error> {
    Input::Between(layers).check_len()?;
    Input::Between(layers).check_coordinates()?;
    Ok(Partition::new(layers, Level::Vector(level), 0).resume(work.into()))
}
