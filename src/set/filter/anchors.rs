//! The first and quickest test: a set of bytes, of which every needle has one near its start.
//!
//! Those bytes are the *anchors*, and are chosen to be rare. Text that has none is skipped as `memchr` would skip it.
//! That settles most lines if the needles have a rare byte, and all of a text in another script. If every needle is one
//! byte, the anchors are the needles, and no other test is needed.

use core::{array, mem};

use super::irregular::Irregular;
use super::members::Members;
use super::sieve::{load, shuffles};
use super::spellings::Spellings;
use crate::kernel::{BLOCK, Dispatch, Isa, Simd, nonzero_lanes, prefetch, vectorized};
use crate::shared::ranks::RANKS;

/// A needle's anchor is among its first so many bytes. So the block that begins that far before an anchor includes it.
const NEAR: usize = BLOCK;

/// A long search takes so many bytes at a time.
const ROUND: usize = 4 * BLOCK;

/// How far ahead the text is asked for.
const PREFETCH: usize = 1024;

/// Two tables, for the low nibble and the high one. A byte is an anchor if its entries share a bit. Each bit stands for
/// one value of the high nibble, so this holds any bytes that have eight of those.
pub(super) type Rows = [[u8; 16]; 2];

#[derive(Clone, Copy)]
pub(super) struct Anchors {
    pub rows: [Rows; 2],
    /// How many of `rows` are in use. With none, nothing is skipped.
    pub count: u8,
    /// If no two anchors have the same low nibble: the anchor for each, or a byte with another. That takes half the
    /// work of `rows`.
    pub by_low: [u8; 16],
    pub has_by_low: bool,
    /// The furthest offset of an anchor in its needle.
    pub reach: u8,
}

/// About how many bytes of text lie between two of `byte`, in a unit of its own.
fn rarity(byte: u8) -> u32 {
    (272 - u32::from(RANKS[usize::from(byte)])).pow(3) / 1024
}

/// Says for each byte whether it is an anchor, and how far into its needle one may lie. A needle that has none yet adds
/// its best byte: one that is rare in texts, and common in the needles.
#[inline(never)]
fn choose(needles: Members, irregular: &Irregular) -> ([bool; 256], usize) {
    /// So many needles show well enough which bytes they share.
    const SAMPLE: usize = 64;

    let near = || needles.iter().map(|needle| &needle[..needle.len().min(NEAR)]);
    // How many have each byte, and how many have bytes within ASCII and beyond it. A text often lacks one kind.
    let (mut sharing, mut kinds) = ([1u8; 256], [1u32; 2]);
    for needle in near().take(SAMPLE) {
        kinds[0] += u32::from(needle.iter().any(u8::is_ascii));
        kinds[1] += u32::from(!needle.is_ascii());
        let mut seen = [false; 256];
        for byte in needle.iter().map(|&byte| usize::from(byte)) {
            sharing[byte] += u8::from(!mem::replace(&mut seen[byte], true));
        }
    }
    let worth = |byte: u8| rarity(byte) * u32::from(sharing[usize::from(byte)]) * kinds[usize::from(byte / 128)];

    // An irregular letter moves the anchor that follows it, so it has an anchor of its own.
    let (mut chosen, mut reach) = ([false; 256], 0);
    irregular.leads().for_each(|lead| chosen[usize::from(lead)] = true);
    for (needle, near) in needles.iter().zip(near()) {
        let known = near.iter().position(|&byte| chosen[usize::from(byte)]);
        let at = known.or_else(|| (0..near.len()).rev().max_by_key(|&at| worth(near[at]))).unwrap_or(0);
        Spellings::of(needle, needles.case).bytes(at).for_each(|byte| chosen[usize::from(byte)] = true);
        reach = reach.max(at);
    }
    (chosen, reach)
}

impl Anchors {
    pub const NONE: Self = Self { rows: [[[0; 16]; 2]; 2], count: 0, by_low: [0; 16], has_by_low: false, reach: 0 };

