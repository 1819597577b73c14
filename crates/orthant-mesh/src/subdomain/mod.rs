//! A selection as a mesh of its own.

mod clip;
mod files;

pub use files::write_subdomains;

use crate::fort14::{self, Warning};
use crate::mesh::Remainder;
use crate::{Elements, Error, Mesh, MeshIndex, Selection};

/// Part of a mesh, renumbered in the same order, with the way back to the full mesh.
///
/// Its open boundaries are the cut, together with what it holds of the full mesh's. Land boundaries
/// that lie wholly inside keep their type and columns. Of the others it keeps each stretch that is
/// inside, except that part of an island becomes a coast, and a levee with only one side inside
/// becomes part of the cut. External land boundaries come first, as ADCIRC asks.
#[derive(Clone, Debug)]
pub struct Subdomain<'m> {
    full_mesh: &'m Mesh,
    mesh: Mesh,
    original_nodes: Vec<u32>,
    original_elements: Vec<u32>,
}

impl Subdomain<'_> {
    /// The selected elements and their nodes, labelled from 1.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// The mesh alone.
    pub fn into_mesh(self) -> Mesh {
        self.mesh
    }

    /// For each node, its id in the full mesh. They ascend.
    pub fn original_nodes(&self) -> &[u32] {
        &self.original_nodes
    }

    /// For each element, its id in the full mesh. They ascend.
    pub fn original_elements(&self) -> &[u32] {
        &self.original_elements
    }

    /// What ADCIRC would misread in its `fort.14` without a word, by the lines of that file: its
    /// [quadrilaterals](fort14::WarningKind::Quadrilateral). Look before running it.
    pub fn warnings(&self) -> Vec<Warning> {
        fort14::adcirc_warnings(&self.mesh)
    }
}

impl<'m> MeshIndex<'m> {
    /// Makes a mesh of the selected elements. For a solver, first
    /// [grow](Self::grow_until_unpinched) the selection.
    ///
    /// # Errors
    ///
    /// The selection is empty, or has an id that the mesh lacks; or the mesh's boundaries are
    /// [broken](fort14::WarningKind::BrokenBoundaries), and [`Mesh::set_boundaries`] has not
    /// replaced them.
    pub fn extract(&self, selection: &Selection<Elements>) -> Result<Subdomain<'m>, Error> {
        let full_mesh = self.mesh();
        let original_elements: Vec<u32> = selection.iter().collect();
        let last =
            *original_elements.last().ok_or_else(|| Error::invalid("no element is selected"))?;
        if last as usize >= full_mesh.elements().len() {
            return Err(Error::invalid(format_args!("the mesh has no element {last}")));
        }
        if let Remainder::WholeSection(_) = full_mesh.boundaries.remainder {
            let (open, land) = (full_mesh.open_boundaries(), full_mesh.land_boundaries());
            return Err(Error::invalid(format_args!(
                "the mesh's boundaries are broken after {} open and {} land, and a subdomain would \
                 lack the rest: mend them first",
                open.len(),
                land.len()
            )));
        }
        let original_nodes: Vec<u32> = self.nodes_of(selection).iter().collect();

        let new_id = |node: u32| original_nodes.partition_point(|&other| other < node) as u32;
        let mut mesh = Mesh::new(
            original_nodes.iter().map(|&node| full_mesh.point(node)).collect::<Vec<_>>(),
            original_nodes.iter().map(|&node| full_mesh.depths()[node as usize]).collect(),
            Vec::from_iter(
                original_elements.iter().map(|&id| full_mesh.element(id).renumbered(new_id)),
            ),
        )?;
        mesh.title.clone_from(&full_mesh.title);
        mesh.source.clone_from(&full_mesh.source);
        mesh.boundaries = clip::boundaries(self, selection, &original_nodes);
        Ok(Subdomain { full_mesh, mesh, original_nodes, original_elements })
    }
}
