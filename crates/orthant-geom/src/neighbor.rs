//! What a nearest query asks for, and what it returns.

use crate::Scalar;

/// An item that a nearest query found. Results are ordered by distance, then by id.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Neighbor<T = f64> {
    /// The item's id.
    pub id: u32,
    /// Its true distance from the query, not squared.
    pub distance: T,
}

/// How many neighbours a query may return, and from how far. A plain count converts into it.
///
/// ```
/// use orthant_geom::Limit;
///
/// let ten_close_by = Limit::new(10).within(2.5);
/// assert_eq!((ten_close_by.count(), ten_close_by.max_distance()), (10, 2.5));
/// assert_eq!(Limit::<f64>::from(10), Limit::new(10));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limit<T = f64> {
    count: usize,
    max_distance: T,
}

impl<T: Scalar> Limit<T> {
    /// At most `count` neighbours, at any distance.
    #[inline]
    pub fn new(count: usize) -> Self {
        Self { count, max_distance: T::infinity() }
    }

    /// Only those at `max_distance` or nearer: none if it is negative or NaN.
    #[inline]
    #[must_use]
    pub fn within(self, max_distance: T) -> Self {
        Self { max_distance, ..self }
    }

    /// The most neighbours to return.
    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    /// The greatest distance to return.
    #[inline]
    pub fn max_distance(&self) -> T {
        self.max_distance
    }
}

impl<T: Scalar> From<usize> for Limit<T> {
    #[inline]
    fn from(count: usize) -> Self {
        Self::new(count)
    }
}
