//! Where two buffers differ, as bytes or as wider elements, with or without ASCII case.

use super::direction::{BLOCK, Direction};
use super::isa::{Isa, vectorized};
use super::simd::{LANES, Simd};
use crate::outline::outlined_if;

/// The size of an element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Width {
    One,
    Two,
    Four,
    Eight,
}

impl Width {
    #[inline(always)]
    pub fn of(bytes: usize) -> Option<Self> {
        match bytes {
            1 => Some(Self::One),
            2 => Some(Self::Two),
            4 => Some(Self::Four),
            8 => Some(Self::Eight),
            _ => None,
        }
    }

    /// How many whole elements `bytes` bytes hold.
    #[inline(always)]
    pub fn elements(self, bytes: usize) -> usize {
        bytes >> self as u8
    }

    /// How many bytes `elements` elements take.
    #[inline(always)]
    pub fn size_of(self, elements: usize) -> usize {
        elements << self as u8
    }

    #[inline(always)]
    pub fn round_down(self, bytes: usize) -> usize {
        self.size_of(self.elements(bytes))
    }

    #[inline(always)]
    pub fn round_up(self, bytes: usize) -> usize {
        self.round_down(bytes + self.size_of(1) - 1)
    }

    /// A bit at each multiple of the width.
    #[inline(always)]
    pub fn boundaries(self) -> u64 {
        static MASKS: [u64; 4] = [u64::MAX, u64::MAX / 0x3, u64::MAX / 0xf, u64::MAX / 0xff];
        if self == Self::One { u64::MAX } else { MASKS[self as usize] }
    }

    /// The offset in an element of its least significant byte.
    #[inline(always)]
    pub fn low_byte(self) -> usize {
        if cfg!(target_endian = "little") { 0 } else { self.size_of(1) - 1 }
    }
}

/// How a needle's elements compare with a text's, and on which instruction set.
#[derive(Clone, Copy)]
pub(crate) struct Symbols {
    pub isa: Isa,
    pub width: Width,
    /// Whether an element whose whole value is 'A' to 'Z' equals its lower-case twin.
    pub fold: bool,
}

impl Symbols {
    /// The bytes in the elements that agree, from position `i` of `a` and `j` of `b` until one differs or either ends.
    #[inline(always)]
    pub fn common<D: Direction>(self, a: &[u8], i: usize, b: &[u8], j: usize) -> usize {
        let len = (a.len() - i).min(b.len() - j);
        let (a, b) = (D::slice(a, i, len), D::slice(b, j, len));
        // Most runs are empty, and one byte is much cheaper than a call.
        if len == 0 || !D::slice(a, 0, 1).eq_ignore_ascii_case(D::slice(b, 0, 1)) {
            return 0;
        }
        self.width.round_down(match self.fold {
            true => common::<D, true>(self.isa, a, b, self),
            false => common::<D, false>(self.isa, a, b, self),
        })
    }
}

/// The lanes that differ. A wide element that differs has at least one. Unless `FOLD`, case is never ignored.
#[inline(always)]
fn lanes<S: Simd, const FOLD: bool>(simd: S, a: S::Vector, b: S::Vector, Symbols { width, fold, .. }: Symbols) -> u32 {
    let exact = !simd.mask(simd.eq(a, b));
    if !(FOLD && fold) {
        return exact;
    }
    let folded = !simd.mask(simd.eq(simd.lower(a), simd.lower(b)));
    if width == Width::One {
        return folded;
    }
    // Only an element's low byte may differ in case, and only if all its others are zero.
    let low = (width.boundaries() as u32) << width.low_byte();
    let recased = ((exact & low) >> width.low_byte()).wrapping_mul((1 << width.size_of(1)) - 1);
    folded | !low & (exact | recased & !simd.mask(simd.eq(a, simd.splat(0))))
}

