//! A cell, and sets of its children.
//!
//! A child's coordinate is either its parent's or the mean of two of them on that axis. Cells that
//! share a coordinate reach it through the same means, so they agree on it to the last bit.

use std::array;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

use orthant_geom::{Aabb, Point};

/// A closed box, cheaper to make than an [`Aabb`] because its corners are known to be in order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Cell<const D: usize> {
    pub min: [f64; D],
    pub max: [f64; D],
}

impl<const D: usize> Cell<D> {
    #[inline]
    pub fn bounds(&self) -> Aabb<f64, D> {
        Aabb::new(self.min, self.max)
    }

    #[inline]
    pub fn center(&self) -> [f64; D] {
        array::from_fn(|axis| (self.min[axis] + self.max[axis]) * 0.5)
    }

    /// Bit `axis` of a child's number is set if it is the upper half along that axis.
    #[inline]
    pub fn child(&self, child: usize) -> Self {
        let center = self.center();
        let planes: [[f64; 3]; D] =
            array::from_fn(|axis| [self.min[axis], center[axis], self.max[axis]]);
        Self {
            min: array::from_fn(|axis| planes[axis][child >> axis & 1]),
            max: array::from_fn(|axis| planes[axis][(child >> axis & 1) + 1]),
        }
    }

    /// The first child that holds a point, if any does.
    #[inline]
    pub fn child_holding(&self, point: Point<f64, D>) -> Children {
        let (center, mut is_held, mut child) = (self.center(), true, 0);
        for axis in 0..D {
            is_held &= (self.min[axis] <= point[axis]) & (point[axis] <= self.max[axis]);
            child |= usize::from(point[axis] > center[axis]) << axis;
        }
        Children(u8::from(is_held) << child)
    }

    /// The children that a box meets, given that it meets this cell.
    #[inline]
    pub fn children_meeting(&self, aabb: &Aabb<f64, D>) -> Children {
        let center = self.center();
        (0..D).fold(Children::all::<D>(), |met, axis| {
            let upper = Children::upper(axis).0;
            let below = if aabb.min()[axis] <= center[axis] { !upper } else { 0 };
            let above = if aabb.max()[axis] >= center[axis] { upper } else { 0 };
            met & Children(below | above)
        })
    }
}

/// Some of a cell's four or eight children, or the corners that they hold: a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Children(pub u8);

impl Children {
    pub const NONE: Self = Self(0);

    #[inline]
    pub const fn all<const D: usize>() -> Self {
        Self(u8::MAX >> (8 - (1 << D)))
    }

    #[inline]
    pub const fn only(child: usize) -> Self {
        Self(1 << child)
    }

    /// Of the two halves of a block, which count as its children.
    #[inline]
    pub fn of_two(lower: bool, upper: bool) -> Self {
        Self(u8::from(lower) | u8::from(upper) << 1)
    }

    /// Those in the upper half along an axis.
    #[inline]
    const fn upper(axis: usize) -> Self {
        Self([0b1010_1010, 0b1100_1100, 0b1111_0000][axis])
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn is_single(self) -> bool {
        self.0.is_power_of_two()
    }

    #[inline]
    pub fn contains(self, child: usize) -> bool {
        self.0 >> child & 1 == 1
    }

    /// How many of them come before `child`.
    #[inline]
    pub fn count_before(self, child: usize) -> u32 {
        (self.0 & ((1 << child) - 1)).count_ones()
    }

    /// Their numbers, ascending.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = usize> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let child = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(child)
        })
    }

    #[inline]
    pub fn filter(self, mut keep: impl FnMut(usize) -> bool) -> Self {
        self.iter().fold(Self::NONE, |kept, child| Self(kept.0 | u8::from(keep(child)) << child))
    }
}

impl BitAnd for Children {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Children {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for Children {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

impl Sub for Children {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

/// The way from a cell to a neighbour of its own level.
#[derive(Clone, Copy, Debug)]
pub(super) struct Direction<const D: usize> {
    /// -1, 0 or 1 along each axis.
    pub steps: [isize; D],
    /// The children, or corners, that touch the neighbour.
    pub touching: Children,
}

impl<const D: usize> Direction<D> {
    /// Those that step along at least one axis and at most `axes`.
    pub fn along_at_most(axes: usize) -> Vec<Self> {
        let every = (0..3_isize.pow(D as u32)).map(|number| {
            Self::new(array::from_fn(|axis| number / 3_isize.pow(axis as u32) % 3 - 1))
        });
        let moves = |it: &Self| it.steps.iter().filter(|&&step| step != 0).count();
        every.filter(|direction| (1..=axes).contains(&moves(direction))).collect()
    }

    fn new(steps: [isize; D]) -> Self {
        let touching = (0..D).fold(Children::all::<D>(), |touching, axis| match steps[axis] {
            -1 => touching - Children::upper(axis),
            1 => touching & Children::upper(axis),
            _ => touching,
        });
        Self { steps, touching }
    }
}
