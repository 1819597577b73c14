//! The two lengths that a search takes.

use orthant_geom::{Cause, Error, Item, Scalar};

/// How closely pieces follow their shapes, and how near two shapes must come to meet. A plain
/// number is a tolerance with that deviation.
///
/// ```
/// use orthant_geom::Segment;
/// use orthant_skd::curves::{CurveIndex, Tolerance};
///
/// let rail = [Segment::new([0.0, 0.0, 0.0], [2.0, 0.0, 0.0])];
/// let wire = Segment::new([1.0, -1.0, 1e-7], [1.0, 1.0, 1e-7]);
/// assert_eq!(CurveIndex::new(rail, 0.1)?.intersections(&wire)?.len(), 0);
/// let loose = Tolerance::new(0.1).gap(1e-6);
/// assert_eq!(CurveIndex::new(rail, loose)?.intersections(&wire)?.len(), 1);
/// # Ok::<(), orthant_geom::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[must_use]
pub struct Tolerance {
    pub(super) deviation: f64,
    pub(super) gap: Option<f64>,
}

impl Tolerance {
    /// Pieces stay within `deviation` (δ) of their shapes. It trades memory against the time of a
    /// query, and not against accuracy: a hundredth of a shape's size is about right. One below the
    /// gap is raised to it.
    pub fn new(deviation: f64) -> Self {
        Self { deviation, gap: None }
    }

    /// Shapes that come within `gap` (ε) of each other meet. The default, which is also the least
    /// that is used, is a few dozen roundings of their coordinates.
    pub fn gap(self, gap: f64) -> Self {
        Self { gap: Some(gap), ..self }
    }

    pub(super) fn checked(self) -> Result<Self, Error> {
        for (name, length) in [("deviation", Some(self.deviation)), ("gap", self.gap)] {
            if length.is_some_and(|length| !(length > 0.0 && length <= f64::MAX_COORDINATE)) {
                let expected = "above 0, and at most the largest supported coordinate";
                return Err(Error::new(Item::Setting(name), Cause::OutOfRange { expected }));
            }
        }
        Ok(self)
    }

    /// ε, for shapes whose rounding blurs distances up to `blur`.
    pub(super) fn gap_above(self, blur: f64) -> f64 {
        self.gap.map_or(blur, |gap| gap.max(blur))
    }
}

impl From<f64> for Tolerance {
    fn from(deviation: f64) -> Self {
        Self::new(deviation)
    }
}
