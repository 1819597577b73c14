// One workgroup searches below one cell for one shape, breadth first.
//
// It works in rounds. In each, every lane classifies one cell of the frontier, or else one point of a
// leaf that the shape's boundary cuts. What it has no room or no time for, it leaves to the host,
// which gives each such cell to a workgroup of its own.

// A little more than the iterations of the loops around `classify` in one round.
const STEPS_PER_ROUND = 8u;

struct Round {
    // The lanes that have work: 0 ends the search.
    lanes: u32,
    is_of_points: u32,
    // The first point, or the first place in the frontier.
    first: u32,
}

// A ring of cells. Places count upwards for ever, and are taken modulo its length.
var<workgroup> frontier: array<u32, FRONTIER_CAPACITY>;
var<workgroup> frontier_end: atomic<u32>;
var<workgroup> leaves: array<u32, LANES>;
var<workgroup> leaf_count: atomic<u32>;
var<workgroup> planned: Round;

// What the lanes have found in this round.
var<workgroup> inside_bits: array<atomic<u32>, 2>;
var<workgroup> doubtful_bits: array<atomic<u32>, 2>;
var<workgroup> most_steps: atomic<u32>;

var<workgroup> records_written: atomic<u32>;
var<workgroup> unlisted: atomic<u32>;

var<private> task_index: u32;
var<private> task: Task;

// Only the first lane keeps these up.
var<private> frontier_start: u32;
var<private> steps_taken: u32;
var<private> rounds: u32;
var<private> points_tested: u32;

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
            take_turn(now, lane);
        }
        workgroupBarrier();
        if lane == 0u {
            end_round(now);
        }
    }
    if lane == 0u {
        leave_the_rest();
        report(FOUND_DONE, atomicLoad(&unlisted), vec2u(points_tested, 0u));
    }
}

// Leaves go first, so that their list is empty whenever cells add to it.
fn plan_round() -> Round {
    // Two rounds always take the task's own cell apart, so what is left is less than the task.
    let has_done_enough = steps_taken >= settings.steps
        || atomicLoad(&records_written) >= settings.record_quota;
    if has_done_enough && rounds >= 2u {
        return Round();
    }
    if atomicLoad(&leaf_count) > 0u {
        let leaf = cell_at(leaves[atomicSub(&leaf_count, 1u) - 1u]);
        return Round(leaf.points, 1u, leaf.first_point);
    }
    return Round(min(atomicLoad(&frontier_end) - frontier_start, LANES), 0u, frontier_start);
}

fn take_turn(now: Round, lane: u32) {
    var index: u32;
    var area: GridBox;
    if now.is_of_points == 1u {
        let position = points[now.first + lane - settings.first_point];
        area = GridBox(position, position);
    } else {
        index = frontier[(now.first + lane) % FRONTIER_CAPACITY];
        area = cell_at(index).bounds;
    }

    let verdict = classify(task, area);
    atomicMax(&most_steps, verdict.steps);
    if verdict.side == OUTSIDE {
        return;
    }
    if now.is_of_points == 1u {
        mark_point(lane, verdict.side);
    } else if verdict.side == INSIDE {
        take_whole(cell_at(index));
    } else {
        open(index, now.first);
    }
}

fn mark_point(lane: u32, side: u32) {
    let bit = 1u << (lane % 32u);
    if side == INSIDE {
        atomicOr(&inside_bits[lane / 32u], bit);
    } else {
        atomicOr(&doubtful_bits[lane / 32u], bit);
    }
}

fn take_whole(cell: Cell) {
    if task.lists_points == 1u {
        report(FOUND_COVERED, cell.first_point, vec2u(cell.points, 0u));
    } else {
        atomicAdd(&unlisted, cell.points);
    }
}

// Queues a cut cell's children, or its points. Places from `first_in_use` are still being read.
fn open(index: u32, first_in_use: u32) {
    let end = index + cell_at(index).cells;
    if end == index + 1u {
        leaves[atomicAdd(&leaf_count, 1u)] = index;
    }
    for (var child = index + 1u; child < end; child += cell_at(child).cells) {
        let place = atomicAdd(&frontier_end, 1u);
        if place - first_in_use < settings.frontier {
            frontier[place % FRONTIER_CAPACITY] = child;
        } else {
            report(FOUND_LEFT, child, vec2u());
        }
    }
}

fn end_round(now: Round) {
    rounds++;
    steps_taken += atomicExchange(&most_steps, 0u) + STEPS_PER_ROUND;
    if now.is_of_points == 0u {
        atomicMin(&frontier_end, now.first + settings.frontier);
        frontier_start += now.lanes;
        return;
    }

    points_tested += now.lanes;
    let inside = vec2u(atomicExchange(&inside_bits[0], 0u), atomicExchange(&inside_bits[1], 0u));
    if task.lists_points == 0u {
        atomicAdd(&unlisted, countOneBits(inside.x) + countOneBits(inside.y));
    } else if any(inside != vec2u()) {
        report(FOUND_INSIDE, now.first, inside);
    }
    let doubtful =
        vec2u(atomicExchange(&doubtful_bits[0], 0u), atomicExchange(&doubtful_bits[1], 0u));
    if any(doubtful != vec2u()) {
        report(FOUND_DOUBTFUL, now.first, doubtful);
    }
}

fn leave_the_rest() {
    for (var place = frontier_start; place < atomicLoad(&frontier_end); place++) {
        report(FOUND_LEFT, frontier[place % FRONTIER_CAPACITY], vec2u());
    }
    for (var place = 0u; place < atomicLoad(&leaf_count); place++) {
        report(FOUND_LEFT, leaves[place], vec2u());
    }
}

fn cell_at(index: u32) -> Cell {
    return cells[index - settings.first_cell];
}

// A record that does not fit is still counted, so that the host can try again with room for it.
fn report(kind: u32, first: u32, rest: vec2u) {
    atomicAdd(&records_written, 1u);
    let place = atomicAdd(&results.wanted, 1u);
    if place < settings.records - 1u {
        results.records[place] = vec4u((task_index << 3u) | kind, first, rest);
    }
}
