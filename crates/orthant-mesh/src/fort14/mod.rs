//! ADCIRC's mesh format, also found as `.14`, `.grd` and `.gr3`.
//!
//! Writing what was read keeps the title's bytes, the labels, every number to the last bit, the
//! boundaries with their columns, and any text after them. Comments and spacing are not kept, and
//! the boundaries' totals are counted afresh.
//!
//! ```
//! use orthant_mesh::fort14;
//!
//! let text = "bay\n1 3\n10 0 0 4.5\n20 1 0 4.5\n30 0 1 2.5D-1 ! shore\n1 3 10 20 30\n";
//! let (mesh, warnings) = fort14::parse(text)?;
//! assert_eq!((mesh.depths()[2], mesh.node_label(2)), (0.25, Some(30)));
//! assert!(warnings.is_empty());
//!
//! let mut copy = Vec::new();
//! fort14::write_to(&mesh, &mut copy)?;
//! assert_eq!(fort14::parse(copy)?.0, mesh);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod boundaries;
mod reader;
mod warning;
mod writer;

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::Path;

pub use warning::{Warning, WarningKind};
pub(crate) use writer::adcirc_warnings;

use crate::output::PendingFiles;
use crate::{Error, Mesh, text};

/// Reads a file. The mesh remembers the path, so that no writer of this crate replaces that file.
///
/// # Errors
///
/// The file cannot be read, or as for [`parse`].
pub fn read(path: impl AsRef<Path>) -> Result<(Mesh, Vec<Warning>), Error> {
    let (mut mesh, warnings) = text::read_file(path.as_ref(), |bytes| parse(bytes))?;
    mesh.source = fs::canonicalize(path).ok();
    Ok((mesh, warnings))
}

/// Reads a file's contents. Faults that leave the nodes and elements sound are returned as
/// warnings, in the order of their lines.
///
/// # Errors
///
/// The first fault in the counts, the nodes or the elements, or a line of over 2²⁰ bytes, with
/// its line.
pub fn parse(contents: impl AsRef<[u8]>) -> Result<(Mesh, Vec<Warning>), Error> {
    reader::read(&text::decode(contents.as_ref()))
}

/// Writes a file whole or not at all, replacing any that is there.
///
/// # Errors
///
/// The file cannot be written, or is the one from which the mesh was [`read`].
pub fn write(mesh: &Mesh, path: impl AsRef<Path>) -> Result<(), Error> {
    let mut files = PendingFiles::sparing(mesh.source.as_deref());
    files.add(path.as_ref(), |out| write_to(mesh, out))?;
    files.commit()
}

/// Writes a file's contents, through a buffer of its own.
///
/// # Errors
///
/// Those of `out`.
pub fn write_to(mesh: &Mesh, out: impl Write) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    writer::write(mesh, &mut out)?;
    out.flush()
}
