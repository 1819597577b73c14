//! The values on one line, read much as Fortran's list-directed input reads them.

use std::fmt::Display;

use crate::Error;

/// Up to here a float holds every integer, so a whole number may be written as one.
const MAX_WHOLE_FLOAT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;
/// How much of a bad value a message quotes.
const QUOTED_BYTES: usize = 40;
/// What a spreadsheet writes for a failed formula. Taken for a comment, it would hide its row.
const CELL_ERRORS: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];

/// A line's values, parted by blanks, tabs or commas. `!`, `#` or `=` starts a comment.
#[derive(Clone)]
pub(crate) struct Record<'a> {
    pub line: &'a [u8],
    /// From the start of the next value.
    rest: &'a [u8],
    pub number: usize,
}

impl<'a> Record<'a> {
    /// `None` if the line has no values. A spreadsheet saves a blank line as commas.
    #[inline]
    pub fn new(line: &'a [u8], number: usize) -> Option<Self> {
        let first = line.iter().position(|&byte| !is_separator(byte))?;
        let has_values = !starts_comment(line[first]) || is_failed_number(&line[first..]);
        has_values.then(|| Self { line, rest: line.trim_ascii_start(), number })
    }

    pub fn fault(&self, cause: impl Display) -> Error {
        Error::malformed(self.number, cause)
    }

    /// The next value, which must be 0, 1, 2 or so on.
    #[inline(always)]
    pub fn whole(&mut self, name: &str) -> Result<u64, Error> {
        self.plain_whole().map_or_else(|| self.any_whole(name), Ok)
    }

    /// Takes the next value if it is only digits. Most of a mesh file is, so they get a single pass.
    #[inline(always)]
    fn plain_whole(&mut self) -> Option<u64> {
        let (mut value, mut rest) = (0u64, self.rest);
        while let [digit @ b'0'..=b'9', after @ ..] = rest {
            value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            rest = after;
        }
        let cannot_overflow =
            (1..=u64::MAX.ilog10() as usize).contains(&(self.rest.len() - rest.len()));
        (cannot_overflow && rest.first().is_none_or(ends_word)).then(|| {
            self.move_past_separator(rest);
            value
        })
    }

    #[cold]
    fn any_whole(&mut self, name: &str) -> Result<u64, Error> {
        let word = self.next_word();
        parse_whole(word).ok_or_else(|| self.unexpected("a whole number", name, word))
    }

    /// The next value, which must be finite.
    #[inline(always)]
    pub fn real(&mut self, name: &str) -> Result<f64, Error> {
        // Parsing finds the end of an ordinary number, which saves a pass to look for it.
        let is_plain_end = |byte: &u8| is_separator(*byte);
        match fast_float2::parse_partial::<f64, _>(self.rest) {
            Ok((value, len))
                if value.is_finite() && self.rest.get(len).is_none_or(is_plain_end) =>
            {
                self.move_past_separator(&self.rest[len..]);
                Ok(value)
            }
            _ => self.any_real(name),
        }
    }

    #[cold]
    fn any_real(&mut self, name: &str) -> Result<f64, Error> {
        let word = self.next_word();
        match parse_real(word) {
            Some(value) if value.is_finite() => Ok(value),
            Some(_) => Err(self.unexpected("a finite number", name, word)),
            None => Err(self.unexpected("a number", name, word)),
        }
    }

    /// Whether anything is left but separators and a marked comment.
    pub fn has_more(&self) -> bool {
        Record::new(self.rest, self.number).is_some()
    }

    /// Whether the next value is a number.
    #[inline]
    pub fn has_number(&self) -> bool {
        !self.rest.is_empty() && parse_real(self.clone().next_word()).is_some()
    }

