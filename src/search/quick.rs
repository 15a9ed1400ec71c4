//! The quick way to one occurrence: probe, and compare each candidate.
//!
//! That is all that most such searches need, and it has nothing to set up. It hands over to the [full](super::full)
//! search once false candidates have cost too much, or once it has gone far enough for that to pay.
//!
//! Each step is a function of its own that ends in a tail call, so that none has registers to save. Where the compiler
//! keeps the calls, [`PATIENCE`] bounds their depth.

use super::subject::{Subject, Unprepared};
use crate::cost::{MISPREDICTION, TOLERANCE};
use crate::found::Found;
use crate::kernel::{
    BLOCK, Batch, Block, Direction, Dispatch, FIRST_PROBES, Isa, PREFIX, Probing, STEP, Scan, agree, gather, vectorized,
};
#[cfg(has_masks)]
use crate::kernel::{Masked, MaskedLimit};
use crate::needle::Needle;

/// How many false candidates the quick search puts up with.
const PATIENCE: usize = TOLERANCE / MISPREDICTION;
const _: () = assert!(PATIENCE <= 16, "it bounds the depth of calls, and the work before the full search");

/// The first occurrence in direction `D`. `text` is a whole number of elements.
#[inline(always)]
pub(crate) fn find<D: Direction>(needle: &Needle, text: &[u8]) -> Found {
    #[cfg(has_masks)]
    if let Some(masked) = needle.masked.admit(text) {
        return scan_masked::<_, D>(masked, text, needle);
    }
    let (isa, len) = (needle.symbols.isa, needle.bytes.len());
    if !needle.plain {
        seek::<_, D, true, FIRST_PROBES>(isa, text, needle, 0, PATIENCE)
    } else if D::BACKWARD || len > 2 {
        seek::<_, D, false, FIRST_PROBES>(isa, text, needle, 0, PATIENCE)
    } else if len == 2 {
        // A program that walks from one delimiter to the next waits for each result, and so for every probe.
        seek::<_, D, false, 2>(isa, text, needle, 0, PATIENCE)
    } else {
        seek::<_, D, false, 1>(isa, text, needle, 0, PATIENCE)
    }
}

/// The address of the first occurrence in direction `D` of a needle that has not been prepared, or null.
#[inline(always)]
pub(crate) fn find_once<D: Direction, const FOLD: bool>(text: &[u8], needle: &[u8]) -> *const u8 {
    #[cold]
    #[inline(never)]
    fn first_use<D: Direction, const FOLD: bool>(text: &[u8], needle: Unprepared<FOLD>) -> *const u8 {
        seek::<_, D, FOLD, FIRST_PROBES>(Isa::current(), text, needle, 0, PATIENCE)
    }
    let Some(needle) = Unprepared::<FOLD>::new(needle) else {
        return text.as_ptr().wrapping_add(D::offset(text.len(), 0, 0));
    };
    let Some(isa) = Isa::selected() else { return first_use::<D, FOLD>(text, needle) };
    #[cfg(has_masks)]
    if let (Some(masked), false) = (MaskedLimit::new(isa, needle.bytes()).admit(text), FOLD) {
        return scan_masked::<_, D>(masked, text, needle);
    }
    seek::<_, D, FOLD, FIRST_PROBES>(isa, text, needle, 0, PATIENCE)
}

/// The first occurrence of exact bytes, in a text that masked loads take at once.
#[cfg(has_masks)]
#[inline(always)]
fn scan_masked<T: Subject, D: Direction>(masked: Masked, text: &[u8], needle: T) -> T::Result {
    let block = masked.candidates::<D>(needle.bytes(), &needle.probes::<D>(), text);
    conclude::<T, D, false, FIRST_PROBES>(masked.isa(), text, needle, block, PATIENCE)
}

/// The first occurrence from position `start` on, by `N` probes. Fewer than [`FIRST_PROBES`] must cover the needle.
/// Unless it takes `ANY` symbols they are exact bytes, which saves a few steps between one call and the next.
#[inline(always)]
fn seek<T: Subject, D: Direction, const ANY: bool, const N: usize>(
    isa: impl Dispatch,
    text: &[u8],
    needle: T,
    start: usize,
    patience: usize,
) -> T::Result {
    if text.len() < needle.bytes().len() + STEP {
        scan::<T, D, ANY, N, false>(isa, text, needle, start, patience)
    } else {
        scan::<T, D, ANY, N, true>(isa, text, needle, start, patience)
    }
}

vectorized!(
    /// [`seek`] in a text that has more than a step of alignments if it is `LONG`, and otherwise at most that.
    fn scan<S, T: Subject, D: Direction, const ANY: bool, const N: usize = 4, const LONG: bool>(
        simd: S,
        text: &[u8],
        needle: T,
        start: usize,
        patience: usize,
    ) -> T::Result {
        let (spelling, probes, mut patience) = (needle.spelling::<D, ANY>(), needle.probes::<D>(), patience);
        // Only the commonest kinds of search are worth loops of their own.
        let own_loops = if S::FASTEST { !(ANY && D::BACKWARD) } else { LONG && !ANY && !D::BACKWARD };
        let block = if S::COMPACT {
            return needle.finish::<D, ANY>(text, start);
        } else if !own_loops {
            let block = first_block::<T, D>(simd.isa(), text, needle, start);
            if block.mask == 0 && block.start + spelling.bytes.len() <= text.len() {
                return needle.finish::<D, ANY>(text, block.start);
            }
            block
        } else if LONG {
            let Some(scan) = Scan::<S, D, ANY, N>::new(simd, spelling, &probes, text) else { return T::ABSENT };
            let block = match T::HAS_RARE_PROBES && N > 2 {
                true => scan.seek::<2>(start, needle.horizon(), &mut patience),
                false => scan.seek::<N>(start, needle.horizon(), &mut patience),
            };
            if block.mask == 0 {
                return if block.start < scan.alignments() {
                    needle.finish::<D, ANY>(text, block.start)
                } else {
                    T::ABSENT
                };
            }
            block
        } else {
            let Some(scan) = Scan::<S, D, ANY, 0>::new(simd, spelling, &probes, text) else { return T::ABSENT };
            let Some([first, second]) = scan.short(&probes, if ANY { probes.len().max(N) } else { N }) else {
                return T::ABSENT;
            };
            first.from::<D>(start).or(second.from::<D>(start))
        };
        conclude::<T, D, ANY, N>(simd, text, needle, block, patience)
    }
);

