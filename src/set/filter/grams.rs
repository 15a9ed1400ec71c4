//! The sieve for many or long needles: a hash of a few bytes, at a stride.
//!
//! Every occurrence has one sampled place among its first `stride` bytes. So the grams at those offsets of each needle
//! are filed, with a bit for the offset, and one look-up judges `stride` starts.

use super::cost;
use super::members::Members;
use super::sieve::Sieve;
use super::slots::Slots;
use super::spellings::{Spellings, WORD, word, word_mask};
use crate::kernel::{BLOCK, Simd};

pub(super) const REACH: usize = WORD - 1;

#[derive(Clone, Copy)]
pub(super) struct Grams<'a> {
    pub slots: Slots<&'a [u8]>,
    pub mask: u64,
    pub stride: usize,
}

/// The shortest needles for a stride of 8, 4, 2 and 1. They leave a gram long enough to tell text from needles.
pub(super) const THRESHOLDS: [usize; 4] = [14, 9, 5, 4];

/// The stride, and the bytes in a gram.
fn shape(shortest: usize) -> (usize, usize) {
    let stride = THRESHOLDS.iter().position(|&least| shortest >= least).map_or(1, |place| 8 >> place);
    (stride, WORD.min(shortest - stride + 1))
}

impl<'a> Grams<'a> {
    /// A guess at what a block costs.
    pub fn cost(members: Members) -> u64 {
        let (stride, len) = shape(members.shortest);
        let look_ups = if members.count == 0 { 0 } else { BLOCK / stride };
        cost::GRAM * look_ups as u64 + cost::of_words([(members.count, len), (members.has_run().into(), 2)].into_iter())
    }

    #[inline(never)]
    pub fn new(members: Members, table: &'a mut [u8]) -> Self {
        let (mut slots, (stride, len)) = (Slots::new(table), shape(members.shortest));
        let mask = word_mask(len, members.case);
        for needle in members.iter() {
            let spellings = Spellings::of(needle, members.case);
            for offset in 0..stride {
                spellings.words(offset, mask, &mut |gram| slots.mark(gram, stride - 1 - offset));
            }
        }
        Self { slots: slots.freeze(), mask, stride }
    }

    /// The verdicts on the starts before `end` that do not fill a stride, at their places in their block. Their usual gram
    /// would reach past the text, so this takes the one at `end - 1`.
    #[inline(always)]
    pub fn last_stride(&self, text: &[u8], end: usize) -> u64 {
        let count = end & (self.stride - 1);
        let starts = u64::from(self.slots.get(word(text, end - 1) & self.mask)) >> (self.stride - count);
        starts << ((end - count) % BLOCK)
    }

    #[inline(always)]
    pub fn with<const STRIDE: usize>(&self) -> Strided<'_, STRIDE> {
        Strided(self)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Strided<'g, const STRIDE: usize>(&'g Grams<'g>);

impl<const STRIDE: usize> Sieve for Strided<'_, STRIDE> {
    #[inline(always)]
    fn reach(&self) -> u8 {
        REACH as u8
    }

    #[inline(always)]
    fn test<S: Simd, const CUT: bool>(&self, _: S, window: &[u8]) -> u64 {
        // Eight look-ups at a time: more would only make the code longer.
        let mut starts = 0;
        for part in (0..BLOCK).step_by(8 * STRIDE) {
            let (window, mut bits) = (&window[part..][..8 * STRIDE + REACH], 0);
            for sample in (0..8).rev() {
                let gram = word(window, sample * STRIDE + STRIDE - 1) & self.0.mask;
                bits = (bits << STRIDE) + u64::from(self.0.slots.get(gram));
            }
            starts |= bits << part;
        }
        starts
    }
}
