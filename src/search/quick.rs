//! The quick way to one occurrence: find a candidate, and compare it.
//!
//! That is all that most such searches need, and it has nothing to set up. It hands over to the [full](super::full)
//! search once false candidates have cost too much, or once it has gone far enough for that to pay.
//!
//! [`scan_short`] or [`scan_long`] finds a candidate, [`confirm`] compares it, and [`recover`] loops over the candidates
//! after a false one. Each is a function of its own that ends in a tail call, so that it has few registers to save. None
//! leads back to an earlier one, so the stack stays shallow where the compiler keeps the calls.
//!
//! Here `FOLD` selects the general loops, which serve wide elements too. The others take only exact bytes.

use core::borrow::Borrow;

use super::subject::{Subject, Unprepared};
use crate::kernel::{
    BLOCK, Block, Direction, Dispatch, FIRST_PROBES, Forward, Isa, PREFIX, Probing, STEP, Scan, agree, few_candidates,
    vectorized,
};
use crate::needle::Needle;
use crate::shared::cost::{MISPREDICTION, TOLERANCE};
use crate::shared::found::Found;

/// How many false candidates the quick search puts up with.
const PATIENCE: usize = TOLERANCE / MISPREDICTION;

/// The first occurrence in direction `D`. `text` is a whole number of elements.
#[inline(always)]
pub(crate) fn find<D: Direction>(needle: &Needle, text: &[u8]) -> Found {
    let (isa, len) = (needle.symbols.isa, needle.bytes.len());
    if text.len() < needle.short_texts {
        scan_short::<_, D, false>(isa, text, needle)
    } else if !needle.plain && D::BACKWARD {
        // This kind of search is too rare to be worth loops of its own.
        needle.finish::<D, true>(text, 0)
    } else if !needle.plain {
        scan::<_, D, true>(isa, text, needle)
    } else if D::BACKWARD || len > 2 {
        scan_long::<_, D, false>(text, needle, isa)
    } else if len == 2 {
        scan_delimiter::<2>(isa, text, needle)
    } else {
        scan_delimiter::<1>(isa, text, needle)
    }
}

/// The address of the first occurrence in direction `D` of a needle that has not been prepared, or null.
#[inline(always)]
pub(crate) fn find_once<D: Direction, const FOLD: bool>(text: &[u8], needle: &[u8]) -> *const u8 {
    #[cold]
    #[inline(never)]
    fn first_use<D: Direction, const FOLD: bool>(text: &[u8], needle: Unprepared<FOLD>) -> *const u8 {
        scan::<_, D, FOLD>(Isa::current(), text, needle)
    }
    let Some(needle) = Unprepared::<FOLD>::new(needle) else {
        return text.as_ptr().wrapping_add(D::offset(text.len(), 0, 0));
    };
    let Some(isa) = Isa::selected() else { return first_use::<D, FOLD>(text, needle) };
    scan::<_, D, FOLD>(isa, text, needle)
}

#[inline(always)]
fn scan<T: Subject, D: Direction, const FOLD: bool>(isa: Isa, text: &[u8], needle: T) -> T::Result {
    if text.len() < needle.bytes().len() + STEP {
        scan_short::<T, D, FOLD>(isa, text, needle)
    } else {
        scan_long::<T, D, FOLD>(text, needle, isa)
    }
}

vectorized!(
    /// The first occurrence in a text with at most a step of alignments.
    fn scan_short<S, T: Subject, D: Direction, const FOLD: bool>(simd: S, text: &[u8], needle: T) -> T::Result {
        let probes = needle.probes::<D>(false);
        let scan = Scan::<S, D, FOLD, 0>::new(simd, needle.spelling::<D, FOLD>(), probes.borrow(), text);
        if S::MASKED_LOADS && !scan.fits_one_mask() {
            return scan_two_blocks::<T, D, FOLD>(simd, text, needle);
        }
        let Some([early, late]) = scan.short() else { return T::ABSENT };
        conclude::<T, D, FOLD>(simd, text, needle, early.or(late))
    } else {
        needle.finish::<D, FOLD>(text, 0)
    }
);

vectorized!(
    /// The rest of [`scan_short`]. It needs registers that a search by one mask should not have to save.
    fn scan_two_blocks<S, T: Subject, D: Direction, const FOLD: bool>(simd: S, text: &[u8], needle: T) -> T::Result {
        let probes = needle.probes::<D>(false);
        let scan = Scan::<S, D, FOLD, 0>::new(simd, needle.spelling::<D, FOLD>(), probes.borrow(), text);
        assert!(!scan.fits_one_mask());
        let Some([early, late]) = scan.short() else { return T::ABSENT };
        conclude::<T, D, FOLD>(simd, text, needle, early.or(late))
    }
);

vectorized!(
    /// The first occurrence of a needle of `LEN` exact bytes, in a text with at least a block of alignments. A program
    /// that walks from one delimiter to the next waits for each result, and so for every probe.
    fn scan_delimiter<S, const LEN: usize>(simd: S, text: &[u8], needle: &Needle) -> Found {
        let (spelling, probes) = (needle.plain_spelling(), needle.probes::<Forward>());
        let block = Scan::<S, Forward, false, LEN>::new(simd, spelling, probes, text).seek::<LEN>(0, usize::MAX, &mut 0);
        if block.mask == 0 { Found::NONE } else { Found::at(block.first::<Forward>()) }
    } else {
        needle.finish::<Forward, false>(text, 0)
    }
);

