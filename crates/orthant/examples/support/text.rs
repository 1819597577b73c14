//! Reading a text file as people save it.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};

/// The text of a file in UTF-8 or UTF-16, with `\n` ending each line.
///
/// Bytes of any other code page become U+FFFD. That cannot change a number, which is all that the
/// examples take from a file.
pub fn read(path: &Path) -> Result<String> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    // `decode` lets a byte-order mark overrule this guess.
    let guess = match bytes[..] {
        [0, 1..=255, ..] => UTF_16BE,
        [1..=255, 0, ..] => UTF_16LE,
        _ => UTF_8,
    };
    let text = guess.decode(&bytes).0;
    // Some DOS tools end a file with Ctrl-Z.
    Ok(text.trim_end_matches('\u{1a}').replace("\r\n", "\n").replace('\r', "\n"))
}

/// The start of a message about one line of a file. Lines count from 1.
pub fn place(path: &Path, line: usize) -> String {
    format!("{}, line {line}", path.display())
}
