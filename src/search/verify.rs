//! Which candidates are occurrences.
//!
//! Vectors settle the needle's prefix for a whole block of candidates, at a cost that has a limit however many there
//! are. Where the prefix of a longer needle occurs, [`follow`] compares the rest, and the shift that follows pays for it.

use core::ops::ControlFlow::{self, Break, Continue};

use crate::cost::{COMPARISON, SIEVE};
use crate::hits::Hits;
use crate::kernel::{BLOCK, Block, Direction, Scan, Simd, Spelling, differences, spaced};
use crate::needle::{Needle, Repeats, Shift};

/// The candidates in `block` at which the needle's prefix occurs, and those at which it does not. After one where it
/// does, any within `gap` are neither. A flood of candidates is sieved, and a few are compared.
#[inline(always)]
pub(super) fn prefixes<S: Simd, D: Direction, const FOLD: bool>(
    simd: S,
    needle: &Needle,
    text: &[u8],
    mut block: Block,
    gap: usize,
) -> (u64, u64) {
    let prefix = D::slice(needle.bytes, 0, needle.prefix_len());
    let few = 1 + prefix.len() * SIEVE / COMPARISON / 2;
    let (mut verified, mut refuted) = (0, 0);
    while block.mask != 0 {
        let (window, rest) = (D::slice(text, block.first::<D>(), prefix.len()), D::without_first(block.mask));
        if differences::<S, FOLD>(simd, prefix, window, needle.symbols) != 0 {
            (refuted, block.mask) = (refuted | block.mask ^ rest, rest);
        } else {
            (verified, block) = (verified | block.mask ^ rest, block.from::<D>(block.first::<D>() + gap));
            if gap * few > BLOCK {
                continue;
            }
        }
        if block.mask.count_ones() as usize > few && text.len() >= prefix.len() + BLOCK {
            let spelling = Spelling { bytes: prefix, ..needle.spelling::<D>() };
            let scan = Scan::<S, D, FOLD, 0>::new(simd, spelling, needle.probes::<D>(), text).unwrap();
            let (left, complete) = scan.sieve(block, few);
            (refuted, block.mask) = (refuted | block.mask ^ left, left);
            if complete {
                return (verified | left, refuted);
            }
        }
    }
    (verified, refuted)
}

/// Whether the occurrences of a short needle must be thinned out, because they can overlap and may not.
#[inline(always)]
pub(super) fn is_exclusive(needle: &Needle, overlap: bool) -> bool {
    !overlap && needle.borders != 0
}

/// Reports a block of occurrences of a short needle. If they are [`exclusive`](is_exclusive), those that
/// overlap an earlier one are dropped, and `next` moves to the end of the last. Only a forward search may go on after one.
#[inline(always)]
pub(super) fn report<D: Direction>(
    needle: &Needle,
    mut block: Block,
    exclusive: bool,
    next: &mut usize,
    hits: &mut Hits,
) -> ControlFlow<()> {
    let (len, width) = (needle.bytes.len(), needle.symbols.width);
    if !D::BACKWARD && exclusive {
        block.mask = spaced(block.mask, len, &mut 0);
        if block.mask != 0 {
            *next = block.start + block.mask.ilog2() as usize + len;
        }
    }
    if !D::BACKWARD && (block.mask.count_ones() as usize) < hits.room() {
        hits.report_mask(block.mask, |bit| width.elements(block.start + len + bit));
        return Continue(());
    }
    while block.mask != 0 {
        hits.report(width.elements(block.first::<D>() + len))?;
        block.mask = D::without_first(block.mask);
    }
    Continue(())
}

/// Where a match of a long needle has got to: `matched` bytes agree with those before `cursor`. It may have begun
/// before the text in hand.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub cursor: usize,
    pub matched: usize,
}

/// Extends a match of at least the prefix, and reports the occurrences that it leads to. Returns where it ended, and
/// how many of its last bytes may hold the start of another, or none if it is still going at the end of the text.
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
) -> ControlFlow<(), Option<usize>> {
    let (symbols, len, width) = (needle.symbols, needle.bytes.len(), needle.symbols.width);
    loop {
        let run = symbols.common::<D>(needle.bytes, at.matched, text, at.cursor);
        (at.cursor, at.matched) = (at.cursor + run, at.matched + run);
        let occurs = at.matched == len;
        if occurs {
            hits.report(width.elements(at.cursor))?;
            if !overlap {
                return Continue(Some(0));
            }
        } else if at.cursor == text.len() {
            return Continue(None);
        }
        let period = match repeats.shift(symbols, at.matched) {
            Shift::Period(period) => period,
            Shift::AtLeast(shift) => return Continue(Some(at.matched - shift)),
        };
        if let Some(earlier) = at.cursor.checked_sub(period) {
            // The same shift recurs for as long as the text keeps the period. Reading further than `hits` has room for
            // would be repeated by the next call, at quadratic cost.
            let most = if occurs { hits.room().saturating_mul(period) } else { usize::MAX };
            let ahead = D::slice(text, at.cursor, most.min(text.len() - at.cursor));
            let laps = symbols.common::<D>(text, earlier, ahead, 0) / period;
            if occurs && hits.report_series(width.elements(at.cursor + period), width.elements(period), laps).is_break()
            {
                return Break(());
            }
            at.cursor += laps * period;
            if laps > 0 && !occurs {
                continue;
            }
        }
        at.matched -= period;
    }
}
