//! Calls in the manner of libc, which need no handle.

use core::ffi::{c_char, c_void};
use core::ptr;

use super::arguments::bytes;
use crate::kernel::{Backward, Direction, Forward, Terminated};
use crate::search::{find_in_string, find_once};

/// # Safety
/// The contract.
#[inline(always)]
unsafe fn search<D: Direction, const FOLD: bool>(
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
        Ok(needle) if !text.is_null() => find_once::<D, FOLD>(bytes_of_text, needle).cast_mut().cast(),
        _ => ptr::null_mut(),
    }
}

/// As memmem(3): the first occurrence of `needle` in `text`, or NULL. The empty needle gives `text`.
///
/// This call and the next four have no error codes. If an argument is invalid, such as NULL with a length, they return
/// NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_memmem(
    text: *const c_void,
    len: usize,
    needle: *const c_void,
    needle_len: usize,
) -> *mut c_void {
    // SAFETY: the contract.
    unsafe { search::<Forward, false>(text, len, needle, needle_len) }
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
    unsafe { search::<Backward, false>(text, len, needle, needle_len) }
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
    unsafe { search::<Forward, true>(text, len, needle, needle_len) }
}

/// As strstr(3). The time depends on where the occurrence is, not on the length of `text`.
///
/// Only this call and the next may read outside their arguments. Like the C library's, they load whole aligned blocks
/// of up to 64 bytes, which may include bytes before or after a string. That cannot fault, and never affects the
/// result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_strstr(text: *const c_char, needle: *const c_char) -> *mut c_char {
    // SAFETY: the contract.
    unsafe { search_string::<false>(text, needle) }
}

/// As thimble_strstr, with 'A' to 'Z' equal to 'a' to 'z', whatever the locale.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_strcasestr(text: *const c_char, needle: *const c_char) -> *mut c_char {
    // SAFETY: the contract.
    unsafe { search_string::<true>(text, needle) }
}

/// # Safety
/// The contract.
#[inline(always)]
unsafe fn search_string<const FOLD: bool>(text: *const c_char, needle: *const c_char) -> *mut c_char {
    if text.is_null() || needle.is_null() {
        return ptr::null_mut();
    }
    // SAFETY: by the contract they are C strings.
    let (text, needle) = unsafe { (Terminated::new(text.cast()), Terminated::new(needle.cast())) };
    find_in_string::<FOLD>(text, needle).cast_mut().cast()
}
