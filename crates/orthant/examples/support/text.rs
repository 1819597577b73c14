//! Text as people save it: its encodings, its comments and its numbers.
//!
//! Each reader has a `parse` of bytes, whose errors name a line. [`read`] adds the file's name.

use std::borrow::Cow;
use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use orthant::Scalar;

/// The same as in `orthant-mesh`. JSON is exempt, since programs write it all on one line.
const MAX_LINE_BYTES: usize = 1 << 20;
/// A file is held whole, and what is made of it takes several times as much.
const MAX_FILE_BYTES: u64 = 1 << 31;
/// What a spreadsheet writes for a failed formula. Taken for a comment, it would hide its row.
const CELL_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];

/// Where a fault is, as the context of an error. Lines and columns count from 1.
#[derive(Debug)]
pub struct Place {
    pub line: usize,
    pub column: Option<usize>,
}

pub fn line(line: usize) -> Place {
    Place { line, column: None }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}", self.line)?;
        self.column.map_or(Ok(()), |column| write!(f, ", column {column}"))
    }
}

/// Parses a file's contents, and names the file in any error.
pub fn read<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    let name = path.display();
    let in_file = |error: anyhow::Error| {
        anyhow!("{name}{} {error:#}", if error.is::<Place>() { ',' } else { ':' })
    };
    let unreadable = || format!("cannot read {name}");
    let file = File::open(path).with_context(unreadable)?;
    let stated_len = file.metadata().with_context(unreadable)?.len();
    let mut bytes = Vec::new();
    // A look at each doubling refuses an endless line before it fills the memory.
    loop {
        let len = bytes.len() as u64;
        let is_too_large = stated_len.max(len) > MAX_FILE_BYTES;
        ensure!(!is_too_large, "{name}: the file is over the limit of {MAX_FILE_BYTES} bytes");
        let more = len.max(4 * MAX_LINE_BYTES as u64).min(MAX_FILE_BYTES + 1 - len);
        if (&file).take(more).read_to_end(&mut bytes).with_context(unreadable)? < more as usize {
            return parse(&bytes).map_err(in_file);
        }
        decode(&bytes).map_err(in_file)?;
    }
}

/// The text of bytes in UTF-8 or UTF-16, with `\n` ending each line.
///
/// Bytes of any other code page become U+FFFD. That cannot change a number, which is all that the
/// examples take from a file.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    // A byte-order mark overrules this guess.
    let guess = match bytes {
        [0, 1..=255, ..] => UTF_16BE,
        [1..=255, 0, ..] => UTF_16LE,
        _ => UTF_8,
    };
    let mut text = guess.decode(bytes).0;
    // Joining files leaves marks in the middle. U+001E starts each record of a JSON sequence.
    for (from, to) in [("\r\n", "\n"), ("\r", "\n"), ("\u{feff}", ""), ("\u{1e}", " ")] {
        if text.contains(from) {
            text = text.replace(from, to).into();
        }
    }
    // Some DOS tools end a file with Ctrl-Z.
    while text.ends_with('\u{1a}') {
        text.to_mut().pop();
    }
    let is_json = text.trim_start().starts_with('{');
    for (number, text) in (1..).zip(text.lines()) {
        check_line(text, is_json).context(line(number))?;
    }
    Ok(text)
}

fn check_line(line: &str, may_be_long: bool) -> Result<()> {
    ensure!(!line.contains('\0'), "a zero byte: the file is not plain text in UTF-8 or UTF-16");
    if may_be_long { Ok(()) } else { check_length(line) }
}

pub fn check_length(line: &str) -> Result<()> {
    ensure!(line.len() <= MAX_LINE_BYTES, "the line is over the limit of {MAX_LINE_BYTES} bytes");
    Ok(())
}

/// What comes before a `#` comment, trimmed.
pub fn uncommented(line: &str) -> &str {
    // Older Windows programs write NaN and infinity as `1.#QNAN`, `-1.#IND` and `1.#INF`.
    let is_comment = |&at: &usize| {
        !line[..at].ends_with("1.") && !CELL_ERRORS.iter().any(|it| line[at..].starts_with(it))
    };
    let comment = line.match_indices('#').map(|(at, _)| at).find(is_comment);
    line[..comment.unwrap_or(line.len())].trim()
}

/// The fields of a line, whatever parts them. A comma does so only where nothing else does, so that
/// `1,5 2,5` is not read as four numbers.
pub fn fields(line: &str) -> Vec<&str> {
    let line = uncommented(line);
    let split = |separator: char| line.split(separator).map(str::trim).collect::<Vec<_>>();
    let is_one_word = |field: &&str| !field.contains(char::is_whitespace);
    let mut fields = match [';', '|'].into_iter().find(|&separator| line.contains(separator)) {
        Some(separator) => split(separator),
        None if split(',').iter().all(is_one_word) => split(','),
        None => line.split_whitespace().collect(),
    };
    fields.iter_mut().for_each(|field| *field = unquoted(field));
    while fields.pop_if(|field| field.is_empty()).is_some() {}
    fields
}

/// A lone quote stays, so that the halves of `"1,5"` are not taken for two numbers.
fn unquoted(field: &str) -> &str {
    let inside = |quote: char| field.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or(inside('\'')).map_or(field, str::trim)
}

/// A number that an index accepts as a coordinate.
pub fn coordinate(word: &str) -> Result<f64> {
    ensure!(!word.is_empty(), "a number is missing");
    let Ok(value) = word.parse::<f64>().or_else(|_| word.replace('\u{2212}', "-").parse()) else {
        let advice = if word.contains(',') { ": write 1234.5, with no comma" } else { "" };
        bail!("{} is not a number{advice}", quoted(word));
    };
    let limit = f64::MAX_COORDINATE;
    ensure!(value.abs() <= limit, "{} is not a number within ±{limit:e}", quoted(word));
    Ok(value)
}

/// A word of a file for a message, cut short if it is long.
pub fn quoted(word: &str) -> String {
    format!("{:?}", word.chars().take(40).collect::<String>())
}
