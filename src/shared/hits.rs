//! Where a search puts the occurrences that it finds.
//!
//! Matchers report an occurrence by its *end*: the index just past its last symbol, in the buffer or chunk being
//! searched. Unlike the start, that never lies in an earlier chunk.

use core::ops::ControlFlow;

use crate::kernel::{Direction, Slots};
use crate::shared::found::Found;

enum Offsets<'a> {
    Buffer(Slots<'a, usize>),
    Stream(Slots<'a, u64>),
}

impl Offsets<'_> {
    #[inline(always)]
    fn len(&self) -> usize {
        match self {
            Self::Buffer(slots) => slots.len(),
            Self::Stream(slots) => slots.len(),
        }
    }

    #[inline(always)]
    fn set(&mut self, index: usize, offset: u64) {
        match self {
            Self::Buffer(slots) => slots.set(index, offset as usize),
            Self::Stream(slots) => slots.set(index, offset),
        }
    }
}

/// Counts occurrences, records their start offsets while there is room, and tells the matcher when to stop.
pub(crate) struct Hits<'a> {
    offsets: Offsets<'a>,
    /// Added to an end, wrapping, this gives the start offset that the caller sees.
    end_to_start: u64,
    /// The count at which the search stops.
    limit: usize,
    count: usize,
    last_end: usize,
}

impl<'a> Hits<'a> {
    /// Takes the first occurrence and stops.
    #[inline]
    pub fn first() -> Self {
        Self { limit: 1, ..Self::counting() }
    }

    /// Takes every occurrence, and records none.
    #[inline]
    pub fn counting() -> Self {
        Self::all(Slots::new(&mut []), 0)
    }

    /// Takes every occurrence in a buffer, and records as many as fit.
    #[inline]
    pub fn all(offsets: Slots<'a, usize>, needle_len: usize) -> Self {
        let end_to_start = (needle_len as u64).wrapping_neg();
        Self { offsets: Offsets::Buffer(offsets), end_to_start, limit: usize::MAX, count: 0, last_end: 0 }
    }

    /// Takes occurrences in a chunk that begins at `position` until `offsets` is full. With no offsets, only counts.
    #[inline]
    pub fn stream(offsets: Slots<'a, u64>, needle_len: usize, position: u64) -> Self {
        let limit = if offsets.len() == 0 { usize::MAX } else { offsets.len() };
        let end_to_start = position.wrapping_sub(needle_len as u64);
        Self { offsets: Offsets::Stream(offsets), end_to_start, limit, count: 0, last_end: 0 }
    }

    /// Reports one occurrence. On `Break` the matcher must stop at `end`.
    #[inline]
    pub fn report(&mut self, end: usize) -> ControlFlow<()> {
        self.offsets.set(self.count, self.end_to_start.wrapping_add(end as u64));
        (self.count, self.last_end) = (self.count + 1, end);
        if self.count == self.limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// Reports an occurrence for each bit of `mask`, lowest first, which `end` turns into where it ends. There must be
    /// [room](Self::room) for more than that.
    #[inline(always)]
    pub fn report_mask(&mut self, mut mask: u64, end: impl Fn(usize) -> usize) {
        /// How many there are cannot be predicted, so this many are written at a time.
        const GROUP: usize = 4;

        let mut next = self.count;
        self.count += mask.count_ones() as usize;
        while next < self.count.min(self.offsets.len()) {
            let mut starts = [0; GROUP];
            for start in &mut starts {
                *start = self.end_to_start.wrapping_add(end(mask.trailing_zeros() as usize) as u64);
                mask &= mask.wrapping_sub(1);
            }
            // Those that are left over land in the last slot, before its own does.
            for index in (0..GROUP).rev() {
                self.offsets.set((next + index).min(self.count - 1), starts[index]);
            }
            next += GROUP;
        }
    }

    /// Reports `count` occurrences, `step` apart, the first of which ends at `end`.
    #[inline]
    pub fn report_series(&mut self, mut end: usize, step: usize, count: usize) -> ControlFlow<()> {
        for left in (1..=count).rev() {
            if self.only_counts() {
                (self.count, self.last_end) = (self.count + left, end + (left - 1) * step);
                break;
            }
            self.report(end)?;
            end += step;
        }
        ControlFlow::Continue(())
    }

    /// Whether further occurrences matter only by their number, so that [`Self::add`] may take them in bulk.
    #[inline]
    pub fn only_counts(&self) -> bool {
        self.limit == usize::MAX && self.count >= self.offsets.len()
    }

    /// Counts occurrences without recording them, or where they end.
    #[inline]
    pub fn add(&mut self, count: usize) {
        self.count += count;
    }

    /// How many more occurrences the search may report.
    #[inline]
    pub fn room(&self) -> usize {
        self.limit - self.count
    }

    /// How many occurrences were reported.
    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    /// Where the occurrence that stopped the search ended.
    #[inline]
    pub fn stopped_at(&self) -> Option<usize> {
        (self.count == self.limit).then_some(self.last_end)
    }

    /// The offset of the latest occurrence that was reported on its own, by a search in direction `D`.
    #[inline]
    pub fn found<D: Direction>(&self, text_len: usize, needle_len: usize) -> Found {
        if self.count == 0 {
            Found::NONE
        } else {
            Found::at(D::offset(text_len, self.last_end - needle_len, needle_len))
        }
    }
}
