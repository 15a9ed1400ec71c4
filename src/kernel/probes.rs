//! The bytes of a needle that a scan compares with the text.

use super::compare::Width;
use super::direction::Direction;
use super::simd::{CASE_BIT, Simd};

/// A needle's *prefix* is its first so many bytes, or all if it is shorter. Vectors alone settle where that occurs.
pub(crate) const PREFIX: usize = 64;

/// How many probes are chosen before a search, and how many it may come to use.
pub(crate) const FIRST_PROBES: usize = 4;
pub(crate) const MAX_PROBES: usize = 8;

/// An array of `$value` for each of the [`MAX_PROBES`]. The compiler might not unroll a loop, and then the probes would
/// not stay in registers.
macro_rules! each_probe {
    ($index:ident => $value:expr) => { each_probe!($index in 0 1 2 3 4 5 6 7 => $value) };
    ($index:ident in $($number:literal)* => $value:expr) => { [$({ let $index: usize = $number; $value }),*] };
}
pub(super) use each_probe;

/// A needle, with what it takes to compare any one of its bytes alone.
#[derive(Clone, Copy)]
pub(crate) struct Spelling<'a> {
    pub bytes: &'a [u8],
    /// A bit for each position in the prefix whose case is ignored.
    pub letters: u64,
    pub width: Width,
}

impl Spelling<'_> {
    /// Without the first `count` bytes. Where that brings more into the prefix, they all count as letters.
    #[inline(always)]
    pub fn after<D: Direction>(self, count: usize) -> Self {
        let letters = if count < PREFIX { !(!self.letters >> count) } else { u64::MAX };
        Self { bytes: D::slice(self.bytes, count, self.bytes.len() - count), letters, ..self }
    }

    /// The test for `byte`, which is at `position`. Beyond the prefix, where it only filters, it always ignores the
    /// case bit if `FOLD`.
    #[inline(always)]
    pub(super) fn test<S: Simd, const FOLD: bool>(&self, simd: S, position: usize, byte: u8) -> ByteTest<S, FOLD> {
        let letter = FOLD && (position >= PREFIX) | (self.letters >> (position % PREFIX) & 1 != 0);
        ByteTest::new(simd, byte, letter)
    }
}

/// One byte, in every lane.
#[derive(Clone, Copy)]
pub(super) struct ByteTest<S: Simd, const FOLD: bool> {
    byte: S::Vector,
    case: S::Vector,
}

impl<S: Simd, const FOLD: bool> ByteTest<S, FOLD> {
    #[inline(always)]
    pub fn new(simd: S, byte: u8, letter: bool) -> Self {
        /// Loading one takes fewer instructions than making it.
        static CASES: [u64; 2] = [0, u64::from_ne_bytes([CASE_BIT; 8])];

        let (byte, case) = (simd.splat(byte), simd.load_words([CASES[usize::from(letter)]; 4]));
        Self { byte: if FOLD { simd.or(byte, case) } else { byte }, case }
    }

    #[inline(always)]
    pub fn passes(&self, simd: S, text: S::Vector) -> S::Truths {
        simd.eq(if FOLD { simd.or(text, self.case) } else { text }, self.byte)
    }
}

/// Positions in a needle, of which the first few are in use. An alignment at which those agree with the text is a
/// *candidate*.
#[derive(Clone, Copy)]
pub(crate) struct Probes {
    positions: [u16; MAX_PROBES],
    /// Invariant: no position, in use or not, is greater. A scan's reads rest on this.
    furthest: u16,
    len: u8,
}

impl Probes {
    /// Uses the first `len` of `first`, which must be distinct.
    #[inline(always)]
    pub fn new(first: [u8; FIRST_PROBES], len: usize) -> Self {
        let [a, b, c, d] = first.map(u16::from);
        Self { positions: [a, b, c, d, a, a, a, a], furthest: a.max(b).max(c.max(d)), len: len as u8 }
    }

    /// Probes spread over the prefix of a needle of `len > 0` bytes, for a search too short to repay reading it first.
    /// A position repeats only if there are too few, and then at the end.
    #[inline(always)]
    pub fn spread(len: usize) -> Self {
        let last = (len - 1).min(PREFIX - 1) as u16;
        let positions = [last, 0, last / 2, last - last.div_ceil(2) / 2, 0, 0, 0, 0];
        Self { positions, furthest: last, len: len.min(FIRST_PROBES) as u8 }
    }

    /// The same bytes of a needle of `len <= PREFIX`, counted from its other end.
    #[inline(always)]
    pub fn mirrored(&self, len: usize) -> Self {
        let last = len as u16 - 1;
        Self { positions: self.positions.map(|position| last.saturating_sub(position)), furthest: last, len: self.len }
    }

    /// All positions, those in use first.
    #[inline(always)]
    pub fn positions(&self) -> &[u16; MAX_PROBES] {
        &self.positions
    }

    /// How many are in use.
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len.into()
    }

    /// How many bytes of the needle hold them all.
    #[inline(always)]
    pub fn reach(&self) -> usize {
        usize::from(self.furthest) + 1
    }

    /// Puts `position`, which is not in use, at the front or the back. It displaces the first that is not in use, or
    /// if there is none the last. So adding that very one keeps the first few the same, in another order.
    pub fn add(&mut self, position: u16, front: bool) {
        let (last, mut moving) = (self.len().min(MAX_PROBES - 1), position);
        for slot in &mut self.positions[if front { 0 } else { last }..=last] {
            moving = core::mem::replace(slot, moving);
        }
        (self.len, self.furthest) = (last as u8 + 1, self.furthest.max(position));
    }

    /// Takes the last probe out of use. It stays first among the others.
    pub fn drop_last(&mut self) {
        self.len -= 1;
    }
}
