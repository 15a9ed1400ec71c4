//! The second test of a start: whether a needle's first bytes follow, by their hash.
//!
//! A sieve can look at little more than the shortest needle's length. Here needles are put in groups by length, and
//! each is filed under as many bytes as all in its group have.

use core::array;

use super::block::Block;
use super::slots::Slots;
use super::spellings::{Spellings, WORD, word, word_mask};
use crate::kernel::BLOCK;
use crate::set::case::Case;
use crate::set::needles::Needles;

/// A slot has a bit for each group. Its others are for starts near the end of the text, with 1 to `CUT` bytes left.
const GROUPS: usize = 4;
const CUT: usize = 4;

/// Both words lie within so many bytes. The further they reach, the more starts are near the end of a chunk.
const SPAN: usize = 48;

#[derive(Clone, Copy)]
pub(super) struct Prefixes<'a> {
    slots: Slots<&'a [u8]>,
    /// The bytes of the first word that count, for each group.
    masks: [u64; GROUPS],
    /// If every needle fills a word, there is one group, and it may take in a second word: the one at `far`.
    long: bool,
    far: usize,
    far_mask: u64,
    /// The most bytes that count near the end of the text.
    cut: usize,
}

/// The groups' lengths: the shortest two that occur, the longest, and one between.
fn group_lengths(needles: Needles) -> [usize; GROUPS] {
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
    pub fn new(needles: Needles, case: Case, shortest: usize, table: &'a mut [u8]) -> Self {
        let (mut slots, lengths, cut) = (Slots::new(table), group_lengths(needles), shortest.min(CUT));
        let masks = array::from_fn(|group| word_mask(lengths[group], case));
        // Two words have too many spellings to file, so the second keeps only the bits that none of them changes.
        let far = shortest.clamp(WORD, SPAN) - WORD;
        let fixed = |needle| !Spellings::of(needle, case).loose(far);
        let far_mask = if far == 0 { 0 } else { needles.iter().fold(u64::MAX, |mask, needle| mask & fixed(needle)) };
        for needle in needles.iter() {
            let spellings = Spellings::of(needle, case);
            let group = lengths.iter().position(|&len| len == lengths[GROUPS - 1] && len <= needle.len());
            let group = group.or(lengths.iter().rposition(|&len| len <= needle.len())).unwrap_or(0);
            let far = if far == 0 { 0 } else { word(needle, far) & far_mask };
            spellings.words(0, masks[group], &mut |near| slots.mark(mix(near, far), group));
            for len in 1..=cut {
                spellings.words(0, word_mask(len, case), &mut |near| slots.mark(near, GROUPS + len - 1));
            }
        }
        Self { slots: slots.freeze(), masks, long: shortest >= WORD, far, far_mask, cut }
    }

    /// Clears the starts that fail, and moves the blocks that still have one to the front. Returns how many those are.
    #[inline(always)]
    pub fn refine_all(&self, text: &[u8], blocks: &mut [Block]) -> usize {
        let mut kept = 0;
        for index in 0..blocks.len() {
            let block = self.refine(text, blocks[index]);
            blocks[kept] = block;
            kept += usize::from(block.starts != 0);
        }
        kept
    }

    #[inline(always)]
    fn refine(&self, text: &[u8], block: Block) -> Block {
        let Some(window) = text.get(block.end.wrapping_sub(BLOCK)..).and_then(<[u8]>::first_chunk::<{ BLOCK + SPAN }>)
        else {
            return self.refine_at_edge(text, block);
        };
        let starts = if self.long {
            keep(block.starts, |at| self.passes_long(&window[at..]))
        } else {
            keep(block.starts, |at| self.passes_short(word(window, at)))
        };
        Block { starts, ..block }
    }

    /// The same for a block that may be near an end of the text.
    #[inline(never)]
    pub fn refine_at_edge(&self, text: &[u8], block: Block) -> Block {
        let place = |at: usize| block.end + at - BLOCK;
        let cut_off = block.since((text.len() + 1).saturating_sub(self.far + WORD)).starts;
        let whole = keep(block.starts ^ cut_off, |at| match self.long {
            true => self.passes_long(&text[place(at)..]),
            false => self.passes_short(word(text, place(at))),
        });
        let starts = whole
            | keep(cut_off, |at| {
                let rest = &text[place(at)..];
                let (near, len) = (short_word(rest), self.cut.min(rest.len()));
                self.slots.get(u64::from(near) & word_mask(len, Case::Exact) & self.masks[0]) >> (GROUPS + len - 1) & 1
                    != 0
            });
        Block { starts, ..block }
    }

    #[inline(always)]
    fn passes_short(&self, near: u64) -> bool {
        (0..GROUPS).fold(0, |bits, group| bits | self.slots.get(near & self.masks[group]) & 1 << group) != 0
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

/// The bits of `starts` whose places pass. It does not branch on the verdicts.
#[inline(always)]
fn keep(mut starts: u64, passes: impl Fn(usize) -> bool) -> u64 {
    let mut kept = 0;
    while starts != 0 {
        let at = starts.trailing_zeros() as usize;
        kept |= u64::from(passes(at)) << at;
        starts &= starts - 1;
    }
    kept
}
