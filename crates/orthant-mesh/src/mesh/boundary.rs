//! The boundaries that a mesh lists. They name nodes by label, not by id, because real files list
//! nodes that their mesh lacks, and those lists must survive a round trip.

use super::Label;
use crate::Error;

/// The type of land boundary that joins the two ends of a periodic domain.
const PERIODIC: u32 = 94;

/// A line of nodes along which a solver is given the water level.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OpenBoundary {
    kind: Option<u32>,
    nodes: Vec<Label>,
}

impl OpenBoundary {
    /// The boundary through the nodes with these labels.
    pub fn new(kind: Option<u32>, nodes: Vec<Label>) -> Self {
        Self { kind, nodes }
    }

    /// Its type in fort.14, which most files leave out.
    pub fn kind(&self) -> Option<u32> {
        self.kind
    }

    /// The labels of its nodes, in order.
    pub fn nodes(&self) -> &[Label] {
        &self.nodes
    }
}

/// A coast, an island, a river or a levee: a line of nodes along which a solver is given the flow.
#[derive(Clone, Debug, PartialEq)]
pub struct LandBoundary {
    pub(crate) kind: u32,
    pub(crate) rows: Vec<BoundaryRow>,
}

/// One node of a [`LandBoundary`], with the columns that the boundary's type calls for.
///
/// | Type | Paired node | Values |
/// |---|---|---|
/// | 0 1 2 10 11 12 20 21 22 30 32 40 41 52 102 112 122 152 | no | none |
/// | 94 | yes | none |
/// | 3 13 23 | no | height, coefficient |
/// | 4 24 64 | yes | height, two coefficients |
/// | 5 25 | yes | those, then a pipe's height, coefficient and diameter |
#[derive(Clone, Debug, PartialEq)]
pub struct BoundaryRow {
    node: Label,
    paired_node: Option<Label>,
    values: Vec<f64>,
}

impl BoundaryRow {
    /// The row with these columns.
    pub fn new(node: Label, paired_node: Option<Label>, values: Vec<f64>) -> Self {
        Self { node, paired_node, values }
    }

    /// The label of its node.
    pub fn node(&self) -> Label {
        self.node
    }

    /// The label of the node across the levee, or at the other end of a periodic domain.
    pub fn paired_node(&self) -> Option<Label> {
        self.paired_node
    }

    /// The numbers after the labels.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub(crate) fn labels(&self) -> impl Iterator<Item = Label> + use<> {
        [self.node].into_iter().chain(self.paired_node)
    }
}

impl LandBoundary {
    /// The boundary of this fort.14 type.
    ///
    /// # Errors
    ///
    /// A type that [`BoundaryRow`] does not list, or the first row whose columns are not those of
    /// the type or not finite.
    pub fn new(kind: u32, rows: Vec<BoundaryRow>) -> Result<Self, Error> {
        let Columns { is_paired, values } = Columns::of(kind).map_err(Error::invalid)?;
        let fits = |row: &BoundaryRow| {
            row.paired_node.is_some() == is_paired
                && row.values.len() == values.len()
                && row.values.iter().all(|value| value.is_finite())
        };
        match rows.iter().position(|row| !fits(row)) {
            None => Ok(Self { kind, rows }),
            Some(row) => Err(Error::invalid(format_args!(
                "row {row}: type {kind} takes {} paired node and {} finite values",
                if is_paired { "a" } else { "no" },
                values.len()
            ))),
        }
    }

    /// Its type in fort.14.
    pub fn kind(&self) -> u32 {
        self.kind
    }

    /// Its nodes in order, with their columns.
    pub fn rows(&self) -> &[BoundaryRow] {
        &self.rows
    }

    /// Every node that it names, paired ones included.
    pub(crate) fn labels(&self) -> impl Iterator<Item = Label> {
        self.rows.iter().flat_map(BoundaryRow::labels)
    }

    /// For an island, which a solver closes by itself, the type that has the same condition along a
    /// line with two ends.
    pub(crate) fn kind_once_opened(&self) -> Option<u32> {
        matches!(self.kind, 1 | 11 | 21).then(|| self.kind - 1)
    }

    /// Whether ADCIRC counts it as part of the outline: all but islands, levees with water on both
    /// sides, and periodic pairs.
    pub(crate) fn is_external(&self) -> bool {
        !matches!(self.kind, 1 | 11 | 21 | 4 | 24 | 64 | 5 | 25 | PERIODIC)
    }
}

/// What follows the node in each row of a land boundary.
pub(crate) struct Columns {
    pub is_paired: bool,
    /// Their names, for messages.
    pub values: &'static [&'static str],
}

impl Columns {
    pub fn of(kind: u32) -> Result<Self, String> {
        const LEVEE: &[&str] = &[
            "the height",
            "the subcritical coefficient",
            "the supercritical coefficient",
            "the pipe's height",
            "the pipe's coefficient",
            "the pipe's diameter",
        ];
        let (is_paired, values): (bool, &[&str]) = match kind {
            0..=2 | 10..=12 | 20..=22 | 30 | 32 | 40 | 41 | 52 => (false, &[]),
            102 | 112 | 122 | 152 => (false, &[]),
            PERIODIC => (true, &[]),
            3 | 13 | 23 => (false, &["the height", "the coefficient"]),
            4 | 24 | 64 => (true, &LEVEE[..3]),
            5 | 25 => (true, LEVEE),
            _ => return Err(format!("{kind} is not a type of land boundary")),
        };
        Ok(Self { is_paired, values })
    }
}

/// All that a file holds after the elements.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Boundaries {
    pub open: Vec<OpenBoundary>,
    pub land: Vec<LandBoundary>,
    pub remainder: Remainder,
}

impl Boundaries {
    pub fn open_total(&self) -> usize {
        self.open.iter().map(|boundary| boundary.nodes.len()).sum()
    }

    /// As ADCIRC counts: both nodes across a levee, but one of each periodic pair.
    pub fn land_total(&self) -> usize {
        let count = |boundary: &LandBoundary| match boundary.kind {
            PERIODIC => boundary.rows.len(),
            _ => boundary.labels().count(),
        };
        self.land.iter().map(count).sum()
    }
}

/// Text that was not understood, kept so that writing loses nothing.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Remainder {
    /// What follows the last boundary.
    FurtherSections(Vec<u8>),
    /// Everything after the elements, because it broke off. Writing only the boundaries before the
    /// fault would make a damaged file look sound.
    WholeSection(Vec<u8>),
}

impl Default for Remainder {
    fn default() -> Self {
        Self::FurtherSections(Vec::new())
    }
}
