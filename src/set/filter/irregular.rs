//! Spellings of another length than the needles' letter, such as the Kelvin sign for `k`. They are rare in any text.

use super::block::BLOCK;
use super::sieve::load;
use crate::kernel::{Isa, Simd, vectorized};
use crate::set::case::Variants;

/// In all of Unicode, such spellings begin with fewer different pairs of bytes than this.
const MAX_PAIRS: usize = 16;

/// The first two bytes of those that the needles have.
#[derive(Clone, Copy, Default)]
pub(super) struct Irregular {
    pairs: [[u8; 2]; MAX_PAIRS],
    count: usize,
}

impl Irregular {
    pub fn of(variants: &Variants) -> Self {
        let mut all = Self::default();
        for letter in variants.all().filter(|letter| letter.width() != letter.folded().width()) {
            let mut bytes = letter.bytes();
            let pair = [(); 2].map(|()| bytes.next().unwrap_or(0));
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

    /// The first place from `from` on where one may begin, even if the text ends within it.
    #[inline(always)]
    pub fn find(&self, isa: Isa, text: &[u8], from: usize) -> Option<usize> {
        let first = first_pair(isa, &self.pairs[..self.count], text, from);
        (first < text.len()).then_some(first)
    }
}

vectorized!(fn first_pair(pairs: &[[u8; 2]], text: &[u8], from: usize) -> usize = first_pair_on);

#[inline(always)]
fn first_pair_on<S: Simd>(simd: S, pairs: &[[u8; 2]], text: &[u8], from: usize) -> usize {
    let mut first = text.len();
    for &[lead, second] in pairs {
        // Blocks that overlap the text before `from`, or each other, can only send this to the exact search in vain.
        let mut suspect = true;
        if let Some(last) = text.len().checked_sub(BLOCK + 1) {
            let mut seen = holds(simd, &text[last..], lead, second);
            for window in text[from..].windows(BLOCK + 1).step_by(BLOCK) {
                seen = simd.or(seen, holds(simd, window, lead, second));
            }
            suspect = simd.any(seen) || text.last() == Some(&lead);
        }
        if suspect {
            let begins = |&at: &usize| text[at] == lead && text.get(at + 1).is_none_or(|&byte| byte == second);
            first = (from..first).find(begins).unwrap_or(first);
        }
    }
    first
}

/// True in some lane if the pair begins in the block.
#[inline(always)]
fn holds<S: Simd>(simd: S, window: &[u8], lead: u8, second: u8) -> S::Vector {
    let ([a, b], [c, d]) = (load(simd, window, 0), load(simd, window, 1));
    let (lead, second) = (simd.splat(lead), simd.splat(second));
    simd.or(simd.and(simd.eq(a, lead), simd.eq(c, second)), simd.and(simd.eq(b, lead), simd.eq(d, second)))
}
