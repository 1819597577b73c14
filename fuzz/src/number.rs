//! Single numbers, from the whole range of each scalar.

use orthant_geom::Scalar;

use crate::Dice;

/// A scalar that can be made to order.
pub trait Float: Scalar {
    /// The float `ulps` steps up.
    fn nudged(self, ulps: i32) -> Self;

    /// Any pattern of bits.
    fn raw(dice: &mut Dice) -> Self;

    /// The nearest number that an index accepts.
    fn supported(self) -> Self {
        self.max(-Self::MAX_COORDINATE).min(Self::MAX_COORDINATE)
    }

    /// A number at which arithmetic or the checks on input change their ways, or any at all.
    fn wild(dice: &mut Dice) -> Self {
        let (least, most) = (Self::min_positive_value(), Self::max_value());
        let small = [Self::zero(), least, least.sqrt(), least.cbrt(), Self::epsilon(), Self::one()];
        let large = [Self::MAX_COORDINATE, most.sqrt(), most, Self::infinity(), Self::nan()];
        let size = match dice.below(3) {
            0 => dice.pick(&small),
            1 => dice.pick(&large),
            _ => return Self::raw(dice),
        };
        dice.pick(&[size, -size]).nudged(dice.within(1))
    }
}

macro_rules! float {
    ($($scalar:ty),+) => {$(
        impl Float for $scalar {
            fn nudged(self, ulps: i32) -> Self {
                let step = if ulps < 0 { Self::next_down } else { Self::next_up };
                (0..ulps.abs()).fold(self, |value, _| step(value))
            }

            fn raw(dice: &mut Dice) -> Self {
                Self::from_be_bytes(dice.bytes())
            }
        }
    )+};
}
float!(f32, f64);
