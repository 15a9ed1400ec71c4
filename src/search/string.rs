//! The search of a C string, whose length is not known.
//!
//! It goes in up to three stages, each of which takes longer to set up than the one before. The first two look for the
//! terminator and for a candidate in one pass.
//!
//! 1. [`find_head`] looks for the needle's first bytes. It need not even measure the needle, and settles most words.
//! 2. [`find_candidate`] probes both ends of the needle, which also tells apart needles that begin with blanks or a
//!    common word, and compares the candidate.
//! 3. If that was false, or the string or needle is long, the string is measured and searched as buffers, in steps.

use core::ptr;

use super::quick::find_once;
use crate::kernel::{Forward, HALF, Isa, Symbols, Terminated, agree, scan_string, vectorized};
use crate::shared::steps::find_in_steps;

/// The bytes in a needle's *head*: two letters of most alphabets in UTF-8. Three of them are probed.
const HEAD: usize = 4;

/// The address of the first occurrence, or null.
#[inline(always)]
pub(crate) fn find_in_string<const FOLD: bool>(text: Terminated, needle: Terminated) -> *const u8 {
    let Some(isa) = Isa::selected() else { return measure_and_find::<FOLD>(text, needle) };
    match *needle.first_bytes(HEAD) {
        [] => text.as_ptr(),
        ref head @ [_] => find_head::<FOLD, 1, 1>(isa, text, needle, head),
        ref head @ [_, _] => find_head::<FOLD, 2, 2>(isa, text, needle, head),
        ref head @ [_, _, _] => find_head::<FOLD, 3, 3>(isa, text, needle, head),
        ref head => find_head::<FOLD, HEAD, 3>(isa, text, needle, head),
    }
}

vectorized!(
    /// `head` has `LEN` bytes. If that is less than [`HEAD`], they are the whole needle.
    fn find_head<S, const FOLD: bool, const LEN: usize, const PROBES: usize>(
        simd: S, text: Terminated, needle: Terminated, head: &[u8],
    ) -> *const u8 {
        match scan_string::<S, FOLD, PROBES>(simd, text, &head[..LEN]) {
            // Whether a string holds so short a needle cannot be predicted, so this has no branch on it.
            Ok(stop) if LEN < HEAD => stop.address(),
            Ok(stop) => stop.candidate().map_or(ptr::null(), |(rest, _)| find_candidate::<FOLD>(simd, rest, needle)),
            Err(rest) => measure_and_find::<FOLD>(rest, needle),
        }
    } else {
        measure_and_find::<FOLD>(text, needle)
    }
);

vectorized!(
    fn find_candidate<S, const FOLD: bool>(simd: S, text: Terminated, needle: Terminated) -> *const u8 {
        let bytes = needle.measure(simd, HALF + 1);
        if !(HEAD..=HALF).contains(&bytes.len()) {
            return measure_and_find::<FOLD>(text, needle);
        }
        let symbols = Symbols::bytes(simd.isa(), FOLD);
        match scan_string::<S, FOLD, 4>(simd, text, bytes).map(|stop| stop.candidate()) {
            Ok(None) => ptr::null(),
            Ok(Some((rest, candidate))) if agree::<S, FOLD>(simd, bytes, candidate, symbols) => rest.as_ptr(),
            Ok(Some((rest, _))) | Err(rest) => measure_and_find::<FOLD>(rest, needle),
        }
    }
);

#[inline(never)]
fn measure_and_find<const FOLD: bool>(text: Terminated, needle: Terminated) -> *const u8 {
    let isa = Isa::current();
    find_in_steps(needle.prefixes(isa)(usize::MAX), text.prefixes(isa), find_once::<Forward, FOLD>)
}
