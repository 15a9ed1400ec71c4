//! The search of a C string, whose length is not known.
//!
//! One pass looks for the terminator and for a candidate together, and that settles most words and lines. If the
//! candidate is false, or the string or the needle is long, the string is measured in steps, and each step is searched
//! as a buffer.

use core::ptr;

use super::quick::find_once;
use crate::kernel::{FIRST_PROBES, Forward, Isa, Symbols, Terminated, Width, agree, scan_string, vectorized};
use crate::shared::steps::find_in_steps;

/// The address of the first occurrence, or null.
#[inline(always)]
pub(crate) fn find_in_string<const FOLD: bool>(text: Terminated, needle: Terminated) -> *const u8 {
    let Some(isa) = Isa::selected() else { return measure_and_find::<FOLD>(text, needle) };
    match needle.first_bytes(FIRST_PROBES) {
        [] => text.as_ptr(),
        [_] => find_covered::<FOLD, 1>(isa, text, needle),
        [_, _] => find_covered::<FOLD, 2>(isa, text, needle),
        [_, _, _] => find_covered::<FOLD, 3>(isa, text, needle),
        _ => find_candidate::<FOLD>(isa, text, needle),
    }
}

vectorized!(
    /// For a needle of `LEN` bytes, each of which is a probe, every candidate is an occurrence.
    fn find_covered<S, const FOLD: bool, const LEN: usize>(simd: S, text: Terminated, needle: Terminated) -> *const u8 {
        let Some(bytes) = needle.first_bytes(LEN).first_chunk::<LEN>() else { return ptr::null() };
        match scan_string::<S, FOLD, LEN>(simd, text, bytes) {
            Ok(stop) => stop.address(),
            Err(rest) => measure_and_find::<FOLD>(rest, needle),
        }
    }
);

vectorized!(
    /// Most strings hold no candidate, so this only looks for the first, and has few registers to save.
    fn find_candidate<S, const FOLD: bool>(simd: S, text: Terminated, needle: Terminated) -> *const u8 {
        let Some(bytes @ [_, ..]) = needle.if_short(simd) else { return measure_and_find::<FOLD>(text, needle) };
        match scan_string::<S, FOLD, FIRST_PROBES>(simd, text, bytes).map(|stop| stop.candidate()) {
            Ok(Some((candidate, rest))) => confirm::<FOLD>(simd, rest, needle, candidate, bytes),
            Ok(None) => ptr::null(),
            Err(rest) => measure_and_find::<FOLD>(rest, needle),
        }
    }
);

vectorized!(
    /// The first occurrence in `text`, which begins with `candidate`. `bytes` are the needle's.
    fn confirm<S, const FOLD: bool>(
        simd: S,
        text: Terminated,
        needle: Terminated,
        candidate: &[u8],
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
