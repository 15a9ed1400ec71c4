//! Where a call that replaces puts its result.

use core::ops::ControlFlow;

use crate::Error;
use crate::kernel::Slots;

/// A copy of a fixed length is a few moves, with no call and no branch on the length. This one takes most lines whole.
const LINE: usize = 64;
/// This one takes most words, and can go nearer to the end of the text and of a promise.
const WORD: usize = 16;

/// What one call of a replacer's `feed` did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Replaced {
    /// How many elements it wrote.
    pub written: usize,
    /// How many elements of the chunk it consumed.
    pub consumed: usize,
}

/// Takes a result piece by piece, and writes as much as fits.
///
/// For a whole buffer it measures all the rest, as `snprintf` does. For a stream it is *bounded*: it takes text only
/// until it is full. A replacement is still taken whole, and the stream owes its [excess](Self::excess) to the next call.
pub(crate) struct Output<'a> {
    room: Slots<'a, u8>,
    /// The result's length so far, in bytes. It saturates.
    len: usize,
    /// The result is known to reach this far, so a copy may spill up to here: later pieces will overwrite that.
    spill_limit: usize,
    /// It takes no text beyond this length.
    bound: usize,
}

impl<'a> Output<'a> {
    #[inline(always)]
    pub fn new(room: Slots<'a, u8>) -> Self {
        Self { room, len: 0, spill_limit: 0, bound: usize::MAX }
    }

    /// Has `write` replace in a whole buffer of `text_len` bytes, with at most `with_len` each time. Returns the result's
    /// length in bytes, if a buffer can be that long.
    #[inline(always)]
    pub fn fill(
        room: Slots<u8>,
        text_len: usize,
        with_len: usize,
        write: impl Fn(&mut Output),
    ) -> Result<usize, Error> {
        // A refused call changes nothing, so one that might be must first measure its result, with no room.
        let may_overflow = isize::try_from((text_len + 1).saturating_mul(with_len + 1)).is_err();
        let (mut output, mut later) = (Output::new(room), None);
        if may_overflow {
            later = Some(output.take());
        }
        loop {
            write(&mut output);
            isize::try_from(output.len).or(Err(Error::TooLarge))?;
            let Some(next) = later.take() else { return Ok(output.len) };
            output = next;
        }
    }

    /// The output of a stream, which could never go on with no room.
    #[inline(always)]
    pub fn bounded(room: Slots<'a, u8>) -> Result<Self, Error> {
        if room.len() == 0 { Err(Error::Capacity) } else { Ok(Self { bound: room.len(), ..Self::new(room) }) }
    }

    /// Appends `bytes`.
    #[inline(always)]
    pub fn push(&mut self, bytes: &[u8]) {
        self.room.copy(self.len, bytes);
        self.skip(bytes.len());
    }

    /// Appends as much of `bytes` as the bound allows. Breaks with that number of bytes if the bound stops it.
    #[inline(always)]
    pub fn push_text(&mut self, bytes: &[u8]) -> ControlFlow<usize> {
        let fits = self.len.saturating_add(bytes.len()) <= self.bound;
        let taken = if fits { bytes } else { &bytes[..bytes.len().min(self.left())] };
        self.push(taken);
        if fits { ControlFlow::Continue(()) } else { ControlFlow::Break(taken.len()) }
    }

    /// As [`Self::push_text`], and returns the bytes that it has not taken.
    #[inline(always)]
    pub fn offer<'b>(&mut self, bytes: &'b [u8]) -> &'b [u8] {
        self.push_text(bytes).break_value().map_or(&[], |taken| &bytes[taken..])
    }

    /// Promises that at least `len` more bytes will be appended, which speeds up [`Self::push_prefix`].
    #[inline(always)]
    pub fn promise(&mut self, len: usize) {
        self.spill_limit = self.len.saturating_add(len);
    }

    /// As [`Self::push_text`], for the first `len` bytes of `source`, which has that many. It may read the others too.
    #[inline(always)]
    pub fn push_prefix(&mut self, source: &[u8], len: usize) -> ControlFlow<usize> {
        if source.first_chunk::<LINE>().is_some_and(|chunk| self.spill(chunk, len))
            || source.first_chunk::<WORD>().is_some_and(|chunk| self.spill(chunk, len))
        {
            return ControlFlow::Continue(());
        }
        self.push_text(&source[..len])
    }

    /// Appends the first `len` bytes of `chunk` by writing all of it, if it has so many and a promise covers the excess.
    #[inline(always)]
    pub fn spill<const N: usize>(&mut self, chunk: &[u8; N], len: usize) -> bool {
        let done = len <= N && self.room.set_array(self.len, self.spill_limit, chunk);
        self.len += if done { len } else { 0 };
        done
    }

    /// Moves the output out, to a local variable that a loop can keep in registers.
    #[inline(always)]
    pub fn take(&mut self) -> Self {
        core::mem::replace(self, Self::new(Slots::new(&mut [])))
    }

    /// Whether it has no more room.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.len >= self.room.len()
    }

    /// Whether further bytes matter only by their number, so that [`Self::skip`] may take them.
    #[inline(always)]
    pub fn only_measures(&self) -> bool {
        self.is_full() && self.bound == usize::MAX
    }

    /// The result's length so far.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// How many more bytes fit.
    #[inline(always)]
    pub fn left(&self) -> usize {
        self.room.len().saturating_sub(self.len)
    }

    /// How many bytes it has written.
    #[inline(always)]
    pub fn written(&self) -> usize {
        self.len.min(self.room.len())
    }

    /// What a bounded output has had no room for, given the `last` replacement that it took.
    #[inline(always)]
    pub fn excess<'w>(&self, last: &'w [u8]) -> &'w [u8] {
        &last[last.len().saturating_sub(self.len - self.written())..]
    }

    /// Counts `len` bytes without writing them.
    #[inline(always)]
    pub fn skip(&mut self, len: usize) {
        self.len = self.len.saturating_add(len);
    }
}
