//! The point on one line.

use orthant_geom::Point;

use crate::text::Record;
use crate::{Error, Xy};

/// The line with which MSES parts the elements of one file.
const ELEMENT_SEPARATOR: [f64; 2] = [999.0; 2];

/// A line that gives a point.
pub(super) struct Row {
    pub point: Xy,
    /// Whether words follow the point, with no sign to mark them as a comment.
    pub has_words: bool,
    /// Whether a value is written as `(0.5)`, which in a spreadsheet is negative.
    pub may_hide_a_minus: bool,
}

/// Old NACA tables put a faired value in brackets.
pub(super) fn read(record: &Record<'_>) -> Result<Row, Error> {
    read_plain(record.clone()).or_else(|error| {
        let unbracket = |&byte: &u8| if b"()[]".contains(&byte) { b' ' } else { byte };
        let line: Vec<u8> = record.line.iter().map(unbracket).collect();
        let row = read_plain(Record::new(&line, record.number).ok_or(error)?)?;
        let is_positive = |text: &[u8]| {
            Record::new(text, record.number).is_some_and(|mut inside| {
                inside.real("").is_ok_and(|value| value > 0.0) && !inside.has_more()
            })
        };
        let after_brackets = record.line.split(|&byte| byte == b'(').skip(1);
        let mut insides = after_brackets.filter_map(|rest| rest.split(|&byte| byte == b')').next());
        Ok(Row { may_hide_a_minus: insides.any(is_positive), ..row })
    })
}

fn read_plain(mut record: Record<'_>) -> Result<Row, Error> {
    let point = Point::new([record.real("x")?, record.real("y")?]);
    if record.has_number() {
        record.refuse_commas_in_numbers(2)?;
        return Err(record.fault("expected x and y, found more numbers"));
    }
    if point.coords() == ELEMENT_SEPARATOR {
        return Err(record.fault("999 999 starts another body: give each a file of its own"));
    }
    let point = point.validate().map_err(|cause| record.fault(cause))?;
    Ok(Row { point, has_words: record.has_more(), may_hide_a_minus: false })
}

/// Whether a line is one number and a run of dots, as old NACA tables write a station that has no
/// ordinate. Dots alone stand for rows left out, which is a fault.
pub(super) fn lacks_a_value(record: &Record<'_>) -> bool {
    let line = String::from_utf8_lossy(record.line).replace('…', "...");
    let (dots, others): (Vec<&str>, Vec<&str>) =
        super::title::words(&line).into_iter().partition(|word| word.chars().all(|it| it == '.'));
    dots.concat().len() > 1 && matches!(others[..], [number] if number.parse::<f64>().is_ok())
}
