//! Spellings of another length than the needles' letter, such as the Kelvin sign for `k`. They are rare in any text.

use super::sieve::{PREFETCH, load};
use crate::kernel::{BLOCK, Isa, vectorized};
use crate::set::case::Variants;

/// How far the text is searched for them at a time. The sieve has asked for this much already, and will find it in the
/// cache still.
const STRETCH: usize = PREFETCH;
/// A search may end at an early match, so it starts with this stretch, and then reads as far ahead as it has come.
const FIRST_STRETCH: usize = 4 * BLOCK;

/// In all of Unicode, such spellings begin with fewer different pairs of bytes than this.
const MAX_PAIRS: usize = 16;

/// The spellings that begin with the same two bytes.
#[derive(Clone, Copy, Default)]
struct Family {
    pair: [u8; 2],
    /// The third byte tells them from common neighbours, as it does the Kelvin sign from № and ™.
    third: u8,
    /// The bits of `third` on which they agree: none, if they have only two bytes.
    care: u8,
}

impl Family {
    /// Whether one of them may begin `text`, even if that ends within it.
    #[inline(always)]
    fn may_begin(self, text: &[u8]) -> bool {
        text[0] == self.pair[0]
            && text.get(1).is_none_or(|&byte| byte == self.pair[1])
            && text.get(2).is_none_or(|&byte| (byte ^ self.third) & self.care == 0)
    }
}

/// Those that the needles have.
#[derive(Clone, Copy, Default)]
pub(super) struct Irregular {
    families: [Family; MAX_PAIRS],
    count: usize,
}

impl Irregular {
    #[inline(never)]
    pub fn of(variants: &Variants) -> Self {
        let mut all = Self::default();
        for letter in variants.all().filter(|letter| letter.width() != letter.folded().width()) {
            let [lead, second, third, _] = letter.word().to_le_bytes();
            let pair = [lead, second];
            if let Some(family) = all.families[..all.count].iter_mut().find(|family| family.pair == pair) {
                family.care &= !(family.third ^ third);
            } else {
                all.families[all.count] = Family { pair, third, care: if letter.width() > 2 { u8::MAX } else { 0 } };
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
        let first = |from: usize, end: usize| {
            self.families[..self.count].iter().fold(end, |end, &family| find_family(isa, text, from, end, family))
        };
        let [near, far] = [FIRST_STRETCH, from.clamp(FIRST_STRETCH, STRETCH)].map(|len| text.len().min(from + len));
        // Where one family is frequent, the others must not be sought through a whole stretch again and again.
        let found = first(from, near);
        if found < near || near == far { found } else { first(near, far) }
    }
}

vectorized!(
    /// The first place from `from` to `end` where one of `family` may begin, or else `end`.
    fn find_family<S>(simd: S, text: &[u8], from: usize, end: usize, family: Family) -> usize {
        let mut from = from;
        let (leads, seconds) = (simd.splat(family.pair[0]), simd.splat(family.pair[1]));
        // Most texts lack even the first byte, which is quicker to see.
        for step in text[from..end].chunks_exact(4 * BLOCK) {
            let mut seen = simd.eq(simd.splat(0), leads);
            for vector in step.chunks_exact(BLOCK) {
                seen = simd.either(seen, simd.eq(simd.load(vector.first_chunk().unwrap()), leads));
            }
            if simd.any(seen) {
                break;
            }
            from += step.len();
        }
        while from < end && text.len() > BLOCK && from + 1 < text.len() {
            let start = from.min(text.len() - BLOCK - 1);
            let window = &text[start..][..BLOCK + 1];
            let pairs = simd.both(simd.eq(load(simd, window, 0), leads), simd.eq(load(simd, window, 1), seconds));
            let mut found = simd.mask(pairs) >> (from - start);
            while found != 0 {
                let at = from + found.trailing_zeros() as usize;
                if family.may_begin(&text[at..]) {
                    return end.min(at);
                }
                found &= found - 1;
            }
            from = start + BLOCK;
        }
        (from..end).find(|&at| family.may_begin(&text[at..])).unwrap_or(end)
    }
);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_neighbours_of_a_spelling_do_not_stop_the_sieve() {
        let irregular = Irregular::of(&Variants::of("kß".as_bytes()));
        for count in 0..20 {
            let plain = "№™ạ℃".repeat(count);
            let find = |rest: &[u8]| irregular.find(Isa::current(), &[plain.as_bytes(), rest].concat(), 0);
            for rest in ["".as_bytes(), "\u{212a}".as_bytes(), "ẞ, and more".as_bytes(), b"\xe2\x84", b"\xe1"] {
                assert_eq!(find(rest), plain.len(), "{count}, {rest:?}");
            }
        }
    }
}
