//! The features that meet other crates.

#[cfg(feature = "serde")]
mod with_serde {
    use orthant_geom::*;
    use serde::{Serialize, de::DeserializeOwned};

    fn saved<V: Serialize + DeserializeOwned + PartialEq + std::fmt::Debug>(value: V) -> String {
        let text = serde_json::to_string(&value).unwrap();
        assert_eq!(serde_json::from_str::<V>(&text).unwrap(), value);
        text
    }

    #[test]
    fn every_primitive_loads_as_it_was_saved() {
        let [a, b, c] = [[1.0, 2.0], [0.1, -1e-300], [5.0, 3.0]];
        assert_eq!(saved(Point::new([0.1f32; 5])), "[0.1,0.1,0.1,0.1,0.1]");
        assert_eq!(saved(Vector::new(b)), "[0.1,-1e-300]");
        assert_eq!(saved(Aabb::new(c, a)), r#"{"min":[1.0,2.0],"max":[5.0,3.0]}"#);
        assert_eq!(saved(Circle::new(a, 4.0)), r#"{"center":[1.0,2.0],"radius":4.0}"#);
        assert_eq!(saved(Segment::new(a, c)), r#"{"start":[1.0,2.0],"end":[5.0,3.0]}"#);
        saved(Ray::new(a, b));
        saved(Triangle::new(a, b, c));
        saved(Tetrahedron::new([0.1; 3], [0.2; 3], [0.3; 3], [1.0, 2.0, 3.0]));
        saved(Ellipse::new(a, c, 0.3));
        saved(Band::new([a], 2.0).unwrap());
        saved(Polygon::from_rings([&[a, b, c][..], &[], &[b]]).unwrap());
        saved(Neighbor { id: 7, distance: 0.1 });
    }

    #[test]
    fn loading_checks_what_a_constructor_checks() {
        let refusal = |text| serde_json::from_str::<Polygon>(text).unwrap_err().to_string();
        assert!(refusal(r#"{"rings":[[[0,0],[1e99,0]]]}"#).starts_with("vertex 1 of ring 0: x"));
        assert!(refusal(r#"{"rings":[[[0]]]}"#).contains("expected 2 coordinates"));
        assert!(serde_json::from_str::<Point<f64, 2>>("[1,2,3]").is_err());

        let swapped: Aabb<f64, 1> = serde_json::from_str(r#"{"min":[2],"max":[1]}"#).unwrap();
        assert_eq!((swapped.min()[0], swapped.max()[0]), (1.0, 2.0));
    }
}

#[cfg(feature = "approx")]
mod with_approx {
    use approx::{AbsDiffEq, UlpsEq, abs_diff_eq, relative_eq, ulps_eq};
    use orthant_geom::*;

    fn is_compared_by<V: UlpsEq + approx::RelativeEq + PartialEq>(make: impl Fn(f64) -> V) -> bool {
        let (exact, rounded, other) = (make(0.3), make(0.1 + 0.2), make(0.31));
        let verdicts = |b| [abs_diff_eq!(exact, b), relative_eq!(exact, b), ulps_eq!(exact, b)];
        exact != rounded && verdicts(rounded) == [true; 3] && verdicts(other) == [false; 3]
    }

    #[test]
    fn the_last_number_of_every_primitive_is_compared() {
        let origin = [0.0, 0.0];
        assert!(is_compared_by(|v| Point::new([0.0, 0.0, v])));
        assert!(is_compared_by(|v| Vector::new([0.0, v])));
        assert!(is_compared_by(|v| Aabb::new(origin, [1.0, v])));
        assert!(is_compared_by(|v| Segment::new(origin, [1.0, v])));
        assert!(is_compared_by(|v| Ray::new(origin, [1.0, v])));
        assert!(is_compared_by(|v| Triangle::new(origin, origin, [1.0, v])));
        assert!(is_compared_by(|v| Tetrahedron::new([0.0; 3], [0.0; 3], [0.0; 3], [1.0, 1.0, v])));
        assert!(is_compared_by(|v| Circle::new(origin, v)));
        assert!(is_compared_by(|v| Ellipse::new(origin, [1.0, 1.0], v)));
        assert!(is_compared_by(|v| Band::new([origin], v).unwrap()));
        assert!(is_compared_by(|v| Polygon::new([origin, [1.0, v]]).unwrap()));
    }

    #[test]
    fn a_polygon_is_not_close_to_one_with_another_ring() {
        let ring = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
        let [one, two] = [1, 2].map(|rings| Polygon::from_rings(vec![ring; rings]).unwrap());
        assert!(!one.abs_diff_eq(&two, 10.0) && !two.abs_diff_eq(&one, 10.0));
    }
}

#[cfg(feature = "geo-types")]
mod with_geo_types {
    use geo_types as geo;
    use orthant_geom::*;

    #[test]
    fn simple_shapes_convert_both_ways() {
        let [a, b, c] = [[0.0, 0.0], [4.0, 0.0], [1.0, 3.0]];
        assert_eq!(Point::from(geo::Point::from(Point::new(c))), Point::new(c));
        assert_eq!(Point::from(geo::Coord::from(Point::new(c))), Point::new(c));
        assert_eq!(Aabb::from(geo::Rect::from(Aabb::new(b, c))), Aabb::new(b, c));
        assert_eq!(Segment::from(geo::Line::from(Segment::new(b, c))), Segment::new(b, c));
        for triangle in [Triangle::new(a, b, c), Triangle::new(c, b, a)] {
            // Theirs are always counter-clockwise.
            assert_eq!(Triangle::from(geo::Triangle::from(triangle)), Triangle::new(a, b, c));
        }
    }

    #[test]
    fn a_multi_polygon_keeps_its_holes_and_pieces() {
        let square = |x: f64, r: f64| {
            geo::LineString::from(vec![[x - r, -r], [x + r, -r], [x + r, r], [x - r, r]])
        };
        let frame = geo::Polygon::new(square(0.0, 2.0), vec![square(0.0, 1.0)]);
        assert_eq!(Polygon::try_from(&frame).unwrap().rings().len(), 2);

        let with_island = |x| {
            let island = geo::Polygon::new(square(x, 1.0), Vec::new());
            Polygon::try_from(&geo::MultiPolygon::new(vec![frame.clone(), island]))
        };
        let both = with_island(9.0).unwrap();
        let inside = [0.0, 1.5, 5.0, 9.0].map(|x| both.contains_point(geo::Point::new(x, 0.0)));
        assert_eq!(inside, [false, true, false, true]);
        assert_eq!(with_island(f64::NAN).unwrap_err().item(), Item::Vertex { ring: 2, index: 0 });
    }
}
