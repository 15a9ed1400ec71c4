//! `thimble_set_stream`.

use core::ffi::{c_int, c_void};
use core::mem::offset_of;
use core::ptr;

use super::arguments::{self, Place, bytes, number, place, slots, status, store};
use super::set::{self, thimble_set};
use super::split::{THIMBLE_PIECE_DATA, THIMBLE_PIECE_MATCH, THIMBLE_PIECE_NONE, thimble_piece};
use super::status::THIMBLE_OK;
use crate::{Error, Fed, SetFeed, SetPiece, SetStream, StreamMatch};

/// Only with THIMBLE_COVER_OVERLAPS: the piece is outside every match, but inside an occurrence that overlaps one. To
/// mask secrets, drop it.
pub const THIMBLE_PIECE_COVERED: c_int = 3;

/// A search for a set through a text that arrives in chunks. You can put it anywhere, and there is nothing to free. If
/// it has no workspace, you can copy it with `=`, and the copy goes on independently.
///
/// For each text, either feed the stream to get the matches' offsets, or split it to get the text in pieces. Mixing the
/// two gives THIMBLE_ERR_MIXED_CALLS.
///
/// A call may look ahead of what it consumes. So the next call must get the whole rest of the chunk, with the same
/// bytes. You may move them to another address, but a shorter rest is a wrong one.
#[repr(C)]
pub struct thimble_set_stream {
    opaque: [u64; 16],
}

/// A match in a stream.
#[repr(C)]
pub struct thimble_stream_match {
    /// Where it begins, counted from the start of the stream.
    pub offset: u64,
    /// Its length in bytes. With THIMBLE_IGNORE_UTF8_CASE, that may differ from the needle's length.
    pub len: usize,
    /// The index of its needle.
    pub needle: usize,
}

const _: () = assert!(size_of::<thimble_stream_match>() == size_of::<StreamMatch>());
const _: () = assert!(offset_of!(thimble_stream_match, len) == offset_of!(StreamMatch, len));
const _: () = assert!(offset_of!(thimble_stream_match, needle) == offset_of!(StreamMatch, needle));

/// A `thimble_set_stream` holds one of these. At the start of a text it becomes whichever the call needs.
type Splitting = super::handle::Handle<SetStream<'static>, 0x7468_5373>;
type Feeding = super::handle::Handle<SetFeed<'static>, 0x7468_5366>;

/// # Safety
/// The contract.
#[inline(always)]
unsafe fn open_to_split<'a>(stream: *mut thimble_set_stream) -> Result<&'a mut SetStream<'static>, Error> {
    #[cold]
    #[inline(never)]
    unsafe fn convert(stream: *mut thimble_set_stream) -> Result<(), Error> {
        // SAFETY: the contract, and the old contents are not used again.
        unsafe {
            let split = SetStream::take_from(Feeding::open(stream)?.as_mut())?;
            Splitting::fill(Splitting::within(stream)?, |slot| Ok(slot.write(split)))
        }
    }
    // SAFETY: the contract, by which what the stream borrows is still there.
    unsafe { Ok(Splitting::open(stream).or_else(|_| convert(stream).and_then(|()| Splitting::open(stream)))?.as_mut()) }
}

/// # Safety
/// The contract.
unsafe fn feed(
    stream: *mut thimble_set_stream,
    chunk: &[u8],
    last: bool,
    matches: *mut thimble_stream_match,
    capacity: usize,
) -> Result<Fed, Error> {
    // SAFETY: the contract, the old contents are not used again, and a `StreamMatch` is laid out as C's.
    unsafe {
        let matches = slots(matches.cast(), capacity)?;
        if let Ok(mut split) = Splitting::open(stream) {
            let feed = split.as_mut().take_for_feed()?;
            Feeding::fill(Feeding::within(stream)?, |slot| Ok(slot.write(feed)))?;
        }
        Ok(Feeding::open(stream)?.as_mut().search(chunk, last, matches))
    }
}

/// Writes a piece as C takes it, and returns its kind.
#[inline(always)]
fn deliver(next: Option<SetPiece>, piece: Place<thimble_piece>, index: Option<Place<usize>>) -> c_int {
    let (data, len) = next.map_or((ptr::null(), 0), |next| (next.bytes().as_ptr().cast(), next.bytes().len()));
    piece.write(thimble_piece { data, len });
    match next {
        None => THIMBLE_PIECE_NONE,
        Some(SetPiece::Data(_)) => THIMBLE_PIECE_DATA,
        Some(SetPiece::Covered(_)) => THIMBLE_PIECE_COVERED,
        Some(SetPiece::Match { needle, .. }) => {
            store(index, needle);
            THIMBLE_PIECE_MATCH
        }
    }
}

