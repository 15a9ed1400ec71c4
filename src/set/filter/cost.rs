//! What the filter's steps cost for a block, in quarters of a cycle. These guesses choose among the sieves, and no
//! result depends on them. They lie between AVX2 and AVX-512, so that a saved set suits both.

use crate::kernel::BLOCK;

/// Taking one nibble from each byte, and looking those nibbles up in one table.
pub(super) const NIBBLES: u64 = 1;
pub(super) const SHUFFLE: u64 = 3;
/// Looking up one pair of bytes, and one gram.
pub(super) const PAIR: u64 = 6;
pub(super) const GRAM: u64 = 7;
/// The sieve for one needle.
pub(super) const PROBES: u64 = 16;
/// Stopping at an anchor, to sift one block.
const STOP: u64 = 400;

/// A chance is a fraction of this. It is a power of two, since a 32-bit processor would need a helper to divide by
/// anything else.
pub(super) const CERTAIN: u64 = 1 << 31;

/// How many bytes must be skipped to repay a stop, if judging a block has this `cost`.
pub(super) fn worth_skipping(cost: u64) -> usize {
    BLOCK + BLOCK * STOP as usize / cost.clamp(1, STOP) as usize
}

/// The cost of the starts that pass a sieve in vain, if each has this `chance`. Where they are few, each also
/// misleads the branch predictor.
pub(super) fn of_passing(chance: u64) -> u64 {
    const SECOND_TEST: u64 = 30;
    const MISPREDICTION: u64 = 200;

    let starts = chance.min(CERTAIN) * BLOCK as u64;
    (starts * SECOND_TEST + starts.min(CERTAIN / 3) * MISPREDICTION) / CERTAIN
}

/// The same for a sieve that lets some strings pass in vain. `words` gives pairs of their number and their length.
pub(super) fn of_words(words: impl Iterator<Item = (usize, usize)>) -> u64 {
    /// About so many bytes are equally likely to come next in a text.
    const CHOICES: u32 = 12;

    let chances = words.map(|(count, len)| count as u64 * u64::from(CERTAIN as u32 / CHOICES.pow(len as u32)));
    of_passing(chances.fold(0, u64::saturating_add))
}
