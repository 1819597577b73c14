//! Where a ray or a segment first meets a box, a simplex or a ball.
//!
//! Whether it meets a box or a simplex is exact, so no ray slips between two triangles that share
//! an edge. The parameter is rounded, but kept within the stretch that crosses the element's box:
//! that is what lets a search drop a box that begins beyond its best hit.

use core::array;
use core::cmp::Ordering;

use num_traits::Float;

use super::determinant::{Arrow, area, volume};
use super::feasibility::Equations;
use super::{
    Coords, Extent, dot, greater, lesser, magnitude, minus, pairs, pick, simplex, triples,
};

/// The points `origin + t * direction`, for `t` from 0 to 1 or without end.
#[derive(Clone, Copy, Debug)]
pub struct Path<const D: usize> {
    pub(crate) origin: Coords<D>,
    pub(crate) direction: Arrow<D>,
    /// If so, `direction` runs from the origin to the end.
    pub(crate) is_segment: bool,
}

/// What a path does to a simplex in a projection where that simplex can part space.
enum Crossing {
    Misses,
    At(f64),
    /// The two lie in one line or plane, so this projection says nothing.
    Edgewise,
}

impl<const D: usize> Path<D> {
    #[inline(always)]
    pub(crate) fn ray(origin: Coords<D>, direction: Coords<D>) -> Self {
        Self { origin, direction: Arrow::new([0.0; D], direction), is_segment: false }
    }

    #[inline(always)]
    pub(crate) fn segment(start: Coords<D>, end: Coords<D>) -> Self {
        Self { origin: start, direction: Arrow::new(start, end), is_segment: true }
    }

    #[inline(always)]
    pub(crate) fn if_finite(self) -> Option<Self> {
        self.origin
            .iter()
            .chain(&self.direction.head)
            .all(|value| value.is_finite())
            .then_some(self)
    }

    /// The greatest parameter.
    #[inline(always)]
    pub(crate) fn end(&self) -> f64 {
        if self.is_segment { 1.0 } else { f64::INFINITY }
    }

    #[inline]
    pub(crate) fn extent(&self) -> Extent<D> {
        let Arrow { tail, head } = self.direction;
        let far = |axis: usize| match self.is_segment {
            true => head[axis],
            false if head[axis] == tail[axis] => self.origin[axis],
            false => f64::INFINITY.copysign(head[axis]),
        };
        Extent::around(&[self.origin, array::from_fn(far)])
    }

    /// The parameters within each axis's sides are an interval, and intervals share a point if
    /// every two do. So it is enough to look at each plane of two axes.
    pub(crate) fn meets_box(&self, extent: &Extent<D>) -> bool {
        let step = self.direction.rounded();
        let passes_between_corners = |[i, j]: [usize; 2]| {
            let corner = |is_left: bool| {
                let x = if (step[j] > 0.0) == is_left { extent.min[i] } else { extent.max[i] };
                let y = if (step[i] > 0.0) == is_left { extent.max[j] } else { extent.min[j] };
                let reach = Arrow::new(pick(&self.origin, [i, j]), [x, y]);
                let is_finite = x.is_finite() && y.is_finite();
                is_finite.then(|| area(self.direction.pick([i, j]), reach).sign())
            };
            step[i] == 0.0
                || step[j] == 0.0
                || (corner(true) != Some(Ordering::Less)
                    && corner(false) != Some(Ordering::Greater))
        };
        self.extent().common(extent).is_some() && pairs(D).all(passes_between_corners)
    }

    #[inline]
    pub(crate) fn hit_box(&self, extent: &Extent<D>) -> Option<f64> {
        self.meets_box(extent).then(|| self.kept_within(extent, 0.0))
    }

    /// The first hit on a simplex of two to four vertices.
    #[inline(always)]
    pub(crate) fn hit_simplex(&self, vertices: &[Coords<D>]) -> Option<f64> {
        let t = match *vertices {
            [a, b] => self.hit_segment(a, b),
            [a, b, c] => self.hit_triangle([a, b, c]),
            _ if simplex::contains(vertices, &self.origin) => Some(0.0),
            _ => simplex::faces(vertices).filter_map(|face| self.hit_triangle(face)).reduce(lesser),
        }?;
        Some(self.kept_within(&Extent::around(vertices), t))
    }

    /// The first hit, to rounding, on a ball that lies in `extent` and does not hold the origin.
    pub(crate) fn hit_ball(
        &self,
        center: Coords<D>,
        radius: f64,
        extent: &Extent<D>,
    ) -> Option<f64> {
        let step = self.direction.rounded();
        let unit = magnitude(&step);
        let (step, to_center) = (step.map(|value| value / unit), minus(&center, &self.origin));
        let square = dot(&step, &step);
        let closest = dot(&to_center, &step) / square;
        // Going by the closest approach loses no digits to a distant origin.
        let miss: Coords<D> = array::from_fn(|axis| to_center[axis] - closest * step[axis]);
        let half_chord = Float::sqrt((radius * radius - dot(&miss, &miss)) / square);
        let t = (closest - half_chord) / unit;
        (closest > 0.0 && t <= self.end() && self.meets_box(extent))
            .then(|| self.kept_within(extent, t))
    }

