//! The needles whose lengths lie in some range.

use super::spellings::WINDOW;
use crate::set::needles::Needles;
use crate::set::options::Case;

#[derive(Clone, Copy)]
pub(super) struct Members<'n> {
    needles: Needles<'n>,
    pub case: Case,
    pub count: usize,
    /// The lengths of the shortest and the longest, up to the [`WINDOW`] that the filter sees.
    pub shortest: usize,
    pub longest: usize,
}

impl<'n> Members<'n> {
    pub fn all(needles: Needles<'n>, case: Case) -> Self {
        Self { needles, case, count: 0, shortest: 1, longest: WINDOW }.counted()
    }

    /// Those that are shorter than `length`, and the others.
    pub fn split(self, length: usize) -> (Self, Self) {
        let short = Self { longest: self.longest.min(length.saturating_sub(1)), ..self };
        (short.counted(), Self { shortest: self.shortest.max(length), ..self }.counted())
    }

    #[inline(never)]
    fn counted(self) -> Self {
        self.iter().map(|needle| needle.len().min(WINDOW)).fold(
            Self { count: 0, shortest: WINDOW, longest: 0, ..self },
            |all, len| Self {
                count: all.count + 1,
                shortest: all.shortest.min(len),
                longest: all.longest.max(len),
                ..all
            },
        )
    }

    pub fn iter(&self) -> impl Iterator<Item = &'n [u8]> {
        self.needles.iter().filter(|needle| (self.shortest..=self.longest).contains(&needle.len().min(WINDOW)))
    }
}
