//! The second test of a start: whether a needle's first bytes follow, by their hash.
//!
//! A sieve can look at little more than the shortest needle's length. Here needles are put in a few *tiers* by length,
//! and each is filed under the first and the last word of as many bytes as all in its tier have.

use core::array;

use super::members::Members;
use super::sieve::keep;
use super::slots::Slots;
use super::spellings::{Spellings, WINDOW, WORD, leading_run, word, word_mask};
use crate::kernel::BLOCK;
use crate::set::options::Case;

const TIERS: usize = 4;

/// Both words usually lie within so many bytes. The further they reach, the more starts are near the end of a chunk.
const USUAL_SPAN: usize = 48;

/// A start that is too near the end of the text for both words is judged by at most so many of its first bytes.
const CUT: usize = 4;

#[derive(Clone, Copy, Default)]
pub(super) struct Tier {
    /// The bits of the first word that count.
    pub near_mask: u64,
    /// Where the last word lies, and its bits that count.
    pub far: usize,
    pub far_mask: u64,
}

impl Tier {
    #[inline(always)]
    fn key(&self, near: u64, far: u64) -> u64 {
        near & self.near_mask ^ (far & self.far_mask).rotate_left(29)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Prefixes<'a> {
    pub slots: Slots<&'a [u8]>,
    /// Shortest first. The last of `count` is repeated.
    pub tiers: [Tier; TIERS],
    pub count: usize,
    /// The most bytes that count near the end of the text.
    pub cut: usize,
}

/// The tiers' lengths, shortest first.
fn tier_lengths(needles: Members) -> [usize; TIERS] {
    if needles.shortest < WORD {
        // The shortest two that occur, a whole word, and one between.
        let occurring = needles.lengths().fold(0u32, |lengths, (len, _)| lengths | 1 << len.min(WORD));
        let last = occurring.count_ones().saturating_sub(1) as usize;
        let nth = |place: usize| (1..=WORD).filter(|len| occurring >> len & 1 != 0).nth(place.min(last));
        let mut lengths = [0, 1, last / 2 + 1, last].map(|place| nth(place).unwrap_or(WORD));
        // A word is too little if all the longer needles have more, and one begins with a run.
        if needles.iter().any(|needle| leading_run(needle) >= WORD) {
            let longer = needles.split(WORD).1.shortest.min(USUAL_SPAN);
            lengths = lengths.map(|len| if len == WORD { longer } else { len });
        }
        return lengths;
    }
    // One is enough, unless it sees only the run with which a needle begins, such as an indented line's blanks.
    let mut lengths = [needles.shortest.min(USUAL_SPAN); TIERS];
    for tier in 1..TIERS {
        let seen = lengths[tier - 1];
        let unseen = needles.iter().filter(|needle| leading_run(needle) >= seen).map(|needle| needle.len().min(WINDOW));
        let Some(longer) = unseen.filter(|&len| len > seen).min() else { break };
        lengths[tier..].fill(longer);
    }
    lengths
}

/// The key for the first bytes of a needle that the end of the text cuts off.
#[inline(always)]
fn cut_key(near: u64) -> u64 {
    !near
}

impl<'a> Prefixes<'a> {
    #[inline(never)]
    pub fn new(needles: Members, table: &'a mut [u8]) -> Self {
        let (mut slots, lengths, case) = (Slots::new(table), tier_lengths(needles), needles.case);
        let tier_of = |needle: &[u8]| lengths.iter().rposition(|&len| len <= needle.len()).unwrap_or(0);
        let mut tiers = lengths.map(|len| Tier {
            near_mask: word_mask(len.min(WORD), case),
            far: len.saturating_sub(WORD),
            far_mask: if len > WORD { u64::MAX } else { 0 },
        });
        // Two words have too many spellings to file, so the last keeps only the bits that none of them changes.
        for needle in needles.iter().filter(|_| case != Case::Exact && lengths[TIERS - 1] > WORD) {
            let (tier, spellings) = (tier_of(needle), Spellings::of(needle, case));
            let loose = spellings.loose(tiers[tier].far);
            (0..TIERS).filter(|&same| lengths[same] == lengths[tier]).for_each(|same| tiers[same].far_mask &= !loose);
        }

        let cut = needles.shortest.min(CUT);
        for needle in needles.iter() {
            let (tier, spellings) = (tiers[tier_of(needle)], Spellings::of(needle, case));
            let far = spellings.folded(tier.far);
            spellings.words(0, tier.near_mask, &mut |near| slots.insert(tier.key(near, far)));
            for len in 1..=cut {
                spellings.words(0, word_mask(len, case), &mut |near| slots.insert(cut_key(near)));
            }
        }
        let count = 1 + lengths.iter().filter(|&&len| len < lengths[TIERS - 1]).count();
        Self { slots: slots.freeze(), tiers, count, cut }
    }

