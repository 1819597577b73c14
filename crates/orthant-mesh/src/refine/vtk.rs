//! Writing the leaves in VTK's legacy format, in binary, so that no coordinate loses a bit.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::{array, mem};

use foldhash::HashMap;

use super::{Class, Leaf, Refinement};
use crate::Error;
use crate::output::PendingFiles;

const VTK_QUAD: i32 = 9;
const VTK_HEXAHEDRON: i32 = 12;
/// The corners in the order of those types: counter-clockwise round the bottom, then the top.
const CORNERS: [usize; 8] = [0b000, 0b001, 0b011, 0b010, 0b100, 0b101, 0b111, 0b110];

/// Where in the file each corner is, by the bits of its coordinates.
type Positions<const D: usize> = HashMap<[u64; D], i32>;

/// # Output
impl<const D: usize> Refinement<D> {
    /// Writes a legacy VTK file, whose name should end in `.vtk`, whole or not at all.
    ///
    /// It is an unstructured grid with a quadrilateral or a hexahedron for each leaf, in the order
    /// of [`leaves`](Self::leaves). They share their corners, and have the data `class` (0 outside,
    /// 1 inside, 2 cut) and `level`.
    ///
    /// # Errors
    ///
    /// The file cannot be written, or as for [`write_vtk_to`](Self::write_vtk_to).
    pub fn write_vtk(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let mut files = PendingFiles::sparing(None);
        files.add(path.as_ref(), |out| self.write_vtk_to(out))?;
        files.commit()
    }

    /// Writes that file's contents, through a buffer of its own.
    ///
    /// # Errors
    ///
    /// Those of `out`; or more leaves than the format's 32-bit counts allow, which is 238 million in
    /// space and 429 million in the plane.
    pub fn write_vtk_to(&self, mut out: impl Write) -> io::Result<()> {
        write(self, BufWriter::new(&mut out))
    }
}

fn write<const D: usize>(
    tree: &Refinement<D>,
    mut out: BufWriter<&mut dyn Write>,
) -> io::Result<()> {
    let (leaves, entries) = (tree.leaf_count(), (1 << D) + 1);
    let most = i32::MAX as usize / entries;
    if leaves > most {
        let cause = format!("a VTK file holds at most {most} cells, not {leaves}");
        return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
    }
    let (points, cells) = share_corners(tree);

    out.write_all(b"# vtk DataFile Version 3.0\n")?;
    out.write_all(b"Refined grid. class: 0 outside, 1 inside, 2 cut\n")?;
    writeln!(out, "BINARY\nDATASET UNSTRUCTURED_GRID\nPOINTS {} double", points.len())?;
    for point in points {
        let in_space: [f64; 3] = array::from_fn(|axis| point.get(axis).copied().unwrap_or(0.0));
        out.write_all(in_space.map(f64::to_be_bytes).as_flattened())?;
    }
    writeln!(out, "\nCELLS {leaves} {}", leaves * entries)?;
    write_integers(&mut out, cells)?;
    writeln!(out, "CELL_TYPES {leaves}")?;
    let cell_type = if D == 2 { VTK_QUAD } else { VTK_HEXAHEDRON };
    write_integers(&mut out, std::iter::repeat_n(cell_type, leaves))?;

    // As a field, because some readers take only the first of several scalars.
    writeln!(out, "CELL_DATA {leaves}\nFIELD leaves 2\nclass 1 {leaves} int")?;
    write_integers(&mut out, tree.leaves().map(class_code))?;
    writeln!(out, "level 1 {leaves} int")?;
    write_integers(&mut out, tree.leaves().map(|leaf| leaf.level().into()))?;
    out.flush()
}

fn class_code<const D: usize>(leaf: Leaf<D>) -> i32 {
    match leaf.class() {
        Class::Outside => 0,
        Class::Inside => 1,
        Class::Cut => 2,
    }
}

/// The distinct corners, and for each leaf the number of its corners and their positions.
fn share_corners<const D: usize>(tree: &Refinement<D>) -> (Vec<[f64; D]>, Vec<i32>) {
    // Leaves come one layer of base cells at a time, and the next shares only the corners on top of
    // this one. Forgetting the rest keeps the maps in the cache.
    let (mut below_top, mut on_top) = <(Positions<D>, Positions<D>)>::default();
    let mut tops = &tree.grid.lines()[D - 1][1..];
    let mut points = Vec::new();
    let mut cells = Vec::with_capacity(tree.leaf_count() * ((1 << D) + 1));
    for Leaf { cell, .. } in tree.leaves() {
        if cell.min[D - 1] == tops[0] {
            (tops, below_top) = (&tops[1..], mem::take(&mut on_top));
        }
        cells.push(1 << D);
        for corner in &CORNERS[..1 << D] {
            let point: [f64; D] =
                array::from_fn(|axis| [cell.min, cell.max][corner >> axis & 1][axis]);
            let positions = if point[D - 1] == tops[0] { &mut on_top } else { &mut below_top };
            cells.push(*positions.entry(point.map(f64::to_bits)).or_insert_with(|| {
                points.push(point);
                points.len() as i32 - 1
            }));
        }
    }
    (points, cells)
}

fn write_integers(out: &mut impl Write, values: impl IntoIterator<Item = i32>) -> io::Result<()> {
    values.into_iter().try_for_each(|value| out.write_all(&value.to_be_bytes()))?;
    writeln!(out)
}
