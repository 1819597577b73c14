//! Reading columns of numbers, found by name, from a CSV file.

use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use csv::{ReaderBuilder, StringRecord, Trim};

use super::text;

const DELIMITERS: [u8; 4] = *b",;\t|";
/// The header may follow this many rows of titles and remarks.
const MOST_TITLES: usize = 50;

/// The named columns of each row. Other columns, empty rows and remarks are passed over. A remark
/// starts with `#` and has fewer fields than the header: a full row may be one whose name is `#1`.
pub fn read<const N: usize>(path: &Path, names: [&str; N]) -> Result<Vec<[f64; N]>> {
    let text = text::read(path)?;
    let places = |header: &StringRecord, name: &str| {
        let is_it =
            |&at: &usize| header[at].trim_start_matches(['#', ' ']).eq_ignore_ascii_case(name);
        (0..header.len()).filter(is_it).collect::<Vec<usize>>()
    };

    // The header is the first row to have the most of the names, under any delimiter.
    let starts = DELIMITERS.into_iter().flat_map(|delimiter| {
        rows(&text, delimiter).take(MOST_TITLES + 1).map(move |(line, row)| (line, row, delimiter))
    });
    let lacking = |row: &StringRecord| names.iter().filter(|it| places(row, it).is_empty()).count();
    let Some((header_line, header, delimiter)) = starts.min_by_key(|(_, row, _)| lacking(row))
    else {
        bail!("{}: the file is empty", path.display());
    };
    let (mut columns, place) = ([0; N], text::place(path, header_line));
    for (column, name) in columns.iter_mut().zip(names) {
        *column = match places(&header, name)[..] {
            [only] => only,
            [] => bail!("{place}: there is no column {name}: the header needs {}", names.join(",")),
            _ => bail!("{place}: more than one column is named {name}"),
        };
    }

    let ends_in_a_number = columns.contains(&(header.len() - 1));
    let numbers = |row: &StringRecord| {
        let mut numbers = [0.0; N];
        for ((number, column), name) in numbers.iter_mut().zip(columns).zip(names) {
            let field = row.get(column).unwrap_or_default();
            *number = text::coordinate(field).with_context(|| format!("column {name}"))?;
        }
        // A row of another width may have shifted, unless only empty fields follow its last number.
        let is_padded = ends_in_a_number && row.iter().skip(header.len()).all(str::is_empty);
        let (width, expected) = (row.len(), header.len());
        ensure!(
            width == expected || is_padded,
            "has {width} fields, but the header has {expected}"
        );
        Ok(numbers)
    };

    let mut table = Vec::new();
    for (line, row) in rows(&text, delimiter).filter(|(line, _)| *line > header_line) {
        let is_a_row = |text: &str| text.split(char::from(delimiter)).count() >= header.len();
        let swallows_rows = row.iter().any(|field| field.lines().skip(1).any(is_a_row));
        ensure!(!swallows_rows, "{}: a quote is not closed", text::place(path, line));
        let is_remark = row[0].starts_with('#') && row.len() < header.len();
        if !is_remark {
            table.push(numbers(&row).with_context(|| text::place(path, line))?);
        }
    }
    Ok(table)
}

/// The rows that are not empty, each with its line.
fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = (usize, StringRecord)> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(Trim::All);
    // Text in memory, with rows of any width, gives the reader nothing to refuse.
    let rows = builder.from_reader(text.as_bytes()).into_records().flatten();
    rows.filter(|row| row.iter().any(|field| !field.is_empty())).map(|row| {
        // A row's position is that of the blank lines before it.
        let (line, byte) = row.position().map_or((1, 0), |at| (at.line(), at.byte()));
        let blanks =
            text.as_bytes()[byte as usize..].iter().take_while(|&&byte| byte == b'\n').count();
        (line as usize + blanks, row)
    })
}
