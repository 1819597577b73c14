//! From a mask to the positions of its bits, in one load.

const LANES: usize = 8;

/// For each mask of eight lanes, the lanes that are set. Zeros follow them.
pub static SET_LANES: [[u32; LANES]; 1 << LANES] = {
    let (mut table, mut mask) = ([[0; LANES]; 1 << LANES], 1usize);
    while mask < table.len() {
        let highest = mask.ilog2();
        table[mask] = table[mask ^ 1 << highest];
        table[mask][mask.count_ones() as usize - 1] = highest;
        mask += 1;
    }
    table
};
