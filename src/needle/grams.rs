//! A filter that lets a search for a long needle skip most of the text unread.
//!
//! A *gram* is a substring of fixed length. The filter holds the needle's first few. Each of that many consecutive
//! alignments puts one of them on the same gram of the text, so if the filter lacks that one, all are ruled out.

use crate::cost;
use crate::kernel::{CASE_BIT, MAX_PROBES};

/// 1 KiB, which is what a handle can spare.
const WORDS: usize = 128;
/// With each this many grams in the filter, one more lookup is needed to keep false alarms under 1%.
const GRAMS_PER_LOOKUP: usize = 700;
/// With more grams, a further lookup costs more than the longer stride saves.
const MAX_GRAMS: usize = 3 * GRAMS_PER_LOOKUP;

/// Words with three bits set. Looking one up takes fewer instructions than making it.
static TRIPLES: [u64; 256] = {
    let mut triples = [0; 256];
    let mut index = 0;
    while index < 256 {
        // No two are rotations of each other, since the third gap is always the longest.
        let (first, second) = (1 + index % 16, 1 + index / 16);
        triples[index] = 1 | 1 << first | 1 << (first + second);
        index += 1;
    }
    triples
};

#[derive(Clone, Copy)]
pub(crate) struct Grams {
    words: [u64; WORDS],
    count: u16,
    len: u8,
    lookups: u8,
}

impl Grams {
    pub const EMPTY: Self = Self { words: [0; WORDS], count: 0, len: 0, lookups: 0 };

    /// The most bytes in a gram.
    pub const LONGEST: usize = 16;

    /// One to two words. Two are rare even in two-letter text, and in UTF-8 with several bytes to a letter, but would
    /// leave a short needle few grams.
    #[inline(always)]
    fn len_for(needle_len: usize) -> usize {
        (needle_len / 4).clamp(8, Self::LONGEST)
    }

    /// Whether a needle has enough grams for the filter to beat the probes on some text.
    #[inline(always)]
    pub fn can_pay(needle_len: usize) -> bool {
        needle_len >= Self::len_for(needle_len) + cost::GRAM / MAX_PROBES
    }

    /// Fills an empty filter from a needle for which it [can pay](Self::can_pay).
    #[inline(never)]
    pub fn fill(&mut self, needle: &[u8], fold: bool) {
        let len = Self::len_for(needle.len());
        let count = MAX_GRAMS.min(needle.len() - len + 1);
        (self.count, self.len, self.lookups) = (count as u16, len as u8, count.div_ceil(GRAMS_PER_LOOKUP) as u8);
        for gram in needle.windows(len).take(count) {
            let (word, bits) = hash(gram, fold);
            self.words[word] |= bits;
        }
    }

    /// How many grams it holds: those at the needle's first offsets.
    #[inline(always)]
    pub fn count(&self) -> usize {
        self.count.into()
    }

    /// The bytes in a gram.
    #[inline(always)]
    pub fn len(&self) -> usize {
        usize::from(self.len).clamp(8, Self::LONGEST)
    }

    /// How many neighbouring grams of a text to look up together. They share a cache line, and a branch.
    #[inline(always)]
    pub fn lookups(&self) -> usize {
        self.lookups.into()
    }

    /// Whether the filter is quicker than testing so many probes at every alignment.
    #[inline(always)]
    pub fn beats(&self, probes: usize) -> bool {
        self.count() * probes >= cost::GRAM
    }

    /// Zero, unless `gram` is certainly not in the filter.
    #[inline(always)]
    pub fn lacks(&self, gram: &[u8], fold: bool) -> u64 {
        let (word, bits) = hash(gram, fold);
        bits & !self.words[word]
    }
}

/// Which word of the filter a gram belongs to, and its bits there.
#[inline(always)]
fn hash(gram: &[u8], fold: bool) -> (usize, u64) {
    // Setting the case bit of every byte merges more than the letters, which a filter may.
    let case = if fold { u64::from_ne_bytes([CASE_BIT; 8]) } else { 0 };
    let (&first, &last) = gram.first_chunk().zip(gram.last_chunk()).unwrap();
    let (first, last) = (u64::from_le_bytes(first) | case, u64::from_le_bytes(last) | case);
    let product = u128::from(first ^ 0x9e37_79b9_7f4a_7c15) * u128::from(last ^ 0xd6e8_feb8_6659_fd93);
    // Only the middle of a product depends on every bit of both factors.
    let (below, above) = (product as u64, (product >> 64) as u32);
    ((below >> 57) as usize, TRIPLES[usize::from((above >> 8) as u8)].rotate_left(above))
}
