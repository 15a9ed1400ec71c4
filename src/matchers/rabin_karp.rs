//! Rabin and Karp: roll a fingerprint along the text, and compare bytes only where it equals the needle's.
//!
//! The fingerprint is a polynomial modulo the prime 2⁶¹ - 1. Two different windows collide for fewer than m of its
//! bases, whereas modulo a power of two, Thue-Morse words collide for all. Every hit is verified, so a collision costs
//! only time. Bytes only, constant space, expected linear time.

use super::search::{Search, spellings};
use crate::shared::alphabet::Alphabet;
use crate::shared::hits::Hits;

const PRIME: u64 = (1 << 61) - 1;
/// 2⁶⁴ over the golden ratio: multiplying by it spreads nearby numbers far apart.
const SCATTER: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Copy)]
pub(super) struct RabinKarp {
    base: u64,
    fold: bool,
    fingerprint: u64,
    /// Minus `base` to the power of the needle's length: the weight that cancels the byte that leaves the window.
    leaving: u64,
}

/// `value` modulo the prime, for any value below its square. 2⁶¹ is 1, so the high bits add to the low ones.
#[inline]
fn reduce(value: u128) -> u64 {
    let sum = (value as u64 & PRIME) + (value >> 61) as u64;
    if sum >= PRIME { sum - PRIME } else { sum }
}

#[inline]
fn product(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl RabinKarp {
    pub fn new(needle: &[u8], fold: bool) -> Self {
        // The library has no source of randomness. The needle's address is the nearest thing: most systems change it
        // from run to run. The base lies between 2⁵⁹ and 2⁶⁰, which leaves `roll` room for its other two terms.
        Self::in_base((needle.as_ptr().addr() as u64).wrapping_mul(SCATTER) >> 4 | 1 << 59, needle, fold)
    }

    fn in_base(base: u64, needle: &[u8], fold: bool) -> Self {
        let leaving = PRIME - needle.iter().fold(1, |power, _| reduce(product(power, base)));
        let matcher = Self { base, fold, fingerprint: 0, leaving };
        Self { fingerprint: matcher.fingerprint_of(needle), ..matcher }
    }

    /// Appends `entering` to a window and removes its first byte, `leaving`. A zero byte weighs nothing.
    #[inline]
    fn roll(&self, fingerprint: u64, leaving: u8, entering: u8) -> u64 {
        let digit = |byte| spellings(byte, self.fold)[0] as u64;
        reduce(product(fingerprint, self.base) + (product(digit(leaving), self.leaving) + u128::from(digit(entering))))
    }

    fn fingerprint_of(&self, window: &[u8]) -> u64 {
        window.iter().fold(0, |fingerprint, &byte| self.roll(fingerprint, 0, byte))
    }

    /// The text must be at least as long as the needle.
    pub fn search(&self, search: &Search<impl Alphabet>, hits: &mut Hits) {
        let (text, len) = (search.text, search.needle_len);
        let mut fingerprint = self.fingerprint_of(&text[..len]);
        // The distance between two overlapping occurrences is a period of the needle. When it recurs only the new bytes
        // need verifying, and if it is at most half the needle no shorter distance is possible: so true hits cost O(n).
        let (mut last_end, mut period) = (0, len);
        for end in len..=text.len() {
            let (start, distance) = (end - len, end - last_end);
            if fingerprint == self.fingerprint && (search.overlap || distance >= len) {
                let known = if distance == period { len - period } else { 0 };
                if search.matches(start, known..len) {
                    if hits.report(end).is_break() {
                        return;
                    }
                    (last_end, period) = (end, period.min(distance));
                }
            }
            if let Some(&entering) = text.get(end) {
                fingerprint = self.roll(fingerprint, text[start], entering);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matchers::counted::{comparisons, words, worst_within};

    fn cost(needle: &[u8], text: &[u8], overlap: bool) -> usize {
        comparisons(needle, text, overlap, |search, hits| RabinKarp::new(needle, false).search(search, hits))
    }

    #[test]
    fn verifies_in_linear_time() {
        let worst = worst_within(cost, |m, n| 2 * n + m);
        assert!(worst >= 1.0, "{worst}");
    }

    /// Modulo 2⁶⁴, this word and its complement have the same fingerprint in every odd base.
    #[test]
    fn thue_morse_words_do_not_collide() {
        let word = words::thue_morse(1 << 16);
        assert_eq!(cost(&word[..1 << 12], &word, true), 11 << 12);
    }

    /// In base 1 a fingerprint is the sum of the bytes, so every anagram collides.
    #[test]
    fn reports_no_collision() {
        for needle in words::all_words_up_to(2, 5) {
            let matcher = RabinKarp::in_base(1, &needle, false);
            for text in words::all_words(2, 10) {
                for overlap in [true, false] {
                    comparisons(&needle, &text, overlap, |search, hits| matcher.search(search, hits));
                }
            }
        }
    }
}
