// The twin of `layout.rs`, which says what each field means.

const LANES = 64u;
const FRONTIER_CAPACITY = 512u;

struct GridBox {
    low: vec2i,
    high: vec2i,
}

struct Cell {
    bounds: GridBox,
    first_point: u32,
    points: u32,
    cells: u32,
}

struct Link {
    bounds: GridBox,
    heights: vec2i,
    links: u32,
}

const BOX = 0u;
const CIRCLE = 1u;
const POLYGON = 2u;

struct Task {
    bounds: GridBox,
    anchor: vec2i,
    beyond: vec2f,
    inner: f32,
    outer: f32,
    links: vec2u,
    shape: vec2u,
    kind: u32,
    lists_points: u32,
    cell: u32,
}

const FOUND_COVERED = 0u;
const FOUND_INSIDE = 1u;
const FOUND_DOUBTFUL = 2u;
const FOUND_LEFT = 3u;
const FOUND_DONE = 4u;

struct Results {
    wanted: atomic<u32>,
    records: array<vec4u>,
}

struct Settings {
    first_cell: u32,
    first_point: u32,
    frontier: u32,
    steps: u32,
    records: u32,
}

@group(0) @binding(0) var<uniform> settings: Settings;
@group(0) @binding(1) var<storage> cells: array<Cell>;
@group(0) @binding(2) var<storage> points: array<vec2i>;
@group(0) @binding(3) var<storage> links: array<Link>;
@group(0) @binding(4) var<storage> tasks: array<Task>;
@group(0) @binding(5) var<storage, read_write> results: Results;

fn cell_at(index: u32) -> Cell {
    return cells[index - settings.first_cell];
}

fn point_at(position: u32) -> vec2i {
    return points[position - settings.first_point];
}
