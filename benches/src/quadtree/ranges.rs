//! Searches by squares, circles and a user's shape.

use std::f64::consts::{PI, TAU};

use anyhow::Result;
use kiddo::{Chebyshev, SquaredEuclidean};
use orthant::{Aabb, Circle, Point, Shape};
use packed_spatial_index::SearchWorkspace;
use rand::RngExt;

use super::brute_force;
use super::indexes::{BoxQuery, Indexes, NODE_SIZES, box2d, for_each_box_query, for_each_kiddo};
use crate::race::{Race, SAMPLE};
use crate::workloads::{UserEllipse, Xy, rng, size_holding};

/// A centre, and a radius or half a side.
type Query = (Xy, f64);

fn square(&([x, y], half): &Query) -> Aabb<f64, 2> {
    Aabb::new([x - half, y - half], [x + half, y + half])
}

fn disc(&(center, radius): &Query) -> Circle {
    Circle::new(center, radius)
}

/// Queries that follow the data, each sized to hold from a half to one and a half times `mean`.
fn queries<S: Shape>(
    on: &Indexes,
    mean: usize,
    count: usize,
    shape: fn(&Query) -> S,
) -> &'static [Query] {
    // On this lattice a square's corners are exact, so kiddo's centre and half side mean the same.
    let snap = |value: f64| (value * 2f64.powi(44)).round() / 2f64.powi(44);
    let mut rng = rng(2);
    let sized = |center: Xy| {
        let (center, target) = (center.map(snap), rng.random_range(mean / 2..=mean * 3 / 2));
        (center, snap(size_holding(target, |size| on.ours.count(&shape(&(center, size))))))
    };
    on.spread.points(count, 1).into_iter().map(sized).collect::<Vec<_>>().leak()
}

/// A race to put the ids in each shape into a reused buffer, with Orthant entered.
fn range_race<Q, S: Shape>(
    on: &'static Indexes,
    queries: &'static [Q],
    shape: impl Fn(&Q) -> S + 'static,
) -> Race {
    let mut race = Race::new(queries.len(), SAMPLE, |query| {
        let shape = shape(&queries[query]);
        brute_force(&on.points, |point| shape.contains_point(Point::new(point)))
    });
    let mut ids = Vec::new();
    race.enter_each("orthant", queries, move |query, lap| {
        ids.clear();
        on.ours.range_into(&shape(query), &mut ids);
        lap.answer(&ids, |&id| id as usize);
    });
    race
}

/// Enters kiddo's visitor over the points within `$reach` by a metric.
macro_rules! enter_kiddo_within {
    ($race:ident, $on:ident, $queries:ident, $Metric:ty, |$size:ident| $reach:expr) => {
        for_each_kiddo!($on, |name, tree| {
            let (mut scratch, mut ids) = (tree.create_scratch::<$Metric>(), Vec::new());
            $race.enter_each(name, $queries, move |&(ref center, $size), lap| {
                ids.clear();
                let within = tree.query(center).within::<$Metric>($reach).unsorted();
                within.with_scratch(&mut scratch).visit(|found| ids.push(found.item));
                lap.answer(&ids, |&id| id as usize);
            });
        });
    };
}

pub fn rect(on: &'static Indexes, mean: usize, count: usize) -> Result<Race> {
    let queries = queries(on, mean, count, square);
    let mut race = range_race(on, queries, square);
    enter_kiddo_within!(race, on, queries, Chebyshev<f64>, |half| half);
    for (size, index) in NODE_SIZES.iter().zip(&on.packed_simd) {
        let mut workspace = SearchWorkspace::new();
        race.enter_each(format!("packed_spatial_index/{size}"), queries, move |query, lap| {
            lap.answer(index.search_with(box2d(&square(query)), &mut workspace), |&id| id);
        });
    }
    let (mut ids, mut stack) = (Vec::new(), Vec::new());
    race.enter_each("static_aabb2d_index", queries, move |query, lap| {
        let [[left, bottom], _, [right, top], _] = square(query).corners().map(Point::coords);
        ids.clear();
        on.static_aabb.visit_query_with_stack(
            left,
            bottom,
            right,
            top,
            &mut |id| ids.push(id),
            &mut stack,
        );
        lap.answer(&ids, |&id| id);
    });
    let mut ids = Vec::new();
    race.enter_each("rstar", queries, move |query, lap| {
        ids.clear();
        (&on.rstar).for_each_in(&square(query), |id, _| ids.push(id));
        lap.answer(&ids, |&id| id as usize);
    });
    Ok(race)
}

