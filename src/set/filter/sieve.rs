//! The loop that all sieves share.

use crate::kernel::{BLOCK, Simd, prefetch, vectorized};

/// How far ahead the text is asked for.
const PREFETCH: usize = 4096;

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
    /// Sifts the first blocks of `text`, one for each word of `verdicts`. There is at least one, and the sieve's reach
    /// follows them. Returns a bit for each block in which a start passes.
    pub(super) fn sift<S, T: Sieve>(simd: S, sieve: T, text: &[u8], verdicts: &mut [u64]) -> u64 {
        assert!(S::SHUFFLES || !T::SHUFFLES);
        let (size, mut rest, mut empty) = (BLOCK + usize::from(sieve.reach()), text, 0u64);
        for starts in verdicts.iter_mut() {
            prefetch(rest.as_ptr().wrapping_add(PREFETCH));
            *starts = sieve.test(simd, &rest[..size]);
            rest = &rest[BLOCK..];
            // A branch here would be mispredicted for each occurrence.
            empty = 2 * empty + u64::from(*starts == 0);
        }
        !empty.reverse_bits() >> (u64::BITS as usize - verdicts.len())
    }
);

/// A guess at what the starts that pass a sieve cost for each block, in vector operations. The sieve passes so many
/// `words` of each length.
pub(super) fn cost_of_passing(words: impl Iterator<Item = (usize, usize)>) -> u64 {
    /// About so many bytes are equally likely to come next in a text.
    const CHOICES: u64 = 12;
    const CERTAIN: u64 = CHOICES.pow(8);
    const SECOND_TEST: u64 = 30;

    let chance =
        words.map(|(count, len)| CHOICES.pow(8 - len as u32).saturating_mul(count as u64)).fold(0, u64::saturating_add);
    chance.min(CERTAIN) * SECOND_TEST * BLOCK as u64 / CERTAIN
}

/// The places of the bits that are set, lowest first.
#[inline(always)]
pub(super) fn each_bit(mut bits: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize % BLOCK)?;
        bits &= bits - 1;
        Some(place)
    })
}

/// The bits of `starts` whose places pass. It does not branch on the verdicts.
#[inline(always)]
pub(super) fn keep(starts: u64, passes: impl Fn(usize) -> bool) -> u64 {
    let mut kept = 0;
    for at in each_bit(starts) {
        kept |= u64::from(passes(at)) << at;
    }
    kept
}

/// The bytes `offset` on from each start of a block.
#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, window: &[u8], offset: u8) -> S::Vector {
    // Written so that the compiler sees that it is in bounds.
    let block: &[u8; BLOCK] = window[..window.len().min(usize::from(offset) + BLOCK)].last_chunk().unwrap();
    simd.load(block)
}