    /// Those of `starts`, in the first block of `text`, that pass.
    #[inline(always)]
    pub fn refine(&self, text: &[u8], starts: u64) -> u64 {
        let Some(window) = text.first_chunk::<{ BLOCK + WINDOW }>() else { return self.refine_at_edge(text, starts) };
        if starts == u64::MAX && window.iter().fold(0, |others, byte| others | byte ^ window[0]) == 0 {
            // In a run of one byte, one start speaks for all.
            return self.refine_at_edge(text, 1).wrapping_neg();
        }
        match (self.count, self.tiers[TIERS - 1].far) {
            (1, _) => keep(
                starts,
                #[inline(always)]
                |at| self.passes::<1, true>(&window[at..]),
            ),
            (2, _) => keep(
                starts,
                #[inline(always)]
                |at| self.passes::<2, true>(&window[at..]),
            ),
            (_, 0) => keep(
                starts,
                #[inline(always)]
                |at| self.passes::<TIERS, false>(&window[at..]),
            ),
            _ => keep(
                starts,
                #[inline(always)]
                |at| self.passes::<TIERS, true>(&window[at..]),
            ),
        }
    }

    /// The same near the end of the text, which may cut a needle off.
    #[inline(never)]
    pub fn refine_at_edge(&self, text: &[u8], starts: u64) -> u64 {
        let with_room = (text.len() + 1).saturating_sub(self.tiers[TIERS - 1].far + WORD);
        let cut_off = if with_room < BLOCK { starts & u64::MAX << with_room } else { 0 };
        let whole = match self.count {
            1 => keep(starts ^ cut_off, |at| self.passes::<1, true>(&text[at..])),
            _ => keep(starts ^ cut_off, |at| self.passes::<TIERS, true>(&text[at..])),
        };
        whole | keep(cut_off, |at| self.passes_cut_off(&text[at..]))
    }

    /// Tests the first `COUNT` tiers. Unless `FAR`, none has more than one word.
    #[inline(always)]
    fn passes<const COUNT: usize, const FAR: bool>(&self, text: &[u8]) -> bool {
        let near = word(text, 0);
        let mut passes = 0;
        for tier in &self.tiers[..COUNT] {
            let far = if FAR { word(text, tier.far.min(WINDOW - WORD)) } else { 0 };
            passes |= self.slots.contains(tier.key(near, far));
        }
        passes % 2 == 1
    }

    #[inline(always)]
    fn passes_cut_off(&self, text: &[u8]) -> bool {
        // If there are fewer bytes, the last fills the word.
        let filled = || array::from_fn(|at| text[at.min(text.len() - 1)]);
        let near = u64::from(u32::from_le_bytes(text.first_chunk::<CUT>().copied().unwrap_or_else(filled)));
        let mask = word_mask(self.cut.min(text.len()), Case::Exact) & self.tiers[0].near_mask;
        self.slots.contains(cut_key(near & mask)) % 2 == 1
    }
}
