//! Saving and loading the types that a derive cannot serve: those that are bare arrays, and those
//! that must pass through their constructor. Only what the constructor takes is saved.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use serde::de::{self, SeqAccess, Visitor};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Aabb, Band, Ellipse, Point, Polygon, Scalar, Vector};

struct Coordinates<T, const D: usize>(PhantomData<T>);

impl<'de, T: Scalar + Deserialize<'de>, const D: usize> Visitor<'de> for Coordinates<T, D> {
    type Value = [T; D];

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{D} coordinates")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut numbers: A) -> Result<[T; D], A::Error> {
        let mut coords = [T::zero(); D];
        for (axis, slot) in coords.iter_mut().enumerate() {
            *slot =
                numbers.next_element()?.ok_or_else(|| de::Error::invalid_length(axis, &self))?;
        }
        Ok(coords)
    }
}

macro_rules! save_as_coordinates {
    ($name:ident) => {
        impl<T: Serialize, const D: usize> Serialize for $name<T, D> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let mut tuple = serializer.serialize_tuple(D)?;
                (0..D).try_for_each(|axis| tuple.serialize_element(&self[axis]))?;
                tuple.end()
            }
        }

        impl<'de, T: Scalar + Deserialize<'de>, const D: usize> Deserialize<'de> for $name<T, D> {
            fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
                loader.deserialize_tuple(D, Coordinates::<T, D>(PhantomData)).map(Self::from)
            }
        }
    };
}
save_as_coordinates!(Point);
save_as_coordinates!(Vector);

/// Saves a type as the listed fields, and loads it by the last expression.
macro_rules! save_as_fields {
    (
        $name:ident $(<$D:ident>)? as $label:literal,
        |$value:ident| { $($field:ident: $Field:ty = $get:expr),+ } => $make:expr
    ) => {
        const _: () = {
            #[derive(Serialize, Deserialize)]
            #[serde(rename = $label, bound(deserialize = "T: Scalar + Deserialize<'de>"))]
            struct Saved<T $(, const $D: usize)?> {
                $($field: $Field),+
            }

            impl<T: Scalar + Serialize $(, const $D: usize)?> Serialize for $name<T $(, $D)?> {
                fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                    let $value = self;
                    Saved { $($field: $get),+ }.serialize(serializer)
                }
            }

            impl<'de, T: Scalar + Deserialize<'de> $(, const $D: usize)?> Deserialize<'de>
                for $name<T $(, $D)?>
            {
                fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
                    let Saved::<T $(, $D)?> { $($field),+ } = Saved::deserialize(loader)?;
                    let made: Result<Self, crate::Error> = $make;
                    made.map_err(de::Error::custom)
                }
            }
        };
    };
}

save_as_fields!(Aabb<D> as "Aabb", |aabb| {
    min: Point<T, D> = aabb.min(),
    max: Point<T, D> = aabb.max()
} => Ok(Self::new(min, max)));

save_as_fields!(Ellipse as "Ellipse", |ellipse| {
    center: Point<T, 2> = ellipse.center(),
    radii: [T; 2] = ellipse.radii(),
    angle: T = ellipse.angle()
} => Ok(Self::new(center, radii, angle)));

save_as_fields!(Polygon as "Polygon", |polygon| {
    rings: Vec<Vec<Point<T, 2>>> = polygon.rings().map(<[_]>::to_vec).collect()
} => Self::from_rings(rings));

save_as_fields!(Band as "Band", |band| {
    polyline: Vec<Point<T, 2>> = band.polyline().to_vec(),
    radius: T = band.radius()
} => Self::new(polyline, radius));
