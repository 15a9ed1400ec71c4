//! The search of a C string, whose length is not known.
//!
//! The quick way is one pass that looks for the terminator and the needle's first bytes together. Where false candidates
//! cost too much, the string is measured in steps, and each is searched as a buffer.

use core::ptr;

use super::quick::find_once;
use crate::cost::{COMPARISON, MISPREDICTION, TOLERANCE};
use crate::kernel::{Forward, Isa, Simd, Terminated, find_tip, vectorized};
use crate::steps::find_in_steps;

/// The address of the first occurrence, or null.
#[inline(always)]
pub(crate) fn find_in_string<const FOLD: bool>(text: Terminated, needle: Terminated) -> *const u8 {
    match Isa::selected() {
        Some(isa) => quick::<FOLD>(isa, text, needle),
        None => measured::<FOLD>(text, needle),
    }
}

vectorized!(fn quick<; const FOLD: bool>(text: Terminated, needle: Terminated) -> *const u8 = quick_on);

#[inline(always)]
fn quick_on<S: Simd, const FOLD: bool>(simd: S, text: Terminated, needle: Terminated) -> *const u8 {
    const WHOLE: Option<fn(*const u8, Terminated) -> Option<*const u8>> = None;

    if S::COMPACT {
        return measured::<FOLD>(text, needle);
    }
    let Some((first, rest)) = needle.split_first() else { return text.as_ptr() };
    let Some((second, rest)) = rest.split_first() else { return find_tip::<S, FOLD, 1>(simd, text, [first], WHOLE) };
    let Some((third, rest)) = rest.split_first() else {
        return find_tip::<S, FOLD, 2>(simd, text, [first, second], WHOLE);
    };
    let mut spent = 0;
    let compare = |start: *const u8, mut after: Terminated| {
        let mut rest = rest;
        spent += MISPREDICTION;
        loop {
            let Some((expected, more)) = rest.split_first() else { return Some(start) };
            let Some((byte, further)) = after.split_first() else { return Some(ptr::null()) };
            // The fallback reads the text twice, which costs about as much as four probes.
            if spent / 4 > TOLERANCE / 4 + (start.addr() - text.as_ptr().addr()) {
                return Some(measured::<FOLD>(text, needle));
            } else if if FOLD { !byte.eq_ignore_ascii_case(&expected) } else { byte != expected } {
                return None;
            }
            (rest, after, spent) = (more, further, spent + COMPARISON / 4);
        }
    };
    find_tip::<S, FOLD, 3>(simd, text, [first, second, third], Some(compare))
}

#[inline(never)]
fn measured<const FOLD: bool>(text: Terminated, needle: Terminated) -> *const u8 {
    let isa = Isa::current();
    find_in_steps(needle.prefixes(isa)(usize::MAX), text.prefixes(isa), find_once::<Forward, FOLD>)
}
