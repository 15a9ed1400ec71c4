//! Searches that need no handle. They prepare the needle only if the search turns out long or hard.

use crate::kernel::{Backward, Forward};
use crate::search::find_once;
use crate::shared::steps::find_in_steps;

#[inline(always)]
fn offset_of(address: *const u8, text: &[u8]) -> Option<usize> {
    (!address.is_null()).then(|| address.addr() - text.as_ptr().addr())
}

/// The offset of the first occurrence of `needle` in `text`.
#[inline]
pub fn find(text: &[u8], needle: &[u8]) -> Option<usize> {
    offset_of(find_once::<Forward, false>(text, needle), text)
}

/// The offset of the last occurrence of `needle` in `text`.
#[inline]
pub fn rfind(text: &[u8], needle: &[u8]) -> Option<usize> {
    offset_of(find_once::<Backward, false>(text, needle), text)
}

/// The offset of the first occurrence of `needle` in `text`, with 'A' to 'Z' equal to 'a' to 'z'.
#[inline]
pub fn find_ignore_ascii_case(text: &[u8], needle: &[u8]) -> Option<usize> {
    offset_of(find_once::<Forward, true>(text, needle), text)
}

/// The offset of the first occurrence of `needle` before the first NUL in `text`, as `strstr` gives it for a buffer that
/// holds a C string. The time depends on where the occurrence is, not on where the NUL is.
///
/// ```
/// assert_eq!(thimble::find_before_nul(b"new\0stale", b"w"), Some(2));
/// assert_eq!(thimble::find_before_nul(b"new\0stale", b"stale"), None);
/// ```
pub fn find_before_nul(text: &[u8], needle: &[u8]) -> Option<usize> {
    let mut known = 0;
    let prefix = |limit: usize| {
        let rest = &text[..text.len().min(limit)];
        known = find(&rest[known..], &[0]).map_or(rest.len(), |nul| known + nul);
        &rest[..known]
    };
    offset_of(find_in_steps(needle, prefix, find_once::<Forward, false>), text)
}
