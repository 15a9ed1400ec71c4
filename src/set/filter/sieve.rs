//! The loop that all sieves share.

use crate::kernel::{BLOCK, Simd, prefetch, vectorized};

/// How far ahead the text is asked for.
const PREFETCH: usize = 4096;

/// How many blocks a short sieve takes at a time.
const ROUND: usize = 4;

/// A quick test of a block of starts.
pub(super) trait Sieve: Copy {
    /// Whether it is chosen only where [`Simd::SHUFFLES`], so that no other back end needs its code.
    const SHUFFLES: bool = false;

    /// Whether its test is so short that the loop around it counts.
    const IS_SHORT: bool = false;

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
        let (reach, mut occupied) = (usize::from(sieve.reach()), 0u64);
        let (mut rest, mut verdicts_left) = (text, &mut *verdicts);
        // A round has one check of the bounds, however many blocks it takes.
        while let Some((round, others)) = verdicts_left.split_first_chunk_mut::<ROUND>().filter(|_| T::IS_SHORT) {
            let window = &rest[..ROUND * BLOCK + reach];
            for (block, starts) in round.iter_mut().enumerate() {
                *starts = sift_block(simd, sieve, &window[block * BLOCK..][..BLOCK + reach], &mut occupied);
            }
            (rest, verdicts_left) = (&rest[ROUND * BLOCK..], others);
        }
        let done = (text.len() - rest.len()) / BLOCK;
        for starts in &mut verdicts[done..] {
            *starts = sift_block(simd, sieve, &rest[..BLOCK + reach], &mut occupied);
            rest = &rest[BLOCK..];
        }
        occupied.reverse_bits() >> (u64::BITS as usize - verdicts.len())
    }
);

/// The verdicts on one block. It shifts into `occupied` whether any start passes.
#[inline(always)]
fn sift_block<S: Simd>(simd: S, sieve: impl Sieve, window: &[u8], occupied: &mut u64) -> u64 {
    prefetch(window.as_ptr().wrapping_add(PREFETCH));
    let starts = sieve.test(simd, window);
    // A branch here would be mispredicted for each occurrence.
    *occupied = occupied.rotate_left(1) + u64::from(starts != 0);
    starts
}

/// A guess at what the starts that pass a sieve cost for each block, in vector operations. The sieve passes so many
/// `words` of each length.
pub(super) fn cost_of_passing(words: impl Iterator<Item = (usize, usize)>) -> u64 {
    /// About so many bytes are equally likely to come next in a text.
    const CHOICES: u32 = 12;
    // A power of two, since a 32-bit processor would need a helper to divide by anything else.
    const CERTAIN: u64 = 1 << 31;
    const SECOND_TEST: u64 = 30;

    let chances = words.map(|(count, len)| count as u64 * u64::from(CERTAIN as u32 / CHOICES.pow(len as u32)));
    let chance = chances.fold(0, u64::saturating_add);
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
