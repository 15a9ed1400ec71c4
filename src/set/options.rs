//! How a set's needles are to be matched.

use crate::Error;

/// The options as C's flags. Saved sets have these too, so the values never change.
pub(crate) mod flag {
    /// It changes nothing for a set.
    pub const NON_OVERLAPPING: u32 = 1;
    pub const ASCII_CASE: u32 = 2;
    pub const UTF8_CASE: u32 = 4;
    pub const COVER: u32 = 8;
    pub const WORDS: u32 = 16;
    pub const EVERY: u32 = 32;
}

/// How a set treats case. Each setting includes the one before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Case {
    #[default]
    Exact,
    Ascii,
    Utf8,
}

impl Case {
    /// How many times as long as its folded form a text can be, as the Kelvin sign is beside `k`.
    #[inline(always)]
    pub fn growth(self) -> usize {
        if self == Self::Utf8 { 3 } else { 1 }
    }
}

/// How to match a set's needles. The default is exact bytes, anywhere in the text, leftmost and then longest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct SetOptions {
    pub(super) case: Case,
    pub(super) cover: bool,
    pub(super) words: bool,
    pub(super) every: bool,
}

impl SetOptions {
    pub(super) const EXACT: Self = Self { case: Case::Exact, cover: false, words: false, every: false };

    /// The defaults.
    pub fn new() -> Self {
        Self::EXACT
    }

    /// Makes 'A' to 'Z' equal 'a' to 'z'.
    pub fn ignore_ascii_case(self) -> Self {
        Self { case: self.case.max(Case::Ascii), ..self }
    }

    /// Ignores the case of all letters, by Unicode's simple case folding. The needles must be UTF-8. Invalid UTF-8 in
    /// the text is skipped.
    pub fn ignore_utf8_case(self) -> Self {
        Self { case: Case::Utf8, ..self }
    }

    /// Marks the bytes of every occurrence that overlaps a match. A stream gives them as
    /// [`Covered`](crate::SetPiece::Covered), and [`replace`](crate::Set::replace) drops them. The matches stay the
    /// same. Use it to mask secrets.
    pub fn cover_overlaps(self) -> Self {
        Self { cover: true, ..self }
    }

    /// Counts an occurrence only if neither the character before it nor the one after it is a word character: a letter,
    /// digit, mark or connector such as `_`, in any script. U+FE0E and U+FE0F, which end many emoji, are not word
    /// characters. The needles must be UTF-8.
    pub fn whole_words(self) -> Self {
        Self { words: true, ..self }
    }

    /// Makes every occurrence of every needle a match, even where they overlap. They come in the order of their ends,
    /// then longest first, then by index. Such a set cannot split, replace or cover.
    pub fn every_occurrence(self) -> Self {
        Self { every: true, ..self }
    }

    /// The fewest [`flag`]s that mean these options.
    pub(crate) fn flags(self) -> u32 {
        let case = match self.case {
            Case::Exact => 0,
            Case::Ascii => flag::ASCII_CASE,
            Case::Utf8 => flag::UTF8_CASE,
        };
        let when = |is_set: bool, flag: u32| if is_set { flag } else { 0 };
        case | when(self.cover, flag::COVER) | when(self.words, flag::WORDS) | when(self.every, flag::EVERY)
    }

    pub(crate) fn from_flags(flags: u32) -> Result<Self, Error> {
        let has = |flag: u32| flags & flag != 0;
        let case = match () {
            _ if has(flag::UTF8_CASE) => Case::Utf8,
            _ if has(flag::ASCII_CASE) => Case::Ascii,
            _ => Case::Exact,
        };
        let options = Self { case, cover: has(flag::COVER), words: has(flag::WORDS), every: has(flag::EVERY) };
        if has(!(options.flags() | flag::ASCII_CASE | flag::NON_OVERLAPPING)) { Err(Error::Flags) } else { Ok(options) }
    }
}
