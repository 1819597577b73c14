//! Reading columns of numbers from a table: CSV, or fields parted by blanks.

use anyhow::{Context, Result, bail, ensure};
use csv::{ReaderBuilder, StringRecord, Trim};

use super::text;

/// Those of CSV, and then none: each line is parted by [`text::fields`].
const DELIMITERS: [Option<u8>; 5] = [Some(b','), Some(b';'), Some(b'\t'), Some(b'|'), None];
/// The header may follow this many rows of titles and remarks.
const MOST_TITLES: usize = 50;
/// How spreadsheets label a row that sums up the others.
const SUMMARIES: &str = "total,totals,grand total,subtotal,sum,average,summe,gesamt,ergebnis,\
    somme,suma,totale,totaal,итого,合计,合計";

/// The named columns of each row. Other columns, empty rows and remarks are passed over.
pub fn parse<const N: usize>(bytes: &[u8], names: [&str; N]) -> Result<Vec<[f64; N]>> {
    let text = text::decode(bytes)?;
    likeliest_header(&text, &names).context("the file is empty")?.columns(&text, names)
}

/// As [`parse`], but a table with no header has just those columns, in that order.
pub fn parse_header_optional<const N: usize>(
    bytes: &[u8],
    names: [&str; N],
) -> Result<Vec<[f64; N]>> {
    let text = text::decode(bytes)?;
    // NumPy writes a header as a remark, but other remarks mention the names too.
    let is_header = |header: &Row| match header.is_remark {
        false => header.lacking(&names) < N,
        true => {
            let first = rows(&text, header.delimiter).find(|row| !row.is_remark);
            header.lacking(&names) == 0
                && first.is_some_and(|it| it.fields.len() == header.fields.len())
        }
    };
    if let Some(header) = likeliest_header(&text, &names).filter(is_header) {
        return header.columns(&text, names);
    }
    let numbers = |row: &Row| {
        let (found, list) = (row.fields.len(), || names.join(" "));
        ensure!(found == N, "expected {N} fields with the numbers {}, found {found}", list());
        row.numbers(std::array::from_fn(|column| column), names)
    };
    let rows = rows(&text, None).filter(|row| !row.is_remark);
    rows.map(|row| numbers(&row).context(text::line(row.line))).collect()
}

/// The first row to have the most of the names, under any delimiter.
fn likeliest_header(text: &str, names: &[&str]) -> Option<Row> {
    let starts = DELIMITERS.into_iter().flat_map(|it| rows(text, it).take(MOST_TITLES + 1));
    starts.min_by_key(|row| (row.lacking(names), row.is_remark))
}

struct Row {
    line: usize,
    fields: StringRecord,
    delimiter: Option<u8>,
    /// Whether it starts with a `#` comment.
    is_remark: bool,
}

impl Row {
    fn places(&self, name: &str) -> Vec<usize> {
        let is_it =
            |&at: &usize| self.fields[at].trim_start_matches(['#', ' ']).eq_ignore_ascii_case(name);
        (0..self.fields.len()).filter(is_it).collect()
    }

    fn lacking(&self, names: &[&str]) -> usize {
        names.iter().filter(|name| self.places(name).is_empty()).count()
    }

    /// The table of which this is the header.
    fn columns<const N: usize>(&self, text: &str, names: [&str; N]) -> Result<Vec<[f64; N]>> {
        let mut columns = [0; N];
        for (column, name) in columns.iter_mut().zip(names) {
            *column = self.only_place(name, &names).context(text::line(self.line))?;
        }
        let numbers = |row: &Row| -> Result<Option<[f64; N]>> {
            if row.line < self.line {
                let count = row.fields.iter().filter_map(|it| text::coordinate(it).ok()).count();
                ensure!(row.is_remark || count < N, "a row of numbers comes before the header");
                return Ok(None);
            }
            ensure!(!row.swallows_rows(self.fields.len()), "a quote is not closed");
            // In CSV, a full row may be one whose name is `#1`.
            let is_full = row.delimiter.is_some() && row.fields.len() >= self.fields.len();
            // Joining files repeats the header.
            if row.fields == self.fields || row.is_remark && !is_full {
                return Ok(None);
            }
            row.refuse_summary()?;
            let numbers = row.numbers(columns, names)?;
            row.check_width(self.fields.len(), &columns).map(|()| Some(numbers))
        };
        rows(text, self.delimiter)
            .filter_map(|row| numbers(&row).context(text::line(row.line)).transpose())
            .collect()
    }

