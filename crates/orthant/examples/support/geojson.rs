//! Reading GeoJSON: a collection, a lone feature or geometry, or a sequence of those.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use geojson::{GeoJson, GeometryValue, Position};
use orthant::Point;
use serde_json::value::RawValue;

use super::{Xy, text};

/// One feature's geometry, sorted by kind. Every coordinate is one that an index accepts.
#[derive(Debug, Default)]
pub struct Feature {
    /// The line of the file on which it starts.
    pub line: usize,
    pub points: Vec<Xy>,
    pub lines: Vec<Vec<Xy>>,
    /// The rings of each polygon or multi-polygon. Only a geometry collection has more than one.
    pub regions: Vec<Vec<Vec<Xy>>>,
}

/// The features of a file, in order.
pub fn read(path: &Path) -> Result<Vec<Feature>> {
    parse(path, &text::read(path)?)
}

/// Every point of a file that holds nothing else.
pub fn read_points(path: &Path) -> Result<Vec<Xy>> {
    let features = read(path)?;
    expect_only(path, &features, "points", |it| it.lines.is_empty() && it.regions.is_empty())?;
    Ok(features.into_iter().flat_map(|feature| feature.points).collect())
}

/// The features of a file that holds only polygons.
pub fn read_polygons(path: &Path) -> Result<Vec<Feature>> {
    let features = read(path)?;
    expect_only(path, &features, "polygons", |it| it.points.is_empty() && it.lines.is_empty())?;
    Ok(features)
}

/// Names the first feature that is not of the `kind` that `is_sound` tests for.
pub fn expect_only(
    path: &Path,
    features: &[Feature],
    kind: &str,
    is_sound: impl Fn(&Feature) -> bool,
) -> Result<()> {
    let Some(index) = features.iter().position(|feature| !is_sound(feature)) else { return Ok(()) };
    let place = text::place(path, features[index].line);
    bail!("{place}: feature {index}: expected only {kind} in this file")
}

/// The features in the text of the file at `path`.
pub fn parse(path: &Path, text: &str) -> Result<Vec<Feature>> {
    // A GeoJSON text sequence starts each record with this separator.
    let text = text.replace('\u{1e}', " ");
    ensure!(!text.trim().is_empty(), "{}: not GeoJSON: the file is empty", text::place(path, 1));
    let mut lines = LineCounter { rest: &text, line: 1 };
    let mut features = Vec::new();
    for value in serde_json::Deserializer::from_str(&text).into_iter::<&RawValue>() {
        let value = value.map_err(|error| {
            let problem = if error.is_eof() { "cut short" } else { "not GeoJSON" };
            let place = text::place(path, error.line());
            anyhow!("{place}, column {}: {problem}: {}", error.column(), reason(&error))
        })?;
        let line = lines.line_of(value);
        for member in members(value).with_context(|| text::place(path, line))? {
            let line = lines.line_of(member);
            let place = || format!("{}: feature {}", text::place(path, line), features.len());
            features.push(feature(member, line).with_context(place)?);
        }
    }
    Ok(features)
}

/// The features of a collection, or else the value itself.
fn members(value: &RawValue) -> Result<Vec<&RawValue>> {
    let fields: BTreeMap<String, &RawValue> =
        serde_json::from_str(value.get()).ok().context("not GeoJSON: expected an object")?;
    let kind = fields.get("type").and_then(|kind| serde_json::from_str::<String>(kind.get()).ok());
    if kind.context("not GeoJSON: the object has no \"type\"")? != "FeatureCollection" {
        return Ok(vec![value]);
    }
    let list = fields.get("features").and_then(|list| serde_json::from_str(list.get()).ok());
    list.context("not GeoJSON: the collection has no list of \"features\"")
}

fn feature(value: &RawValue, line: usize) -> Result<Feature> {
    let parsed = serde_json::from_str(value.get());
    let geometry = match parsed.map_err(|error| anyhow!("not GeoJSON: {}", reason(&error)))? {
        GeoJson::Feature(feature) => feature.geometry,
        GeoJson::Geometry(geometry) => Some(geometry),
        GeoJson::FeatureCollection(_) => bail!("not GeoJSON: a collection within a collection"),
    };
    let mut feature = Feature { line, ..Feature::default() };
    geometry.map_or(Ok(()), |geometry| feature.add(&geometry.value))?;
    Ok(feature)
}

impl Feature {
    fn add(&mut self, geometry: &GeometryValue) -> Result<()> {
        match geometry {
            GeometryValue::Point { coordinates } if coordinates.is_empty() => {}
            GeometryValue::Point { coordinates } => self.points.push(xy(coordinates)?),
            GeometryValue::MultiPoint { coordinates } => self.points.extend(path(coordinates)?),
            GeometryValue::LineString { coordinates } => self.lines.push(path(coordinates)?),
            GeometryValue::MultiLineString { coordinates } => {
                self.lines.extend(paths(coordinates)?)
            }
            GeometryValue::Polygon { coordinates } => self.regions.push(paths(coordinates)?),
            GeometryValue::MultiPolygon { coordinates } => {
                self.regions.push(paths(coordinates.iter().flatten())?);
            }
            GeometryValue::GeometryCollection { geometries } => {
                geometries.iter().try_for_each(|member| self.add(&member.value))?;
            }
        }
        Ok(())
    }
}

/// A third number, the height, is left out.
fn xy(position: &Position) -> Result<Xy> {
    let [x, y, ..] = *position.as_slice() else { bail!("a position needs two numbers") };
    Point::new([x, y]).validate().map(Point::coords).map_err(|cause| anyhow!("{cause}"))
}

fn path(positions: &[Position]) -> Result<Vec<Xy>> {
    positions.iter().map(xy).collect()
}

fn paths<'a>(lists: impl IntoIterator<Item = &'a Vec<Position>>) -> Result<Vec<Vec<Xy>>> {
    lists.into_iter().map(|positions| path(positions)).collect()
}

/// The parser's message without its position, which within a feature is not the file's.
fn reason(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |(reason, _)| reason).to_owned()
}

/// Finds the lines of slices of one text, which must come in order.
struct LineCounter<'a> {
    rest: &'a str,
    line: usize,
}

impl LineCounter<'_> {
    fn line_of(&mut self, value: &RawValue) -> usize {
        let passed;
        (passed, self.rest) =
            self.rest.split_at(value.get().as_ptr().addr() - self.rest.as_ptr().addr());
        self.line += passed.matches('\n').count();
        self.line
    }
}
