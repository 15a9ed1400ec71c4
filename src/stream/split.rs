//! A stream cut into the occurrences and the data between them, with no buffer.
//!
//! Pending bytes are a prefix of the needle, so when they turn out to be data they are served from the needle. A call
//! returns one piece, and leaves the stream in an ordinary state just before the next. It keeps nothing of what it saw
//! further on, so the caller may rewrite or move the rest of the chunk.

use super::held::Held;
use super::piece::Piece;
use super::{State, Stream, isa_for_few, measure};
use crate::Error;
use crate::kernel::{Forward, vectorized};
use crate::pattern::Matcher;
use crate::search::{Boundary, Needle, find};
use crate::shared::alphabet::Compare;
use crate::shared::hits::Hits;

/// The next piece, and how much of the chunk that consumes.
type Cut<'s> = (Option<Piece<'s>>, usize);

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

    /// As [`Self::split`], with a `reply` as in [`Self::feed_then`]. That is also told the bytes per element.
    #[inline(always)]
    pub(crate) fn split_then<'s, R>(
        &'s mut self,
        chunk: &'s [u8],
        reply: impl FnOnce(Result<Cut<'s>, Error>, usize) -> R,
    ) -> R {
        if chunk.is_empty() {
            return reply(self.parts().map(|_| (None, 0)), 1);
        }
        if let Some(isa) = isa_for_few(chunk) {
            return split_few::<C, R>(isa, self, chunk, reply);
        }
        let Some(needle) = self.delimiter() else { return self.split_any(chunk, 0, reply) };
        match chunk.get(..needle.bytes.len()) {
            Some(first) if first.iter().zip(needle.bytes).all(|(a, b)| a == b) => self.take(Piece::Match, first, reply),
            _ => self.split_at_delimiter(chunk, reply, needle),
        }
    }

    /// The needle, if it may be a delimiter and the next chunk can be searched for it as a buffer. The quick search finds a
    /// frequent needle soonest. For a longer one it matters more that a stream keeps the probes that it has learnt.
    #[inline(always)]
    fn delimiter(&self) -> Option<&'a Needle<'a>> {
        const MAX_LEN: usize = 6;

        match (&self.pattern.matcher, &self.state) {
            _ if cfg!(small) || !self.has_room() => None,
            (Matcher::Vector(needle), State::Vector(boundary)) if boundary.pending() == 0 && needle.plain => {
                (needle.bytes.len() <= MAX_LEN).then_some(needle)
            }
            _ => None,
        }
    }

    /// `chunk` does not begin with the delimiter.
    #[inline(never)]
    fn split_at_delimiter<'s, R>(
        &'s mut self,
        chunk: &'s [u8],
        reply: impl FnOnce(Result<Cut<'s>, Error>, usize) -> R,
        needle: &Needle,
    ) -> R {
        match find::<Forward>(needle, chunk).get() {
            Some(start @ 1..) => self.take(Piece::Data, &chunk[..start], reply),
            // The text has changed since it was compared.
            Some(0) => self.split_any(chunk, 0, reply),
            None => self.split_any(chunk, (chunk.len() + 1).saturating_sub(needle.bytes.len()), reply),
        }
    }

    /// Consumes `bytes`, which are the next piece.
    #[inline(always)]
    fn take<'s, R>(
        &mut self,
        kind: fn(&'s [u8]) -> Piece<'s>,
        bytes: &'s [u8],
        reply: impl FnOnce(Result<Cut<'s>, Error>, usize) -> R,
    ) -> R {
        self.position += bytes.len() as u64;
        reply(Ok((Some(kind(bytes)), bytes.len())), 1)
    }

    /// The general form. No occurrence starts in the first `clear` bytes of `chunk`.
    #[cfg_attr(small, inline(always))]
    #[cfg_attr(not(small), inline(never))]
    fn split_any<'s, R>(
        &'s mut self,
        chunk: &'s [u8],
        clear: usize,
        reply: impl FnOnce(Result<Cut<'s>, Error>, usize) -> R,
    ) -> R {
        let width = self.width();
        reply(self.cut(chunk, clear), width)
    }

    /// `chunk` is not empty.
    #[inline(always)]
    fn cut<'s>(&'s mut self, chunk: &'s [u8], clear: usize) -> Result<Cut<'s>, Error> {
        let Parts { needle, boundary, position, workspace } = self.parts()?;
        measure(needle, *position, chunk)?;
        let (held, len) = (boundary.pending(), needle.bytes.len());
        let (piece, consumed) = if held > 0 {
            let (fed, occurs) = settle_held(needle, boundary, chunk);
            release(needle, boundary, workspace, &chunk[..fed], held, occurs)
        } else if !cfg!(small)
            && chunk.len() >= len
            && needle.symbols.common::<Forward>(needle.bytes, 0, chunk, 0) == len
        {
            // A caller who has taken the data before an occurrence comes back for the occurrence itself.
            (Some(Piece::Match(&chunk[..len])), len)
        } else {
            let mut hits = Hits::first();
            boundary.feed(needle, &chunk[clear..], false, &mut hits);
            match hits.stopped_at().map(|end| clear + needle.symbols.width.size_of(end) - len) {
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
        let Parts { needle, boundary, workspace, .. } = self.parts()?;
        let held = boundary.pending();
        boundary.set_pending(needle, 0);
        Ok(Held::of(workspace).map_or(&needle.bytes[..held], |copy| copy.advance(held, &[], 0)))
    }

    #[inline(always)]
    fn parts(&mut self) -> Result<Parts<'_>, Error> {
        let Self { pattern, position, workspace, state } = self;
        match (&pattern.matcher, state) {
            (Matcher::Vector(needle), _) if needle.symbols.fold && workspace.is_empty() => Err(Error::Workspace),
            (Matcher::Vector(needle), State::Vector(boundary)) => Ok(Parts { needle, boundary, position, workspace }),
            _ => Err(Error::NeedsDefaultMatcher),
        }
    }
}

/// The parts of a stream that can be split.
struct Parts<'s> {
    needle: &'s Needle<'s>,
    boundary: &'s mut Boundary,
    position: &'s mut u64,
    workspace: &'s mut [u8],
}

vectorized!(
    /// The quick form of [`Stream::split`], for a few exact bytes in which no occurrence ends.
    fn split_few<'s, 'a: 's, S, C: Compare + Copy, R: Sized>(
        simd: S,
        stream: &'s mut Stream<'a, C>,
        chunk: &'s [u8],
        reply: impl FnOnce(Result<Cut<'s>, Error>, usize) -> R,
    ) -> R {
        let Some((needle, boundary, held)) = stream.pass(simd, chunk) else { return stream.split_any(chunk, 0, reply) };
        let (piece, consumed) = release(needle, boundary, &mut [], chunk, held, false);
        stream.position += consumed as u64;
        reply(Ok((piece, consumed)), 1)
    }
);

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
fn release<'s>(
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
