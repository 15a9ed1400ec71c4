//! A table of eight bits for each hash of a word. Nothing is resolved: a collision only lets a start pass.

/// With this many slots for each needle few words collide. Past `CACHED` bytes, missing the cache would cost more, so
/// the table grows again only when it is down to `FEWEST_PER_NEEDLE`.
const PER_NEEDLE: usize = 256;
const CACHED: usize = 1 << 15;
const FEWEST_PER_NEEDLE: usize = 16;
/// Beyond this size it must also be small beside the needles themselves.
const LARGE: usize = 1 << 19;

/// Odd, with bits that look random.
const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;

#[derive(Clone, Copy)]
pub(super) struct Slots<B> {
    table: B,
    shift: u32,
}

impl<B: AsRef<[u8]>> Slots<B> {
    #[inline(always)]
    fn index(&self, word: u64) -> usize {
        (word.wrapping_mul(MULTIPLIER) >> self.shift) as usize
    }

    #[inline(always)]
    pub fn get(&self, word: u64) -> u8 {
        self.table.as_ref()[self.index(word)]
    }
}

impl<'a> Slots<&'a mut [u8]> {
    /// The table for `count` needles of so many `bytes` in all.
    pub fn size_for(count: usize, bytes: usize) -> usize {
        let least = (count * FEWEST_PER_NEEDLE).min(LARGE.max(bytes / 2));
        (count.max(1) * PER_NEEDLE).min(CACHED).max(least).next_power_of_two()
    }

    /// `table` is all zero, and its size is a power of two.
    pub fn new(table: &'a mut [u8]) -> Self {
        Self { shift: u64::BITS - table.len().ilog2(), table }
    }

    pub fn mark(&mut self, word: u64, bit: usize) {
        self.table[self.index(word)] |= 1 << bit;
    }

    pub fn freeze(self) -> Slots<&'a [u8]> {
        Slots { table: self.table, shift: self.shift }
    }
}
