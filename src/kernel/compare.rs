//! Where two buffers differ, as bytes or as wider elements, with or without ASCII case.

use super::direction::Direction;
use super::isa::{Isa, vectorized};
use super::part::{Part, may_leave_page};
use super::simd::{BLOCK, Simd};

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
        if cfg!(small) {
            // There only sets call this, and their elements are bytes.
            let differs = |&at: &usize| match (D::slice(a, at, 1), D::slice(b, at, 1)) {
                (a, b) if self.fold => !a.eq_ignore_ascii_case(b),
                (a, b) => a != b,
            };
            return (0..len).find(differs).unwrap_or(len);
        }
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

/// Whether two buffers of the same length, at most a [`BLOCK`], are equal. Unless `FOLD`, case is never ignored.
#[inline(always)]
pub(crate) fn agree<S: Simd, const FOLD: bool>(simd: S, a: &[u8], b: &[u8], symbols: Symbols) -> bool {
    differences::<S, FOLD>(simd, a, b, symbols) == 0
}

/// The offsets at which they differ, as a mask. A wide element that differs has at least one.
#[inline(always)]
fn differences<S: Simd, const FOLD: bool>(simd: S, a: &[u8], b: &[u8], Symbols { width, fold, .. }: Symbols) -> u64 {
    assert!(a.len() == b.len());
    Part::with::<S, _>(
        a.len(),
        may_leave_page(a.as_ptr(), BLOCK) || may_leave_page(b.as_ptr(), BLOCK),
        0,
        #[inline(always)]
        |part| {
            // SAFETY: the part is as long as both buffers.
            let (a, b) = unsafe { (part.load(simd, a.as_ptr()), part.load(simd, b.as_ptr())) };
            let folds = FOLD && fold;
            let differ = part.misses(simd, if folds { simd.eq(simd.lower(a), simd.lower(b)) } else { simd.eq(a, b) });
            if !folds || width == Width::One {
                return differ;
            }
            // Only an element's low byte may differ in case, and only if all its others are zero.
            let (exact, low) = (part.misses(simd, simd.eq(a, b)), width.boundaries() << width.low_byte());
            let recased = ((exact & low) >> width.low_byte()).wrapping_mul((1 << width.size_of(1)) - 1);
            differ | !low & (exact | recased & part.misses(simd, simd.eq(a, simd.splat(0))))
        },
    )
}

vectorized!(
    /// The position of the first difference in two buffers of the same length, or that length.
    fn common<S, D: Direction, const FOLD: bool = true>(simd: S, a: &[u8], b: &[u8], symbols: Symbols) -> usize {
        let (len, mut position) = (a.len(), 0);
        let (size, folds_bytes) = (BLOCK.min(len), FOLD && symbols.fold && symbols.width == Width::One);
        while position < len {
            position = position.min(len - size);
            let mask = differences::<S, FOLD>(simd, D::slice(a, position, size), D::slice(b, position, size), symbols);
            if mask != 0 {
                return position + D::first(D::orient(mask, size));
            }
            position += size;
            // Long runs pass with one test for two blocks. Wide elements fail it where their case differs.
            while position + 2 * BLOCK <= len {
                let (a, b) = (D::slice(a, position, 2 * BLOCK), D::slice(b, position, 2 * BLOCK));
                let mut same = simd.all_true();
                for offset in [0, BLOCK] {
                    let (a, b) = (a[offset..].first_chunk().unwrap(), b[offset..].first_chunk().unwrap());
                    let (a, b) = (simd.load(a), simd.load(b));
                    same = simd
                        .both(same, if folds_bytes { simd.eq(simd.lower(a), simd.lower(b)) } else { simd.eq(a, b) });
                }
                if simd.mask(same) != u64::MAX {
                    break;
                }
                position += 2 * BLOCK;
            }
        }
        len
    }
);
