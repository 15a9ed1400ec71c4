//! Spellings of another length than the needles' letter, such as the Kelvin sign for `k`. They are rare in any text.

use super::sieve::{PREFETCH, load};
use crate::kernel::{BLOCK, Isa, LANES, vectorized};
use crate::set::case::Variants;

/// How far the text is searched for them at a time. The sieve has asked for this much already, and will find it in the
/// cache still.
const STRETCH: usize = PREFETCH;
/// A search may end at an early match, so it starts with this stretch, and then reads as far ahead as it has come.
const FIRST_STRETCH: usize = 4 * BLOCK;

/// In all of Unicode, such spellings begin with fewer different pairs of bytes than this.
const MAX_PAIRS: usize = 16;

/// The first two bytes of those that the needles have.
#[derive(Clone, Copy, Default)]
pub(super) struct Irregular {
    pairs: [[u8; 2]; MAX_PAIRS],
    count: usize,
}

impl Irregular {
    #[inline(never)]
    pub fn of(variants: &Variants) -> Self {
        let mut all = Self::default();
        for letter in variants.all().filter(|letter| letter.width() != letter.folded().width()) {
            let pair = (letter.word() as u16).to_le_bytes();
            if !all.pairs.contains(&pair) {
                all.pairs[all.count] = pair;
                all.count += 1;
            }
        }
        all
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// The first place in the stretch from `from` on where one may begin, or else the end of the stretch or the text.
    pub fn find(&self, isa: Isa, text: &[u8], from: usize) -> usize {
        let mut end = text.len().min(from + from.clamp(FIRST_STRETCH, STRETCH));
        for &pair in &self.pairs[..self.count] {
            end = find_pair(isa, text, from, end, pair);
        }
        end
    }
}

vectorized!(
    /// The first place from `from` to `end` where `pair` begins, even if the text ends within it, or else `end`.
    fn find_pair<S>(simd: S, text: &[u8], from: usize, end: usize, pair: [u8; 2]) -> usize {
        let (mut from, [lead, second]) = (from, pair);
        let (leads, seconds) = (simd.splat(lead), simd.splat(second));
        // Most texts lack even the first byte, which takes half as long to see.
        for step in text[from..end].chunks_exact(4 * BLOCK) {
            let mut seen = simd.eq(simd.splat(0), leads);
            for vector in step.chunks_exact(LANES) {
                seen = simd.or(seen, simd.eq(simd.load(vector.first_chunk().unwrap()), leads));
            }
            if simd.any(seen) {
                break;
            }
            from += step.len();
        }
        while from < end && text.len() > BLOCK && from + 1 < text.len() {
            let start = from.min(text.len() - BLOCK - 1);
            let window = &text[start..][..BLOCK + 1];
            let ([a, b], [c, d]) = (load(simd, window, 0), load(simd, window, 1));
            let pairs =
                [simd.and(simd.eq(a, leads), simd.eq(c, seconds)), simd.and(simd.eq(b, leads), simd.eq(d, seconds))];
            let found = simd.mask_block(pairs) >> (from - start);
            if found != 0 {
                return end.min(from + found.trailing_zeros() as usize);
            }
            from = start + BLOCK;
        }
        (from..end).find(|&at| text[at] == lead && text.get(at + 1).is_none_or(|&byte| byte == second)).unwrap_or(end)
    }
);
