//! Saving: an index as its tolerance and its shapes, and a Bézier shape as its control points.

use alloc::vec::Vec;

use orthant_geom::Point;
use orthant_geom::internal::saved::{Checksum, index_name, load, save};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{Bezier, BezierPatch, Curve, CurveIndex, ParametricSurface, SurfaceIndex, Tolerance};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Parts<List> {
    tolerance: Tolerance,
    shapes: List,
}

macro_rules! save_index {
    ($Index:ident<$Shape:ident $(, $D:ident)?> in $dimension:expr, $Trait:path, $shapes:ident) => {
        impl<$Shape, $(const $D: usize)?> Serialize for $Index<$Shape, $($D)?>
        where
            $Shape: $Trait + Serialize + Sync,
        {
            fn serialize<S: Serializer>(&self, saver: S) -> Result<S::Ok, S::Error> {
                let parts = Parts { tolerance: self.tolerance(), shapes: self.$shapes() };
                let sum = checksum(parts.tolerance).with_list(parts.shapes, $Shape::add_to_checksum);
                save(&index_name::<f64>(stringify!($Index), $dimension), &parts, sum, saver)
            }
        }

        impl<'de, $Shape, $(const $D: usize)?> Deserialize<'de> for $Index<$Shape, $($D)?>
        where
            $Shape: $Trait + Deserialize<'de> + Sync,
        {
            fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
                let sum = |parts: &Parts<Vec<$Shape>>| {
                    checksum(parts.tolerance).with_list(&parts.shapes, $Shape::add_to_checksum)
                };
                let parts = load(&index_name::<f64>(stringify!($Index), $dimension), sum, loader)?;
                Self::new(parts.shapes, parts.tolerance).map_err(de::Error::custom)
            }
        }
    };
}
save_index!(CurveIndex<C, D> in D, Curve<D>, curves);
save_index!(SurfaceIndex<P> in 3, ParametricSurface, surfaces);

fn checksum(tolerance: Tolerance) -> Checksum {
    Checksum::of(&(tolerance.deviation, tolerance.gap))
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Bezier")]
struct ControlPoints<const D: usize> {
    control_points: Vec<Point<f64, D>>,
}

impl<const D: usize> Serialize for Bezier<D> {
    fn serialize<S: Serializer>(&self, saver: S) -> Result<S::Ok, S::Error> {
        ControlPoints { control_points: self.control_points().collect() }.serialize(saver)
    }
}

impl<'de, const D: usize> Deserialize<'de> for Bezier<D> {
    fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
        Self::new(ControlPoints::<D>::deserialize(loader)?.control_points)
            .map_err(de::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "BezierPatch")]
struct ControlRows {
    control_rows: Vec<Vec<Point<f64, 3>>>,
}

impl Serialize for BezierPatch {
    fn serialize<S: Serializer>(&self, saver: S) -> Result<S::Ok, S::Error> {
        let control_rows = self.control_rows().map(Iterator::collect).collect();
        ControlRows { control_rows }.serialize(saver)
    }
}

impl<'de> Deserialize<'de> for BezierPatch {
    fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
        Self::new(ControlRows::deserialize(loader)?.control_rows).map_err(de::Error::custom)
    }
}
