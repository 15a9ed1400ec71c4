//! What every matcher is given for one search.

use core::ops::Range;

use crate::shared::alphabet::Alphabet;

/// A needle that is not empty, and a text or a chunk of one.
pub(super) struct Search<'a, A> {
    pub alphabet: &'a A,
    pub needle: &'a [u8],
    pub needle_len: usize,
    pub text: &'a [u8],
    pub text_len: usize,
    /// Whether an occurrence may start inside the one before it.
    pub overlap: bool,
}

impl<'a, A: Alphabet> Search<'a, A> {
    #[inline]
    pub fn new(alphabet: &'a A, needle: &'a [u8], text: &'a [u8], overlap: bool) -> Self {
        Self { alphabet, needle, needle_len: alphabet.len(needle), text, text_len: alphabet.len(text), overlap }
    }

    /// Whether an occurrence at `start` would end within the text.
    #[inline]
    pub fn fits(&self, start: usize) -> bool {
        start + self.needle_len <= self.text_len
    }

    /// One comparison, of the needle's symbol `index` with the text's symbol `at`.
    #[inline]
    pub fn equal(&self, index: usize, at: usize) -> bool {
        self.alphabet.equal(self.needle, index, self.text, at)
    }

    /// The first symbol of the text from `from` on that equals the needle's first.
    #[inline]
    pub fn next_start(&self, from: usize) -> Option<usize> {
        (from..self.text_len).find(|&at| self.equal(0, at))
    }

    /// Whether `part` of the needle matches when the needle is aligned at `start`. Compares from left to right.
    #[inline]
    pub fn matches(&self, start: usize, part: Range<usize>) -> bool {
        self.alphabet.common_prefix(self.needle, part.start, self.text, start + part.start, part.len()) == part.len()
    }
}

/// The bytes that equal `byte`, for the matchers that index a table by byte. The two may be the same.
#[inline]
pub(super) fn spellings(byte: u8, fold: bool) -> [usize; 2] {
    if fold { [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()] } else { [byte; 2] }.map(usize::from)
}
