//! Calls in the manner of libc, which need no handle.

use core::ffi::{c_char, c_int, c_void};
use core::{ptr, slice};

use super::arguments::bytes;
use crate::scan::{Once, find_in_string};

/// # Safety
/// The contract.
#[inline(always)]
unsafe fn search(
    which: Once,
    text: *const c_void,
    len: usize,
    needle: *const c_void,
    needle_len: usize,
) -> *mut c_void {
    // SAFETY: the contract.
    let Ok(bytes_of_text) = (unsafe { bytes(text, len, 1) }) else { return ptr::null_mut() };
    // SAFETY: the contract.
    match unsafe { bytes(needle, needle_len, 1) } {
        // The empty needle occurs in a NULL text, but at NULL.
        Ok(needle) if !text.is_null() => which.address(bytes_of_text, needle).cast_mut().cast(),
        _ => ptr::null_mut(),
    }
}

/// As memmem(3): the first occurrence of `needle` in `text`, or NULL. The empty needle gives `text`.
/// This call and the next three have no error codes: they return NULL for arguments that others would refuse.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_memmem(
    text: *const c_void,
    len: usize,
    needle: *const c_void,
    needle_len: usize,
) -> *mut c_void {
    // SAFETY: the contract.
    unsafe { search(Once::First, text, len, needle, needle_len) }
}

/// The last occurrence, or NULL. The empty needle gives the end of `text`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_memrmem(
    text: *const c_void,
    len: usize,
    needle: *const c_void,
    needle_len: usize,
) -> *mut c_void {
    // SAFETY: the contract.
    unsafe { search(Once::Last, text, len, needle, needle_len) }
}

/// As thimble_memmem, with 'A' to 'Z' equal to 'a' to 'z', whatever the locale.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_memcasemem(
    text: *const c_void,
    len: usize,
    needle: *const c_void,
    needle_len: usize,
) -> *mut c_void {
    // SAFETY: the contract.
    unsafe { search(Once::FirstIgnoringCase, text, len, needle, needle_len) }
}

/// As strstr(3). It looks for the terminator only a little ahead of the search, so the time depends on where the
/// occurrence is, not on the length of `text`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_strstr(text: *const c_char, needle: *const c_char) -> *mut c_char {
    if text.is_null() || needle.is_null() {
        return ptr::null_mut();
    }
    // SAFETY: by the contract it is a C string.
    let needle = unsafe { terminated(needle, 0, isize::MAX as usize) };
    // SAFETY: so is this, and it has the `known` bytes.
    let prefix = |known, limit: usize| unsafe { terminated(text, known, limit.min(isize::MAX as usize)) };
    find_in_string(needle, prefix).map_or(ptr::null_mut(), |offset| text.wrapping_add(offset).cast_mut())
}

/// The bytes of a C string, or the first `limit` of them.
///
/// Finding the terminator a vector at a time means reading past it, which only the C library may do. So this asks its
/// `memchr`. The shipped libraries refer to that weakly, and a freestanding program that lacks it gets a plain loop.
///
/// # Safety
/// `string` is a C string of at least `known` bytes, and `known <= limit <= isize::MAX`.
#[inline(always)]
unsafe fn terminated<'a>(string: *const c_char, known: usize, limit: usize) -> &'a [u8] {
    unsafe extern "C" {
        fn memchr(bytes: *const c_void, byte: c_int, len: usize) -> *mut c_void;
    }
    static MEMCHR: Option<unsafe extern "C" fn(*const c_void, c_int, usize) -> *mut c_void> = Some(memchr);

    // SAFETY: both ways stop at the terminator, as C11 requires of `memchr`, and the slice ends before it. The volatile
    // reads keep the compiler from assuming that a function's address is not null, or calling `strnlen` for the loop.
    unsafe {
        let len = match (&raw const MEMCHR).read_volatile() {
            Some(memchr) => match memchr(string.add(known).cast(), 0, limit - known) {
                end if end.is_null() => limit,
                end => end.addr() - string.addr(),
            },
            None => (known..limit).find(|&at| string.add(at).read_volatile() == 0).unwrap_or(limit),
        };
        slice::from_raw_parts(string.cast(), len)
    }
}
