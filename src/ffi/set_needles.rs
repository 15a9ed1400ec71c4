//! Which needle a set refuses, and what a set holds.

use core::ffi::c_int;

use super::arguments::{number, offset, place, status};
use super::set::{open, thimble_set, unchecked_pieces};
use super::split::thimble_piece;
use super::status::THIMBLE_OK;
use crate::shared::found::Found;
use crate::{Error, Set, SetOptions};

/// Tells which needle made thimble_set_init fail. Returns the index of the first that is empty, is NULL with a length,
/// is alone longer than THIMBLE_SET_MAX_BYTES, or is not UTF-8 where `flags` require that. Otherwise it returns
/// THIMBLE_NOT_FOUND, or an error if `needles`, `count` or `flags` is itself wrong.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_bad_needle(needles: *const thimble_piece, count: usize, flags: u32) -> isize {
    offset(|| {
        // SAFETY: the contract.
        let (options, needles) = (SetOptions::from_flags(flags)?, unsafe { unchecked_pieces(needles, count) }?);
        Ok(Set::bad_needle(needles, options).map_or(Found::NONE, Found::at))
    })
}

/// The number of needles in `set`, or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_needle_count(set: *const thimble_set) -> isize {
    // SAFETY: the contract.
    number(|| unsafe { open(set) }.map(Set::needle_count))
}

/// Points `*needle` to the needle at `index`, as the set keeps it: case-folded, if the set ignores case. Returns
/// THIMBLE_OK or an error. The bytes lie in the set's workspace, or in what it was loaded from.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_needle(
    set: *const thimble_set,
    index: usize,
    needle: *mut thimble_piece,
) -> c_int {
    status(|| {
        // SAFETY: the contract.
        let (set, needle) = unsafe { (open(set)?, place(needle).ok_or(Error::Null)?) };
        let bytes = set.needle(index).ok_or(Error::NeedleIndex)?;
        needle.write(thimble_piece { data: bytes.as_ptr().cast(), len: bytes.len() });
        Ok(THIMBLE_OK)
    })
}

/// The flags of `set`, or an error. Those that changed nothing are left out: THIMBLE_NON_OVERLAPPING, and
/// THIMBLE_IGNORE_ASCII_CASE beside THIMBLE_IGNORE_UTF8_CASE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_flags(set: *const thimble_set) -> isize {
    // SAFETY: the contract.
    number(|| Ok(unsafe { open(set) }?.options().flags() as usize))
}
