//! The search of a C string, whose length is not known.
//!
//! The quick way is one pass that looks for the terminator and the needle's first bytes together. Where false candidates
//! cost too much, the string is measured in steps, and each is searched as a buffer.

use core::ptr;

use super::quick::find_once;
use crate::cost::{COMPARISON, MISPREDICTION, TOLERANCE};
use crate::kernel::{Forward, Isa, Simd, Terminated, find_tip, vectorized};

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
    find_in_steps::<FOLD>(needle.prefixes(isa)(usize::MAX), text.prefixes(isa))
}

/// The address of the first occurrence, or null, in a string whose length is found out only a little ahead of the search. `prefix` gives its
/// first so many bytes, or all if there are fewer, and is asked for ever more.
#[inline(always)]
pub(crate) fn find_in_steps<'a, const FOLD: bool>(
    needle: &[u8],
    mut prefix: impl FnMut(usize) -> &'a [u8],
) -> *const u8 {
    /// Enough for most lines and names in one step.
    const FIRST_STEP: usize = 256;
    /// A step is read twice, so it should stay in the cache.
    const MAX_STEP: usize = 128 << 10;
    /// Each step may prepare the needle again, so it must be a multiple of its length to keep the time linear.
    const NEEDLES: usize = 16;

    let (mut start, mut known, mut step) = (0, 0, FIRST_STEP);
    loop {
        let limit = step.max(needle.len().saturating_mul(NEEDLES)).saturating_add(known);
        let text = prefix(limit);
        let address = find_once::<Forward, FOLD>(&text[start..], needle);
        if !address.is_null() || text.len() < limit {
            return address;
        }
        (start, known, step) = (limit - needle.len() + 1, limit, MAX_STEP.min(2 * step));
    }
}
