//! Which candidates are occurrences.
//!
//! Vectors settle the needle's prefix for a whole block of candidates, at a cost that has a limit however many there
//! are. Where the prefix of a longer needle occurs, [`follow`] compares the rest, and the shift that follows pays for it.

use crate::kernel::{BLOCK, Block, Direction, Forward, Scan, Spelling, agree, spaced, vectorized};
use crate::needle::{Needle, Repeats, Shift};
use crate::shared::cost::{COMPARISON, SIEVE};
use crate::shared::hits::Hits;

/// Why a search ended early.
pub(super) enum Halt {
    /// So many bytes of a long needle end the text.
    Overhang(usize),
    /// The hits said stop.
    Stopped,
}

/// How many candidates were false, and the position of one.
pub(super) struct Misses {
    pub count: usize,
    pub example: usize,
}

/// How far after an occurrence of a short needle the next may start, as far as the masks must see to that.
#[inline(always)]
pub(super) fn gap(needle: &Needle, overlap: bool) -> usize {
    if overlap || needle.borders == 0 { 1 } else { needle.bytes.len() }
}

/// The positions in a forward `block`, from `next` on, that are `gap` apart. `next` moves that far past the last.
#[inline(always)]
fn thin(block: Block, gap: usize, next: &mut usize) -> u64 {
    let mask = spaced(block.from::<Forward>(*next).mask, gap, &mut 0);
    *next = mask.checked_ilog2().map_or(*next, |last| block.start + last as usize + gap);
    mask
}

vectorized!(
    /// Keeps the candidates in `blocks` at which the needle's prefix occurs, but perhaps not those that may not overlap
    /// an earlier one, or any but the first for a long needle. A flood of them is sieved, and a few are compared.
    pub(super) fn prefixes<S, D: Direction, const FOLD: bool = true>(
        simd: S,
        needle: &Needle,
        text: &[u8],
        blocks: &mut [Block],
        overlap: bool,
    ) -> Misses {
        let (prefix, gap) = (D::slice(needle.bytes, 0, needle.prefix_len()), gap(needle, overlap));
        let few = if text.len() < prefix.len() + BLOCK { BLOCK } else { 1 + prefix.len() * SIEVE / COMPARISON / 2 };
        let (mut misses, mut next) = (Misses { count: 0, example: 0 }, 0);
        for block in blocks {
            let (mut left, mut verified, mut refuted) = (block.from::<D>(next), 0, 0);
            while left.mask != 0 {
                let (position, rest) = (left.first::<D>(), D::without_first(left.mask));
                if !agree::<S, FOLD>(simd, prefix, D::slice(text, position, prefix.len()), needle.symbols) {
                    (refuted, left.mask) = (refuted | left.mask ^ rest, rest);
                } else {
                    (verified, next) = (verified | left.mask ^ rest, position + gap);
                    left = left.from::<D>(if needle.is_short() { next } else { usize::MAX });
                    // Then a few more occurrences would settle the block.
                    if gap * few > BLOCK {
                        continue;
                    }
                }
                if left.mask.count_ones() as usize > few {
                    let spelling = Spelling { bytes: prefix, ..needle.spelling::<D>() };
                    let scan = Scan::<S, D, FOLD, 0>::new(simd, spelling, needle.probes::<D>(), text);
                    let (passed, complete) = scan.sieve(left, few);
                    (refuted, left.mask) = (refuted | left.mask ^ passed, passed);
                    if complete {
                        verified |= if gap > 1 { thin(left, gap, &mut next) } else { passed };
                        break;
                    }
                }
            }
            block.mask = verified;
            // No probe would have spared the visit to a block that has an occurrence.
            if verified == 0 && refuted != 0 {
                misses = Misses {
                    count: misses.count + refuted.count_ones() as usize,
                    example: block.start + D::first(refuted),
                };
            }
        }
        misses
    }
);

