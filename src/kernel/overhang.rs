//! The prefixes of a needle that end a text, all at once.
//!
//! A set of such *overhangs* is a mask of where they start among the text's last [`PREFIX`] bytes: the top bit is the
//! last byte. The lowest bit is thus the longest.

use super::isa::vectorized;
use super::probes::{PREFIX, Spelling};
use super::simd::{CASE_BIT, LANES, Simd};
use crate::outline::outlined_if;

/// A vector that begins with `bytes`, of which there are 1 to 31. A copy of unknown length would cost a call, so this
/// shifts loads that overlap.
#[inline(always)]
fn load_few<S: Simd>(simd: S, bytes: &[u8]) -> S::Vector {
    let len = bytes.len();
    if len >= 8 {
        let word = |offset: usize| {
            let from = offset.min(len - 8);
            u64::from_le_bytes(*bytes[from..].first_chunk().unwrap()).wrapping_shr(8 * (offset - from) as u32)
        };
        return simd.load_words([word(0), word(8), word(16), word(24)]);
    }
    let word = match bytes.first_chunk().zip(bytes.last_chunk()) {
        Some((&low, &high)) => {
            u64::from(u32::from_le_bytes(low)) | u64::from(u32::from_le_bytes(high)) << (8 * (len - 4))
        }
        None => u64::from_le_bytes([bytes[0], bytes[len / 2], bytes[len - 1], 0, 0, 0, 0, 0]),
    };
    simd.load_words([word, 0, 0, 0])
}

/// The starts in `tail`, which has 1 to [`PREFIX`] bytes, from which it agrees with the needle until either ends.
#[inline(always)]
pub(crate) fn overhangs<S: Simd, const FOLD: bool>(simd: S, needle: Spelling, tail: &[u8]) -> u64 {
    let unused = PREFIX - tail.len();
    match tail.first_chunk().zip(tail.last_chunk()) {
        Some((first, last)) => sieve::<S, FOLD, 2>(simd, needle, [simd.load(first), simd.load(last)], unused),
        None => sieve::<S, FOLD, 1>(simd, needle, [load_few(simd, tail)], unused),
    }
}

vectorized!(
    /// [`overhangs`], whether or not the needle ignores case.
    pub(crate) fn any_overhangs(needle: &Spelling, tail: &[u8]) -> u64 = any_overhangs_on
);

#[inline(always)]
fn any_overhangs_on<S: Simd>(simd: S, needle: &Spelling, tail: &[u8]) -> u64 {
    overhangs::<S, true>(simd, *needle, tail)
}

/// `text` is the first vector of a tail, and perhaps its last.
#[inline(always)]
fn sieve<S: Simd, const FOLD: bool, const K: usize>(
    simd: S,
    needle: Spelling,
    text: [S::Vector; K],
    unused: usize,
) -> u64 {
    /// So many bytes nearly always leave only starts that have no more, and then the loop is predictable.
    const BYTES: usize = 4;

    let (last, mut done) = (needle.bytes.len() - 1, 0);
    let mut starts = needle.width.boundaries() << unused;
    loop {
        for position in done..done + BYTES {
            let position = position.min(last);
            let test = needle.test::<S, FOLD>(simd, position % PREFIX, needle.bytes[position]);
            let misses = outlined_if(
                S::COMPACT,
                #[inline(always)]
                || {
                    let first = u64::from(!simd.mask(test.passes(simd, text[0]))) << unused;
                    if K == 1 { first } else { first | u64::from(!simd.mask(test.passes(simd, text[K - 1]))) << LANES }
                },
            );
            // The shift brings in zeros: what hangs over the end cannot mismatch.
            starts &= !(misses >> position);
        }
        done += BYTES;
        if done > last.min(PREFIX - 1) || starts << done == 0 {
            return starts;
        }
    }
}

/// The byte that continues each overhang: a needle's prefix from its second byte on, backwards.
#[derive(Clone, Copy)]
pub(crate) struct Continuations {
    bytes: [[u8; LANES]; 2],
    letters: u64,
}

impl Continuations {
    pub const NONE: Self = Self { bytes: [[0; LANES]; 2], letters: 0 };

    #[inline(always)]
    pub fn fill(&mut self, needle: Spelling) {
        let slots = self.bytes.as_flattened_mut()[1..].iter_mut().rev();
        slots.zip(&needle.bytes[1..]).for_each(|(slot, &byte)| *slot = byte);
        self.letters = if needle.letters == 0 { 0 } else { needle.letters.reverse_bits() << 1 };
    }

    /// Those of `overhangs`, each shorter than the prefix, that are left once the text has grown by `byte`.
    #[inline(always)]
    pub fn advance<S: Simd, const FOLD: bool>(&self, simd: S, overhangs: u64, byte: u8) -> u64 {
        let mut continued = self.holding(simd, byte);
        if FOLD {
            continued |= self.holding(simd, byte ^ CASE_BIT) & self.letters;
        }
        (overhangs & continued) >> 1
    }

    #[inline(always)]
    fn holding<S: Simd>(&self, simd: S, byte: u8) -> u64 {
        outlined_if(
            S::COMPACT,
            #[inline(always)]
            || {
                let ([low, high], byte) = (&self.bytes, simd.splat(byte));
                simd.mask_block([simd.eq(simd.load(low), byte), simd.eq(simd.load(high), byte)])
            },
        )
    }
}
