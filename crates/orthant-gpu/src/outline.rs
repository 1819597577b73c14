//! A polygon's edges as a hierarchy of chains, so that a test opens only those that come near.

use crate::grid::{GridBox, GridPoint};
use crate::layout::Link;

/// The parts of a chain. More would save links and lengthen each test.
const FAN_OUT: usize = 4;

/// A closed path of at least one edge, with its first point repeated at the end.
struct Ring {
    path: Vec<GridPoint>,
    bounds: GridBox,
}

impl Ring {
    fn new(path: Vec<GridPoint>) -> Self {
        Self { bounds: GridBox::around(path.iter().copied().map(GridBox::at)), path }
    }
}

/// Outlines of at most `room` links each. By the even-odd rule, a point that is near no edge of any
/// of them is in the polygon if it is in an odd number of them.
pub(crate) fn outlines(paths: impl Iterator<Item = Vec<GridPoint>>, room: usize) -> Vec<Vec<Link>> {
    // Every chain has two parts or more, so there are fewer chains than edges.
    let most_edges = room / 2;
    let (mut outlines, mut rings, mut edges) = (Vec::new(), Vec::new(), 0);
    for ring in paths.flat_map(|path| fan(path, most_edges)) {
        if edges + ring.path.len() - 1 > most_edges {
            outlines.push(outline(&mut std::mem::take(&mut rings)));
            edges = 0;
        }
        edges += ring.path.len() - 1;
        rings.push(ring);
    }
    outlines.extend((!rings.is_empty()).then(|| outline(&mut rings)));
    outlines
}

/// Cuts a long ring into shorter ones along chords from its first point. Each chord is in two of
/// them, and so cancels.
fn fan(path: Vec<GridPoint>, most_edges: usize) -> Vec<Ring> {
    if path.len() - 1 <= most_edges {
        return vec![Ring::new(path)];
    }
    let stretch = most_edges - 2;
    let closed = |first: usize| {
        let chain = &path[first..path.len().min(first + stretch + 1)];
        Ring::new([&path[..1], chain, &path[..1]].concat())
    };
    (0..path.len() - 1).step_by(stretch).map(closed).collect()
}

fn outline(rings: &mut [Ring]) -> Vec<Link> {
    let mut links = Vec::new();
    add_rings(rings, &mut links);
    links
}

/// Halves the rings along their longer side, as they may come in any order.
fn add_rings(rings: &mut [Ring], links: &mut Vec<Link>) -> GridBox {
    if let [ring] = rings {
        return add_chain(&ring.path, links);
    }
    let GridBox { low, high } = GridBox::around(rings.iter().map(|ring| ring.bounds));
    let (axis, half) = (usize::from(high[1] - low[1] > high[0] - low[0]), rings.len() / 2);
    rings.select_nth_unstable_by_key(half, |it| it.bounds.low[axis].midpoint(it.bounds.high[axis]));
    let (lower, upper) = rings.split_at_mut(half);
    add_group([0, 0], links, |links| {
        GridBox::around([add_rings(lower, links), add_rings(upper, links)])
    })
}

fn add_chain(path: &[GridPoint], links: &mut Vec<Link>) -> GridBox {
    let edges = path.len() - 1;
    let (start, end) = (path[0], path[edges]);
    if edges == 1 {
        let bounds = GridBox::around([start, end].map(GridBox::at));
        return add_group([start.min(end)[1], start.max(end)[1]], links, |_| bounds);
    }
    // The greatest power that leaves two parts, so that most chains are full.
    let stretch = FAN_OUT.pow((edges - 1).ilog(FAN_OUT));
    let parts = (0..edges).step_by(stretch).map(|first| &path[first..=edges.min(first + stretch)]);
    add_group([start[1], end[1]], links, |links| {
        GridBox::around(parts.map(|part| add_chain(part, links)))
    })
}

/// Adds a link, and after it whatever `add_parts` does, which returns their box.
fn add_group(
    heights: [i32; 2],
    links: &mut Vec<Link>,
    add_parts: impl FnOnce(&mut Vec<Link>) -> GridBox,
) -> GridBox {
    let index = links.len();
    links.push(Link { bounds: GridBox::default(), heights, links: 0, padding: 0 });
    let bounds = add_parts(links);
    (links[index].bounds, links[index].links) = (bounds, (links.len() - index) as u32);
    bounds
}