    fn only_place(&self, name: &str, names: &[&str]) -> Result<usize> {
        match self.places(name)[..] {
            [only] => Ok(only),
            [] if self.lacking(names) == names.len() => bail!(
                "there is no header with {}: at most {MOST_TITLES} rows may come before it",
                names.join(",")
            ),
            [] => bail!("there is no column {name}: the header needs {}", names.join(",")),
            _ => bail!("more than one column is named {name}"),
        }
    }

    fn numbers<const N: usize>(&self, columns: [usize; N], names: [&str; N]) -> Result<[f64; N]> {
        let mut numbers = [0.0; N];
        for ((number, column), name) in numbers.iter_mut().zip(columns).zip(names) {
            let field = self.fields.get(column).unwrap_or_default();
            let field = if field.starts_with('#') { field } else { text::uncommented(field) };
            *number = text::coordinate(field).with_context(|| format!("column {name}"))?;
        }
        Ok(numbers)
    }

    /// A row of another width may have shifted, unless only empty fields follow its last number.
    fn check_width(&self, expected: usize, columns: &[usize]) -> Result<()> {
        let is_padded = columns.contains(&(expected - 1))
            && self.fields.iter().skip(expected).all(str::is_empty);
        let width = self.fields.len();
        ensure!(
            width == expected || is_padded,
            "has {width} fields, but the header has {expected}"
        );
        Ok(())
    }

    fn swallows_rows(&self, width: usize) -> bool {
        let Some(delimiter) = self.delimiter.map(char::from) else { return false };
        let is_a_row = |line: &str| line.split(delimiter).count() >= width;
        self.fields.iter().any(|field| field.lines().skip(1).any(is_a_row))
    }

    fn refuse_summary(&self) -> Result<()> {
        let is_summary = |label: &&str| {
            let label = label.trim_end_matches([':', ' ']).to_lowercase();
            SUMMARIES.split(',').any(|summary| summary == label)
        };
        let label = self.fields.iter().find(|field| field.starts_with(char::is_alphabetic));
        let Some(label) = label.filter(is_summary) else { return Ok(()) };
        bail!("{} marks a summary of other rows: delete the row, or rename it", text::quoted(label))
    }
}

/// The rows that are not empty.
fn rows(text: &str, delimiter: Option<u8>) -> impl Iterator<Item = Row> {
    let is_comment = |start: &str| start.starts_with('#') && text::uncommented(start).is_empty();
    let rows: Box<dyn Iterator<Item = Row>> = match delimiter {
        Some(byte) => Box::new(csv_records(text, byte).map(move |(line, fields)| Row {
            line,
            is_remark: fields.get(0).is_some_and(is_comment),
            fields,
            delimiter,
        })),
        None => Box::new((1..).zip(text.lines().map(str::trim)).map(move |(line, text)| {
            let is_remark = is_comment(text);
            let fields = text::fields(&text[usize::from(is_remark)..]).into();
            Row { line, fields, delimiter, is_remark }
        })),
    };
    rows.filter(|row| row.fields.iter().any(|field| !field.is_empty()))
}

/// Each with its line.
fn csv_records(text: &str, delimiter: u8) -> impl Iterator<Item = (usize, StringRecord)> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(Trim::All);
    // Text in memory, with rows of any width, gives the reader nothing to refuse.
    builder.from_reader(text.as_bytes()).into_records().flatten().map(|record| {
        // A record's position is that of the blank lines before it.
        let (line, byte) = record.position().map_or((1, 0), |at| (at.line(), at.byte()));
        let blanks =
            text.as_bytes()[byte as usize..].iter().take_while(|&&byte| byte == b'\n').count();
        (line as usize + blanks, record)
    })
}
