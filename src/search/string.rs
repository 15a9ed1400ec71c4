//! The search of a C string, whose length is not known.
//!
//! One pass looks for the terminator and for a candidate together, and that settles most words and lines. If the
//! candidate is false, or the string or the needle is long, the string is measured in steps, and each step is searched
//! as a buffer.

use core::ptr;

use super::quick::find_once;
use crate::kernel::{
    BLOCK, Dispatch, FIRST_PROBES, Forward, HALF, Isa, Rest, Stop, StringScan, Symbols, Terminated, Width, agree,
    vectorized,
};
use crate::shared::steps::find_in_steps;

/// How far the single pass goes. Beyond that it is quicker to find the terminator first.
const REACH: usize = 2048;

/// The address of the first occurrence, or null.
#[inline(always)]
pub(crate) fn find_in_string<const FOLD: bool>(text: Terminated, needle: Terminated) -> *const u8 {
    let Some(isa) = Isa::selected() else { return measure_and_find::<FOLD>(text, needle) };
    match needle.first_bytes(3) {
        [] => text.as_ptr(),
        first @ [_] => scan_start::<FOLD, 1>(isa, text, needle, first),
        first @ [_, _] if !FOLD => scan_start::<FOLD, 2>(isa, text, needle, first),
        first => scan_start::<FOLD, FIRST_PROBES>(isa, text, needle, first),
    }
}

vectorized!(
    /// Most strings end in their first vector, so that has a function of its own, with few registers to save. With fewer
    /// `PROBES` than [`FIRST_PROBES`], the needle has that many bytes, and they are `first`.
    fn scan_start<S, const FOLD: bool, const PROBES: usize>(
        simd: S,
        text: Terminated,
        needle: Terminated,
        first: &[u8],
    ) -> *const u8 {
        let bytes = if PROBES < FIRST_PROBES { &first[..PROBES] } else { needle.measure(simd, BLOCK) };
        if !(PROBES.min(2)..=HALF).contains(&bytes.len()) {
            return measure_and_find::<FOLD>(text, needle);
        }
        match StringScan::<S, FOLD, PROBES>::new(simd, bytes).start(text) {
            Ok(stop) => conclude::<FOLD, PROBES>(simd, stop, needle, bytes),
            Err(rest) => scan_rest::<FOLD, PROBES>(simd, rest, needle, bytes),
        }
    } else {
        measure_and_find::<FOLD>(text, needle)
    }
);

vectorized!(
    fn scan_rest<S, const FOLD: bool, const PROBES: usize>(
        simd: S,
        rest: Rest,
        needle: Terminated,
        bytes: &[u8],
    ) -> *const u8 {
        let bytes = if PROBES < FIRST_PROBES { &bytes[..PROBES] } else { bytes };
        let (scan, mut rest) = (StringScan::<S, FOLD, PROBES>::new(simd, bytes), rest);
        // A needle of one byte is found no faster in a buffer.
        for _ in 0..if PROBES == 1 { usize::MAX } else { REACH / BLOCK } {
            match scan.resume(rest) {
                Ok(stop) => return conclude::<FOLD, PROBES>(simd, stop, needle, bytes),
                Err(further) => rest = further,
            }
        }
        measure_and_find::<FOLD>(rest.for_needle(bytes.len()), needle)
    }
);

#[inline(always)]
fn conclude<const FOLD: bool, const PROBES: usize>(
    simd: impl Dispatch,
    stop: Stop,
    needle: Terminated,
    bytes: &[u8],
) -> *const u8 {
    // Then every byte is a probe. Whether a string holds so short a needle cannot be predicted.
    if bytes.len() <= PROBES {
        return stop.address();
    }
    stop.candidate().map_or(ptr::null(), |(text, candidate)| confirm::<FOLD>(simd, text, candidate, needle, bytes))
}

vectorized!(
    /// The first occurrence in `text`, which begins with `candidate`.
    fn confirm<S, const FOLD: bool>(
        simd: S,
        text: Terminated,
        candidate: &[u8],
        needle: Terminated,
        bytes: &[u8],
    ) -> *const u8 {
        let symbols = Symbols { isa: simd.isa(), width: Width::One, fold: FOLD };
        if agree::<S, FOLD>(simd, bytes, candidate, symbols) {
            text.as_ptr()
        } else {
            measure_and_find::<FOLD>(text, needle)
        }
    }
);

#[inline(never)]
fn measure_and_find<const FOLD: bool>(text: Terminated, needle: Terminated) -> *const u8 {
    let isa = Isa::current();
    find_in_steps(needle.prefixes(isa)(usize::MAX), text.prefixes(isa), find_once::<Forward, FOLD>)
}