/// Reports the occurrences of a short needle in `blocks`. Without `overlap`, returns the position before which no
/// further one may start. Only a forward search may go on after one.
#[inline(always)]
pub(super) fn report<D: Direction>(
    needle: &Needle,
    blocks: &[Block],
    overlap: bool,
    hits: &mut Hits,
) -> Result<usize, Halt> {
    if !D::BACKWARD {
        return report_forward(needle.symbols.isa, needle, blocks, gap(needle, overlap), hits);
    }
    let Some(block) = blocks.iter().find(|block| block.mask != 0) else { return Ok(0) };
    let _ = hits.report(needle.symbols.width.elements(block.first::<D>() + needle.bytes.len()));
    Err(Halt::Stopped)
}

vectorized!(
    /// It handles no vectors, but gains from the bit instructions that come with them.
    fn report_forward<S>(_: S, needle: &Needle, blocks: &[Block], gap: usize, hits: &mut Hits) -> Result<usize, Halt> {
        let (len, width, mut next) = (needle.bytes.len(), needle.symbols.width, 0);
        // Where the first two blocks lie far apart, most have one occurrence, and a loop over those is predictable.
        let crowded =
            hits.only_counts() || matches!(blocks, [first, second, ..] if second.start - first.start <= 2 * BLOCK);
        for &block in blocks {
            let (mut mask, end) = (block.mask, |bit: usize| width.elements(block.start + len + bit));
            if gap > 1 {
                mask = thin(block, gap, &mut next);
            }
            if crowded && (mask.count_ones() as usize) < hits.room() {
                hits.report_mask(mask, end);
                continue;
            }
            while mask != 0 {
                if hits.report(end(Forward::first(mask))).is_break() {
                    return Err(Halt::Stopped);
                }
                mask = Forward::without_first(mask);
            }
        }
        Ok(next)
    }
);

/// Where a match of a long needle has got to: `matched` bytes agree with those before `cursor`. It may have begun
/// before the text in hand.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub cursor: usize,
    pub matched: usize,
}

/// Extends a match of at least the prefix, and reports the occurrences that it leads to. Leaves `at` where it ended,
/// and returns how many of its last bytes may hold the start of another.
///
/// That is at most a fixed fraction of what was read, so the bytes that are read again add up to a multiple of the text.
#[inline(never)]
pub(super) fn follow<D: Direction>(
    needle: &Needle,
    repeats: &Repeats,
    text: &[u8],
    at: &mut Match,
    overlap: bool,
    hits: &mut Hits,
) -> Result<usize, Halt> {
    let (symbols, len, width) = (needle.symbols, needle.bytes.len(), needle.symbols.width);
    loop {
        let run = symbols.common::<D>(needle.bytes, at.matched, text, at.cursor);
        (at.cursor, at.matched) = (at.cursor + run, at.matched + run);
        let occurs = at.matched == len;
        if occurs {
            if hits.report(width.elements(at.cursor)).is_break() {
                return Err(Halt::Stopped);
            } else if !overlap {
                return Ok(0);
            }
        } else if at.cursor == text.len() {
            return Err(Halt::Overhang(at.matched));
        }
        let period = match repeats.shift(symbols, at.matched) {
            Shift::Period(period) => period,
            Shift::AtLeast(shift) => return Ok(at.matched - shift),
        };
        if let Some(earlier) = at.cursor.checked_sub(period) {
            // The same shift recurs for as long as the text keeps the period. Reading further than `hits` has room for
            // would be repeated by the next call, at quadratic cost.
            let most = if occurs { hits.room().saturating_mul(period) } else { usize::MAX };
            let ahead = D::slice(text, at.cursor, most.min(text.len() - at.cursor));
            let laps = symbols.common::<D>(text, earlier, ahead, 0) / period;
            if occurs && hits.report_series(width.elements(at.cursor + period), width.elements(period), laps).is_break()
            {
                return Err(Halt::Stopped);
            }
            at.cursor += laps * period;
            if laps > 0 && !occurs {
                continue;
            }
        }
        at.matched -= period;
    }
}
