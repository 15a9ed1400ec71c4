//! Where a call that replaces puts its result.

use crate::Error;
use crate::kernel::Slots;

/// A copy of a fixed length is a few moves, with no call and no branch on the length. This one takes most lines whole.
const SHORT_COPY: usize = 64;

/// Takes a result piece by piece, as `snprintf` does: it writes as much as fits, and measures all of it.
pub(crate) struct Output<'a> {
    room: Slots<'a, u8>,
    /// The result's length so far, in bytes. It saturates.
    len: usize,
    /// The result is known to reach this far, so a copy may spill up to here: later pieces will overwrite that.
    spill_limit: usize,
}

impl<'a> Output<'a> {
    #[inline(always)]
    pub fn new(room: Slots<'a, u8>) -> Self {
        Self { room, len: 0, spill_limit: 0 }
    }

    /// Appends `bytes`.
    #[inline(always)]
    pub fn push(&mut self, bytes: &[u8]) {
        self.room.copy(self.len, bytes);
        self.skip(bytes.len());
    }

    /// Promises that at least `len` more bytes will be appended, which speeds up [`Self::push_prefix`].
    #[inline(always)]
    pub fn promise(&mut self, len: usize) {
        self.spill_limit = self.len.saturating_add(len);
    }

    /// Appends the first `len` bytes of `source`, which has at least that many. It may read the others too.
    #[inline(always)]
    pub fn push_prefix(&mut self, source: &[u8], len: usize) {
        if !source.first_chunk::<SHORT_COPY>().is_some_and(|chunk| self.spill(chunk, len)) {
            self.push(&source[..len]);
        }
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

    /// Whether further bytes matter only by their number, so that [`Self::skip`] may take them.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.len >= self.room.len()
    }

    /// Counts `len` bytes without writing them.
    #[inline(always)]
    pub fn skip(&mut self, len: usize) {
        self.len = self.len.saturating_add(len);
    }

    /// The whole result's length in bytes, if a buffer can be that long.
    #[inline(always)]
    pub fn finish(&self) -> Result<usize, Error> {
        if isize::try_from(self.len).is_ok() { Ok(self.len) } else { Err(Error::TooLarge) }
    }

    /// Whether replacing in `text_len` bytes, with at most `with_len` each time, could make [`Self::finish`] fail. A
    /// refused call changes nothing, so such a call must first measure its result, with no room.
    #[inline(always)]
    pub fn may_overflow(text_len: usize, with_len: usize) -> bool {
        isize::try_from((text_len + 1).saturating_mul(with_len + 1)).is_err()
    }
}
