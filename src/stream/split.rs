//! A stream cut into the occurrences and the data between them, with no buffer.
//!
//! Pending bytes are a prefix of the needle, so when they turn out to be data they are served from the needle. A call
//! returns one piece, and leaves the stream in an ordinary state just before the next. What else its scan has revealed
//! waits in a [`Lookahead`], which only saves work.

use super::held::Held;
use super::lookahead::Lookahead;
use super::piece::Piece;
use crate::search::{Boundary, Needle};
use crate::shared::hits::Hits;

/// The next piece, and how much of the chunk that consumes.
pub(crate) type Cut<'s> = (Option<Piece<'s>>, usize);

/// The parts of a stream that can be split.
pub(super) struct Splitter<'s> {
    pub needle: &'s Needle<'s>,
    pub boundary: &'s mut Boundary,
    pub lookahead: &'s mut Lookahead,
    pub position: &'s mut u64,
    pub workspace: &'s mut [u8],
}

impl<'s> Splitter<'s> {
    /// It counts what is consumed in elements.
    #[inline(always)]
    pub fn next(self, chunk: &'s [u8]) -> Cut<'s> {
        let Self { needle, boundary, lookahead, position, workspace } = self;
        let (held, len, width) = (boundary.pending(), needle.bytes.len(), needle.symbols.width);
        let (piece, consumed) = if let Some(piece) = lookahead.take(chunk, len) {
            (Some(piece), piece.bytes().len())
        } else if chunk.is_empty() {
            (None, 0)
        } else if let Some(piece) = if held > 0 { None } else { lookahead.scan(boundary, needle, chunk) } {
            (Some(piece), piece.bytes().len())
        } else {
            let (fed, occurs) = if held > 0 { settle_held(needle, boundary, chunk) } else { (chunk.len(), false) };
            release(needle, boundary, workspace, &chunk[..fed], held, occurs)
        };
        *position += width.elements(consumed) as u64;
        (piece, width.elements(consumed))
    }

    pub fn flush(self) -> &'s [u8] {
        let held = self.boundary.pending();
        self.lookahead.forget();
        self.boundary.set_pending(self.needle, 0);
        Held::of(self.workspace).map_or(&self.needle.bytes[..held], |copy| copy.advance(held, &[], 0))
    }
}

/// Feeds `chunk` until it shows an occurrence, or more data than the pending bytes. Returns how much that took, and
/// whether an occurrence ends there. The scan may have to be repeated, so it goes in steps that double.
#[inline(always)]
fn settle_held(needle: &Needle, boundary: &mut Boundary, chunk: &[u8]) -> (usize, bool) {
    let (held, mut fed) = (boundary.pending(), 0);
    while fed < chunk.len() && boundary.pending() >= fed {
        // Eight bytes are a whole number of any elements.
        let (end, mut hits) = (chunk.len().min(fed + fed.max(held).max(8)), Hits::first());
        boundary.feed(needle, &chunk[fed..end], false, &mut hits);
        if let Some(stop) = hits.stopped_at() {
            return (fed + needle.symbols.width.size_of(stop), true);
        }
        fed = end;
    }
    (fed, false)
}

/// The next piece, and the bytes that it consumes, once a boundary that had `held` bytes pending has been `fed` more. No
/// occurrence ends in those, unless one `occurs` at their end and bytes were held.
#[inline(always)]
pub(super) fn release<'s>(
    needle: &Needle<'s>,
    boundary: &mut Boundary,
    workspace: &'s mut [u8],
    fed: &'s [u8],
    held: usize,
    occurs: bool,
) -> Cut<'s> {
    let (len, element) = (needle.bytes.len(), needle.symbols.width.size_of(1));
    let (mut consumed, mut released) = (fed.len(), held + fed.len() - if occurs { len } else { boundary.pending() });
    if held > 0 && released > held {
        // A piece lies in the held bytes or in the chunk, not in both. Leave the chunk for the next call.
        boundary.set_pending(needle, 0);
        (consumed, released) = (0, held);
    } else if occurs && released > 0 {
        // The data comes first. Stop one element short, and the next call completes the occurrence at once.
        boundary.set_pending(needle, len - element);
        consumed -= element;
    }
    let earlier = match Held::of(workspace) {
        Some(copy) => copy.advance(held, &fed[..consumed], boundary.pending()),
        None => needle.bytes,
    };
    if released > 0 {
        (Some(Piece::Data(&if held > 0 { earlier } else { fed }[..released])), consumed)
    } else {
        (occurs.then(|| Piece::Match(&earlier[..len])), consumed)
    }
}
