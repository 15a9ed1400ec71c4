//! Boyer and Moore: compare from right to left, and on a mismatch take the longer of two safe shifts.
//!
//! The *bad character* rule brings the needle's last copy of the offending byte under it. The *good suffix* rule brings
//! under the matched suffix its nearest copy that follows a different byte, or else the longest prefix that ends it.
//! Galil's rule does not compare again what an occurrence shares with the next alignment, which makes the search linear
//! however many occurrences there are. Bytes only, two words per needle byte, and about n / m comparisons at best.

use super::search::{Search, spellings};
use crate::Error;
use crate::shared::alphabet::Alphabet;
use crate::shared::cells::{Cells, bytes_for_words};
use crate::shared::hits::Hits;

const BYTES: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct BoyerMoore<'a> {
    /// For each byte, the length of the longest proper prefix of the needle that ends with it.
    last_end: Cells<&'a [u8]>,
    /// The shift for each length of matched suffix.
    good_suffix: Cells<&'a [u8]>,
    period: usize,
}

impl<'a> BoyerMoore<'a> {
    pub fn workspace_size(needle_len: usize) -> Result<usize, Error> {
        bytes_for_words(needle_len.saturating_mul(2).saturating_add(BYTES))
    }

    pub fn new(alphabet: &impl Alphabet, needle: &[u8], fold: bool, workspace: &'a mut [u8]) -> Self {
        let len = needle.len();
        let (mut last_end, rest) = Cells(workspace).split(BYTES);
        last_end.0.fill(0);
        for (index, &byte) in needle[..len - 1].iter().enumerate() {
            spellings(byte, fold).into_iter().for_each(|spelling| last_end.set(spelling, index + 1));
        }

        let (mut good_suffix, scratch) = rest.split(len);
        let agreement = suffix_agreement(alphabet, needle, scratch);
        let mut period = len;
        for matched in 0..len {
            if matched > 0 && agreement.get(len - matched) == matched {
                period = len - matched;
            }
            good_suffix.set(matched, period);
        }
        // A whole copy of the suffix is always nearer than a prefix that ends it.
        for shift in (1..len).rev() {
            good_suffix.set(agreement.get(shift), shift);
        }
        Self { last_end: last_end.freeze(), good_suffix: good_suffix.freeze(), period }
    }

    pub fn search(&self, search: &Search<impl Alphabet>, hits: &mut Hits) {
        let len = search.needle_len;
        // The first `known` bytes match at `start`.
        let (mut start, mut known) = (0, 0);
        while search.fits(start) {
            if let Some(index) = (known..len).rfind(|&index| !search.equal(index, start + index)) {
                let bad_character = (index + 1).saturating_sub(self.last_end.get(search.text[start + index].into()));
                start += bad_character.max(self.good_suffix.get(len - 1 - index));
                known = 0;
            } else if hits.report(start + len).is_break() {
                return;
            } else {
                known = if search.overlap { len - self.period } else { 0 };
                start += len - known;
            }
        }
    }
}

/// For each shift from 1 on, how many last bytes of `needle` equal those that the shift brings under them. Linear time.
fn suffix_agreement<'a>(alphabet: &impl Alphabet, needle: &[u8], mut table: Cells<&'a mut [u8]>) -> Cells<&'a [u8]> {
    let last = needle.len() - 1;
    // Of the shifts so far, `furthest` agrees nearest to the needle's start: for `reach` bytes from its end.
    let (mut furthest, mut reach) = (0, 0);
    for shift in 1..=last {
        let mut agreed = if shift < reach { table.get(shift - furthest).min(reach - shift) } else { 0 };
        while shift + agreed <= last && alphabet.equal(needle, last - agreed, needle, last - shift - agreed) {
            agreed += 1;
        }
        table.set(shift, agreed);
        if shift + agreed > reach {
            (furthest, reach) = (shift, shift + agreed);
        }
    }
    table.freeze()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matchers::counted::{comparisons, worst_within};
    use crate::shared::alphabet::Bytes;

    fn cost(needle: &[u8], text: &[u8], overlap: bool) -> usize {
        let mut workspace = vec![0xa5; BoyerMoore::workspace_size(needle.len()).unwrap()];
        let matcher = BoyerMoore::new(&Bytes, needle, false, &mut workspace);
        comparisons(needle, text, overlap, |search, hits| matcher.search(search, hits))
    }

    #[test]
    fn makes_3n_however_many_occurrences() {
        let worst = worst_within(cost, |_, n| 3 * n);
        assert!(worst >= 2.7, "{worst}");
    }

    #[test]
    fn each_rule_saves_its_comparisons() {
        assert_eq!(cost(b"abcd", &[b'x'; 400], true), 100, "bad character");
        assert_eq!(cost(b"baaa", &[b'a'; 400], true), 400, "good suffix");
        assert_eq!(cost(b"aaaa", &[b'a'; 400], true), 400, "Galil");
    }

    #[test]
    fn skips_fourteen_foreign_bytes_in_three_comparisons() {
        assert_eq!(cost(b"AAAA", b"BBBBBBBBBBBBBB", true), 3);
    }
}
