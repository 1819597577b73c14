//! Scanning a strip: each box, a row, against those that start between its sides.

use core::ops::Range;

use super::Work;
use super::columns::{Columns, NEAR, Strip};
use super::findings::{Candidates, Findings, Kind, Pass};
use super::kernels::{BoxLanes, Kernels, LANES, with_kernels};

/// The sides of a run of boxes.
type Window<'a, const LEN: usize> = [&'a [i32; LEN]; 4];

impl Findings {
    /// Scans rows until they or the allowance run out, and returns the first row not scanned. A
    /// second layer's rows are numbered after the first's.
    pub fn scan(&mut self, strip: &Strip<'_>, rows: Range<usize>) -> usize {
        let (mut offset, mut candidates) = (0, Candidates::new());
        for (layer, own) in strip.layers.iter().enumerate() {
            let others = &strip.layers[strip.layers.len() - 1 - layer];
            let kind =
                [Kind::Within, Kind::FromFirst, Kind::FromSecond][strip.layers.len() - 1 + layer];
            let pass = Pass { own, others, kind, floor: strip.floor };
            let [start, stop] =
                [rows.start, rows.end].map(|row| row.saturating_sub(offset).min(own.len));
            let reached = with_kernels!(self.level, kernels => {
                let candidates = &mut candidates;
                let mut scanner = Scanner { kernels, pass, findings: self, candidates };
                match kind {
                    Kind::Within => scanner.scan_within(start..stop),
                    _ => scanner.scan_between(start..stop),
                }
            });
            self.test(pass, &mut candidates);
            if reached < stop {
                return offset + reached;
            }
            offset += own.len;
        }
        rows.end
    }
}

struct Scanner<'a, K> {
    kernels: K,
    pass: Pass<'a>,
    findings: &'a mut Findings,
    candidates: &'a mut Candidates,
}

impl<K: Kernels> Scanner<'_, K> {
    /// Most rows reach only a few others. So eight go at once: each against the next, then each
    /// against the next but one, and so on. A row that reaches far goes on alone.
    #[inline(always)]
    fn scan_within(&mut self, rows: Range<usize>) -> usize {
        let (kernels, Pass { own, floor, .. }) = (self.kernels, self.pass);
        let mut first = rows.start;
        while first < rows.end && self.findings.allowance >= 0 {
            // Eight rows that reach far could overdraw a small allowance eight times as much.
            let most = if self.findings.allowance < own.len as Work { 1 } else { LANES };
            let count = most.min(rows.end - first);
            let window: Window<'_, { LANES + NEAR }> = window(own, first);
            let (boxes, live) = (lanes(window, 0), u8::MAX >> (LANES - count));
            let (mut reaching, mut ahead, mut len) = (live, 0, self.candidates.len);
            while reaching != 0 && ahead < NEAR {
                ahead += 1;
                let [reach, meeting] = kernels.compare(&boxes, &lanes(window, ahead), floor);
                let hits = kernels.positions(meeting & live, first as u32);
                self.candidates.put(len, hits, hits.map(|row| row + ahead as u32));
                (reaching, len) = (reach & live, len + (meeting & live).count_ones() as usize);
            }
            self.candidates.len = len;
            self.findings.allowance += self.findings.pay.per_row * count as Work - ahead as Work;
            self.test_if_full();
            while reaching != 0 {
                let row = first + reaching.trailing_zeros() as usize;
                self.scan_row(row, row + NEAR + 1);
                reaching &= reaching - 1;
            }
            first += count;
        }
        first
    }

    #[inline(always)]
    fn scan_between(&mut self, rows: Range<usize>) -> usize {
        let (left, their_left) = (&self.pass.own.sides[0], &self.pass.others.sides[0]);
        // Two boxes that start in one cell are paired by the first layer's.
        let (mut from, skip) = (0, i32::from(self.pass.kind == Kind::FromSecond));
        for row in rows.clone() {
            if self.findings.allowance < 0 {
                return row;
            }
            while their_left[from] < left[row] + skip {
                from += 1;
            }
            self.findings.allowance += self.findings.pay.per_row;
            self.scan_row(row, from);
        }
        rows.end
    }

    /// Compares one row with the others from a position on, eight at a time.
    #[inline(always)]
    fn scan_row(&mut self, row: usize, mut from: usize) {
        let (kernels, Pass { own, others, floor, .. }) = (self.kernels, self.pass);
        let [left, low, right, high] = &own.sides;
        let boxes =
            [[left[row]; LANES], [low[row]; LANES], [right[row]; LANES], [high[row]; LANES]];
        loop {
            let block = lanes(window::<LANES>(others, from), 0);
            let [reaching, meeting] = kernels.compare(&boxes, &block, floor);
            let hits = kernels.positions(meeting, from as u32);
            self.candidates.add_block(row as u32, from as u32, meeting, hits);
            self.findings.allowance -= 1;
            self.test_if_full();
            if reaching != u8::MAX {
                return;
            }
            from += LANES;
        }
    }

    #[inline(always)]
    fn test_if_full(&mut self) {
        if self.candidates.is_full() {
            self.findings.test(self.pass, self.candidates);
        }
    }
}

#[inline(always)]
fn window<const LEN: usize>(columns: &Columns, first: usize) -> Window<'_, LEN> {
    #[inline(always)]
    fn run<const LEN: usize>(side: &[i32], first: usize) -> &[i32; LEN] {
        side[first..].first_chunk().expect("the columns are padded")
    }
    let [left, low, right, high] = &columns.sides;
    [run(left, first), run(low, first), run(right, first), run(high, first)]
}

#[inline(always)]
fn lanes<const LEN: usize>(window: Window<'_, LEN>, first: usize) -> BoxLanes {
    let mut boxes = [[0; LANES]; 4];
    for (lanes, side) in boxes.iter_mut().zip(window) {
        lanes.copy_from_slice(&side[first..first + LANES]);
    }
    boxes
}
