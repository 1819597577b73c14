//! Surfaces made of the faces of tetrahedra. However those overlap or collapse, the winding number
//! is the signed count of the ones that hold a point.

use std::collections::BTreeMap;

use orthant_fuzz::{Dice, Lattice, Queries, simplices};
use orthant_geom::{Point, Triangle, orient3d};
use orthant_skd::{Meets, Proximity, Side, Surface};

use crate::meshes::{Facet, flipped, mapped, surface, winding_number};
use crate::oracle::{all_pairs, sorted};

type Solid = [[f64; 3]; 4];

/// The test of every pair takes the square of this.
const MOST_PAIRED: usize = 24;

fn faces([a, b, c, d]: Solid) -> [Facet; 4] {
    [[a, c, b], [a, b, d], [a, d, c], [b, c, d]].map(|[a, b, c]| Triangle::new(a, b, c))
}

/// The winding number of a solid's faces about a point that is on none of them.
fn winding(solid: Solid, point: [f64; 3]) -> i32 {
    let outwards = orient3d([0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, -1.0]);
    let sides = faces(solid).map(|face| {
        let [a, b, c] = face.vertices();
        orient3d(a, b, c, point) as i32 * outwards as i32
    });
    if sides == [sides[0]; 4] { sides[0] } else { 0 }
}

/// For each edge, how many more triangles run along it one way than the other.
fn imbalances(triangles: &[Facet]) -> Vec<i32> {
    let mut edges = BTreeMap::new();
    for edge in triangles.iter().flat_map(Triangle::edges) {
        // Adding zero turns -0.0 into 0.0.
        let [a, b] =
            [edge.start(), edge.end()].map(|end| end.coords().map(|it| (it + 0.0).to_bits()));
        *edges.entry([a.min(b), a.max(b)]).or_default() += a.cmp(&b) as i32;
    }
    edges.into_values().collect()
}

/// The sum of solid angles, unless the point is so near a triangle that rounding spoils it.
fn solid_angles(triangles: &[Facet], point: [f64; 3]) -> Option<f64> {
    let angle = |triangle: &Facet| {
        let offsets = triangle.vertices().map(|vertex| (vertex - Point::new(point)).coords());
        let size = offsets.as_flattened().iter().fold(0.0, |most, it| it.abs().max(most));
        let scaled = mapped(&[*triangle], |at| [0, 1, 2].map(|i| (at[i] - point[i]) / size));
        (scaled[0].distance_to(Point::default()) > 1e-3).then(|| winding_number(&scaled, [0.0; 3]))
    };
    triangles.iter().map(angle).sum()
}

struct Subject {
    surface: Surface,
    triangles: Vec<Facet>,
    /// Unless some faces are missing.
    solids: Option<Vec<Solid>>,
    has_flips: bool,
    is_balanced: bool,
}

impl Subject {
    fn check_point(&self, point: [f64; 3]) {
        let Self { surface, triangles, .. } = self;
        let (side, number) = (surface.side(point), surface.winding_number(point));
        let distances = triangles.iter().map(|it| it.distance_to(point.into()));
        let least = distances.filter(|it| !it.is_nan()).reduce(f64::min);
        let signed = least.map(|least| if side == Side::Inside { -least } else { least });
        assert_eq!(surface.signed_distance(point), signed, "{point:?}");

        if !Point::new(point).is_finite() {
            return assert_eq!((side, number), (Side::Outside, None), "{point:?}");
        }
        let is_on_it = triangles.iter().any(|triangle| triangle.meets(&point));
        assert_eq!([side == Side::Boundary, number.is_none()], [is_on_it; 2], "{point:?}");
        let Some(number) = number else { return };

        if let Some(solids) = &self.solids {
            let count: i32 = solids.iter().map(|&solid| winding(solid, point)).sum();
            let is_inside = if self.is_balanced { number != 0.0 } else { count % 2 != 0 };
            assert_eq!(side == Side::Inside, is_inside, "{point:?}");
            assert!(self.has_flips || number == f64::from(count), "{number} at {point:?}");
        }
        if let Some(right) = solid_angles(triangles, point) {
            assert!((number - right).abs() < 1e-6, "{number} for {right} at {point:?}");
            if !surface.is_closed() && (right - 0.5).abs() > 1e-6 {
                assert_eq!(side == Side::Inside, right > 0.5, "{right} at {point:?}");
            }
        }
    }

    /// Neighbours are judged by a surface of just the two.
    fn check_self_intersections(&self) {
        let mut right = all_pairs(&self.triangles, &self.triangles, &|a, b| match a
            .vertices()
            .iter()
            .any(|vertex| b.vertices().contains(vertex))
        {
            true => !surface(&[*a, *b]).self_intersections().is_empty(),
            false => a.meets(b),
        });
        right.retain(|(i, j)| i < j);
        assert_eq!(sorted(self.surface.self_intersections()), right);
    }
}

pub fn run(dice: &mut Dice) {
    let lattice = &Lattice::new(dice);
    // The larger can have so many open edges that nodes of the tree are taken whole.
    let most = dice.pick(&[6, 40, 400]);
    let solids: Vec<Solid> = simplices(dice, lattice, most);
    let ([gaps, flips], seeded) = ([0; 2].map(|_| dice.pick(&[0, 0, 10, 100])), &mut dice.seeded());
    let mut triangles = Vec::from_iter(solids.iter().copied().flat_map(faces));
    triangles.retain(|_| !seeded.chance(gaps));
    triangles.iter_mut().filter(|_| seeded.chance(flips)).for_each(|it| *it = flipped(it));

    let (surface, imbalances) = (surface(&triangles), imbalances(&triangles));
    assert_eq!(surface.is_closed(), imbalances.iter().all(|more| more % 2 == 0));
    let subject = Subject {
        surface,
        solids: (triangles.len() == 4 * solids.len()).then(|| solids.clone()),
        triangles,
        has_flips: flips > 0,
        is_balanced: imbalances.iter().all(|&more| more == 0),
    };
    let queries = Queries { lattice, stored: solids.as_flattened() };
    (0..=dice.below(4)).for_each(|_| subject.check_point(queries.point(dice)));
    if subject.triangles.len() <= MOST_PAIRED && dice.chance(64) {
        subject.check_self_intersections();
    }
}
