//! The quadtrees on Natural Earth, against answers from GEOS and scipy.

use crate::readers::geojson;
use crate::support::{Folder, data, expected};
use orthant::{PackedQuadtree, Polygon, Quadtree, VectorLevel};

const PLACES: &str = "geo/places_10m.geojson";
const LAYERS: [(&str, &str); 2] = [
    ("geo/countries_50m.geojson", "places_per_country.csv"),
    ("geo/states_50m.geojson", "places_per_state.csv"),
];

/// Both trees over the places, at each vector level.
fn trees() -> impl Iterator<Item = (PackedQuadtree, Quadtree<()>)> {
    let places = geojson::read_points(&data(PLACES)).unwrap();
    VectorLevel::available().into_iter().map(move |level| {
        let mut live = Quadtree::builder().vector_level(level).build().unwrap();
        places.iter().for_each(|&place| _ = live.insert(place, ()).unwrap());
        (PackedQuadtree::builder().vector_level(level).build(&places).unwrap(), live)
    })
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn the_example_prints_the_places_in_each_country_and_state() {
    for (layer, answers) in LAYERS {
        let rows: String = expected(answers)
            .iter()
            .map(|row| format!("{},{}\n", row["feature"], row["places"]))
            .collect();
        let printed = Folder::new().output_of("points_in_polygons", &[data(PLACES), data(layer)]);
        assert_eq!(printed, format!("feature,points\n{rows}"));
    }
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn a_join_finds_the_very_places() {
    for (layer, answers) in LAYERS {
        let features = geojson::read_polygons(&data(layer)).unwrap();
        let polygons: Vec<Polygon> = features
            .iter()
            .map(|feature| Polygon::from_rings(feature.regions.concat()).unwrap())
            .collect();
        let sums: Vec<u32> =
            expected(answers).iter().map(|row| row["place_index_sum"].parse().unwrap()).collect();
        for hits in
            trees().flat_map(|(packed, live)| [packed.join(&polygons), live.join(&polygons)])
        {
            assert_eq!(hits.iter().map(|ids| ids.iter().sum()).collect::<Vec<u32>>(), sums);
        }
    }
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn a_country_holds_all_its_own_vertices() {
    for feature in geojson::read_polygons(&data(LAYERS[0].0)).unwrap() {
        let rings = feature.regions.concat();
        let vertices = rings.concat();
        let tree = PackedQuadtree::new(&vertices).unwrap();
        assert_eq!(tree.count(&Polygon::from_rings(rings).unwrap()), vertices.len());
    }
}

#[test]
#[ignore = "needs ORTHANT_DATA"]
fn the_five_nearest_places_are_found() {
    let rows = expected("places_nearest.csv");
    assert_eq!(rows.len(), 100);
    for (packed, live) in trees() {
        for row in &rows {
            let query: [f64; 2] = ["x", "y"].map(|column| row[column].parse().unwrap());
            for found in [packed.k_nearest(query, 5), live.k_nearest(query, 5)] {
                let ids: Vec<String> = found.iter().map(|one| one.id.to_string()).collect();
                assert_eq!(ids.join(" "), row["places"]);
                for (one, distance) in found.iter().zip(row["distances"].split(' ')) {
                    assert!((one.distance - distance.parse::<f64>().unwrap()).abs() <= 1e-12);
                }
            }
        }
    }
}
