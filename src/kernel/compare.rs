//! Where two buffers differ, as bytes or as wider elements, with or without ASCII case.

use super::direction::Direction;
use super::isa::{Dispatch, Isa, vectorized};
use super::part::Part;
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
    /// Elements that are single bytes.
    #[inline(always)]
    pub fn bytes(isa: Isa, fold: bool) -> Self {
        Self { isa, width: Width::One, fold }
    }

    /// The bytes in the elements that agree, from position `i` of `a` and `j` of `b` until one differs or either ends.
    #[inline(always)]
    pub fn common<D: Direction>(self, a: &[u8], i: usize, b: &[u8], j: usize) -> usize {
        let len = (a.len() - i).min(b.len() - j);
        let (a, b) = (D::slice(a, i, len), D::slice(b, j, len));
        if cfg!(small) {
            // There only sets call this, and their elements are bytes.
            let folded = |byte: u8| if self.fold { byte.to_ascii_lowercase() } else { byte };
            return (0..len).find(|&at| folded(D::slice(a, at, 1)[0]) != folded(D::slice(b, at, 1)[0])).unwrap_or(len);
        }
        // Most runs are empty, and one byte is much cheaper than a call.
        if len == 0 || !D::slice(a, 0, 1).eq_ignore_ascii_case(D::slice(b, 0, 1)) {
            return 0;
        }
        self.width.round_down(match self.fold {
            _ if len < BLOCK => len.min(D::first(D::orient(differences(self.isa, a, b, self), len))),
            true => common::<D, true>(self.isa, a, b, self),
            false => common::<D, false>(self.isa, a, b, self),
        })
    }
}

/// Whether two buffers of the same length, at most a [`BLOCK`], are equal. Unless `FOLD`, case is never ignored.
#[inline(always)]
pub(crate) fn agree<S: Simd + Dispatch, const FOLD: bool>(simd: S, a: &[u8], b: &[u8], symbols: Symbols) -> bool {
    if FOLD {
        return differences(simd, a, b, symbols) == 0;
    }
    let Some((part, a, b)) = Part::load_pair(simd, a, b) else { return true };
    !simd.mask(simd.eq(a, b)) & part.lanes::<S>() == 0
}

/// Bit `i` is set if byte `i` of `bytes`, which are at most a [`BLOCK`], equals its lane of `repeated`. That holds one
/// element over and over, and the bytes are whole elements: any number of single bytes, or else at least 8 bytes.
#[inline(always)]
pub(crate) fn equal_lanes<S: Simd>(simd: S, bytes: &[u8], repeated: S::Vector) -> u64 {
    if let Some(block) = bytes.first_chunk() {
        return simd.mask(simd.eq(simd.load(block), repeated));
    }
    let Some((part, bytes, _)) = Part::load_pair(simd, bytes, bytes) else { return 0 };
    part.mask(simd, simd.eq(bytes, repeated))
}

vectorized!(
    /// The offsets at which two buffers of the same length, at most a [`BLOCK`], differ, as a mask. A wide
    /// element that differs has at least one.
    fn differences<S>(simd: S, a: &[u8], b: &[u8], symbols: Symbols) -> u64 {
        let Symbols { width, fold, .. } = symbols;
        let Some((part, a, b)) = Part::load_pair(simd, a, b) else { return 0 };
        let differ = !part.mask(simd, equal::<S, true>(simd, a, b, fold)) & part.bits();
        if !fold || width == Width::One {
            return differ;
        }
        // Only an element's low byte may differ in case, and only if all its others are zero.
        let (exact, low) = (!part.mask(simd, simd.eq(a, b)) & part.bits(), width.boundaries() << width.low_byte());
        let recased = ((exact & low) >> width.low_byte()).wrapping_mul((1 << width.size_of(1)) - 1);
        differ | !low & (exact | recased & !part.mask(simd, simd.eq(a, simd.splat(0))))
    }
);

#[inline(always)]
fn equal<S: Simd, const FOLD: bool>(simd: S, a: S::Vector, b: S::Vector, fold: bool) -> S::Truths {
    if FOLD && fold { simd.eq(simd.lower(a), simd.lower(b)) } else { simd.eq(a, b) }
}

vectorized!(
    /// The position of the first difference in two buffers of the same length, at least a [`BLOCK`], or that length.
    fn common<S, D: Direction, const FOLD: bool = true>(simd: S, a: &[u8], b: &[u8], symbols: Symbols) -> usize {
        let (len, mut position) = (a.len(), 0);
        let (whole, last, is_bytes) = ((a, &b[..len]), len.checked_sub(BLOCK).unwrap(), symbols.width == Width::One);
        let folds_bytes = symbols.fold && is_bytes;
        loop {
            position = position.min(last);
            let (a, b) = (D::slice(whole.0, position, BLOCK), D::slice(whole.1, position, BLOCK));
            let mask = match a.first_chunk().zip(b.first_chunk()) {
                Some((a, b)) if !FOLD || is_bytes => {
                    !simd.mask(equal::<S, FOLD>(simd, simd.load(a), simd.load(b), symbols.fold))
                }
                _ => differences(simd, a, b, symbols),
            };
            if mask != 0 {
                return position + D::first(mask);
            }
            position += BLOCK;
            if position == len {
                return len;
            }
            // Long runs pass with one test for two blocks. Wide elements fail it where their case differs.
            while position + 2 * BLOCK <= len {
                let (a, b) = (D::slice(whole.0, position, 2 * BLOCK), D::slice(whole.1, position, 2 * BLOCK));
                let mut same = simd.all_true();
                for offset in [0, BLOCK] {
                    let (a, b) = (a[offset..].first_chunk().unwrap(), b[offset..].first_chunk().unwrap());
                    same = simd.both(same, equal::<S, FOLD>(simd, simd.load(a), simd.load(b), folds_bytes));
                }
                if simd.mask(same) != u64::MAX {
                    break;
                }
                position += 2 * BLOCK;
            }
        }
    }
);
