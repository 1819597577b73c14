//! Boxes over a list of boxes whose neighbours in the list are near each other.

use std::ops::Range;

use orthant_geom::Aabb;

/// A wider pyramid is lower, and tests more boxes on each level.
const FAN_OUT: usize = 4;

#[derive(Clone)]
pub(super) struct Pyramid {
    /// The given boxes first. Each further level has a box round every [`FAN_OUT`] of the last.
    levels: Vec<Vec<Aabb<f64, 2>>>,
}

impl Pyramid {
    pub fn new(boxes: Vec<Aabb<f64, 2>>) -> Self {
        let mut levels = vec![boxes];
        while let Some(top) = levels.last().filter(|top| top.len() > FAN_OUT) {
            let around =
                |group: &[Aabb<f64, 2>]| group.iter().fold(group[0], |all, one| all.union(one));
            levels.push(top.chunks(FAN_OUT).map(around).collect());
        }
        Self { levels }
    }

    /// Visits the position of each given box that passes `test`, as all the boxes round it must.
    pub fn search(&self, test: impl Fn(Aabb<f64, 2>) -> bool, mut visit: impl FnMut(u32)) {
        self.descend(self.levels.len() - 1, 0..FAN_OUT, &test, &mut visit);
    }

    /// This recurses once for each level: at most 15 times.
    fn descend(
        &self,
        level: usize,
        positions: Range<usize>,
        test: &impl Fn(Aabb<f64, 2>) -> bool,
        visit: &mut impl FnMut(u32),
    ) {
        let boxes = &self.levels[level][positions.start..];
        for (position, _) in positions.zip(boxes).filter(|&(_, &bounds)| test(bounds)) {
            match level {
                0 => visit(position as u32),
                _ => self.descend(
                    level - 1,
                    position * FAN_OUT..(position + 1) * FAN_OUT,
                    test,
                    visit,
                ),
            }
        }
    }

    pub fn heap_bytes(&self) -> usize {
        self.levels.iter().map(|level| level.capacity() * size_of::<Aabb<f64, 2>>()).sum()
    }
}
