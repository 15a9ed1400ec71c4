//! Replacing the occurrences of a pattern.

use core::ffi::c_void;

use super::arguments::{bytes, number, text_room};
use super::pattern::{open, thimble_pattern};

/// Copies `text` to `out`, with each occurrence replaced by the `with_len` elements at `with`. Returns the length of
/// the whole result, or an error.
///
/// Like snprintf, it writes as much as fits in `capacity` elements, but it adds no terminator. If it returns more than
/// `capacity`, the output was cut short. Call it with capacity 0 to learn how much room you need. `out` must not
/// overlap `text` or `with`.
///
/// Occurrences are taken leftmost first and never overlap, whatever the flags. The empty needle occurs before each
/// element and at the end. A result of more than PTRDIFF_MAX bytes gives THIMBLE_ERR_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_replace(
    pattern: *const thimble_pattern,
    text: *const c_void,
    len: usize,
    with: *const c_void,
    with_len: usize,
    out: *mut c_void,
    capacity: usize,
) -> isize {
    // SAFETY: the contract.
    number(|| unsafe {
        let pattern = open(pattern)?;
        let (text, with) = (bytes(text, len, pattern.width)?, bytes(with, with_len, pattern.width)?);
        pattern.replace_into(text, with, text_room(out, capacity, pattern.width)?)
    })
}
