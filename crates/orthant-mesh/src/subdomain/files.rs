//! The files with which ADCIRC runs subdomains.

use std::collections::HashSet;
use std::io::{self, Write};
use std::num::NonZeroU32;
use std::path::Path;
use std::{fs, ptr};

use super::Subdomain;
use crate::mesh::Labels;
use crate::output::PendingFiles;
use crate::{Error, fort14};

/// Writes `fort.14`, `py.140`, `py.141` and `fort.015` to each subdomain's folder, and to
/// `full_domain_folder` the `fort.015` that has a run on the full mesh record their open boundaries
/// once in `recording_interval` time steps. That file names nodes by their position in the full mesh,
/// from 1, and `py.140` and `py.141` by label.
///
/// ADCIRC ignores `fort.015` unless each run's `fort.15` ends with
/// `&subdomainModeling subdomainOn=T /`. See [`Subdomain::warnings`] for what it would misread.
///
/// Missing folders are made, and files of these names replaced. None is put in its place until all
/// are complete.
///
/// # Errors
///
/// There is no subdomain, or they are of different meshes; two folders are the same; a file is the
/// one from which the full mesh was [read](fort14::read); or a file cannot be written.
pub fn write_subdomains<'a>(
    subdomains: impl IntoIterator<Item = (&'a Subdomain<'a>, impl AsRef<Path>)>,
    full_domain_folder: impl AsRef<Path>,
    recording_interval: NonZeroU32,
) -> Result<(), Error> {
    let subdomains: Vec<_> = subdomains.into_iter().collect();
    let (first, _) =
        subdomains.first().ok_or_else(|| Error::invalid("there is no subdomain to write"))?;
    let full_mesh = first.full_mesh;
    if let Some(other) =
        subdomains.iter().position(|(other, _)| !ptr::eq(other.full_mesh, full_mesh))
    {
        return Err(Error::invalid(format_args!(
            "subdomains 0 and {other} are of different meshes"
        )));
    }

    let mut files = PendingFiles::sparing(full_mesh.source.as_deref());
    for (subdomain, folder) in &subdomains {
        let folder = make_folder(folder.as_ref())?;
        files.add(&folder.join("fort.14"), |out| fort14::write_to(&subdomain.mesh, out))?;
        files.add(&folder.join("py.140"), |out| {
            write_map(out, "Nodes", &subdomain.original_nodes, &full_mesh.node_labels)
        })?;
        files.add(&folder.join("py.141"), |out| {
            write_map(out, "Elements", &subdomain.original_elements, &full_mesh.element_labels)
        })?;
        // Record nothing, at no interval, and force the open boundary.
        files.add(&folder.join("fort.015"), |out| out.write_all(b"0\n0\n1\n"))?;
    }

    let mut seen = HashSet::new();
    let recorded = subdomains.iter().flat_map(|(subdomain, _)| subdomain.original_open_nodes());
    let recorded: Vec<u32> = recorded.filter(|&id| seen.insert(id)).collect();
    files.add(&make_folder(full_domain_folder.as_ref())?.join("fort.015"), |out| {
        // Record, at this interval, and force nothing.
        writeln!(out, "1\n{recording_interval}\n0\n{}", recorded.len())?;
        // ADCIRC looks up no label here: it indexes its arrays with these numbers.
        recorded.iter().try_for_each(|id| writeln!(out, "{}", id + 1))
    })?;
    files.commit()
}

impl Subdomain<'_> {
    /// The ids in the full mesh of the nodes of its open boundaries.
    fn original_open_nodes(&self) -> impl Iterator<Item = u32> {
        let labels = self.mesh.open_boundaries().iter().flat_map(|boundary| boundary.nodes());
        let ids = labels.filter_map(|&label| self.mesh.node_id(label));
        ids.map(|id| self.original_nodes[id as usize])
    }
}

fn make_folder(folder: &Path) -> Result<&Path, Error> {
    fs::create_dir_all(folder).map_err(|error| Error::io("make the folder", folder, &error))?;
    Ok(folder)
}

fn write_map(
    out: &mut dyn Write,
    items: &str,
    originals: &[u32],
    labels: &Labels,
) -> io::Result<()> {
    writeln!(out, "{items}: new label, old label")?;
    originals.iter().zip(1u64..).try_for_each(|(&id, new)| writeln!(out, "{new} {}", labels.of(id)))
}