/// The first occurrence in a text with at least a block of alignments.
#[inline(never)]
fn scan_long<T: Subject, D: Direction, const FOLD: bool>(text: &[u8], needle: T, isa: Isa) -> T::Result {
    match seek::<T, D, FOLD>(isa, text, needle, 0) {
        Block { start, mask: 0 } => hand_over::<T, D, FOLD>(text, needle, start),
        block => conclude::<T, D, FOLD>(isa, text, needle, block),
    }
}

vectorized!(
    /// The first block of candidates from position `start` on, in a text with at least a block of alignments. If it is
    /// empty, the quick search ends there.
    fn seek<S, T: Subject, D: Direction, const FOLD: bool>(simd: S, text: &[u8], needle: T, start: usize) -> Block {
        let (probes, mut patience) = (needle.probes::<D>(true), PATIENCE);
        let scan = Scan::<S, D, FOLD, FIRST_PROBES>::new(simd, needle.spelling::<D, FOLD>(), probes.borrow(), text);
        match T::HAS_RARE_PROBES {
            true => scan.seek::<2>(start, needle.horizon(), &mut patience),
            false => scan.seek::<FIRST_PROBES>(start, needle.horizon(), &mut patience),
        }
    } else {
        Block { start, mask: 0 }
    }
);

/// Leaves the alignments from `start` on, if there are any, to the full search.
#[inline(always)]
fn hand_over<T: Subject, D: Direction, const FOLD: bool>(text: &[u8], needle: T, start: usize) -> T::Result {
    if start + needle.bytes().len() <= text.len() { needle.finish::<D, FOLD>(text, start) } else { T::ABSENT }
}

/// The first occurrence, given the first block of candidates, which is empty if there are none.
#[inline(always)]
fn conclude<T: Subject, D: Direction, const FOLD: bool>(
    simd: impl Dispatch,
    text: &[u8],
    needle: T,
    block: Block,
) -> T::Result {
    if needle.bytes().len() <= FIRST_PROBES && T::HAS_EXACT_PROBES {
        // Whether a line holds so short a needle cannot be predicted, so this has no branch on it.
        needle.found::<D, FOLD>(block.mask != 0, text, block.first::<D>())
    } else if block.mask == 0 {
        T::ABSENT
    } else if FOLD || needle.bytes().len() > PREFIX {
        recover::<T, D, FOLD>(simd, text, needle, block.first::<D>())
    } else {
        confirm::<T, D>(simd, text, needle, block.first::<D>())
    }
}

vectorized!(
    /// The first occurrence of a short, exact needle from the candidate at position `start` on, which is likely to be one.
    fn confirm<S, T: Subject, D: Direction>(simd: S, text: &[u8], needle: T, start: usize) -> T::Result {
        let (bytes, symbols) = (needle.bytes(), needle.symbols(simd.isa()));
        if agree::<S, false>(simd, bytes, D::slice(text, start, bytes.len()), symbols) {
            return needle.found::<D, false>(true, text, start);
        }
        recover::<T, D, false>(simd, text, needle, start)
    }
);

vectorized!(
    /// As [`confirm`], for any other needle or a false candidate. Those come in floods, so after one it sieves the
    /// next block of alignments, by the stretch of the needle that failed, before it goes back to the probes.
    fn recover<S, T: Subject, D: Direction, const FOLD: bool>(
        simd: S,
        text: &[u8],
        needle: T,
        start: usize,
    ) -> T::Result {
        let (spelling, probes, symbols) =
            (needle.spelling::<D, FOLD>(), needle.probes::<D>(false), needle.symbols(simd.isa()));
        let (len, element, mut start) = (spelling.bytes.len(), spelling.width.size_of(1), start);
        // Then `confirm` has refuted the first candidate, and whatever passes the sieve is an occurrence.
        let sieve_settles = !FOLD && len <= PREFIX && text.len() >= len + BLOCK;
        for round in 0..PATIENCE {
            let agreed =
                if sieve_settles && round == 0 { 0 } else { symbols.common::<D>(spelling.bytes, 0, text, start) };
            if agreed == len {
                return needle.found::<D, FOLD>(true, text, start);
            } else if start + len == text.len() {
                return T::ABSENT;
            }
            start += element;
            let next = if text.len() < len + BLOCK {
                Block { start: 0, mask: all_candidates::<T, D>(text, needle, simd.isa()) }.from::<D>(start)
            } else {
                let skipped = (agreed + element).saturating_sub(PREFIX);
                let rest = D::slice(text, skipped, text.len() - skipped);
                let scan = Scan::<S, D, FOLD, 0>::new(simd, spelling.after::<D>(skipped), probes.borrow(), rest);
                Block { start, mask: scan.sieve(Block { start, mask: scan.boundaries(0) }, 0).0 }
            };
            match next.mask {
                0 if next.start + BLOCK + len > text.len() => return T::ABSENT,
                0 => match seek::<T, D, FOLD>(simd, text, needle, start + BLOCK) {
                    Block { start, mask: 0 } => return hand_over::<T, D, FOLD>(text, needle, start),
                    block => start = block.first::<D>(),
                },
                _ if sieve_settles => return needle.found::<D, FOLD>(true, text, next.first::<D>()),
                _ => start = next.first::<D>(),
            }
        }
        needle.finish::<D, FOLD>(text, start)
    }
);

/// The candidates among at most a block of alignments. If this were inlined, [`recover`] could not make tail calls.
#[inline(never)]
fn all_candidates<T: Subject, D: Direction>(text: &[u8], needle: T, isa: Isa) -> u64 {
    let probes = needle.probes::<D>(false);
    few_candidates::<D>(isa, &Probing { needle: needle.spelling::<D, true>(), probes: probes.borrow(), text })[0].mask
}
