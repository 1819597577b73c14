//! Reading GeoJSON: a collection, a lone feature or geometry, or a sequence of those.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use geojson::{GeoJson, GeometryValue, Position};
use orthant::Point;
use serde_json::value::RawValue;

use super::{Xy, text};

/// The parser's messages quote a bad string whole, however long it is.
const MOST_LETTERS_OF_A_REASON: usize = 240;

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

/// Every point of a file that holds nothing else.
pub fn read_points(path: &Path) -> Result<Vec<Xy>> {
    let is_sound = |it: &Feature| it.lines.is_empty() && it.regions.is_empty();
    let features = text::read(path, |bytes| parse_only(bytes, "points", is_sound))?;
    Ok(features.into_iter().flat_map(|feature| feature.points).collect())
}

/// The features of a file that holds only polygons.
pub fn read_polygons(path: &Path) -> Result<Vec<Feature>> {
    let is_sound = |it: &Feature| it.points.is_empty() && it.lines.is_empty();
    text::read(path, |bytes| parse_only(bytes, "polygons", is_sound))
}

/// As [`parse`], but names the first feature that is not of the `kind` that `is_sound` tests for.
pub fn parse_only(
    bytes: &[u8],
    kind: &str,
    is_sound: impl Fn(&Feature) -> bool,
) -> Result<Vec<Feature>> {
    let features = parse(bytes)?;
    let Some(index) = features.iter().position(|it| !is_sound(it)) else { return Ok(features) };
    let error = anyhow!("feature {index}: expected only {kind} in this file");
    Err(error.context(text::line(features[index].line)))
}

/// The features, in order.
pub fn parse(bytes: &[u8]) -> Result<Vec<Feature>> {
    let text = text::decode(bytes)?;
    if text.trim().is_empty() {
        return Err(anyhow!("not GeoJSON: the file is empty").context(text::line(1)));
    }
    let mut lines = LineCounter { rest: &text, line: 1 };
    let mut features = Vec::new();
    for value in serde_json::Deserializer::from_str(&text).into_iter::<&RawValue>() {
        let value = value.map_err(|error| syntax_error(&text, &error))?;
        for member in members(value).context(text::line(lines.line_of(value)))? {
            let line = lines.line_of(member);
            let found =
                feature(member, line).with_context(|| format!("feature {}", features.len()));
            features.push(found.context(text::line(line))?);
        }
    }
    Ok(features)
}

/// Quotes the text at fault, since the parser says only "expected value" of a NaN or a comment.
fn syntax_error(text: &str, error: &serde_json::Error) -> anyhow::Error {
    let place = text::Place { line: error.line(), column: Some(error.column()) };
    if error.is_eof() {
        return anyhow!("cut short: {}", reason(error)).context(place);
    }
    let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
    let found = line.get(error.column().saturating_sub(1)..).unwrap_or_default();
    anyhow!("not GeoJSON: {}, at {}", reason(error), text::quoted(found)).context(place)
}

fn fields(value: &RawValue) -> Result<BTreeMap<String, &RawValue>> {
    serde_json::from_str(value.get()).ok().context("not GeoJSON: expected an object")
}

/// The features of a collection, or else the value itself.
fn members(value: &RawValue) -> Result<Vec<&RawValue>> {
    let fields = fields(value)?;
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
        // The parser takes a misspelt member for one that is null.
        GeoJson::Feature(feature) if feature.geometry.is_none() => {
            let has_member = fields(value)?.contains_key("geometry");
            ensure!(has_member, "not GeoJSON: the feature has no \"geometry\"");
            None
        }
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
    let reason = message.rsplit_once(" at line ").map_or(&*message, |(reason, _)| reason);
    let shown: String = reason.chars().take(MOST_LETTERS_OF_A_REASON).collect();
    shown.replace(char::is_control, " ")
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
