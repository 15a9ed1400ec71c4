//! Verdicts on neighbouring starts.

use crate::kernel::BLOCK;

/// The candidates among the [`BLOCK`] starts before `end`. The highest bit is the last of them.
#[derive(Clone, Copy, Default)]
pub(in crate::set) struct Block {
    pub end: usize,
    pub starts: u64,
}

impl Block {
    /// Every start from `start` to `end`, or as many as a block holds.
    pub fn all(start: usize, end: usize) -> Self {
        Self { end: end.min(start + BLOCK), starts: u64::MAX }.since(start)
    }

    /// The first candidate, or `end` if there is none.
    #[inline(always)]
    pub fn first(self) -> usize {
        self.end + self.starts.trailing_zeros() as usize - BLOCK
    }

    /// Without the starts before `start`.
    #[inline(always)]
    pub fn since(self, start: usize) -> Self {
        let dropped = (start + BLOCK).saturating_sub(self.end);
        Self { starts: if dropped < BLOCK { self.starts & u64::MAX << dropped } else { 0 }, ..self }
    }

    /// Without the starts from `start` on.
    #[inline(always)]
    pub fn before(self, start: usize) -> Self {
        Self { starts: self.starts ^ self.since(start).starts, ..self }
    }

    /// The same verdicts, with the starts from `end` on left to be judged.
    #[inline(always)]
    pub fn until(self, end: usize) -> Self {
        match self.end.checked_sub(end) {
            Some(dropped) => Self { end, starts: self.starts.checked_shl(dropped as u32).unwrap_or(0) },
            None => self,
        }
    }
}
