//! The alphabetically greatest suffix of a word, and what it tells of the word's period.
//!
//! Crochemore, "String-matching on ordered alphabets", section 2 and Fig. 10. The word is `u wᵉ w′`, where `wᵉ w′` is
//! its maximal suffix and `|w|` that suffix's period. If `u` is a suffix of `w` the whole word has that period.
//! Otherwise its period is more than half its length (Corollary 3). Fewer than two comparisons per symbol.

use core::cmp::Ordering;

use crate::shared::alphabet::Alphabet;

/// The first `prefix_len` symbols of `needle`, perhaps followed by one symbol of a text.
#[derive(Clone, Copy)]
pub(crate) struct Window<'a> {
    pub needle: &'a [u8],
    pub prefix_len: usize,
    pub last: Option<(&'a [u8], usize)>,
}

impl Window<'_> {
    pub fn len(&self) -> usize {
        self.prefix_len + usize::from(self.last.is_some())
    }

    /// One comparison, of the symbol `distance` before the window's symbol `at` with that one.
    #[inline]
    fn order(&self, alphabet: &impl Alphabet, distance: usize, at: usize) -> Ordering {
        let (word, index) = self.last.filter(|_| at == self.prefix_len).unwrap_or((self.needle, at));
        alphabet.order(self.needle, at - distance, word, index)
    }

    /// [`Alphabet::compare_run`] of the window's symbols `from..to` with those `distance` before them.
    #[inline(always)]
    fn repeats(&self, alphabet: &impl Alphabet, distance: usize, from: usize, to: usize) -> (usize, Ordering) {
        let limit = to.min(self.prefix_len).saturating_sub(from);
        let (run, order) = alphabet.compare_run(self.needle, from - distance, self.needle, from, limit);
        match self.last {
            Some((text, at)) if order.is_eq() && from + run < to => {
                let order = alphabet.order(self.needle, self.prefix_len - distance, text, at);
                (run + usize::from(order.is_eq()), order)
            }
            _ => (run, order),
        }
    }
}

/// The paper's MS-tuple, for the first `covered` symbols of a word.
#[derive(Clone, Copy)]
pub(crate) struct MaximalSuffix {
    /// `|u|`.
    pub start: usize,
    /// `|w|`.
    pub period: usize,
    covered: usize,
}

/// What Corollary 3 says of a word's smallest period.
pub(crate) enum Period {
    Exactly(usize),
    AtLeast(usize),
}

impl MaximalSuffix {
    /// The tuple of any one symbol.
    pub const FIRST: Self = Self { start: 0, period: 1, covered: 1 };

    /// The tuple of all of `word`, which must not be empty.
    pub fn of(alphabet: &impl Alphabet, word: &[u8]) -> Self {
        let mut suffix = Self::FIRST;
        suffix.extend(alphabet, Window { needle: word, prefix_len: alphabet.len(word), last: None });
        suffix
    }

    /// `|u wᵉ|`.
    fn repeats_end(&self) -> usize {
        self.covered - (self.covered - self.start) % self.period
    }

    /// Whether this is the tuple of all of `window`, and not of a shorter prefix.
    #[inline]
    pub fn covers(&self, window: Window) -> bool {
        self.covered >= window.len()
    }

    /// A number that every comparison raises.
    #[inline]
    pub fn progress(&self) -> usize {
        self.start + self.covered
    }

    /// Extends the tuple from a prefix of `window` to all of it.
    #[inline(always)]
    fn extend(&mut self, alphabet: &impl Alphabet, window: Window) {
        while !self.covers(window) {
            let (run, order) = window.repeats(alphabet, self.period, self.covered, window.len());
            self.advance(run, order);
        }
    }

    /// One comparison of [`Self::extend`].
    #[inline]
    pub fn step(&mut self, alphabet: &impl Alphabet, window: Window) {
        let order = window.order(alphabet, self.period, self.covered);
        self.advance(usize::from(order.is_eq()), order);
    }

    /// Takes in `run` symbols that keep the period and, unless `order` is `Equal`, one that breaks it.
    #[inline]
    fn advance(&mut self, run: usize, order: Ordering) {
        self.covered += run;
        match order {
            Ordering::Equal => {}
            // The new symbol is smaller than the period predicts: the suffix stands, but now has no border.
            Ordering::Greater => {
                self.covered += 1;
                self.period = self.covered - self.start;
            }
            // It is greater, so the maximal suffix starts in `w′` or later.
            Ordering::Less => {
                let start = self.repeats_end();
                *self = Self { start, period: 1, covered: start + 1 };
            }
        }
    }

    /// Extends the tuple to all of `window` and applies Corollary 3.
    #[inline(always)]
    pub(super) fn period_of(&mut self, alphabet: &impl Alphabet, window: Window) -> Period {
        self.extend(alphabet, window);
        let Self { start, period, .. } = *self;
        self.verdict(start < period && window.repeats(alphabet, period, period, period + start).1.is_eq())
    }

    /// At most one comparison of the test that `u` is a suffix of `w`, which its first `checked` symbols have passed.
    /// None if one more passes. The tuple must cover `window`.
    #[inline]
    pub fn check(&self, alphabet: &impl Alphabet, window: Window, checked: usize) -> Option<Period> {
        let Self { start, period, .. } = *self;
        let passes = checked < start && start < period && window.order(alphabet, period, period + checked).is_eq();
        (!passes).then(|| self.verdict(checked == start))
    }

    /// Corollary 3, given whether `u` is a suffix of `w`.
    #[inline]
    fn verdict(&self, periodic: bool) -> Period {
        let Self { start, period, covered } = *self;
        if periodic {
            Period::Exactly(period)
        } else {
            Period::AtLeast(start.max((covered - start).min(self.repeats_end())) + 1)
        }
    }

    /// Makes this the tuple of a prefix no longer than `len`. While the maximal suffix repeats, dropping a period
    /// leaves the rest of the tuple true (Proposition 5), which is what keeps periodic texts linear.
    #[inline]
    pub(super) fn shorten_to(&mut self, len: usize) {
        let Self { start, period, covered } = *self;
        if covered > len {
            let repeats = start < period && covered - start >= 2 * period && covered - period <= len;
            *self = if repeats { Self { start, period, covered: covered - period } } else { Self::FIRST };
        }
    }
}
