//! The search of Gąsieniec, Plandowski and Rytter, "Constant-space string matching with smaller number of comparisons:
//! sequential sampling", section 2: test the [`Sample`], scan from left to right, and shift by more than half of what
//! matched. At most 2n comparisons, equality alone, constant space.

use super::Sample;
use crate::shared::alphabet::Alphabet;

/// A search in progress.
pub(crate) struct Sampler {
    start: usize,
    /// Symbols known to match at `start`, after an occurrence of a periodic needle.
    overlap: usize,
}

impl Sampler {
    /// A search for occurrences from `start` on.
    pub fn starting_at(start: usize) -> Self {
        Self { start, overlap: 0 }
    }

    /// The start of the next occurrence, in the first `text_len` symbols of `text`, of the prefix of `needle` that
    /// `sample` describes.
    pub fn next(
        &mut self,
        alphabet: &impl Alphabet,
        sample: &Sample,
        needle: &[u8],
        text: &[u8],
        text_len: usize,
    ) -> Option<usize> {
        let needle_len = sample.needle_len();
        let (period, positions) = (sample.period(), sample.positions());
        while self.start + needle_len <= text_len {
            let overlap = core::mem::take(&mut self.overlap);
            if overlap == 0 {
                // Most alignments fail their first comparison, and shift by one.
                let first = positions.map_or(0, |[early, _]| early);
                let passes = |&start: &usize| alphabet.equal(needle, first, text, start + first);
                let end = text_len - needle_len + 1;
                self.start = (self.start..end).find(passes).unwrap_or(end);
                if self.start == end {
                    break;
                }
            }
            let start = self.start;
            let scan =
                |from: usize, to: usize| from + alphabet.common_prefix(needle, from, text, start + from, to - from);
            let matched = match positions {
                _ if overlap > 0 => scan(overlap, needle_len),
                None => scan(1, needle_len),
                Some([early, late]) => {
                    if !alphabet.equal(needle, late, text, start + late) {
                        self.start += 1;
                        continue;
                    }
                    // Testing the sample a second time would break the bound.
                    let mut matched = scan(0, early);
                    if matched == early {
                        matched = scan(early + 1, late);
                    }
                    if matched == late { scan(late + 1, needle_len) } else { matched }
                }
            };
            self.start += match period {
                Some(period) if overlap > 0 && matched < needle_len => matched - period + 1,
                _ => sample.shift(matched),
            };
            if matched == needle_len {
                self.overlap = period.map_or(0, |period| needle_len - period);
                return Some(start);
            }
        }
        None
    }
}
