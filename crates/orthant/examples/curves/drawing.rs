//! The picture: the plane's curves, and below them the coil's two scenes from above.

use orthant::skd::curves::{Curve, Intersection, ParametricSurface};
use orthant::{Aabb, Groups, Point};

use crate::scenes::{Coil, PlaneCurve};
use crate::support::Xy;
use crate::support::picture::{BLUE, GREEN, GREY, INK, ORANGE, Picture};
use crate::support::solids::{Mesh, from_above, outline};

const STEPS: u32 = 200;
/// The side of a scene in space, in the plane's units.
const SCENE: f64 = 2.6;

type Visits<'a> = &'a [Intersection<[f64; 2], 3>];

fn between(start: f64, end: f64) -> impl Iterator<Item = f64> {
    (0..=STEPS).map(move |step| start + (end - start) * f64::from(step) / f64::from(STEPS))
}

pub fn trace(curve: &PlaneCurve) -> impl Iterator<Item = Point<f64, 2>> {
    between(0.0, 1.0).map(|t| curve.point(t))
}

pub fn plane(
    curves: &[PlaneCurve],
    found: &Groups<Intersection<f64, 2>>,
    mut window: Aabb<f64, 2>,
    leaves_room: bool,
) -> Picture {
    let mut caption = String::from("Orange: crossings. Green: tangencies. Blue: shared stretches.");
    if leaves_room {
        window = window.union(&Point::new([0.0, -1.3 - SCENE]).into());
        caption += " Below: a coil through a patch and a mesh.";
    }
    let mut picture = Picture::new(window, &caption);
    picture.lines(curves.iter().map(trace), INK, 1.2);
    let (mut crossings, mut tangencies, mut stretches) = (Vec::new(), Vec::new(), Vec::new());
    for (id, &intersection) in found.pairs() {
        match intersection {
            Intersection::Tangency(at) => tangencies.push(at.point),
            Intersection::Stretch(start, end) => {
                stretches.push(between(start.t, end.t).map(move |t| curves[id].point(t)));
            }
            _ => crossings.push(intersection.start().point),
        }
    }
    picture.lines(stretches, BLUE, 5.0);
    picture.dots(crossings, ORANGE, 9.0);
    picture.dots(tangencies, GREEN, 9.0);
    picture
}

pub fn space(
    picture: &mut Picture,
    (patch, on_patch): (&impl ParametricSurface, Visits<'_>),
    (mesh, on_mesh): (&Mesh, Visits<'_>),
) {
    let scaled = |point: Xy| point.map(|value| SCENE * value);
    let coil = |picture: &mut Picture, visits: Visits<'_>| {
        let points = between(0.0, 1.0).map(|t| scaled(from_above(Coil.point(t))));
        picture.lines([points], INK, 1.2);
        picture.dots(visits.iter().map(|it| scaled(from_above(it.start().point))), ORANGE, 9.0);
    };

    picture.move_origin([-1.0, -1.3 - SCENE]);
    let rings = patch.trimming_region().into_iter().flat_map(|region| region.rings());
    let lifted = |at: &Point<f64, 2>| scaled(from_above(patch.point(at.coords())));
    picture.fill(rings.map(|ring| ring.iter().map(lifted)), GREY, 0.5);
    coil(picture, on_patch);

    picture.move_origin([SCENE + 0.4, 0.0]);
    picture.lines(mesh.triangles().map(|triangle| outline(triangle).map(scaled)), GREY, 0.5);
    coil(picture, on_mesh);
}
