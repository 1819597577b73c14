//! The shapes that the shader knows.

use std::sync::Arc;

use orthant_geom::{Aabb, Circle, Polygon, Scalar};
use orthant_quadtree::Shape;

/// A shape that a GPU can search by: a [`Polygon`], an [`Aabb`] or a [`Circle`]. To mix them in one
/// join, pass `&dyn GpuShape` or `Box<dyn GpuShape>`. The trait is sealed.
pub trait GpuShape<T: Scalar = f64>: Shape<T> + Sync + Sealed<T> {}

impl<T: Scalar, S: Shape<T> + Sync + Sealed<T> + ?Sized> GpuShape<T> for S {}

// These two are public only in name: nothing outside the crate can reach this module.
pub trait Sealed<T> {
    #[doc(hidden)]
    fn form(&self) -> Form<'_, T>;
}

#[derive(Debug)]
pub enum Form<'a, T> {
    Box(&'a Aabb<T, 2>),
    Circle(&'a Circle<T>),
    Polygon(&'a Polygon<T>),
}

impl<T> Sealed<T> for Aabb<T, 2> {
    fn form(&self) -> Form<'_, T> {
        Form::Box(self)
    }
}

impl<T> Sealed<T> for Circle<T> {
    fn form(&self) -> Form<'_, T> {
        Form::Circle(self)
    }
}

impl<T> Sealed<T> for Polygon<T> {
    fn form(&self) -> Form<'_, T> {
        Form::Polygon(self)
    }
}

macro_rules! forward_form {
    ($($Pointer:ty),+) => {$(
        impl<T, S: Sealed<T> + ?Sized> Sealed<T> for $Pointer {
            fn form(&self) -> Form<'_, T> {
                (**self).form()
            }
        }
    )+};
}
forward_form!(&S, Box<S>, Arc<S>);
