//! Writing a mesh. Floats go through `{:?}`: the fewest digits that read back to the same bits, with
//! an exponent where plain digits would be long.

use std::io::{self, Write};

use super::warning::{Warning, WarningKind, Warnings};
use crate::mesh::{Boundaries, Remainder};
use crate::{Mesh, text};

pub(super) fn write(mesh: &Mesh, out: &mut impl Write) -> io::Result<()> {
    // A mark keeps an odd title from making the file look like UTF-16.
    if text::seems_utf16(&[&mesh.title[..], b"\n0 0"].concat()) {
        out.write_all(text::UTF8_MARK)?;
    }
    out.write_all(&mesh.title)?;
    writeln!(out, "\n{} {}", mesh.elements.len(), mesh.points.len())?;
    for ((point, depth), id) in mesh.points.iter().zip(&mesh.depths).zip(0..) {
        writeln!(out, "{} {:?} {:?} {depth:?}", mesh.node_labels.of(id), point.x(), point.y())?;
    }
    for (element, id) in mesh.elements.iter().zip(0..) {
        write!(out, "{} {}", mesh.element_labels.of(id), element.nodes().len())?;
        element
            .nodes()
            .iter()
            .try_for_each(|&node| write!(out, " {}", mesh.node_labels.of(node)))?;
        writeln!(out)?;
    }
    match &mesh.boundaries.remainder {
        Remainder::WholeSection(text) => out.write_all(text),
        Remainder::FurtherSections(text) => {
            write_boundaries(&mesh.boundaries, out)?;
            out.write_all(text)
        }
    }
}

fn write_boundaries(boundaries: &Boundaries, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{} ! open boundaries", boundaries.open.len())?;
    writeln!(out, "{} ! their total of nodes", boundaries.open_total())?;
    for boundary in &boundaries.open {
        match boundary.kind() {
            Some(kind) => writeln!(out, "{} {kind}", boundary.nodes().len())?,
            None => writeln!(out, "{}", boundary.nodes().len())?,
        }
        boundary.nodes().iter().try_for_each(|label| writeln!(out, "{label}"))?;
    }

    writeln!(out, "{} ! land boundaries", boundaries.land.len())?;
    writeln!(out, "{} ! their total of nodes", boundaries.land_total())?;
    for boundary in &boundaries.land {
        writeln!(out, "{} {}", boundary.rows().len(), boundary.kind())?;
        for row in boundary.rows() {
            write!(out, "{}", row.node())?;
            row.paired_node().iter().try_for_each(|label| write!(out, " {label}"))?;
            row.values().iter().try_for_each(|value| write!(out, " {value:?}"))?;
            writeln!(out)?;
        }
    }
    Ok(())
}

/// What ADCIRC would misread in the file that [`write`] makes.
pub(crate) fn adcirc_warnings(mesh: &Mesh) -> Vec<Warning> {
    let mut warnings = Warnings::default();
    // The title, the counts and the nodes come first.
    let first_line = 3 + mesh.points.len();
    for (_, id) in mesh.elements.iter().zip(0..).filter(|(it, _)| it.nodes().len() > 3) {
        warnings.add(WarningKind::Quadrilateral, || {
            let label = mesh.element_labels.of(id);
            let fault = "is a quadrilateral, and ADCIRC reads only three of its nodes";
            (first_line + id as usize, format!("element {label} {fault}"))
        });
    }
    warnings.by_line()
}
