//! Plain words as a vector, for every other processor. A lane's truth value is its top bit; the rest is noise.

use super::{LANES, Simd};

const ONES: u64 = u64::MAX / 0xff;
const TOPS: u64 = ONES * 0x80;

#[derive(Clone, Copy)]
pub(crate) struct Portable;

type Vector = [u64; 4];

/// Applies `operation` to each pair of words.
#[inline(always)]
fn each(a: Vector, b: Vector, operation: impl Fn(u64, u64) -> u64) -> Vector {
    [operation(a[0], b[0]), operation(a[1], b[1]), operation(a[2], b[2]), operation(a[3], b[3])]
}

#[inline(always)]
fn word(bytes: &[u8], at: usize) -> u64 {
    u64::from_le_bytes(*bytes[at..].first_chunk().unwrap())
}

impl Simd for Portable {
    type Vector = Vector;
    const COMPACT: bool = cfg!(any(has_sse2, has_neon));

    #[inline(always)]
    fn splat(self, byte: u8) -> Vector {
        [ONES * u64::from(byte); 4]
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; LANES]) -> Vector {
        [word(bytes, 0), word(bytes, 8), word(bytes, 16), word(bytes, 24)]
    }

    #[inline(always)]
    fn load_halves(self, low: &[u8; 16], high: &[u8; 16]) -> Vector {
        [word(low, 0), word(low, 8), word(high, 0), word(high, 8)]
    }

    #[inline(always)]
    fn load_words(self, words: Vector) -> Vector {
        words
    }

    #[inline(always)]
    fn eq(self, a: Vector, b: Vector) -> Vector {
        // Seven low bits that are not all zero carry into the top bit, and no further.
        each(a, b, |a, b| !((((a ^ b) & !TOPS) + !TOPS) | (a ^ b)))
    }

    #[inline(always)]
    fn and(self, a: Vector, b: Vector) -> Vector {
        each(a, b, |a, b| a & b)
    }

    #[inline(always)]
    fn or(self, a: Vector, b: Vector) -> Vector {
        each(a, b, |a, b| a | b)
    }

    #[inline(always)]
    fn lower(self, bytes: Vector) -> Vector {
        each(bytes, bytes, |bytes, _| {
            let at_least = |byte: u8| (bytes & !TOPS) + ONES * u64::from(0x80 - byte);
            bytes | (at_least(b'A') & !at_least(b'Z' + 1) & !bytes & TOPS) >> 2
        })
    }

    #[inline(always)]
    fn mask(self, truths: Vector) -> u32 {
        // The product has lane i's top bit at bit 56 + i, and no two partial products meet.
        let [a, b, c, d] =
            each(truths, [TOPS; 4], |truths, tops| (truths & tops).wrapping_mul(0x0002_0408_1020_4081) >> 56);
        (a | b << 8 | c << 16 | d << 24) as u32
    }

    #[inline(always)]
    fn any(self, [a, b, c, d]: Vector) -> bool {
        (a | b | c | d) & TOPS != 0
    }
}
