//! The prefixes of a needle that end a text, all at once.
//!
//! A set of such *overhangs* is a mask of where they start among the text's last [`PREFIX`] bytes: the top bit is the
//! last byte. The lowest bit is thus the longest. A whole occurrence among those bytes counts as one too.

use super::isa::vectorized;
use super::probes::{PREFIX, Spelling};
use super::simd::{CASE_BIT, LANES, Simd};
use crate::outline::outlined_if;

/// A needle's prefix, backwards: each bit of a set of overhangs has the lane of the byte with which it ends.
#[derive(Clone, Copy)]
pub(crate) struct Overhangs {
    bytes: [[u8; LANES]; 2],
    /// The lanes that hold a byte of the needle, and those whose case is ignored.
    used: u64,
    letters: u64,
}

impl Overhangs {
    pub const NONE: Self = Self { bytes: [[0; LANES]; 2], used: 0, letters: 0 };

    #[inline(always)]
    pub fn fill(&mut self, needle: Spelling) {
        self.bytes.as_flattened_mut().iter_mut().rev().zip(needle.bytes).for_each(|(slot, &byte)| *slot = byte);
        self.used = u64::MAX << PREFIX.saturating_sub(needle.bytes.len());
        self.letters = if needle.letters == 0 { 0 } else { needle.letters.reverse_bits() };
    }

    /// The overhangs that hold the whole prefix.
    #[inline(always)]
    pub fn whole(&self) -> u64 {
        !(self.used << 1)
    }

    /// Those of `overhangs`, none of them whole, that are left once the text has grown by `byte`.
    #[inline(always)]
    pub fn advance<S: Simd, const FOLD: bool>(&self, simd: S, overhangs: u64, byte: u8) -> u64 {
        let holding = |half| u64::from(self.holding::<S, FOLD>(simd, half, byte)) << (half * LANES);
        overhangs >> 1 & (holding(0) | holding(1))
    }

    /// The overhangs once the text has grown by `chunk`, new ones too. None may come to be longer than a vector. In wide
    /// elements some start inside one.
    #[inline(always)]
    pub fn extend<S: Simd, const FOLD: bool>(&self, simd: S, overhangs: u64, chunk: &[u8]) -> u64 {
        let (used, mut broken) = ((self.used >> LANES) as u32, !(overhangs >> LANES) as u32);
        for &byte in chunk {
            broken = broken >> 1 | used & !self.holding::<S, FOLD>(simd, 1, byte);
        }
        u64::from(!broken) << LANES
    }

    /// The lanes of one vector that `byte` matches.
    #[inline(always)]
    fn holding<S: Simd, const FOLD: bool>(&self, simd: S, half: usize, byte: u8) -> u32 {
        outlined_if(
            S::COMPACT,
            #[inline(always)]
            || {
                let bytes = simd.load(&self.bytes[half % 2]);
                let twins = if FOLD { simd.mask(simd.eq(bytes, simd.splat(byte ^ CASE_BIT))) } else { 0 };
                simd.mask(simd.eq(bytes, simd.splat(byte))) | twins & (self.letters >> (half % 2 * LANES)) as u32
            },
        )
    }

    /// The overhangs of `tail`, which has at most [`PREFIX`] bytes.
    #[inline(always)]
    pub fn of<S: Simd, const FOLD: bool>(&self, simd: S, needle: Spelling, tail: &[u8]) -> u64 {
        /// So many bytes nearly always leave only starts that have no more, and then the loop is predictable.
        const BYTES: usize = 4;

        let boundaries = needle.width.boundaries();
        let Some((first, last)) = tail.first_chunk().zip(tail.last_chunk()) else {
            return self.extend::<S, FOLD>(simd, 0, tail) & boundaries;
        };
        let (first, last, unused) = (simd.load(first), simd.load(last), PREFIX - tail.len());
        let (len, mut starts) = (needle.bytes.len().min(PREFIX), boundaries << unused);
        // The shifts bring in zeros: what hangs over the end cannot mismatch.
        if !S::FASTEST || len < BYTES {
            for position in 0..len {
                starts &= !(self.misses::<S, FOLD>(simd, needle, position, [first, last], unused) >> position);
                if !S::FASTEST && starts << position << 1 == 0 {
                    break;
                }
            }
            return starts;
        }
        let mut done = 0;
        loop {
            let (from, mut misses) = (done.min(len - BYTES), 0);
            for index in 0..BYTES {
                misses |= self.misses::<S, FOLD>(simd, needle, from + index, [first, last], unused) >> index;
            }
            (starts, done) = (starts & !(misses >> from), done + BYTES);
            if done >= len || starts << done == 0 {
                return starts;
            }
        }
    }

    /// The bytes of a tail, given as its first and last vectors, that differ from the needle's at `position`.
    #[inline(always)]
    fn misses<S: Simd, const FOLD: bool>(
        &self,
        simd: S,
        needle: Spelling,
        position: usize,
        [first, last]: [S::Vector; 2],
        unused: usize,
    ) -> u64 {
        outlined_if(
            S::COMPACT,
            #[inline(always)]
            || {
                let test = needle.test::<S, FOLD>(simd, position, self.bytes.as_flattened()[PREFIX - 1 - position]);
                let (first, last) = (simd.mask(test.passes(simd, first)), simd.mask(test.passes(simd, last)));
                !(u64::from(first) << unused | u64::from(last) << LANES)
            },
        )
    }
}

vectorized!(
    /// [`Overhangs::of`], whether or not the needle ignores case.
    pub(crate) fn overhangs_of<S>(simd: S, table: &Overhangs, needle: &Spelling, tail: &[u8]) -> u64 {
        table.of::<S, true>(simd, *needle, tail)
    }
);
