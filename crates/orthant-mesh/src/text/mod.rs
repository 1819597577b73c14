//! Text files as people and other programs save them. Work is on bytes, so that a title or a
//! comment may be in any code page.

mod record;

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

pub(crate) use record::Record;

use crate::Error;

pub(crate) const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";
/// Some DOS tools end a file with Ctrl-Z.
const END_MARK: &[u8] = b"\x1a";
/// Thousands of times what a real line needs, and little enough that an endless one fails at once.
const MAX_LINE_BYTES: usize = 1 << 20;

/// Parses a file's contents, and names the file in any error.
pub(crate) fn read_file<R>(
    path: &Path,
    parse: impl FnOnce(&[u8]) -> Result<R, Error>,
) -> Result<R, Error> {
    let unreadable = |error| Error::io("read", path, &error);
    let (file, mut bytes) = (File::open(path).map_err(unreadable)?, Vec::new());
    // A look at each doubling refuses an endless line before it fills the memory.
    loop {
        let more = bytes.len().max(4 * MAX_LINE_BYTES);
        if (&file).take(more as u64).read_to_end(&mut bytes).map_err(unreadable)? < more {
            return parse(&bytes).map_err(|error| error.in_file(path));
        }
        Lines::new(&decode(&bytes)).map_err(|error| error.in_file(path))?;
    }
}

/// Turns UTF-16 into UTF-8, and leaves any other encoding alone.
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, [u8]> {
    let to_unit = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => u16::from_be_bytes,
        _ => return Cow::Borrowed(bytes),
    };
    let letters = char::decode_utf16(bytes.as_chunks().0.iter().copied().map(to_unit));
    let text: String =
        letters.map(|letter| letter.unwrap_or(char::REPLACEMENT_CHARACTER)).collect();
    Cow::Owned(text.into_bytes())
}

pub(crate) fn seems_utf16(start: &[u8]) -> bool {
    matches!(decode(start), Cow::Owned(_))
}

/// Leaps to the last line ending in reach, and so leaves nearly all of the text unread.
fn check_lengths(text: &[u8]) -> Result<(), Error> {
    let mut start = 0;
    while let Some(reach) = text.get(start..=start + MAX_LINE_BYTES) {
        let Some(end) = memchr::memrchr2(b'\n', b'\r', reach) else {
            let cause = format_args!("the line is over the limit of {MAX_LINE_BYTES} bytes");
            let before = Lines { rest: &text[..start], number: 0 };
            return Err(Error::malformed(before.count() + 1, cause));
        };
        start += end + 1;
    }
    Ok(())
}

/// The lines of a text, each ended by LF, CRLF or CR.
#[derive(Clone)]
pub(crate) struct Lines<'a> {
    rest: &'a [u8],
    /// The number of the line last given, counting from 1.
    number: usize,
}

impl<'a> Lines<'a> {
    /// Refuses a text with a line that is too long.
    pub fn new(mut text: &'a [u8]) -> Result<Self, Error> {
        check_lengths(text)?;
        while let Some(unmarked) = text.strip_prefix(UTF8_MARK).or(text.strip_suffix(END_MARK)) {
            text = unmarked;
        }
        Ok(Self { rest: text, number: 0 })
    }

    /// The line on which to report that the text has ended.
    pub fn last_number(&self) -> usize {
        self.number.max(1)
    }

    /// The next line that is neither blank nor only a comment.
    #[inline(always)]
    pub fn next_record(&mut self) -> Option<Record<'a>> {
        loop {
            let line = self.next()?;
            if let Some(record) = Record::new(line, self.number) {
                return Some(record);
            }
        }
    }

    /// The number of the line that holds the record `ahead` places on, 0 being the next.
    pub fn number_of_record(&self, ahead: u32) -> usize {
        let mut lines = self.clone();
        (0..=ahead).for_each(|_| _ = lines.next_record());
        lines.number
    }

    /// The remaining lines, each ended by LF, without blank ones at the end.
    pub fn into_rest(mut self) -> Vec<u8> {
        self.rest = self.rest.trim_ascii_end();
        self.flat_map(|line| line.iter().chain(b"\n")).copied().collect()
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        if self.rest.is_empty() {
            return None;
        }
        let len = memchr::memchr2(b'\n', b'\r', self.rest).unwrap_or(self.rest.len());
        let (line, ending) = self.rest.split_at(len);
        self.rest = match ending {
            [b'\r', b'\n', rest @ ..] | [_, rest @ ..] => rest,
            [] => ending,
        };
        self.number += 1;
        Some(line)
    }
}
