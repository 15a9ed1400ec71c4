//! `thimble_pattern`, and the search of whole buffers.

use core::ffi::{c_int, c_void};

use super::arguments::{bytes, number, offset, slots, status, workspace};
use super::options::{self, Callback, thimble_options};
use super::status::THIMBLE_OK;
use crate::kernel::Slots;
use crate::{Error, Pattern};

/// A prepared needle. You can put it anywhere, copy it with `=` and share it between threads. There is nothing to free.
#[repr(C)]
pub struct thimble_pattern {
    opaque: [u64; THIMBLE_BUILD_PATTERN],
}

/// `cbindgen.toml` gives C the same numbers.
const THIMBLE_BUILD_PATTERN: usize = match (cfg!(small), cfg!(has_matchers)) {
    (true, false) => size_of::<usize>(),
    (true, true) => 4 * size_of::<usize>(),
    (false, _) => 192,
};

/// What a `thimble_pattern` holds.
type Handle = super::handle::Handle<Pattern<'static, Callback>, 0x7468_5061>;

/// # Safety
/// The contract.
#[inline(always)]
pub(super) unsafe fn open(pattern: *const thimble_pattern) -> Result<&'static Pattern<'static, Callback>, Error> {
    // SAFETY: the contract, by which what the pattern borrows is still there.
    unsafe { Ok(Handle::open(pattern)?.as_ref()) }
}

/// # Safety
/// The contract.
#[inline(always)]
unsafe fn open_with<'a>(
    pattern: *const thimble_pattern,
    text: *const c_void,
    len: usize,
) -> Result<(&'a Pattern<'a, Callback>, &'a [u8]), Error> {
    // SAFETY: the contract.
    unsafe { open(pattern).and_then(|pattern| Ok((pattern, bytes(text, len, pattern.width)?))) }
}

/// Prepares `needle`, of `len` elements, in `pattern`. `options` may be NULL. Returns THIMBLE_OK or an error.
///
/// The pattern points to the needle and to any workspace, so keep them in place and unchanged while you use it. The
/// empty needle occurs at every offset from 0 to the length of the text.
#[cfg_attr(small, unsafe(export_name = small_name!("thimble_pattern_init")), allow(unused_attributes))]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_pattern_init(
    pattern: *mut thimble_pattern,
    needle: *const c_void,
    len: usize,
    options: *const thimble_options,
) -> c_int {
    status(|| {
        let handle = Handle::within(pattern)?;
        // SAFETY: the contract, and `place` makes a pattern unless it refuses.
        unsafe {
            let (given, mut options) = (options.as_ref(), options::read(options)?);
            let needle = bytes(needle, len, options.alphabet(&[])?.width)?;
            if let Some(given) = given {
                let needed = options.workspace_size(len)?;
                options = options.workspace(workspace(given.workspace, given.workspace_size, needed)?);
            }
            Handle::fill(handle, |slot| Pattern::place(slot, needle, options))?;
        }
        Ok(THIMBLE_OK)
    })
}

/// The offset of the first occurrence in the `len` elements at `text`, THIMBLE_NOT_FOUND, or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_find(pattern: *const thimble_pattern, text: *const c_void, len: usize) -> isize {
    // SAFETY: the contract.
    offset(|| unsafe { open_with(pattern, text, len) }.map(|(pattern, text)| pattern.first(text)))
}

/// The offset of the last occurrence, THIMBLE_NOT_FOUND, or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_rfind(pattern: *const thimble_pattern, text: *const c_void, len: usize) -> isize {
    // SAFETY: the contract.
    offset(|| unsafe { open_with(pattern, text, len) }.map(|(pattern, text)| pattern.last(text)))
}

/// The number of occurrences, or an error. They may overlap, unless the pattern has THIMBLE_NON_OVERLAPPING.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_count(pattern: *const thimble_pattern, text: *const c_void, len: usize) -> isize {
    // SAFETY: the contract.
    number(|| unsafe { open_with(pattern, text, len) }.map(|(pattern, text)| pattern.all(text, Slots::new(&mut []))))
}

/// As thimble_count, and also writes the offsets of the first `capacity` occurrences to `offsets`. The result counts
/// all the occurrences, so it may exceed `capacity`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_find_all(
    pattern: *const thimble_pattern,
    text: *const c_void,
    len: usize,
    offsets: *mut usize,
    capacity: usize,
) -> isize {
    number(|| {
        // SAFETY: the contract.
        let ((pattern, text), offsets) = unsafe { (open_with(pattern, text, len)?, slots(offsets, capacity)?) };
        Ok(pattern.all(text, offsets))
    })
}
