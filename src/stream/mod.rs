//! The search of a text that arrives in chunks.

mod held;
mod replacer;
mod split;

use core::convert::identity;

pub use replacer::Replacer;
pub use split::Piece;

use crate::kernel::{Simd, Slots, vectorized};
use crate::matchers::NamedStream;
use crate::pattern::Matcher;
use crate::search::{Boundary, Needle};
use crate::shared::alphabet::{Compare, NoCompare};
use crate::shared::hits::Hits;
use crate::{Error, Pattern};
use held::Held;
use split::Gap;

/// A search through a text that arrives in chunks. No chunk is read after the call that it was passed to.
///
/// ```
/// use thimble::{Pattern, Stream};
///
/// let pattern = Pattern::new(b"needle");
/// let mut stream = Stream::new(&pattern)?;
/// let mut offsets = [0; 8];
/// assert_eq!(stream.feed(b"hay nee", &mut offsets)?.matches, 0);
/// assert_eq!(stream.pending(), 3);
/// assert_eq!(stream.feed(b"dle hay", &mut offsets)?.matches, 1);
/// assert_eq!(offsets[0], 4);
/// # Ok::<(), thimble::Error>(())
/// ```
pub struct Stream<'a, C = NoCompare> {
    pattern: &'a Pattern<'a, C>,
    position: u64,
    /// A named matcher's, or the default matcher's [`Held`] text.
    workspace: &'a mut [u8],
    state: State,
    gap: Gap,
}

/// The variant is that of the pattern's matcher.
enum State {
    Vector(Boundary),
    Named(NamedStream),
}

/// What one call of [`Stream::feed`] did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fed {
    /// How many occurrences end in the consumed elements.
    pub matches: usize,
    /// How many elements of the chunk were consumed.
    pub consumed: usize,
}

impl<C: Compare + Copy> Pattern<'_, C> {
    /// The bytes of workspace for [`Stream::with_workspace`]. The real-time matchers need
    /// one. So does [`Stream::split`] when case is ignored. Otherwise this is 0.
    pub fn stream_workspace_size(&self) -> Result<usize, Error> {
        match &self.matcher {
            Matcher::Vector(needle) if needle.symbols.fold => Held::size(needle.bytes.len()),
            Matcher::Vector(_) => Ok(0),
            Matcher::Named(named) => named.stream_workspace_size(),
            Matcher::Empty => Err(Error::EmptyNeedle),
        }
    }

    /// How many bytes a stream takes, if it is offered `size`. The default matcher can do all but split with none.
    pub(crate) fn stream_workspace_used(&self, size: usize) -> Result<usize, Error> {
        if size == 0 && matches!(self.matcher, Matcher::Vector(_)) { Ok(0) } else { self.stream_workspace_size() }
    }
}

impl<'a, C: Compare + Copy> Stream<'a, C> {
    /// Starts a stream with no workspace.
    pub fn new(pattern: &'a Pattern<'a, C>) -> Result<Self, Error> {
        Self::with_workspace(pattern, &mut [])
    }

    /// Starts a stream with [`Pattern::stream_workspace_size`] bytes of its own, at any alignment.
    pub fn with_workspace(pattern: &'a Pattern<'a, C>, workspace: &'a mut [u8]) -> Result<Self, Error> {
        let size = pattern.stream_workspace_used(workspace.len())?;
        let workspace = workspace.get_mut(..size).ok_or(Error::Workspace)?;
        let state = match &pattern.matcher {
            Matcher::Vector(needle) => {
                Held::of(workspace).into_iter().for_each(Held::clear);
                State::Vector(Boundary::new(needle))
            }
            Matcher::Named(named) => State::Named(named.start(workspace)),
            Matcher::Empty => return Err(Error::EmptyNeedle),
        };
        Ok(Self { pattern, position: 0, workspace, state, gap: Gap::Unknown })
    }

    /// Searches the next chunk, and writes the start offsets of the occurrences that end in it, counted from the
    /// beginning of the stream.
    ///
    /// All of the chunk is consumed unless `offsets` fills: then the call stops right after that occurrence, and the
    /// rest must be fed again. Empty `offsets` only count.
    #[inline]
    pub fn feed(&mut self, chunk: &[u8], offsets: &mut [u64]) -> Result<Fed, Error> {
        self.feed_then(chunk, Slots::new(offsets), identity)
    }

    /// As [`Self::feed`], and hands the result to `reply`. C's reply writes it to the caller's memory, so every call on
    /// the way can be a tail call, and a chunk of a few bytes costs no saving of registers.
    #[inline(always)]
    pub(crate) fn feed_then<R>(
        &mut self,
        chunk: &[u8],
        offsets: Slots<u64>,
        reply: impl FnOnce(Result<Fed, Error>) -> R,
    ) -> R {
        match Boundary::isa_to_pass(chunk) {
            Some(isa) => feed_few::<C, R>(isa, self, chunk, offsets, reply),
            None => self.feed_any(chunk, offsets, reply),
        }
    }

    fn feed_any<R>(&mut self, chunk: &[u8], offsets: Slots<u64>, reply: impl FnOnce(Result<Fed, Error>) -> R) -> R {
        reply(self.consume(chunk, offsets))
    }

