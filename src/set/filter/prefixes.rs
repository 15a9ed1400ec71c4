//! The second test of a start: whether a needle's first bytes follow, by their hash.
//!
//! A sieve can look at little more than the shortest needle's length. Here needles are put in tiers by length, and
//! each is filed under as many bytes as all in its tier have.

use core::array;

use super::members::Members;
use super::sieve::keep;
use super::slots::Slots;
use super::spellings::{Spellings, WORD, word, word_mask};
use crate::kernel::BLOCK;
use crate::set::options::Case;

/// A slot has a bit for each tier. Its others are for starts near the end of the text, with 1 to `CUT` bytes left.
const TIERS: usize = 4;
const CUT: usize = 4;

/// Both words lie within so many bytes. The further they reach, the more starts are near the end of a chunk.
const SPAN: usize = 48;

#[derive(Clone, Copy)]
pub(super) struct Prefixes<'a> {
    slots: Slots<&'a [u8]>,
    /// The bytes of the first word that count, for each tier.
    masks: [u64; TIERS],
    /// If every needle fills a word, there is one tier, and it may take in a second word: the one at `far`.
    long: bool,
    far: usize,
    far_mask: u64,
    /// The most bytes that count near the end of the text.
    cut: usize,
}

/// The tiers' lengths: the shortest two that occur, the longest, and one between.
fn tier_lengths(needles: Members) -> [usize; TIERS] {
    let occurring = needles.iter().fold(0u32, |lengths, needle| lengths | 1 << needle.len().min(WORD));
    let last = occurring.count_ones().saturating_sub(1) as usize;
    let nth = |place: usize| (1..=WORD).filter(|len| occurring >> len & 1 != 0).nth(place.min(last)).unwrap_or(WORD);
    [0, 1, last / 2 + 1, last].map(nth)
}

#[inline(always)]
fn mix(near: u64, far: u64) -> u64 {
    near ^ far.rotate_left(29)
}

impl<'a> Prefixes<'a> {
    #[inline(never)]
    pub fn new(needles: Members, table: &'a mut [u8]) -> Self {
        let Members { case, shortest, .. } = needles;
        let (mut slots, lengths, cut) = (Slots::new(table), tier_lengths(needles), shortest.min(CUT));
        let masks = array::from_fn(|tier| word_mask(lengths[tier], case));
        // Two words have too many spellings to file, so the second keeps only the bits that none of them changes.
        let far = shortest.clamp(WORD, SPAN) - WORD;
        let fixed = |needle| !Spellings::of(needle, case).loose(far);
        let far_mask = if far == 0 { 0 } else { needles.iter().fold(u64::MAX, |mask, needle| mask & fixed(needle)) };
        for needle in needles.iter() {
            let spellings = Spellings::of(needle, case);
            let tier = lengths.iter().position(|&len| len == lengths[TIERS - 1] && len <= needle.len());
            let tier = tier.or(lengths.iter().rposition(|&len| len <= needle.len())).unwrap_or(0);
            let far = if far == 0 { 0 } else { word(needle, far) & far_mask };
            spellings.words(0, masks[tier], &mut |near| slots.mark(mix(near, far), tier));
            for len in 1..=cut {
                spellings.words(0, word_mask(len, case), &mut |near| slots.mark(near, TIERS + len - 1));
            }
        }
        Self { slots: slots.freeze(), masks, long: shortest >= WORD, far, far_mask, cut }
    }

    /// Those of `starts`, in the first block of `text`, that pass.
    #[inline(always)]
    pub fn refine(&self, text: &[u8], starts: u64) -> u64 {
        let Some(window) = text.first_chunk::<{ BLOCK + SPAN }>() else { return self.refine_at_edge(text, starts) };
        if starts == u64::MAX && window.iter().fold(0, |others, byte| others | byte ^ window[0]) == 0 {
            // In a run of one byte, one start speaks for all.
            u64::from(self.passes(window)).wrapping_neg()
        } else if self.long {
            keep(starts, |at| self.passes_long(&window[at..]))
        } else {
            keep(starts, |at| self.passes_short(word(window, at)))
        }
    }

    /// The same near the end of the text, which may cut a needle off.
    #[inline(never)]
    pub fn refine_at_edge(&self, text: &[u8], starts: u64) -> u64 {
        let with_room = (text.len() + 1).saturating_sub(self.far + WORD);
        let cut_off = if with_room < BLOCK { starts & u64::MAX << with_room } else { 0 };
        keep(starts ^ cut_off, |at| self.passes(&text[at..])) | keep(cut_off, |at| self.passes_cut_off(&text[at..]))
    }

    #[inline(always)]
    fn passes(&self, text: &[u8]) -> bool {
        if self.long { self.passes_long(text) } else { self.passes_short(word(text, 0)) }
    }

    #[inline(always)]
    fn passes_cut_off(&self, text: &[u8]) -> bool {
        let len = self.cut.min(text.len());
        let near = u64::from(short_word(text)) & word_mask(len, Case::Exact) & self.masks[0];
        self.slots.get(near) >> (TIERS + len - 1) & 1 != 0
    }

    #[inline(always)]
    fn passes_short(&self, near: u64) -> bool {
        (0..TIERS).fold(0, |bits, tier| bits | self.slots.get(near & self.masks[tier]) & 1 << tier) != 0
    }

    #[inline(always)]
    fn passes_long(&self, text: &[u8]) -> bool {
        let far = word(text, self.far.min(SPAN - WORD));
        self.slots.get(mix(word(text, 0) & self.masks[0], far & self.far_mask)) & 1 != 0
    }
}

/// The first [`CUT`] of `bytes`. If there are fewer, the last fills the word.
#[inline(always)]
fn short_word(bytes: &[u8]) -> u32 {
    let filled = || array::from_fn(|at| bytes[at.min(bytes.len() - 1)]);
    u32::from_le_bytes(bytes.first_chunk().copied().unwrap_or_else(filled))
}
