//! A bound on a group of segments: a box round their starts, and another round their ends.
//!
//! Every one of them lies in the convex hull of the two boxes. For a bundle of long slanted segments
//! that is far smaller than one box round them all.

use super::kernels::Ends;

/// The least and the greatest of each coordinate. No segment may end to the left of its start.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hull {
    pub low: Ends,
    pub high: Ends,
}

impl Hull {
    /// The hull of the segments at some positions.
    #[inline]
    pub fn around(ends: &[Ends], at: &[u32]) -> Self {
        let (mut low, mut high) = ([f64::INFINITY; 4], [f64::NEG_INFINITY; 4]);
        for &position in at {
            // No coordinate is NaN, so these can be single instructions.
            for (index, value) in ends[position as usize].into_iter().enumerate() {
                low[index] = if value < low[index] { value } else { low[index] };
                high[index] = if value > high[index] { value } else { high[index] };
            }
        }
        Self { low, high }
    }

    /// The box round all of it: its least x and y, then its greatest.
    #[inline(always)]
    pub fn bounds(&self) -> [f64; 4] {
        let Self { low, high } = self;
        [low[0], low[1].min(low[3]), high[2], high[1].max(high[3])]
    }

    /// The width and the height of that box.
    #[inline(always)]
    pub fn size(&self) -> [f64; 2] {
        let [left, bottom, right, top] = self.bounds();
        [right - left, top - bottom]
    }

    /// The coordinate to halve the group by, so as to escape segments of this width and height. A
    /// line meets a box in proportion to each side times the line's extent across that side, so the
    /// choice does not depend on the units of the axes.
    pub fn best_to_halve(&self, [width, height]: [f64; 2]) -> usize {
        let worth = |coordinate: usize| {
            let side = self.high[coordinate] - self.low[coordinate];
            (side * [height, width][coordinate % 2], side)
        };
        (1..4).fold(0, |best, next| if worth(next) > worth(best) { next } else { best })
    }
}
