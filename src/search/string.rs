//! The search of a C string, whose length is not known.
//!
//! The quick way is one pass that looks for the terminator and the needle's first bytes together. Where false candidates
//! cost too much, or the string is long, the string is measured in steps, and each is searched as a buffer.

use core::ptr;

use super::quick::find_once;
use crate::cost::{COMPARISON, MISPREDICTION, SETUP};
use crate::kernel::{Forward, Isa, Simd, Terminated, find_tip, vectorized};
use crate::steps::find_in_steps;

/// How many of the needle's first bytes make a candidate: two letters of most alphabets in UTF-8.
const TIP: usize = 4;
/// What comparisons may cost before the string is measured. That costs about as much, and spares the rest.
const PATIENCE: usize = SETUP;

/// The address of the first occurrence, or null.
#[inline(always)]
pub(crate) fn find_in_string<const FOLD: bool>(text: Terminated, needle: Terminated) -> *const u8 {
    match Isa::selected() {
        Some(isa) => quick::<FOLD>(isa, text, needle),
        None => measured::<FOLD>(text, needle),
    }
}

vectorized!(
    /// Most strings hold no candidate, so this only looks for the first, and has few registers to save.
    fn quick<S, const FOLD: bool>(simd: S, text: Terminated, needle: Terminated) -> *const u8 {
        if S::COMPACT || FOLD && !S::FASTEST {
            return measured::<FOLD>(text, needle);
        }
        let Some((first, rest)) = needle.split_first() else { return text.as_ptr() };
        let Some((second, rest)) = rest.split_first() else { return whole::<S, FOLD, 1>(simd, text, needle, [first]) };
        if !S::FASTEST {
            return compare_on::<S, FOLD, 2>(simd, text, needle);
        }
        let Some((third, rest)) = rest.split_first() else {
            return whole::<S, FOLD, 2>(simd, text, needle, [first, second]);
        };
        let Some((fourth, _)) = rest.split_first() else {
            return whole::<S, FOLD, 3>(simd, text, needle, [first, second, third]);
        };
        match find_tip::<S, FOLD, TIP>(simd, text, [first, second, third, fourth]) {
            Ok(stop) => stop.candidate().map_or(ptr::null(), |start| compare::<FOLD>(simd, start, needle)),
            Err(rest) => measured::<FOLD>(rest, needle),
        }
    }
);

/// For a needle of at most three bytes, every candidate is an occurrence.
#[inline(always)]
fn whole<S: Simd, const FOLD: bool, const N: usize>(
    simd: S,
    text: Terminated,
    needle: Terminated,
    bytes: [u8; N],
) -> *const u8 {
    find_tip::<S, FOLD, N>(simd, text, bytes).map_or_else(|rest| measured::<FOLD>(rest, needle), |stop| stop.address())
}

vectorized!(
    fn compare<S, const FOLD: bool>(simd: S, text: Terminated, needle: Terminated) -> *const u8 {
        compare_on::<S, FOLD, TIP>(simd, text, needle)
    }
);

/// Compares the needle, which has at least `N` bytes, at the start of `text` and then at each candidate.
#[inline(always)]
fn compare_on<S: Simd, const FOLD: bool, const N: usize>(
    simd: S,
    mut text: Terminated,
    needle: Terminated,
) -> *const u8 {
    let Some((tip, _)) = needle.split_first_chunk() else { unreachable!() };
    let mut spent = 0;
    loop {
        let (mut expected, mut found) = (needle, text);
        while spent < PATIENCE {
            let Some((wanted, more)) = expected.split_first() else { return text.as_ptr() };
            let Some((byte, further)) = found.split_first() else { return ptr::null() };
            if if FOLD { !byte.eq_ignore_ascii_case(&wanted) } else { byte != wanted } {
                break;
            }
            (expected, found, spent) = (more, further, spent + COMPARISON / 4);
        }
        let Some((_, next)) = text.split_first().filter(|_| spent < PATIENCE) else {
            return measured::<FOLD>(text, needle);
        };
        spent += MISPREDICTION;
        text = match find_tip::<S, FOLD, N>(simd, next, tip).map(|stop| stop.candidate()) {
            Ok(Some(candidate)) => candidate,
            Ok(None) => return ptr::null(),
            Err(rest) => return measured::<FOLD>(rest, needle),
        };
    }
}

#[inline(never)]
fn measured<const FOLD: bool>(text: Terminated, needle: Terminated) -> *const u8 {
    let isa = Isa::current();
    find_in_steps(needle.prefixes(isa)(usize::MAX), text.prefixes(isa), find_once::<Forward, FOLD>)
}
