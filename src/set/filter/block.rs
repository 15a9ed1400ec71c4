//! Verdicts on neighbouring starts.

/// The starts that are judged together.
pub(super) const BLOCK: usize = 64;

/// The candidates among the [`BLOCK`] starts before `end`. The highest bit is the last of them.
#[derive(Clone, Copy, Default)]
pub(super) struct Block {
    pub end: usize,
    pub starts: u64,
}

impl Block {
    /// Every start from `start` to `end`, of which there are at most [`BLOCK`].
    pub fn all(start: usize, end: usize) -> Self {
        Self { end, starts: u64::MAX }.since(start)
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

    /// The same verdicts, up to an earlier `end` in the block.
    pub fn until(self, end: usize) -> Self {
        Self { end, starts: self.starts.checked_shl((self.end - end) as u32).unwrap_or(0) }
    }
}
