//! The prefixes of a needle that end a text, all at once.
//!
//! A set of such *overhangs* is a mask of where they start among the text's last [`PREFIX`] bytes: the top bit is the
//! last byte. The lowest bit is thus the longest. A whole occurrence among those bytes counts as one too.

use super::isa::vectorized;
use super::part::Part;
use super::probes::{PREFIX, Spelling};
use super::simd::{CASE_BIT, HALF, Simd};

/// A needle's prefix, backwards: each bit of a set of overhangs has the lane of the byte with which it ends.
#[derive(Clone, Copy)]
pub(crate) struct Overhangs {
    bytes: [u8; PREFIX],
    /// The lanes that hold a byte of the needle, and those whose case is ignored.
    used: u64,
    letters: u64,
}

impl Overhangs {
    /// From so many bytes on, a masked load is quicker than [extending](Self::extend) by one after another.
    pub const FEW: usize = 16;
    pub const NONE: Self = Self { bytes: [0; PREFIX], used: 0, letters: 0 };

    #[inline(always)]
    pub fn fill(&mut self, needle: Spelling) {
        self.bytes.iter_mut().rev().zip(needle.bytes).for_each(|(slot, &byte)| *slot = byte);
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
        overhangs >> 1 & self.holding::<S, FOLD>(simd, byte)
    }

    /// The overhangs once the text has grown by `chunk`, new ones too. None may come to be longer than [`HALF`] a
    /// vector, which spares narrow registers the other half. In wide elements some start inside one.
    #[inline(always)]
    pub fn extend<S: Simd, const FOLD: bool>(&self, simd: S, overhangs: u64, chunk: &[u8]) -> u64 {
        let (used, mut broken) = ((self.used >> HALF) as u32, !(overhangs >> HALF) as u32);
        for &byte in chunk {
            broken = broken >> 1 | used & !(self.holding::<S, FOLD>(simd, byte) >> HALF) as u32;
        }
        u64::from(!broken) << HALF
    }

    /// The lanes that `byte` matches.
    #[inline(always)]
    fn holding<S: Simd, const FOLD: bool>(&self, simd: S, byte: u8) -> u64 {
        let bytes = simd.load(&self.bytes);
        let twins = if FOLD { simd.mask(simd.eq(bytes, simd.splat(byte ^ CASE_BIT))) } else { 0 };
        simd.mask(simd.eq(bytes, simd.splat(byte))) | twins & self.letters
    }

    /// The overhangs of `tail`, which has at most [`PREFIX`] bytes.
    #[inline(always)]
    pub fn of<S: Simd, const FOLD: bool>(&self, simd: S, needle: Spelling, tail: &[u8]) -> u64 {
        /// So many bytes nearly always leave only starts that have no more, and then the loop is predictable.
        const BYTES: usize = 4;

        let boundaries = needle.width.boundaries();
        // Putting pieces of a vector in order takes longer than a step for each byte.
        if tail.len() < if S::MASKED_LOADS { Self::FEW } else { HALF } {
            return self.extend::<S, FOLD>(simd, 0, tail) & boundaries;
        }
        let (len, unused) = (needle.bytes.len().min(PREFIX), PREFIX - tail.len());
        let Some((part, bytes, _)) = Part::load_pair(simd, tail, tail) else { return 0 };
        let (mut starts, mut done) = (boundaries << unused, 0);
        loop {
            let mut misses = 0;
            for position in done..done + BYTES {
                let position = position.min(len - 1) % PREFIX;
                let test = needle.test::<S, FOLD>(simd, position, self.bytes[PREFIX - 1 - position]);
                // The shift brings in zeros: what hangs over the end cannot mismatch.
                misses |= (part.mask(simd, test.passes(simd, bytes)) ^ part.bits()) >> position;
            }
            (starts, done) = (starts & !(misses << unused), done + BYTES);
            if done >= len || starts << done == 0 {
                return starts;
            }
        }
    }
}

vectorized!(
    /// [`Overhangs::of`], as a call.
    pub(crate) fn overhangs_of<S, const FOLD: bool = true>(
        simd: S,
        table: &Overhangs,
        needle: &Spelling,
        tail: &[u8],
    ) -> u64 {
        table.of::<S, FOLD>(simd, *needle, tail)
    }
);
