//! A hash table of bits. Nothing is resolved: a collision only lets a start pass.

use crate::kernel::arrays;
use crate::set::needles::Census;

/// With this many bytes for each needle few words collide. Past `CACHED` bytes, missing the cache would cost more, so a
/// table grows again only when it is down to `FEWEST_PER_NEEDLE`.
const PER_NEEDLE: usize = 256;
const CACHED: usize = 1 << 15;
const FEWEST_PER_NEEDLE: usize = 16;
/// A sieve's look-ups do not wait for each other, so its table may fill more of the second cache.
const SIEVE_CACHED: usize = 1 << 17;
/// Beyond this size a table must also be small beside the needles themselves.
const LARGE: usize = 1 << 19;

/// Odd, with bits that look random.
const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

#[derive(Clone, Copy)]
pub(super) struct Slots<B> {
    pub table: B,
    pub shift: u32,
}

impl<B: AsRef<[u8]>> Slots<B> {
    /// The place of a word's byte.
    #[inline(always)]
    fn byte(&self, word: u64) -> usize {
        (word.wrapping_mul(MULTIPLIER) >> self.shift) as usize
    }

    /// The place of its bit, in a table that gives each word only one.
    #[inline(always)]
    fn bit(&self, word: u64) -> usize {
        (word.wrapping_mul(MULTIPLIER) >> (self.shift - 3)) as usize
    }

    /// The bits that [`Slots::mark`] has set for the word.
    #[inline(always)]
    pub fn get(&self, word: u64) -> u8 {
        self.table.as_ref()[self.byte(word)]
    }

    /// The lowest bit of the result says whether [`Slots::insert`] has had the word.
    #[inline(always)]
    pub fn contains(&self, word: u64) -> u32 {
        let bit = self.bit(word);
        u32::from_le_bytes(arrays(self.table.as_ref())[bit / 32]) >> (bit % 32)
    }
}

impl<'a> Slots<&'a mut [u8]> {
    /// The bytes for the sieves' tables, and for the second tests'.
    pub fn sizes_for(census: &Census) -> [usize; 2] {
        let (ample, least) = (census.count.max(1) * PER_NEEDLE, census.count * FEWEST_PER_NEEDLE);
        let size = ample.min(CACHED).max(least.min(LARGE.max(census.bytes / 2))).next_power_of_two();
        // Programs have workspaces of fixed size, so a larger table must fit in the room that sets have always had.
        let room = 1 + census.bytes.min(SIEVE_CACHED) * census.class_count.min(48);
        [size.max(1 << ample.min(SIEVE_CACHED).min(room).ilog2()), size]
    }

    /// `table` is all zero, and its size is a power of two.
    pub fn new(table: &'a mut [u8]) -> Self {
        Self { shift: u64::BITS - table.len().ilog2(), table }
    }

    pub fn mark(&mut self, word: u64, bit: usize) {
        self.table[self.byte(word)] |= 1 << bit;
    }

    pub fn insert(&mut self, word: u64) {
        self.mark(word, self.bit(word) % 8);
    }

    pub fn freeze(self) -> Slots<&'a [u8]> {
        Slots { table: self.table, shift: self.shift }
    }
}
