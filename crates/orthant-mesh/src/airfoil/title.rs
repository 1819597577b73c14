//! Telling the title from the first point. Where a line might be either, it is taken for a point, so
//! that damage to it is reported and does not silently change the outline.

use crate::text::Record;

/// What programs and people write for a number that they lack.
const PLACEHOLDERS: [&str; 8] = ["n/a", "na", "nan", "inf", "null", "none", "?", "-"];
/// How C libraries start a NaN or an infinity, besides those.
const FAILED_NUMBERS: [&str; 4] = ["1.#", "-1.#", "-nan", "-inf"];

/// A title may be `4412`, `747 root`, `HQ 1.5` or `63-412 12%`.
pub(super) fn starts(record: &Record<'_>) -> bool {
    let line = String::from_utf8_lossy(record.line);
    match words(&line)[..] {
        // The units of two ratios.
        ["-", "-"] => true,
        [x] | [x, _] if is_decimal(x) => false,
        [x, y, ..] => !(is_meant_as_a_number(x) && is_meant_as_a_number(y)),
        _ => true,
    }
}

/// Stricter than for the first line, which nearly every file gives to a title.
pub(super) fn continues(record: &Record<'_>) -> bool {
    let line = String::from_utf8_lossy(record.line.trim_ascii_start());
    let is_text = line.starts_with(char::is_alphabetic) || !has_digit(&line);
    let ends_as_a_point = matches!(words(&line)[..], [_, y] | [_, _, y] if is_decimal(y));
    let is_labelled = line.contains([':', '=']);
    is_text && starts(record) && !record.has_number() && (is_labelled || !ends_as_a_point)
}

/// Whether a line names the columns with x second, as `y,x` and `Z (mm) X (mm)` do.
pub(super) fn puts_x_second(line: &[u8]) -> bool {
    let line = String::from_utf8_lossy(line).to_lowercase();
    let names = line.split(|sign: char| !sign.is_alphabetic()).filter(|name| !name.is_empty());
    let names: Vec<&str> = names.collect();
    matches!(names.split_at(names.len() / 2), (["y" | "z", unit @ ..], ["x", same @ ..]) if unit == same)
}

pub(super) fn words(line: &str) -> Vec<&str> {
    line.split([' ', '\t', ',']).filter(|word| !word.is_empty()).collect()
}

fn is_decimal(word: &str) -> bool {
    word.contains('.') && word.parse::<f64>().is_ok()
}

/// A number, well formed or not. With a decimal point it may have one stray letter, as `1.O` has.
fn is_meant_as_a_number(word: &str) -> bool {
    let letters = word.matches(|sign: char| sign.is_alphabetic() && !"EeDd".contains(sign)).count();
    has_digit(word) && !word.contains('%') && letters <= usize::from(word.contains('.'))
        || PLACEHOLDERS.iter().any(|placeholder| word.eq_ignore_ascii_case(placeholder))
        || FAILED_NUMBERS.iter().any(|failed| word.to_lowercase().starts_with(failed))
        || word.starts_with('#') && word.ends_with(['!', '?', 'A'])
}

fn has_digit(text: &str) -> bool {
    text.contains(|sign: char| sign.is_ascii_digit())
}
