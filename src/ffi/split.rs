//! A stream as pieces.

use core::ffi::{c_int, c_void};
use core::ptr;

use super::arguments::{bytes, place, status};
use super::stream::{open, thimble_stream};
use crate::{Error, Piece};

/// From thimble_stream_split: there is no piece, and the whole chunk has been consumed.
pub const THIMBLE_PIECE_NONE: c_int = 0;
/// From thimble_stream_split: the piece is text outside every match.
pub const THIMBLE_PIECE_DATA: c_int = 1;
/// From thimble_stream_split: the piece is one whole occurrence, as the text spells it.
pub const THIMBLE_PIECE_MATCH: c_int = 2;

/// A pointer and a length. Splitting a stream gives you pieces, and you give a set its needles and replacements as
/// pieces. A piece from a stream points into the chunk, the needle or a workspace, so use it before the next call.
#[repr(C)]
pub struct thimble_piece {
    /// Its first element.
    pub data: *const c_void,
    /// Its length in elements.
    pub len: usize,
}

/// A piece as C takes it, and its kind.
#[inline(always)]
fn describe(piece: Option<Piece>, width: usize) -> (thimble_piece, c_int) {
    let (kind, bytes) = match piece {
        Some(Piece::Data(bytes)) => (THIMBLE_PIECE_DATA, bytes),
        Some(Piece::Match(bytes)) => (THIMBLE_PIECE_MATCH, bytes),
        None => return (thimble_piece { data: ptr::null(), len: 0 }, THIMBLE_PIECE_NONE),
    };
    // Only the default matcher splits, and its widths are powers of two.
    (thimble_piece { data: bytes.as_ptr().cast(), len: bytes.len() >> width.trailing_zeros() }, kind)
}

/// Cuts a text that arrives in chunks into occurrences and the data between them, with no buffer. Writes the next piece
/// to `*piece`, and returns its kind, a THIMBLE_PIECE value, or an error. Advance the chunk by `*consumed` elements,
/// which may be 0, and call again with the rest until the result is THIMBLE_PIECE_NONE. After the last chunk, call
/// thimble_stream_flush. Neither `piece` nor `consumed` may be NULL.
///
/// The pieces, joined, equal the input, and none is empty. The stream holds back only the end of the text that may be
/// the start of the needle. Occurrences never overlap here, whatever the flags. Only the default matcher can split.
/// With THIMBLE_IGNORE_ASCII_CASE the stream needs a workspace: see thimble_stream_init_with.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_stream_split(
    stream: *mut thimble_stream,
    chunk: *const c_void,
    len: usize,
    piece: *mut thimble_piece,
    consumed: *mut usize,
) -> c_int {
    // SAFETY: the contract.
    status(|| unsafe {
        let (stream, piece, consumed) = (open(stream)?, place(piece), place(consumed));
        let (piece, consumed) = piece.zip(consumed).ok_or(Error::Null)?;
        let chunk = bytes(chunk, len, stream.width())?;
        Ok(stream.split_then(
            chunk,
            #[inline(always)]
            move |cut, width| match cut {
                Ok((next, count)) => {
                    let (next, kind) = describe(next, width);
                    piece.write(next);
                    consumed.write(count);
                    kind
                }
                Err(error) => status(|| Err(error)),
            },
        ))
    })
}

/// Writes what thimble_stream_split still holds back to `*piece`. Call it after the last chunk. Returns
/// THIMBLE_PIECE_DATA, THIMBLE_PIECE_NONE if nothing was held back, or an error, as for a stream that cannot split.
/// Afterwards nothing is pending, and you may give the stream more text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn thimble_stream_flush(stream: *mut thimble_stream, piece: *mut thimble_piece) -> c_int {
    // SAFETY: the contract.
    status(|| unsafe {
        let (stream, piece) = (open(stream)?, place(piece).ok_or(Error::Null)?);
        let width = stream.width();
        let held = stream.flush()?;
        let (last, kind) = describe((!held.is_empty()).then_some(Piece::Data(held)), width);
        piece.write(last);
        Ok(kind)
    })
}
