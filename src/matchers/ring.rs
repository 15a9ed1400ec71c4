//! Slots in a stream's workspace for the symbols that a real-time matcher has yet to read.
//!
//! The workspace may lie anywhere, but the copies are aligned: a caller's comparison may cast its pointers.

use crate::Error;
use crate::shared::cells::bytes_for;

/// The strictest alignment that the copies are given: that of the widest vector types.
const MAX_ALIGNMENT: usize = 64;

/// The alignment that an element of `width` bytes may need.
fn alignment(width: usize) -> usize {
    (1 << width.trailing_zeros()).min(MAX_ALIGNMENT)
}

/// It needs no clearing: a slot is written before it is read.
pub(super) struct Ring<B> {
    bytes: B,
    /// The bytes before the first slot.
    padding: usize,
    width: usize,
}

impl Ring<()> {
    /// The bytes that `slots` symbols take, wherever they lie.
    pub fn size(slots: usize, width: usize) -> Result<usize, Error> {
        bytes_for(bytes_for(slots, width)? + alignment(width) - 1, 1)
    }
}

impl<B: AsRef<[u8]>> Ring<B> {
    #[inline]
    pub fn new(bytes: B, width: usize) -> Self {
        let padding = bytes.as_ref().as_ptr().addr().wrapping_neg() & (alignment(width) - 1);
        Self { bytes, padding, width }
    }

    /// The slots, as a word.
    #[inline]
    pub fn symbols(&self) -> &[u8] {
        &self.bytes.as_ref()[self.padding..]
    }
}

impl Ring<&mut [u8]> {
    /// Copies the symbol `at` of `text` into `slot`.
    #[inline]
    pub fn put(&mut self, slot: usize, text: &[u8], at: usize) {
        let width = self.width;
        self.bytes[self.padding + slot * width..][..width].copy_from_slice(&text[at * width..][..width]);
    }
}
