// Whether a box of the grid is surely inside a shape, or surely outside. A point is a box of no size.
//
// Coordinates are integers, so comparisons and differences are exact. Floats only ever hold whole
// numbers below 2^126, so none is subnormal or infinite. `docs/gpu.md` derives the margins.

const OUTSIDE = 0u;
const INSIDE = 1u;
const UNSURE = 2u;

struct Verdict {
    side: u32,
    // The loop iterations that it took.
    steps: u32,
}

// Twice the four roundings of a determinant, each of up to 2^-23 as WGSL may round either way.
const ROUNDING = 0x1p-20f;

fn are_apart(a: GridBox, b: GridBox) -> bool {
    return any((a.high < b.low) | (b.high < a.low));
}

fn classify(task: Task, area: GridBox) -> Verdict {
    if are_apart(task.bounds, area) {
        return Verdict(OUTSIDE, 0u);
    }
    switch task.kind {
        case BOX: { return Verdict(classify_by_box(task.bounds, area), 0u); }
        case CIRCLE: { return Verdict(classify_by_circle(task, area), 0u); }
        default: { return classify_by_polygon(task.links, area); }
    }
}

fn classify_by_box(shape: GridBox, area: GridBox) -> u32 {
    return select(UNSURE, INSIDE, all((shape.low < area.low) & (area.high < shape.high)));
}

fn classify_by_circle(task: Task, area: GridBox) -> u32 {
    let to_low = area.low - task.anchor;
    let to_high = area.high - task.anchor;
    let nearest = vec2f(max(max(to_low, -to_high), vec2i(0))) + task.beyond;
    let farthest = vec2f(max(-to_low, to_high)) + task.beyond;
    if dot(nearest, nearest) > task.outer {
        return OUTSIDE;
    }
    return select(UNSURE, INSIDE, dot(farthest, farthest) < task.inner);
}

fn classify_by_polygon(span: vec2u, area: GridBox) -> Verdict {
    let walk = walk_to_edge(Walk(span.x, false, 0u), span.y, area, steps_per_test());
    let side = select(OUTSIDE, INSIDE, walk.is_odd);
    return Verdict(select(UNSURE, side, walk.at >= span.y), walk.steps);
}

// A pass over a polygon's links, counting their crossings of the ray from an area's lower corner
// towards +x.
struct Walk {
    at: u32,
    is_odd: bool,
    steps: u32,
}

fn steps_per_test() -> u32 {
    return settings.steps / 4u;
}

// Goes on to the next edge that may touch the area, opening only the chains that may.
fn walk_to_edge(start: Walk, end: u32, area: GridBox, step_limit: u32) -> Walk {
    var walk = start;
    while walk.at < end && walk.steps < step_limit {
        let link = links[walk.at];
        let crossing = cross_link(link, area);
        walk.steps++;
        if !crossing.is_clear && link.links == 1u {
            break;
        }
        walk.is_odd = walk.is_odd != (crossing.is_clear && crossing.is_odd);
        walk.at += select(1u, link.links, crossing.is_clear);
    }
    return walk;
}

struct Crossing {
    // Whether the link surely keeps off the area. If not, `is_odd` means nothing.
    is_clear: bool,
    is_odd: bool,
}

// A chain whose box is apart from the area crosses as often, modulo 2, as the line between its ends.
fn cross_link(link: Link, area: GridBox) -> Crossing {
    let straddles = (link.heights.x > area.low.y) != (link.heights.y > area.low.y);
    if are_apart(link.bounds, area) {
        return Crossing(true, straddles && link.bounds.low.x > area.high.x);
    }
    let side = select(0, side_of_edge(link, area), link.links == 1u);
    return Crossing(side != 0, straddles && (side > 0) == (link.heights.y > link.heights.x));
}

// 1 if the area is above the edge's line, looking east along it, by more than a step of the grid and
// any rounding; -1 if as far below; else 0.
fn side_of_edge(edge: Link, area: GridBox) -> i32 {
    let start = vec2i(edge.bounds.low.x, edge.heights.x);
    let along = vec2f(vec2i(edge.bounds.high.x, edge.heights.y) - start);
    let rises = along.x * vec2f(vec2i(area.low.y, area.high.y) - start.y);
    let runs = along.y * vec2f(vec2i(area.low.x, area.high.x) - start.x);
    let size = max(abs(rises.x), abs(rises.y)) + max(abs(runs.x), abs(runs.y));
    let margin = ROUNDING * size + 2.0 * (along.x + abs(along.y));
    let is_above = rises.x - max(runs.x, runs.y) > margin;
    let is_below = min(runs.x, runs.y) - rises.y > margin;
    return i32(is_above) - i32(is_below);
}
