//! The vector types of each scalar.

use core::ops::Div;

use fearless_simd::{Simd, SimdBase, f32x4, f32x8, f64x4, f64x8};

/// Names a scalar's vectors, so that one kernel serves both scalars. It also seals `Scalar`.
///
/// The bound is not `SimdFloat`, which would bring a second `T::from` into users' generic code.
pub trait Lanes: Sized + sealed::Sealed {
    /// Four of this scalar.
    #[doc(hidden)]
    type X4<S: Simd>: SimdBase<S, Element = Self, Array = [Self; 4]> + Div<Output = Self::X4<S>>;
    /// Eight of this scalar.
    #[doc(hidden)]
    type X8<S: Simd>: SimdBase<S, Element = Self, Array = [Self; 8]> + Div<Output = Self::X8<S>>;

    /// The next value up from a finite one that is not negative.
    #[doc(hidden)]
    fn step_up(self) -> Self;
    /// The next value down from a positive one.
    #[doc(hidden)]
    fn step_down(self) -> Self;
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! lanes {
    ($scalar:ty, $x4:ident, $x8:ident) => {
        impl sealed::Sealed for $scalar {}

        impl Lanes for $scalar {
            type X4<S: Simd> = $x4<S>;
            type X8<S: Simd> = $x8<S>;

            #[inline]
            fn step_up(self) -> Self {
                Self::from_bits(self.to_bits() + 1)
            }

            #[inline]
            fn step_down(self) -> Self {
                Self::from_bits(self.to_bits() - 1)
            }
        }
    };
}
lanes!(f32, f32x4, f32x8);
lanes!(f64, f64x4, f64x8);
