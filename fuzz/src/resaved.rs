//! A file saved again as other programs would save it.

use std::fmt::{Debug, Display};

/// What `parse` makes of the bytes. If they are plain text, it must make the same of them with
/// Windows' line endings, with a byte-order mark, and in UTF-16. A refusal must say something.
///
/// # Panics
///
/// If it does not.
pub fn read_however_saved<V: PartialEq + Debug, E: Display>(
    bytes: &[u8],
    parse: impl Fn(&[u8]) -> Result<V, E>,
) -> Option<V> {
    let read =
        |bytes: &[u8]| parse(bytes).map_err(|error| assert!(!error.to_string().is_empty())).ok();
    let first = read(bytes);
    if bytes.iter().all(|byte| matches!(byte, b'\t' | b'\n' | b' '..=b'~')) {
        let marked = format!("\u{feff}{}", String::from_utf8_lossy(bytes));
        let wide: Vec<u8> = marked.encode_utf16().flat_map(u16::to_be_bytes).collect();
        assert_eq!(read(marked.replace('\n', "\r\n").as_bytes()), first, "with CRLF");
        assert_eq!(read(&wide), first, "in UTF-16");
    }
    first
}