/// The first and the last `SIZE` of `bytes`, in the two halves of a vector.
#[inline(always)]
fn ends<S: Simd, const SIZE: usize>(simd: S, bytes: &[u8]) -> S::Vector {
    let (first, last) = (&bytes[..SIZE], &bytes[bytes.len() - SIZE..]);
    let word = |bytes: &[u8]| u64::from_le_bytes(core::array::from_fn(|at| *bytes.get(at).unwrap_or(&0)));
    match first.first_chunk().zip(last.first_chunk()) {
        Some((first, last)) => simd.load_halves(first, last),
        None => simd.load_words([word(first), 0, word(last), 0]),
    }
}

#[inline(always)]
fn vector<S: Simd>(simd: S, bytes: &[u8], offset: usize) -> S::Vector {
    simd.load(bytes[offset..].first_chunk().unwrap())
}

/// Whether two buffers of 1 to [`BLOCK`] bytes are equal.
#[inline(always)]
pub(crate) fn agree<S: Simd, const FOLD: bool>(simd: S, a: &[u8], b: &[u8], symbols: Symbols) -> bool {
    differences::<S, FOLD>(simd, a, b, symbols) == 0
}

/// The offsets at which two buffers of 1 to [`BLOCK`] bytes differ, as a mask. They are read from both ends, in the
/// widest pieces that fit.
#[inline(always)]
fn differences<S: Simd, const FOLD: bool>(simd: S, a: &[u8], b: &[u8], symbols: Symbols) -> u64 {
    let (len, b) = (a.len(), &b[..a.len()]);
    outlined_if(
        !S::FASTEST,
        #[inline(always)]
        || {
            let (size, first_a, first_b) = match len {
                LANES.. => (LANES, vector(simd, a, 0), vector(simd, b, 0)),
                16.. => (16, ends::<S, 16>(simd, a), ends::<S, 16>(simd, b)),
                8.. => (8, ends::<S, 8>(simd, a), ends::<S, 8>(simd, b)),
                4.. => (4, ends::<S, 4>(simd, a), ends::<S, 4>(simd, b)),
                2.. => (2, ends::<S, 2>(simd, a), ends::<S, 2>(simd, b)),
                _ => (1, ends::<S, 1>(simd, a), ends::<S, 1>(simd, b)),
            };
            let mut first = lanes::<S, FOLD>(simd, first_a, first_b, symbols);
            let last;
            if size == LANES {
                last = lanes::<S, FOLD>(simd, vector(simd, a, len - LANES), vector(simd, b, len - LANES), symbols);
            } else {
                (first, last) = (first & 0xffff, first >> 16);
            }
            u64::from(first) | u64::from(last) << (len - size)
        },
    )
}

vectorized!(
    /// The position of the first difference in two buffers of the same length, or that length.
    fn common<S, D: Direction, const FOLD: bool = true>(simd: S, a: &[u8], b: &[u8], symbols: Symbols) -> usize {
        const STEP: usize = 4 * LANES;

        let (len, mut position) = (a.len(), 0);
        while position < len {
            let size = BLOCK.min(len);
            position = position.min(len - size);
            let mask = differences::<S, FOLD>(simd, D::slice(a, position, size), D::slice(b, position, size), symbols);
            if mask != 0 {
                return position + D::first(D::orient(mask, size));
            }
            position += size;
            // Long runs pass with one test for several vectors. Wide elements fail it where their case differs.
            while !S::COMPACT && position + STEP <= len {
                let (a, b) = (D::slice(a, position, STEP), D::slice(b, position, STEP));
                let mut same = simd.splat(0xff);
                for offset in [0, LANES, 2 * LANES, 3 * LANES] {
                    let (a, b) = (vector(simd, a, offset), vector(simd, b, offset));
                    let folds = FOLD && symbols.fold && symbols.width == Width::One;
                    same = simd.and(same, if folds { simd.eq(simd.lower(a), simd.lower(b)) } else { simd.eq(a, b) });
                }
                if simd.mask(same) != u32::MAX {
                    break;
                }
                position += STEP;
            }
        }
        len
    }
);
