//! Writing files whole or not at all.

use std::fs;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::{Error, ErrorKind};

/// Files that are written under temporary names beside their places, and moved there only once all
/// are complete. Dropping it removes them.
pub(crate) struct PendingFiles<'a> {
    /// The canonical path of a file that must not be replaced.
    input: Option<&'a Path>,
    files: Vec<(TempPath, PathBuf)>,
}

impl<'a> PendingFiles<'a> {
    pub fn sparing(input: Option<&'a Path>) -> Self {
        Self { input, files: Vec::new() }
    }

    pub fn add(
        &mut self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        let failed = |error: io::Error| Error::io("write", path, &error);
        let place = resolve(path).map_err(failed)?;
        if self.input.is_some_and(|input| fs::canonicalize(&place).is_ok_and(|real| real == input))
        {
            let cause = "the mesh was read from this file: write somewhere else";
            return Err(Error::new(ErrorKind::WouldOverwriteInput, cause).in_file(path));
        }
        if self.files.iter().any(|(_, other)| *other == place) {
            let cause = "two files would go here: give each domain a folder of its own";
            return Err(Error::invalid(cause).in_file(path));
        }
        self.files.push((write_beside(&place, write).map_err(failed)?, place));
        Ok(())
    }

    pub fn commit(self) -> Result<(), Error> {
        self.files.into_iter().try_for_each(|(temporary, place)| {
            temporary.persist(&place).map_err(|failure| Error::io("write", &place, &failure.error))
        })
    }
}

/// The canonical path that a new file will have. A link in its place is replaced, not followed:
/// ADCIRC run folders often link to one shared fort.14, which must stay as it is.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let is_blocked = fs::metadata(&path).is_ok_and(|found| !found.is_file());
    match path.parent().zip(path.file_name()) {
        Some((folder, name)) if !is_blocked => Ok(fs::canonicalize(folder)?.join(name)),
        _ => Err(io::Error::new(io::ErrorKind::InvalidInput, "a folder or a device is in the way")),
    }
}

fn write_beside(
    place: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<TempPath> {
    // Made as any new file is, because a temporary file is by default hidden from other users.
    let folder = place.parent().unwrap_or(place);
    let (file, path) =
        tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?.into_parts();
    let mut out = BufWriter::new(file);
    write(&mut out)?;
    out.into_inner()?.sync_all()?;
    Ok(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_write_that_fails_halfway_changes_nothing() {
        let folder = tempfile::tempdir().unwrap();
        let [first, second] = ["first", "second"].map(|name| folder.path().join(name));
        fs::write(&second, "old").unwrap();

        let mut files = PendingFiles::sparing(None);
        files.add(&first, |out| out.write_all(b"new")).unwrap();
        let fill_the_disk = |out: &mut dyn Write| {
            out.write_all(&[0; 100_000])?;
            Err(io::ErrorKind::StorageFull.into())
        };
        let error = files.add(&second, fill_the_disk).unwrap_err();
        drop(files);

        assert_eq!(error.kind(), ErrorKind::Io(io::ErrorKind::StorageFull));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        assert_eq!(fs::read_to_string(second).unwrap(), "old");
    }
}
