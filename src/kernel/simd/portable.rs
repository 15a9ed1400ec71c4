//! Plain words as a vector, for every other processor. A lane is true if it is zero, so `eq` is an exclusive or.

use core::array::from_fn;

use super::{BLOCK, HALF, Simd};

const ONES: u64 = u64::MAX / 0xff;
const TOPS: u64 = ONES * 0x80;

#[derive(Clone, Copy)]
pub(crate) struct Portable;

type Words = [u64; BLOCK / 8];

#[inline(always)]
fn word(bytes: &[u8], index: usize) -> u64 {
    u64::from_le_bytes(*bytes[8 * index..].first_chunk().unwrap())
}

/// The top bit of each byte that is not zero. Seven low bits that are not all zero carry into it, and no further.
#[inline(always)]
fn nonzero(word: u64) -> u64 {
    (((word & !TOPS) + !TOPS) | word) & TOPS
}

impl Simd for Portable {
    type Vector = Words;
    type Truths = Words;
    const REGISTER: usize = 8;

    operations! {
        fn splat(self, byte: u8) -> Words { [ONES * u64::from(byte); 8] }
        fn load(self, bytes: &[u8; BLOCK]) -> Words { from_fn(|i| word(bytes, i)) }
        fn load_halves(self, low: &[u8; HALF], high: &[u8; HALF]) -> Words {
            from_fn(|i| word(if i < 4 { low } else { high }, i % 4))
        }
        fn load_words(self, words: [u64; 4]) -> Words { from_fn(|i| words[i % 4]) }
        fn and(self, a: Words, b: Words) -> Words { from_fn(|i| a[i] & b[i]) }
        fn or(self, a: Words, b: Words) -> Words { from_fn(|i| a[i] | b[i]) }
        fn eq(self, a: Words, b: Words) -> Words { from_fn(|i| a[i] ^ b[i]) }
        fn both(self, a: Words, b: Words) -> Words { self.or(a, b) }
        fn lower(self, bytes: Words) -> Words {
            let at_least = |i: usize, byte: u8| (bytes[i] & !TOPS) + ONES * u64::from(0x80 - byte);
            from_fn(|i| bytes[i] | (at_least(i, b'A') & !at_least(i, b'Z' + 1) & !bytes[i] & TOPS) >> 2)
        }
        fn either(self, a: Words, b: Words) -> Words { from_fn(|i| nonzero(a[i]) & nonzero(b[i])) }
        fn increment(self, counts: Words, truths: Words) -> Words {
            from_fn(|i| counts[i] + ((nonzero(truths[i]) ^ TOPS) >> 7))
        }
        /// The product has lane i's top bit at bit 56 + i, and no two partial products meet.
        fn mask(self, truths: Words) -> u64 {
            !truths.iter().rfold(0, |mask, &word| mask << 8 | nonzero(word).wrapping_mul(0x0002_0408_1020_4081) >> 56)
        }
        fn any(self, truths: Words) -> bool { truths.iter().fold(TOPS, |tops, &word| tops & nonzero(word)) != TOPS }
    }
}
