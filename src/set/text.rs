//! What a search can see.

use super::case::{Decoded, Letter};

/// The bytes that a stream holds back, and then a chunk. Offsets count from the first of them all.
#[derive(Clone, Copy)]
pub(super) struct Text<'t> {
    pub held: &'t [u8],
    pub chunk: &'t [u8],
    /// Nothing follows.
    pub last: bool,
}

impl<'t> Text<'t> {
    #[inline(always)]
    pub fn whole(chunk: &'t [u8]) -> Self {
        Self { held: &[], chunk, last: true }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.held.len() + self.chunk.len()
    }

    #[inline(always)]
    pub fn get(&self, at: usize) -> Option<u8> {
        self.chunk.get(at.wrapping_sub(self.held.len())).or_else(|| self.held.get(at)).copied()
    }

    /// The four bytes from `at` on, with the first lowest, and zero for those past the end.
    #[inline(always)]
    pub fn word(&self, at: usize) -> u32 {
        match self.chunk.get(at.wrapping_sub(self.held.len())..).and_then(<[u8]>::first_chunk) {
            Some(&bytes) => u32::from_le_bytes(bytes),
            None => self.word_at_edge(at),
        }
    }

    #[cold]
    #[inline(never)]
    fn word_at_edge(self, at: usize) -> u32 {
        u32::from_le_bytes(core::array::from_fn(|index| self.get(at + index).unwrap_or(0)))
    }

    /// The letter at `at`, which is before the end.
    #[inline(always)]
    pub fn decode(&self, at: usize) -> Decoded {
        Letter::decode(self.word(at), self.len() - at)
    }
}
