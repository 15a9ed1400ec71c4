//! Forward and reverse search as one code. A *position* counts from the end at which the search starts, and a *mask*
//! holds one bit per position, with the earliest at the end that the processor finds first.

mod sealed {
    /// The kernel's reads rest on the methods below, so nobody may replace them.
    pub trait Sealed {}

    impl Sealed for super::Forward {}
    impl Sealed for super::Backward {}
}

pub(crate) trait Direction: Copy + sealed::Sealed {
    const BACKWARD: bool;

    /// The offset in memory of the `len` things at `position`, out of `total`.
    #[inline(always)]
    fn offset(total: usize, position: usize, len: usize) -> usize {
        if Self::BACKWARD { total - position - len } else { position }
    }

    /// The `len` bytes of `bytes` at `position`.
    #[inline(always)]
    fn slice(bytes: &[u8], position: usize, len: usize) -> &[u8] {
        &bytes[Self::offset(bytes.len(), position, len)..][..len]
    }

    /// A mask from `len` bits that are in memory order.
    #[inline(always)]
    fn orient(bits: u64, len: usize) -> u64 {
        if Self::BACKWARD { bits << (64 - len) } else { bits }
    }

    /// Adds `count` to every position in `mask`.
    #[inline(always)]
    fn later(mask: u64, count: usize) -> u64 {
        if Self::BACKWARD { mask >> count } else { mask << count }
    }

    /// Subtracts `count` from every position in `mask`, dropping those before it.
    #[inline(always)]
    fn earlier(mask: u64, count: usize) -> u64 {
        if Self::BACKWARD { mask << count } else { mask >> count }
    }

    /// Drops the positions before `position` from `mask`.
    #[inline(always)]
    fn at_or_after(mask: u64, position: usize) -> u64 {
        if position < 64 { mask & Self::later(u64::MAX, position) } else { 0 }
    }

    /// Drops the earliest position from `mask`, which has one.
    #[inline(always)]
    fn without_first(mask: u64) -> u64 {
        if Self::BACKWARD { mask ^ 1 << mask.ilog2() } else { mask & (mask - 1) }
    }

    /// The earliest position in `mask`.
    #[inline(always)]
    fn first(mask: u64) -> usize {
        (if Self::BACKWARD { mask.leading_zeros() } else { mask.trailing_zeros() }) as usize
    }

    /// The mask of the element boundaries from `position` on. `boundaries` has a bit for each multiple of the width.
    #[inline(always)]
    fn boundaries(boundaries: u64, position: usize) -> u64 {
        if Self::BACKWARD {
            boundaries.rotate_left((position as u32).wrapping_sub(1))
        } else {
            boundaries.rotate_right(position as u32)
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Forward;

impl Direction for Forward {
    const BACKWARD: bool = false;
}

#[derive(Clone, Copy)]
pub(crate) struct Backward;

impl Direction for Backward {
    const BACKWARD: bool = true;
}

/// Some of the 64 positions from `start` on.
#[derive(Clone, Copy)]
pub(crate) struct Block {
    pub start: usize,
    pub mask: u64,
}

impl Block {
    /// This block or, if it is empty, a later one. Which it is cannot be predicted, so this has no branch.
    #[inline(always)]
    pub fn or(self, later: Self) -> Self {
        let skip = u64::from(self.mask == 0).wrapping_neg();
        Self { start: self.start + ((later.start - self.start) & skip as usize), mask: self.mask | later.mask & skip }
    }

    /// Without the positions before `start`.
    #[inline(always)]
    pub fn from<D: Direction>(self, start: usize) -> Self {
        Self { mask: D::at_or_after(self.mask, start.saturating_sub(self.start)), ..self }
    }

    /// The earliest position. The mask must not be empty.
    #[inline(always)]
    pub fn first<D: Direction>(self) -> usize {
        self.start + D::first(self.mask)
    }
}
