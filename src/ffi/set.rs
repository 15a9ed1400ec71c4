//! `thimble_set`, and the search of whole buffers.

use core::ffi::{c_int, c_void};
use core::mem::offset_of;
use core::slice;

use super::arguments::{self, bytes, number, offset, place, slots, status, store};
use super::options::{THIMBLE_IGNORE_ASCII_CASE, THIMBLE_NON_OVERLAPPING};
use super::split::thimble_piece;
use super::status::THIMBLE_OK;
use crate::shared::found::Found;
use crate::{Error, Match, Set, SetOptions};

/// Flag, for sets only: letters are equal if Unicode's simple case folding makes them so. The needles must be UTF-8.
/// Bytes of the text that are not UTF-8 match nothing, and are no error.
pub const THIMBLE_IGNORE_UTF8_CASE: u32 = 4;
/// Flag, for sets only: a stream gives THIMBLE_PIECE_COVERED, and not data, for the bytes of any occurrence that
/// overlaps a match. The matches stay the same. Use it to mask secrets.
pub const THIMBLE_COVER_OVERLAPS: u32 = 8;

/// The most needles in a set.
#[allow(dead_code, reason = "it is for the header")]
pub const THIMBLE_SET_MAX_NEEDLES: usize = 1_000_000;
/// The most bytes in all of a set's needles together: 64 MiB.
#[allow(dead_code, reason = "it is for the header")]
pub const THIMBLE_SET_MAX_BYTES: usize = 67_108_864;

const _: () = assert!(THIMBLE_SET_MAX_NEEDLES == Set::MAX_NEEDLES && THIMBLE_SET_MAX_BYTES == Set::MAX_BYTES);

/// Any number of needles, prepared for one search. Place it anywhere, copy it by assignment, share it between threads.
/// It has no destructor.
#[repr(C)]
pub struct thimble_set {
    opaque: [u64; 192],
}

/// An occurrence of one of a set's needles.
#[repr(C)]
pub struct thimble_match {
    /// Where it begins in the text.
    pub offset: usize,
    /// Its bytes in the text. With THIMBLE_IGNORE_UTF8_CASE the needle may have more, or fewer.
    pub len: usize,
    /// The index of its needle.
    pub needle: usize,
}

const _: () = assert!(size_of::<thimble_match>() == size_of::<Match>());
const _: () = assert!(offset_of!(thimble_match, len) == offset_of!(Match, len));
const _: () = assert!(offset_of!(thimble_match, needle) == offset_of!(Match, needle));

/// What a `thimble_set` holds.
type Handle = super::handle::Handle<Set<'static>, 0x7468_5365>;

/// # Safety
/// The contract.
#[inline(always)]
pub(super) unsafe fn open(set: *const thimble_set) -> Result<&'static Set<'static>, Error> {
    // SAFETY: the contract, by which what the set borrows is still there.
    unsafe { Ok(Handle::open(set)?.as_ref()) }
}

/// A needle of the caller's. Only `read` makes one.
#[repr(transparent)]
struct Needle(thimble_piece);

impl AsRef<[u8]> for Needle {
    fn as_ref(&self) -> &[u8] {
        // SAFETY: the contract, for as long as the call that read the needles lasts.
        unsafe { bytes(self.0.data, self.0.len, 1) }.unwrap_or_default()
    }
}

