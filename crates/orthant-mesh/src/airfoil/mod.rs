//! Outlines from airfoil coordinate files: a title, then `x y` on each line.
//!
//! *Selig* order goes once round the outline, so it serves for any polygon. *Lednicer* order gives
//! the top and then the bottom, each from the leading edge, with or without a line of their two
//! counts. The order is worked out from the points, and the result is in Selig order.
//!
//! ```
//! use orthant_mesh::airfoil;
//!
//! let selig = airfoil::parse("wedge\n1 0\n0.5 0.1\n0 0\n0.5 -0.1\n1 0")?;
//! let lednicer = airfoil::parse("wedge\n3. 3.\n\n0 0\n0.5 0.1\n1 0\n\n0 0\n0.5 -0.1\n1 0")?;
//! assert_eq!(selig, lednicer);
//! # Ok::<(), orthant_mesh::Error>(())
//! ```

mod notes;
mod row;
mod title;

use std::iter;
use std::path::Path;

use orthant_geom::{Aabb, Distance, Point, Polygon, Segment};

use crate::text::{self, Lines, Record};
use crate::{Error, Xy};

/// Two numbers this many times the outline's size away from it may be counts or a note, not a point.
const SIZES_AWAY_FOR_TEXT: f64 = 2.0;
/// With fewer points than this, a polygon's first vertex might match the counts by chance.
const LEAST_POINTS_TO_TRUST_A_MATCH: usize = 10;

/// Reads a file.
///
/// # Errors
///
/// The file cannot be read, or as for [`parse`].
pub fn read(path: impl AsRef<Path>) -> Result<Polygon, Error> {
    text::read_file(path.as_ref(), |bytes| parse(bytes))
}

/// Reads a file's contents. The title may be missing or have several lines. An open trailing edge is
/// closed by a straight line, and a point that repeats the one before it is dropped. A header of
/// `y x` above the points swaps the columns.
///
/// Notes below the points, the line on which MSES gives its domain, and rows with dots for a value
/// are left out. A value may be in brackets.
///
/// # Errors
///
/// A line among the points that is not two numbers, a line of over 2²⁰ bytes, counts that the points
/// do not match, brackets that may stand for a minus sign, or fewer than three points.
pub fn parse(contents: impl AsRef<[u8]>) -> Result<Polygon, Error> {
    let text = with_plain_cells(&text::decode(contents.as_ref()));
    let mut lines = Lines::new(&text)?;
    let start = lines.clone();
    let mut records = iter::from_fn(|| lines.next_record()).peekable();
    records.next_if(title::starts);
    while records.next_if(title::continues).is_some() {}
    let domain = records.peek().and_then(|record| Some((read_domain(record)?, record.number)));
    records.next_if(|_| domain.is_some());
    while records.next_if(title::continues).is_some() {}
    let records: Vec<Record<'_>> = records.collect();
    let first_line = records.first().map_or(1, |record| record.number);
    let records = notes::strip(&records)?;
    let mut rows = read_points(records)?;
    if start.take(first_line - 1).any(title::puts_x_second) {
        rows.iter_mut().for_each(|row| *row = Point::new([row.y(), row.x()]));
    }

    let gaps = records.len() - rows.len();
    let mut ring =
        in_selig_order(&rows, gaps).map_err(|cause| Error::malformed(first_line, cause))?;
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    if ring.len() < 3 {
        let cause =
            format_args!("an outline needs 3 lines of \"x y\", and the file has {}", ring.len());
        return Err(Error::malformed(lines.last_number(), cause));
    }
    // Two points run together are four numbers too. A domain is round the body, or round the
    // origin if it is in chords and the body is not.
    if let Some((domain, line)) = domain
        && !ring.iter().all(|&point| domain.contains_point(point))
        && !(0..2).all(|axis| domain.min()[axis] < 0.0 && 0.0 < domain.max()[axis])
    {
        let cause = "four numbers that are neither a point nor a domain round the outline";
        return Err(Error::malformed(line, cause));
    }
    Ok(Polygon::new(ring)?)
}

/// Spreadsheets may part cells by semicolons or bars, and put them in quotes.
fn with_plain_cells(text: &[u8]) -> Vec<u8> {
    let mut plain = Vec::with_capacity(text.len());
    for &byte in text {
        match byte {
            // The blanks keep a decimal comma distinct from this one.
            b';' | b'|' => plain.extend(b" , "),
            b'"' => plain.push(b' '),
            _ => plain.push(byte),
        }
    }
    plain
}

