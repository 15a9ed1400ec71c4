//! What a search finds.

use core::ops::Range;

use crate::kernel::Slots;

/// An occurrence of one of a set's needles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct Match {
    /// Where it begins in the text.
    pub offset: usize,
    /// Its length in the text. Where UTF-8 case is ignored, this may differ from the needle's.
    pub len: usize,
    /// The index of its needle.
    pub needle: usize,
}

impl Match {
    /// Where it lies in the text.
    pub fn range(&self) -> Range<usize> {
        self.offset..self.offset + self.len
    }
}

/// How many matches to find at a time, for a caller that does more with each. They lie on the stack.
pub(in crate::set) const BATCH: usize = if cfg!(small) { 1 } else { 16 };

/// Counts matches, and keeps as many as fit.
pub(in crate::set) struct Tally<'a> {
    slots: Slots<'a, Match>,
    pub count: usize,
    /// The count at which the search stops.
    limit: usize,
}

impl<'a> Tally<'a> {
    /// Takes every match.
    #[inline(always)]
    pub fn all(slots: Slots<'a, Match>) -> Self {
        Self { slots, count: 0, limit: usize::MAX }
    }

    /// Takes matches until `matches` is full.
    #[inline(always)]
    pub fn first(matches: &'a mut [Match]) -> Self {
        Self { limit: matches.len(), ..Self::all(Slots::new(matches)) }
    }

    /// Counts a match, and has it worked out only if there is room to keep it.
    #[inline(always)]
    pub fn add(&mut self, found: impl FnOnce() -> Match) {
        if !self.only_counts() {
            self.slots.set(self.count, found());
        }
        self.count += 1;
    }

    /// Whether further matches matter only by their number, so that they may just be added to the count.
    #[inline(always)]
    pub fn only_counts(&self) -> bool {
        self.count >= self.slots.len()
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.count == self.limit
    }
}
