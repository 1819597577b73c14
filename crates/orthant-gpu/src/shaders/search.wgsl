// One workgroup searches below one cell for one shape, breadth first.
//
// It works in rounds, in which every lane does the same kind of thing. What it has no room or no time
// for, it leaves to the host, which gives each such cell to a workgroup of its own.

// Each lane classifies a cell of the frontier.
const OF_CELLS = 0u;
// Each lane scans a leaf that a polygon cuts.
const OF_LEAVES = 1u;
// Each lane classifies a point of one leaf, which a box, a circle or too many edges cut.
const OF_POINTS = 2u;

// More than the loop iterations of one round that no walk counts.
const STEPS_PER_ROUND = 32u;

struct Round {
    kind: u32,
    // The lanes that have work: 0 ends the search.
    lanes: u32,
    // The first place in the frontier, or the first point.
    first: u32,
}

// A ring of cells. Places count upwards for ever, and are taken modulo its length.
var<workgroup> frontier: array<u32, FRONTIER_CAPACITY>;
var<workgroup> frontier_end: atomic<u32>;
// The leaves that wait for a round of leaves, and for rounds of points.
var<workgroup> to_scan: array<u32, LANES>;
var<workgroup> to_scan_count: atomic<u32>;
var<workgroup> to_spread: array<u32, LANES>;
var<workgroup> to_spread_count: atomic<u32>;
var<workgroup> planned: Round;

// What the lanes have found in this round.
var<workgroup> inside_bits: array<atomic<u32>, 2>;
var<workgroup> doubtful_bits: array<atomic<u32>, 2>;
var<workgroup> most_steps: atomic<u32>;

var<workgroup> unlisted: atomic<u32>;
var<workgroup> points_tested: atomic<u32>;
var<workgroup> points_untested: atomic<u32>;

var<private> task_index: u32;
var<private> task: Task;

// Only the first lane keeps these up.
var<private> frontier_start: u32;
var<private> steps_taken: u32;
var<private> rounds: u32;

@compute @workgroup_size(LANES)
fn search(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
    task_index = group.x;
    task = tasks[task_index];
    if lane == 0u {
        frontier[0] = task.cell;
        atomicStore(&frontier_end, 1u);
    }
    loop {
        if lane == 0u {
            planned = plan_round();
        }
        let now = workgroupUniformLoad(&planned);
        if now.lanes == 0u {
            break;
        }
        if lane < now.lanes {
            atomicMax(&most_steps, take_turn(now, lane));
        }
        workgroupBarrier();
        if lane == 0u {
            end_round(now);
        }
    }
    if lane == 0u {
        leave_the_rest();
        let decided = vec2u(atomicLoad(&points_tested), atomicLoad(&points_untested));
        report(FOUND_DONE, atomicLoad(&unlisted), decided);
    }
}

// The later kinds go first, so that each list of leaves is empty whenever a round adds to it.
fn plan_round() -> Round {
    // Three rounds always take the task's own cell apart, so what is left is less than the task.
    if steps_taken >= settings.steps && rounds >= 3u {
        return Round();
    }
    if atomicLoad(&to_spread_count) > 0u {
        let leaf = cell_at(to_spread[atomicSub(&to_spread_count, 1u) - 1u]);
        return Round(OF_POINTS, leaf.points, leaf.first_point);
    }
    if atomicLoad(&to_scan_count) > 0u {
        return Round(OF_LEAVES, atomicExchange(&to_scan_count, 0u), 0u);
    }
    return Round(OF_CELLS, min(atomicLoad(&frontier_end) - frontier_start, LANES), frontier_start);
}

// Each of these returns the steps that it took.
fn take_turn(now: Round, lane: u32) -> u32 {
    switch now.kind {
        case OF_CELLS: { return visit_cell(now.first, lane); }
        case OF_LEAVES: { return visit_leaf(to_scan[lane]); }
        default: { return visit_point(point_at(now.first + lane), lane); }
    }
}

