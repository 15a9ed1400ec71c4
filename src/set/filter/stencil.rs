//! The second test for one needle: all its first bytes, compared in the bits that their spellings share.
//!
//! Most letters have one spelling, or two that differ in one bit. For those the comparison is a proof, and the trie
//! need not be walked.

use core::array;

use super::spellings::{Spellings, WINDOW, WORD, word};
use crate::set::options::Case;
use crate::set::unicode::width_after;

#[derive(Clone, Copy)]
pub(super) struct Stencil {
    /// For each word, the bits that count, and their values.
    pub words: [(u64, u64); WINDOW / WORD],
    pub len: usize,
    /// Whether a text that fits begins with the whole needle.
    pub is_proof: bool,
}

impl Stencil {
    #[inline(never)]
    pub fn new(needle: &[u8], case: Case) -> Self {
        let spellings = Spellings::of(needle, case);
        let words = array::from_fn(|index| {
            let unused = WORD - spellings.len.saturating_sub(index * WORD).min(WORD);
            let fixed = u64::MAX.checked_shr(8 * unused as u32).unwrap_or(0) & !spellings.loose(index * WORD);
            (fixed, spellings.folded(index * WORD) & fixed)
        });
        let mut proven = 0;
        while proven < spellings.len {
            let width = if case == Case::Utf8 { width_after(needle[proven]) } else { 1 };
            if proven + width > WINDOW || (spellings.loose(proven) << (8 * (WORD - width))).count_ones() > 1 {
                break;
            }
            proven += width;
        }
        Self { words, len: spellings.len.div_ceil(WORD), is_proof: proven == needle.len() }
    }

    /// Whether `text` begins as the needle does, if it is long enough to tell.
    #[inline(always)]
    pub fn fits(&self, text: &[u8]) -> Option<bool> {
        let text = text.get(..self.len * WORD)?.chunks_exact(WORD);
        Some(text.zip(&self.words).all(|(bytes, &(fixed, value))| word(bytes, 0) & fixed == value))
    }
}
