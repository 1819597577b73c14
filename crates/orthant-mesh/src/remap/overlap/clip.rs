//! The area that two triangles share, one pair at a time: the twin of the vector kernel, and its
//! resort when plain arithmetic is in doubt.
//!
//! No crossing is ever given coordinates. The smaller triangle is known only by the *heights* of its
//! corners over each edge of the larger, and is cut where those change sign. Heights do not change
//! with the origin, and change all alike with a stretch, so far triangles and slivers lose nothing.
//! Every part is a product of shares from 0 to 1, so nothing cancels and no area is negative.

use crate::Xy;
use crate::remap::area::doubled_area;

/// The heights of a triangle's corners over one line, in any unit. The side to keep is positive.
type Heights = [f64; 3];

/// The area common to two counter-clockwise triangles. It is 0 if their interiors do not meet.
pub(super) fn shared_area([first, second]: [[Xy; 3]; 2]) -> f64 {
    let (first_area, second_area) = (doubled_area(first), doubled_area(second));
    let (small, large) = if first_area <= second_area { (first, second) } else { (second, first) };
    let lines = heights(small, large);
    let is_parting = |line: &Heights| line.iter().all(|&height| height <= 0.0);
    if lines.iter().any(is_parting) || heights(large, small).iter().any(is_parting) {
        return 0.0;
    }
    kept_share(&lines) * first_area.min(second_area) / 2.0
}

/// The heights of `corners` over each edge of `other`.
fn heights(corners: [Xy; 3], other: [Xy; 3]) -> [Heights; 3] {
    [(0, 1), (1, 2), (2, 0)]
        .map(|(from, to)| corners.map(|corner| doubled_area([other[from], other[to], corner])))
}

/// The share of a triangle that is on or above each of up to three lines.
fn kept_share(lines: &[Heights]) -> f64 {
    let Some((line, rest)) = lines.split_first() else { return 1.0 };
    let mut order = [0, 1, 2];
    order.sort_by(|&i, &j| line[j].total_cmp(&line[i]));
    let [top, middle, bottom] = order;
    if line[bottom] >= 0.0 {
        return kept_share(rest);
    }
    if line[top] <= 0.0 {
        return 0.0;
    }

    // A point of the triangle is some share of the way from one corner to another.
    let corner = |at: usize| (at, at, 0.0);
    let crossing = |from: usize, to: usize| (from, to, line[from] / (line[from] - line[to]));
    let kept_of = |points: [(usize, usize, f64); 3]| {
        let mut lines = [[0.0; 3]; 2];
        for (new, old) in lines.iter_mut().zip(rest) {
            *new = points.map(|(from, to, along)| (1.0 - along) * old[from] + along * old[to]);
        }
        kept_share(&lines[..rest.len()])
    };
    let far = crossing(top, bottom);
    if line[middle] <= 0.0 {
        let near = crossing(top, middle);
        return near.2 * far.2 * kept_of([corner(top), near, far]);
    }
    let near = crossing(middle, bottom);
    near.2 * kept_of([corner(top), corner(middle), near])
        + (1.0 - near.2) * far.2 * kept_of([corner(top), near, far])
}
