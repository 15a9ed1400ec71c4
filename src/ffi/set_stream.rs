//! `thimble_set_stream`.

use core::ffi::{c_int, c_void};
use core::ptr;

use super::arguments::{self, Place, bytes, number, place, status, store};
use super::set::{self, thimble_set};
use super::split::{THIMBLE_PIECE_DATA, THIMBLE_PIECE_MATCH, THIMBLE_PIECE_NONE, thimble_piece};
use super::status::THIMBLE_OK;
use crate::{Error, SetPiece, SetStream};

/// From a set's stream with THIMBLE_COVER_OVERLAPS: the piece is part of no match, but of an occurrence that overlaps one.
pub const THIMBLE_PIECE_COVERED: c_int = 3;

/// A search for a set through a text that arrives in chunks. Place it anywhere. It has no destructor. One without a
/// workspace keeps no text, and a copy made by assignment goes on independently.
#[repr(C)]
pub struct thimble_set_stream {
    opaque: [u64; 16],
}

/// What a `thimble_set_stream` holds.
type Handle = super::handle::Handle<SetStream<'static>, 0x7468_5373>;

/// # Safety
/// The contract.
#[inline(always)]
unsafe fn open<'a>(stream: *mut thimble_set_stream) -> Result<&'a mut SetStream<'static>, Error> {
    // SAFETY: the contract, by which what the stream borrows is still there.
    unsafe { Ok(Handle::open(stream)?.as_mut()) }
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

/// The bytes of workspace for thimble_set_stream_init, or an error. It is 0 unless the set ignores case.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_stream_workspace_size(set: *const thimble_set) -> isize {
    // SAFETY: the contract.
    number(|| unsafe { set::open(set) }.map(SetStream::workspace_size))
}

/// Starts `stream`. It borrows `set`, which must stay in place and unchanged while it is used, and `size` bytes at any
/// alignment that are this stream's alone. Returns THIMBLE_OK or an error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_stream_init(
    stream: *mut thimble_set_stream,
    set: *const thimble_set,
    workspace: *mut c_void,
    size: usize,
) -> c_int {
    // SAFETY: the contract.
    status(|| unsafe {
        let (handle, set) = (Handle::within(stream)?, set::open(set)?);
        let workspace = arguments::workspace(workspace, size, SetStream::workspace_size(set))?;
        Handle::fill(handle, |slot| Ok(slot.write(SetStream::with_workspace(set, workspace)?)))?;
        Ok(THIMBLE_OK)
    })
}

/// As thimble_stream_split, for a set. Writes the next piece to `*piece`, and returns its kind or an error. For a match
/// it writes its needle's index to `*needle`, unless `needle` is NULL. Advance the chunk by `*consumed` bytes, which
/// may be 0, and call again with that same rest, unchanged, until the result is THIMBLE_PIECE_NONE. After the last
/// chunk, call thimble_set_stream_flush. Neither `piece` nor `consumed` may be NULL.
///
/// The matches are those of thimble_set_find_all, however the text is cut. The pieces, joined, equal the input. None is
/// empty. A byte is held back only while the text from it, or from before it, is a proper prefix of a needle.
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
        let (stream, (piece, consumed)) = (open(stream)?, place(piece).zip(place(consumed)).ok_or(Error::Null)?);
        let (next, count) = stream.split(bytes(chunk, len, 1)?);
        consumed.write(count);
        Ok(deliver(next, piece, place(needle)))
    })
}

/// Ends the text, and gives the next piece of what was held back, which may be a match. Call again until the result is
/// THIMBLE_PIECE_NONE: then the stream is as new.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_set_stream_flush(
    stream: *mut thimble_set_stream,
    piece: *mut thimble_piece,
    needle: *mut usize,
) -> c_int {
    // SAFETY: the contract.
    status(|| unsafe {
        let (stream, piece) = (open(stream)?, place(piece).ok_or(Error::Null)?);
        Ok(deliver(stream.flush(), piece, place(needle)))
    })
}

/// sizeof(thimble_set_stream).
#[unsafe(no_mangle)]
pub extern "C" fn thimble_set_stream_size() -> usize {
    size_of::<thimble_set_stream>()
}
