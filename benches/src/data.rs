//! Real data, from the folder that `ORTHANT_DATA` names.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, bail};

/// The folder, if one is named.
pub fn folder() -> Option<PathBuf> {
    env::var_os("ORTHANT_DATA").map(PathBuf::from)
}

/// The features of a GeoJSON file of polygons.
///
/// # Errors
///
/// The file cannot be read, or holds something else.
pub fn polygon_features(path: &Path) -> Result<Vec<geo::MultiPolygon>> {
    let read = || {
        let features: geojson::FeatureCollection = serde_json::from_slice(&fs::read(path)?)?;
        let convert = |feature| match geo::Geometry::try_from(feature)? {
            geo::Geometry::Polygon(polygon) => Ok(polygon.into()),
            geo::Geometry::MultiPolygon(polygons) => Ok(polygons),
            _ => bail!("a feature is not a polygon"),
        };
        features.into_iter().map(convert).collect::<Result<_>>()
    };
    read().with_context(|| format!("cannot read {}", path.display()))
}
