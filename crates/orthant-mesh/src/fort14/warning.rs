//! Faults that leave the nodes and elements sound.

use std::fmt;

/// A fault that did not stop a file from being read. All faults of one kind make one warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    kind: WarningKind,
    line: usize,
    cause: String,
    count: usize,
}

/// The sorts of [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum WarningKind {
    /// The stated total of open boundary nodes is not the number listed.
    WrongOpenTotal,
    /// The stated total of land boundary nodes is not the number listed. A levee's pairs count
    /// twice, and those of type 94 once.
    WrongLandTotal,
    /// A boundary names a node that the mesh lacks. It is kept as it is.
    UnknownBoundaryNode,
    /// The boundaries break off or cannot be followed. The mesh has those before the fault, and
    /// the section is written back as it was read. No subdomain can be extracted.
    BrokenBoundaries,
    /// An element is wound clockwise. It is kept so.
    ClockwiseElement,
    /// An element has no area.
    FlatElement,
    /// Two elements have one label. Only the first such pair is counted.
    RepeatedElementLabel,
    /// A line has a number after its last value. That is a comment, and is not kept.
    ExtraNumber,
    /// An element has four nodes, of which ADCIRC reads three. Only
    /// [`Subdomain::warnings`](crate::Subdomain::warnings) gives this.
    Quadrilateral,
    /// The mesh seems to be in degrees, and an element lies across the seam, where longitude jumps
    /// from 180° to −180° or from 360° to 0°. In the plane it spans the whole map, unless it is
    /// remapped as [wrapping](crate::remap::PlaneMesh::wrapping_longitude). Its winding is not judged.
    ElementAcrossSeam,
}

impl Warning {
    /// What sort of fault it is.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The line of the first such fault, counting from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// How many such faults there are.
    pub fn count(&self) -> usize {
        self.count
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.cause)?;
        match self.count {
            1 => Ok(()),
            count => write!(f, " (and {} more like it)", count - 1),
        }
    }
}

#[derive(Default)]
pub(super) struct Warnings(Vec<Warning>);

impl Warnings {
    /// `describe` gives the line and the cause. It is called only for the first fault of a kind.
    pub fn add(&mut self, kind: WarningKind, describe: impl FnOnce() -> (usize, String)) {
        match self.0.iter_mut().find(|warning| warning.kind == kind) {
            Some(warning) => warning.count += 1,
            None => {
                let (line, cause) = describe();
                self.0.push(Warning { kind, line, cause, count: 1 });
            }
        }
    }

    pub fn by_line(mut self) -> Vec<Warning> {
        self.0.sort_by_key(|warning| warning.line);
        self.0
    }
}