    #[inline(never)]
    pub fn of(isa: Isa, needles: Members, irregular: &Irregular) -> Self {
        if !shuffles(isa) {
            return Self::NONE;
        }
        let (chosen, reach) = choose(needles, irregular);
        let (mut rows, mut used) = (Self::NONE.rows, 0usize);
        for (high, lows) in chosen.chunks_exact(16).enumerate().filter(|(_, lows)| lows.contains(&true)) {
            let ([by_low, by_high], bit) = (&mut rows[used / 8], used % 8);
            by_low.iter_mut().zip(lows).for_each(|(entry, &is_anchor)| *entry |= u8::from(is_anchor) << bit);
            (by_high[high], used) = (1 << bit, used + 1);
        }
        let (mut by_low, mut has_by_low) = (array::from_fn(|low| !low as u8), used <= 8);
        for byte in (0..=u8::MAX).filter(|&byte| chosen[usize::from(byte)]) {
            has_by_low &= mem::replace(&mut by_low[usize::from(byte % 16)], byte) % 16 != byte % 16;
        }
        Self { rows, count: used.div_ceil(8) as u8, by_low, has_by_low, reach: reach as u8 }
    }

    /// The first block of `text` that has anchors, as its offset and a bit for each. If there is none, it is the
    /// text's end. Where nothing can be skipped, the first byte stands for an anchor.
    #[inline(always)]
    pub fn find<S: Simd + Dispatch>(&self, simd: S, text: &[u8]) -> (usize, u64) {
        if !S::SHUFFLES || self.count == 0 {
            return (0, 1);
        }
        // The next line usually follows this one, and a processor does not foresee that from masked loads.
        prefetch(text.as_ptr().wrapping_add(PREFETCH));
        let (first, rows) = (&text[..text.len().min(BLOCK)], &self.rows[..self.count.min(2).into()]);
        let anchors = nonzero_lanes(
            simd,
            first,
            #[inline(always)]
            |bytes| test(simd, rows, bytes),
        );
        match anchors {
            0 if text.len() <= BLOCK => (text.len(), 0),
            0 if self.has_by_low => find_later::<1, true>(simd, self, text),
            0 if self.count == 1 => find_later::<1, false>(simd, self, text),
            0 => find_later::<2, false>(simd, self, text),
            _ => (0, anchors),
        }
    }
}

/// Not zero in the lanes that hold an anchor.
#[inline(always)]
fn test<S: Simd>(simd: S, rows: &[Rows], bytes: S::Vector) -> S::Vector {
    let [low, high] = &rows[0];
    let any = simd.and(simd.by_low_nibble(low, bytes), simd.by_high_nibble(high, bytes));
    let Some([low, high]) = rows.get(1) else { return any };
    simd.or(any, simd.and(simd.by_low_nibble(low, bytes), simd.by_high_nibble(high, bytes)))
}

vectorized!(
    /// As [`Anchors::find`], for a text whose first block has none and is not its last.
    fn find_later<S, const COUNT: usize, const BY_LOW: bool>(simd: S, all: &Anchors, text: &[u8]) -> (usize, u64) {
        assert!(S::SHUFFLES && text.len() > BLOCK);
        let (rows, mut at) = (&all.rows[..COUNT], BLOCK);
        if text.len() > BLOCK + ROUND {
            // A load that spans two cache lines costs double.
            at -= text.as_ptr().addr() % BLOCK;
            for round in text[at..].chunks_exact(ROUND) {
                let (mut any, mut equal) = (simd.splat(0), simd.eq(simd.splat(0), simd.splat(1)));
                for block in round.chunks_exact(BLOCK) {
                    prefetch(block.as_ptr().wrapping_add(PREFETCH));
                    let bytes = load::<S, false>(simd, block, 0);
                    any = simd.or(any, test(simd, rows, bytes));
                    equal = simd.either(equal, simd.eq(simd.by_low_nibble(&all.by_low, bytes), bytes));
                }
                let has_anchor = if BY_LOW { simd.any(equal) } else { simd.nonzero(any) != 0 };
                if has_anchor {
                    break;
                }
                at += ROUND;
            }
        }
        while at < text.len() {
            // The last block overlaps the one before.
            let from = at.min(text.len() - BLOCK);
            match simd.nonzero(test(simd, rows, load::<S, false>(simd, &text[from..][..BLOCK], 0))) >> (at - from) {
                0 => at += BLOCK,
                anchors => return (at, anchors),
            }
        }
        (text.len(), 0)
    }
);
