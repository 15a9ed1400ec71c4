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
use crate::kernel::{BLOCK, Direction, FIRST_PROBES, Isa, PREFIX, Scan, Simd, Symbols, Width, differences, vectorized};
use crate::needle::Needle;

/// How many false candidates the quick search puts up with.
const PATIENCE: usize = TOLERANCE / MISPREDICTION;

/// The first occurrence in direction `D`. `text` is a whole number of elements.
#[inline(always)]
pub(crate) fn find<D: Direction>(needle: &Needle, text: &[u8]) -> Found {
    let Symbols { isa, width, fold } = needle.symbols;
    if fold || width != Width::One {
        seek::<_, D, true, FIRST_PROBES>(isa, text, needle, 0, PATIENCE)
    } else if needle.bytes.len() <= 2 {
        seek::<_, D, false, 2>(isa, text, needle, 0, PATIENCE)
    } else {
        seek::<_, D, false, FIRST_PROBES>(isa, text, needle, 0, PATIENCE)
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
    match (Unprepared::<FOLD>::new(needle), Isa::selected()) {
        (None, _) => text.as_ptr().wrapping_add(D::offset(text.len(), 0, 0)),
        (Some(needle), Some(isa)) => seek::<_, D, FOLD, FIRST_PROBES>(isa, text, needle, 0, PATIENCE),
        (Some(needle), None) => first_use::<D, FOLD>(text, needle),
    }
}

/// The first occurrence from position `start` on, by `N` probes. Fewer than [`FIRST_PROBES`] must cover the needle.
/// Unless it takes `ANY` symbols they are exact bytes, which saves a few steps between one call and the next.
#[inline(always)]
fn seek<T: Subject, D: Direction, const ANY: bool, const N: usize>(
    isa: Isa,
    text: &[u8],
    needle: T,
    start: usize,
    patience: usize,
) -> T::Result {
    match text.len().checked_sub(needle.bytes().len()) {
        Some(last) if last >= BLOCK => scan::<T, D, ANY, N, true>(isa, text, needle, start, patience),
        _ => scan::<T, D, ANY, N, false>(isa, text, needle, start, patience),
    }
}

vectorized!(
    fn scan<T: Subject, D: Direction; const ANY: bool = true, const N: usize = 4, const LONG: bool>(
        text: &[u8], needle: T, start: usize, patience: usize
    ) -> T::Result = scan_on
);

/// [`seek`] in a text that has more than a block of alignments if it is `LONG`, and otherwise at most that.
#[inline(always)]
fn scan_on<S: Simd + Into<Isa>, T: Subject, D: Direction, const ANY: bool, const N: usize, const LONG: bool>(
    simd: S,
    text: &[u8],
    needle: T,
    start: usize,
    mut patience: usize,
) -> T::Result {
    if S::COMPACT {
        return needle.finish::<D, ANY>(text, start);
    }
    let (spelling, probes) = (needle.spelling::<D, ANY>(), needle.probes::<D>());
    let Some(scan) = Scan::<S, D, ANY, N>::new(simd, spelling, &probes, text) else { return T::ABSENT };
    let block = match LONG {
        true if T::HAS_RARE_PROBES => scan.seek::<2>(start, needle.horizon(), &mut patience),
        true => scan.seek::<N>(start, needle.horizon(), &mut patience),
        false => scan.short(start),
    };
    if block.mask == 0 {
        return if LONG && block.start < scan.alignments() {
            needle.finish::<D, ANY>(text, block.start)
        } else {
            T::ABSENT
        };
    }
    if N < FIRST_PROBES || spelling.bytes.len() <= N && T::HAS_EXACT_PROBES {
        return needle.found::<ANY>(text, D::offset(scan.alignments(), block.first::<D>(), 1));
    }
    confirm::<T, D, ANY>(simd.into(), text, needle, block.first::<D>(), patience)
}

vectorized!(
    /// The first occurrence from the candidate at position `start` on.
    fn confirm<T: Subject, D: Direction; const ANY: bool = true>(
        text: &[u8], needle: T, start: usize, patience: usize
    ) -> T::Result = confirm_on
);

#[inline(always)]
fn confirm_on<S: Simd + Into<Isa>, T: Subject, D: Direction, const ANY: bool>(
    simd: S,
    text: &[u8],
    needle: T,
    start: usize,
    patience: usize,
) -> T::Result {
    let (bytes, symbols) = (needle.bytes(), needle.symbols::<ANY>(simd.into()));
    let prefix = D::slice(bytes, 0, bytes.len().min(PREFIX));
    let differs = differences::<S, ANY>(simd, prefix, D::slice(text, start, prefix.len()), symbols) != 0;
    let next = start + symbols.width.size_of(1);
    if !differs && bytes.len() <= PREFIX {
        needle.found::<ANY>(text, D::offset(text.len(), start, bytes.len()))
    } else if !differs || patience == 0 {
        needle.finish::<D, ANY>(text, start)
    } else if next + bytes.len() > text.len() {
        T::ABSENT
    } else {
        seek::<T, D, ANY, FIRST_PROBES>(simd.into(), text, needle, next, patience - 1)
    }
}
