//! Reading the title, the nodes and the elements.
//!
//! The header's counts say only when to stop. Lists grow with the lines that are really there.

use std::fmt::Display;

use orthant_geom::{Orientation, Point};

use super::warning::{Warning, WarningKind, Warnings};
use crate::mesh::{LabelLookup, Labels, MAX_ITEMS};
use crate::text::{Lines, Record};
use crate::{Error, Label, Mesh, MeshElement, seam};

pub(super) struct Reader<'a> {
    pub lines: Lines<'a>,
    pub mesh: Mesh,
    pub warnings: Warnings,
}

pub(super) fn read(text: &[u8]) -> Result<(Mesh, Vec<Warning>), Error> {
    let mesh = Mesh::new([[0.0; 2]; 0], Vec::new(), [[0; 3]; 0])?;
    let mut reader = Reader { lines: Lines::new(text)?, mesh, warnings: Warnings::default() };
    reader.read_title()?;

    let mut counts = reader.record("the numbers of elements and nodes")?;
    let elements = counts.whole("the number of elements")?;
    let nodes = counts.whole("the number of nodes")?;
    if elements.max(nodes) > MAX_ITEMS as u64 {
        return Err(counts.fault(format_args!("a mesh has at most {MAX_ITEMS} elements or nodes")));
    }
    reader.read_nodes(nodes)?;
    reader.read_elements(elements)?;
    reader.read_boundaries();
    Ok((reader.mesh, reader.warnings.by_line()))
}

impl<'a> Reader<'a> {
    #[inline(always)]
    pub fn record(&mut self, expected: impl Display) -> Result<Record<'a>, Error> {
        self.lines.next_record().ok_or_else(|| {
            let cause = format_args!("the file ends before {expected}");
            Error::malformed(self.lines.last_number(), cause)
        })
    }

    /// Looks at what follows a record's `values` values.
    #[inline(always)]
    pub fn finish(&mut self, record: &Record<'_>, values: usize) -> Result<(), Error> {
        if record.has_number() {
            record.refuse_commas_in_numbers(values)?;
            let describe =
                || (record.number, format!("the numbers after the first {values} are ignored"));
            self.warnings.add(WarningKind::ExtraNumber, describe);
        }
        Ok(())
    }

    fn read_title(&mut self) -> Result<(), Error> {
        let mut title =
            self.lines.next().ok_or_else(|| Error::malformed(1, "the file is empty"))?;
        // A blank first line is an empty title, unless words come before the counts.
        let mut ahead = self.lines.clone();
        if title.trim_ascii().is_empty()
            && let Some(next) = ahead.next_record()
            && next.line.trim_ascii_start().first().is_some_and(u8::is_ascii_alphabetic)
        {
            (title, self.lines) = (next.line, ahead);
        }
        self.mesh.title = title.to_vec();
        Ok(())
    }

    fn read_nodes(&mut self, count: u64) -> Result<(), Error> {
        let start = self.lines.clone();
        let outcome = (1..=count).try_for_each(|nth| {
            let record = self.record(format_args!("node {nth} of {count}"))?;
            self.read_node(record)
        });
        // A repeat comes before any other fault, and is how too high a count first shows.
        self.mesh.node_lookup = LabelLookup::new(&self.mesh.node_labels).map_err(|repeat| {
            let label = self.mesh.node_labels.of(repeat.first);
            let [first, line] = [repeat.first, repeat.second].map(|id| start.number_of_record(id));
            let cause = format_args!(
                "node {label} is already on line {first} (the header promises {count} nodes)"
            );
            Error::malformed(line, cause)
        })?;
        self.mesh.points.shrink_to_fit();
        self.mesh.depths.shrink_to_fit();
        outcome
    }

    #[inline]
    fn read_node(&mut self, mut record: Record<'_>) -> Result<(), Error> {
        let label = record.whole("a node's label")?;
        let point = Point::new([record.real("x")?, record.real("y")?]);
        let depth = record.real("the depth")?;
        self.finish(&record, 4)?;
        self.mesh.points.push(point.validate().map_err(|cause| record.fault(cause))?);
        self.mesh.depths.push(depth);
        self.mesh.node_labels.push(label);
        Ok(())
    }

    fn read_elements(&mut self, count: u64) -> Result<(), Error> {
        let (start, mut labels) = (self.lines.clone(), Labels::EMPTY);
        for nth in 1..=count {
            let mut record = self.record(format_args!("element {nth} of {count}"))?;
            let (label, element) = self.parse_element(&mut record)?;
            self.finish(&record, 2 + element.nodes().len())?;
            labels.push(label);
            self.mesh.elements.push(element);
        }
        // Taken for the start of the boundaries, a further element would be lost with a mere warning.
        if let Some(mut next) = self.lines.clone().next_record()
            && self.parse_element(&mut next).is_ok()
        {
            return Err(next.fault(format_args!("more elements than the {count} in the header")));
        }
        self.mesh.elements.shrink_to_fit();
        self.mesh.element_labels = labels;
        self.warn_of_odd_elements(&start);
        Ok(())
    }

    #[inline(always)]
    fn parse_element(&self, record: &mut Record<'_>) -> Result<(Label, MeshElement), Error> {
        let label = record.whole("an element's label")?;
        let corners = record.whole("an element's number of nodes")?;
        if !(3..=4).contains(&corners) {
            return Err(
                record.fault(format_args!("element {label} has {corners} nodes, not 3 or 4"))
            );
        }
        let mut ids = [0; 4];
        for id in &mut ids[..corners as usize] {
            let node = record.whole("an element's node")?;
            let unknown = || {
                record
                    .fault(format_args!("element {label} names node {node}, which the mesh lacks"))
            };
            *id = self.mesh.node_lookup.id(node).ok_or_else(unknown)?;
        }
        let [a, b, c, _] = ids;
        Ok((
            label,
            if corners == 3 {
                MeshElement::Triangle([a, b, c])
            } else {
                MeshElement::Quadrilateral(ids)
            },
        ))
    }

    fn warn_of_odd_elements(&mut self, start: &Lines<'_>) {
        let Self { mesh, warnings, .. } = self;
        let mut warn = |kind, id: u32, fault: &str| {
            let cause = || format!("element {} {fault}", mesh.element_labels.of(id));
            warnings.add(kind, || (start.number_of_record(id), cause()));
        };
        if let Err(repeat) = LabelLookup::new(&mesh.element_labels) {
            warn(
                WarningKind::RepeatedElementLabel,
                repeat.second,
                "has the label of an earlier one",
            );
        }
        let across = seam::find(mesh)
            .map(|seam| format!("crosses {seam} of longitude, so in the plane it spans the map"));
        for (element, id) in mesh.elements.iter().zip(0..) {
            if let Some(fault) = &across
                && seam::is_across(element, &mesh.points)
            {
                warn(WarningKind::ElementAcrossSeam, id, fault);
                continue;
            }
            match element.winding(&mesh.points) {
                Orientation::CounterClockwise => {}
                Orientation::Clockwise => warn(WarningKind::ClockwiseElement, id, "is clockwise"),
                Orientation::Collinear => warn(WarningKind::FlatElement, id, "has no area"),
            }
        }
    }
}