/// The first occurrence, given the first candidates by `N` probes.
#[inline(always)]
fn conclude<T: Subject, D: Direction, const ANY: bool, const N: usize>(
    isa: impl Dispatch,
    text: &[u8],
    needle: T,
    block: Block,
    patience: usize,
) -> T::Result {
    let (len, start) = (needle.bytes().len(), block.start + D::first(block.mask));
    if N < FIRST_PROBES || len <= N && T::HAS_EXACT_PROBES {
        // Whether a line holds so short a needle cannot be predicted.
        let offset = if D::BACKWARD { (text.len().wrapping_sub(len)).wrapping_sub(start) } else { start };
        needle.found_if::<ANY>(block.mask != 0, text, offset)
    } else if block.mask == 0 {
        T::ABSENT
    } else if ANY {
        examine::<T, D, ANY>(isa, text, needle, start, patience)
    } else {
        confirm::<T, D>(isa, text, needle, start, patience)
    }
}

/// The first candidates from position `start` on, or an empty block where the scan gave up. It uses the full search's
/// loops.
#[inline(never)]
fn first_block<T: Subject, D: Direction>(isa: Isa, text: &[u8], needle: T, start: usize) -> Block {
    let probing = Probing { needle: needle.spelling::<D, true>(), probes: &needle.probes::<D>(), text };
    let (alignments, mut batch) = ((text.len() + 1).saturating_sub(needle.bytes().len()), Batch::new(1, false));
    let end = gather::<D, true>(isa, &probing, start, alignments.min(needle.horizon()), &mut batch);
    batch.blocks().first().copied().unwrap_or(Block { start: probing.needle.width.round_up(end), mask: 0 })
}

vectorized!(
    /// The first occurrence of exact bytes, from the candidate at position `start` on.
    fn confirm<S, T: Subject, D: Direction>(
        simd: S,
        text: &[u8],
        needle: T,
        start: usize,
        patience: usize,
    ) -> T::Result {
        let (bytes, symbols) = (needle.bytes(), needle.symbols::<false>(simd.isa()));
        if S::FASTEST
            && bytes.len() <= PREFIX
            && agree::<S, false>(simd, bytes, D::slice(text, start, bytes.len()), symbols)
        {
            return needle.found::<false>(text, D::offset(text.len(), start, bytes.len()));
        }
        examine::<T, D, false>(simd, text, needle, start, patience)
    }
);

vectorized!(
    /// The general form of [`confirm`]. False candidates come in floods, so after one it sieves the next block of
    /// alignments, by the stretch of the needle that failed, before it goes back to the probes.
    fn examine<S, T: Subject, D: Direction, const ANY: bool = true>(
        simd: S,
        text: &[u8],
        needle: T,
        start: usize,
        patience: usize,
    ) -> T::Result {
        if S::COMPACT {
            return needle.finish::<D, ANY>(text, start);
        }
        let (spelling, symbols) = (needle.spelling::<D, ANY>(), needle.symbols::<ANY>(simd.isa()));
        let (len, element, mut start, mut patience) = (spelling.bytes.len(), symbols.width.size_of(1), start, patience);
        // Then `confirm` has just refuted the candidate, and the sieve can settle the next.
        let simple = S::FASTEST && !ANY && len <= PREFIX;
        loop {
            let agreed = if simple { 0 } else { symbols.common::<D>(spelling.bytes, 0, text, start) };
            if agreed == len {
                return needle.found::<ANY>(text, D::offset(text.len(), start, len));
            } else if start + len == text.len() {
                return T::ABSENT;
            } else if patience == 0 {
                return needle.finish::<D, ANY>(text, start);
            }
            (start, patience) = (start + element, patience - 1);
            if start + BLOCK + len > text.len() {
                break;
            }
            let skipped = (agreed + element).saturating_sub(PREFIX);
            let (stretch, rest) = (spelling.after::<D>(skipped), D::slice(text, skipped, text.len() - skipped));
            let scan = Scan::<S, D, ANY, 0>::new(simd, stretch, &needle.probes::<D>(), rest).unwrap();
            let (mask, _) = scan.sieve(Block { start, mask: D::boundaries(symbols.width.boundaries(), 0) }, 0);
            start += D::first(mask);
            if mask == 0 {
                break;
            } else if simple {
                return needle.found::<ANY>(text, D::offset(text.len(), start, len));
            }
        }
        seek::<T, D, ANY, FIRST_PROBES>(simd, text, needle, start, patience)
    }
);
