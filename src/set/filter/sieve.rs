//! The loop that all sieves share.

use super::block::{BLOCK, Block};
use crate::kernel::{LANES, Simd, prefetch, vectorized};

/// The most bytes beyond a block that any sieve reads.
pub(super) const MAX_REACH: usize = 15;

/// How far ahead the text is asked for. It is past the stretch that [`super::irregular`] reads next.
const PREFETCH: usize = super::irregular::STRETCH;

/// A quick test of a block of starts.
pub(super) trait Sieve: Copy {
    /// Whether it is chosen only where [`Simd::SHUFFLES`], so that no other back end needs its code.
    const SHUFFLES: bool = false;

    /// How many bytes beyond a block it reads.
    fn reach(&self) -> usize;

    /// A bit for each start that passes. `window` is a block and its reach.
    fn test<S: Simd>(&self, simd: S, window: &[u8]) -> u64;
}

vectorized!(
    /// Sifts whole blocks from `from` on, and returns the first in which a start passes. If there is none that begins
    /// before `until`, the result has no starts, and ends where the sifting did.
    pub(super) fn sift<T: Sieve>(sieve: T, text: &[u8], from: usize, until: usize) -> Block = sift_on
);

#[inline(always)]
fn sift_on<S: Simd, T: Sieve>(simd: S, sieve: T, text: &[u8], from: usize, until: usize) -> Block {
    assert!(S::SHUFFLES || !T::SHUFFLES);
    let reach = sieve.reach().min(MAX_REACH);
    let end = text.len().min(until + BLOCK - 1 + reach);
    let (mut rest, mut starts) = (&text[from..end], 0);
    while starts == 0 && rest.len() >= BLOCK + reach {
        prefetch(rest.as_ptr().wrapping_add(PREFETCH));
        (starts, rest) = (sieve.test(simd, &rest[..BLOCK + reach]), &rest[BLOCK..]);
    }
    Block { end: end - rest.len(), starts }
}

/// The bytes `offset` on from each start of a block.
#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, window: &[u8], offset: u8) -> [S::Vector; 2] {
    // Written so that the compiler sees that it is in bounds.
    let block: &[u8; BLOCK] = window[..window.len().min(usize::from(offset) + BLOCK)].last_chunk().unwrap();
    [simd.load(block.first_chunk().unwrap()), simd.load(block.last_chunk().unwrap())]
}

/// A bit for each lane.
#[inline(always)]
pub(super) fn bits<S: Simd>(simd: S, [low, high]: [S::Vector; 2]) -> u64 {
    u64::from(simd.mask(low)) | u64::from(simd.mask(high)) << LANES
}
