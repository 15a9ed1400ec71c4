//! The loop that all sieves share.

use crate::kernel::{BLOCK, Simd, load_first, prefetch, vectorized};

/// The most blocks that are judged at once: each has a bit in a word.
pub(super) const MAX_BLOCKS: usize = 64;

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

    /// Whether it reads the text only by [`load`], so that it can take a window that is cut off.
    const LOADS_VECTORS: bool = false;

    /// How many bytes beyond a block it reads.
    fn reach(&self) -> u8;

    /// A bit for each start that passes. `window` is a block and its reach, unless it is `CUT` off.
    fn test<S: Simd, const CUT: bool>(&self, simd: S, window: &[u8]) -> u64;
}

vectorized!(
    /// Sifts the first blocks of `text`, one for each word of `verdicts`. There is at least one. Returns a bit for each
    /// block in which a start passes.
    ///
    /// `text` must hold those blocks and the sieve's reach after them, unless the sieve has [`Sieve::LOADS_VECTORS`]
    /// and the back end has masked loads. Then missing bytes are read as zeros.
    pub(super) fn sift<S, T: Sieve>(simd: S, sieve: T, text: &[u8], verdicts: &mut [u64]) -> u64 {
        assert!(S::SHUFFLES || !T::SHUFFLES);
        let (reach, count, mut occupied) = (usize::from(sieve.reach()), verdicts.len(), 0u64);
        let whole = if S::MASKED_LOADS && T::LOADS_VECTORS { text.len().saturating_sub(reach) / BLOCK } else { count };
        let ((mut body, edge), mut rest) = (verdicts.split_at_mut(whole.min(count)), text);
        // A round has one check of the bounds, however many blocks it takes.
        while T::IS_SHORT && body.len() >= ROUND {
            let (window, round) = (&rest[..ROUND * BLOCK + reach], &mut body[..ROUND]);
            for (block, starts) in round.iter_mut().enumerate() {
                *starts = sift_block::<S, false>(simd, sieve, &window[block * BLOCK..][..BLOCK + reach], &mut occupied);
            }
            (rest, body) = (&rest[ROUND * BLOCK..], &mut body[ROUND..]);
        }
        for starts in body {
            *starts = sift_block::<S, false>(simd, sieve, &rest[..BLOCK + reach], &mut occupied);
            rest = &rest[BLOCK..];
        }
        for starts in edge {
            *starts = sift_block::<S, true>(simd, sieve, rest, &mut occupied);
            rest = rest.get(BLOCK..).unwrap_or_default();
        }
        if count == 1 { occupied } else { occupied.reverse_bits() >> (u64::BITS as usize - count) }
    }
);

/// The verdicts on one block. It shifts into `occupied` whether any start passes.
#[inline(always)]
fn sift_block<S: Simd, const CUT: bool>(simd: S, sieve: impl Sieve, window: &[u8], occupied: &mut u64) -> u64 {
    prefetch(window.as_ptr().wrapping_add(PREFETCH));
    let starts = sieve.test::<S, CUT>(simd, window);
    // A branch here would be mispredicted for each occurrence.
    *occupied = occupied.rotate_left(1) + u64::from(starts != 0);
    starts
}

vectorized!(
    /// Whether the back end has [`Simd::SHUFFLES`].
    pub(super) fn shuffles<S>(_: S) -> bool {
        S::SHUFFLES
    }
);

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

/// The bytes `offset` on from each start of a block. Only where its `window` is `CUT` off may some be missing.
#[inline(always)]
pub(super) fn load<S: Simd, const CUT: bool>(simd: S, window: &[u8], offset: u8) -> S::Vector {
    if CUT {
        return load_first(simd, window, offset.into());
    }
    // Written so that the compiler sees that it is in bounds.
    let block: &[u8; BLOCK] = window[..window.len().min(usize::from(offset) + BLOCK)].last_chunk().unwrap();
    simd.load(block)
}
