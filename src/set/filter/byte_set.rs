//! Any set of bytes, tested exactly by byte shuffles.

use core::{array, mem};

use super::sieve::{load, shuffles};
use crate::kernel::{BLOCK, Dispatch, Isa, Simd, nonzero_lanes, prefetch, vectorized};

/// A long search takes so many bytes at a time.
const ROUND: usize = 4 * BLOCK;

/// How far ahead the text is asked for.
const PREFETCH: usize = 1024;

/// Two tables, for the low nibble and the high one. A byte is a member if its entries share a bit. Each bit stands for
/// one value of the high nibble. So one pair of tables holds any set with up to eight such values, and two hold any
/// set.
type Rows = [[u8; 16]; 2];

#[derive(Clone, Copy)]
pub(super) struct ByteSet {
    pub rows: [Rows; 2],
    /// How many of `rows` are in use. With none, every byte is a member.
    pub count: u8,
    /// A quicker test, if no two members have the same low nibble: a byte is a member if it equals the entry for its
    /// low nibble. An entry without a member holds a byte with another low nibble, and so equals none that looks it up.
    pub by_low: Option<[u8; 16]>,
}

impl ByteSet {
    pub const ALL: Self = Self { rows: [[[0; 16]; 2]; 2], count: 0, by_low: None };

    /// A back end that has no shuffles gets [`Self::ALL`]. So does a set without members.
    #[inline(never)]
    pub fn of(isa: Isa, members: &[bool; 256]) -> Self {
        if !shuffles(isa) {
            return Self::ALL;
        }
        let (mut rows, mut used) = (Self::ALL.rows, 0usize);
        for (high, lows) in members.chunks_exact(16).enumerate().filter(|(_, lows)| lows.contains(&true)) {
            let ([by_low, by_high], bit) = (&mut rows[used / 8], used % 8);
            by_low.iter_mut().zip(lows).for_each(|(entry, &is_member)| *entry |= u8::from(is_member) << bit);
            (by_high[high], used) = (1 << bit, used + 1);
        }
        let (mut by_low, mut all_differ) = (array::from_fn(|low| !low as u8), used <= 8);
        for byte in (0..=u8::MAX).filter(|&byte| members[usize::from(byte)]) {
            all_differ &= mem::replace(&mut by_low[usize::from(byte % 16)], byte) % 16 != byte % 16;
        }
        Self { rows, count: used.div_ceil(8) as u8, by_low: all_differ.then_some(by_low) }
    }

    pub fn is_all(&self) -> bool {
        self.count == 0
    }

    /// A bit for each member in the first block of `text`. For [`Self::ALL`], the bits beyond its end are set too.
    #[inline(always)]
    pub fn in_block<S: Simd>(&self, simd: S, text: &[u8]) -> u64 {
        if !S::SHUFFLES || self.is_all() {
            return u64::MAX;
        }
        let rows = &self.rows[..self.count.min(2).into()];
        nonzero_lanes(
            simd,
            &text[..text.len().min(BLOCK)],
            #[inline(always)]
            |bytes| test(simd, rows, bytes),
        )
    }

    /// The first block of `text` that has members, as its offset and a bit for each. If there is none, the text's end.
    #[inline(always)]
    pub fn find<S: Simd + Dispatch>(&self, simd: S, text: &[u8]) -> (usize, u64) {
        // The next line usually follows this one, and a processor does not foresee that from masked loads.
        prefetch(text.as_ptr().wrapping_add(PREFETCH));
        match self.in_block(simd, text) {
            0 if text.len() <= BLOCK => (text.len(), 0),
            0 if self.by_low.is_some() => find_later::<1, true>(simd, self, text),
            0 if self.count == 1 => find_later::<1, false>(simd, self, text),
            0 => find_later::<2, false>(simd, self, text),
            members => (0, members),
        }
    }
}

vectorized!(
    /// Whether no byte of `text` is in the set.
    pub(super) fn lacks<S>(simd: S, set: &ByteSet, text: &[u8]) -> bool {
        set.find(simd, text).1 == 0
    }
);

/// Not zero in the lanes that hold a member.
#[inline(always)]
fn test<S: Simd>(simd: S, rows: &[Rows], bytes: S::Vector) -> S::Vector {
    let [low, high] = &rows[0];
    let any = simd.and(simd.by_low_nibble(low, bytes), simd.by_high_nibble(high, bytes));
    let Some([low, high]) = rows.get(1) else { return any };
    simd.or(any, simd.and(simd.by_low_nibble(low, bytes), simd.by_high_nibble(high, bytes)))
}

vectorized!(
    /// As [`ByteSet::find`], for a text whose first block has none and is not its last.
    fn find_later<S, const COUNT: usize, const BY_LOW: bool>(simd: S, set: &ByteSet, text: &[u8]) -> (usize, u64) {
        assert!(S::SHUFFLES && text.len() > BLOCK);
        let (rows, by_low, mut at) = (&set.rows[..COUNT], set.by_low.unwrap_or_default(), BLOCK);
        if text.len() > BLOCK + ROUND {
            // A load that spans two cache lines costs double.
            at -= text.as_ptr().addr() % BLOCK;
            for round in text[at..].chunks_exact(ROUND) {
                let (mut any, mut equal) = (simd.splat(0), simd.eq(simd.splat(0), simd.splat(1)));
                for block in round.chunks_exact(BLOCK) {
                    prefetch(block.as_ptr().wrapping_add(PREFETCH));
                    let bytes = load::<S, false>(simd, block, 0);
                    // Only one of these two is used, and the compiler drops the other.
                    any = simd.or(any, test(simd, rows, bytes));
                    equal = simd.either(equal, simd.eq(simd.by_low_nibble(&by_low, bytes), bytes));
                }
                let has_member = if BY_LOW { simd.any(equal) } else { simd.nonzero(any) != 0 };
                if has_member {
                    break;
                }
                at += ROUND;
            }
        }
        while at < text.len() {
            // The last block overlaps the one before.
            let from = at.min(text.len() - BLOCK);
            match simd.nonzero(test(simd, rows, load::<S, false>(simd, &text[from..][..BLOCK], 0))) >> (at - from) {
                0 => at += BLOCK,
                members => return (at, members),
            }
        }
        (text.len(), 0)
    }
);
