// One lane tests a whole leaf against only the edges that may touch it.
//
// Count for each edge its crossing of a point's ray, plus one for each of its ends that is east of the
// leaf and higher than the point. Every vertex ends two edges, so the parity is as it was. But an edge
// that keeps clear of the leaf now counts the same for all its points, and is counted once, at the
// lower corner.

// Past so many edges, it is quicker for each point to open only the chains that come near it.
const MOST_EDGES = 8u;

// One bit for each point of a leaf.
struct Marks {
    inside: vec2u,
    doubtful: vec2u,
}

struct Scan {
    marks: Marks,
    is_complete: bool,
    steps: u32,
}

fn scan_leaf(span: vec2u, leaf: Cell) -> Scan {
    var walk = Walk(span.x, false, 0u);
    var marks: Marks;
    // Lanes that run in step wait for each other at every edge, so each leg is charged as the longest.
    let leg_limit = steps_per_test() / (MOST_EDGES + 1u);
    var longest_leg = 0u;
    for (var edges = 0u; ; edges++) {
        walk = walk_to_edge(walk, span.y, leaf.bounds, leg_limit);
        longest_leg = max(longest_leg, walk.steps);
        if walk.at >= span.y || edges == MOST_EDGES || walk.steps == leg_limit {
            break;
        }
        let edge = links[walk.at];
        let crossed = mark_crossings(edge, leaf);
        marks = Marks(marks.inside ^ crossed.inside, marks.doubtful | crossed.doubtful);
        // The clear edges' ends at the corner are as many, modulo 2, as those of these edges.
        let ends = has_one_end_beyond(edge, vec2i(leaf.bounds.high.x, leaf.bounds.low.y));
        walk = Walk(walk.at + 1u, walk.is_odd != ends, 0u);
    }
    let flipped = select(vec2u(), lowest_bits(leaf.points), walk.is_odd);
    marks.inside = (marks.inside ^ flipped) & ~marks.doubtful;
    return Scan(marks, walk.at >= span.y, (MOST_EDGES + 1u) * (longest_leg + LANES));
}

fn mark_crossings(edge: Link, leaf: Cell) -> Marks {
    var marks: Marks;
    for (var index = 0u; index < leaf.points; index++) {
        let position = point_at(leaf.first_point + index);
        let crossing = cross_link(edge, GridBox(position, position));
        let ends = has_one_end_beyond(edge, vec2i(leaf.bounds.high.x, position.y));
        let bit = select(vec2u(), vec2u(1u << (index % 32u)), vec2(index / 32u) == vec2(0u, 1u));
        marks.inside |= select(vec2u(), bit, crossing.is_odd != ends);
        marks.doubtful |= select(vec2u(), bit, !crossing.is_clear);
    }
    return marks;
}

// Whether just one end of the edge is both east of the position and higher.
fn has_one_end_beyond(edge: Link, position: vec2i) -> bool {
    let is_beyond = (vec2i(edge.bounds.low.x, edge.bounds.high.x) > position.xx)
        & (edge.heights > position.yy);
    return is_beyond.x != is_beyond.y;
}

fn lowest_bits(count: u32) -> vec2u {
    let all_set = ~0u;
    return vec2u(extractBits(all_set, 0u, count), extractBits(all_set, 0u, max(count, 32u) - 32u));
}
