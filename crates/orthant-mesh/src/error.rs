//! The crate's error: what went wrong, and where.

use std::path::{Path, PathBuf};
use std::{fmt, io};

/// Why something could not be read, made or written. It prints as one line: the file, the line and
/// the cause.
///
/// ```
/// let error = orthant_mesh::fort14::parse("bay\n0 1\n1 0.5 north 2.0").unwrap_err();
/// assert_eq!(error.line(), Some(3));
/// assert_eq!(error.to_string(), "line 3: expected a number for y, found \"north\"");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

/// Boxed, so that the results of the readers' inner loops fit in registers.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    path: Option<PathBuf>,
    line: Option<usize>,
    cause: String,
}

/// The sorts of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The system could not read or write a file.
    Io(io::ErrorKind),
    /// A text is not in its format.
    Malformed,
    /// An argument was refused.
    InvalidInput,
    /// There would be more nodes, elements or cells than a limit allows.
    TooMany,
    /// A file to be written is the one from which the mesh was read.
    WouldOverwriteInput,
}

impl Error {
    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The file or folder that it is about.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }

    /// The line at fault, counting from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    #[cold]
    pub(crate) fn new(kind: ErrorKind, cause: impl fmt::Display) -> Self {
        Self(Box::new(Details { kind, path: None, line: None, cause: cause.to_string() }))
    }

    pub(crate) fn invalid(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::InvalidInput, cause)
    }

    pub(crate) fn too_many(cause: impl fmt::Display) -> Self {
        Self::new(ErrorKind::TooMany, cause)
    }

    pub(crate) fn malformed(line: usize, cause: impl fmt::Display) -> Self {
        let mut error = Self::new(ErrorKind::Malformed, cause);
        error.0.line = Some(line);
        error
    }

    pub(crate) fn io(action: &str, path: &Path, error: &io::Error) -> Self {
        Self::new(ErrorKind::Io(error.kind()), format_args!("cannot {action}: {error}"))
            .in_file(path)
    }

    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.0.path = Some(path.to_owned());
        self
    }

    pub(crate) fn cause(&self) -> &str {
        &self.0.cause
    }
}

impl From<orthant_geom::Error> for Error {
    fn from(error: orthant_geom::Error) -> Self {
        match error.cause() {
            orthant_geom::Cause::TooMany { .. } => Self::too_many(error),
            _ => Self::invalid(error),
        }
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::new(ErrorKind::Io(error.kind()), error)
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.path(), self.line()) {
            (Some(path), Some(line)) => write!(f, "{}, line {line}: ", path.display())?,
            (Some(path), None) => write!(f, "{}: ", path.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(self.cause())
    }
}
