//! Parcels from geo-types: the wells in each, which parcels meet, and where a road crosses them.

use geo_types::{LineString, MultiPolygon, Point, Rect, line_string};
use orthant::skd::Meets;
use orthant::{PackedQuadtree, Polygon, Segment, SkdTree, intersection_points_between};

fn square(x: f64, y: f64, side: f64) -> geo_types::Polygon {
    Rect::new((x, y), (x + side, y + side)).to_polygon()
}

fn main() -> Result<(), orthant::Error> {
    let mut farm = square(0.0, 0.0, 6.0);
    farm.interiors_push(square(2.0, 2.0, 2.0).exterior().clone());
    let estate = MultiPolygon::new(vec![square(6.0, 1.0, 3.0), square(11.0, 1.0, 3.0)]);
    let (island, wood) = (square(2.5, 2.5, 1.0), square(13.0, 2.0, 3.0));
    let parcels: [Polygon; 4] =
        [farm.try_into()?, estate.try_into()?, island.try_into()?, wood.try_into()?];
    let wells: Vec<_> =
        (0..512).map(|i| Point::new(f64::from(i % 32), f64::from(i / 32)) / 2.0).collect();

    let wells_in = PackedQuadtree::new(&wells)?.join(&parcels);
    let tree = SkdTree::new(&parcels)?;
    for (id, &well) in (0..).zip(&wells) {
        let holds = |&parcel: &u32| parcels[parcel as usize].contains_point(well);
        let expected: Vec<_> = (0..4).filter(holds).collect();
        let mut holders: Vec<_> = tree.containing(well).collect();
        holders.sort_unstable();
        assert_eq!(holders, expected);
        let joined = wells_in.pairs().filter(|&(_, &found)| found == id);
        assert_eq!(joined.map(|(parcel, _)| parcel as u32).collect::<Vec<_>>(), expected);
    }

    let mut meeting = tree.self_intersecting_pairs();
    meeting.sort_unstable();
    let pairs = (0..4).flat_map(|a| (a + 1..4).map(move |b| (a, b)));
    assert_eq!(meeting, pairs.filter(|&(a, b)| tree[a].meets(&tree[b])).collect::<Vec<_>>());
    assert_eq!(meeting, [(0, 1), (1, 3)]);

    let road: LineString = line_string![(x: -1.0, y: 3.0), (x: 10.0, y: 3.0), (x: 17.0, y: 3.0)];
    let outlines: Vec<_> = parcels.iter().flat_map(Polygon::edges).collect();
    let legs: Vec<_> = road.lines().map(Segment::from).collect();
    let crossings = intersection_points_between(legs, &outlines)?;
    let gates: Vec<Point> = crossings.iter().map(|found| found.position().into()).collect();
    // The road is level, so it crosses just the upright edges that span its height.
    let spans = |edge: &Segment<f64, 2>| (edge.start().y() < 3.0) != (edge.end().y() < 3.0);
    let crossed = outlines.iter().copied().filter(spans);
    let mut expected: Vec<_> = crossed.map(|edge| Point::new(edge.start().x(), 3.0)).collect();
    expected.sort_by(|a, b| a.x().total_cmp(&b.x()));
    expected.dedup();
    assert_eq!(gates, expected);

    let (held, meeting, gates) = (wells_in.total_len(), meeting.len(), gates.len());
    println!("{held} wells in parcels, {meeting} pairs that meet, {gates} gates on the road");
    Ok(())
}
