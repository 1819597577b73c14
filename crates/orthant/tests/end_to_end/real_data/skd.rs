//! Surfaces on four real models, against answers from libigl and trimesh.

use std::collections::HashMap;
use std::path::PathBuf;

use crate::readers::obj;
use crate::readers::solids::Mesh;
use crate::support::{Folder, data, expected};
use orthant::skd::{Side, SkdTree, Surface};
use orthant::{Aabb, Point, Ray, VectorLevel};

const SOLIDS: [&str; 4] = ["spot", "wingnut", "bunny", "koala"];

type Row = HashMap<String, String>;

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().unwrap()
}

fn model(name: &str) -> PathBuf {
    data(&format!("solids/{name}.obj"))
}

fn tolerance(mesh: &Mesh) -> f64 {
    1e-9 * Aabb::around(mesh.vertices.iter().copied()).unwrap().size().length()
}

fn is_close(found: Option<f64>, right: &str, tolerance: f64) -> bool {
    found.map_or(right.is_empty(), |found| {
        (found - right.parse::<f64>().unwrap()).abs() <= tolerance
    })
}

fn check(surface: &Surface, row: &Row, tolerance: f64) {
    let point = |prefix: &str| ["x", "y", "z"].map(|axis| number(row, &format!("{prefix}{axis}")));
    let (origin, ray) = (point(""), Ray::new(point(""), point("d")));

    let nearest = surface.nearest(origin).unwrap();
    assert!(is_close(Some(nearest.distance), &row["distance"], tolerance), "{row:?}");
    assert!(Point::new(point("nearest_")).distance(nearest.point) <= tolerance, "{row:?}");

    let hit = surface.first_hit(&ray);
    assert!(is_close(hit.map(|hit| hit.t), &row["ray_t"], tolerance), "{row:?}");
    assert_eq!(hit.map(|hit| hit.id), row["ray_triangle"].parse().ok(), "{row:?}");
    assert_eq!(surface.tree().hits(&ray).count().to_string(), row["ray_hits"], "{row:?}");

    let is_inside = number(row, "winding") > 0.5;
    assert!(is_close(surface.winding_number(origin), &row["winding"], 1e-9), "{row:?}");
    assert_eq!(surface.side(origin), if is_inside { Side::Inside } else { Side::Outside });
    assert_eq!(surface.signed_distance(origin).map(f64::is_sign_negative), Some(is_inside));
    assert_eq!(surface.is_closed().then_some(u8::from(is_inside)), row["inside"].parse().ok());
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn every_column_is_matched_at_every_vector_level() {
    for name in SOLIDS {
        let (mesh, rows) =
            (obj::read(&model(name)).unwrap(), expected(&format!("solid_{name}.csv")));
        let (triangles, tolerance) = (Vec::from_iter(mesh.triangles()), tolerance(&mesh));
        assert_eq!(rows.len(), 200);
        for level in VectorLevel::available() {
            let tree = SkdTree::builder().vector_level(level).build(&triangles).unwrap();
            let surface = Surface::from(tree);
            rows.iter().for_each(|row| check(&surface, row, tolerance));
        }
    }
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn surface_queries_prints_the_expected_answers() {
    for name in SOLIDS {
        let (table, tolerance) =
            (format!("solid_{name}.csv"), tolerance(&obj::read(&model(name)).unwrap()));
        let output = Folder::new()
            .output_of("surface_queries", &[model(name), data("expected").join(&table)]);
        assert_eq!(
            (output.lines().next(), output.lines().count()),
            (Some("distance,ray_t,inside"), 201)
        );
        for (line, row) in output.lines().skip(1).zip(expected(&table)) {
            let fields: Vec<Option<f64>> =
                line.split(',').map(|field| field.parse().ok()).collect();
            assert!(is_close(fields[0], &row["distance"], tolerance), "{line} {row:?}");
            assert!(is_close(fields[1], &row["ray_t"], tolerance), "{line} {row:?}");
            assert_eq!(fields[2], Some(f64::from(number(&row, "winding") > 0.5)), "{line} {row:?}");
        }
    }
}
