//! A stream copied from one buffer into another, with its occurrences replaced.
//!
//! A step looks at little more of the chunk than the output has room for, and what the output cannot take is left
//! unconsumed. So a search is repeated only for about as many bytes as were written. Two things cannot be left, and are
//! *owed* to the next call: the end of a replacement, and held bytes that have turned out to be data.

use core::ops::Range;

use super::held::Held;
use super::split::{release, settle_held};
use super::{Piece, State, Stream};
use crate::kernel::{BLOCK, Slots, outlined};
use crate::pattern::Matcher;
use crate::replace::bulk;
use crate::search::{Boundary, Needle};
use crate::shared::alphabet::{Compare, NoCompare};
use crate::shared::output::{Output, Replaced};
use crate::{Error, Pattern};

/// A stream does not know how far apart its occurrences lie. This guess decides only how a short chunk is taken.
const TYPICAL_GAP: usize = 8;

/// Replaces a pattern in a text that arrives in chunks. The output, joined, is that of [`Pattern::replace`] for the
/// whole text. The time is linear in the input plus the output, however they are cut.
///
/// ```
/// use thimble::{Pattern, Replacer};
///
/// let pattern = Pattern::new(b"colour");
/// let mut replacer = Replacer::new(&pattern, b"hue")?;
/// let (mut out, mut result) = ([0; 4], Vec::new());
/// for mut chunk in [&b"a col"[..], b"our, a col", b"t, a col"] {
///     loop {
///         let step = replacer.feed(chunk, &mut out)?;
///         result.extend_from_slice(&out[..step.written]);
///         chunk = &chunk[step.consumed..];
///         if step.written < out.len() {
///             break;
///         }
///     }
/// }
/// loop {
///     let written = replacer.finish(&mut out)?;
///     result.extend_from_slice(&out[..written]);
///     if written < out.len() {
///         break;
///     }
/// }
/// assert_eq!(result, b"a hue, a colt, a col");
/// # Ok::<(), thimble::Error>(())
/// ```
pub struct Replacer<'a, C = NoCompare> {
    stream: Stream<'a, C>,
    with: &'a [u8],
    /// The end of a replacement that is owed.
    owed: &'a [u8],
    /// Where the data that is owed lies in the [store](Self::store).
    owed_data: Range<usize>,
    /// The text has ended, and the stream is yet to be flushed.
    ending: bool,
}

impl<C: Compare + Copy> Pattern<'_, C> {
    /// The bytes of workspace for a replacer, if the pattern can have one.
    pub(crate) fn replacer_workspace_size(&self) -> Result<usize, Error> {
        match self.matcher {
            Matcher::Named(_) => Err(Error::NeedsDefaultMatcher),
            _ => self.stream_workspace_size(),
        }
    }
}

impl<'a, C: Compare + Copy> Replacer<'a, C> {
    /// Starts with no workspace, which is enough unless the pattern ignores case.
    pub fn new(pattern: &'a Pattern<'a, C>, with: &'a [u8]) -> Result<Self, Error> {
        Self::with_workspace(pattern, with, &mut [])
    }

    /// Starts with [`Pattern::stream_workspace_size`] bytes of its own. The pattern must have the default matcher and a
    /// needle that is not empty. `with` must be a whole number of elements.
    pub fn with_workspace(pattern: &'a Pattern<'a, C>, with: &'a [u8], workspace: &'a mut [u8]) -> Result<Self, Error> {
        if workspace.len() < pattern.replacer_workspace_size()? {
            return Err(Error::Workspace);
        } else if with.len() & (pattern.width - 1) != 0 {
            return Err(Error::PartialElement);
        }
        let stream = Stream::with_workspace(pattern, workspace)?;
        Ok(Self { stream, with, owed: &[], owed_data: 0..0, ending: false })
    }

    /// Writes what the next chunk makes certain to `out`, and leaves the rest of `out` as it was. Both must be whole
    /// numbers of elements, and `out` must not be empty.
    ///
    /// It stops when `out` is full. Then call it again with the rest of the chunk, even if that is empty, until it
    /// writes less.
    pub fn feed(&mut self, chunk: &[u8], out: &mut [u8]) -> Result<Replaced, Error> {
        self.write(chunk, false, Slots::new(out))
    }

    /// Ends the text, writes what was held back, and returns how many elements that is. Call it again until `out` is
    /// not filled. Then it is ready for a new text.
    pub fn finish(&mut self, out: &mut [u8]) -> Result<usize, Error> {
        Ok(self.write(&[], true, Slots::new(out))?.written)
    }

    /// Bytes per element, which for the default matcher is a power of two.
    pub(crate) fn width(&self) -> usize {
        self.stream.width()
    }

    /// [`Self::feed`] or, if the text `ends` before the chunk, [`Self::finish`].
    #[inline(always)]
    pub(crate) fn write(&mut self, chunk: &[u8], ends: bool, out: Slots<u8>) -> Result<Replaced, Error> {
        if (chunk.len() | out.len()) & (self.width() - 1) != 0 {
            return Err(Error::PartialElement);
        }
        let (mut output, mut rest) = (Output::bounded(out)?, chunk);
        self.ending |= ends;
        loop {
            if !self.owed.is_empty() || !self.owed_data.is_empty() {
                self.pay(&mut output);
            }
            if output.is_full() || rest.is_empty() && !self.ending {
                break;
            } else if self.ending {
                self.end()?;
            } else {
                rest = &rest[self.step(rest, &mut output)?..];
            }
        }
        let shift = self.width().trailing_zeros();
        Ok(Replaced { written: output.written() >> shift, consumed: (chunk.len() - rest.len()) >> shift })
    }

