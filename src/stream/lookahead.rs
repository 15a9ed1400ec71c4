//! The next few occurrences in a chunk that is being split.
//!
//! Finding many at once costs far less than finding each, because the scan then has no branch on where they are.

use super::piece::Piece;
use crate::kernel::Slots;
use crate::search::{Boundary, Needle};
use crate::shared::hits::Hits;

/// As many as a stream's handle has room for.
const CAPACITY: usize = if cfg!(small) { 1 } else { 14 };
/// How far to look for them. A caller who wants only the first piece loses no more, and a gap fits in 16 bits.
const REACH: usize = 16 << 10;

/// It holds only for the chunk that begins at `rest`, and only until the stream is used in another way.
#[derive(Clone, Copy)]
pub(super) struct Lookahead {
    /// The address of the next piece, or 0. It is never read through.
    rest: usize,
    /// The bytes of data before each occurrence, and those known to follow the last.
    gaps: [u16; CAPACITY + 1],
    next: u8,
    count: u8,
}

impl Lookahead {
    pub const NONE: Self = Self { rest: 0, gaps: [0; CAPACITY + 1], next: 0, count: 0 };

    #[inline(always)]
    pub fn forget(&mut self) {
        self.rest = 0;
    }

    #[inline(always)]
    pub fn is_for(&self, chunk: &[u8]) -> bool {
        chunk.as_ptr().addr() == self.rest
    }

    /// Takes the piece that begins `chunk`, if it is known. Nothing is pending then, or afterwards.
    #[inline(always)]
    pub fn take<'s>(&mut self, chunk: &'s [u8], needle_len: usize) -> Option<Piece<'s>> {
        let gap = if self.is_for(chunk) { self.gaps.get_mut(usize::from(self.next))? } else { return None };
        let data = usize::from(*gap);
        if data > 0 && data <= chunk.len() {
            (*gap, self.rest) = (0, self.rest + data);
            Some(Piece::Data(&chunk[..data]))
        } else if data == 0 && self.next < self.count && needle_len <= chunk.len() {
            (self.next, self.rest) = (self.next + 1, self.rest + needle_len);
            Some(Piece::Match(&chunk[..needle_len]))
        } else {
            None
        }
    }

    /// Scans `chunk` from a boundary with nothing pending. If there is an occurrence, takes the first piece. If not,
    /// the boundary has consumed the chunk.
    #[inline(always)]
    pub fn scan<'s>(&mut self, boundary: &mut Boundary, needle: &Needle, chunk: &'s [u8]) -> Option<Piece<'s>> {
        // A caller who moves the rest of a chunk between calls would have each lookahead thrown away.
        let wanted = if self.next < self.count && self.rest != 0 { 1 } else { CAPACITY };
        let (width, len) = (needle.symbols.width, needle.bytes.len());
        let (near, far) = chunk.split_at(chunk.len().min(REACH));
        let mut ends = [0; CAPACITY];
        let mut hits = Hits::stream(Slots::new(&mut ends[..wanted]), 0, 0);
        boundary.feed(needle, near, false, &mut hits);
        // Data is cut only where the chunk ends, so that a record within it is one piece.
        let seen_all = hits.room() > 0 && far.is_empty();
        let (mut count, clear) = (hits.count(), if seen_all { near.len() - boundary.pending() } else { 0 });
        if count == 0 && !far.is_empty() {
            let mut hits = Hits::stream(Slots::new(&mut ends[..1]), 0, width.elements(REACH) as u64);
            boundary.feed(needle, far, false, &mut hits);
            count = hits.count();
        }
        if count == 0 {
            self.forget();
            return None;
        }

        boundary.set_pending(needle, 0);
        let first = width.size_of(ends[0] as usize) - len;
        let mut from = first;
        for (gap, &end) in self.gaps.iter_mut().zip(&ends[..count]) {
            let end = width.size_of(end as usize);
            (*gap, from) = ((end - len - from) as u16, end);
        }
        self.gaps[count] = clear.saturating_sub(from) as u16;
        (self.rest, self.next, self.count) = (chunk.as_ptr().addr() + first, 0, count as u8);
        if first > 0 { Some(Piece::Data(&chunk[..first])) } else { self.take(chunk, len) }
    }
}
