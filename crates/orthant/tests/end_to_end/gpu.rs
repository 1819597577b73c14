//! The GPU's join through the example, and on Natural Earth.

use crate::support::Folder;

#[cfg(not(feature = "gpu"))]
#[test]
fn without_its_feature_the_flag_says_what_is_missing() {
    let message = Folder::new().error_of("points_in_polygons", &["--gpu"]);
    assert!(message.contains("--features gpu"), "{message}");
}

#[cfg(feature = "gpu")]
mod on_a_device {
    use orthant::gpu::Gpu;
    use orthant::{PackedQuadtree, Polygon};
    use rand::rngs::StdRng;
    use rand::{RngExt, SeedableRng};

    use super::Folder;
    use crate::readers::geojson;
    use crate::support::{data, expected};

    #[test]
    fn the_flag_changes_no_output() {
        let [on_cpu, on_gpu] =
            [&[][..], &["--gpu"]].map(|flags| Folder::new().output_of("points_in_polygons", flags));
        assert_eq!((on_gpu.lines().count(), on_gpu), (17, on_cpu));
    }

    #[test]
    fn a_feature_is_the_union_of_its_members() {
        crate::quadtree::check_unions(&["--gpu"]);
    }

    #[test]
    #[ignore = "needs ORTHANT_DATA"]
    fn the_example_prints_the_places_in_each_country_and_state() {
        for (layer, answers) in [("countries", "country"), ("states", "state")] {
            let layer = data(&format!("geo/{layer}_50m.geojson"));
            let arguments = [data("geo/places_10m.geojson"), layer, "--gpu".into()];
            let printed = Folder::new().output_of("points_in_polygons", &arguments);
            let rows = expected(&format!("places_per_{answers}.csv"));
            let rows = rows.iter().map(|row| format!("{},{}", row["feature"], row["places"]));
            assert!(printed.lines().eq(["feature,points".to_owned()].into_iter().chain(rows)));
        }
    }

    #[test]
    #[ignore = "needs ORTHANT_DATA"]
    fn under_one_test_in_a_hundred_is_handed_back_on_the_countries() {
        let features = geojson::read_polygons(&data("geo/countries_50m.geojson")).unwrap();
        let countries: Vec<Polygon> =
            features.iter().map(|it| Polygon::from_rings(it.regions.concat()).unwrap()).collect();
        let on_the_map = |[x, y]: [f64; 2]| [x * 360.0 - 180.0, y * 180.0 - 90.0];
        let even = StdRng::seed_from_u64(0).random_iter().take(1_000_000).map(on_the_map).collect();
        let places = geojson::read_points(&data("geo/places_10m.geojson")).unwrap();

        let gpu = Gpu::new().unwrap();
        for points in [places, even] {
            let tree = PackedQuadtree::new(points).unwrap();
            let counted = gpu.upload(&tree).unwrap().count_each(&countries).unwrap();
            assert!(countries.iter().map(|country| tree.count(country)).eq(counted.found));
            println!("{} points: {:?}", tree.len(), counted.stats);
            assert!(counted.stats.points_tested > 0 && counted.stats.share_handed_back() < 0.01);
        }
    }
}
