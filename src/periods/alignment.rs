//! The scan-and-shift step of Crochemore, "String-matching on ordered alphabets", Fig. 11.
//!
//! Scan the needle against the text from left to right. On a mismatch, shift by the period of what was read, or by
//! the lower bound on it that the maximal suffix gives. A whole search makes at most 6n + 5 comparisons.
//!
//! The text that has matched equals a prefix of the needle. So when a shift steps back past the start of the text in
//! hand, the needle stands in for what came before, and a stream needs no buffer.

use super::maximal_suffix::{MaximalSuffix, Period, Window};
use crate::shared::alphabet::Alphabet;

/// The leftmost alignment of the needle that the text so far has not ruled out.
#[derive(Clone, Copy)]
pub(crate) struct Alignment {
    matched: usize,
    /// Describes a prefix of the matched symbols. It only saves work: `matched` is the whole state.
    suffix: MaximalSuffix,
}

impl Alignment {
    /// An alignment at which `matched` symbols are known to match.
    #[inline]
    pub const fn new(matched: usize) -> Self {
        Self { matched, suffix: MaximalSuffix::FIRST }
    }

    /// How many symbols of the needle match.
    #[inline]
    pub fn matched(&self) -> usize {
        self.matched
    }

    /// Takes in one more symbol that matches.
    #[inline]
    pub fn grow(&mut self) {
        self.matched += 1;
    }

    /// For a caller that works out a shift one comparison at a time.
    #[inline]
    pub fn suffix(&mut self) -> &mut MaximalSuffix {
        &mut self.suffix
    }

    #[inline]
    fn shorten_to(&mut self, matched: usize) {
        self.matched = matched;
        self.suffix.shorten_to(matched);
    }

    /// Reads `text` from `cursor` until the whole needle matches or the text ends. Returns the new cursor.
    #[inline]
    pub fn scan(&mut self, alphabet: &impl Alphabet, needle: &[u8], text: &[u8], mut cursor: usize) -> usize {
        let (needle_len, text_len) = (alphabet.len(needle), alphabet.len(text));
        while cursor < text_len && self.matched < needle_len {
            cursor = self.step(alphabet, needle, text, cursor);
        }
        cursor
    }

    /// As [`Self::scan`], but also returns after any shift that leaves the alignment's start inside `text`.
    pub fn step(&mut self, alphabet: &impl Alphabet, needle: &[u8], text: &[u8], cursor: usize) -> usize {
        let held = self.matched.saturating_sub(cursor);
        self.run(alphabet, needle, held, text, held + cursor)
    }

    /// Moves on to the longest proper border of the matched symbols, of which there must be at least one.
    pub fn slide(&mut self, alphabet: &impl Alphabet, needle: &[u8]) {
        let held = self.matched;
        let forgotten = self.shift_past(alphabet, Window { needle, prefix_len: held, last: None });
        self.run(alphabet, needle, held, &[], held - forgotten);
    }

    /// Moves from an occurrence to the next alignment that could be one.
    #[inline]
    pub fn leave(&mut self, alphabet: &impl Alphabet, needle: &[u8], overlap: bool) {
        if overlap { self.slide(alphabet, needle) } else { *self = Self::new(0) }
    }

    /// The loop of Fig. 11, over the first `held` symbols of the needle followed by `text`. `at` indexes that
    /// joint word; the result indexes `text`.
    fn run(&mut self, alphabet: &impl Alphabet, needle: &[u8], held: usize, text: &[u8], mut at: usize) -> usize {
        let (needle_len, text_len) = (alphabet.len(needle), alphabet.len(text));
        loop {
            let in_text = at >= held;
            let (word, index, end) = if in_text { (text, at - held, text_len) } else { (needle, at, held) };
            let limit = (needle_len - self.matched).min(end - index);
            let run = alphabet.common_prefix(needle, self.matched, word, index, limit);
            self.matched += run;
            at += run;
            if run == limit {
                if in_text {
                    return at - held;
                }
                continue;
            }

            let window = Window { needle, prefix_len: self.matched, last: Some((word, index + run)) };
            at = at + 1 - self.shift_past(alphabet, window);
            if at - self.matched >= held {
                return at - held;
            }
        }
    }

    /// Shifts by no more than the period of `window`. Returns how many of its last symbols must be read again.
    #[inline]
    fn shift_past(&mut self, alphabet: &impl Alphabet, window: Window) -> usize {
        if window.len() == 1 {
            self.matched = 0;
            return 0;
        }
        let period = self.suffix.period_of(alphabet, window);
        self.shift_by(period, window)
    }

    /// As [`Self::shift_past`], once the period of `window` has been worked out.
    #[inline]
    pub fn shift_by(&mut self, period: Period, window: Window) -> usize {
        match period {
            Period::Exactly(period) => {
                self.shorten_to(window.len() - period);
                0
            }
            Period::AtLeast(shift) => {
                *self = Self::new(0);
                window.len() - shift
            }
        }
    }
}

/// The lengths of the proper prefixes of a needle that end a text, longest first, down to 1.
pub(crate) struct Overhangs<'a, A> {
    alphabet: A,
    needle: &'a [u8],
    alignment: Alignment,
}

impl<'a, A: Alphabet> Overhangs<'a, A> {
    /// With the needle as its own text these are its borders, which give its periods (section 4 and Fig. 12).
    pub fn new(alphabet: A, needle: &'a [u8], text: &[u8]) -> Self {
        let first = alphabet.len(text).saturating_sub(alphabet.len(needle).saturating_sub(1));
        let mut alignment = Alignment::new(0);
        alignment.scan(&alphabet, needle, text, first);
        Self { alphabet, needle, alignment }
    }

    /// The longest overhang that is left, or 0.
    pub fn longest(&self) -> usize {
        self.alignment.matched
    }
}

impl<A: Alphabet> Iterator for Overhangs<'_, A> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let len = self.longest();
        (len > 0).then(|| {
            self.alignment.slide(&self.alphabet, self.needle);
            len
        })
    }
}
