//! A copy of a stream's pending bytes, for when case is ignored and the needle cannot stand in for them.

use crate::Error;

/// The workspace starts with the offset of the held bytes in the rest of it.
const HEADER: usize = size_of::<usize>();

/// A window that slides along a buffer of twice the needle's size. It moves back to the front only after a needle's
/// worth of bytes has passed, so each byte is copied a constant number of times on average.
pub(super) struct Held<'a> {
    start: &'a mut [u8; HEADER],
    buffer: &'a mut [u8],
}

impl<'a> Held<'a> {
    /// The workspace for a needle of `needle_size` bytes.
    pub fn size(needle_size: usize) -> Result<usize, Error> {
        if needle_size <= (isize::MAX as usize - HEADER) / 2 {
            Ok(HEADER + 2 * needle_size)
        } else {
            Err(Error::TooLarge)
        }
    }

    /// None if the stream has no workspace.
    #[inline]
    pub fn of(workspace: &'a mut [u8]) -> Option<Self> {
        workspace.split_first_chunk_mut().map(|(start, buffer)| Self { start, buffer })
    }

    pub fn clear(self) {
        *self.start = [0; HEADER];
    }

    /// Appends `consumed` to the `held` bytes, and holds the last `keep` of the whole. Returns the whole, unless none
    /// of the earlier bytes is kept and `consumed` is longer than the needle.
    pub fn advance(self, held: usize, consumed: &[u8], keep: usize) -> &'a [u8] {
        let too_long = consumed.len() > self.buffer.len() / 2;
        let (held, consumed) = if too_long { (0, &consumed[consumed.len() - keep..]) } else { (held, consumed) };
        let len = held + consumed.len();
        // A copy of the handle shares this workspace and may have moved the window. Stay inside it all the same.
        let mut start = usize::from_ne_bytes(*self.start).min(self.buffer.len() - held);
        if start + len > self.buffer.len() {
            self.buffer.copy_within(start..start + held, 0);
            start = 0;
        }
        self.buffer[start + held..start + len].copy_from_slice(consumed);
        *self.start = (start + len - keep).to_ne_bytes();
        &self.buffer[start..start + len]
    }
}
