//! Periods, maximal suffixes and overhangs.

use core::ffi::c_void;

use super::arguments::{bytes, number, place, slots, store};
use super::options::{self, Callback, thimble_options};
use crate::kernel::Slots;
use crate::{Error, Options};

/// The options, and a word over their alphabet.
///
/// # Safety
/// The contract.
unsafe fn open<'a>(
    options: *const thimble_options,
    word: *const c_void,
    len: usize,
) -> Result<(Options<'a, Callback>, &'a [u8]), Error> {
    // SAFETY: the contract.
    unsafe {
        let options = options::read(options)?;
        let word = bytes(word, len, options.alphabet(&[])?.width)?;
        Ok((options, word))
    }
}

/// Writes as many values as fit, and counts them all.
fn list(values: impl Iterator<Item = usize>, mut slots: Slots<usize>) -> usize {
    values.fold(0, |index, value| {
        slots.set(index, value);
        index + 1
    })
}

/// The smallest period of the `len` bytes at `word`, or an error. A string has the period p if it repeats every p
/// elements, so "abaabaa" gives 3. The empty string gives 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_period(word: *const c_void, len: usize) -> isize {
    // SAFETY: the contract.
    number(|| unsafe { bytes(word, len, 1) }.map(crate::period))
}

/// The number of periods of `word`, or an error. Its length counts as one. Writes the smallest `capacity` of them to
/// `periods`.
///
/// This call and the next two take linear time and constant space. `options` may be NULL. Otherwise they must be valid,
/// and the call uses their element size, case flag and compare function. That function must sort, as for qsort. Without
/// one, elements are ordered as by memcmp.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_periods(
    word: *const c_void,
    len: usize,
    options: *const thimble_options,
    periods: *mut usize,
    capacity: usize,
) -> isize {
    number(|| {
        // SAFETY: the contract.
        let ((options, word), periods) = unsafe { (open(options, word, len)?, slots(periods, capacity)?) };
        Ok(list(options.periods(word)?, periods))
    })
}

/// The offset of the suffix of `word` that comes last in alphabetical order, or an error. Writes that suffix's smallest
/// period to `*period`, unless `period` is NULL. Both are 0 for the empty string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_maximal_suffix(
    word: *const c_void,
    len: usize,
    options: *const thimble_options,
    period: *mut usize,
) -> isize {
    // SAFETY: the contract.
    number(|| unsafe {
        let (options, word) = open(options, word, len)?;
        let (start, suffix_period) = options.maximal_suffix(word)?;
        store(place(period), suffix_period);
        Ok(start)
    })
}

/// The number of places where `needle` begins in `text` but is cut off by its end, as "needle" is in "hay nee", or an
/// error. Writes the offsets of the first `capacity` to `offsets`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_overhangs(
    text: *const c_void,
    len: usize,
    needle: *const c_void,
    needle_len: usize,
    options: *const thimble_options,
    offsets: *mut usize,
    capacity: usize,
) -> isize {
    // SAFETY: the contract.
    number(|| unsafe {
        let ((_, needle), (options, text)) = (open(options, needle, needle_len)?, open(options, text, len)?);
        Ok(list(options.overhangs(needle, text)?, slots(offsets, capacity)?))
    })
}
