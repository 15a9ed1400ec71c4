//! The quick way to one occurrence: probe, and compare each candidate.
//!
//! That is all that most such searches need, and it has nothing to set up. It hands over to the [full](super::full)
//! search once false candidates have cost too much, or once it has gone far enough for that to pay.

use core::ptr;

use super::full::search_buffer;
use crate::cost::{GRAM, MISPREDICTION, SETUP, TOLERANCE};
use crate::found::Found;
use crate::hits::Hits;
use crate::kernel::{
    BLOCK, Direction, FIRST_PROBES, Isa, PREFIX, Probes, Scan, Simd, Spelling, Symbols, Width, differences, vectorized,
};
use crate::needle::Needle;

enum Attempt {
    Absent,
    /// The offset in bytes.
    At(usize),
    /// There is none before this position.
    Unsure(usize),
}

/// Looks until about `horizon`, by the first `N` probes. If `exact`, those cover the needle.
#[inline(always)]
fn attempt<S: Simd, D: Direction, const FOLD: bool, const N: usize>(
    simd: S,
    needle: Spelling,
    symbols: Symbols,
    (probes, exact): (&Probes, bool),
    text: &[u8],
    horizon: usize,
) -> Attempt {
    if S::COMPACT {
        return Attempt::Unsure(0);
    }
    let Some(scan) = Scan::<S, D, FOLD, N>::new(simd, needle, probes, text) else { return Attempt::Absent };
    let prefix = D::slice(needle.bytes, 0, needle.bytes.len().min(PREFIX));
    let (mut start, mut misses) = (0, 0);
    loop {
        let mut block = scan.seek(start, horizon);
        start = block.start + if block.mask == 0 { 0 } else { BLOCK };
        while block.mask != 0 {
            let position = block.first::<D>();
            if exact {
                return Attempt::At(D::offset(scan.alignments(), position, 1));
            }
            let window = D::slice(text, position, prefix.len());
            let differences = differences::<S, FOLD>(simd, prefix, window, symbols);
            if differences == 0 && needle.bytes.len() <= PREFIX {
                return Attempt::At(D::offset(scan.alignments(), position, 1));
            } else if differences == 0 || misses == TOLERANCE / MISPREDICTION {
                return Attempt::Unsure(position);
            }
            (block.mask, misses) = (D::without_first(block.mask), misses + 1);
        }
        if start >= scan.alignments() {
            return Attempt::Absent;
        } else if start >= horizon {
            return Attempt::Unsure(start);
        }
    }
}

/// The first occurrence in direction `D`. `text` is a whole number of elements.
#[inline(always)]
pub(crate) fn find<D: Direction>(needle: &Needle, text: &[u8]) -> Found {
    let Symbols { isa, width, fold } = needle.symbols;
    if fold || width != Width::One {
        prepared::<D, true, FIRST_PROBES>(isa, needle, text)
    } else if needle.bytes.len() <= 2 {
        prepared::<D, false, 2>(isa, needle, text)
    } else {
        prepared::<D, false, FIRST_PROBES>(isa, needle, text)
    }
}

vectorized!(fn prepared<D: Direction; const ANY: bool, const N: usize>(needle: &Needle, text: &[u8]) -> Found = prepared_on);

/// Unless it takes `ANY` symbols they are exact bytes, which saves a few steps between one call and the next.
#[inline(always)]
fn prepared_on<S: Simd, D: Direction, const ANY: bool, const N: usize>(simd: S, needle: &Needle, text: &[u8]) -> Found {
    let width = if ANY { needle.symbols.width } else { Width::One };
    let spelling = Spelling { width, ..needle.spelling::<D>() };
    let exact = N < FIRST_PROBES || needle.bytes.len() <= N;
    let horizon = if N < FIRST_PROBES { usize::MAX } else { needle.horizon };
    match attempt::<S, D, ANY, N>(simd, spelling, needle.symbols, (needle.probes::<D>(), exact), text, horizon) {
        Attempt::Absent => Found::NONE,
        Attempt::At(offset) => Found::at(width.elements(offset)),
        Attempt::Unsure(start) if ANY && needle.symbols.fold => finish::<D, true>(needle, text, start),
        Attempt::Unsure(start) => finish::<D, false>(needle, text, start),
    }
}