/// The needles and the flags.
///
/// # Safety
/// The contract.
unsafe fn read<'a>(
    needles: *const thimble_piece,
    count: usize,
    flags: u32,
) -> Result<(&'a [Needle], SetOptions), Error> {
    let (mut options, mut unknown) = (SetOptions::new(), flags & !THIMBLE_NON_OVERLAPPING);
    for (flag, apply) in [
        (THIMBLE_IGNORE_ASCII_CASE, SetOptions::ignore_ascii_case as fn(_) -> _),
        (THIMBLE_IGNORE_UTF8_CASE, SetOptions::ignore_utf8_case),
        (THIMBLE_COVER_OVERLAPS, SetOptions::cover_overlaps),
    ] {
        if flags & flag != 0 {
            (options, unknown) = (apply(options), unknown & !flag);
        }
    }
    let needles = match count {
        _ if unknown != 0 => return Err(Error::Flags),
        0 => &[],
        _ if needles.is_null() => return Err(Error::Null),
        // SAFETY: the pointer is not null, the size is possible, and the contract vouches for the rest.
        1..=Set::MAX_NEEDLES => unsafe { slice::from_raw_parts(needles.cast::<Needle>(), count) },
        _ => return Err(Error::TooManyNeedles),
    };
    for Needle(needle) in needles {
        // SAFETY: the contract.
        unsafe { bytes(needle.data, needle.len, 1) }?;
    }
    Ok((needles, options))
}

/// A set searches for any number of needles in one pass, in time linear in the text. Its matches are leftmost, then
/// longest, and do not overlap. Of equal needles the first wins.
///
/// This call gives the bytes of workspace that thimble_set_init needs, or the error with which it would refuse the
/// needles. They grow in proportion to the needles' total length.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_workspace_size(needles: *const thimble_piece, count: usize, flags: u32) -> isize {
    number(|| {
        // SAFETY: the contract.
        let (needles, options) = unsafe { read(needles, count, flags) }?;
        Set::workspace_size(needles, options)
    })
}

/// Prepares `count` needles in `set`, in linear time. None may be empty, and with no needles nothing matches. `flags`
/// is 0, or THIMBLE_IGNORE_ASCII_CASE, THIMBLE_IGNORE_UTF8_CASE and THIMBLE_COVER_OVERLAPS or-ed together.
/// THIMBLE_NON_OVERLAPPING is allowed, and changes nothing. Returns THIMBLE_OK or an error.
///
/// The set borrows the `size` bytes at `workspace`, at any alignment: they must stay in place and unchanged while it is
/// used. The needles are copied there, and are not read after the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_init(
    set: *mut thimble_set,
    needles: *const thimble_piece,
    count: usize,
    flags: u32,
    workspace: *mut c_void,
    size: usize,
) -> c_int {
    status(|| {
        let handle = Handle::within(set)?;
        // SAFETY: the contract.
        unsafe {
            let (needles, options) = read(needles, count, flags)?;
            let prepared = Set::with_lender(needles, options, |needed| arguments::workspace(workspace, size, needed))?;
            Handle::fill(handle, |slot| Ok(slot.write(prepared)))?;
        }
        Ok(THIMBLE_OK)
    })
}

/// The offset of the first match in the `len` bytes at `text`, THIMBLE_NOT_FOUND, or an error. If there is a match it
/// is written to `*match`, unless `match` is NULL. To get them all in linear time, use thimble_set_find_all or a stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_find(
    set: *const thimble_set,
    text: *const c_void,
    len: usize,
    r#match: *mut thimble_match,
) -> isize {
    // SAFETY: the contract, and a `Match` is laid out as a `thimble_match`.
    offset(|| unsafe {
        let Some(found) = open(set)?.find(bytes(text, len, 1)?) else { return Ok(Found::NONE) };
        store(place(r#match.cast()), found);
        Ok(Found::at(found.offset))
    })
}

/// The number of matches, or an error. Writes the first `capacity` to `matches`. The result counts them all, so it may
/// exceed `capacity`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_find_all(
    set: *const thimble_set,
    text: *const c_void,
    len: usize,
    matches: *mut thimble_match,
    capacity: usize,
) -> isize {
    // SAFETY: the contract, and a `Match` is laid out as a `thimble_match`.
    number(|| unsafe { Ok(open(set)?.fill(bytes(text, len, 1)?, slots(matches.cast(), capacity)?)) })
}

/// sizeof(thimble_set). This call and thimble_set_stream_size are for languages that cannot read this header.
#[unsafe(no_mangle)]
pub extern "C" fn thimble_set_size() -> usize {
    size_of::<thimble_set>()
}
