//! Published meshes and airfoils, against answers from exact arithmetic and GEOS.

use std::collections::{BTreeSet, HashMap};
use std::num::NonZeroU32;
use std::path::Path;
use std::{fs, str};

use crate::support::{Folder, data, expected};
use orthant::{Aabb, Circle, Polygon, Shape};
use orthant_mesh::fort14::{self, WarningKind};
use orthant_mesh::{
    Label, Mesh, MeshIndex, PointCloud, PointKind, SelectionRule, airfoil, write_subdomains,
};

type Row = HashMap<String, String>;

fn read(name: &str) -> (Mesh, Vec<fort14::Warning>) {
    fort14::read(data(&format!("meshes/{name}.14"))).unwrap()
}

fn numbers<T: str::FromStr<Err: std::fmt::Debug>>(text: &str) -> Vec<T> {
    text.split_whitespace().map(|word| word.parse().unwrap()).collect()
}

fn for_each_row(answers: &str, mut check: impl FnMut(&MeshIndex, &Row)) {
    let rows = expected(answers);
    let groups: Vec<&[Row]> = rows.chunk_by(|a, b| a["mesh"] == b["mesh"]).collect();
    assert_eq!(groups.len(), 7);
    for rows in groups {
        let mesh = read(&rows[0]["mesh"]).0;
        let index = MeshIndex::new(&mesh);
        rows.iter().for_each(|row| check(&index, row));
    }
}

