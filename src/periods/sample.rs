//! A needle's sample: two positions that make long shifts safe with no table.
//!
//! Gąsieniec, Plandowski and Rytter, "Constant-space string matching with smaller number of comparisons: sequential
//! sampling", sections 2 and 5. A word is *periodic* if its period is at most half its length. After matching a prefix
//! that is not, a search can shift by half of it. The longest prefix that is periodic ends at a symbol that breaks its
//! period; that symbol and the one a period earlier are the sample, and a text that matches both has no occurrence in
//! the next half of that prefix either.
//!
//! Preparation doubles the prefix, finding the new periods by searching for a prefix that is already prepared. It uses
//! equality alone, constant space and linear time.

use super::Sampler;
use crate::shared::alphabet::Alphabet;

/// The longest periodic prefix of a word, and its smallest period. Both are 0 if there is none.
#[derive(Clone, Copy, Default)]
struct PeriodicPrefix {
    len: usize,
    period: usize,
}

/// All that sequential sampling knows of a needle.
#[derive(Clone, Copy)]
pub(crate) struct Sample {
    len: usize,
    outer: PeriodicPrefix,
    /// The same for the first `2 * outer.period - 1` symbols, which are never periodic (Fact 2).
    inner: PeriodicPrefix,
}

impl Sample {
    /// Prepares a needle that is not empty.
    pub fn new(alphabet: &impl Alphabet, needle: &[u8]) -> Self {
        let needle_len = alphabet.len(needle);
        let none = PeriodicPrefix::default();
        let mut quarter = Self { len: 1, outer: none, inner: none };
        if needle_len == 1 {
            return quarter;
        }
        let outer = if alphabet.equal(needle, 0, needle, 1) { PeriodicPrefix { len: 2, period: 1 } } else { none };
        let mut half = Self { len: 2, outer, inner: none };
        while half.len < needle_len {
            let len = needle_len.min(2 * half.len);
            let outer = quarter.longest_periodic_prefix(alphabet, needle, len, half.outer);
            let inner = if outer.period == half.outer.period {
                half.inner
            } else {
                quarter.longest_periodic_prefix(alphabet, needle, 2 * outer.period - 1, half.outer)
            };
            (quarter, half) = (half, Self { len, outer, inner });
        }
        half
    }

    /// The length of the prepared needle.
    #[inline]
    pub fn needle_len(&self) -> usize {
        self.len
    }

    /// The needle's period, if it is periodic (case C).
    #[inline]
    pub fn period(&self) -> Option<usize> {
        (self.outer.len == self.len).then_some(self.outer.period)
    }

    /// The two positions to test before scanning, in order: the needle's own (case B), or those of its first two
    /// periods (case C). None if no prefix of that word is periodic (case A).
    #[inline]
    pub fn positions(&self) -> Option<[usize; 2]> {
        let PeriodicPrefix { len, period } = if self.period().is_some() { self.inner } else { self.outer };
        (len > 0).then(|| [len - period, len])
    }

    /// A safe shift, of more than half of `matched`, once the sample and exactly `matched` first symbols have matched.
    /// A whole match of a periodic needle is the exception: it shifts by the period, and the caller must remember
    /// the overlap.
    #[inline]
    pub fn shift(&self, matched: usize) -> usize {
        match (self.period(), self.positions()) {
            (Some(period), _) if matched == self.len => period,
            (Some(period), _) if matched + 1 >= 2 * period => matched - period + 1,
            (_, Some([early, late])) if matched < late => early + 1,
            _ => matched / 2 + 1,
        }
    }

    /// Improves `best` to the answer for the first `len` symbols of `word`. `self` describes a prefix of `word`, and
    /// `best` is the answer for a prefix twice as long, so every new period starts an occurrence of `self`.
    fn longest_periodic_prefix(
        &self,
        alphabet: &impl Alphabet,
        word: &[u8],
        len: usize,
        mut best: PeriodicPrefix,
    ) -> PeriodicPrefix {
        let run_end = |period: usize, from: usize| {
            from + alphabet.common_prefix(word, from - period, word, from, len.saturating_sub(from))
        };
        let mut consider = |period: usize, known: usize| {
            let end = run_end(period, known);
            if end >= 2 * period && end > best.len {
                best = PeriodicPrefix { len: end, period };
            }
        };
        let first_run = self.period().map(|period| (period, run_end(period, self.len)));
        let mut sampler = Sampler::starting_at(1);
        while let Some(start) = sampler.next(alphabet, self, word, word, len.min(len / 2 + self.len)) {
            consider(start, start + self.len);
            if let Some((period, first_end)) = first_run {
                // Occurrences fill this whole run. Only its first, and the one from which it is exactly as long as
                // the word's first run, can start a period.
                let end = run_end(period, start + self.len);
                if end > start + first_end {
                    consider(end - first_end, end - first_end);
                }
                sampler = Sampler::starting_at(end - self.len + 1);
            }
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::alphabet::Bytes;

    fn brute_force(word: &[u8]) -> (usize, usize) {
        let periodic = |len: usize| (1..=len / 2).find(|&p| word[p..len] == word[..len - p]).map(|p| (len, p));
        (0..=word.len()).rev().find_map(periodic).unwrap_or((0, 0))
    }

    #[test]
    fn finds_the_longest_periodic_prefixes_of_every_short_word() {
        for (letters, longest) in [(2usize, 17), (3, 10)] {
            for len in 1..=longest {
                for number in 0..letters.pow(len) {
                    let word: Vec<u8> = (0..len).map(|at| (number / letters.pow(at) % letters) as u8).collect();
                    let Sample { outer, inner, .. } = Sample::new(&Bytes, &word);
                    assert_eq!((outer.len, outer.period), brute_force(&word), "{word:?}");
                    let two_periods = &word[..(2 * outer.period).saturating_sub(1)];
                    assert_eq!((inner.len, inner.period), brute_force(two_periods), "{word:?}");
                }
            }
        }
    }

    #[test]
    fn the_papers_example_shifts_by_eight() {
        let sample = Sample::new(&Bytes, b"aaaaaaaab");
        assert_eq!(sample.positions(), Some([7, 8]));
        assert_eq!(sample.shift(0), 8);
    }
}