/// The box round the flow, which MSES writes under the title: left, right, bottom and top.
fn read_domain(record: &Record<'_>) -> Option<Aabb<f64, 2>> {
    let mut values = record.clone();
    let [left, right, bottom, top] = [(); 4].map(|()| values.real("the domain").ok());
    let (least, most) = ([left?, bottom?], [right?, top?]);
    let is_box = least[0] < most[0] && least[1] < most[1] && !values.has_number();
    (is_box && record.refuse_commas_in_numbers(2).is_ok()).then(|| Aabb::new(least, most))
}

fn read_points(records: &[Record<'_>]) -> Result<Vec<Xy>, Error> {
    let (mut points, mut bracketed) = (Vec::new(), None);
    for record in records {
        match row::read(record) {
            Ok(row) => {
                points.push(row.point);
                bracketed = bracketed.or(row.may_hide_a_minus.then_some(record));
            }
            Err(_) if row::lacks_a_value(record) => {}
            Err(error) if record.number == records[0].number => {
                let advice = "if the line is a title, start it with #";
                return Err(record.fault(format_args!("{}; {advice}", error.cause())));
            }
            Err(error) => return Err(error),
        }
    }
    // A file that writes minus signs does not also write brackets for them.
    match bracketed {
        Some(record) if !points.iter().any(|point| point.x().min(point.y()) < 0.0) => Err(record
            .fault("brackets may mean a negative value: write a minus sign, or leave them out")),
        _ => Ok(points),
    }
}

fn is_far(point: Xy, outline: &Aabb<f64, 2>) -> bool {
    point.min_distance(outline) > SIZES_AWAY_FOR_TEXT * outline.size().length()
}

/// `gaps` rows had no value, and the counts may include them.
fn in_selig_order(rows: &[Xy], gaps: usize) -> Result<Vec<Xy>, String> {
    let points = match rows.split_first() {
        Some((&first, points)) if are_counts(first, points) => {
            let ([top, bottom], found) = (first.coords(), points.len());
            if top + bottom != found as f64 && top + bottom != (found + gaps) as f64 {
                return Err(format!(
                    "the counts promise {top} + {bottom} points, and {found} follow"
                ));
            }
            points
        }
        _ => rows,
    };
    // Counts do not settle the order, since some files have them and yet go once round.
    let (top, bottom) = points.split_at(start_of_second_surface(points).unwrap_or(0));
    Ok(top.iter().rev().chain(bottom).copied().collect())
}

/// Whether a first line was meant as counts, right or wrong. It might be a vertex such as `4 4`.
fn are_counts(first: Xy, points: &[Xy]) -> bool {
    let is_whole = |point: &Xy| point.coords().iter().all(|value| value.fract() == 0.0);
    if !is_whole(&first) || first.x().min(first.y()) < 2.0 || points.len() < 3 {
        return false;
    }
    let bounds = Aabb::around(points.iter().copied());
    let stands_apart =
        !points.iter().all(is_whole) && bounds.is_some_and(|bounds| is_far(first, &bounds));
    // In millimetres the counts lie among the points, and only the surfaces give them away.
    let precedes_surfaces = |start: usize| {
        let matches = first.coords() == [start as f64, (points.len() - start) as f64];
        let is_behind_the_nose = points[0] == points[start] && first.x() > points[0].x();
        is_behind_the_nose || matches && points.len() >= LEAST_POINTS_TO_TRUST_A_MATCH
    };
    stands_apart || start_of_second_surface(points).is_some_and(precedes_surfaces)
}

/// Where the points start again from the front, if they are two surfaces that each run backwards.
///
/// Joined as they stand, two such surfaces would meet themselves where one jumps to the other's
/// start and the other returns. A simple polygon never does, so none is mistaken for them.
fn start_of_second_surface(points: &[Xy]) -> Option<usize> {
    let retreat = |i: &usize| points[i - 1].x() - points[*i].x();
    let start = (1..points.len()).max_by(|a, b| retreat(a).total_cmp(&retreat(b)))?;
    let [front, back, second_front, second_back] =
        [0, start - 1, start, points.len() - 1].map(|i| points[i]);
    let middle = Aabb::around(points.iter().copied())?.center().x();
    let both_run_backwards =
        front.x().max(second_front.x()) < middle && middle < back.x().min(second_back.x());
    let jumps_meet = Segment::new(back, second_front).intersects(&Segment::new(second_back, front));
    (both_run_backwards && jumps_meet).then_some(start)
}
