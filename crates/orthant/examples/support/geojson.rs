//! Reading GeoJSON: a collection, a lone feature or geometry, or a sequence of those.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use orthant::Point;
use serde::Deserialize;
use serde_json::value::RawValue;

use super::{Xy, text};

/// The parser's messages quote a bad string whole, however long it is.
const MOST_LETTERS_OF_A_REASON: usize = 240;
/// JSON has no such words, but Python writes them.
const NOT_FINITE: [&str; 2] = ["NaN", "Infinity"];

/// One feature's geometry, sorted by kind. Every coordinate is one that an index accepts.
#[derive(Debug, Default)]
pub struct Feature {
    /// The line of the file on which it starts.
    pub line: usize,
    pub points: Vec<Xy>,
    pub lines: Vec<Vec<Xy>>,
    /// The rings of each polygon. The feature is their union: they may overlap.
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
    let mut text = text::decode(bytes)?;
    if NOT_FINITE.iter().any(|word| text.contains(word)) {
        text = with_finite_properties(&text).into();
    }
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

/// Writes 0 for each bare word of [`NOT_FINITE`] within `"properties"`. No line or column moves.
fn with_finite_properties(text: &str) -> String {
    let (mut result, bytes) = (text.to_owned(), text.as_bytes());
    // `depth` counts the braces that are open within the properties.
    let (mut at, mut last_string, mut depth) = (0, "", 0);
    while let Some(&byte) = bytes.get(at) {
        match byte {
            b'"' => {
                let start = at + 1;
                at = start;
                while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'"') {
                    at += if byte == b'\\' { 2 } else { 1 };
                }
                last_string = text.get(start..at).unwrap_or_default();
            }
            b'{' if depth > 0 || last_string == "properties" => depth += 1,
            b'}' if depth > 0 => (depth, last_string) = (depth - 1, ""),
            b'N' | b'I' if depth > 0 => {
                if let Some(word) = NOT_FINITE.iter().find(|&word| text[at..].starts_with(word)) {
                    result.replace_range(at..at + word.len(), &format!("{:<1$}", 0, word.len()));
                }
            }
            _ => {}
        }
        at += 1;
    }
    result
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

/// The members of a feature or a geometry that are used. The parser passes over all others without
/// reading their values, so no property, id or bounding box can fail a file.
#[derive(Deserialize)]
#[serde(expecting = "an object")]
struct Object<'a> {
    #[serde(rename = "type")]
    kind: String,
    geometry: Option<Box<Object<'a>>>,
    geometries: Option<Vec<Object<'a>>>,
    #[serde(borrow)]
    coordinates: Option<&'a RawValue>,
}

/// Its numbers are left unread, as only x and y are used.
type Position<'a> = Vec<&'a RawValue>;

fn typed<'a, T: Deserialize<'a>>(value: &'a RawValue) -> Result<T> {
    serde_json::from_str(value.get()).map_err(|error| anyhow!("not GeoJSON: {}", reason(&error)))
}

fn feature(value: &RawValue, line: usize) -> Result<Feature> {
    let object: Object = typed(value)?;
    let mut feature = Feature { line, ..Feature::default() };
    match (object.kind.as_str(), &object.geometry) {
        ("Feature", Some(geometry)) => feature.add(geometry)?,
        // The parser takes a misspelt member for one that is null.
        ("Feature", None) => {
            let has_member = fields(value)?.contains_key("geometry");
            ensure!(has_member, "not GeoJSON: the feature has no \"geometry\"");
        }
        ("FeatureCollection", _) => bail!("not GeoJSON: a collection within a collection"),
        _ => feature.add(&object)?,
    }
    Ok(feature)
}

impl Feature {
    fn add(&mut self, geometry: &Object) -> Result<()> {
        let lacks = |member: &str| format!("not GeoJSON: the geometry has no {member:?}");
        let coordinates = || geometry.coordinates.with_context(|| lacks("coordinates"));
        match geometry.kind.as_str() {
            "Point" => {
                let position: Position = typed(coordinates()?)?;
                self.points.extend((!position.is_empty()).then(|| xy(position)).transpose()?);
            }
            "MultiPoint" => self.points.extend(path(typed(coordinates()?)?)?),
            "LineString" => self.lines.push(path(typed(coordinates()?)?)?),
            "MultiLineString" => self.lines.extend(paths(coordinates()?)?),
            "Polygon" => self.regions.push(paths(coordinates()?)?),
            "MultiPolygon" => {
                for polygon in typed::<Vec<&RawValue>>(coordinates()?)? {
                    self.regions.push(paths(polygon)?);
                }
            }
            "GeometryCollection" => {
                let members = geometry.geometries.as_ref().with_context(|| lacks("geometries"))?;
                members.iter().try_for_each(|member| self.add(member))?;
            }
            other => bail!("not GeoJSON: {} is not a type of geometry", text::quoted(other)),
        }
        Ok(())
    }
}

/// A height or a measure is left out.
fn xy(position: Position) -> Result<Xy> {
    let [x, y, ..] = position[..] else { bail!("a position needs two numbers") };
    let point = Point::new([typed::<f64>(x)?, typed(y)?]);
    point.validate().map(Point::coords).map_err(|cause| anyhow!("{cause}"))
}

fn path(positions: Vec<Position>) -> Result<Vec<Xy>> {
    positions.into_iter().map(xy).collect()
}

fn paths(lists: &RawValue) -> Result<Vec<Vec<Xy>>> {
    typed::<Vec<_>>(lists)?.into_iter().map(path).collect()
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