/// The first occurrence from position `start` on, by the full search.
#[inline(never)]
fn finish<D: Direction, const FOLD: bool>(needle: &Needle, text: &[u8], start: usize) -> Found {
    let (width, mut hits) = (needle.symbols.width, Hits::first());
    if let Some(offset) = occurs_at::<D>(needle.symbols, needle.bytes, text, start) {
        return Found::at(width.elements(offset));
    }
    search_buffer::<D, FOLD>(needle, text, start, true, &mut hits);
    let (len, text_len) = (width.elements(needle.bytes.len()), width.elements(text.len()));
    hits.last_end().map_or(Found::NONE, |end| Found::at(D::offset(text_len, end - len, len)))
}

/// The offset of position `start`, if the needle occurs there. Where a long needle's prefix does, it mostly does.
#[inline(always)]
fn occurs_at<D: Direction>(symbols: Symbols, needle: &[u8], text: &[u8], start: usize) -> Option<usize> {
    let occurs =
        symbols.width.round_down(start) == start && symbols.common::<D>(needle, 0, text, start) == needle.len();
    occurs.then(|| D::offset(text.len(), start, needle.len()))
}

/// The address of the first occurrence in direction `D` of a needle that has not been prepared, or null.
#[inline(always)]
pub(crate) fn find_once<D: Direction, const FOLD: bool>(text: &[u8], needle: &[u8]) -> *const u8 {
    // Both ways are tail calls, so the caller saves no registers.
    #[cold]
    #[inline(never)]
    fn first_use<D: Direction, const FOLD: bool>(text: &[u8], needle: &[u8]) -> *const u8 {
        unprepared::<D, FOLD>(Isa::current(), text, needle)
    }
    match Isa::selected() {
        Some(isa) => unprepared::<D, FOLD>(isa, text, needle),
        None => first_use::<D, FOLD>(text, needle),
    }
}

vectorized!(fn unprepared<D: Direction; const FOLD: bool>(text: &[u8], needle: &[u8]) -> *const u8 = unprepared_on);

#[inline(always)]
fn unprepared_on<S: Simd, D: Direction, const FOLD: bool>(simd: S, text: &[u8], needle: &[u8]) -> *const u8 {
    if needle.is_empty() {
        return text.as_ptr().wrapping_add(D::offset(text.len(), 0, 0));
    }
    // Finding the letters takes longer than a few more candidates do, so the probes ignore the case bit of every byte.
    let (spelling, probes) =
        (Spelling { bytes: needle, letters: u64::MAX, width: Width::One }, Probes::spread(needle.len()));
    let symbols = Symbols { isa: Isa::BASELINE, width: Width::One, fold: FOLD };
    let exact = !FOLD && needle.len() <= FIRST_PROBES;
    match attempt::<S, D, FOLD, FIRST_PROBES>(simd, spelling, symbols, (&probes, exact), text, worth_preparing(needle))
    {
        Attempt::Absent => ptr::null(),
        Attempt::At(offset) => text.as_ptr().wrapping_add(offset),
        Attempt::Unsure(start) => prepare_and_finish::<D, FOLD>(text, needle, start),
    }
}

/// The length of text whose search repays preparing `needle`.
#[inline(always)]
fn worth_preparing(needle: &[u8]) -> usize {
    needle.len().saturating_mul(GRAM).saturating_add(SETUP)
}

#[inline(never)]
fn prepare_and_finish<D: Direction, const FOLD: bool>(text: &[u8], bytes: &[u8], start: usize) -> *const u8 {
    let symbols = Symbols { isa: Isa::current(), width: Width::One, fold: FOLD };
    let offset = occurs_at::<D>(symbols, bytes, text, start).or_else(|| {
        let mut needle = Needle::new(bytes, symbols);
        needle.prepare_prefix::<D>();
        if text.len() - start >= worth_preparing(bytes) {
            needle.prepare_grams();
        }
        finish::<D, FOLD>(&needle, text, start).get()
    });
    offset.map_or(ptr::null(), |offset| text.as_ptr().wrapping_add(offset))
}
