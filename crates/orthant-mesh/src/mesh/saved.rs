//! Saving a mesh with serde: all that its fort.14 would hold.

use orthant_geom::internal::saved::{Checksum, Summed, load, save};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{BoundaryRow, Label, LabelLookup, Labels, LandBoundary, Mesh, OpenBoundary, Remainder};
use crate::{Error, MeshElement, Xy};

const INDEX: &str = "Mesh";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Parts {
    title: Vec<u8>,
    nodes: Vec<SavedNode>,
    elements: Vec<SavedElement>,
    open_boundaries: Vec<SavedOpen>,
    land_boundaries: Vec<SavedLand>,
    /// Whether the remainder stands for all the boundaries, and not just for what follows them.
    are_boundaries_broken: bool,
    remainder: Vec<u8>,
}

/// Declares what is saved of something. Its checksum is of these fields, in this order.
macro_rules! saved {
    ($($Name:ident { $($field:ident: $Field:ty),+ })+) => {$(
        #[derive(Serialize, Deserialize)]
        #[serde(deny_unknown_fields)]
        struct $Name {
            $($field: $Field),+
        }

        impl Summed for $Name {
            fn add_to(&self, sum: &mut Checksum) {
                $(self.$field.add_to(sum);)+
            }
        }
    )+};
}

saved! {
    SavedNode { label: Label, point: Xy, depth: f64 }
    SavedElement { label: Label, nodes: Vec<u32> }
    SavedOpen { kind: Option<u32>, nodes: Vec<Label> }
    SavedLand { kind: u32, rows: Vec<SavedRow> }
    SavedRow { node: Label, paired_node: Option<Label>, values: Vec<f64> }
}

impl Summed for Parts {
    fn add_to(&self, sum: &mut Checksum) {
        (&self.title, &self.nodes, &self.elements).add_to(sum);
        (&self.open_boundaries, &self.land_boundaries).add_to(sum);
        (self.are_boundaries_broken, &self.remainder).add_to(sum);
    }
}

impl Parts {
    fn of(mesh: &Mesh) -> Self {
        let node =
            |((&point, &depth), id)| SavedNode { label: mesh.node_labels.of(id), point, depth };
        let element = |(element, id): (&MeshElement, u32)| SavedElement {
            label: mesh.element_labels.of(id),
            nodes: element.nodes().to_vec(),
        };
        let open = |it: &OpenBoundary| SavedOpen { kind: it.kind(), nodes: it.nodes().to_vec() };
        let row = |row: &BoundaryRow| SavedRow {
            node: row.node(),
            paired_node: row.paired_node(),
            values: row.values().to_vec(),
        };
        let land = |it: &LandBoundary| SavedLand {
            kind: it.kind,
            rows: it.rows.iter().map(row).collect(),
        };
        let (are_boundaries_broken, remainder) = match mesh.boundaries.remainder.clone() {
            Remainder::FurtherSections(text) => (false, text),
            Remainder::WholeSection(text) => (true, text),
        };
        Self {
            title: mesh.title.clone(),
            nodes: mesh.points.iter().zip(&mesh.depths).zip(0..).map(node).collect(),
            elements: mesh.elements.iter().zip(0..).map(element).collect(),
            open_boundaries: mesh.open_boundaries().iter().map(open).collect(),
            land_boundaries: mesh.land_boundaries().iter().map(land).collect(),
            are_boundaries_broken,
            remainder,
        }
    }

    fn build(self) -> Result<Mesh, Error> {
        let (points, depths): (Vec<Xy>, _) =
            self.nodes.iter().map(|it| (it.point, it.depth)).unzip();
        let element = |(id, saved): (usize, &SavedElement)| match saved.nodes[..] {
            [a, b, c] => Ok(MeshElement::Triangle([a, b, c])),
            [a, b, c, d] => Ok(MeshElement::Quadrilateral([a, b, c, d])),
            _ => Err(Error::invalid(format_args!("element {id} has neither 3 nodes nor 4"))),
        };
        let elements: Result<Vec<_>, _> = self.elements.iter().enumerate().map(element).collect();
        let mut mesh = Mesh::new(points, depths, elements?)?;

        if self.title.iter().any(|byte| matches!(byte, b'\n' | b'\r')) {
            return Err(Error::invalid("the title has more than one line"));
        }
        mesh.title = self.title;
        mesh.node_labels = labels(self.nodes.iter().map(|node| node.label));
        mesh.element_labels = labels(self.elements.iter().map(|element| element.label));
        mesh.node_lookup = LabelLookup::new(&mesh.node_labels).map_err(|repeat| {
            Error::invalid(format_args!(
                "nodes {} and {} have one label",
                repeat.first, repeat.second
            ))
        })?;

        let open = |saved: SavedOpen| OpenBoundary::new(saved.kind, saved.nodes);
        let row = |saved: SavedRow| BoundaryRow::new(saved.node, saved.paired_node, saved.values);
        let land =
            |it: SavedLand| LandBoundary::new(it.kind, it.rows.into_iter().map(row).collect());
        mesh.boundaries.open = self.open_boundaries.into_iter().map(open).collect();
        mesh.boundaries.land =
            self.land_boundaries.into_iter().map(land).collect::<Result<_, _>>()?;
        mesh.boundaries.remainder = match self.are_boundaries_broken {
            true => Remainder::WholeSection(self.remainder),
            false => Remainder::FurtherSections(self.remainder),
        };
        Ok(mesh)
    }
}

fn labels(saved: impl Iterator<Item = Label>) -> Labels {
    let mut labels = Labels::EMPTY;
    saved.for_each(|label| labels.push(label));
    labels
}

impl Serialize for Mesh {
    fn serialize<S: Serializer>(&self, saver: S) -> Result<S::Ok, S::Error> {
        let parts = Parts::of(self);
        save(INDEX, &parts, Checksum::of(&parts), saver)
    }
}

impl<'de> Deserialize<'de> for Mesh {
    fn deserialize<L: Deserializer<'de>>(loader: L) -> Result<Self, L::Error> {
        load(INDEX, |parts: &Parts| Checksum::of(parts), loader)?.build().map_err(de::Error::custom)
    }
}
