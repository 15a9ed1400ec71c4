//! For whole words: rules out the starts that plainly follow a word character. The search checks the others.

use super::sieve::{each_bit, load};
use crate::kernel::{BLOCK, vectorized};

/// A byte is in a class if the entries for its two nibbles share that class's bit. The low four bits are for the rows of
/// ASCII: digits, `A` to `O` and `a` to `o`, `P` to `Z` and `_`, and `p` to `z`.
const LOW: [u8; 16] = [13, 15, 15, 15, 15, 15, 15, 15, 15, 15, 14, 2, 2, 2, 2, 6];
const HIGH: [u8; 16] = [0, 0, 0, 1, 2, 4, 2, 8, 0, 0, 0, 0, 0, 0, 0, 0];

vectorized!(
    /// Clears such starts in the `occupied` blocks of `verdicts`, which lie in `text`. Returns those that have any left.
    pub(super) fn drop_starts_inside_words<S>(simd: S, text: &[u8], occupied: u64, verdicts: &mut [u64]) -> u64 {
        if !S::SHUFFLES {
            return occupied;
        }
        let mut left = 0;
        for block in each_bit(occupied) {
            let bytes = load(simd, &text[block * BLOCK..][..BLOCK], 0);
            let low = simd.lookup(&LOW, simd.and(bytes, simd.splat(0x0F)));
            let classes = simd.and(low, simd.lookup(&HIGH, simd.high_nibbles(bytes)));
            let others = simd.mask(simd.eq(classes, simd.splat(0)));
            verdicts[block] &= others << 1 | 1;
            left |= u64::from(verdicts[block] != 0) << block;
        }
        left
    }
);
