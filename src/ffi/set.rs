//! `thimble_set`, and the search of whole buffers.

use core::ffi::{c_int, c_void};
use core::mem::offset_of;
use core::slice;

use super::arguments::{self, bytes, number, offset, place, slots, status, store};
use super::options::{THIMBLE_IGNORE_ASCII_CASE, THIMBLE_NON_OVERLAPPING};
use super::split::thimble_piece;
use super::status::THIMBLE_OK;
use crate::set::flag;
use crate::shared::found::Found;
use crate::{Error, Match, Set, SetOptions};

/// Flag, for sets only: ignore case in every alphabet, by Unicode's simple case folding. The needles must be UTF-8.
/// Invalid UTF-8 in the text is skipped. It is not an error.
#[allow(dead_code, reason = "it is for the header")]
pub const THIMBLE_IGNORE_UTF8_CASE: u32 = 4;
/// Flag, for sets only: use it to mask secrets that may overlap. With the needles "abc" and "bcde", the match in
/// "abcde" is "abc", which leaves "de". With this flag, thimble_set_replace drops such bytes, and
/// thimble_set_stream_split gives them as THIMBLE_PIECE_COVERED and not as data. The matches stay the same.
#[allow(dead_code, reason = "it is for the header")]
pub const THIMBLE_COVER_OVERLAPS: u32 = 8;
/// Flag, for sets only: an occurrence counts only if neither the character before it nor the one after it is a word
/// character. As in `rg -w`, those are the letters, digits, marks and connectors, such as '_', of any script. Unlike
/// there, U+FE0E and U+FE0F, which end many emoji, are not among them. The needles must be UTF-8. In the text, a byte
/// that is not UTF-8 is not a word character.
#[allow(dead_code, reason = "it is for the header")]
pub const THIMBLE_WHOLE_WORDS: u32 = 16;
/// Flag, for sets only: every occurrence of every needle is a match, even where they overlap or the needles are equal.
/// They come in the order of their ends, then longest first, then by the needle's index. Such a set cannot split or
/// replace.
#[allow(dead_code, reason = "it is for the header")]
pub const THIMBLE_EVERY_OCCURRENCE: u32 = 32;

/// The most needles in a set.
#[allow(dead_code, reason = "it is for the header")]
pub const THIMBLE_SET_MAX_NEEDLES: usize = 1_000_000;
/// The most bytes in all of a set's needles together: 64 MiB.
#[allow(dead_code, reason = "it is for the header")]
pub const THIMBLE_SET_MAX_BYTES: usize = 67_108_864;

const _: () = assert!(THIMBLE_SET_MAX_NEEDLES == Set::MAX_NEEDLES && THIMBLE_SET_MAX_BYTES == Set::MAX_BYTES);
const _: () = assert!(THIMBLE_IGNORE_ASCII_CASE == flag::ASCII_CASE && THIMBLE_IGNORE_UTF8_CASE == flag::UTF8_CASE);
const _: () = assert!(THIMBLE_NON_OVERLAPPING == flag::NON_OVERLAPPING && THIMBLE_COVER_OVERLAPS == flag::COVER);
const _: () = assert!(THIMBLE_WHOLE_WORDS == flag::WORDS && THIMBLE_EVERY_OCCURRENCE == flag::EVERY);

/// Up to 1,000,000 needles, prepared to be searched for in one pass. You can put it anywhere, copy it with `=` and
/// share it between threads. There is nothing to free.
///
/// A search takes the occurrence that starts first. If several start there it takes the longest, and of equal needles
/// the first. That is a match, and the search goes on after its end. Time is linear in the text plus the matches, with
/// one exception: see "Time" in docs/sets.md.
#[repr(C)]
pub struct thimble_set {
    opaque: [u64; 192],
}

/// An occurrence of one of a set's needles.
#[repr(C)]
pub struct thimble_match {
    /// Where it begins in the text.
    pub offset: usize,
    /// Its length in bytes. With THIMBLE_IGNORE_UTF8_CASE, that may differ from the needle's length.
    pub len: usize,
    /// The index of its needle.
    pub needle: usize,
}