    #[inline(always)]
    fn consume(&mut self, chunk: &[u8], offsets: Slots<u64>) -> Result<Fed, Error> {
        let pattern = self.pattern;
        let mut hits = Hits::stream(offsets, pattern.len, self.position);
        let consumed = match (&pattern.matcher, &mut self.state) {
            (Matcher::Vector(needle), State::Vector(boundary)) => {
                let (width, len, before) =
                    (needle.symbols.width, measure(needle, self.position, chunk)?, boundary.pending());
                boundary.feed(needle, chunk, pattern.overlap, &mut hits);
                let consumed = hits.stopped_at().unwrap_or(len);
                if let Some(held) = Held::of(self.workspace) {
                    held.advance(before, &chunk[..width.size_of(consumed)], boundary.pending());
                }
                consumed
            }
            (Matcher::Named(named), State::Named(stream)) => {
                check(self.position, chunk.len() / pattern.width, chunk.len() % pattern.width == 0)?;
                named.feed(stream, self.workspace, chunk, &mut hits)
            }
            _ => return Err(Error::Handle),
        };
        self.position += consumed as u64;
        Ok(Fed { matches: hits.count(), consumed })
    }

    /// How many elements have been consumed.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The length of the longest proper prefix of the needle that ends the consumed text and, without overlaps, starts
    /// after the last occurrence. Nothing before it can be part of a later occurrence.
    pub fn pending(&self) -> usize {
        match (&self.pattern.matcher, &self.state) {
            (Matcher::Vector(needle), State::Vector(boundary)) => needle.symbols.width.elements(boundary.pending()),
            (Matcher::Named(named), State::Named(stream)) => named.pending(stream, self.workspace),
            _ => 0,
        }
    }

    /// Starts again at position 0.
    pub fn reset(&mut self) {
        self.position = 0;
        match (&self.pattern.matcher, &mut self.state) {
            (Matcher::Vector(needle), state) => *state = State::Vector(Boundary::new(needle)),
            (Matcher::Named(named), State::Named(stream)) => *stream = named.start(self.workspace),
            _ => {}
        }
    }

    /// Takes up where a stream with the same needle and options had this [`position`](Self::position) and
    /// [`pending`](Self::pending) length. These two numbers are the whole state of the default matcher's streams.
    ///
    /// A stream that keeps text in a workspace cannot recover the case of pending elements, and refuses them. Resume it
    /// at `position - pending` with none, and feed those again.
    pub fn resume(&mut self, position: u64, pending: usize) -> Result<(), Error> {
        let Matcher::Vector(needle) = &self.pattern.matcher else {
            return Err(Error::NeedsDefaultMatcher);
        };
        if pending >= self.pattern.len || pending as u64 > position {
            return Err(Error::State);
        }
        if pending > 0 && !self.workspace.is_empty() {
            return Err(Error::HeldText);
        }
        let mut boundary = Boundary::new(needle);
        boundary.set_pending(needle, needle.symbols.width.size_of(pending));
        (self.position, self.state) = (position, State::Vector(boundary));
        Ok(())
    }

    /// Bytes per element.
    pub(crate) fn width(&self) -> usize {
        self.pattern.width
    }

    /// Whether no chunk can make the position overflow. If one can, the quick forms leave it to the general ones.
    #[inline(always)]
    fn has_room(&self) -> bool {
        self.position >> 63 == 0
    }

    /// Lets the boundary [pass](Boundary::pass) over `chunk`, if it can. Returns it, and what was pending before.
    #[inline(always)]
    fn pass<S: Simd>(&mut self, simd: S, chunk: &[u8]) -> Option<(&'a Needle<'a>, &mut Boundary, usize)> {
        let has_room = self.has_room();
        let (Matcher::Vector(needle), State::Vector(boundary)) = (&self.pattern.matcher, &mut self.state) else {
            return None;
        };
        let held = boundary.pending();
        (has_room && boundary.pass(simd, needle, chunk)).then_some((needle, boundary, held))
    }
}

vectorized!(
    /// The quick form of [`Stream::feed`], for a few exact bytes in which no occurrence ends.
    fn feed_few<S, C: Compare + Copy, R: Sized>(
        simd: S,
        stream: &mut Stream<C>,
        chunk: &[u8],
        offsets: Slots<u64>,
        reply: impl FnOnce(Result<Fed, Error>) -> R,
    ) -> R {
        if stream.pass(simd, chunk).is_none() {
            return stream.feed_any(chunk, offsets, reply);
        }
        stream.position += chunk.len() as u64;
        reply(Ok(Fed { matches: 0, consumed: chunk.len() }))
    }
);

/// The elements in `chunk`, if a stream at `position` can take it.
#[inline(always)]
fn measure(needle: &Needle, position: u64, chunk: &[u8]) -> Result<usize, Error> {
    let len = needle.symbols.width.elements(chunk.len());
    check(position, len, needle.symbols.width.size_of(len) == chunk.len()).map(|()| len)
}

#[inline(always)]
fn check(position: u64, len: usize, whole: bool) -> Result<(), Error> {
    if whole { position.checked_add(len as u64).map(drop).ok_or(Error::TooLarge) } else { Err(Error::PartialElement) }
}
