//! Where C's pointers become references, and results become C's numbers.

use core::ffi::{c_int, c_void};
use core::ptr::{self, NonNull};
use core::slice;

use super::status::{THIMBLE_NOT_FOUND, code};
use crate::Error;
use crate::kernel::Slots;
use crate::kernel::rarely;
use crate::shared::found::Found;

/// `len` things of `width` bytes at `data`, as a pointer that is not null and their size in bytes, if they can exist.
#[inline(always)]
fn extent<T>(data: *mut T, len: usize, width: usize) -> Result<(*mut T, usize), Error> {
    if data.is_null() {
        rarely();
        return if len == 0 { Ok((ptr::dangling_mut(), 0)) } else { Err(Error::Null) };
    }
    // A branch on the usual width costs less than the multiplication, which would delay every search's first load.
    let size = if width == 1 {
        len
    } else {
        rarely();
        len.checked_mul(width).ok_or(Error::TooLarge)?
    };
    if size as isize >= 0 { Ok((data, size)) } else { Err(Error::TooLarge) }
}

/// # Safety
/// `data` is NULL, or `len` elements of `width` bytes there are readable and unchanging for `'a`.
/// `width` is from 1 to `isize::MAX`.
#[inline(always)]
pub(super) unsafe fn bytes<'a>(data: *const c_void, len: usize, width: usize) -> Result<&'a [u8], Error> {
    // SAFETY: the pointer is not null, the size is possible, and the caller vouches for the rest.
    extent(data.cast_mut().cast(), len, width).map(|(data, size)| unsafe { slice::from_raw_parts(data, size) })
}

/// An array for results, which may be uninitialised.
///
/// # Safety
/// `data` is NULL, or an array of `len` items that nothing else uses for `'a`.
#[inline(always)]
pub(super) unsafe fn slots<'a, T: Copy>(data: *mut T, len: usize) -> Result<Slots<'a, T>, Error> {
    let (data, _) = extent(data, len, size_of::<T>())?;
    // SAFETY: the pointer is not null, the size is possible, and the caller vouches for the rest.
    Ok(Slots::uninit(unsafe { slice::from_raw_parts_mut(data.cast(), len) }))
}

/// Room for a text of `len` elements of `width` bytes, which may be uninitialised.
///
/// # Safety
/// As for [`slots`]. `width` is from 1 to `isize::MAX`.
#[inline(always)]
pub(super) unsafe fn text_room<'a>(data: *mut c_void, len: usize, width: usize) -> Result<Slots<'a, u8>, Error> {
    // SAFETY: the caller vouches for it.
    extent(data.cast(), len, width).and_then(|(data, size)| unsafe { slots(data, size) })
}

/// The first `needed` bytes of a workspace, which may be uninitialised and so are zeroed. Call it after every other
/// check: a refused call changes nothing.
///
/// # Safety
/// `data` is NULL, or `size` bytes that nothing else uses for `'a`.
#[inline(always)]
pub(super) unsafe fn workspace<'a>(data: *mut c_void, size: usize, needed: usize) -> Result<&'a mut [u8], Error> {
    let (data, _) = extent(data.cast::<u8>(), size, 1)?;
    if size < needed {
        return Err(Error::Workspace);
    }
    // SAFETY: the pointer is not null, and the caller vouches for at least these bytes.
    unsafe {
        data.write_bytes(0, needed);
        Ok(slice::from_raw_parts_mut(data, needed))
    }
}

/// Room for a result. It may be uninitialised, and may overlap another.
pub(super) struct Place<T>(NonNull<T>);

impl<T> Place<T> {
    #[inline(always)]
    pub fn write(&self, value: T) {
        // SAFETY: it comes from `place`, whose caller vouches for it.
        unsafe { self.0.write(value) }
    }
}

/// # Safety
/// `data` is NULL, or writable for as long as the result is used.
#[inline(always)]
pub(super) unsafe fn place<T>(data: *mut T) -> Option<Place<T>> {
    NonNull::new(data).map(Place)
}

/// Stores an optional result.
#[inline(always)]
pub(super) fn store<T>(place: Option<Place<T>>, value: T) {
    if let Some(place) = place {
        place.write(value);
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
