//! How a built-in shape enters the checksum of a saved index. A user's own type stays out of it,
//! since its fields are the user's to change.

/// The number that goes before a shape's own, since a box and a segment are both two points. These
/// are part of the saved format.
#[cfg(feature = "serde")]
pub(crate) enum Kind {
    Point = 0,
    Aabb = 1,
    Ball = 2,
    Segment = 3,
    Triangle = 4,
    Tetrahedron = 5,
    Polygon = 6,
    CircularArc = 7,
    Bezier = 8,
    BezierPatch = 9,
}

/// The hidden method of `Element`, `Curve` and `ParametricSurface`, given the shape's kind and
/// numbers, or the shape that it stands for.
macro_rules! checksum_as {
    ($kind:ident, |$shape:ident| $numbers:expr) => {
        $crate::checksum::checksum_as!(|$shape, sum| {
            use orthant_geom::internal::saved::Summed;
            ($crate::checksum::Kind::$kind as u8).add_to(sum);
            Summed::add_to(&$numbers, sum)
        });
    };
    (|$shape:ident, $sum:ident| $add:expr) => {
        #[cfg(feature = "serde")]
        fn add_to_checksum(&self, $sum: &mut orthant_geom::internal::saved::Checksum) {
            let $shape = self;
            $add;
        }
    };
}
pub(crate) use checksum_as;
