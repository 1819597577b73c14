//! The CRC-32 of a saved index's numbers. It is of their values, not of a file's bytes, so that it
//! is the same in every format.

use alloc::vec::Vec;

use crate::{Aabb, Ball, Point, Polygon, Scalar, Segment, Tetrahedron, Triangle, Vector};

/// A checksum in the making.
#[derive(Clone, Debug, Default)]
pub struct Checksum(crc32fast::Hasher);

impl Checksum {
    /// The checksum of a value, to which more can be added.
    pub fn of(value: &(impl Summed + ?Sized)) -> Self {
        let mut sum = Self::default();
        value.add_to(&mut sum);
        sum
    }

    /// Adds a list's length, and then what `add` takes from each of its items.
    pub fn with_list<I>(mut self, items: &[I], add: impl Fn(&I, &mut Self)) -> Self {
        items.len().add_to(&mut self);
        items.iter().for_each(|item| add(item, &mut self));
        self
    }

    pub(super) fn finish(self) -> u32 {
        self.0.finalize()
    }
}

/// Something whose numbers go into a checksum, in the order in which they are saved.
pub trait Summed {
    /// Adds them.
    fn add_to(&self, sum: &mut Checksum);
}

/// Makes types [`Summed`], each as the value that its closure gives.
macro_rules! sum_as {
    ($([$($generics:tt)*] $Type:ty: |$value:ident| $numbers:expr;)+) => {$(
        impl<$($generics)*> Summed for $Type {
            #[inline]
            fn add_to(&self, sum: &mut Checksum) {
                let $value = self;
                Summed::add_to(&$numbers, sum);
            }
        }
    )+};
}

impl Summed for u64 {
    #[inline]
    fn add_to(&self, sum: &mut Checksum) {
        sum.0.update(&self.to_le_bytes());
    }
}

sum_as! {
    [] bool: |flag| u64::from(*flag);
    [] u8: |number| u64::from(*number);
    [] u32: |number| u64::from(*number);
    [] usize: |number| *number as u64;
    // Adding zero turns -0.0 into 0.0, as some writers of JSON do.
    [T: Scalar] T: |number| (Into::<f64>::into(*number) + 0.0).to_bits();
    [V: Summed] &[V]: |list| **list;
    [V: Summed] &Vec<V>: |list| list[..];
    [V: Summed] Option<V>: |value| *value.as_slice();
    [V: Summed] Vec<V>: |list| list[..];
    [T: Scalar, const D: usize] Point<T, D>: |point| point.coords();
    [T: Scalar, const D: usize] Vector<T, D>: |step| step.coords();
    [T: Scalar, const D: usize] Aabb<T, D>: |aabb| [aabb.min(), aabb.max()];
    [T: Scalar, const D: usize] Ball<T, D>: |ball| (ball.center(), ball.radius());
    [T: Scalar, const D: usize] Segment<T, D>: |segment| [segment.start(), segment.end()];
    [T: Scalar, const D: usize] Triangle<T, D>: |triangle| triangle.vertices();
    [T: Scalar] Tetrahedron<T>: |solid| solid.vertices();
    [T: Scalar] Polygon<T>: |polygon| polygon.rings().collect::<Vec<_>>();
}

impl<V: Summed, const N: usize> Summed for [V; N] {
    #[inline]
    fn add_to(&self, sum: &mut Checksum) {
        self.iter().for_each(|value| value.add_to(sum));
    }
}

impl<V: Summed> Summed for [V] {
    fn add_to(&self, sum: &mut Checksum) {
        *sum = core::mem::take(sum).with_list(self, V::add_to);
    }
}

macro_rules! sum_tuples {
    ($(($($Field:ident $position:tt),+))+) => {$(
        impl<$($Field: Summed),+> Summed for ($($Field,)+) {
            #[inline]
            fn add_to(&self, sum: &mut Checksum) {
                $(self.$position.add_to(sum);)+
            }
        }
    )+};
}
sum_tuples!((A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, E 3));
