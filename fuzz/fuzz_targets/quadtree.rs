//! Changes a [`Quadtree`] step by step, and holds it and a [`PackedQuadtree`] of the same points to
//! brute force.

#![no_main]

use std::collections::BTreeMap;

use libfuzzer_sys::arbitrary::{self, Arbitrary};
use libfuzzer_sys::fuzz_target;
use orthant::{
    Aabb, Band, Circle, Ellipse, Limit, Neighbor, PackedQuadtree, Point, Polygon, Quadtree, Shape,
    Triangle, VectorLevel,
};

/// Raw bits alone would seldom give two equal coordinates, or three points on a line.
#[derive(Arbitrary, Clone, Copy, Debug)]
enum Number {
    Whole(i8),
    NudgedTenth { tenths: i8, ulps: i8 },
    Scaled { whole: i8, octaves: i8 },
    Any(f64),
}

impl Number {
    fn value(self) -> f64 {
        match self {
            Self::Whole(whole) => whole.into(),
            Self::NudgedTenth { tenths, ulps } => {
                f64::from(tenths) / 10.0 * (1.0 + f64::from(ulps % 3) * f64::EPSILON)
            }
            Self::Scaled { whole, octaves } => f64::from(whole) * 256f64.powi(octaves.into()),
            Self::Any(value) => value,
        }
    }
}

type Spot = [Number; 2];

fn xy(spot: Spot) -> [f64; 2] {
    spot.map(Number::value)
}

#[derive(Arbitrary, Debug)]
enum Region {
    Box([Spot; 2]),
    Circle(Spot, Number),
    Triangle([Spot; 3]),
    Polygon(Vec<Vec<Spot>>),
    Ellipse { center: Spot, radii: Spot, angle: Number },
    Band(Vec<Spot>, Number),
}

impl Region {
    /// `None` if a vertex is refused.
    fn shape(&self) -> Option<Box<dyn Shape>> {
        let path = |spots: &Vec<Spot>| spots.iter().copied().map(xy).collect::<Vec<_>>();
        Some(match *self {
            Self::Box([a, b]) => Box::new(Aabb::new(xy(a), xy(b))),
            Self::Circle(center, radius) => Box::new(Circle::new(xy(center), radius.value())),
            Self::Triangle([a, b, c]) => Box::new(Triangle::new(xy(a), xy(b), xy(c))),
            Self::Polygon(ref rings) => Box::new(Polygon::from_rings(rings.iter().map(path)).ok()?),
            Self::Ellipse { center, radii, angle } => {
                Box::new(Ellipse::new(xy(center), xy(radii), angle.value()))
            }
            Self::Band(ref line, radius) => Box::new(Band::new(path(line), radius.value()).ok()?),
        })
    }
}

#[derive(Arbitrary, Debug)]
enum Step {
    Insert(Spot),
    Relocate { id: u8, to: Spot },
    Remove { id: u8 },
    Range(Region),
    Nearest { to: Spot, count: u8, within: Option<Number> },
}

struct Subject {
    live: Quadtree<()>,
    model: BTreeMap<u32, [f64; 2]>,
    level: VectorLevel,
}

impl Subject {
    fn take(&mut self, step: Step) {
        let is_supported = |spot| Point::new(xy(spot)).validate().is_ok();
        match step {
            Step::Insert(spot) => match self.live.insert(xy(spot), ()) {
                Ok(id) => assert!(is_supported(spot) && self.model.insert(id, xy(spot)).is_none()),
                Err(_) => assert!(!is_supported(spot)),
            },
            Step::Relocate { id, to } => {
                let moved = self.model.get_mut(&id.into()).filter(|_| is_supported(to));
                let moved = moved.map(|at| *at = xy(to));
                assert_eq!(self.live.relocate(id.into(), xy(to)).ok(), moved);
            }
            Step::Remove { id } => {
                assert_eq!(self.live.remove(id.into()), self.model.remove(&id.into()).map(drop));
            }
            Step::Range(region) => region.shape().iter().for_each(|shape| self.check_range(shape)),
            Step::Nearest { to, count, within } => {
                let reach = within.map_or(f64::INFINITY, Number::value);
                self.check_nearest(xy(to), Limit::new(count.into()).within(reach));
            }
        }
        assert_eq!(self.live.len(), self.model.len());
    }

    /// A packed tree of the live points, and the live id for each of its own.
    fn packed(&self) -> (PackedQuadtree, Vec<u32>) {
        let (ids, points): (Vec<u32>, Vec<[f64; 2]>) = self.model.clone().into_iter().unzip();
        let builder = PackedQuadtree::builder().bucket_size(self.live.bucket_size());
        (builder.vector_level(self.level).build(points).expect("the points were accepted"), ids)
    }

    fn check_range(&self, shape: &dyn Shape) {
        let inside = self.model.iter().filter(|&(_, &at)| shape.contains_point(Point::new(at)));
        let expected: Vec<u32> = inside.map(|(&id, _)| id).collect();
        let (packed, live_ids) = self.packed();
        let mut found = [self.live.range(shape).collect(), Vec::new(), Vec::new()];
        self.live.range_into(shape, &mut found[1]);
        packed.range_into(shape, &mut found[2]);
        found[2].iter_mut().for_each(|id| *id = live_ids[*id as usize]);
        for mut ids in found {
            ids.sort_unstable();
            assert_eq!(ids, expected);
        }
        assert_eq!([self.live.count(shape), packed.count(shape)], [expected.len(); 2]);
    }

    fn check_nearest(&self, query: [f64; 2], limit: Limit<f64>) {
        let neighbor = |(&id, &at)| Neighbor { id, distance: Point::new(query).distance(at) };
        let mut all: Vec<Neighbor<f64>> = self.model.iter().map(neighbor).collect();
        all.retain(|found| !found.distance.is_nan());
        all.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        let near = all.iter().copied().take(limit.count());
        let near: Vec<_> = near.filter(|found| found.distance <= limit.max_distance()).collect();

        assert!(self.live.nearest_iter(query).eq(all.iter().copied()));
        assert_eq!(self.live.nearest(query), all.first().copied());
        assert_eq!(self.live.k_nearest(query, limit), near);

        let (packed, live_ids) = self.packed();
        let renamed = |found: Neighbor<f64>| Neighbor { id: live_ids[found.id as usize], ..found };
        assert_eq!(packed.nearest(query).map(renamed), all.first().copied());
        assert_eq!(Vec::from_iter(packed.k_nearest(query, limit).into_iter().map(renamed)), near);
    }
}

fuzz_target!(|input: (u8, u8, Vec<Step>)| {
    let ((bucket_size, level, steps), levels) = (input, VectorLevel::available());
    let level = levels[usize::from(level) % levels.len()];
    let builder = Quadtree::builder().bucket_size(usize::from(bucket_size % 16) + 1);
    let live = builder.vector_level(level).build().expect("the bucket size is at least 1");
    let mut subject = Subject { live, model: BTreeMap::new(), level };
    steps.into_iter().for_each(|step| subject.take(step));
});
