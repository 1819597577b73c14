//! Reading segments: the lines and rings of a GeoJSON file, or `x1 y1 x2 y2` a line.

use std::path::Path;

use anyhow::Result;
use orthant::Segment;

use super::geojson::{self, Feature};
use super::{table, text};

pub type Layer = Vec<Segment<f64, 2>>;

/// A file that is named as JSON is held to that.
pub fn read(path: &Path) -> Result<Layer> {
    let is_json = |extension: &str| extension.to_lowercase().contains("json");
    let is_named_json = path.extension().and_then(|it| it.to_str()).is_some_and(is_json);
    text::read(path, if is_named_json { parse_geojson } else { parse })
}

/// The segments, in order. The contents tell which form they have.
pub fn parse(bytes: &[u8]) -> Result<Layer> {
    if text::decode(bytes)?.trim_start().starts_with(['{', '[']) {
        return parse_geojson(bytes);
    }
    let rows = table::parse_header_optional(bytes, ["x1", "y1", "x2", "y2"])?;
    Ok(rows.into_iter().map(|[x1, y1, x2, y2]| Segment::new([x1, y1], [x2, y2])).collect())
}

fn parse_geojson(bytes: &[u8]) -> Result<Layer> {
    let features = geojson::parse_only(bytes, "lines and polygons", |it| it.points.is_empty())?;
    Ok(features.iter().flat_map(edges).collect())
}

/// A ring that does not repeat its first point is closed all the same.
fn edges(feature: &Feature) -> impl Iterator<Item = Segment<f64, 2>> {
    let lines = feature.lines.iter().map(|line| (line, None));
    let rings = feature.regions.iter().flatten();
    let rings = rings.map(|ring| (ring, ring.first().filter(|&first| Some(first) != ring.last())));
    lines.chain(rings).flat_map(|(path, closing)| {
        let ends = path.iter().skip(1).chain(closing);
        path.iter().zip(ends).map(|(&start, &end)| Segment::new(start, end))
    })
}
