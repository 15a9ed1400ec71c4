//! A stream cut into the occurrences and the data between them, with no buffer.
//!
//! Pending bytes are a prefix of the needle, so when they turn out to be data they are served from the needle. A call
//! returns one piece, and leaves the stream in an ordinary state just before the next. What else its scan has revealed
//! waits in a [`Lookahead`], which only saves work.

use super::lookahead::{Lookahead, Next};
use crate::held::Held;
use crate::hits::Hits;
use crate::search::{Boundary, Needle};

/// A part of a stream, never empty. Joined in order, the pieces equal the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    /// Bytes that are part of no occurrence.
    Data(&'a [u8]),
    /// One whole occurrence, as the text spells it.
    Match(&'a [u8]),
}

/// The parts of a stream that can be split.
pub(super) struct Splitter<'s> {
    pub needle: &'s Needle<'s>,
    pub boundary: &'s mut Boundary,
    pub lookahead: &'s mut Lookahead,
    pub position: &'s mut u64,
    pub workspace: &'s mut [u8],
}

impl<'s> Splitter<'s> {
    /// The next piece, and the bytes of `chunk` that it consumes.
    #[inline(always)]
    pub fn next(self, chunk: &'s [u8]) -> (Option<Piece<'s>>, usize) {
        let Self { needle, boundary, lookahead, position, workspace } = self;
        let (piece, consumed) = match lookahead.take(chunk, needle.bytes.len()) {
            Some(next) => in_chunk(needle, chunk, next),
            None if chunk.is_empty() => (None, 0),
            None => scan(needle, boundary, lookahead, workspace, chunk),
        };
        *position += needle.symbols.width.elements(consumed) as u64;
        (piece, consumed)
    }

    pub fn flush(self) -> &'s [u8] {
        let held = self.boundary.pending();
        self.boundary.set_pending(self.needle, 0);
        Held::of(self.workspace).map_or(&self.needle.bytes[..held], |copy| copy.advance(held, &[], 0))
    }
}

#[inline(always)]
fn in_chunk<'s>(needle: &Needle, chunk: &'s [u8], next: Next) -> (Option<Piece<'s>>, usize) {
    match next {
        Next::Data(len) => (Some(Piece::Data(&chunk[..len])), len),
        Next::Match => (Some(Piece::Match(&chunk[..needle.bytes.len()])), needle.bytes.len()),
    }
}

/// [`Splitter::next`] for a chunk that is not empty, and of which nothing is known.
#[inline(never)]
fn scan<'s>(
    needle: &'s Needle,
    boundary: &mut Boundary,
    lookahead: &mut Lookahead,
    workspace: &'s mut [u8],
    chunk: &'s [u8],
) -> (Option<Piece<'s>>, usize) {
    let held = boundary.pending();
    let (consumed, released) = if held > 0 {
        settle_held(needle, boundary, chunk)
    } else if let Some(next) = lookahead.scan(boundary, needle, chunk) {
        return in_chunk(needle, chunk, next);
    } else {
        (chunk.len(), chunk.len() - boundary.pending())
    };
    let earlier = match Held::of(workspace) {
        Some(copy) => copy.advance(held, &chunk[..consumed], boundary.pending()),
        None => needle.bytes,
    };
    let piece = if released > 0 {
        Some(Piece::Data(&if held > 0 { earlier } else { chunk }[..released]))
    } else {
        (boundary.pending() == 0).then(|| Piece::Match(&earlier[..needle.bytes.len()]))
    };
    (piece, consumed)
}

/// Finds out what becomes of the pending bytes. Returns how much of `chunk` is consumed, and how many of them are data.
/// If none is, they and what is consumed are either all pending or an occurrence.
#[inline(always)]
fn settle_held(needle: &Needle, boundary: &mut Boundary, chunk: &[u8]) -> (usize, usize) {
    let (held, len, width) = (boundary.pending(), needle.bytes.len(), needle.symbols.width);
    // A needle's length decides their fate, and the scan may have to be repeated.
    let (chunk, mut hits) = (&chunk[..chunk.len().min(len)], Hits::first());
    boundary.feed(needle, chunk, false, &mut hits);
    let (consumed, kept) = hits.stopped_at().map_or((chunk.len(), boundary.pending()), |end| (width.size_of(end), len));
    let released = held + consumed - kept;
    if released > held {
        boundary.set_pending(needle, 0);
        (0, held)
    } else if kept == len && released > 0 {
        // The data comes first. Stop one element short, and the next call completes the occurrence at once.
        boundary.set_pending(needle, len - width.size_of(1));
        (consumed - width.size_of(1), released)
    } else {
        (consumed, released)
    }
}
