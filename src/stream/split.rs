//! A stream cut into the occurrences and the data between them, with no buffer.
//!
//! Pending bytes are a prefix of the needle, so when they turn out to be data they are served from the needle. A call
//! returns one piece, and leaves the stream in an ordinary state just before the next. It relies on nothing that it saw
//! further on, so the caller may rewrite or move the rest of the chunk.

use super::held::Held;
use super::{State, Stream, measure};
use crate::Error;
use crate::kernel::{Forward, Isa, PREFIX, vectorized};
use crate::pattern::Matcher;
use crate::search::{Boundary, Needle, find};
use crate::shared::alphabet::Compare;
use crate::shared::hits::Hits;

/// A part of a stream, never empty. Joined in order, the pieces equal the input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece<'a> {
    /// Bytes that are part of no occurrence.
    Data(&'a [u8]),
    /// One whole occurrence, as the text spells it.
    Match(&'a [u8]),
}

/// The next piece, and how much of the chunk that consumes.
type Cut<'s> = (Option<Piece<'s>>, usize);

/// Takes the result of a split, and the bytes per element. [`Stream::feed_then`] says why.
pub(crate) trait Reply<'s, R>: FnOnce(Result<Cut<'s>, Error>, usize) -> R {}
impl<'s, R, F: FnOnce(Result<Cut<'s>, Error>, usize) -> R> Reply<'s, R> for F {}

/// A needle of at most so many bytes is likely to be a delimiter.
const DELIMITER: usize = 6;
/// Comparing so many bytes one by one takes less time than a search that takes them at once.
const COMPARED: usize = 16;

/// How far the last split had to look for an occurrence. That decides only how the next one looks.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gap {
    /// Less far than it takes to set up the full search.
    Short,
    Long,
    /// It found none.
    Unknown,
}

impl Gap {
    #[inline(always)]
    fn of(found: Option<usize>) -> Self {
        found.map_or(Self::Unknown, |start| if start < 256 { Self::Short } else { Self::Long })
    }
}

impl<'a, C: Compare + Copy> Stream<'a, C> {
    /// Returns the next piece, and how many elements of `chunk` that consumed, which may be none. Call again with the
    /// rest until there is no piece: then all of the chunk has been consumed. At the end call [`Self::flush`].
    ///
    /// Occurrences never overlap here, whatever the options. Ignoring case takes a [workspace](Self::with_workspace).
    ///
    /// ```
    /// use thimble::{Pattern, Piece, Stream};
    ///
    /// let pattern = Pattern::new(b"colour");
    /// let mut stream = Stream::new(&pattern)?;
    /// let mut output = Vec::new();
    /// for mut chunk in [&b"a col"[..], b"our, a col", b"t, a col"] {
    ///     while let (Some(piece), consumed) = stream.split(chunk)? {
    ///         output.extend_from_slice(if let Piece::Data(data) = piece { data } else { b"hue" });
    ///         chunk = &chunk[consumed..];
    ///     }
    /// }
    /// output.extend_from_slice(stream.flush()?);
    /// assert_eq!(output, b"a hue, a colt, a col");
    /// # Ok::<(), thimble::Error>(())
    /// ```
    #[inline(always)]
    pub fn split<'s>(&'s mut self, chunk: &'s [u8]) -> Result<(Option<Piece<'s>>, usize), Error> {
        self.split_then(chunk, |cut, _| cut)
    }

    /// As [`Self::split`], and hands the result to `reply`.
    #[inline(always)]
    pub(crate) fn split_then<'s, R>(&'s mut self, chunk: &'s [u8], reply: impl Reply<'s, R>) -> R {
        if chunk.is_empty() {
            return reply(self.needle_to_split().map(|_| (None, 0)), 1);
        }
        let is_few = |_: &Isa| chunk.len() <= COMPARED || self.frequent_needle().is_none();
        if let Some(isa) = Boundary::isa_to_pass(chunk).filter(is_few) {
            return split_few::<C, R>(isa, self, chunk, reply);
        }
        let Some(needle) = self.frequent_needle() else {
            return self.split_any(chunk, 0, reply);
        };
        // A caller who has taken the data before an occurrence comes back for the occurrence itself.
        match chunk.get(..needle.bytes.len()).filter(|first| first.len() <= COMPARED) {
            Some(first) if first.iter().zip(needle.bytes).all(|(a, b)| a == b) => self.take(Piece::Match, first, reply),
            _ => self.split_at_next(chunk, reply, needle),
        }
    }

    /// The needle, if it is exact bytes that are likely to occur soon, and nothing is pending. The quick search finds
    /// those soonest. Otherwise it matters more that a stream keeps the probes that it has learnt.
    #[inline(always)]
    fn frequent_needle(&self) -> Option<&'a Needle<'a>> {
        match (&self.pattern.matcher, &self.state) {
            _ if !Boundary::FIND_IS_QUICKER || !self.has_room() => None,
            (Matcher::Vector(needle), State::Vector(boundary)) if boundary.pending() == 0 && needle.plain => {
                (needle.bytes.len() <= DELIMITER || self.gap == Gap::Short).then_some(needle)
            }
            _ => None,
        }
    }

    /// Splits by a [frequent needle](Self::frequent_needle).
    #[inline(never)]
    fn split_at_next<'s, R>(&'s mut self, chunk: &'s [u8], reply: impl Reply<'s, R>, needle: &Needle) -> R {
        let found = find::<Forward>(needle, chunk).get();
        self.gap = Gap::of(found);
        let clear = (chunk.len() + 1).saturating_sub(needle.bytes.len());
        match found {
            Some(0) => self.take(Piece::Match, &chunk[..needle.bytes.len()], reply),
            Some(start) => self.take(Piece::Data, &chunk[..start], reply),
            // If no occurrence can begin in the last few bytes either, nothing is held back.
            None if chunk[clear..].iter().all(|&byte| byte != needle.bytes[0]) => self.take(Piece::Data, chunk, reply),
            None => self.split_any(chunk, clear, reply),
        }
    }

    /// Consumes `bytes`, which are the next piece.
    #[inline(always)]
    fn take<'s, R>(&mut self, kind: fn(&'s [u8]) -> Piece<'s>, bytes: &'s [u8], reply: impl Reply<'s, R>) -> R {
        self.position += bytes.len() as u64;
        reply(Ok((Some(kind(bytes)), bytes.len())), 1)
    }

    /// The general form. No occurrence starts in the first `clear` bytes of `chunk`.
    fn split_any<'s, R>(&'s mut self, chunk: &'s [u8], clear: usize, reply: impl Reply<'s, R>) -> R {
        let width = self.width();
        reply(self.cut(chunk, clear), width)
    }

    /// `chunk` is not empty.
    #[inline(always)]
    fn cut<'s>(&'s mut self, chunk: &'s [u8], clear: usize) -> Result<Cut<'s>, Error> {
        let (needle, Self { position, workspace, state, gap, .. }) = (self.needle_to_split()?, self);
        let State::Vector(boundary) = state else { return Err(Error::Handle) };
        measure(needle, *position, chunk)?;
        let (held, len) = (boundary.pending(), needle.bytes.len());
        let (piece, consumed) = if held > 0 {
            let (fed, occurs) = settle_held(needle, boundary, chunk);
            release(needle, boundary, workspace, &chunk[..fed], held, occurs)
        } else {
            match first_occurrence(needle, boundary, chunk, clear, gap) {
                Some(0) => (Some(Piece::Match(&chunk[..len])), len),
                Some(start) => (Some(Piece::Data(&chunk[..start])), start),
                None => release(needle, boundary, workspace, chunk, 0, false),
            }
        };
        let consumed = needle.symbols.width.elements(consumed);
        *position += consumed as u64;
        Ok((piece, consumed))
    }

    /// Ends the text for [`Self::split`]: returns the bytes that were held back, if any, which are data.
    pub fn flush(&mut self) -> Result<&[u8], Error> {
        let needle = self.needle_to_split()?;
        let State::Vector(boundary) = &mut self.state else { return Err(Error::Handle) };
        let held = boundary.pending();
        boundary.set_pending(needle, 0);
        Ok(Held::of(self.workspace).map_or(&needle.bytes[..held], |copy| copy.advance(held, &[], 0)))
    }

    /// The needle, if the stream can be split.
    #[inline(always)]
    fn needle_to_split(&self) -> Result<&'a Needle<'a>, Error> {
        match &self.pattern.matcher {
            Matcher::Vector(needle) if needle.symbols.fold && self.workspace.is_empty() => Err(Error::Workspace),
            Matcher::Vector(needle) => Ok(needle),
            _ => Err(Error::NeedsDefaultMatcher),
        }
    }
}

