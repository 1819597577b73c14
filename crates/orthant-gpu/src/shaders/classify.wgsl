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

// Counts the crossings of the ray from the area's lower corner towards +x. A chain that keeps clear
// of the area crosses as often, modulo 2, as the line between its ends, and is not opened.
fn classify_by_polygon(span: vec2u, area: GridBox) -> Verdict {
    var is_odd = false;
    var steps = 0u;
    var at = span.x;
    while at < span.y && steps < settings.steps / 4u {
        let link = links[at];
        let straddles = (link.heights.x > area.low.y) != (link.heights.y > area.low.y);
        steps++;
        if are_apart(link.bounds, area) {
            is_odd = is_odd != (straddles && link.bounds.low.x > area.high.x);
            at += link.links;
            continue;
        }
        if link.links == 1u {
            let side = side_of_edge(link, area);
            if side == 0 {
                break;
            }
            is_odd = is_odd != (straddles && (side > 0) == (link.heights.y > link.heights.x));
        }
        at++;
    }
    return Verdict(select(UNSURE, select(OUTSIDE, INSIDE, is_odd), at >= span.y), steps);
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