    /// Where the stream keeps the bytes that it holds back.
    #[inline(always)]
    fn store(&self) -> &[u8] {
        match &self.stream.pattern.matcher {
            Matcher::Vector(needle) if self.stream.workspace.is_empty() => needle.bytes,
            _ => self.stream.workspace,
        }
    }

    /// Writes what is owed, as far as it fits.
    #[inline(never)]
    fn pay(&mut self, output: &mut Output) {
        self.owed = output.offer(self.owed);
        let unpaid = output.offer(self.store().get(self.owed_data.clone()).unwrap_or_default());
        self.owed_data.start = self.owed_data.end - unpaid.len();
    }

    /// Ends the text, and owes what was held.
    #[inline(never)]
    fn end(&mut self) -> Result<(), Error> {
        let store = self.store().as_ptr();
        (self.owed_data, self.ending) = (range_in(store, self.stream.flush()?), false);
        self.stream.reset();
        Ok(())
    }

    /// Takes some of `chunk`, and returns how many bytes. Settling held bytes needs the most stack, so all else has a
    /// frame of its own.
    #[inline(always)]
    fn step(&mut self, chunk: &[u8], output: &mut Output) -> Result<usize, Error> {
        let (needle, boundary, _) = parts(&mut self.stream)?;
        let held @ 1.. = boundary.pending() else { return self.take_fresh(chunk, output) };
        // What this reads may be searched again, so it too must be paid for by the output.
        let (fed, occurs) = settle_held(needle, boundary, &chunk[..chunk.len().min(output.left() + BLOCK)]);
        self.owe_held(&chunk[..fed], held, occurs)
    }

    /// Owes what the `held` bytes have turned out to be. Returns how many of those that were `fed` that consumes.
    #[inline(never)]
    fn owe_held(&mut self, fed: &[u8], held: usize, occurs: bool) -> Result<usize, Error> {
        let store = self.store().as_ptr();
        let (needle, boundary, workspace) = parts(&mut self.stream)?;
        let (piece, consumed) = release(needle, boundary, workspace, fed, held, occurs);
        match piece {
            Some(Piece::Match(_)) => self.owed = self.with,
            Some(Piece::Data(data)) => self.owed_data = range_in(store, data),
            None => {}
        }
        Ok(consumed)
    }

    /// A step when nothing is held: by the loops that buffers use if they pay, or else of one piece.
    #[inline(never)]
    fn take_fresh(&mut self, chunk: &[u8], output: &mut Output) -> Result<usize, Error> {
        // With the extra block, a text that shrinks does not fill the output by ever smaller steps.
        let (pattern, window) = (self.stream.pattern, &chunk[..chunk.len().min(output.left() + BLOCK)]);
        let (needle, boundary, workspace) = parts(&mut self.stream)?;
        let rest = if bulk::is_single(needle) {
            // No occurrence can lie across the window's end.
            outlined(|| pattern.append_replaced(pattern.first(window), window, self.with, output))
        } else if bulk::pays(window, TYPICAL_GAP) {
            bulk::by_batches(needle, boundary, window, self.with, output)
        } else {
            return self.take_piece(&chunk[..chunk.len().min(output.left())], output);
        };
        if output.is_full() {
            self.owed = output.excess(self.with);
            return Ok(window.len() - rest.len());
        }
        if let Some(held) = Held::of(workspace) {
            held.advance(0, &window[window.len() - boundary.pending()..], boundary.pending());
        }
        Ok(window.len())
    }

    /// Nothing is held, and all of `window` would fit in the output.
    #[inline(never)]
    fn take_piece(&mut self, window: &[u8], output: &mut Output) -> Result<usize, Error> {
        let (piece, consumed) = self.stream.split(window)?;
        match piece {
            Some(Piece::Match(_)) => self.owed = self.with,
            Some(Piece::Data(data)) => output.push(data),
            None => {}
        }
        Ok(consumed * self.width())
    }
}

/// The needle, the boundary and the workspace of a stream that has the default matcher.
#[inline(always)]
fn parts<'s, 'a, C>(stream: &'s mut Stream<'a, C>) -> Result<(&'a Needle<'a>, &'s mut Boundary, &'s mut [u8]), Error> {
    match (&stream.pattern.matcher, &mut stream.state) {
        (Matcher::Vector(needle), State::Vector(boundary)) => Ok((needle, boundary, stream.workspace)),
        _ => Err(Error::Handle),
    }
}

/// Where `part` lies in the bytes that begin at `whole`.
#[inline(always)]
fn range_in(whole: *const u8, part: &[u8]) -> Range<usize> {
    let start = part.as_ptr().addr().wrapping_sub(whole.addr());
    start..start.wrapping_add(part.len())
}
