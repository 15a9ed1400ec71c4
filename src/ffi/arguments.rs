//! Where C's pointers become references, and results become C's numbers.

use core::ffi::{c_int, c_void};
use core::{ptr, slice};

use super::status::{THIMBLE_NOT_FOUND, code};
use crate::Error;
use crate::found::Found;

/// `len` things of `width` bytes at `data`, as a pointer that is not null and their size in bytes, if they can exist.
#[inline(always)]
fn extent<T>(data: *mut T, len: usize, width: usize) -> Result<(*mut T, usize), Error> {
    if data.is_null() {
        rarely();
        return if len == 0 { Ok((ptr::dangling_mut(), 0)) } else { Err(Error::Null) };
    }
    match (len as isize).checked_mul(width as isize) {
        Some(size) if size >= 0 => Ok((data, size as usize)),
        _ => Err(Error::TooLarge),
    }
}

/// Keeps a branch a branch. As a conditional move it would delay every search's first load.
#[cold]
#[inline(always)]
fn rarely() {}

/// # Safety
/// `data` is NULL, or `len` elements of `width` bytes there are readable and unchanging for `'a`.
/// `width` is from 1 to `isize::MAX`.
#[inline(always)]
pub(super) unsafe fn bytes<'a>(data: *const c_void, len: usize, width: usize) -> Result<&'a [u8], Error> {
    // SAFETY: the pointer is not null, the size is possible, and the caller vouches for the rest.
    extent(data.cast_mut().cast(), len, width).map(|(data, size)| unsafe { slice::from_raw_parts(data, size) })
}

/// # Safety
/// `data` is NULL, or an array of `len` integers that nothing else uses for `'a`.
#[inline(always)]
pub(super) unsafe fn array<'a, T>(data: *mut T, len: usize) -> Result<&'a mut [T], Error> {
    // SAFETY: the pointer is not null, the size is possible, and the caller vouches for the rest.
    extent(data, len, size_of::<T>()).map(|(data, _)| unsafe { slice::from_raw_parts_mut(data, len) })
}

/// Stores an optional result.
///
/// # Safety
/// `place` is NULL or writable.
#[inline(always)]
pub(super) unsafe fn store<T>(place: *mut T, value: T) {
    if !place.is_null() {
        // SAFETY: the caller vouches for it.
        unsafe { place.write(value) };
    }
}

/// Runs a call that returns a count or a size.
#[inline(always)]
pub(super) fn number(call: impl FnOnce() -> Result<usize, Error>) -> isize {
    call().and_then(|number| number.try_into().or(Err(Error::TooLarge))).unwrap_or_else(|error| code(error) as isize)
}

/// Runs a call that returns an offset in a buffer.
#[inline(always)]
pub(super) fn offset(call: impl FnOnce() -> Result<Found, Error>) -> isize {
    const { assert!(Found::NONE.signed() == THIMBLE_NOT_FOUND as isize) };
    call().map_or_else(|error| code(error) as isize, Found::signed)
}

/// Runs a call that returns a status.
#[inline(always)]
pub(super) fn status(call: impl FnOnce() -> Result<c_int, Error>) -> c_int {
    call().unwrap_or_else(code)
}