/// The bytes of workspace for thimble_set_stream_init, or an error. It is 0 unless the set ignores case or has
/// THIMBLE_WHOLE_WORDS.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_stream_workspace_size(set: *const thimble_set) -> isize {
    // SAFETY: the contract.
    number(|| unsafe { set::open(set) }.map(SetStream::workspace_size))
}

/// Starts `stream`. Returns THIMBLE_OK or an error. The stream points to `set`, so keep that in place and unchanged
/// while you use it. Each stream needs its own `workspace`, of `size` bytes at any alignment. If
/// thimble_set_stream_workspace_size gives 0, pass NULL and 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_stream_init(
    stream: *mut thimble_set_stream,
    set: *const thimble_set,
    workspace: *mut c_void,
    size: usize,
) -> c_int {
    // SAFETY: the contract.
    status(|| unsafe {
        let (handle, set) = (Feeding::within(stream)?, set::open(set)?);
        let workspace = arguments::workspace(workspace, size, SetStream::workspace_size(set))?;
        Feeding::fill(handle, |slot| Ok(slot.write(SetFeed::with_workspace(set, workspace)?)))?;
        Ok(THIMBLE_OK)
    })
}

/// Searches the next chunk, of `len` bytes. Writes the matches that are now certain to `matches`, and returns their
/// number or an error. You get the same matches as from thimble_set_find_all, however the text is cut. After the last
/// chunk, call thimble_set_stream_finish.
///
/// The call stops once it has written `capacity` matches. Advance the chunk by `*consumed` bytes and call again with
/// the whole rest, even if it is empty, until the result is less than `capacity`. With capacity 0 it only
/// counts: it consumes the whole chunk, and `matches` may be NULL. `consumed` may always be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_stream_feed(
    stream: *mut thimble_set_stream,
    chunk: *const c_void,
    len: usize,
    matches: *mut thimble_stream_match,
    capacity: usize,
    consumed: *mut usize,
) -> isize {
    // SAFETY: the contract.
    number(|| unsafe {
        let fed = feed(stream, bytes(chunk, len, 1)?, false, matches, capacity)?;
        store(place(consumed), fed.consumed);
        Ok(fed.matches)
    })
}

/// Ends a text that was fed. Gives the matches that were waiting for more text, in the same way as
/// thimble_set_stream_feed. Call it until the result is less than `capacity`, or just once with capacity 0. The stream
/// is then ready for a new text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_stream_finish(
    stream: *mut thimble_set_stream,
    matches: *mut thimble_stream_match,
    capacity: usize,
) -> isize {
    // SAFETY: the contract.
    number(|| unsafe { Ok(feed(stream, &[], true, matches, capacity)?.matches) })
}

/// As thimble_stream_split, for a set. Writes the next piece to `*piece`, and returns its kind or an error. For a match
/// it writes the needle's index to `*needle`, unless `needle` is NULL. Advance the chunk by `*consumed` bytes, which
/// may be 0, and call again with the whole rest until the result is THIMBLE_PIECE_NONE. After the last chunk,
/// call thimble_set_stream_flush. Neither `piece` nor `consumed` may be NULL.
///
/// You get the same matches as from thimble_set_find_all, however the text is cut. The pieces, joined, equal the input,
/// and none is empty. The stream holds back only the end of the text that may be the start of a needle: "tok" waits if
/// "tok_9f3a" is in the set. With THIMBLE_WHOLE_WORDS, a match also waits for the character after it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_stream_split(
    stream: *mut thimble_set_stream,
    chunk: *const c_void,
    len: usize,
    piece: *mut thimble_piece,
    needle: *mut usize,
    consumed: *mut usize,
) -> c_int {
    // SAFETY: the contract.
    status(|| unsafe {
        let (stream, (piece, consumed)) =
            (open_to_split(stream)?, place(piece).zip(place(consumed)).ok_or(Error::Null)?);
        let (next, count) = stream.split(bytes(chunk, len, 1)?);
        consumed.write(count);
        Ok(deliver(next, piece, place(needle)))
    })
}

/// Ends a text that was split. Gives the next piece of what was held back, which may be a match. Call it until the
/// result is THIMBLE_PIECE_NONE. The stream is then ready for a new text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_stream_flush(
    stream: *mut thimble_set_stream,
    piece: *mut thimble_piece,
    needle: *mut usize,
) -> c_int {
    // SAFETY: the contract.
    status(|| unsafe {
        let (stream, piece) = (open_to_split(stream)?, place(piece).ok_or(Error::Null)?);
        Ok(deliver(stream.flush(), piece, place(needle)))
    })
}

/// sizeof(thimble_set_stream).
#[unsafe(no_mangle)]
pub extern "C" fn thimble_set_stream_size() -> usize {
    size_of::<thimble_set_stream>()
}
