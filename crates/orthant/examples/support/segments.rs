//! Reading segments: the lines and rings of a GeoJSON file, or `x1 y1 x2 y2` a line.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use orthant::{Point, Segment};

use super::geojson::{self, Feature};
use super::text;

pub type Layer = Vec<Segment<f64, 2>>;

const NAMES: [&str; 4] = ["x1", "y1", "x2", "y2"];
/// What a spreadsheet writes for a failed formula. Taken for a comment, it would hide its row.
const CELL_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];

/// The segments of a file, in order. Its contents tell which form it has.
pub fn read(path: &Path) -> Result<Layer> {
    let text = text::read(path)?;
    let is_json = |extension: &str| extension.to_lowercase().contains("json");
    let is_named_json = path.extension().and_then(|it| it.to_str()).is_some_and(is_json);
    if !is_named_json && !text.trim_start().starts_with(['{', '[', '\u{1e}']) {
        return parse_table(path, &text);
    }
    let features = geojson::parse(path, &text)?;
    geojson::expect_only(path, &features, "lines and polygons", |it| it.points.is_empty())?;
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

/// Where the four numbers are among a row's fields, and how many fields a row has.
struct Columns {
    positions: [usize; 4],
    count: usize,
}

/// Blank lines and `#` comments are skipped. A header may name the columns, among others.
fn parse_table(path: &Path, text: &str) -> Result<Layer> {
    let (mut columns, mut segments) = (Columns { positions: [0, 1, 2, 3], count: 4 }, Layer::new());
    for (line, number) in text.lines().zip(1..) {
        let fields = fields(line);
        if fields.is_empty() {
            continue;
        }
        match header(&fields) {
            Some(named) => columns = named,
            None => segments
                .push(segment(&fields, &columns).with_context(|| text::place(path, number))?),
        }
    }
    Ok(segments)
}

/// A comma parts fields only where nothing else does, so that `1,5 2,5` is not read as four numbers.
fn fields(line: &str) -> Vec<&str> {
    let is_comment = |at: &usize| !CELL_ERRORS.iter().any(|error| line[*at..].starts_with(error));
    let comment = line.match_indices('#').map(|(at, _)| at).find(is_comment);
    let line = &line[..comment.unwrap_or(line.len())];
    let line = line.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}');
    let split = |separator: char| line.split(separator).map(str::trim).collect::<Vec<_>>();
    let is_one_word = |field: &&str| !field.contains(char::is_whitespace);
    let mut fields = match [';', '|'].into_iter().find(|&separator| line.contains(separator)) {
        Some(separator) => split(separator),
        None if split(',').iter().all(is_one_word) => split(','),
        None => line.split_whitespace().collect(),
    };
    fields.iter_mut().for_each(|field| *field = field.trim_matches(['"', '\'']).trim());
    while fields.pop_if(|field| field.is_empty()).is_some() {}
    fields
}

fn header(fields: &[&str]) -> Option<Columns> {
    let find = |name: &str| fields.iter().position(|field| field.eq_ignore_ascii_case(name));
    let [x1, y1, x2, y2] = NAMES.map(find);
    Some(Columns { positions: [x1?, y1?, x2?, y2?], count: fields.len() })
}

fn segment(fields: &[&str], columns: &Columns) -> Result<Segment<f64, 2>> {
    let Columns { positions, count } = *columns;
    ensure!(
        fields.len() == count,
        "expected {count} fields with the numbers x1 y1 x2 y2, found {}",
        fields.len()
    );
    let [x1, y1, x2, y2] =
        [0, 1, 2, 3].map(|index| number(fields[positions[index]]).context(NAMES[index]));
    let end = |name: &str, point: [f64; 2]| {
        Point::new(point).validate().map_err(|cause| anyhow!("the {name} end: {cause}"))
    };
    Ok(Segment::new(end("first", [x1?, y1?])?, end("second", [x2?, y2?])?))
}

fn number(field: &str) -> Result<f64> {
    let shown: String = field.chars().take(40).collect();
    match field.replace('\u{2212}', "-").parse() {
        Ok(value) => Ok(value),
        Err(_) if field.contains(',') => bail!("{shown:?} has a comma: write 1234.5, not 1.234,5"),
        Err(_) => bail!("{shown:?} is not a number"),
    }
}
