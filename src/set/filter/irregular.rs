//! Spellings of another length than the needles' letter, such as the Kelvin sign for `k`. They are rare in any text.

use super::members::Members;
use super::sieve::load;
use crate::kernel::{BLOCK, Isa, vectorized};
use crate::set::options::Case;
use crate::set::unicode::Letter;

/// In all of Unicode, such spellings begin with fewer different pairs of bytes than this.
const MAX_PAIRS: usize = 16;

/// The spellings that begin with the same two bytes.
#[derive(Clone, Copy)]
pub(super) struct Family {
    pub pair: [u8; 2],
    /// The third byte tells them from common neighbours, as it does the Kelvin sign from № and ™.
    pub third: u8,
    /// The bits of `third` on which they agree: none, if they have only two bytes.
    pub care: u8,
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
#[derive(Clone, Copy)]
pub(super) struct Irregular {
    pub families: [Family; MAX_PAIRS],
    pub count: usize,
    /// The most bytes of a needle that the filter looks at.
    pub longest: usize,
}

impl Irregular {
    pub const NONE: Self =
        Self { families: [Family { pair: [0; 2], third: 0, care: 0 }; MAX_PAIRS], count: 0, longest: 0 };

    #[inline(never)]
    pub fn of(needles: Members) -> Self {
        let mut all = Self { longest: needles.longest, ..Self::NONE };
        let seen = needles.iter().filter(|_| needles.case == Case::Utf8).map(Letter::each);
        let others = seen.flat_map(|letters| letters.take(needles.longest)).flat_map(Letter::others);
        for letter in others.filter(|letter| letter.width() != letter.folded().width()) {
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

    /// The bytes with which they begin.
    pub fn leads(&self) -> impl Iterator<Item = u8> {
        self.families[..self.count].iter().map(|family| family.pair[0])
    }

    /// Whether one may begin in the part of a needle that the filter looks at, if that lies at the start of `text`.
    #[inline(never)]
    pub fn is_near(&self, isa: Isa, text: &[u8]) -> bool {
        let end = text.len().min(self.longest);
        self.families[..self.count].iter().any(|&family| find_family(isa, text, 0, end, family) < end)
    }

    /// Such a spelling shifts what follows it. So this makes candidates of all starts in the blocks that are shortly
    /// before one, among the first of `text`. Returns a bit for each of those blocks.
    #[inline(never)]
    pub fn admit(&self, isa: Isa, text: &[u8], verdicts: &mut [u64]) -> u64 {
        let (end, mut admitted) = (text.len().min(verdicts.len() * BLOCK + self.longest), 0);
        for &family in &self.families[..self.count] {
            let mut at = find_family(isa, text, 0, end, family);
            while at < end {
                for block in at.saturating_sub(self.longest) / BLOCK..verdicts.len().min(at / BLOCK + 1) {
                    verdicts[block] = u64::MAX >> ((block + 1) * BLOCK).saturating_sub(text.len());
                    admitted |= 1 << block;
                }
                at = find_family(isa, text, end.min((at / BLOCK + 1) * BLOCK), end, family);
            }
        }
        admitted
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
            let pairs = simd.both(
                simd.eq(load::<S, false>(simd, window, 0), leads),
                simd.eq(load::<S, false>(simd, window, 1), seconds),
            );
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
    use crate::{Set, SetOptions};

    #[test]
    fn the_neighbours_of_a_spelling_admit_no_starts() {
        let mut workspace = [0; 4096];
        let set = Set::new(&["kß"], SetOptions::new().ignore_utf8_case(), &mut workspace).unwrap();
        let admitted = |rest: &[u8]| {
            let (text, filter) = (["№™ạ℃".repeat(12).as_bytes(), rest].concat(), &set.0.filter);
            filter.irregular.admit(filter.isa, &text, &mut [0; 3])
        };
        assert_eq!(admitted(b""), 0);
        for rest in ["\u{212a}".as_bytes(), "ẞ, and more".as_bytes(), b"\xe2\x84", b"\xe1"] {
            assert_eq!(admitted(rest), 0b100, "{rest:?}");
        }
    }
}
