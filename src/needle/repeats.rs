//! A needle's periodic prefixes, which say how far a search may shift after a long partial match.
//!
//! Gąsieniec, Plandowski and Rytter, "Constant-space string matching with smaller number of comparisons: sequential
//! sampling", section 2: if what matched is not periodic, a search can shift by more than half of it. They get past the
//! periodic prefixes by looking ahead at a sample. A stream cannot look ahead, so here they are listed. Their periods
//! grow geometrically, so there are few.

use crate::kernel::{CASE_BIT, Direction, PREFIX, Symbols};

/// Each listed period is at least `(2 << strictness) - 1` times the last, so in any needle this many will do once
/// `strictness` is 7.
const CAPACITY: usize = 8;

/// A prefix that has `period` as its smallest, and that the needle's next element breaks.
#[derive(Clone, Copy)]
struct Repeat {
    period: usize,
    len: usize,
}

/// Every [`Repeat`] of at least [`PREFIX`] bytes that holds its period `2 << strictness` times, shortest first.
#[derive(Clone, Copy)]
pub(crate) struct Repeats {
    list: [Repeat; CAPACITY],
    count: u8,
    /// 0, unless the list would overflow. That takes a needle of some kilobytes that is built like a Fibonacci word.
    strictness: u8,
}

/// Where the next alignment may be, once a match has ended.
pub(crate) enum Shift {
    /// The needle ends, or leaves this period, just where the match did. The text may keep to it. After a shift by the
    /// period, the rest of the match still holds.
    Period(usize),
    /// A whole number of elements. After a match of at least the prefix, it is more than a fixed fraction of the match.
    AtLeast(usize),
}

impl Repeats {
    /// Fills `slot` in place, which spares the stack a copy.
    #[inline(always)]
    pub fn place<'a, D: Direction>(slot: &'a mut Option<Self>, symbols: Symbols, needle: &[u8]) -> &'a Self {
        let repeats = slot.insert(Self { list: [Repeat { period: 0, len: 0 }; CAPACITY], count: 0, strictness: 0 });
        repeats.fill::<D>(symbols, needle);
        repeats
    }

    /// Searches the needle for itself, with the part of the list that is already known. That takes linear time. The
    /// needle is longer than [`PREFIX`].
    #[inline(never)]
    fn fill<D: Direction>(&mut self, symbols: Symbols, needle: &[u8]) {
        let (mut period, mut matched) = (symbols.width.size_of(1), 0);
        // To be listed a match must be at least half the prefix, and as long as its period. Two words rule most out: the
        // first, and that in which the last one failed.
        let (case, mut failed) = (u64::from_ne_bytes([u8::from(symbols.fold) * CASE_BIT; 8]), PREFIX / 2 - 8);
        let word = |position: usize| case | u64::from_ne_bytes(D::slice(needle, position, 8).try_into().unwrap());
        while period <= self.fraction(needle.len()) {
            if matched == 0 && word(period) ^ word(0) | word(period + failed) ^ word(failed) != 0 {
                period += symbols.width.size_of(1);
                continue;
            }
            matched += symbols.common::<D>(needle, matched, needle, period + matched);
            failed = matched.min(period.clamp(PREFIX / 2, PREFIX) - 8);
            let (len, listed) = (period + matched, self.listed().last().map_or(PREFIX - 1, |last| last.len));
            if len > listed && period <= self.fraction(len) {
                let Some(slot) = self.list.get_mut(usize::from(self.count)) else {
                    (self.count, self.strictness) = (0, self.strictness + 1);
                    (period, matched, failed) = (symbols.width.size_of(1), 0, 0);
                    continue;
                };
                (*slot, self.count) = (Repeat { period, len }, self.count + 1);
            }
            (period, matched) = match self.shift(symbols, matched) {
                _ if len == needle.len() => break,
                // The same match recurs for as long as the needle keeps the period, and none of those is a repeat.
                Shift::Period(shift) => match symbols.common::<D>(needle, len - shift, needle, len) / shift {
                    0 => (period + shift, matched - shift),
                    laps => (period + laps * shift, matched),
                },
                Shift::AtLeast(shift) => (period + shift, 0),
            };
        }
    }

    /// The shift after exactly `matched` bytes have agreed: all of the needle, or up to an element that differs.
    #[inline(never)]
    pub fn shift(&self, symbols: Symbols, matched: usize) -> Shift {
        let ruled_out = match self.listed().iter().find(|repeat| matched <= repeat.len && repeat.period <= matched / 2)
        {
            Some(repeat) if matched == repeat.len => return Shift::Period(repeat.period),
            // The text has broken the period, so no alignment that has a whole one before the break can get past it.
            Some(repeat) => matched - repeat.period,
            None if matched >= PREFIX => self.fraction(matched),
            None => 0,
        };
        Shift::AtLeast(symbols.width.round_up(ruled_out + 1))
    }

    /// The position of the first byte of `needle` that breaks the period of its prefix, if that has one.
    #[inline(always)]
    pub fn sample<D: Direction>(&self, needle: &[u8]) -> Option<usize> {
        let Repeat { period, len } = *self.listed().first()?;
        (len..needle.len()).find(|&at| D::slice(needle, at, 1)[0] != D::slice(needle, at - period, 1)[0])
    }

    #[inline(always)]
    fn listed(&self) -> &[Repeat] {
        &self.list[..self.count.into()]
    }

    /// The longest period with which a prefix of `len` bytes is listed.
    #[inline(always)]
    fn fraction(&self, len: usize) -> usize {
        len >> (1 + self.strictness)
    }
}
