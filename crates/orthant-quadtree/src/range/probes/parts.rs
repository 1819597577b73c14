//! For a shape made of many edges or segments, the lists of those that matter to each cell.
//!
//! A node writes one list for its four cells, and marks each part with the cells that it matters to.
//! A cell then steps through its own marks, so nothing is copied to narrow a list.

use core::ops::Range;

use smallvec::SmallVec;

use crate::kernels::Bits;

/// Pages kept on the stack. More would spare large polygons an allocation, and slow every start.
const INLINE_PAGES: usize = 48;

/// Parts in a page: their marks fill a `u64`.
const PAGE_LEN: usize = 16;
/// The marks of quadrant 0.
const EVERY_FOURTH: u64 = u64::MAX / 0xf;

#[derive(Clone, Copy, Default)]
struct Page {
    parts: [u32; PAGE_LEN],
    /// Bit `4 * i + q` says that part `i` matters to quadrant `q`.
    marks: u64,
}

/// A stack of lists. A walk drops those above the lists that it has yet to read.
#[derive(Clone, Default)]
pub(crate) struct Parts(SmallVec<[Page; INLINE_PAGES]>);

impl Parts {
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn truncate(&mut self, height: usize) {
        self.0.truncate(height);
    }

    /// Adds a list of parts that matter everywhere.
    #[inline(always)]
    pub fn push_list(&mut self, parts: impl Iterator<Item = u32>) -> List {
        let mut writer = Writer::new(self);
        parts.for_each(|part| writer.push(self, part, 1));
        writer.finish(self)
    }
}

/// The parts that matter to one cell.
#[derive(Clone, Copy, Default)]
pub(crate) struct List {
    first_page: usize,
    pages: u32,
    quadrant: u8,
}

impl List {
    /// The list that was written with this one, for another of the four cells.
    #[inline(always)]
    pub fn of_quadrant(self, quadrant: usize) -> Self {
        Self { quadrant: quadrant as u8, ..self }
    }

    #[inline(always)]
    pub fn reader(self) -> Reader {
        let pages = self.first_page..self.first_page + self.pages as usize;
        Reader { pages, quadrant: self.quadrant, page: 0, marks: Bits(0) }
    }
}

/// Steps through a list. It holds no borrow, so that another can be written meanwhile.
pub(crate) struct Reader {
    pages: Range<usize>,
    quadrant: u8,
    page: usize,
    marks: Bits,
}

impl Reader {
    #[inline(always)]
    pub fn next(&mut self, parts: &Parts) -> Option<u32> {
        loop {
            if let Some(bit) = self.marks.next() {
                return Some(parts.0[self.page].parts[bit / 4 % PAGE_LEN]);
            }
            self.page = self.pages.next()?;
            self.marks = Bits(parts.0[self.page].marks >> self.quadrant & EVERY_FOURTH);
        }
    }
}

/// Writes one node's list.
pub(crate) struct Writer {
    first_page: usize,
    page: Page,
    len: usize,
}

impl Writer {
    #[inline(always)]
    pub fn new(parts: &Parts) -> Self {
        Self { first_page: parts.height(), page: Page::default(), len: 0 }
    }

    /// Adds a part for a mask of the four cells, which may be empty.
    #[inline(always)]
    pub fn push(&mut self, parts: &mut Parts, part: u32, cells: u64) {
        if self.len == PAGE_LEN {
            parts.0.push(self.page);
            (self.page.marks, self.len) = (0, 0);
        }
        self.page.parts[self.len % PAGE_LEN] = part;
        self.page.marks |= cells << (4 * self.len);
        self.len += usize::from(cells != 0);
    }

    /// The list of quadrant 0.
    #[inline(always)]
    pub fn finish(self, parts: &mut Parts) -> List {
        parts.0.push(self.page);
        let pages = (parts.height() - self.first_page) as u32;
        List { first_page: self.first_page, pages, quadrant: 0 }
    }
}