fn shape_of(row: &Row) -> Box<dyn Shape> {
    match (row["shape"].as_str(), &numbers::<f64>(&row["parameters"])[..]) {
        ("circle", &[x, y, radius]) => Box::new(Circle::new([x, y], radius)),
        ("rectangle", &[x0, y0, x1, y1]) => Box::new(Aabb::new([x0, y0], [x1, y1])),
        (_, ring) => Box::new(Polygon::new(ring.as_chunks::<2>().0).unwrap()),
    }
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn every_mesh_is_read_and_survives_a_round_trip() {
    let meshes = [
        ("quarter_annular", [63, 96, 1, 1], None),
        ("shinnecock", [3070, 5780, 1, 1], None),
        ("internal_overflow", [2716, 4978, 2, 9], Some(WarningKind::WrongLandTotal)),
        ("siesta_key", [7090, 13912, 1, 73], Some(WarningKind::UnknownBoundaryNode)),
        ("west_atlantic", [8303, 14761, 1, 44], None),
        ("mississippi_river", [15094, 27191, 1, 18], None),
        ("ec95d", [31435, 58369, 1, 59], None),
        ("mixed_no_boundary", [11, 10, 0, 0], None),
    ];
    for (name, counts, warning) in meshes {
        let (mesh, warnings) = read(name);
        let (open, land) = (mesh.open_boundaries(), mesh.land_boundaries());
        assert_eq!([mesh.points().len(), mesh.elements().len(), open.len(), land.len()], counts);
        assert!(warnings.iter().map(|found| found.kind()).eq(warning), "{name}: {warnings:?}");

        let mut text = Vec::new();
        fort14::write_to(&mesh, &mut text).unwrap();
        assert_eq!(fort14::parse(text).unwrap().0, mesh);
    }
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn every_column_of_every_region_is_matched() {
    for_each_row("mesh_regions.csv", |index, row| {
        let (mesh, shape) = (index.mesh(), shape_of(row));
        let (nodes, elements) =
            (index.nodes_in(&shape), index.elements_in(&shape, SelectionRule::AnyNode));
        let points = nodes.iter().map(|id| mesh.points()[id as usize]);
        let on_outline =
            points.filter(|&point| shape.intersects_segment(orthant::Segment::new(point, point)));
        let columns = [
            ("nodes", nodes.len()),
            ("nodes_on_outline", on_outline.count()),
            ("node_id_sum", nodes.iter().map(|id| mesh.node_label(id).unwrap() as usize).sum()),
            ("elements", elements.len()),
            (
                "element_id_sum",
                elements.iter().map(|id| mesh.element_label(id).unwrap() as usize).sum(),
            ),
            ("element_nodes", index.nodes_of(&elements).len()),
            (
                "boundary_edges",
                index.boundary_loops(&elements).iter().map(|ring| ring.nodes().len()).sum(),
            ),
            ("pinch_nodes", index.pinch_nodes(&elements).len()),
            ("elements_all_inside", index.elements_in(&shape, SelectionRule::AllNodes).len()),
        ];
        assert_eq!(row.len(), 3 + columns.len());
        for (column, value) in columns {
            assert_eq!(value.to_string(), row[column], "{column} of {row:?}");
        }
    });
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn every_point_is_located() {
    for_each_row("mesh_locate.csv", |index, row| {
        let point = ["x", "y"].map(|column| row[column].parse().unwrap());
        let label = |id: u32| index.mesh().element_label(id).unwrap();
        let labels: Vec<Label> = numbers(&row["elements"]);
        assert_eq!(index.elements_at(point).into_iter().map(label).collect::<Vec<_>>(), labels);
        assert_eq!(index.element_at(point).map(label), labels.first().copied());
    });
}

/// The old labels in a `py.140` or `py.141`.
fn read_map(path: &Path) -> Vec<Label> {
    let pairs: Vec<Label> = numbers(fs::read_to_string(path).unwrap().split_once('\n').unwrap().1);
    assert!(pairs.iter().step_by(2).copied().eq(1..=pairs.len() as Label / 2));
    pairs.into_iter().skip(1).step_by(2).collect()
}

/// Reads what was written to `folder`, and follows the maps back to the full mesh.
fn check_files(full: &Mesh, folder: &Path) -> Mesh {
    let (part, warnings) = fort14::read(folder.join("fort.14")).unwrap();
    assert_eq!(warnings, []);
    let [nodes, elements] = ["py.140", "py.141"].map(|name| read_map(&folder.join(name)));
    let old_ids: Vec<usize> =
        nodes.iter().map(|&label| full.node_id(label).unwrap() as usize).collect();
    assert!(old_ids.iter().map(|&id| &full.points()[id]).eq(part.points()));
    assert!(old_ids.iter().map(|&id| &full.depths()[id]).eq(part.depths()));
    assert_eq!(elements.len(), part.elements().len());
    for (element, label) in part.elements().iter().zip(elements) {
        let corners = element.nodes().iter().map(|&node| old_ids[node as usize] as u32);
        assert!(corners.eq(full.elements()[label as usize - 1].nodes().iter().copied()));
    }

    let recording: Vec<Label> = numbers(&fs::read_to_string(folder.join("full/fort.015")).unwrap());
    let open = part.open_boundaries().iter().flat_map(|boundary| boundary.nodes());
    let open: BTreeSet<Label> =
        open.map(|&label| old_ids[label as usize - 1] as Label + 1).collect();
    assert_eq!(recording[..4], [1, 1, 0, open.len() as Label]);
    assert_eq!(BTreeSet::from_iter(recording[4..].iter().copied()), open);
    part
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn every_subdomain_reads_back_and_maps_to_its_mesh() {
    for_each_row("mesh_regions.csv", |index, row| {
        let (full, mut selection) =
            (index.mesh(), index.elements_in(&shape_of(row), SelectionRule::AnyNode));
        if selection.is_empty() {
            return;
        }
        assert!(index.grow_until_unpinched(&mut selection).is_empty());
        let (subdomain, folder) =
            (index.extract(&selection).unwrap(), tempfile::tempdir().unwrap());
        write_subdomains([(&subdomain, &folder)], folder.path().join("full"), NonZeroU32::MIN)
            .unwrap();
        let part = check_files(full, folder.path());

        // Every node that an unselected element shares is forced.
        let open = part.open_boundaries().iter().flat_map(|boundary| boundary.nodes());
        let mut unforced = index.nodes_of(&selection);
        open.for_each(|&label| _ = unforced.remove(subdomain.original_nodes()[label as usize - 1]));
        assert!(index.elements_around(&unforced).iter().all(|id| selection.contains(id)));

        if selection.len() == full.elements().len() && row["mesh"] != "siesta_key" {
            // It is the full mesh, but for the external boundaries coming first.
            let (mut sorted, mut land) = (full.clone(), full.land_boundaries().to_vec());
            land.sort_by_key(|boundary| [1, 21, 24].contains(&boundary.kind()));
            sorted.set_boundaries(full.open_boundaries().to_vec(), land).unwrap();
            assert_eq!(part, sorted);
        }
    });
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn the_example_prints_the_counts_of_each_region() {
    for row in expected("mesh_regions.csv").iter().filter(|row| row["mesh"] == "shinnecock") {
        let shape = format!("--{}={}", row["shape"], row["parameters"].replace(' ', ","));
        let printed =
            Folder::new().output_of("subdomain", &[data("meshes/shinnecock.14"), shape.into()]);
        assert_eq!(printed, format!("nodes {}\nelements {}\n", row["nodes"], row["elements"]));
    }
}

fn outline(name: &str) -> Polygon {
    airfoil::read(data(&format!("airfoils/{name}.dat"))).unwrap()
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn every_airfoil_has_its_vertices_and_its_area() {
    let airfoils = [
        ("naca4412", 35, 0.082111),
        ("rae2822", 128, 0.077843),
        ("s1223", 80, 0.064908),
        ("sc20714_lednicer", 97, 0.093240),
        ("nlr7301_main", 79, 0.111120),
        ("nlr7301_flap", 81, 0.006127),
    ];
    for (name, vertices, area) in airfoils {
        let body = outline(name);
        let cross = |edge: orthant::Segment<f64, 2>| {
            edge.start().x() * edge.end().y() - edge.start().y() * edge.end().x()
        };
        assert!((body.edges().map(cross).sum::<f64>() / 2.0 - area).abs() < 1e-6, "{name}");
        let cloud = PointCloud::new([body]).unwrap();
        assert_eq!(
            cloud.points().filter(|point| point.kind() != PointKind::Field).count(),
            vertices
        );
    }
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn no_point_is_inside_either_element_of_the_nlr_7301() {
    let bodies = ["nlr7301_main", "nlr7301_flap"].map(outline);
    for builder in [PointCloud::builder(), PointCloud::builder().refine_near_bodies(0.002, 12)] {
        let cloud = builder.build(&bodies).unwrap();
        let mut boundary_points = 0;
        for point in cloud.points() {
            let holders =
                (0..2).filter(|&body| bodies[body as usize].contains_point(point.position()));
            let own_body =
                if let PointKind::Boundary { body, .. } = point.kind() { Some(body) } else { None };
            assert!(holders.eq(own_body), "{point:?}");
            boundary_points += usize::from(own_body.is_some());
        }
        assert_eq!(boundary_points, 79 + 81);
    }
}
