//! What the curve queries return.

use orthant_geom::Point;

/// A place where the query curve is on a target. `P` is the target's parameter: `f64` for a curve,
/// and `[f64; 2]` for a surface or a triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Meeting<P, const D: usize> {
    /// The id of the curve, surface or triangle that is met.
    pub id: u32,
    /// The query curve's parameter.
    pub t: f64,
    /// The target's parameter. On a triangle, the weights of its second and third vertices.
    pub parameter: P,
    /// The query curve's point at `t`.
    pub point: Point<f64, D>,
}

/// One visit of the query curve to a target.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Intersection<P, const D: usize> {
    /// They meet at an angle, or where one of them has no direction.
    Point(Meeting<P, D>),
    /// They meet at one point, where the curve runs along the target. It may cross there or not.
    Tangency(Meeting<P, D>),
    /// The curve lies on the target from the first place to the second, which has the greater `t`.
    Stretch(Meeting<P, D>, Meeting<P, D>),
}

impl<P: Copy, const D: usize> Intersection<P, D> {
    /// The place where they meet, or where their stretch starts.
    pub fn start(&self) -> Meeting<P, D> {
        match *self {
            Self::Point(start) | Self::Tangency(start) | Self::Stretch(start, _) => start,
        }
    }

    /// The place where they meet, or where their stretch ends.
    pub fn end(&self) -> Meeting<P, D> {
        match *self {
            Self::Point(end) | Self::Tangency(end) | Self::Stretch(_, end) => end,
        }
    }

    pub(super) fn map_parameter<Q>(self, convert: impl Fn(P) -> Q) -> Intersection<Q, D> {
        let convert = |Meeting { id, t, parameter, point }| Meeting {
            id,
            t,
            parameter: convert(parameter),
            point,
        };
        match self {
            Self::Point(at) => Intersection::Point(convert(at)),
            Self::Tangency(at) => Intersection::Tangency(convert(at)),
            Self::Stretch(start, end) => Intersection::Stretch(convert(start), convert(end)),
        }
    }
}
