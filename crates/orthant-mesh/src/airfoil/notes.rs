//! Telling the notes below an outline from its last point. As with the title, a line that might be
//! either is taken for a point, so that damage to it is reported.

use orthant_geom::Aabb;

use super::{is_far, row, title};
use crate::Error;
use crate::text::Record;

/// The share of the outline's size by which a last point may lie outside the others' box. More
/// would refuse more notes, and less would let more damage pass for a note.
const MARGIN: f64 = 0.25;

/// The records without the notes at their end. Text that has a point below it is no note.
pub(super) fn strip<'r, 'a>(records: &'r [Record<'a>]) -> Result<&'r [Record<'a>], Error> {
    let rows = records.iter().filter_map(|record| row::read(record).ok());
    let bare = Vec::from_iter(rows.filter(|row| !row.has_words).map(|row| row.point));
    let bounds = Aabb::around(bare.iter().copied()).filter(|_| bare.len() >= 3);
    let is_row = |record: &Record<'_>| match row::read(record) {
        // Notes too may start with two numbers: `100,000 and more`, or an edit as `1 0 -> 1 0.001`.
        Ok(row) if row.has_words => {
            !is_edit(record) && !bounds.is_some_and(|bounds| is_far(row.point, &bounds))
        }
        Ok(_) => true,
        Err(_) => row::lacks_a_value(record) || is_damaged(record),
    };
    let Some(last) = records.iter().rposition(is_row) else { return Ok(records) };
    let (rows, notes) = records.split_at(last + 1);
    let Some(first) = notes.first() else { return Ok(rows) };
    let is_set_apart = first.number > rows[last].number + 1;
    if starts(first) && (is_set_apart || !bounds.is_some_and(|it| is_half_a_point(first, &it))) {
        return Ok(rows);
    }
    let cause = match row::read(first) {
        Ok(_) if is_set_apart => return Ok(rows),
        Ok(_) => "cannot tell a last point from a note".to_owned(),
        Err(error) => error.cause().to_owned(),
    };
    // A fault above it comes first.
    match rows.iter().all(is_row) {
        true => Err(first.fault(format_args!("{cause}; if the line is a note, start it with #"))),
        false => Ok(rows),
    }
}

fn is_edit(record: &Record<'_>) -> bool {
    memchr::memmem::find(record.line, b"->").is_some()
}

/// Two would-be decimals. Among notes, they may be a whole surface under a heading of its own.
fn is_damaged(record: &Record<'_>) -> bool {
    let line = String::from_utf8_lossy(record.line);
    matches!(title::words(&line)[..], [x, y] if x.contains('.') && y.contains('.'))
        && !starts(record)
        && !is_edit(record)
}

/// What could be a title, or starts with a date. A lone number is a row cut short.
fn starts(record: &Record<'_>) -> bool {
    let line = String::from_utf8_lossy(record.line);
    match title::words(&line)[..] {
        [word, ..] if is_date(word) => true,
        [word] if word.trim_start_matches(['(', '[']).parse::<f64>().is_ok() => false,
        _ => title::starts(record),
    }
}

/// Two words, of which one is a coordinate that would suit the outline: `1 O`, but not `Mach 0.8`.
fn is_half_a_point(record: &Record<'_>, outline: &Aabb<f64, 2>) -> bool {
    let line = String::from_utf8_lossy(record.line);
    let (words, near) = (title::words(&line), outline.grown(MARGIN * outline.size().length()));
    let suits = |axis: usize| {
        words[axis]
            .parse()
            .is_ok_and(|value| (near.min()[axis]..=near.max()[axis]).contains(&value))
    };
    words.len() == 2 && !line.contains([':', '=']) && (suits(0) || suits(1))
}

/// `9/12/05` or `2005-12-09`. With dots it needs a whole year, or it might be a mistyped number.
fn is_date(word: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|it| it.is_ascii_digit());
    ['/', '-', '.'].into_iter().any(|mark| {
        let parts: Vec<&str> = word.split(mark).collect();
        let is_year = |part: &&str| matches!(part.parse(), Ok(1900..2100));
        parts.len() == 3
            && parts.iter().all(|part| is_digits(part))
            && (mark != '.' || parts.iter().any(is_year))
    })
}
