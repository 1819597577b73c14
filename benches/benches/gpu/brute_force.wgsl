// Counts the points in each polygon with no index, in plain floats. A workgroup takes one polygon and
// one slice of the points, and a point that misses the polygon's box costs only that test.

const LANES = 64u;

override POINTS_PER_LANE: u32;
override EDGES: u32;

@group(0) @binding(0) var<storage> points: array<vec2f>;
// For each polygon: two corners of its box, then its ring with the first vertex repeated.
@group(0) @binding(1) var<storage> polygons: array<vec2f>;
@group(0) @binding(2) var<storage, read_write> counts: array<atomic<u32>>;

fn ring_contains(first: u32, position: vec2f) -> bool {
    var is_odd = false;
    var a = polygons[first] - position;
    for (var edge = 1u; edge <= EDGES; edge++) {
        let b = polygons[first + edge] - position;
        is_odd = is_odd != ((a.y > 0.0) != (b.y > 0.0) && (a.x * b.y > a.y * b.x) == (b.y > 0.0));
        a = b;
    }
    return is_odd;
}

@compute @workgroup_size(LANES)
fn count(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
    let first = group.x * (EDGES + 3u);
    let low = polygons[first];
    let high = polygons[first + 1u];
    let start = group.y * POINTS_PER_LANE * LANES;
    let end = min(start + POINTS_PER_LANE * LANES, arrayLength(&points));
    var inside = 0u;
    for (var at = start + lane; at < end; at += LANES) {
        let position = points[at];
        if all((low <= position) & (position <= high)) && ring_contains(first + 2u, position) {
            inside++;
        }
    }
    atomicAdd(&counts[group.x], inside);
}
