//! Dividing a join into dispatches that fit the device, and carrying on what they leave.

use std::time::Instant;

use wgpu::{Buffer, BufferUsages};

use crate::answers::Findings;
use crate::cells::children;
use crate::dispatch::{Dispatch, Outcome};
use crate::layout::{Cell, Finding, LEAST_RECORDS, Link, Record, Task};
use crate::piece::Piece;
use crate::tree::Part;
use crate::{Gpu, GpuError, JoinStats};

/// The next dispatch may be this many times the last, and has room for as many times its records.
const GROWTH: usize = 2;
/// One that is tried again has a record to spare for each so many. Spare room must be read back.
const SPARE_SHARE: usize = 4;

/// A join of fewer shapes shares each among workgroups, so that a large GPU is not left idle.
const LEAST_WORKGROUPS: usize = 256;
/// A polygon gets a workgroup for about this many of its links, as its edges are most of the work.
const LINKS_PER_WORKGROUP: usize = 512;
/// A shape gets a workgroup for about this many points across its box. Its boundary grows with that
/// width, and should not overflow a frontier: a workgroup for each cell left is far slower.
const POINTS_ACROSS_PER_WORKGROUP: f64 = 256.0;
/// The least guess at a workgroup's results. One that is too low costs one dispatch.
const RECORDS_PER_WORKGROUP: usize = 128;

pub(crate) struct Schedule<'a> {
    gpu: &'a Gpu,
    cells: &'a [Cell],
    parts: &'a [Part],
    /// One for each shape.
    pub findings: Vec<Findings>,
    pub stats: JoinStats,
    records_per_workgroup: usize,
}

impl<'a> Schedule<'a> {
    pub fn new(gpu: &'a Gpu, cells: &'a [Cell], parts: &'a [Part], shapes: usize) -> Self {
        let (findings, stats) = (vec![Findings::default(); shapes], JoinStats::default());
        Self { gpu, cells, parts, findings, stats, records_per_workgroup: RECORDS_PER_WORKGROUP }
    }

    /// Searches by every piece, as many at a time as one buffer has links for.
    pub fn search(&mut self, pieces: impl Iterator<Item = Piece>) -> Result<(), GpuError> {
        let (mut pieces, room) = (pieces.peekable(), self.gpu.limits().room_for::<Link>());
        let mut start = Instant::now();
        while pieces.peek().is_some() {
            let (mut tasks, mut links) = (Vec::new(), Vec::new());
            while let Some(piece) = pieces.next_if(|next| links.len() + next.links.len() <= room) {
                let span = [links.len(), links.len() + piece.links.len()].map(|end| end as u32);
                tasks.push(Task { links: span, ..piece.task });
                links.extend(piece.links);
            }
            let links = self.gpu.send(&links, BufferUsages::STORAGE)?;
            self.stats.upload_time += start.elapsed();

            for part in self.parts {
                let least_share = LEAST_WORKGROUPS / tasks.len();
                let shared = tasks.iter().flat_map(|&task| self.share(task, part, least_share));
                self.search_part(part, &links, shared.collect())?;
            }
            start = Instant::now();
        }
        Ok(())
    }

    /// The task for each of the cells, within its bounds, that its workgroups start from.
    fn share(&self, task: Task, part: &Part, least: usize) -> impl Iterator<Item = Task> + use<> {
        let root = &self.cells[part.root];
        let points = f64::from(root.points) * (task.bounds.area() / root.bounds.area()).min(1.0);
        let by_width = (points.sqrt() / POINTS_ACROSS_PER_WORKGROUP) as usize;
        let by_edges = (task.links[1] - task.links[0]) as usize / LINKS_PER_WORKGROUP;
        let wanted = least.max(by_width).max(by_edges);
        let is_near = |&cell: &usize| self.cells[cell].bounds.meets(&task.bounds);
        let is_leaf = |&cell: &usize| self.cells[cell].cells == 1;
        let mut starts = Vec::from_iter(Some(part.root).filter(is_near));
        while starts.len() < wanted && !starts.iter().all(is_leaf) {
            let below = |cell| children(self.cells, cell).chain(Some(cell).filter(is_leaf));
            starts = starts.into_iter().flat_map(below).filter(is_near).collect();
        }
        starts.into_iter().map(move |cell| Task { cell: cell as u32, ..task })
    }

    fn search_part(
        &mut self,
        part: &Part,
        links: &Buffer,
        mut waiting: Vec<Task>,
    ) -> Result<(), GpuError> {
        let limits = self.gpu.limits();
        let most_tasks = limits.room_for::<Task>().min(limits.workgroups as usize);
        let most_records = limits.room_for::<Record>();
        let mut at_once = most_tasks;
        while !waiting.is_empty() {
            let tasks = waiting.split_off(waiting.len().saturating_sub(at_once));
            let guess = tasks.len().saturating_mul(self.records_per_workgroup);
            let records = guess.clamp(LEAST_RECORDS as usize, most_records);
            match (Dispatch { part, links, tasks: &tasks, records })
                .run(self.gpu, &mut self.stats)?
            {
                Outcome::Complete(records) => {
                    self.check_accounts(&tasks, &records)?;
                    self.take(&tasks, &records, &mut waiting);
                    self.records_per_workgroup =
                        RECORDS_PER_WORKGROUP.max(GROWTH * records.len() / tasks.len());
                    if records.len() < most_records / (GROWTH * GROWTH) {
                        at_once = most_tasks.min(GROWTH * at_once);
                    }
                }
                // More room if there is any, and else fewer tasks. One alone always fits.
                Outcome::Overflowed(wanted) => {
                    self.records_per_workgroup =
                        (wanted + wanted / SPARE_SHARE).div_ceil(tasks.len());
                    if wanted > most_records {
                        at_once = (most_records / self.records_per_workgroup).max(1);
                    }
                    waiting.extend(tasks);
                }
            }
        }
        Ok(())
    }

    /// A driver that ends loops silently leaves some points neither decided nor left.
    fn check_accounts(&self, tasks: &[Task], records: &[Record]) -> Result<(), GpuError> {
        let points_of = |cell: u32| u64::from(self.cells[cell as usize].points);
        let accounted = records.iter().map(|record| match record.finding() {
            Finding::Left { cell } => points_of(cell),
            Finding::Done { points_tested, points_untested, .. } => {
                u64::from(points_tested) + u64::from(points_untested)
            }
            _ => 0,
        });
        let given: u64 = tasks.iter().map(|task| points_of(task.cell)).sum();
        if accounted.sum::<u64>() == given { Ok(()) } else { Err(GpuError::CutShort) }
    }

    fn take(&mut self, tasks: &[Task], records: &[Record], waiting: &mut Vec<Task>) {
        let start = Instant::now();
        for record in records {
            let (task, finding) = (tasks[record.task()], record.finding());
            match finding {
                Finding::Left { cell } => {
                    self.stats.cells_carried_on += 1;
                    waiting.push(Task { cell, ..task });
                }
                Finding::Done { points_tested, .. } => {
                    self.stats.workgroups += 1;
                    self.stats.points_tested += u64::from(points_tested);
                }
                Finding::Doubtful { bits, .. } => {
                    self.stats.points_handed_back += u64::from(bits.count_ones());
                }
                Finding::Covered { .. } | Finding::Inside { .. } => {}
            }
            self.findings[task.shape as usize].add(finding);
        }
        self.stats.read_back_time += start.elapsed();
    }
}
