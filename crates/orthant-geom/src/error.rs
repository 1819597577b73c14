//! The one error type: which item was refused, and why.

use core::fmt;

use crate::Scalar;

/// Input that was refused. Whatever returned it has changed nothing.
///
/// ```
/// use orthant_geom::{Cause, Item, Polygon};
///
/// let error = Polygon::new([[0.0, 0.0], [1.0, f64::NAN], [0.0, 1.0]]).unwrap_err();
/// assert_eq!(error.item(), Item::Vertex { ring: 0, index: 1 });
/// assert_eq!(error.cause(), Cause::NotANumber { axis: 1 });
/// assert_eq!(error.to_string(), "vertex 1 of ring 0: y is NaN");
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Error {
    item: Item,
    cause: Cause,
}

/// What an [`Error`] is about. Positions count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Item {
    /// The point at this position in the input.
    Point(usize),
    /// The point that was to be inserted.
    NewPoint,
    /// The stored point with this id.
    Id(u32),
    /// A vertex of a polygon.
    Vertex {
        /// The position of its ring.
        ring: usize,
        /// Its position in the ring.
        index: usize,
    },
    /// The segment at this position in the input.
    Segment(usize),
    /// A segment of one of two layers.
    LayerSegment {
        /// 0 for the first layer, 1 for the second.
        layer: usize,
        /// Its position in the layer.
        index: usize,
    },
    /// The element at this position in the input.
    Element(usize),
    /// The face at this position in a mesh.
    Face(usize),
    /// The curve at this position in the input.
    Curve(usize),
    /// The parametric surface at this position in the input.
    Surface(usize),
    /// The curve at this position in a batch of queries, or 0 for a query on its own.
    QueryCurve(usize),
    /// The input as a whole.
    Input,
    /// The argument or setting of this name.
    Setting(&'static str),
}

/// Why an [`Item`] was refused. Axis 0 is x.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cause {
    /// A coordinate is NaN.
    NotANumber {
        /// The coordinate's axis.
        axis: usize,
    },
    /// A coordinate is infinite.
    Infinite {
        /// The coordinate's axis.
        axis: usize,
    },
    /// A coordinate's magnitude is above [`Scalar::MAX_COORDINATE`].
    TooLarge {
        /// The coordinate's axis.
        axis: usize,
        /// The coordinate.
        value: f64,
        /// The greatest magnitude allowed.
        limit: f64,
    },
    /// There is no room for so many items.
    TooMany {
        /// How many there is room for.
        limit: usize,
    },
    /// No stored item has this id.
    UnknownId,
    /// A face names a vertex that the mesh does not have.
    MissingVertex {
        /// The position that it names.
        vertex: usize,
        /// How many vertices there are.
        vertices: usize,
    },
    /// There are more or fewer items than there must be.
    WrongLength {
        /// How many there must be.
        expected: usize,
        /// How many there are.
        found: usize,
    },
    /// A setting is outside the values that it may take.
    OutOfRange {
        /// Those values, in words.
        expected: &'static str,
    },
    /// Following curves or surfaces as closely as was asked would take too many pieces.
    TooManyPieces {
        /// How many there may be.
        limit: usize,
    },
    /// A derivative, or a bound on one, is NaN, infinite or out of range.
    BadDerivative,
    /// The points of a curve or a surface are not where its derivatives and their bounds put them.
    WrongDerivative,
    /// A search ran out of steps before it could tell whether a curve meets another item.
    NoConvergence {
        /// The curve's parameter near the place.
        t: f64,
        /// The other item.
        against: Item,
    },
}

impl Error {
    /// An error about `item`.
    pub fn new(item: Item, cause: Cause) -> Self {
        Self { item, cause }
    }

    /// What was refused.
    pub fn item(&self) -> Item {
        self.item
    }

    /// Why it was refused.
    pub fn cause(&self) -> Cause {
        self.cause
    }
}

impl Cause {
    /// What is wrong with a coordinate that is known to be unsupported.
    #[cold]
    pub(crate) fn of_coordinate<T: Scalar>(axis: usize, value: T) -> Self {
        if value.is_nan() {
            Self::NotANumber { axis }
        } else if value.is_infinite() {
            Self::Infinite { axis }
        } else {
            Self::TooLarge { axis, value: value.into(), limit: T::MAX_COORDINATE.into() }
        }
    }
}

impl core::error::Error for Error {}

impl core::error::Error for Cause {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.item, self.cause)
    }
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Point(index) => write!(f, "point {index}"),
            Self::NewPoint => f.write_str("the new point"),
            Self::Id(id) => write!(f, "id {id}"),
            Self::Vertex { ring, index } => write!(f, "vertex {index} of ring {ring}"),
            Self::Segment(index) => write!(f, "segment {index}"),
            Self::LayerSegment { layer, index } => write!(f, "segment {index} of layer {layer}"),
            Self::Element(index) => write!(f, "element {index}"),
            Self::Face(index) => write!(f, "face {index}"),
            Self::Curve(index) => write!(f, "curve {index}"),
            Self::Surface(index) => write!(f, "surface {index}"),
            Self::QueryCurve(index) => write!(f, "query curve {index}"),
            Self::Input => f.write_str("the input"),
            Self::Setting(name) => f.write_str(name),
        }
    }
}

impl fmt::Display for Cause {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NotANumber { axis } => write!(f, "{} is NaN", AxisName(axis)),
            Self::Infinite { axis } => write!(f, "{} is infinite", AxisName(axis)),
            Self::TooLarge { axis, value, limit } => {
                // An `f32` would show digits that it never had if it were printed widened.
                let narrow = value as f32;
                let value: &dyn fmt::LowerExp =
                    if f64::from(narrow) == value { &narrow } else { &value };
                write!(f, "{} is {value:e}, beyond the supported ±{limit:.0e}", AxisName(axis))
            }
            Self::TooMany { limit } => write!(f, "there is room for only {limit} items"),
            Self::UnknownId => f.write_str("nothing stored has this id"),
            Self::MissingVertex { vertex, vertices } => {
                write!(f, "names vertex {vertex}, but there are only {vertices}, counted from 0")
            }
            Self::WrongLength { expected, found } => {
                write!(f, "has {found} items, but must have {expected}")
            }
            Self::OutOfRange { expected } => write!(f, "must be {expected}"),
            Self::TooManyPieces { limit } => {
                write!(f, "needs more than {limit} pieces: allow a greater deviation")
            }
            Self::BadDerivative => {
                f.write_str("a derivative or a bound on one is NaN, infinite or out of range")
            }
            Self::WrongDerivative => f.write_str(
                "its points disagree with its derivative or with the bound on the second",
            ),
            Self::NoConvergence { t, against } => {
                write!(f, "the search against {against} did not converge near t = {t}")
            }
        }
    }
}

struct AxisName(usize);

impl fmt::Display for AxisName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match ["x", "y", "z"].get(self.0) {
            Some(name) => f.write_str(name),
            None => write!(f, "coordinate {}", self.0),
        }
    }
}