fn visit_cell(first_place: u32, lane: u32) -> u32 {
    let index = frontier[(first_place + lane) % FRONTIER_CAPACITY];
    let cell = cell_at(index);
    let verdict = classify(task, cell.bounds);
    if verdict.side == UNSURE {
        open(index, cell, first_place);
    } else {
        atomicAdd(&points_untested, cell.points);
    }
    if verdict.side == INSIDE {
        take_whole(cell);
    }
    return verdict.steps;
}

fn take_whole(cell: Cell) {
    if task.lists_points == 1u {
        report(FOUND_COVERED, cell.first_point, vec2u(cell.points, 0u));
    } else {
        atomicAdd(&unlisted, cell.points);
    }
}

// Queues a cut cell's children, or its points. Places from `first_in_use` are still being read.
fn open(index: u32, cell: Cell, first_in_use: u32) {
    if cell.cells == 1u && task.kind == POLYGON {
        to_scan[atomicAdd(&to_scan_count, 1u)] = index;
    } else if cell.cells == 1u {
        to_spread[atomicAdd(&to_spread_count, 1u)] = index;
    }
    for (var child = index + 1u; child < index + cell.cells; child += cell_at(child).cells) {
        let place = atomicAdd(&frontier_end, 1u);
        if place - first_in_use < settings.frontier {
            frontier[place % FRONTIER_CAPACITY] = child;
        } else {
            report(FOUND_LEFT, child, vec2u());
        }
    }
}

fn visit_leaf(index: u32) -> u32 {
    let leaf = cell_at(index);
    let scan = scan_leaf(task.links, leaf);
    if scan.is_complete {
        take_marks(leaf.first_point, leaf.points, scan.marks);
    } else {
        to_spread[atomicAdd(&to_spread_count, 1u)] = index;
    }
    return scan.steps;
}

fn visit_point(position: vec2i, lane: u32) -> u32 {
    let verdict = classify(task, GridBox(position, position));
    let bit = 1u << (lane % 32u);
    if verdict.side == INSIDE {
        atomicOr(&inside_bits[lane / 32u], bit);
    } else if verdict.side == UNSURE {
        atomicOr(&doubtful_bits[lane / 32u], bit);
    }
    return verdict.steps;
}

fn take_marks(first_point: u32, tested: u32, marks: Marks) {
    atomicAdd(&points_tested, tested);
    if task.lists_points == 0u {
        atomicAdd(&unlisted, dot(countOneBits(marks.inside), vec2u(1u)));
    } else if any(marks.inside != vec2u()) {
        report(FOUND_INSIDE, first_point, marks.inside);
    }
    if any(marks.doubtful != vec2u()) {
        report(FOUND_DOUBTFUL, first_point, marks.doubtful);
    }
}

fn end_round(now: Round) {
    rounds++;
    steps_taken += atomicExchange(&most_steps, 0u) + STEPS_PER_ROUND;
    if now.kind == OF_CELLS {
        atomicMin(&frontier_end, now.first + settings.frontier);
        frontier_start += now.lanes;
    } else if now.kind == OF_POINTS {
        take_marks(now.first, now.lanes, Marks(
            vec2u(atomicExchange(&inside_bits[0], 0u), atomicExchange(&inside_bits[1], 0u)),
            vec2u(atomicExchange(&doubtful_bits[0], 0u), atomicExchange(&doubtful_bits[1], 0u)),
        ));
    }
}

fn leave_the_rest() {
    for (var place = frontier_start; place < atomicLoad(&frontier_end); place++) {
        report(FOUND_LEFT, frontier[place % FRONTIER_CAPACITY], vec2u());
    }
    for (var place = 0u; place < atomicLoad(&to_scan_count); place++) {
        report(FOUND_LEFT, to_scan[place], vec2u());
    }
    for (var place = 0u; place < atomicLoad(&to_spread_count); place++) {
        report(FOUND_LEFT, to_spread[place], vec2u());
    }
}

// A record that does not fit is still counted, so that the host can try again with room for it.
fn report(kind: u32, first: u32, rest: vec2u) {
    let place = atomicAdd(&results.wanted, 1u);
    if place < settings.records - 1u {
        results.records[place] = vec4u((task_index << 3u) | kind, first, rest);
    }
}
