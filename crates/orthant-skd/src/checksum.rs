//! How a built-in shape enters the checksum of a saved index. A user's own type stays out of it,
//! since its fields are the user's to change.

/// The hidden method of `Element`, `Curve` and `ParametricSurface`, given the shape's numbers or
/// the shape that it stands for.
macro_rules! checksum_as {
    (|$shape:ident| $numbers:expr) => {
        $crate::checksum::checksum_as!(
            |$shape, sum| orthant_geom::internal::saved::Summed::add_to(&$numbers, sum)
        );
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