const _: () = assert!(size_of::<thimble_match>() == size_of::<Match>());
const _: () = assert!(offset_of!(thimble_match, len) == offset_of!(Match, len));
const _: () = assert!(offset_of!(thimble_match, needle) == offset_of!(Match, needle));

/// What a `thimble_set` holds.
pub(super) type Handle = super::handle::Handle<Set<'static>, 0x7468_5365>;

/// # Safety
/// The contract.
#[inline(always)]
pub(super) unsafe fn open(set: *const thimble_set) -> Result<&'static Set<'static>, Error> {
    // SAFETY: the contract, by which what the set borrows is still there.
    unsafe { Ok(Handle::open(set)?.as_ref()) }
}

/// A needle or a replacement of the caller's. One that cannot exist, such as NULL with a length, is empty.
#[repr(transparent)]
pub(super) struct Bytes(thimble_piece);

impl Bytes {
    /// The bytes, if there can be such.
    #[inline(always)]
    pub fn get(&self) -> Result<&[u8], Error> {
        // SAFETY: the contract, for as long as the call or the replacer that was given them lasts.
        unsafe { bytes(self.0.data, self.0.len, 1) }
    }
}

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self.get().unwrap_or_default()
    }
}

/// # Safety
/// The contract.
pub(super) unsafe fn unchecked_pieces<'a>(pieces: *const thimble_piece, count: usize) -> Result<&'a [Bytes], Error> {
    match count {
        0 => Ok(&[]),
        _ if pieces.is_null() => Err(Error::Null),
        // SAFETY: the pointer is not null, the size is possible, and the contract vouches for the rest.
        1..=Set::MAX_NEEDLES => Ok(unsafe { slice::from_raw_parts(pieces.cast::<Bytes>(), count) }),
        _ => Err(Error::TooManyNeedles),
    }
}

/// The same, but refuses a piece that cannot exist.
///
/// # Safety
/// The contract.
pub(super) unsafe fn pieces<'a>(pieces: *const thimble_piece, count: usize) -> Result<&'a [Bytes], Error> {
    // SAFETY: the contract.
    let pieces = unsafe { unchecked_pieces(pieces, count) }?;
    pieces.iter().try_for_each(|piece| piece.get().map(drop)).map(|()| pieces)
}

/// The bytes of workspace that thimble_set_init needs for these needles and flags, or the error that it would return.
/// The size grows in proportion to the needles' total length, and is smallest if they are sorted.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_workspace_size(needles: *const thimble_piece, count: usize, flags: u32) -> isize {
    number(|| {
        // SAFETY: the contract.
        let (options, needles) = (SetOptions::from_flags(flags)?, unsafe { pieces(needles, count) }?);
        Set::workspace_size(needles, options)
    })
}

/// Prepares `count` needles in `set`, in linear time. Returns THIMBLE_OK or an error. No needle may be empty. A set
/// with no needles matches nothing. If a needle is refused, thimble_set_bad_needle tells which.
///
/// `flags` is 0, or any of THIMBLE_IGNORE_ASCII_CASE, THIMBLE_IGNORE_UTF8_CASE, THIMBLE_WHOLE_WORDS,
/// THIMBLE_COVER_OVERLAPS and THIMBLE_EVERY_OCCURRENCE, but not both of the last two. THIMBLE_NON_OVERLAPPING is
/// allowed, and changes nothing.
///
/// The set keeps its tables in the `size` bytes at `workspace`, which may have any alignment. Keep them in place and
/// unchanged while you use the set. The needles are copied there, so you may free yours.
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
        // SAFETY: the contract, and `place` makes a set unless it refuses.
        unsafe {
            let (options, needles) = (SetOptions::from_flags(flags)?, pieces(needles, count)?);
            let lend = |needed| arguments::workspace(workspace, size, needed);
            Handle::fill(handle, |slot| Set::place(slot, needles, options, lend))?;
        }
        Ok(THIMBLE_OK)
    })
}

/// The offset of the first match in the `len` bytes at `text`, THIMBLE_NOT_FOUND, or an error. Writes that match to
/// `*match`, unless `match` is NULL. To get all the matches, use thimble_set_find_all or a stream: a loop of this call
/// can take quadratic time.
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

/// The number of matches, or an error. Writes the first `capacity` to `matches`. The result counts all the matches, so
/// it may exceed `capacity`.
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
