//! The needles whose lengths lie in some range.

use super::spellings::{WINDOW, leading_run};
use crate::set::needles::Needles;
use crate::set::options::Case;

/// For each length up to the [`WINDOW`] that the filter sees: how many needles have it, and whether one of them begins
/// with a [`RUN`].
pub(super) type Lengths = [(u32, bool); WINDOW + 1];

/// So many equal bytes, such as the blanks that indent a line, are as common in a text as two other bytes are.
const RUN: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Members<'n> {
    needles: Needles<'n>,
    lengths: &'n Lengths,
    pub case: Case,
    pub count: usize,
    /// The lengths of the shortest and the longest, as far as the filter sees them.
    pub shortest: usize,
    pub longest: usize,
}

impl<'n> Members<'n> {
    /// `lengths` is all zero.
    pub fn all(needles: Needles<'n>, case: Case, lengths: &'n mut Lengths) -> Self {
        for needle in needles.iter() {
            let (count, has_run) = &mut lengths[needle.len().min(WINDOW)];
            (*count, *has_run) = (*count + 1, *has_run || leading_run(needle) >= RUN);
        }
        Self { needles, lengths, case, count: 0, shortest: 1, longest: WINDOW }.counted()
    }

    /// Those that are shorter than `length`, and the others.
    pub fn split(self, length: usize) -> (Self, Self) {
        let short = Self { longest: self.longest.min(length.saturating_sub(1)), ..self };
        (short.counted(), Self { shortest: self.shortest.max(length), ..self }.counted())
    }

    #[inline(never)]
    fn counted(self) -> Self {
        let mut all = Self { count: 0, shortest: WINDOW, longest: 0, ..self };
        for (len, count) in self.lengths() {
            (all.count, all.shortest, all.longest) = (all.count + count, all.shortest.min(len), len);
        }
        all
    }

    /// Each length that occurs, shortest first, and how often it does.
    pub fn lengths(&self) -> impl Iterator<Item = (usize, usize)> {
        (self.shortest..self.longest + 1).map(|len| (len, self.lengths[len].0 as usize)).filter(|&(_, count)| count > 0)
    }

    /// Whether one begins with a run of one byte.
    pub fn has_run(&self) -> bool {
        self.lengths().any(|(len, _)| self.lengths[len].1)
    }

    pub fn iter(&self) -> impl Iterator<Item = &'n [u8]> {
        self.needles.iter().filter(|needle| (self.shortest..=self.longest).contains(&needle.len().min(WINDOW)))
    }
}
