//! The indexes of curves and of surfaces. Straight and flat shapes are held to the exact tests, and
//! bent ones to an index of each alone. Coordinates are small whole numbers, so that what does not
//! meet is far apart.

#![no_main]

use libfuzzer_sys::fuzz_target;
use orthant::skd::Meets;
use orthant::skd::curves::{Bezier, BezierPatch, CurveIndex, Intersection, SurfaceIndex, Trimmed};
use orthant::{Contact, Point, Polygon, Segment, Triangle};
use orthant_fuzz::Dice;

fn point<const D: usize>(dice: &mut Dice) -> Point<f64, D> {
    Point::new([(); D].map(|()| f64::from(dice.within(4))))
}

fn segment<const D: usize>(dice: &mut Dice) -> Segment<f64, D> {
    Segment::new(point::<D>(dice), point::<D>(dice))
}

/// Each visit's id, and whether it is a stretch, by id.
fn visits<P: Copy, const D: usize>(found: &[Intersection<P, D>]) -> Vec<(u32, bool)> {
    let visit = |it: &Intersection<P, D>| (it.start().id, matches!(it, Intersection::Stretch(..)));
    let mut visits = Vec::from_iter(found.iter().map(visit));
    visits.sort_unstable();
    visits
}

fn straight(dice: &mut Dice, deviation: f64) {
    let (query, all) =
        (segment(dice), Vec::from_iter((0..dice.count(30)).map(|_| segment::<2>(dice))));
    let found = CurveIndex::new(&all, deviation).unwrap().intersections(&query).unwrap();
    let contacts =
        (0..).zip(&all).filter_map(|(id, it)| Some((id, query.contact(it)? == Contact::Overlap)));
    assert_eq!(visits(&found), Vec::from_iter(contacts));
}

fn flat(dice: &mut Dice, deviation: f64) {
    let half = Polygon::new([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]).unwrap();
    let triangle =
        |dice: &mut Dice| Triangle::new(point::<3>(dice), point::<3>(dice), point::<3>(dice));
    let (query, all) =
        (segment::<3>(dice), Vec::from_iter((0..dice.count(6)).map(|_| triangle(dice))));
    let patches = all.iter().map(Triangle::vertices).map(|[a, b, c]| {
        Trimmed::new(BezierPatch::new([[a, b], [c, b + (c - a)]]).unwrap(), half.clone())
    });
    let found = SurfaceIndex::new(patches, deviation).unwrap().intersections(&query).unwrap();
    let met = (0..).zip(&all).filter(|(_, it)| it.meets(&query)).map(|(id, _)| id);
    assert_eq!(Vec::from_iter(visits(&found).into_iter().map(|(id, _)| id)), Vec::from_iter(met));
}

fn bent(dice: &mut Dice, deviation: f64) {
    let curve = |dice: &mut Dice| {
        Bezier::new(Vec::from_iter((0..2 + dice.below(3)).map(|_| point::<2>(dice)))).unwrap()
    };
    let (query, all) = (curve(dice), Vec::from_iter((0..dice.count(5)).map(|_| curve(dice))));
    let found = CurveIndex::new(&all, deviation).unwrap().intersections(&query).unwrap();
    let alone = (0..).zip(&all).flat_map(|(id, curve)| {
        let found = CurveIndex::new([curve], deviation).unwrap().intersections(&query).unwrap();
        visits(&found).into_iter().map(move |(_, is_stretch)| (id, is_stretch))
    });
    assert_eq!(visits(&found), Vec::from_iter(alone));
}

fuzz_target!(|bytes: &[u8]| {
    let dice = &mut Dice::new(bytes);
    let deviation = dice.pick(&[0.05, 0.5, 100.0]);
    dice.pick(&[straight as fn(&mut Dice, f64), flat, bent])(dice, deviation);
});