    /// Refuses a line that also gives `count` values if commas are taken to be inside numbers, as in
    /// `1 0,5 2,25 3`. Fortran would read that as 1, 0, 5, 2 and a comment.
    pub fn refuse_commas_in_numbers(&self, count: usize) -> Result<(), Error> {
        let is_numeric =
            |word: &&[u8]| word.iter().all(|byte| b"0123456789+-.,EeDd".contains(byte));
        let values = self.line.split(|&byte| starts_comment(byte)).next().unwrap_or_default();
        let words =
            values.split(u8::is_ascii_whitespace).filter(|word| !matches!(word, [] | [b',']));
        let numbers: Vec<&[u8]> = words.take_while(is_numeric).take(count).collect();
        let has_inner_comma = |word: &[u8]| {
            word.windows(3).any(|bytes| matches!(bytes, [b'0'..=b'9', b',', b'0'..=b'9']))
        };
        match numbers.iter().find(|word| has_inner_comma(word)) {
            Some(word) if numbers.len() == count => Err(self.fault(format_args!(
                "{} has a comma inside a number: use a decimal point, and no thousands mark",
                quote(word)
            ))),
            _ => Ok(()),
        }
    }

    /// Empty at the end of the values, and between two commas.
    #[inline]
    fn next_word(&mut self) -> &'a [u8] {
        let len = match is_failed_number(self.rest) {
            true => self.rest.iter().position(|&byte| is_separator(byte)),
            false => self.rest.iter().position(ends_word),
        };
        let len = len.unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(len);
        self.move_past_separator(rest);
        word
    }

    #[inline(always)]
    fn move_past_separator(&mut self, after_word: &'a [u8]) {
        self.rest = match after_word {
            [b' ', b'-'..=b'9', ..] => &after_word[1..],
            _ => match after_word.trim_ascii_start() {
                [b',', rest @ ..] => rest.trim_ascii_start(),
                rest => rest,
            },
        };
    }

    #[cold]
    fn unexpected(&self, kind: &str, name: &str, word: &[u8]) -> Error {
        let found = if word.is_empty() { "nothing".to_owned() } else { quote(word) };
        let hint = if self.line.contains(&0) {
            ": the file is not plain text in UTF-8 or UTF-16"
        } else if word.contains(&b';') || word.contains(&b'|') {
            ": part values by blanks or commas"
        } else {
            ""
        };
        self.fault(format_args!("expected {kind} for {name}, found {found}{hint}"))
    }
}

#[inline(always)]
fn ends_word(&byte: &u8) -> bool {
    // Digits and points fail the first test, which settles most bytes at once.
    !(b'-'..=b'9').contains(&byte) && (is_separator(byte) || starts_comment(byte))
}

#[inline]
fn is_separator(byte: u8) -> bool {
    byte == b',' || byte.is_ascii_whitespace()
}

#[inline]
fn starts_comment(byte: u8) -> bool {
    matches!(byte, b'!' | b'#' | b'=')
}

/// Whether a text starts with a word whose `#` is no comment. Older Windows programs write NaN and
/// infinity as `1.#QNAN`, `-1.#IND` and `1.#INF`.
fn is_failed_number(text: &[u8]) -> bool {
    text.strip_prefix(b"-").unwrap_or(text).starts_with(b"1.#")
        || CELL_ERRORS.iter().any(|error| text.starts_with(error.as_bytes()))
}

fn quote(word: &[u8]) -> String {
    let shown = String::from_utf8_lossy(&word[..word.len().min(QUOTED_BYTES)]);
    format!("{shown:?}{}", if word.len() > QUOTED_BYTES { "…" } else { "" })
}

/// Also `+7`, and `7.0e+00` from a program that writes whole tables as floats.
fn parse_whole(word: &[u8]) -> Option<u64> {
    let is_whole = |value: &f64| value.fract() == 0.0 && (0.0..MAX_WHOLE_FLOAT).contains(value);
    let as_float = || parse_real(word).filter(is_whole).map(|value| value as u64);
    str::from_utf8(word).ok()?.parse().ok().or_else(as_float)
}

fn parse_real(word: &[u8]) -> Option<f64> {
    fast_float2::parse(word).ok().or_else(|| parse_fortran_real(str::from_utf8(word).ok()?))
}

/// Fortran writes `1.5D+02`, and drops the letter before three digits of exponent: `1.5-120`.
fn parse_fortran_real(word: &str) -> Option<f64> {
    let without_letter = || {
        let (digits, exponent) = word.split_at_checked(word.len().checked_sub(4)?)?;
        (digits.contains('.') && exponent.starts_with(['+', '-'])).then_some((digits, exponent))
    };
    let (digits, exponent) = word.split_once(['D', 'd']).or_else(without_letter)?;
    fast_float2::parse([digits, "e", exponent].concat()).ok()
}
