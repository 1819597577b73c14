//! How two segments meet.

use super::{Orientation, orient2d};
use crate::{Scalar, Segment};

/// How two segments meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Contact {
    /// In one point, which is an end of neither.
    Cross,
    /// In one point, which is an end of one or both.
    Touch,
    /// Along a piece of positive length.
    Overlap,
}

/// How two finite segments meet, given that their boxes do.
#[inline]
pub(crate) fn contact<T: Scalar>(a: &Segment<T, 2>, b: &Segment<T, 2>) -> Option<Contact> {
    let ends_of_b = sides(a, b)?;
    let ends_of_a = sides(b, a)?;
    let on_line = |ends: [Orientation; 2]| ends.map(|side| side == Orientation::Collinear);
    Some(match (on_line(ends_of_a), on_line(ends_of_b)) {
        ([false, false], [false, false]) => Contact::Cross,
        ([true, true], [true, true]) if share_a_stretch(a, b) => Contact::Overlap,
        _ => Contact::Touch,
    })
}

/// The sides of `line` on which the ends of `other` lie, or `None` if both are strictly on one.
#[inline]
fn sides<T: Scalar>(line: &Segment<T, 2>, other: &Segment<T, 2>) -> Option<[Orientation; 2]> {
    let first = orient2d(line.start(), line.end(), other.start());
    let second = orient2d(line.start(), line.end(), other.end());
    (first != second || first == Orientation::Collinear).then_some([first, second])
}

/// Whether two segments on one line have more than a point in common.
fn share_a_stretch<T: Scalar>(a: &Segment<T, 2>, b: &Segment<T, 2>) -> bool {
    let (a, b) = (a.bounds(), b.bounds());
    (0..2).any(|axis| a.min()[axis].max(b.min()[axis]) < a.max()[axis].min(b.max()[axis]))
}
