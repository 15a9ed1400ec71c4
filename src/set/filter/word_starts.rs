//! For whole words: rules out the starts that plainly follow a word character. The search checks the others.

use super::sieve::each_bit;
use crate::kernel::{BLOCK, vectorized};

/// A byte is in a class if the entries for its two nibbles share that class's bit.
const LOW: [u8; 16] = [0x6D, 0x6F, 0x4F, 0x6F, 0x5F, 0xDF, 0xDF, 0xDF, 0xDF, 0xDF, 0x5E, 0xC2, 0xD2, 0x42, 0x42, 0x46];
const HIGH: [u8; 16] = [0, 0, 0, 0x01, 0x02, 0x04, 0x02, 0x08, 0x40, 0x40, 0x40, 0x40, 0x10, 0x20, 0x80, 0];

/// Four classes: the digits, `A` to `O` and `a` to `o`, `P` to `Z` and `_`, and `p` to `z`.
const ASCII: u8 = 0x0F;
/// The first of two bytes, where all that begin so are word characters: C4 to CA, CC, D0, D1 and D3. They include most of
/// extended Latin and Cyrillic.
const FIRST_OF_TWO: u8 = 0x30;
const CONTINUATION: u8 = 0x40;
/// The same for three bytes: E5 to E9, EB and EC, which have most Chinese and Korean characters.
const FIRST_OF_THREE: u8 = 0x80;

vectorized!(
    /// Clears such starts in the `occupied` blocks of `verdicts`, if they are whole. Returns those that have any left.
    pub(super) fn drop_starts_inside_words<S>(simd: S, text: &[u8], occupied: u64, verdicts: &mut [u64]) -> u64 {
        if !S::SHUFFLES {
            return occupied;
        }
        let mut left = 0;
        for block in each_bit(occupied) {
            let Some(bytes) = text[block * BLOCK..].first_chunk() else { return left | 1 << block };
            let bytes = simd.load(bytes);
            let classes = simd.and(simd.by_low_nibble(&LOW, bytes), simd.by_high_nibble(&HIGH, bytes));
            let ascii = simd.nonzero(simd.and(classes, simd.splat(ASCII)));
            let first_of_two = simd.nonzero(simd.and(classes, simd.splat(FIRST_OF_TWO)));
            let first_of_three = simd.mask(simd.eq(classes, simd.splat(FIRST_OF_THREE)));
            let continuation = simd.mask(simd.eq(classes, simd.splat(CONTINUATION)));
            let last_bytes = ascii | (first_of_two | first_of_three << 1 & continuation) << 1 & continuation;
            verdicts[block] &= !(last_bytes << 1);
            left |= u64::from(verdicts[block] != 0) << block;
        }
        left
    }
);
