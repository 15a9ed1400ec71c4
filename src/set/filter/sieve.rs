//! The loop that all sieves share.

use super::block::Block;
use crate::kernel::{BLOCK, Simd, prefetch, vectorized};

/// How far ahead the text is asked for.
pub(super) const PREFETCH: usize = 4096;

/// A quick test of a block of starts.
pub(super) trait Sieve: Copy {
    /// Whether it is chosen only where [`Simd::SHUFFLES`], so that no other back end needs its code.
    const SHUFFLES: bool = false;

    /// How many bytes beyond a block it reads.
    fn reach(&self) -> u8;

    /// A bit for each start that passes. `window` is a block and its reach.
    fn test<S: Simd>(&self, simd: S, window: &[u8]) -> u64;
}

vectorized!(
    /// Sifts the whole blocks that begin from `from` to `until`, and notes those in which a start passes, until `room`
    /// is full. Returns how many there are, and where the sifting ended.
    pub(super) fn sift<S, T: Sieve>(
        simd: S,
        sieve: T,
        text: &[u8],
        from: usize,
        until: usize,
        room: &mut [Block],
    ) -> (usize, usize) {
        assert!(S::SHUFFLES || !T::SHUFFLES);
        let reach = usize::from(sieve.reach());
        let end = text.len().min(until + BLOCK - 1 + reach);
        let (mut rest, mut count) = (&text[from..end], 0);
        while count < room.len() && rest.len() >= BLOCK + reach {
            prefetch(rest.as_ptr().wrapping_add(PREFETCH));
            let starts = sieve.test(simd, &rest[..BLOCK + reach]);
            rest = &rest[BLOCK..];
            // A branch here would be mispredicted for each occurrence.
            room[count] = Block { end: end - rest.len(), starts };
            count += usize::from(starts != 0);
        }
        (count, end - rest.len())
    }
);

/// The bytes `offset` on from each start of a block.
#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, window: &[u8], offset: u8) -> S::Vector {
    // Written so that the compiler sees that it is in bounds.
    let block: &[u8; BLOCK] = window[..window.len().min(usize::from(offset) + BLOCK)].last_chunk().unwrap();
    simd.load(block)
}
