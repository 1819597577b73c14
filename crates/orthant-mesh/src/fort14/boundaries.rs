//! Reading what follows the elements. No fault here is more than a warning.

use super::reader::Reader;
use super::warning::WarningKind;
use crate::mesh::{Columns, Remainder};
use crate::text::Record;
use crate::{BoundaryRow, Error, Label, LandBoundary, OpenBoundary};

/// A number that has a line to itself.
struct Stated {
    value: u64,
    line: usize,
}

impl Reader<'_> {
    pub(super) fn read_boundaries(&mut self) {
        if self.lines.clone().next_record().is_none() {
            return;
        }
        let section = self.lines.clone();
        self.mesh.boundaries.remainder = match self.read_both_lists() {
            Ok(()) => Remainder::FurtherSections(self.lines.clone().into_rest()),
            Err(fault) => {
                let cause = format!("{}; the boundaries from here on are not read", fault.cause());
                self.warnings
                    .add(WarningKind::BrokenBoundaries, || (fault.line().unwrap_or(1), cause));
                Remainder::WholeSection(section.into_rest())
            }
        };
    }

    fn read_both_lists(&mut self) -> Result<(), Error> {
        let count = self.stated("the number of open boundaries")?;
        let total = self.stated("the total of open boundary nodes")?;
        for _ in 0..count.value {
            let boundary = self.read_open_boundary()?;
            self.mesh.boundaries.open.push(boundary);
        }
        self.check_total(WarningKind::WrongOpenTotal, &total, self.mesh.boundaries.open_total());

        let count = self.stated("the number of land boundaries")?;
        let total = self.stated("the total of land boundary nodes")?;
        for _ in 0..count.value {
            let boundary = self.read_land_boundary()?;
            self.mesh.boundaries.land.push(boundary);
        }
        self.check_total(WarningKind::WrongLandTotal, &total, self.mesh.boundaries.land_total());
        Ok(())
    }

    fn stated(&mut self, name: &str) -> Result<Stated, Error> {
        let mut record = self.record(name)?;
        Ok(Stated { value: record.whole(name)?, line: record.number })
    }

    fn check_total(&mut self, kind: WarningKind, stated: &Stated, listed: usize) {
        if stated.value != listed as u64 {
            let cause = format!("the total of boundary nodes is {listed}, not {}", stated.value);
            self.warnings.add(kind, || (stated.line, cause));
        }
    }

    fn read_open_boundary(&mut self) -> Result<OpenBoundary, Error> {
        let mut header = self.record("the next open boundary")?;
        let count = header.whole("an open boundary's number of nodes")?;
        let kind = header.whole("its type").ok().and_then(|kind| u32::try_from(kind).ok());
        let read_row = |_| {
            let mut record = self.record("the end of an open boundary")?;
            let node = self.boundary_node(&mut record, "a boundary's node")?;
            self.finish(&record, 1).map(|()| node)
        };
        Ok(OpenBoundary::new(kind, (0..count).map(read_row).collect::<Result<_, _>>()?))
    }

    fn read_land_boundary(&mut self) -> Result<LandBoundary, Error> {
        let mut header = self.record("the next land boundary")?;
        let count = header.whole("a land boundary's number of nodes")?;
        let kind = header.whole("a land boundary's type")?;
        let kind = u32::try_from(kind).map_err(|_| header.fault("the type is far too large"))?;
        let columns = Columns::of(kind).map_err(|cause| header.fault(cause))?;
        let rows = (0..count).map(|_| self.read_land_row(&columns));
        Ok(LandBoundary { kind, rows: rows.collect::<Result<_, _>>()? })
    }

    fn read_land_row(&mut self, columns: &Columns) -> Result<BoundaryRow, Error> {
        let mut record = self.record("the end of a land boundary")?;
        let node = self.boundary_node(&mut record, "a boundary's node")?;
        let paired_node =
            columns.is_paired.then(|| self.boundary_node(&mut record, "the paired node"));
        let paired_node = paired_node.transpose()?;
        let values =
            columns.values.iter().map(|name| record.real(name)).collect::<Result<_, _>>()?;
        self.finish(&record, 1 + usize::from(columns.is_paired) + columns.values.len())?;
        Ok(BoundaryRow::new(node, paired_node, values))
    }

    fn boundary_node(&mut self, record: &mut Record<'_>, name: &str) -> Result<Label, Error> {
        let label = record.whole(name)?;
        if self.mesh.node_id(label).is_none() {
            let cause = || format!("a boundary names node {label}, which the mesh lacks");
            self.warnings.add(WarningKind::UnknownBoundaryNode, || (record.number, cause()));
        }
        Ok(label)
    }
}
