//! A filter that lets a search for a long needle skip most of the text unread.
//!
//! A *gram* is a substring of fixed length. The filter holds the needle's first few. Each of that many consecutive
//! alignments puts one of them on the same gram of the text, so if the filter lacks that one, all are ruled out.

use super::byte_set::ByteSet;
use crate::kernel::CASE_BIT;
use crate::shared::cost;

/// In bytes, which is what a handle can spare. A gram has three bits in the word at one of these offsets.
const OFFSETS: usize = 1024;
/// With each this many grams in the filter, one more lookup is needed to keep false alarms under 1%.
const GRAMS_PER_LOOKUP: usize = 700;

/// Words with three bits set. Looking one up takes fewer instructions than making it.
static TRIPLES: [u32; 256] = {
    let mut triples = [0; 256];
    let mut index = 0;
    while index < 256 {
        // Every turn of eight shapes. Their first gaps differ, so no two triples are equal.
        let (first, second) = (1 + index / 32, 9 + index / 32 * 3 % 8);
        triples[index] = (1u32 | 1 << first | 1 << (first + second)).rotate_left(index as u32);
        index += 1;
    }
    triples
};

#[derive(Clone, Copy)]
pub(crate) struct Grams {
    /// The bits that no gram has.
    unused: [u8; OFFSETS + 3],
    /// Those of the whole needle.
    pub bytes: ByteSet,
    count: u16,
    len: u8,
    window: u8,
    /// Setting the case bit of every byte merges more than the letters, which a filter may.
    case: u8,
}

impl Grams {
    pub const EMPTY: Self =
        Self { unused: [u8::MAX; OFFSETS + 3], bytes: ByteSet::ALL, count: 0, len: 0, window: 0, case: 0 };

    /// With more grams, a further lookup costs more than the longer stride saves.
    pub const MAX_COUNT: usize = 3 * GRAMS_PER_LOOKUP;

    /// A gram is one word, or two.
    const SHORT: usize = 8;
    pub const LONG: usize = 16;

    /// Whether a needle has enough grams for the filter to beat the six probes that a text of four letters needs.
    #[inline(always)]
    pub fn can_pay(needle_len: usize) -> bool {
        needle_len >= Self::SHORT + cost::GRAM / 6
    }

    /// Fills an empty filter from a needle for which it [can pay](Self::can_pay).
    #[inline(never)]
    pub fn fill(&mut self, needle: &[u8], fold: bool) {
        self.bytes = ByteSet::of(needle);
        // Long grams are rare even in two-letter text, and in UTF-8, but would leave a short needle few.
        let long = needle.len() >= 8 * Self::LONG || self.bytes.len() < 4;
        let len = if long { Self::LONG } else { Self::SHORT };
        let count = Self::MAX_COUNT.min(needle.len() - len + 1);
        (self.count, self.len, self.case) = (count as u16, len as u8, u8::from(fold) * CASE_BIT);
        self.window = (len * count.div_ceil(GRAMS_PER_LOOKUP)) as u8;
        for gram in needle.windows(len).take(count) {
            let (offset, bits) = hash(gram, self.case);
            let word = self.word(offset) & !bits;
            self.unused[offset..offset + 4].copy_from_slice(&word.to_le_bytes());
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
        self.len.into()
    }

    /// The bytes in the neighbouring grams of a text that are looked up together. They share a cache line, and a branch.
    #[inline(always)]
    pub fn window(&self) -> usize {
        self.window.into()
    }

    /// Whether the filter is quicker than testing so many probes at every alignment.
    #[inline(always)]
    pub fn beats(&self, probes: usize) -> bool {
        self.count() * probes >= cost::GRAM
    }

    /// Zero, unless `gram` is certainly not in the filter. Unless `FOLD`, case must not be ignored.
    #[inline(always)]
    pub fn lacks<const FOLD: bool>(&self, gram: &[u8]) -> u32 {
        let (offset, bits) = hash(gram, if FOLD { self.case } else { 0 });
        bits & self.word(offset)
    }

    #[inline(always)]
    fn word(&self, offset: usize) -> u32 {
        u32::from_le_bytes(*self.unused[offset..].first_chunk().unwrap())
    }
}

/// The offset of a gram's word in the filter, and its bits there.
#[inline(always)]
fn hash(gram: &[u8], case: u8) -> (usize, u32) {
    let case = u64::from(case) * (u64::MAX / 0xff);
    let word = |bytes: &[u8]| u64::from_le_bytes(core::array::from_fn(|at| bytes[at])) | case;
    let (first, last) = (word(gram), word(&gram[gram.len() - 8..]));
    // The first factor is even, so that no bit is lost where a gram's two words are the same.
    let top = first.wrapping_mul(0x5bd1_e996).wrapping_add(last).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 46;
    ((top >> 8) as usize, TRIPLES[usize::from(top as u8)])
}
