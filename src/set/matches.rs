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

/// Counts matches, and keeps as many as fit.
pub(super) struct Tally<'a> {
    pub slots: Slots<'a, Match>,
    pub count: usize,
}

impl Tally<'_> {
    #[inline(always)]
    pub fn add(&mut self, found: Match) {
        self.slots.set(self.count, found);
        self.count += 1;
    }
}