pub fn circle(on: &'static Indexes, mean: usize, count: usize) -> Result<Race> {
    let queries = queries(on, mean, count, disc);
    let mut race = range_race(on, queries, disc);
    enter_kiddo_within!(race, on, queries, SquaredEuclidean<f64>, |radius| radius * radius);
    macro_rules! enter_packed {
        ($form:literal, $indexes:expr) => {
            for (size, index) in NODE_SIZES.iter().zip($indexes) {
                let mut ids = Vec::new();
                let name = format!("packed_spatial_index/{size}{}", $form);
                race.enter_each(name, queries, move |&(center, radius), lap| {
                    index.search_within_into(box2d(&Aabb::new(center, center)), radius, &mut ids);
                    lap.answer(&ids, |&id| id);
                });
            }
        };
    }
    enter_packed!("", &on.packed_simd);
    enter_packed!("/scalar", &on.packed_scalar);
    let mut ids = Vec::new();
    race.enter_each("rstar", queries, move |&(center, radius), lap| {
        ids.clear();
        ids.extend(
            on.rstar.locate_within_distance(center, radius * radius).map(|found| found.data),
        );
        lap.answer(&ids, |&id| id as usize);
    });
    Ok(race)
}

pub fn count_circle(on: &'static Indexes, mean: usize, count: usize) -> Result<Race> {
    let queries = queries(on, mean, count, disc);
    let mut race = Race::new(count, SAMPLE, |query| {
        vec![brute_force(&on.points, |point| disc(&queries[query]).contains_point(point)).len()]
    });
    let mut enter = |name: String, mut count: Box<dyn FnMut(&Query) -> usize>| {
        race.enter_each(name, queries, move |query, lap| {
            lap.answer(&[count(query)], |&count| count)
        });
    };
    enter("orthant".into(), Box::new(|query| on.ours.count(&disc(query))));
    for_each_kiddo!(on, |name, tree| {
        let mut scratch = tree.create_scratch::<SquaredEuclidean<f64>>();
        let count = move |(center, radius): &Query| {
            let within = tree.query(center).within::<SquaredEuclidean<f64>>(radius * radius);
            let mut count = 0;
            within.unsorted().with_scratch(&mut scratch).visit(|_| count += 1);
            count
        };
        enter(name.into(), Box::new(count));
    });
    for ((size, simd), scalar) in NODE_SIZES.iter().zip(&on.packed_simd).zip(&on.packed_scalar) {
        let (name, at) =
            (format!("packed_spatial_index/{size}"), |center| box2d(&Aabb::new(center, center)));
        enter(
            format!("{name}/scalar"),
            Box::new(move |&(center, r)| scalar.count_within(at(center), r)),
        );
        enter(name, Box::new(move |&(center, r)| simd.count_within(at(center), r)));
    }
    enter(
        "rstar".into(),
        Box::new(|&(center, r)| on.rstar.locate_within_distance(center, r * r).count()),
    );
    Ok(race)
}

/// Ellipses over 5% of the square, three times as long as wide, at any angle.
pub fn custom_shape(on: &'static Indexes) -> Result<Race> {
    let (short, mut rng) = ((0.05 / (3.0 * PI)).sqrt(), rng(3));
    let ellipse =
        |center| UserEllipse::new(center, [3.0 * short, short], rng.random_range(0.0..TAU));
    let queries: &[UserEllipse] =
        on.spread.points(200, 1).into_iter().map(ellipse).collect::<Vec<_>>().leak();
    let mut race = range_race(on, queries, |&ellipse| ellipse);
    for_each_box_query!(on, |name, boxes| {
        let mut ids = Vec::new();
        race.enter_each(name, queries, move |ellipse, lap| {
            ids.clear();
            boxes.for_each_in(&ellipse.window(), |id, point| {
                if ellipse.contains_point(Point::new(point)) {
                    ids.push(id);
                }
            });
            lap.answer(&ids, |&id| id as usize);
        });
    });
    Ok(race)
}
