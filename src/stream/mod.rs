//! The search of a text that arrives in chunks.

mod held;
mod lookahead;
mod piece;
mod split;

pub use piece::Piece;

use crate::kernel::{HALF, Isa, Simd, Slots, vectorized};
use crate::matchers::NamedStream;
use crate::pattern::Matcher;
use crate::search::{Boundary, Needle};
use crate::shared::alphabet::{Compare, NoCompare};
use crate::shared::hits::Hits;
use crate::{Error, Pattern};
use held::Held;
use lookahead::Lookahead;
pub(crate) use split::Cut;
use split::Splitter;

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
}

/// The variant is that of the pattern's matcher.
enum State {
    Vector(Boundary, Lookahead),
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
                State::Vector(Boundary::new(needle), Lookahead::NONE)
            }
            Matcher::Named(named) => State::Named(named.start(workspace)),
            Matcher::Empty => return Err(Error::EmptyNeedle),
        };
        Ok(Self { pattern, position: 0, workspace, state })
    }

    /// Searches the next chunk, and writes the start offsets of the occurrences that end in it, counted from the
    /// beginning of the stream.
    ///
    /// All of the chunk is consumed unless `offsets` fills: then the call stops right after that occurrence, and the
    /// rest must be fed again. Empty `offsets` only count.
    #[inline]
    pub fn feed(&mut self, chunk: &[u8], offsets: &mut [u64]) -> Result<Fed, Error> {
        if isa_for_few(chunk).is_some_and(|isa| pass(isa, self, chunk)) {
            return Ok(Fed { matches: 0, consumed: chunk.len() });
        }
        self.feed_into(chunk, Slots::new(offsets))
    }

    #[inline(always)]
    pub(crate) fn feed_into(&mut self, chunk: &[u8], offsets: Slots<u64>) -> Result<Fed, Error> {
        let pattern = self.pattern;
        let mut hits = Hits::stream(offsets, pattern.len, self.position);
        let consumed = match (&pattern.matcher, &mut self.state) {
            (Matcher::Vector(needle), State::Vector(boundary, lookahead)) => {
                let (width, len, before) =
                    (needle.symbols.width, measure(needle, self.position, chunk)?, boundary.pending());
                lookahead.forget();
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

    /// Returns the next piece, and how many elements of `chunk` that consumed, which may be none. Call again with the
    /// rest until there is no piece: then all of the chunk has been consumed. At the end call [`Self::flush`].
    /// A call looks beyond what it consumes, so the rest must not change in between.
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
        let known = self.known_piece(chunk).map(|piece| (Some(piece), piece.bytes().len()));
        match known.or_else(|| pass_piece(isa_for_few(chunk)?, self, chunk)) {
            Some(cut) => Ok(cut),
            None => self.find_piece(chunk),
        }
    }

    #[inline(always)]
    pub(crate) fn find_piece<'s>(&'s mut self, chunk: &'s [u8]) -> Result<Cut<'s>, Error> {
        let splitter = self.splitter()?;
        measure(splitter.needle, *splitter.position, chunk)?;
        Ok(splitter.next(chunk))
    }

    /// Ends the text for [`Self::split`]: returns the bytes that were held back, if any, which are data.
    pub fn flush(&mut self) -> Result<&[u8], Error> {
        Ok(self.splitter()?.flush())
    }

    #[inline(always)]
    fn splitter(&mut self) -> Result<Splitter<'_>, Error> {
        let Self { pattern, position, workspace, state } = self;
        match (&pattern.matcher, state) {
            (Matcher::Vector(needle), _) if needle.symbols.fold && workspace.is_empty() => Err(Error::Workspace),
            (Matcher::Vector(needle), State::Vector(boundary, lookahead)) => {
                Ok(Splitter { needle, boundary, lookahead, position, workspace })
            }
            _ => Err(Error::NeedsDefaultMatcher),
        }
    }

    /// How many elements have been consumed.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The length of the longest proper prefix of the needle that ends the consumed text and, without overlaps, starts
    /// after the last occurrence. Nothing before it can be part of a later occurrence.
    pub fn pending(&self) -> usize {
        match (&self.pattern.matcher, &self.state) {
            (Matcher::Vector(needle), State::Vector(boundary, _)) => needle.symbols.width.elements(boundary.pending()),
            (Matcher::Named(named), State::Named(stream)) => named.pending(stream, self.workspace),
            _ => 0,
        }
    }

    /// Starts again at position 0.
    pub fn reset(&mut self) {
        self.position = 0;
        match (&self.pattern.matcher, &mut self.state) {
            (Matcher::Vector(needle), state) => *state = State::Vector(Boundary::new(needle), Lookahead::NONE),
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
        (self.position, self.state) = (position, State::Vector(boundary, Lookahead::NONE));
        Ok(())
    }

    /// Whether [`Self::split`] can be called. If not, that says why.
    #[cfg(feature = "ffi")]
    #[inline(always)]
    pub(crate) fn splits(&mut self) -> bool {
        self.splitter().is_ok()
    }
}

impl<'a, C> Stream<'a, C> {
    /// The quick form of [`Self::feed`], for a few exact bytes in which no occurrence ends. Returns whether it applied.
    #[inline(always)]
    pub(crate) fn pass<S: Simd>(&mut self, simd: S, chunk: &[u8]) -> bool {
        let passes = self.passing(simd, chunk).is_some();
        if passes {
            self.position += chunk.len() as u64;
        }
        passes
    }

    /// The same for [`Self::split`].
    #[inline(always)]
    pub(crate) fn pass_piece<'s, S: Simd>(&mut self, simd: S, chunk: &'s [u8]) -> Option<Cut<'s>>
    where
        'a: 's,
    {
        let (needle, boundary, held) = self.passing(simd, chunk)?;
        let (piece, consumed) = split::release(needle, boundary, &mut [], chunk, held, false);
        self.position += consumed as u64;
        Some((piece, consumed))
    }

    /// Lets the boundary [pass](Boundary::pass) over `chunk`, if it can. Returns it, and what was pending before.
    #[inline(always)]
    fn passing<S: Simd>(&mut self, simd: S, chunk: &[u8]) -> Option<(&'a Needle<'a>, &mut Boundary, usize)> {
        let (Matcher::Vector(needle), State::Vector(boundary, lookahead)) = (&self.pattern.matcher, &mut self.state)
        else {
            return None;
        };
        let held = boundary.pending();
        // In the lower half of its range the position cannot overflow.
        if self.position >> 63 != 0 || !boundary.pass(simd, needle, chunk) {
            return None;
        }
        lookahead.forget();
        Some((needle, boundary, held))
    }

    /// The quick form of [`Self::split`] for bytes that an earlier call has looked at.
    #[inline(always)]
    pub(crate) fn known_piece<'s>(&mut self, chunk: &'s [u8]) -> Option<Piece<'s>> {
        let State::Vector(_, lookahead) = &mut self.state else { return None };
        if cfg!(small) || !lookahead.is_for(chunk) || self.pattern.width != 1 {
            return None;
        }
        let piece = lookahead.take(chunk, self.pattern.len)?;
        self.position += piece.bytes().len() as u64;
        Some(piece)
    }

    /// Bytes per element.
    pub(crate) fn width(&self) -> usize {
        self.pattern.width
    }
}

/// The instruction set for a quick form, if `chunk` is short enough to try one.
#[inline(always)]
pub(crate) fn isa_for_few(chunk: &[u8]) -> Option<Isa> {
    if cfg!(small) || chunk.len() > HALF { None } else { Isa::selected() }
}

vectorized!(
    fn pass<S, C: Compare>(simd: S, stream: &mut Stream<C>, chunk: &[u8]) -> bool {
        stream.pass(simd, chunk)
    }
);

vectorized!(
    fn pass_piece<'s, 'a: 's, S, C: Compare>(simd: S, stream: &mut Stream<'a, C>, chunk: &'s [u8]) -> Option<Cut<'s>> {
        stream.pass_piece(simd, chunk)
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