    /// `t`, moved into the stretch that crosses a box which the path meets.
    #[inline(always)]
    fn kept_within(&self, extent: &Extent<D>, t: f64) -> f64 {
        let (mut enters, mut leaves) = (0.0, self.end());
        for (axis, step) in self.direction.rounded().into_iter().enumerate() {
            if step != 0.0 {
                let [low, high] = [extent.min[axis], extent.max[axis]]
                    .map(|side| (side - self.origin[axis]) / step);
                enters = greater(enters, lesser(low, high));
                leaves = lesser(leaves, greater(low, high));
            }
        }
        lesser(self.end(), greater(enters, lesser(leaves, t)))
    }

    fn hit_segment(&self, a: Coords<D>, b: Coords<D>) -> Option<f64> {
        if self.direction.head == self.direction.tail {
            return simplex::contains(&[a, b], &self.origin).then_some(0.0);
        }
        for [i, j] in pairs(D) {
            let is_coplanar = |k: usize| {
                let [to_a, to_b] = [a, b].map(|end| Arrow::new(self.origin, end).pick([i, j, k]));
                volume(to_a, to_b, self.direction.pick([i, j, k])).sign().is_eq()
            };
            match self.pick([i, j]).cross_segment(pick(&a, [i, j]), pick(&b, [i, j])) {
                Crossing::Misses => return None,
                Crossing::At(t) => {
                    return (0..D).all(|k| k == i || k == j || is_coplanar(k)).then_some(t);
                }
                Crossing::Edgewise => {}
            }
        }
        self.hit_box(&Extent::around(&[a, b]))
    }

    #[inline(always)]
    fn hit_triangle(&self, vertices: [Coords<D>; 3]) -> Option<f64> {
        if D == 3 {
            let [a, b, c] = &vertices;
            let axes = [0, 1, 2];
            match self.pick(axes).cross_triangle([pick(a, axes), pick(b, axes), pick(c, axes)]) {
                Crossing::Misses => return None,
                Crossing::At(t) => return Some(t),
                Crossing::Edgewise => {}
            }
        }
        self.hit_triangle_in_general(vertices)
    }

    fn hit_triangle_in_general(&self, vertices: [Coords<D>; 3]) -> Option<f64> {
        for axes in triples(D).filter(|_| D > 3) {
            match self.pick(axes).cross_triangle(vertices.map(|vertex| pick(&vertex, axes))) {
                Crossing::Misses => return None,
                Crossing::At(t) => return self.meets_hull(&vertices).then_some(t),
                Crossing::Edgewise => {}
            }
        }
        if simplex::contains(&vertices, &self.origin) {
            return Some(0.0);
        }
        pairs(3).filter_map(|[i, j]| self.hit_segment(vertices[i], vertices[j])).reduce(lesser)
    }

    fn meets_hull(&self, vertices: &[Coords<D>]) -> bool {
        match self.is_segment {
            true => Equations::of_hulls(&[self.origin, self.direction.head], None, vertices),
            false => Equations::of_hulls(&[self.origin], Some(self.direction.head), vertices),
        }
        .sets_meet()
    }

    #[inline(always)]
    fn pick<const N: usize>(&self, axes: [usize; N]) -> Path<N> {
        let (origin, direction) = (pick(&self.origin, axes), self.direction.pick(axes));
        Path { origin, direction, is_segment: self.is_segment }
    }
}

impl Path<2> {
    #[inline]
    fn cross_segment(&self, a: Coords<2>, b: Coords<2>) -> Crossing {
        let side = |end: Coords<2>| area(self.direction, Arrow::new(self.origin, end)).sign();
        let heading = match (side(a), side(b)) {
            (Ordering::Equal, Ordering::Equal) => return Crossing::Edgewise,
            (of_a, of_b) if of_a == of_b => return Crossing::Misses,
            (of_a, of_b) => of_a.cmp(&of_b),
        };
        let height = |point: Coords<2>| area(Arrow::new(a, b), Arrow::new(a, point));
        if height(self.origin).sign() == heading
            || (self.is_segment && height(self.direction.head).sign() == heading.reverse())
        {
            return Crossing::Misses;
        }
        Crossing::At(-height(self.origin).over(area(Arrow::new(a, b), self.direction)))
    }
}

impl Path<3> {
    #[inline(always)]
    fn cross_triangle(&self, [a, b, c]: [Coords<3>; 3]) -> Crossing {
        let (to_a, to_b, to_c) =
            (Arrow::new(self.origin, a), Arrow::new(self.origin, b), Arrow::new(self.origin, c));
        let past_ab = volume(to_a, to_b, self.direction).sign() as i8;
        let past_bc = volume(to_b, to_c, self.direction).sign() as i8;
        let past_ca = volume(to_c, to_a, self.direction).sign() as i8;
        let (least, most) = (past_ab.min(past_bc).min(past_ca), past_ab.max(past_bc).max(past_ca));
        if most - least == 2 {
            return Crossing::Misses;
        }
        let heading = (least + most).cmp(&0);
        if heading.is_eq() {
            return Crossing::Edgewise;
        }
        let (u, v) = (Arrow::new(a, b), Arrow::new(a, c));
        let height = volume(u, v, Arrow::new(a, self.origin));
        let stops_short =
            || volume(u, v, Arrow::new(a, self.direction.head)).sign() == heading.reverse();
        match height.sign() {
            Ordering::Equal => Crossing::At(0.0),
            side if side == heading || (self.is_segment && stops_short()) => Crossing::Misses,
            _ => Crossing::At(-height.over(volume(u, v, self.direction))),
        }
    }
}