vectorized!(
    /// The quick form of [`Stream::split`], for a few exact bytes in which no occurrence ends.
    fn split_few<'s, 'a: 's, S, C: Compare + Copy, R: Sized>(
        simd: S,
        stream: &'s mut Stream<'a, C>,
        chunk: &'s [u8],
        reply: impl Reply<'s, R>,
    ) -> R {
        let Some((needle, boundary, held)) = stream.pass(simd, chunk) else { return stream.split_any(chunk, 0, reply) };
        let (piece, consumed) = release(needle, boundary, &mut [], chunk, held, false);
        stream.position += consumed as u64;
        reply(Ok((piece, consumed)), 1)
    }
);

/// The offset in bytes of the first occurrence in `chunk`, which is not among the first `clear`. Nothing is pending
/// before, nor afterwards if there is one. If there is none, the boundary has consumed the chunk.
#[inline(always)]
fn first_occurrence(
    needle: &Needle,
    boundary: &mut Boundary,
    chunk: &[u8],
    mut clear: usize,
    gap: &mut Gap,
) -> Option<usize> {
    let (len, width, mut found) = (needle.bytes.len(), needle.symbols.width, None);
    if Boundary::FIND_IS_QUICKER && *gap != Gap::Unknown && chunk.len() >= len {
        if needle.symbols.common::<Forward>(needle.bytes, 0, chunk, 0) == len {
            return Some(0);
        } else if *gap == Gap::Short && chunk.len() > PREFIX {
            found = find::<Forward>(needle, chunk).get().map(|start| width.size_of(start));
            clear = chunk.len() - len;
        }
    }
    if found.is_none() {
        let mut hits = Hits::first();
        boundary.feed(needle, &chunk[clear..], false, &mut hits);
        found = hits.stopped_at().map(|end| clear + width.size_of(end) - len);
    }
    *gap = Gap::of(found);
    found
}

/// Feeds `chunk` until it shows an occurrence, or more data than the pending bytes. Returns how much that took, and
/// whether an occurrence ends there. The scan may have to be repeated, so it goes in steps that double.
#[inline(always)]
pub(super) fn settle_held(needle: &Needle, boundary: &mut Boundary, chunk: &[u8]) -> (usize, bool) {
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

/// The next piece, and the bytes that it consumes, once a boundary that had `held` bytes pending has been `fed` more.
/// No occurrence ends in those, unless one `occurs` at their end and bytes were held.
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
